//! Constructors and operators. None simplifies, and each takes constant time.

use std::ops::{BitAnd, BitOr, Not};
use std::sync::Arc;

use super::{Binary, Content, Formula, Node, Shape, Unary};

impl Content {
    fn negated(self) -> Self {
        Self { at_most: self.more_than, more_than: self.at_most, ..self }
    }

    fn union(self, other: Self) -> Self {
        Self {
            temporal: self.temporal || other.temporal,
            at_most: self.at_most || other.at_most,
            more_than: self.more_than || other.more_than,
            cost_under_equivalence: self.cost_under_equivalence || other.cost_under_equivalence,
        }
    }
}

/// Folds `item` into `hash`. It has no seed, so hashes are the same in every run.
fn mix(hash: u64, item: u64) -> u64 {
    let product = (hash.rotate_left(23) ^ item).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

impl Formula {
    pub(crate) fn unary(op: Unary, a: Self) -> Self {
        let content = match op {
            Unary::Not => a.0.content.negated(),
            _ => Content { temporal: true, ..a.0.content },
        };
        let (hash, depth) = (mix(mix(3, op as u64), a.0.hash), a.0.depth.saturating_add(1));
        Self(Arc::new(Node { shape: Shape::Unary(op, a), hash, depth, content }))
    }

    pub(crate) fn binary(op: Binary, a: Self, b: Self) -> Self {
        let both = a.0.content.union(b.0.content);
        let content = match op {
            Binary::And | Binary::Or => both,
            Binary::Implies => a.0.content.negated().union(b.0.content),
            Binary::Iff | Binary::Xor => {
                Content { cost_under_equivalence: both.at_most || both.more_than, ..both }
            }
            Binary::CostUntil => Content { temporal: true, at_most: true, ..both },
            Binary::CostRelease => Content { temporal: true, more_than: true, ..both },
            _ => Content { temporal: true, ..both },
        };
        let hash = mix(mix(mix(4, op as u64), a.0.hash), b.0.hash);
        let depth = a.0.depth.max(b.0.depth).saturating_add(1);
        Self(Arc::new(Node { shape: Shape::Binary(op, a, b), hash, depth, content }))
    }

    fn leaf(shape: Shape<Self, Box<str>>, hash: u64) -> Self {
        Self(Arc::new(Node { shape, hash, depth: 0, content: Content::default() }))
    }

    /// `true` or `false`.
    pub fn constant(value: bool) -> Self {
        Self::leaf(Shape::Constant(value), mix(1, value.into()))
    }

    /// An atomic proposition. Any string is a name: the printer quotes it where the syntax needs that.
    pub fn proposition(name: impl AsRef<str>) -> Self {
        let name = name.as_ref();
        Self::leaf(Shape::Proposition(name.into()), name.bytes().map(u64::from).fold(2, mix))
    }

    /// The conjunction of the formulas, or `true` if there is none.
    pub fn all(formulas: impl IntoIterator<Item = Self>) -> Self {
        formulas.into_iter().reduce(Self::and).unwrap_or_else(|| Self::constant(true))
    }

    /// The disjunction of the formulas, or `false` if there is none.
    pub fn any(formulas: impl IntoIterator<Item = Self>) -> Self {
        formulas.into_iter().reduce(Self::or).unwrap_or_else(|| Self::constant(false))
    }

    /// `self & other`
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self::binary(Binary::And, self, other)
    }

    /// `self | other`
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self::binary(Binary::Or, self, other)
    }

    /// `self -> other`
    #[must_use]
    pub fn implies(self, other: Self) -> Self {
        Self::binary(Binary::Implies, self, other)
    }

    /// `self <-> other`
    #[must_use]
    pub fn iff(self, other: Self) -> Self {
        Self::binary(Binary::Iff, self, other)
    }

    /// `self xor other`
    #[must_use]
    pub fn xor(self, other: Self) -> Self {
        Self::binary(Binary::Xor, self, other)
    }

    /// `X self`: it holds at the next position.
    #[must_use]
    pub fn next(self) -> Self {
        Self::unary(Unary::Next, self)
    }

    /// `F self`: it holds now or later.
    #[must_use]
    pub fn eventually(self) -> Self {
        Self::unary(Unary::Eventually, self)
    }

    /// `G self`: it holds now and ever after.
    #[must_use]
    pub fn always(self) -> Self {
        Self::unary(Unary::Always, self)
    }

    /// `self U other`: `other` comes, and `self` holds at every position before.
    #[must_use]
    pub fn until(self, other: Self) -> Self {
        Self::binary(Binary::Until, self, other)
    }

    /// `self R other`: `other` holds up to and including the first `self`, or for ever.
    #[must_use]
    pub fn release(self, other: Self) -> Self {
        Self::binary(Binary::Release, self, other)
    }

    /// `self W other`: `self U other`, or `G self`.
    #[must_use]
    pub fn weak_until(self, other: Self) -> Self {
        Self::binary(Binary::WeakUntil, self, other)
    }

    /// `self M other`: `self R other`, and `F self`.
    #[must_use]
    pub fn strong_release(self, other: Self) -> Self {
        Self::binary(Binary::StrongRelease, self, other)
    }

    /// `self U<= other`: `other` comes, and `self` *fails* at most `n` times before.
    #[must_use]
    pub fn cost_until(self, other: Self) -> Self {
        Self::binary(Binary::CostUntil, self, other)
    }

    /// `self R> other`: `other` holds until `self` has held more than `n` times, or for ever.
    #[must_use]
    pub fn cost_release(self, other: Self) -> Self {
        Self::binary(Binary::CostRelease, self, other)
    }

    /// `F<= self`, which is `false U<= self`: it holds within `n` steps.
    #[must_use]
    pub fn cost_eventually(self) -> Self {
        Self::constant(false).cost_until(self)
    }

    /// `G> self`, which is `true R> self`: it holds now and for `n` more steps.
    #[must_use]
    pub fn cost_always(self) -> Self {
        Self::constant(true).cost_release(self)
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self::unary(Unary::Not, self)
    }
}

impl Not for &Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        !self.clone()
    }
}

macro_rules! connective {
    ($trait:ident, $method:ident, $constructor:ident) => {
        connective!($trait, $method, $constructor, Formula, Formula);
        connective!($trait, $method, $constructor, Formula, &Formula);
        connective!($trait, $method, $constructor, &Formula, Formula);
        connective!($trait, $method, $constructor, &Formula, &Formula);
    };
    ($trait:ident, $method:ident, $constructor:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Formula;

            fn $method(self, other: $right) -> Formula {
                self.clone().$constructor(other.clone())
            }
        }
    };
}

connective!(BitAnd, bitand, and);
connective!(BitOr, bitor, or);
