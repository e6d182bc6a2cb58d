//! What every phase of one translation shares: the table of guards, and the account of work done.
//!
//! An automaton can be exponentially larger than its formula. Two fixed capacities, on steps and on what
//! is stored, turn such a translation into an error within seconds, whatever the caller's [`Limits`].

use cltl_automata::internal::{Bdd, BddRef, Meter};
use cltl_automata::{LimitError, Limits, Phase};

/// A step is about one look-up in a hash table.
const MAX_STEPS: usize = 1 << 28;
const MAX_BYTES: usize = 384 << 20;

/// The result of anything that can only fail by reaching a limit.
pub(crate) type Limited<T> = Result<T, LimitError>;

pub(crate) struct Context {
    pub(crate) bdd: Bdd,
    pub(crate) meter: Meter,
    steps: usize,
    bytes: usize,
}

impl Context {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { bdd: Bdd::new(), meter: Meter::new(limits, Phase::Translating), steps: 0, bytes: 0 }
    }

    /// Accounts for work that can grow faster than what it produces.
    pub(crate) fn spend(&mut self, steps: usize) -> Limited<()> {
        self.steps = self.steps.saturating_add(steps);
        LimitError::ensure("steps in a translation", MAX_STEPS, self.steps)?;
        self.meter.work(steps)
    }

    /// Fails unless there is room for this much more.
    pub(crate) fn afford(&self, bytes: usize) -> Limited<()> {
        let needed = self.bytes.saturating_add(bytes);
        LimitError::ensure("bytes of states and edges in a translation", MAX_BYTES, needed)
    }

    /// Accounts for memory that is kept.
    pub(crate) fn store(&mut self, bytes: usize) -> Limited<()> {
        self.afford(bytes)?;
        self.bytes += bytes;
        Ok(())
    }

    /// Whether no letter satisfies two of the guards.
    pub(crate) fn are_exclusive(&mut self, guards: impl IntoIterator<Item = BddRef>) -> Limited<bool> {
        let mut seen = BddRef::FALSE;
        for guard in guards {
            if self.bdd.and(seen, guard)? != BddRef::FALSE {
                return Ok(false);
            }
            seen = self.bdd.or(seen, guard)?;
        }
        Ok(true)
    }
}
