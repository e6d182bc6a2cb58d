//! The value of one run.

use std::ops::Range;

use cltl_logic::{Level, Value};

use crate::{Actions, Counter, Effect, Semantics};

/// The counter actions along a run that ends in a cycle.
///
/// ```
/// # mod cltl { pub use cltl_counters as automata; pub use cltl_graph::LimitError; pub use cltl_logic::{Level, Value}; }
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
        let effects = self
            .prefix
            .iter()
            .chain(&self.cycle)
            .chain(&self.cycle)
            .map(|&actions| Effect::unweighted(actions));
        score(deciding_stretch(effects, semantics), semantics).value()
    }
}

/// The part of a run that one observation counted.
#[derive(Clone, Debug)]
pub struct Stretch {
    /// The counter observed.
    pub counter: Counter,
    /// What the observation saw.
    pub seen: Level,
    /// From its first increment to the observation inclusive.
    pub steps: Range<usize>,
}

/// The value of a run with this [deciding stretch](deciding_stretch).
pub fn score(stretch: Option<Stretch>, semantics: Semantics) -> Level {
    let unobserved = if semantics == Semantics::Sup { Level::Infinite } else { Level::Finite(0) };
    stretch.map_or(unobserved, |stretch| stretch.seen)
}

/// The first observation that gives a lasso its value, given the effects of its prefix and of two turns of its cycle.
///
/// A counter that the cycle observes is also reset there, so a third turn would repeat the second.
pub fn deciding_stretch(effects: impl Iterator<Item = Effect>, semantics: Semantics) -> Option<Stretch> {
    let mut counts = [0; Counter::LIMIT];
    let mut starts = [0; Counter::LIMIT];
    let mut best: Option<Stretch> = None;
    for (step, effect) in effects.enumerate() {
        for counter in effect.actions.counters() {
            let (count, start) = (&mut counts[counter.index()], &mut starts[counter.index()]);
            if effect.actions.resets(counter) || *count == 0 {
                *start = step;
            }
            *count = effect.count(counter, *count);
            if effect.actions.observes(counter) {
                let seen = effect.observation(std::mem::take(count), semantics);
                let decides = |best: &Stretch| match semantics {
                    Semantics::Inf => seen > best.seen,
                    Semantics::Sup => seen < best.seen,
                };
                if best.as_ref().is_none_or(decides) {
                    best = Some(Stretch { counter, seen, steps: *start..step + 1 });
                }
            }
        }
    }
    best
}
