//! Acceptance sets, and the sets of them that an edge belongs to.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::LimitError;

/// The positions of the ones in `bits`, lowest first.
pub fn ones(mut bits: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as u8);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// One acceptance set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(u8);

impl Mark {
    /// How many acceptance sets there can be.
    pub const LIMIT: usize = 64;

    /// The set with this number, counted from 0.
    ///
    /// # Errors
    /// If `index` is not below [`LIMIT`](Self::LIMIT).
    pub fn new(index: usize) -> Result<Self, LimitError> {
        LimitError::ensure("acceptance sets", Self::LIMIT, index.saturating_add(1))?;
        Ok(Self(index as u8))
    }

    /// The set numbered `INDEX`, which is checked at compile time: `Mark::of::<0>()`.
    pub const fn of<const INDEX: u8>() -> Self {
        const { assert!((INDEX as usize) < Self::LIMIT, "there are 64 acceptance sets") };
        Self(INDEX)
    }

    /// Its number.
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The acceptance sets that an edge belongs to.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marks(u64);

impl Marks {
    /// No set.
    pub const NONE: Self = Self(0);

    /// The sets `0..count`.
    ///
    /// # Errors
    /// If `count` is above [`Mark::LIMIT`].
    pub fn first(count: usize) -> Result<Self, LimitError> {
        LimitError::ensure("acceptance sets", Mark::LIMIT, count)?;
        Ok(Self(((1u128 << count) - 1) as u64))
    }

    /// Whether there is no set.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many sets there are.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether `mark` is one of the sets.
    #[inline]
    pub fn contains(self, mark: Mark) -> bool {
        self.contains_all(mark.into())
    }

    /// Whether every set of `other` is one of these.
    #[inline]
    pub fn contains_all(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// The sets, lowest first.
    pub fn iter(self) -> impl Iterator<Item = Mark> {
        ones(self.0).map(Mark)
    }

    /// The sets of a number in which bit `i` stands for set `i`.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The sets as a number in which bit `i` stands for set `i`.
    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// One more than the highest set.
    pub fn span(self) -> usize {
        Mark::LIMIT - self.0.leading_zeros() as usize
    }

    /// Every set renumbered upwards. Those that would pass [`Mark::LIMIT`] are left out.
    #[must_use]
    pub fn shifted(self, by: usize) -> Self {
        Self(self.0.unbounded_shl(by as u32))
    }
}

impl From<Mark> for Marks {
    #[inline]
    fn from(mark: Mark) -> Self {
        Self(1 << mark.0)
    }
}

impl FromIterator<Mark> for Marks {
    fn from_iter<I: IntoIterator<Item = Mark>>(marks: I) -> Self {
        marks.into_iter().fold(Self::NONE, |all, mark| all | mark.into())
    }
}

impl BitOr for Marks {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Marks {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Marks {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Marks {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// As in HOA: `{0 2}`.
impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sets: Vec<String> = ones(self.0).map(|set| set.to_string()).collect();
        write!(f, "{{{}}}", sets.join(" "))
    }
}
