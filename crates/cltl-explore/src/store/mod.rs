//! The states that have been found: from a state to its number, and back.
//!
//! A target gets its number in two steps. Any thread can [sift](Store::sift) targets, which numbers those that are
//! known and leaves [`Candidates`]. Those are then numbered in the order of their steps, [by one
//! thread](Store::number) or [by many](Claims).

mod candidates;
mod claims;
mod compress;
mod fingerprint;
mod form;
mod index;
mod lots;
mod tree;

use std::hash::BuildHasher;

use cltl_graph::{LimitError, Meter, NodeId};
use cltl_system::{Arena, State};
use hashbrown::DefaultHashBuilder;

pub(crate) use self::candidates::Candidates;
use self::candidates::same;
pub(crate) use self::claims::{Claims, Earlier, MAX_BATCHES, Stakes};
use self::form::Form;
pub(crate) use self::form::Reader;
use self::index::{ABSENT, Index, Probe, scramble};
pub(crate) use self::lots::Free;
use self::lots::Lots;
pub(crate) use self::tree::Crowded;
use crate::StateNumber;
use crate::numbers::Worker;

/// Lots that will be released are small so that they go soon, and the others large so that there are few.
const FRONTIER_LOT: usize = 8;
const LASTING_LOT: usize = 256;

/// How a [`Store`] is to work.
pub(crate) struct Plan<T: State + ?Sized> {
    pub(crate) fingerprints: bool,
    /// Packed states are left whole while they take fewer bytes than this.
    pub(crate) compress_from: usize,
    /// How many threads may share the growing of a table.
    pub(crate) threads: usize,
    pub(crate) free: Free<T>,
}

pub(crate) struct Store<T: State + ?Sized> {
    form: Form<T>,
    len: usize,
    index: Index,
    hasher: DefaultHashBuilder,
    plan: Plan<T>,
    /// The size at which to think again about compression, and how often that has been done.
    next_review: usize,
    reviews: usize,
    /// How many states there were at the last review.
    reviewed: usize,
}

impl<T: State + ?Sized> Store<T> {
    /// Numbers the `initial` states, however many the meter allows.
    pub(crate) fn starting_with(
        initial: Vec<T::Owned>,
        plan: Plan<T>,
        meter: &Meter,
    ) -> Result<Self, LimitError> {
        let (mut store, count) = (Self::new(plan), initial.len());
        let (mut states, mut reader, mut numbers, mut candidates): (Arena<T>, _, _, _) = Default::default();
        initial.into_iter().for_each(|state| states.push(state));
        let noted = store.note(&states, &mut reader);
        debug_assert!(noted.is_ok(), "only trees get crowded");
        store.sift(&mut states, count, &mut reader, &mut numbers, &mut candidates, None)?;
        store.number(&mut candidates, &mut numbers, Worker::default(), meter, |_| u32::MAX)?;
        Ok(store)
    }

    fn new(plan: Plan<T>) -> Self {
        let form = if plan.fingerprints {
            Form::Fingerprints { keys: Vec::new(), frontier: Lots::new(FRONTIER_LOT, plan.free) }
        } else if Arena::<T>::OWNS_MEMORY {
            Form::Owning(Lots::new(LASTING_LOT, plan.free))
        } else {
            Form::Flat(Arena::default())
        };
        Self {
            index: form.new_index(),
            form,
            len: 0,
            hasher: DefaultHashBuilder::default(),
            next_review: plan.compress_from,
            reviews: 0,
            reviewed: 0,
            plan,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether [released](Self::release) states can no longer be read.
    pub(crate) fn forgets(&self) -> bool {
        self.plan.fingerprints
    }

    #[inline]
    pub(crate) fn read<'s>(&'s self, state: StateNumber, reader: &'s mut Reader<T>) -> &'s T {
        reader.read(&self.form, state.index())
    }

    /// Whether `state` has this number. This works for states that have been forgotten too.
    pub(crate) fn is(&self, number: StateNumber, state: &T, reader: &mut Reader<T>) -> bool {
        reader.is(&self.form, number.index(), state)
    }

    /// Prepares for sifting the targets that were added since the state that they come from was read.
    #[inline]
    pub(crate) fn note(&self, targets: &Arena<T>, reader: &mut Reader<T>) -> Result<(), Crowded> {
        reader.add_keys(&self.form, targets)
    }

    /// Appends to `numbers` an entry for each of the first `count` of the [noted](Self::note) `targets`. Those that
    /// are not known move to `candidates`, and their entries are yet to be set. The others are dropped, and so are those
    /// that an `earlier` batch has claimed.
    pub(crate) fn sift(
        &self,
        targets: &mut Arena<T>,
        count: usize,
        reader: &mut Reader<T>,
        numbers: &mut Vec<u32>,
        candidates: &mut Candidates<T>,
        earlier: Option<Earlier<'_, T>>,
    ) -> Result<(), LimitError> {
        let first = numbers.len();
        numbers.resize(first + count, ABSENT);
        self.look_up(targets, reader, &mut numbers[first..]);
        let Reader { keys, hashes, scratch: unknown, .. } = reader;
        let mut kept = 0;
        for (target, &number) in numbers[first..].iter().enumerate() {
            unknown[kept] = target as u32;
            kept += usize::from(number >= ABSENT);
        }
        unknown.truncate(kept);
        if let Some(earlier) = earlier.filter(|_| Arena::<T>::OWNS_MEMORY) {
            unknown.retain(|&target| {
                let (target, step) = (target as usize, first + target as usize);
                let is_it = |other: &Candidates<T>, at| match keys.get(target) {
                    Some(&key) => other.keys[at] == key,
                    None => same(&other.states, at, targets, target),
                };
                let stake = earlier.find(&self.index, hashes[target], numbers[step] - ABSENT, is_it);
                candidates.echoes.extend(stake.map(|stake| (step as u32, stake)));
                stake.is_none()
            });
        }
        candidates.steps.extend(unknown.iter().map(|&target| first as u32 + target));
        candidates.hashes.extend(unknown.iter().map(|&target| hashes[target as usize]));
        candidates.ruled_out.extend(unknown.iter().map(|&target| numbers[first + target as usize] - ABSENT));
        candidates.index_capacity = self.index.capacity();
        if !keys.is_empty() {
            candidates.keys.extend(unknown.iter().map(|&target| keys[target as usize]));
            keys.clear();
        }
        if matches!(self.form, Form::Trees(_)) {
            unknown.clear();
        }
        targets.transfer(unknown, &mut candidates.states)
    }

    fn look_up(&self, targets: &Arena<T>, reader: &mut Reader<T>, numbers: &mut [u32]) {
        let Reader { keys, hashes, scratch, .. } = reader;
        hashes.clear();
        if keys.is_empty() {
            hashes.extend((0..numbers.len()).map(|target| self.hash(targets.get(target))));
        } else {
            hashes.extend(keys[..numbers.len()].iter().map(|&key| scramble(key as u64)));
        }
        let index = &self.index;
        match &self.form {
            Form::Flat(states) => index.find_all(hashes, numbers, scratch, |number, target| {
                same(states, number as usize, targets, target)
            }),
            Form::Owning(lots) => index.find_all(hashes, numbers, scratch, |number, target| {
                lots.get(number as usize) == targets.get(target)
            }),
            Form::Trees(forest) => index.find_all(hashes, numbers, scratch, |number, target| {
                u128::from(forest.root(number as usize)) == keys[target]
            }),
            Form::Fingerprints { keys: known, .. } => {
                index.find_all(hashes, numbers, scratch, |number, target| {
                    known[number as usize] == keys[target]
                });
            }
        }
    }

    #[inline]
    fn hash(&self, state: &T) -> u32 {
        (self.hasher.hash_one(state).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }

    /// Whether the state with this number is the candidate at `position`.
    fn holds(&self, number: usize, candidates: &Candidates<T>, position: usize) -> bool {
        match &self.form {
            Form::Flat(states) => same(states, number, &candidates.states, position),
            Form::Owning(lots) => lots.get(number) == candidates.states.get(position),
            Form::Trees(forest) => u128::from(forest.root(number)) == candidates.keys[position],
            Form::Fingerprints { keys, .. } => keys[number] == candidates.keys[position],
        }
    }

    /// How many states there can be before it must make room.
    fn capacity(&self) -> usize {
        self.index.capacity().min(NodeId::LIMIT - 1)
    }

    /// Makes room for numbering this many candidates.
    #[inline]
    pub(crate) fn reserve(&mut self, candidates: usize, meter: &Meter) -> Result<(), LimitError> {
        NodeId::checked(self.len + candidates)?;
        self.index.reserve(self.len + candidates, meter, self.plan.threads)
    }

    /// Whether making room for this many candidates is a job that threads share.
    pub(crate) fn must_grow_much(&self, candidates: usize) -> bool {
        self.index.must_grow_much(self.len + candidates)
    }

    /// Numbers `candidates` in order, sets their entries in `numbers`, and takes the new ones in.
    ///
    /// If a step leads to a state too many for `meter`, this returns that step. It then goes on only to
    /// `end_of(step)`, so that all the steps of a state can be kept together.
    pub(crate) fn number(
        &mut self,
        candidates: &mut Candidates<T>,
        numbers: &mut [u32],
        maker: Worker,
        meter: &Meter,
        end_of: impl Fn(u32) -> u32,
    ) -> Result<Option<u32>, LimitError> {
        self.reserve(candidates.len(), meter)?;
        if candidates.index_capacity != self.index.capacity() {
            candidates.ruled_out.fill(0);
        }
        let (mut excess, mut end) = (None, u32::MAX);
        for position in 0..candidates.len() {
            let (step, hash) = (candidates.steps[position], candidates.hashes[position]);
            if step >= end {
                break;
            }
            let is_it = |number: u32| match (number as usize).checked_sub(self.len) {
                None => self.holds(number as usize, candidates, position),
                Some(fresh) => candidates.same(candidates.fresh[fresh] as usize, candidates, position),
            };
            numbers[step as usize] = match self.index.probe_past(hash, candidates.ruled_out[position], is_it)
            {
                Probe::Found(_, number) => number,
                Probe::Vacant(slot) => {
                    let number = self.len + candidates.fresh.len();
                    self.index.set(slot, hash, number as u32);
                    candidates.fresh.push(position as u32);
                    if excess.is_none() && meter.states(number + 1).is_err() {
                        (excess, end) = (Some(step), end_of(step));
                    }
                    number as u32
                }
            };
        }
        if let Form::Flat(states) = &mut self.form {
            // This saves a copy.
            candidates.states.transfer(&candidates.fresh, states)?;
        }
        candidates.keep_fresh()?;
        self.admit(candidates, maker)?;
        Ok(excess)
    }

    /// Takes in the candidates that got the next numbers, once they are all that is [left](Candidates::keep_fresh).
    #[inline]
    pub(crate) fn admit(&mut self, candidates: &mut Candidates<T>, maker: Worker) -> Result<(), LimitError> {
        self.form.append(candidates, maker)?;
        self.len += candidates.fresh.len();
        candidates.clear();
        Ok(())
    }

    /// If the store [forgets](Self::forgets), hands out most of the states before `end`, each with its maker.
    #[inline]
    pub(crate) fn release(&mut self, end: usize, take: impl FnMut(Worker, Arena<T>)) {
        if let Form::Fingerprints { frontier, .. } = &mut self.form {
            frontier.release(end, take);
        }
    }

    /// Frees all that only adding states needs. None may be added afterwards.
    pub(crate) fn seal(&mut self) {
        self.index = self.form.new_index();
        if let Form::Trees(forest) = &mut self.form {
            forest.seal();
        }
    }
}
