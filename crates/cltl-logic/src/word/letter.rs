//! One position of a word.

use std::fmt;

use smallvec::SmallVec;

/// The propositions that hold at one position, as a set of indices.
///
/// An index that was never set is false. Indices below 128 need no allocation.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    /// Never ends in a zero, so that equal sets have equal blocks.
    blocks: SmallVec<[u64; 2]>,
}

impl Letter {
    /// The letter in which nothing holds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the proposition at `index` holds.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.blocks.get(index / 64).is_some_and(|block| block >> (index % 64) & 1 == 1)
    }

    /// Makes the proposition at `index` true or false.
    #[inline]
    pub fn set(&mut self, index: usize, value: bool) {
        let (block, bit) = (index / 64, 1 << (index % 64));
        if value {
            while self.blocks.len() <= block {
                self.blocks.push(0);
            }
            self.blocks[block] |= bit;
        } else if let Some(block) = self.blocks.get_mut(block) {
            *block &= !bit;
            while self.blocks.last() == Some(&0) {
                self.blocks.pop();
            }
        }
    }

    /// The indices of the propositions that hold, in increasing order.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.blocks.iter().enumerate().flat_map(|(number, &block)| {
            std::iter::successors(Some(block), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
                .map(move |rest| number * 64 + rest.trailing_zeros() as usize)
        })
    }

    /// The greatest index that holds.
    pub(super) fn highest(&self) -> Option<usize> {
        self.blocks.last().map(|block| self.blocks.len() * 64 - 1 - block.leading_zeros() as usize)
    }
}

impl Clone for Letter {
    #[inline]
    fn clone(&self) -> Self {
        // A plain copy, where the derived one would push block by block.
        Self { blocks: SmallVec::from_slice(&self.blocks) }
    }
}

/// Collects the truth of propositions 0, 1, 2 and so on.
impl FromIterator<bool> for Letter {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut letter = Self::new();
        for (index, _) in values.into_iter().enumerate().filter(|&(_, value)| value) {
            letter.set(index, true);
        }
        letter
    }
}

impl fmt::Debug for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.ones()).finish()
    }
}
