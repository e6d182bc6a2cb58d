//! The value of one run.

use std::ops::Range;

use cltl_logic::Value;

use crate::{Actions, Counter, Semantics};

/// The counter actions along a run that ends in a cycle.
///
/// ```
/// # mod cltl { pub use cltl_counters as automata; pub use cltl_graph::LimitError; pub use cltl_logic::Value; }
/// use cltl::automata::{Actions, Counter, Run, Semantics};
/// use cltl::Value;
/// let x = Counter::new(0)?;
/// let (up, look) = (Actions::NONE.increment(x), Actions::NONE.observe(x));
/// let run = Run::new(vec![up, up], vec![up, look]);
/// assert_eq!(run.value(Semantics::Inf), Value::Finite(3));
/// assert_eq!(run.value(Semantics::Sup), Value::Finite(1));
/// # Ok::<(), cltl::LimitError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub(crate) prefix: Vec<Actions>,
    pub(crate) cycle: Vec<Actions>,
}

impl Run {
    /// The run that does `prefix` once and `cycle` for ever.
    pub fn new(prefix: Vec<Actions>, cycle: Vec<Actions>) -> Self {
        Self { prefix, cycle }
    }

    /// Its largest observation under [`Semantics::Inf`], its smallest under [`Semantics::Sup`].
    pub fn value(&self, semantics: Semantics) -> Value {
        match (deciding_stretch(self, semantics), semantics) {
            (Some(stretch), _) => Value::Finite(stretch.count),
            (None, Semantics::Inf) => Value::Finite(0),
            (None, Semantics::Sup) => Value::Infinite,
        }
    }
}

/// The part of a run that one observation counted.
#[derive(Clone, Debug)]
pub struct Stretch {
    /// The counter observed.
    pub counter: Counter,
    /// The value observed.
    pub count: u64,
    /// From its first increment to the observation inclusive, in the prefix and two turns of the cycle.
    pub steps: Range<usize>,
}

/// The first observation that gives the run its value.
pub fn deciding_stretch(run: &Run, semantics: Semantics) -> Option<Stretch> {
    // A counter observed in the cycle is also reset there, so the third turn repeats the second.
    let mut counts = [0; Counter::LIMIT];
    let mut starts = [0; Counter::LIMIT];
    let mut best: Option<Stretch> = None;
    for (step, &actions) in run.prefix.iter().chain(&run.cycle).chain(&run.cycle).enumerate() {
        for counter in actions.counters() {
            let (count, start) = (&mut counts[counter.index()], &mut starts[counter.index()]);
            if actions.resets(counter) || *count == 0 {
                (*count, *start) = (0, step);
            }
            *count += u64::from(actions.increments(counter));
            if actions.observes(counter) {
                let decides = |best: &Stretch| match semantics {
                    Semantics::Inf => *count > best.count,
                    Semantics::Sup => *count < best.count,
                };
                if best.as_ref().is_none_or(decides) {
                    best = Some(Stretch { counter, count: *count, steps: *start..step + 1 });
                }
                *count = 0;
            }
        }
    }
    best
}
