//! The forms in which states are held, and one thread's way of reading them.

use cltl_graph::{LimitError, reserve};
use cltl_system::{Arena, State};

use super::candidates::Candidates;
use super::fingerprint::Fingerprinter;
use super::index::{Density, Index};
use super::lots::Lots;
use super::tree::{Crowded, Cursor, Forest};
use crate::numbers::Worker;

/// All the states, in the order of their numbers.
///
/// The last two forms give each state a *key* of at most 128 bits, and take equal keys to be the same state.
pub(super) enum Form<T: State + ?Sized> {
    /// End to end.
    Flat(Arena<T>),
    /// States that own memory, which is freed by whoever allocated it.
    Owning(Lots<T>),
    /// Packed states as trees that share their parts. A key is a root.
    Trees(Forest),
    /// A key is a fingerprint, and only the states that have yet to be expanded are there.
    Fingerprints { keys: Vec<u128>, frontier: Lots<T> },
}

impl<T: State + ?Sized> Form<T> {
    /// Beside keys, the index is a large part of the memory.
    pub(super) fn new_index(&self) -> Index {
        Index::new(if matches!(self, Self::Flat(_) | Self::Owning(_)) {
            Density::Loose
        } else {
            Density::Tight
        })
    }

    /// Does all of [appending](Self::append) the fresh candidates that any thread can do.
    pub(super) fn prepare(&self, candidates: &mut Candidates<T>) -> Result<(), LimitError> {
        match self {
            Self::Flat(_) | Self::Trees(_) => candidates.keep_fresh(),
            Self::Owning(_) | Self::Fingerprints { .. } => candidates.pack_fresh(),
        }
    }

    /// Takes in the fresh candidates, which must be all that is [left](Candidates::keep_fresh).
    #[inline]
    pub(super) fn append(&mut self, fresh: &mut Candidates<T>, maker: Worker) -> Result<(), LimitError> {
        match self {
            Self::Flat(states) => states.append(&mut fresh.states),
            Self::Owning(lots) => lots.append(fresh, maker),
            Self::Trees(forest) => forest.extend(fresh.keys.iter().map(|&root| root as u64)),
            Self::Fingerprints { keys, frontier } => {
                reserve(keys, fresh.keys.len())?;
                keys.extend_from_slice(&fresh.keys);
                frontier.append(fresh, maker)
            }
        }
    }
}

/// What one thread needs to read states and to work out keys.
pub(crate) struct Reader<T: State + ?Sized> {
    cursor: Cursor,
    /// The state that the cursor is on.
    unpacked: Arena<T>,
    fingerprinter: Fingerprinter,
    /// The keys of the targets that have yet to be looked up.
    pub(super) keys: Vec<u128>,
    pub(super) hashes: Vec<u32>,
    pub(super) scratch: Vec<u32>,
}

impl<T: State + ?Sized> Default for Reader<T> {
    fn default() -> Self {
        Self {
            cursor: Cursor::default(),
            unpacked: Arena::default(),
            fingerprinter: Fingerprinter::default(),
            keys: Vec::new(),
            hashes: Vec::new(),
            scratch: Vec::new(),
        }
    }
}

impl<T: State + ?Sized> Reader<T> {
    #[inline]
    pub(super) fn read<'s>(&'s mut self, form: &'s Form<T>, number: usize) -> &'s T {
        match form {
            Form::Flat(states) => states.get(number),
            Form::Owning(lots) | Form::Fingerprints { frontier: lots, .. } => lots.get(number),
            Form::Trees(forest) => {
                self.unpacked.truncate(0);
                self.unpacked.push_bytes(self.cursor.go_to(forest, forest.root(number)));
                self.unpacked.get(0)
            }
        }
    }

    /// Works out the keys that `targets` still lack. It is fastest if they are like the state that was read last.
    #[inline]
    pub(super) fn add_keys(&mut self, form: &Form<T>, targets: &Arena<T>) -> Result<(), Crowded> {
        let lacking = self.keys.len()..targets.len();
        match form {
            Form::Flat(_) | Form::Owning(_) => {}
            Form::Trees(forest) => {
                for target in lacking {
                    self.keys.push(self.cursor.root_of(forest, targets.bytes(target))?.into());
                }
            }
            Form::Fingerprints { .. } => {
                self.keys.extend(lacking.map(|target| self.fingerprinter.of(targets.get(target))));
            }
        }
        Ok(())
    }

    pub(super) fn is(&mut self, form: &Form<T>, number: usize, state: &T) -> bool {
        match form {
            Form::Fingerprints { keys, .. } => keys[number] == self.fingerprinter.of(state),
            _ => self.read(form, number) == state,
        }
    }
}
