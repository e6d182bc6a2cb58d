//! Dealing out the batches of a round.
//!
//! Each thread gets a run of consecutive batches. States that are close in number have much in common, and often
//! a successor, so most of what a thread looks up is then in its own cache. Reading from that of another core can cost
//! more than reading from memory.

use std::ops::Range;

use crate::numbers::Worker;

/// The batches that each thread has yet to take.
pub(super) struct Shares(Vec<Range<usize>>);

impl Shares {
    pub(super) fn new(threads: usize) -> Self {
        Self(vec![0..0; threads])
    }

    /// The first thread gets the first batch.
    pub(super) fn deal(&mut self, batches: usize) {
        let threads = self.0.len();
        for (thread, share) in self.0.iter_mut().enumerate() {
            *share = (batches * thread).div_ceil(threads)..(batches * (thread + 1)).div_ceil(threads);
        }
    }

    /// The next batch for `worker`. Once its own are gone, it takes over the later half of the largest share.
    pub(super) fn take(&mut self, worker: Worker) -> Option<usize> {
        if self.0[worker.index()].is_empty() {
            let largest = self.0.iter_mut().max_by_key(|share| share.len())?;
            let half = largest.start + largest.len() / 2..largest.end;
            largest.end = half.start;
            self.0[worker.index()] = half;
        }
        self.0[worker.index()].next()
    }

    /// Nobody takes a batch after `last`.
    pub(super) fn end_with(&mut self, last: usize) {
        self.0.iter_mut().for_each(|share| share.end = share.end.min(last + 1).max(share.start));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn taken(shares: &mut Shares, workers: &[usize]) -> Vec<Option<usize>> {
        workers.iter().map(|&worker| shares.take(Worker::new(worker))).collect()
    }

    #[test]
    fn a_thread_takes_its_own_run_and_then_half_of_what_another_has_left() {
        let mut shares = Shares::new(2);
        shares.deal(9);
        let expected = [5, 6, 0, 7, 8, 3, 1, 4, 2].map(Some);
        assert_eq!(taken(&mut shares, &[1, 1, 0, 1, 1, 1, 0, 1, 1]), expected);
        assert_eq!(taken(&mut shares, &[0, 1]), [None, None]);
    }

    #[test]
    fn the_batches_before_one_that_stopped_are_still_taken() {
        let mut shares = Shares::new(3);
        shares.deal(6);
        assert_eq!(taken(&mut shares, &[1]), [Some(2)]);
        shares.end_with(2);
        assert_eq!(taken(&mut shares, &[2, 1, 0]), [Some(1), Some(0), None]);
    }
}
