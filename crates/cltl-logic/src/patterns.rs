//! The usual questions, ready made.
//!
//! Each function is also a call in the formula syntax, under the same name. [`rise`] and [`fall`] are
//! plain LTL; the others are LTL<= formulas whose cost is the quantity described.
//!
//! ```
//! # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::*; }
//! use cltl::{Formula, Value, patterns};
//!
//! let retries = patterns::count(Formula::proposition("retry"));
//! assert_eq!(retries, "count(retry)".parse()?);
//! assert_eq!(retries.cost_on(&"retry; 1; retry; cycle{1}".parse()?)?, Value::Finite(2));
//! # Ok::<(), cltl::logic::Error>(())
//! ```

use crate::Formula;

/// The longest wait, in steps, from a `p` to the next `q`: `G(p -> F<= q)`.
///
/// A `q` at the same position is a wait of 0, and a `q` that never comes is an infinite one.
pub fn wait(p: Formula, q: Formula) -> Formula {
    p.implies(q.cost_eventually()).always()
}

/// The length of the longest unbroken run of `p`: `G F<= !p`.
pub fn longest(p: Formula) -> Formula {
    (!p).cost_eventually().always()
}

/// The number of positions at which `p` holds: `!p U<= G !p`.
pub fn count(p: Formula) -> Formula {
    let absent = !p;
    absent.clone().cost_until(absent.always())
}

/// The number of positions with `c` from the start to the first `q` (excluded), which must come:
/// `!c U<= q`.
pub fn count_until(c: Formula, q: Formula) -> Formula {
    (!c).cost_until(q)
}

/// As [`count_until`], but if `q` never comes then every `c` is counted: `!c U<= (q | G !c)`.
pub fn count_until_weak(c: Formula, q: Formula) -> Formula {
    let no_more = (!&c).always();
    count_until(c, q | no_more)
}

/// Holds where `p` is false and about to be true: `!p & X p`.
pub fn rise(p: Formula) -> Formula {
    !&p & p.next()
}

/// Holds where `p` is true and about to be false: `p & X !p`.
pub fn fall(p: Formula) -> Formula {
    &p & (!&p).next()
}

/// The number of times that `p` goes from false to true: `count(rise(p))`.
///
/// Holding at the very first position is not a rise.
pub fn rises(p: Formula) -> Formula {
    count(rise(p))
}

/// The most positions with `c` from a `p` (included) to the next `q` (excluded), where `q` must come:
/// `G(p -> (!c U<= q))`.
pub fn between(c: Formula, p: Formula, q: Formula) -> Formula {
    p.implies(count_until(c, q)).always()
}

/// As [`between`], but if `q` never comes then every later `c` is counted:
/// `G(p -> (!c U<= (q | G !c)))`.
pub fn between_weak(c: Formula, p: Formula, q: Formula) -> Formula {
    p.implies(count_until_weak(c, q)).always()
}

/// The most times that `rival` becomes true from a `waiting` to the next `served`, which need not come:
/// `between_weak(rise(rival), waiting, served)`.
///
/// This is bounded bypass: how often one process can be overtaken while it waits.
pub fn bypass(waiting: Formula, served: Formula, rival: Formula) -> Formula {
    between_weak(rise(rival), waiting, served)
}

/// A pattern as the parser sees it.
pub(crate) struct Pattern {
    pub(crate) name: &'static str,
    pub(crate) parameters: &'static str,
    pub(crate) constructor: Constructor,
}

pub(crate) enum Constructor {
    One(fn(Formula) -> Formula),
    Two(fn(Formula, Formula) -> Formula),
    Three(fn(Formula, Formula, Formula) -> Formula),
}

pub(crate) const ALL: [Pattern; 11] = [
    Pattern { name: "wait", parameters: "p, q", constructor: Constructor::Two(wait) },
    Pattern { name: "longest", parameters: "p", constructor: Constructor::One(longest) },
    Pattern { name: "count", parameters: "p", constructor: Constructor::One(count) },
    Pattern { name: "count_until", parameters: "c, q", constructor: Constructor::Two(count_until) },
    Pattern { name: "count_until_weak", parameters: "c, q", constructor: Constructor::Two(count_until_weak) },
    Pattern { name: "rises", parameters: "p", constructor: Constructor::One(rises) },
    Pattern { name: "between", parameters: "c, p, q", constructor: Constructor::Three(between) },
    Pattern { name: "between_weak", parameters: "c, p, q", constructor: Constructor::Three(between_weak) },
    Pattern { name: "bypass", parameters: "waiting, served, rival", constructor: Constructor::Three(bypass) },
    Pattern { name: "rise", parameters: "p", constructor: Constructor::One(rise) },
    Pattern { name: "fall", parameters: "p", constructor: Constructor::One(fall) },
];

impl Pattern {
    /// The pattern over `arguments`, if they are as many as it takes.
    pub(crate) fn apply(&self, arguments: &[Formula]) -> Option<Formula> {
        match (&self.constructor, arguments) {
            (Constructor::One(build), [a]) => Some(build(a.clone())),
            (Constructor::Two(build), [a, b]) => Some(build(a.clone(), b.clone())),
            (Constructor::Three(build), [a, b, c]) => Some(build(a.clone(), b.clone(), c.clone())),
            _ => None,
        }
    }
}
