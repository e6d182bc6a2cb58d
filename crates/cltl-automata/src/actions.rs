//! Counters, what an edge does to them, and the value of a run.

use std::fmt;
use std::ops::Range;

use cltl_logic::Value;

use crate::LimitError;
use crate::marks::ones;

/// How the observations of runs make the value of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Semantics {
    /// B-automata, for LTL<=. A run is worth its largest observation (0 with none), and a word its
    /// cheapest accepting run (infinity with none).
    Inf,
    /// S-automata, for LTL>. A run is worth its smallest observation (infinity with none), and a word
    /// its best accepting run (0 with none).
    Sup,
}

/// One counter of an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counter(u8);

impl Counter {
    /// How many counters an automaton can have.
    pub const LIMIT: usize = 64;

    /// The counter with this number, counted from 0.
    ///
    /// # Errors
    /// If `index` is not below [`LIMIT`](Self::LIMIT).
    pub fn new(index: usize) -> Result<Self, LimitError> {
        LimitError::ensure("counters", Self::LIMIT, index.saturating_add(1))?;
        Ok(Self(index as u8))
    }

    /// Its number.
    pub fn index(self) -> usize {
        self.0.into()
    }

    #[doc(hidden)]
    #[inline]
    pub fn bit(self) -> u64 {
        1 << self.0
    }

    /// The counters of a bit set.
    #[doc(hidden)]
    pub fn each(bits: u64) -> impl Iterator<Item = Self> {
        ones(bits).map(Self)
    }
}

/// What an edge does to the counters.
///
/// To each counter it does an optional reset, followed by at most one of an increment or an observation.
/// An observation records the value and resets the counter. The order of the calls does not matter.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Actions {
    reset: u64,
    increment: u64,
    observe: u64,
}

impl Actions {
    /// Nothing.
    pub const NONE: Self = Self { reset: 0, increment: 0, observe: 0 };

    /// Also resets `counter`, before anything else.
    #[must_use]
    pub fn reset(self, counter: Counter) -> Self {
        Self { reset: self.reset | counter.bit(), ..self }
    }

    /// Also increments `counter`.
    #[must_use]
    pub fn increment(self, counter: Counter) -> Self {
        Self { increment: self.increment | counter.bit(), ..self }
    }

    /// Also observes `counter`, which leaves it at 0.
    #[must_use]
    pub fn observe(self, counter: Counter) -> Self {
        Self { observe: self.observe | counter.bit(), ..self }
    }

    /// Whether `counter` is reset first.
    #[inline]
    pub fn resets(self, counter: Counter) -> bool {
        self.reset & counter.bit() != 0
    }

    /// Whether `counter` is incremented.
    #[inline]
    pub fn increments(self, counter: Counter) -> bool {
        self.increment & counter.bit() != 0
    }

    /// Whether `counter` is observed.
    #[inline]
    pub fn observes(self, counter: Counter) -> bool {
        self.observe & counter.bit() != 0
    }

    /// The counters that something is done to, lowest first.
    pub fn counters(self) -> impl Iterator<Item = Counter> {
        Counter::each(self.reset | self.increment | self.observe)
    }

    /// Bit `i` of each set stands for counter `i`.
    #[doc(hidden)]
    pub const fn from_bits(reset: u64, increment: u64, observe: u64) -> Self {
        Self { reset, increment, observe }
    }

    #[doc(hidden)]
    #[inline]
    pub fn reset_bits(self) -> u64 {
        self.reset
    }

    #[doc(hidden)]
    #[inline]
    pub fn increment_bits(self) -> u64 {
        self.increment
    }

    #[doc(hidden)]
    #[inline]
    pub fn observe_bits(self) -> u64 {
        self.observe
    }

    /// The counters whose old value is gone after the edge.
    #[doc(hidden)]
    #[inline]
    pub fn cleared_bits(self) -> u64 {
        self.reset | self.observe
    }

    /// These actions, and those of `other` on counters renumbered upwards by `shift`.
    #[doc(hidden)]
    #[must_use]
    pub fn beside(self, other: Self, shift: usize) -> Self {
        let join = |own: u64, theirs: u64| own | theirs.unbounded_shl(shift as u32);
        Self {
            reset: join(self.reset, other.reset),
            increment: join(self.increment, other.increment),
            observe: join(self.observe, other.observe),
        }
    }
}

impl fmt::Debug for Actions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Actions({self})")
    }
}

/// As `r0 i0 o1`: reset, increment and observe, each with the number of its counter.
impl fmt::Display for Actions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for counter in self.counters() {
            for (letter, bits) in [('r', self.reset), ('i', self.increment), ('o', self.observe)] {
                if bits & counter.bit() != 0 {
                    write!(f, "{separator}{letter}{}", counter.0)?;
                    separator = " ";
                }
            }
        }
        Ok(())
    }
}

/// The counter actions along a run that ends in a cycle.
///
/// ```
/// # use cltl_automata::{Actions, Counter, Run, Semantics};
/// # use cltl_logic::Value;
/// let x = Counter::new(0)?;
/// let (up, look) = (Actions::NONE.increment(x), Actions::NONE.observe(x));
/// let run = Run::new(vec![up, up], vec![up, look]);
/// assert_eq!(run.value(Semantics::Inf), Value::Finite(3));
/// assert_eq!(run.value(Semantics::Sup), Value::Finite(1));
/// # Ok::<(), cltl_automata::LimitError>(())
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
