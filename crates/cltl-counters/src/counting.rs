//! Graphs whose transitions act on counters, and the search for a bound over them.

use cltl_graph::{Filtered, Graph, NodeId, Transition};

use crate::{Actions, Effect};

/// A [`Graph`] with counter actions. Its tags stay below `2^31`.
pub trait CounterGraph: Graph {
    /// The number of counters.
    fn counter_count(&self) -> usize;

    /// What one of its transitions does.
    fn actions(&self, transition: Transition) -> Actions;

    /// The same with the weight of its position.
    #[inline]
    fn effect(&self, transition: Transition) -> Effect {
        Effect::unweighted(self.actions(transition))
    }

    /// 0 if an observation can [close](Effect::closing) with 0, and otherwise 1.
    fn least_closing(&self) -> u64 {
        1
    }

    /// Counters (as bits) that every accepting run observes after `transition` before it resets them.
    /// Leaving some out is safe.
    fn committed(&self, _transition: Transition) -> u64 {
        0
    }
}

impl<G: CounterGraph + ?Sized, F: Fn(&G, NodeId, Transition) -> bool> CounterGraph for Filtered<'_, G, F> {
    fn counter_count(&self) -> usize {
        self.inner().counter_count()
    }

    #[inline]
    fn actions(&self, transition: Transition) -> Actions {
        self.inner().actions(transition)
    }

    #[inline]
    fn effect(&self, transition: Transition) -> Effect {
        self.inner().effect(transition)
    }

    fn least_closing(&self) -> u64 {
        self.inner().least_closing()
    }
}

/// The least `n` at which `holds` fails, by doubling and then halving.
///
/// `holds` must be true up to some point and false from there on. It is asked about `2 log n` numbers.
pub fn first_failure<E>(mut holds: impl FnMut(u64) -> Result<bool, E>) -> Result<u64, E> {
    let (mut low, mut high) = (0, u64::MAX);
    while low < high {
        let probe = low + low.min((high - low) / 2);
        if holds(probe)? {
            low = probe + 1;
        } else {
            high = probe;
        }
    }
    Ok(low)
}
