//! States in lots, each of which remembers the thread that made it.
//!
//! An allocator keeps a heap for each thread, and a thread that frees into another's heap fights it for a lock.
//! So a lot goes back to its maker to be freed. The oldest lots can go while the others stay.

use std::collections::VecDeque;

use cltl_graph::LimitError;
use cltl_system::{Arena, State};

use super::candidates::Candidates;
use crate::numbers::Worker;

/// Frees some lots of each thread.
pub(crate) type Free<T> = fn(Vec<Vec<Arena<T>>>);

struct Lot<T: State + ?Sized> {
    /// The number of its first state.
    first: usize,
    maker: Worker,
    states: Arena<T>,
}

pub(super) struct Lots<T: State + ?Sized> {
    lots: VecDeque<Lot<T>>,
    /// For each state that is held, its lot, counting those that have gone.
    homes: VecDeque<u32>,
    gone_lots: usize,
    gone_states: usize,
    /// A lot with fewer states than this takes in the next ones from the same thread.
    small: usize,
    free: Free<T>,
}

impl<T: State + ?Sized> Lots<T> {
    /// What is left at the end is handed to `free`.
    pub(super) fn new(small: usize, free: Free<T>) -> Self {
        Self { lots: VecDeque::new(), homes: VecDeque::new(), gone_lots: 0, gone_states: 0, small, free }
    }

    /// A state that has not been released.
    #[inline]
    pub(super) fn get(&self, number: usize) -> &T {
        let lot = &self.lots[self.homes[number - self.gone_states] as usize - self.gone_lots];
        lot.states.get(number - lot.first)
    }

    /// Takes in the states of `fresh`. If they are packed, that copies nothing.
    pub(super) fn append(&mut self, fresh: &mut Candidates<T>, maker: Worker) -> Result<(), LimitError> {
        let (first, count) = (self.gone_states + self.homes.len(), fresh.fresh.len());
        match self.lots.back_mut() {
            _ if count == 0 => return Ok(()),
            _ if !fresh.lot.is_empty() => {
                self.lots.push_back(Lot { first, maker, states: std::mem::take(&mut fresh.lot) })
            }
            Some(last) if last.maker == maker && last.states.len() < self.small => {
                last.states.append(&mut fresh.states)?
            }
            _ => {
                let mut states = Arena::default();
                states.append(&mut fresh.states)?;
                self.lots.push_back(Lot { first, maker, states });
            }
        }
        self.homes.resize(self.homes.len() + count, (self.gone_lots + self.lots.len() - 1) as u32);
        Ok(())
    }

    /// Hands out the lots that have only states before `end`.
    pub(super) fn release(&mut self, end: usize, mut take: impl FnMut(Worker, Arena<T>)) {
        while self.lots.front().is_some_and(|lot| lot.first + lot.states.len() <= end)
            && let Some(lot) = self.lots.pop_front()
        {
            self.homes.drain(..lot.states.len());
            self.gone_states += lot.states.len();
            self.gone_lots += 1;
            take(lot.maker, lot.states);
        }
    }
}

impl<T: State + ?Sized> Drop for Lots<T> {
    fn drop(&mut self) {
        let mut by_maker: Vec<Vec<Arena<T>>> = Vec::new();
        for lot in self.lots.drain(..) {
            by_maker.resize_with(by_maker.len().max(lot.maker.index() + 1), Vec::new);
            by_maker[lot.maker.index()].push(lot.states);
        }
        (self.free)(by_maker);
    }
}
