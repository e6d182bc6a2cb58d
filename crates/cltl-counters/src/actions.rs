//! Counters, and what an edge does to them.

use std::fmt;

use cltl_graph::{LimitError, ones};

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
}

/// The bit that stands for `counter` in a set of counters.
#[inline]
pub fn bit_of(counter: Counter) -> u64 {
    1 << counter.0
}

/// The counters of a bit set, lowest first.
pub fn counters_in(bits: u64) -> impl Iterator<Item = Counter> {
    ones(bits).map(Counter)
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
        Self { reset: self.reset | bit_of(counter), ..self }
    }

    /// Also increments `counter`.
    #[must_use]
    pub fn increment(self, counter: Counter) -> Self {
        Self { increment: self.increment | bit_of(counter), ..self }
    }

    /// Also observes `counter`, which leaves it at 0.
    #[must_use]
    pub fn observe(self, counter: Counter) -> Self {
        Self { observe: self.observe | bit_of(counter), ..self }
    }

    /// Whether `counter` is reset first.
    #[inline]
    pub fn resets(self, counter: Counter) -> bool {
        self.reset & bit_of(counter) != 0
    }

    /// Whether `counter` is incremented.
    #[inline]
    pub fn increments(self, counter: Counter) -> bool {
        self.increment & bit_of(counter) != 0
    }

    /// Whether `counter` is observed.
    #[inline]
    pub fn observes(self, counter: Counter) -> bool {
        self.observe & bit_of(counter) != 0
    }

    /// The counters that something is done to, lowest first.
    pub fn counters(self) -> impl Iterator<Item = Counter> {
        counters_in(self.reset | self.increment | self.observe)
    }
}

/// [`Actions`] as bit sets, in which bit `i` stands for counter `i`.
pub trait ActionBits {
    /// The actions with these sets.
    fn from_bits(reset: u64, increment: u64, observe: u64) -> Self;
    /// The counters that are reset first.
    fn reset_bits(self) -> u64;
    /// The counters that are incremented.
    fn increment_bits(self) -> u64;
    /// The counters that are observed.
    fn observe_bits(self) -> u64;
    /// The counters whose old value is gone after the edge.
    fn cleared_bits(self) -> u64;
    /// These actions, and those of `other` on counters renumbered upwards by `shift`.
    #[must_use]
    fn beside(self, other: Self, shift: usize) -> Self;
}

impl ActionBits for Actions {
    fn from_bits(reset: u64, increment: u64, observe: u64) -> Self {
        Self { reset, increment, observe }
    }

    #[inline]
    fn reset_bits(self) -> u64 {
        self.reset
    }

    #[inline]
    fn increment_bits(self) -> u64 {
        self.increment
    }

    #[inline]
    fn observe_bits(self) -> u64 {
        self.observe
    }

    #[inline]
    fn cleared_bits(self) -> u64 {
        self.reset | self.observe
    }

    fn beside(self, other: Self, shift: usize) -> Self {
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
                if bits & bit_of(counter) != 0 {
                    write!(f, "{separator}{letter}{}", counter.0)?;
                    separator = " ";
                }
            }
        }
        Ok(())
    }
}
