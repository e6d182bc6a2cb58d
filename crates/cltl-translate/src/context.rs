//! What every phase of one translation shares: the table of guards, and the account of work done.
//!
//! An automaton can be exponentially larger than its formula. Two fixed capacities, on steps and on what
//! is stored, turn such a translation into an error within seconds, whatever the caller's [`Limits`].
//! Work that only makes the result smaller has an allowance of its own, and is left undone when that runs
//! out. All of these count steps and not time, so the result is the same on every machine.

use cltl_automata::{Limit, LimitError, Limits, Phase};
use cltl_graph::Meter;
use cltl_guard::{Bdd, BddRef};

/// A step is about one look-up in a hash table.
const MAX_STEPS: usize = 1 << 28;
const MAX_BYTES: usize = 384 << 20;
const OPTIONAL_STEPS: usize = 1 << 25;
const STEPS_PER_DECISION: usize = 8;

/// The result of anything that can only fail by reaching a limit.
pub(crate) type Limited<T> = Result<T, LimitError>;

pub(crate) struct Context {
    pub(crate) bdd: Bdd,
    pub(crate) meter: Meter,
    /// The steps taken, not counting optional work.
    steps: usize,
    /// The steps taken in all.
    pub(crate) spent: usize,
    bytes: usize,
    /// The steps left for optional work.
    pub(crate) allowance: usize,
    optional: bool,
}

impl AsMut<Self> for Context {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

/// Does optional work, which gives `None` if it is too much.
pub(crate) fn attempt<H: AsMut<Context>, T>(
    host: &mut H,
    work: impl FnOnce(&mut H) -> Limited<T>,
) -> Limited<Option<T>> {
    let context = host.as_mut();
    let outer = (std::mem::replace(&mut context.optional, true), context.bytes);
    let result = work(host);
    let context = host.as_mut();
    (context.optional, context.bytes) = outer;
    match result {
        Err(error) if matches!(error.limit(), Limit::Capacity | Limit::States) => Ok(None),
        result => result.map(Some),
    }
}

impl Context {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            bdd: Bdd::new(),
            meter: Meter::new(limits, Phase::Translating),
            steps: 0,
            spent: 0,
            bytes: 0,
            allowance: OPTIONAL_STEPS,
            optional: false,
        }
    }

    /// Accounts for work that can grow faster than what it produces.
    pub(crate) fn spend(&mut self, steps: usize) -> Limited<()> {
        let steps = steps.saturating_add(STEPS_PER_DECISION * self.bdd.take_work());
        self.spent = self.spent.saturating_add(steps);
        if self.optional {
            LimitError::ensure("optional steps in a translation", self.allowance, steps)?;
            self.allowance -= steps;
        } else {
            self.steps = self.steps.saturating_add(steps);
            LimitError::ensure("steps in a translation", MAX_STEPS, self.steps)?;
        }
        self.meter.work(steps)
    }

    /// Leaves at most this many steps for optional work.
    pub(crate) fn restrict(&mut self, allowance: usize) {
        self.allowance = self.allowance.min(allowance);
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
            self.spend(2)?;
            if self.bdd.and(seen, guard)? != BddRef::FALSE {
                return Ok(false);
            }
            seen = self.bdd.or(seen, guard)?;
        }
        Ok(true)
    }
}
