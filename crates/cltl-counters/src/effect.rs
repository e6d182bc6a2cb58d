//! What a transition does to the counters, with the weight of its position.

use cltl_logic::Level;

use crate::{ActionBits, Actions, Counter, Semantics};

/// Counts are exact below this. Weights are cut off here, and sums stop growing soon after.
pub const MAX_COUNT: u64 = 1 << 62;

/// The actions of a transition, and the numbers that go with them.
///
/// An observation sees `count + closing - 1`. With no weights both numbers are 1. With weights, an S-automaton
/// closes with the weight of the position, since `R>` is met once the count passes its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    /// What is done. If the weight is 0, nothing is incremented.
    pub actions: Actions,
    /// What an increment adds.
    pub weight: u64,
    /// What an observation adds.
    pub closing: u64,
}

impl Effect {
    /// The effect where there are no weights.
    pub const fn unweighted(actions: Actions) -> Self {
        Self { actions, weight: 1, closing: 1 }
    }

    /// The effect at a position of this `weight`. If it `closes_by_weight`, the actions are those of an S-automaton.
    pub fn weighted(actions: Actions, weight: u64, closes_by_weight: bool) -> Self {
        let weight = weight.min(MAX_COUNT);
        let increments = if weight == 0 { 0 } else { actions.increment_bits() };
        let actions = Actions::from_bits(actions.reset_bits(), increments, actions.observe_bits());
        Self { actions, weight, closing: if closes_by_weight { weight } else { 1 } }
    }

    /// The value of `counter` after the reset and the increment.
    #[inline]
    pub fn count(&self, counter: Counter, before: u64) -> u64 {
        let kept = if self.actions.resets(counter) { 0 } else { before };
        if self.actions.increments(counter) {
            kept.saturating_add(self.weight).min(2 * MAX_COUNT)
        } else {
            kept
        }
    }

    /// What an observation of `count` sees. Below 0 that is "no level" for a sup, and 0 for an inf.
    #[inline]
    pub fn observation(&self, count: u64, semantics: Semantics) -> Level {
        match (count + self.closing).checked_sub(1) {
            None if semantics == Semantics::Sup => Level::None,
            seen => Level::Finite(seen.unwrap_or(0)),
        }
    }
}

/// The demand that a run be worth `n` or better, for one counter at a time.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    semantics: Semantics,
    n: u64,
    ceiling: u64,
}

impl Demand {
    /// The demand for `n`, where no observation closes with less than `least_closing`, which is 0 or 1.
    pub fn new(semantics: Semantics, n: u64, least_closing: u64) -> Self {
        let n = n.min(MAX_COUNT);
        let seen_as_n = n + 1 - least_closing;
        Self { semantics, n, ceiling: if semantics == Semantics::Sup { seen_as_n } else { seen_as_n + 1 } }
    }

    /// Whether larger values are better or worse.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// The count from which on all counts are alike: every observation then succeeds for a sup, and fails for an inf.
    pub fn ceiling(&self) -> u64 {
        self.ceiling
    }

    /// The value of `counter` after `effect`, unless the run can no longer meet the demand. It is `committed` if
    /// it will be observed before it is reset.
    #[inline]
    pub fn after(
        &self,
        counter: Counter,
        before: u64,
        effect: &Effect,
        committed: impl FnOnce() -> bool,
    ) -> Option<u64> {
        let count = effect.count(counter, before).min(self.ceiling);
        let sup = self.semantics == Semantics::Sup;
        if effect.actions.observes(counter) {
            let exceeds = count + effect.closing > self.n + u64::from(!sup);
            return (exceeds == sup).then_some(0);
        }
        (sup || count < self.ceiling || !committed()).then_some(count)
    }
}
