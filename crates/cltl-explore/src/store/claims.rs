//! Numbering the candidates of many batches at once, exactly as one thread would.
//!
//! Each candidate has a *ticket*, which orders it by its batch and its position. It *claims* the slot of its state by
//! writing the ticket there, and of two claims to one slot the lesser stays. In whatever order the threads run, each
//! slot ends up with the first candidate for its state, and every other candidate has been marked as lost. The
//! number of a winner is then a count of the winners before it, so all can be *settled* at once too. In between, one
//! thread counts bits: one word for 64 candidates.
//!
//! A batch makes its claims just after it was sifted, while its slots are still in the cache. Sifting ignores tickets,
//! except that a state that owns memory is dropped at once if an [`Earlier`] batch has claimed it.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use cltl_graph::{LimitError, Meter};
use cltl_system::State;

use super::Store;
use super::candidates::Candidates;
use super::index::{Index, Probe, Stake, TICKET};

const POSITION_BITS: u32 = 20;
/// How many batches tickets can tell apart.
pub(crate) const MAX_BATCHES: usize = 1 << (31 - POSITION_BITS);

fn ticket(batch: usize, position: usize) -> u32 {
    TICKET | (batch as u32) << POSITION_BITS | position as u32
}

fn holder(ticket: u32) -> (usize, usize) {
    (((ticket & !TICKET) >> POSITION_BITS) as usize, (ticket & ((1 << POSITION_BITS) - 1)) as usize)
}

/// What is known of 64 candidates in a row.
struct Group {
    lost: AtomicU64,
    /// The number of the first winner.
    first: u32,
}

/// For each candidate of a batch, its slot and the ticket that was there after its claim.
#[derive(Default)]
pub(crate) struct Stakes(Vec<Stake>);

/// A batch as the other threads see it.
struct Claimant<T: State + ?Sized> {
    candidates: Candidates<T>,
    groups: Vec<Group>,
}

/// The claims of one round.
pub(crate) struct Claims<T: State + ?Sized> {
    claimants: Vec<OnceLock<Claimant<T>>>,
    /// How many candidates have asked to claim.
    asked: AtomicUsize,
    /// The groups of each batch, once all claims are made.
    outcome: Vec<Vec<Group>>,
}

/// The claims of the batches before one.
///
/// A duplicate that waited to be settled would leave the cache, and be freed with so many others that the allocator
/// takes its slow path.
pub(crate) struct Earlier<'c, T: State + ?Sized>(&'c [OnceLock<Claimant<T>>]);

impl<T: State + ?Sized> Clone for Earlier<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: State + ?Sized> Copy for Earlier<'_, T> {}

impl<T: State + ?Sized> Earlier<'_, T> {
    /// The claim to a state with this hash, which `is_it` recognises by its candidates and its position there.
    #[inline]
    pub(super) fn find(
        self,
        index: &Index,
        hash: u32,
        ruled_out: u32,
        is_it: impl Fn(&Candidates<T>, usize) -> bool,
    ) -> Option<Stake> {
        let is_claim = |ticket: u32| {
            let (batch, at) = holder(ticket);
            ticket & TICKET != 0 && self.0.get(batch).is_some_and(|other| is_it(&other.wait().candidates, at))
        };
        match index.probe_past(hash, ruled_out, is_claim) {
            Probe::Found(slot, ticket) => Some((slot, ticket)),
            Probe::Vacant(_) => None,
        }
    }
}

impl<T: State + ?Sized> Claims<T> {
    pub(crate) fn new(batches: usize) -> Self {
        debug_assert!(batches <= MAX_BATCHES);
        let claimants = (0..batches).map(|_| OnceLock::new()).collect();
        Self { claimants, asked: AtomicUsize::new(0), outcome: Vec::new() }
    }

    pub(crate) fn before(&self, batch: usize) -> Earlier<'_, T> {
        Earlier(&self.claimants[..batch])
    }

    /// Borrows the `candidates` of a batch until the round is [closed](Self::close), and makes their claims.
    ///
    /// It does nothing if they might not fit in the index, or under the limit on states.
    pub(crate) fn claim(
        &self,
        store: &Store<T>,
        batch: usize,
        candidates: &mut Candidates<T>,
        stakes: &mut Stakes,
        meter: &Meter,
    ) {
        let count = candidates.len();
        let most = store.len + self.asked.fetch_add(count, Relaxed) + count;
        debug_assert!(stakes.0.is_empty());
        if count >= 1 << POSITION_BITS || most > store.capacity() || meter.states(most).is_err() {
            return;
        }
        let unused = |group| if group < count / 64 { 0 } else { u64::MAX << (count % 64) };
        let groups = (0..=count / 64).map(|group| Group { lost: unused(group).into(), first: 0 }).collect();
        let own =
            self.claimants[batch].get_or_init(|| Claimant { candidates: std::mem::take(candidates), groups });
        for (group, first) in own.groups.iter().zip((0..count).step_by(64)) {
            let mut lost = 0;
            for position in first..count.min(first + 64) {
                let ticket = ticket(batch, position);
                let stake = self.stake(store, &own.candidates, position, ticket);
                lost |= u64::from(stake.1 != ticket) << (position - first);
                stakes.0.push(stake);
            }
            group.lost.fetch_or(lost, Relaxed);
        }
    }

    /// Claims a slot, and gives it with the ticket that it then holds.
    #[inline]
    fn stake(&self, store: &Store<T>, own: &Candidates<T>, position: usize, ticket: u32) -> Stake {
        debug_assert_eq!(own.index_capacity, store.index.capacity());
        let hash = own.hashes[position];
        let is_it = |other: u32| {
            let (batch, at) = holder(other);
            other & TICKET != 0 && own.same(position, &self.claimants[batch].wait().candidates, at)
        };
        loop {
            match store.index.probe_past(hash, own.ruled_out[position], is_it) {
                Probe::Vacant(slot) if store.index.try_fill(slot, hash, ticket) => return (slot, ticket),
                Probe::Vacant(_) => {}
                Probe::Found(slot, rival) if rival < ticket => return (slot, rival),
                Probe::Found(slot, _) => {
                    let rival = store.index.lower(slot, hash, ticket);
                    if rival > ticket {
                        let (batch, position) = holder(rival);
                        self.claimants[batch].wait().groups[position / 64]
                            .lost
                            .fetch_or(1 << (position % 64), Relaxed);
                    }
                    return (slot, rival.min(ticket));
                }
            }
        }
    }

    /// Ends the claiming, gives each batch its candidates back, and has the winners numbered after those of `store`.
    pub(crate) fn close(
        &mut self,
        store: &Store<T>,
        batches: usize,
        mut give_back: impl FnMut(usize, Candidates<T>),
    ) {
        *self.asked.get_mut() = 0;
        self.outcome.clear();
        let mut next = store.len as u32;
        for (batch, claimant) in self.claimants[..batches].iter_mut().enumerate() {
            let Some(Claimant { candidates, mut groups }) = claimant.take() else { continue };
            for group in &mut groups {
                group.first = next;
                next += group.lost.get_mut().count_zeros();
            }
            self.outcome.push(groups);
            give_back(batch, candidates);
        }
    }

    /// Whether each of this many batches made its claims. If not, all claims must be [withdrawn](Store::withdraw).
    pub(crate) fn came_from_all(&self, batches: usize) -> bool {
        self.outcome.len() == batches
    }

    /// Puts the numbers of the winners of one batch in their slots, sets the entries of all in `numbers`, and drops
    /// the losers.
    pub(crate) fn settle(
        &self,
        store: &Store<T>,
        batch: usize,
        own: &mut Candidates<T>,
        stakes: &mut Stakes,
        numbers: &mut [u32],
    ) -> Result<(), LimitError> {
        let groups = &self.outcome[batch];
        own.fresh.extend(positions(groups, own.len(), false).map(|position| position as u32));
        for (&position, number) in own.fresh.iter().zip(groups[0].first..) {
            let position = position as usize;
            store.index.set(stakes.0[position].0, own.hashes[position], number);
            numbers[own.steps[position] as usize] = number;
        }
        let losers =
            positions(groups, own.len(), true).map(|position| (own.steps[position], stakes.0[position]));
        for (step, (slot, mut winner)) in losers.chain(own.echoes.iter().copied()) {
            numbers[step as usize] = loop {
                match self.number(winner) {
                    Some(number) => break number,
                    // A lesser ticket came later. Its thread may or may not have put its number there by now.
                    None => winner = store.index.get(slot),
                }
            };
        }
        stakes.0.clear();
        store.form.prepare(own)
    }

    /// The number that the content of a slot stands for, unless it is a ticket that has lost.
    #[inline]
    fn number(&self, content: u32) -> Option<u32> {
        if content & TICKET == 0 {
            return Some(content);
        }
        let (batch, position) = holder(content);
        let (group, bit) = (&self.outcome[batch][position / 64], 1 << (position % 64));
        let won = !group.lost.load(Relaxed);
        (won & bit != 0).then(|| group.first + (won & (bit - 1)).count_ones())
    }
}

/// The positions of the losers or of the winners among `count` candidates.
#[inline]
fn positions(groups: &[Group], count: usize, losers: bool) -> impl Iterator<Item = usize> {
    let in_group = move |(index, group): (usize, &Group)| {
        let mut bits = if losers { group.lost.load(Relaxed) } else { !group.lost.load(Relaxed) };
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(64 * index + bit)
        })
    };
    groups.iter().enumerate().flat_map(in_group).take_while(move |&position| position < count)
}

impl<T: State + ?Sized> Store<T> {
    /// Takes the claims of a batch back. Once all are, the index is as it was, because they came after all numbers.
    pub(crate) fn withdraw(&mut self, stakes: &mut Stakes) {
        stakes.0.drain(..).for_each(|(slot, _)| self.index.vacate(slot));
    }
}
