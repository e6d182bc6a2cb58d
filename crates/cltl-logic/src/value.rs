//! What a formula is worth on a word, in each of the two logics.

use std::fmt;

/// A natural number or infinity: the cost of an LTL<= formula, and the form in which every result
/// is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// A natural number.
    Finite(u64),
    /// More than every number. Prints as `inf`.
    Infinite,
}

impl Value {
    /// The number, unless the value is infinite.
    pub const fn finite(self) -> Option<u64> {
        match self {
            Self::Finite(n) => Some(n),
            Self::Infinite => None,
        }
    }

    /// The level of the negation of a formula that has this cost: one less.
    pub const fn dual_level(self) -> Level {
        match self {
            Self::Finite(0) => Level::None,
            Self::Finite(n) => Level::Finite(n - 1),
            Self::Infinite => Level::Infinite,
        }
    }
}

impl From<u64> for Value {
    fn from(n: u64) -> Self {
        Self::Finite(n)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(n) => n.fmt(f),
            Self::Infinite => f.pad("inf"),
        }
    }
}

/// The greatest bound at which an LTL> formula holds.
///
/// Keeping "at no bound" apart from "at 0 alone" makes `cost(f) = level(!f) + 1` exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// The formula holds at no bound. Prints as `none`.
    None,
    /// The formula holds up to this bound and not beyond.
    Finite(u64),
    /// The formula holds at every bound. Prints as `inf`.
    Infinite,
}

impl Level {
    /// The level as it is reported, with [`Level::None`] as 0.
    pub const fn value(self) -> Value {
        match self {
            Self::None => Value::Finite(0),
            Self::Finite(n) => Value::Finite(n),
            Self::Infinite => Value::Infinite,
        }
    }

    /// The cost of the negation of a formula that has this level: one more.
    ///
    /// The sum saturates at `u64::MAX`, which is no level that this crate computes.
    pub const fn dual_cost(self) -> Value {
        match self {
            Self::None => Value::Finite(0),
            Self::Finite(n) => Value::Finite(n.saturating_add(1)),
            Self::Infinite => Value::Infinite,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.pad("none"),
            _ => self.value().fmt(f),
        }
    }
}

/// One of the two cost logics. Negation takes each to the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Logic {
    /// LTL<=, with `U<=` and `F<=`. A formula has a cost: the least bound at which it holds.
    #[cfg_attr(feature = "serde", serde(rename = "LTL<="))]
    AtMost,
    /// LTL>, with `R>` and `G>`. A formula has a [`Level`]: the greatest bound at which it holds.
    #[cfg_attr(feature = "serde", serde(rename = "LTL>"))]
    MoreThan,
}

impl Logic {
    /// The logic of the negations of this logic's formulas.
    #[must_use]
    pub const fn dual(self) -> Self {
        match self {
            Self::AtMost => Self::MoreThan,
            Self::MoreThan => Self::AtMost,
        }
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::AtMost => "LTL<=",
            Self::MoreThan => "LTL>",
        })
    }
}
