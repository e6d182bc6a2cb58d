//! Formulas as a DAG of reference-counted nodes.
//!
//! There is no table of all formulas: equal formulas built apart are separate nodes. Each node caches
//! its structural hash, its depth and which kinds of operator lie below it, so that hashing and the
//! question of its logic take constant time. Nothing recurses, dropping included.

mod build;
mod compare;
pub(crate) mod dag;
mod normal;
mod print;

use std::sync::Arc;

use crate::error::Kind;
use crate::{Error, Logic};

/// A formula of LTL, LTL<= or LTL>.
///
/// Cloning is a reference count, and equality and hashing are structural. Parse one, or build it with
/// the methods and the operators `!`, `&` and `|`, none of which simplifies:
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::Formula; }
/// use cltl::Formula;
///
/// let (request, grant) = (Formula::proposition("request"), Formula::proposition("grant"));
/// let wait = (!request | grant.cost_eventually()).always();
/// assert_eq!(wait, "G(!request | F<= grant)".parse()?);
/// # Ok::<(), cltl::logic::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula(Arc<Node>);

/// The top operator of a [`Formula`], with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View<'a> {
    /// `true`
    True,
    /// `false`
    False,
    /// An atomic proposition, by name.
    Proposition(&'a str),
    /// `!a`
    Not(&'a Formula),
    /// `a & b`
    And(&'a Formula, &'a Formula),
    /// `a | b`
    Or(&'a Formula, &'a Formula),
    /// `a -> b`
    Implies(&'a Formula, &'a Formula),
    /// `a <-> b`
    Iff(&'a Formula, &'a Formula),
    /// `a xor b`
    Xor(&'a Formula, &'a Formula),
    /// `X a`
    Next(&'a Formula),
    /// `F a`
    Eventually(&'a Formula),
    /// `G a`
    Always(&'a Formula),
    /// `a U b`
    Until(&'a Formula, &'a Formula),
    /// `a R b`
    Release(&'a Formula, &'a Formula),
    /// `a W b`
    WeakUntil(&'a Formula, &'a Formula),
    /// `a M b`
    StrongRelease(&'a Formula, &'a Formula),
    /// `a U<= b`. `F<= b` is this with `false` on the left.
    CostUntil(&'a Formula, &'a Formula),
    /// `a R> b`. `G> b` is this with `true` on the left.
    CostRelease(&'a Formula, &'a Formula),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Not,
    Next,
    Eventually,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    And,
    Or,
    Implies,
    Iff,
    Xor,
    Until,
    Release,
    WeakUntil,
    StrongRelease,
    CostUntil,
    CostRelease,
}

/// One operator over operands of type `T`, with names of type `N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape<T, N> {
    Constant(bool),
    Proposition(N),
    Unary(Unary, T),
    Binary(Binary, T, T),
}

impl<T, N> Shape<T, N> {
    pub(crate) fn operands(self) -> impl DoubleEndedIterator<Item = T> {
        let operands = match self {
            Self::Constant(_) | Self::Proposition(_) => [None, None],
            Self::Unary(_, a) => [Some(a), None],
            Self::Binary(_, a, b) => [Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }

    pub(crate) fn map<U>(self, mut f: impl FnMut(T) -> U) -> Shape<U, N> {
        match self {
            Self::Constant(value) => Shape::Constant(value),
            Self::Proposition(name) => Shape::Proposition(name),
            Self::Unary(op, a) => Shape::Unary(op, f(a)),
            Self::Binary(op, a, b) => Shape::Binary(op, f(a), f(b)),
        }
    }
}

/// The kinds of operator in a formula, as they stand once negations are pushed in.
#[derive(Clone, Copy, Default)]
struct Content {
    temporal: bool,
    at_most: bool,
    more_than: bool,
    cost_under_equivalence: bool,
}

struct Node {
    shape: Shape<Formula, Box<str>>,
    hash: u64,
    depth: u32,
    content: Content,
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = smallvec::SmallVec::<[Formula; 8]>::new();
        orphans.extend(std::mem::replace(&mut self.shape, Shape::Constant(false)).operands());
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(orphan.0) {
                orphans.extend(std::mem::replace(&mut node.shape, Shape::Constant(false)).operands());
            }
        }
    }
}

impl Formula {
    pub(crate) fn shape(&self) -> Shape<&Self, &str> {
        match &self.0.shape {
            Shape::Constant(value) => Shape::Constant(*value),
            Shape::Proposition(name) => Shape::Proposition(name),
            Shape::Unary(op, a) => Shape::Unary(*op, a),
            Shape::Binary(op, a, b) => Shape::Binary(*op, a, b),
        }
    }

    /// Identifies the node for as long as it lives.
    fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The number of operators on the longest branch.
    pub(crate) fn depth(&self) -> u32 {
        self.0.depth
    }

    /// The top operator and its operands.
    pub fn view(&self) -> View<'_> {
        match self.shape() {
            Shape::Constant(true) => View::True,
            Shape::Constant(false) => View::False,
            Shape::Proposition(name) => View::Proposition(name),
            Shape::Unary(op, a) => match op {
                Unary::Not => View::Not(a),
                Unary::Next => View::Next(a),
                Unary::Eventually => View::Eventually(a),
                Unary::Always => View::Always(a),
            },
            Shape::Binary(op, a, b) => match op {
                Binary::And => View::And(a, b),
                Binary::Or => View::Or(a, b),
                Binary::Implies => View::Implies(a, b),
                Binary::Iff => View::Iff(a, b),
                Binary::Xor => View::Xor(a, b),
                Binary::Until => View::Until(a, b),
                Binary::Release => View::Release(a, b),
                Binary::WeakUntil => View::WeakUntil(a, b),
                Binary::StrongRelease => View::StrongRelease(a, b),
                Binary::CostUntil => View::CostUntil(a, b),
                Binary::CostRelease => View::CostRelease(a, b),
            },
        }
    }

    /// The operands of the top operator, left to right.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.shape().operands()
    }

    /// Whether a cost operator occurs. Takes constant time.
    pub fn has_cost(&self) -> bool {
        self.0.content.at_most || self.0.content.more_than
    }

    /// Whether no temporal operator occurs. Takes constant time.
    pub fn is_boolean(&self) -> bool {
        !self.0.content.temporal
    }

    /// The logic that the formula is in once negations are pushed in, or `None` for plain LTL, which is
    /// in both. Takes constant time.
    ///
    /// # Errors
    ///
    /// If it has operators of both logics, or a cost operator under `<->` or `xor`. The parser refuses
    /// these too, so only a formula built in code can fail here.
    pub fn logic(&self) -> Result<Option<Logic>, Error> {
        match self.0.content {
            Content { cost_under_equivalence: true, .. } => Err(Error::new(Kind::CostUnderEquivalence {
                cost: "a cost operator".into(),
                connective: "`<->` or `xor`".into(),
            })),
            Content { at_most: true, more_than: true, .. } => Err(Error::new(Kind::MixedLogics {
                at_most: "a `U<=` or `F<=`".into(),
                more_than: "an `R>` or `G>`".into(),
            })),
            Content { at_most: true, .. } => Ok(Some(Logic::AtMost)),
            Content { more_than: true, .. } => Ok(Some(Logic::MoreThan)),
            _ => Ok(None),
        }
    }
}
