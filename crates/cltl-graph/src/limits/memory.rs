//! Measuring memory, and allocating it without aborting.

use super::error::{LimitError, Reached};

/// The resident size of the process, where the platform tells it.
pub(super) fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64)
}

/// Makes room in a vector that can grow large, with an error where the allocator would abort.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), LimitError> {
    items.try_reserve(more).map_err(|_| {
        Reached::Allocation(items.len().saturating_add(more).saturating_mul(size_of::<T>()) as u64).into()
    })
}

/// A table of zeros whose pages take no memory until they are written.
pub fn zeroed<T: bytemuck::Zeroable>(length: usize) -> Result<Vec<T>, LimitError> {
    bytemuck::allocation::try_zeroed_vec(length)
        .map_err(|()| Reached::Allocation(length.saturating_mul(size_of::<T>()) as u64).into())
}

/// Frees a large vector while others are still growing.
///
/// When glibc is handed a large block, it serves later ones up to that size from its own heap, where what a vector
/// outgrows stays resident. A block that is shrunk first has no such effect.
pub fn give_back<T>(items: &mut Vec<T>) {
    items.clear();
    items.shrink_to(1);
}
