//! Whether the value of a formula is blind to invisible steps.
//!
//! An invisible step puts before some position an *idle* letter, which has that position's state propositions and
//! no event. Fix a bound and a word `w`, and let `w'` have finitely many idle letters before each position. Taking
//! such letters out is the same relation read backwards. Each subformula gets two Boolean functions, `own` and
//! `idle`, of the propositions and of one variable for each temporal subformula, read at a position `i` of `w`.
//!
//! **Claim.** Its truth at `i`, in `w` and in `w'` alike, is `own`; at each idle letter before `i` it is `idle`.
//! Where the two functions are equal, call it *steady*. A steady formula has the same truth at the start of both words.
//!
//! The proof is by induction, and the formula is refused if a condition fails.
//!
//! - A state proposition is steady, an event is false where idle, and connectives apply to both functions.
//! - `X a` needs a steady `a`. After `i` comes `i + 1` or one of its idle letters, and `a` is the same at these. After
//!   an idle letter comes another or `i` itself, so `idle` is that of `a`. That makes `!p & X p` false where idle.
//! - `a U<= b` needs (1) `idle(b) -> own(b)` and (2) `idle(a) | idle(b)`. By (1), the first `b` in `w'`, if any, is at
//!   the first `b` of `w` or an idle letter of it. By (2), `a` fails at no idle letter before that. So the same
//!   failures are counted, from `i` and from its idle letters, and the formula is steady.
//! - `a U b` and `a W b` need (1), and (2) only at positions with `a` or `b`. If one of them comes everywhere up to the
//!   first `b`, the same argument applies. A position with neither still comes before the first `b` in `w'`, by (1).
//! - `F b` is `true U b`, and the other operators are negations of these.
//!
//! The conditions are checked on decision diagrams, for all values of the variables, in one pass over the subformulas.
//! A formula that needs too much work is refused.

#[cfg(test)]
mod tests;

use cltl_guard::{Bdd, BddRef};
use cltl_logic::{Formula, View};
use hashbrown::HashMap;

/// The most steps that are spent on decision diagrams.
const MAX_WORK: usize = 1 << 20;

/// Whether putting in or taking out invisible steps is known never to change the value of `formula`.
pub(crate) fn ignores_invisible_steps(formula: &Formula, is_event: impl Fn(&str) -> bool) -> bool {
    let parts = formula.subformulas();
    let may_notice = |part: &Formula| match part.view() {
        View::Proposition(name) => is_event(name),
        view => matches!(view, View::Next(_) | View::CostUntil(..) | View::CostRelease(..)),
    };
    // Otherwise every subformula is steady, however large the formula is.
    !parts.iter().any(may_notice) || truth_of_last(&parts, is_event).is_some_and(Truth::is_steady)
}

/// The truth of a subformula at a position, and at the idle letters before it.
#[derive(Clone, Copy)]
struct Truth {
    own: BddRef,
    idle: BddRef,
}

impl Truth {
    const TRUE: Self = Self::steady(BddRef::TRUE);
    const FALSE: Self = Self::steady(BddRef::FALSE);

    const fn steady(own: BddRef) -> Self {
        Self { own, idle: own }
    }

    fn is_steady(self) -> bool {
        self.own == self.idle
    }
}

/// The truth of the last of `parts`, which come after their operands, unless it is refused.
fn truth_of_last(parts: &[Formula], is_event: impl Fn(&str) -> bool) -> Option<Truth> {
    let variables = parts.iter().filter(|part| has_variable(part)).count();
    let mut rules = Rules { bdd: Bdd::new(), variables, work: 0 };
    let mut truths: HashMap<&Formula, Truth> = HashMap::with_capacity(parts.len());
    for part in parts {
        let truth = rules.apply(part.view(), |operand| truths[operand], &is_event)?;
        rules.work += rules.bdd.take_work();
        if rules.work > MAX_WORK {
            return None;
        }
        truths.insert(part, truth);
    }
    Some(truths[parts.last()?])
}

fn has_variable(formula: &Formula) -> bool {
    use View::*;
    !matches!(formula.view(), True | False | Not(_) | And(..) | Or(..) | Implies(..) | Iff(..) | Xor(..))
}

/// The cases of the proof. Each gives `None` if its condition fails, or a diagram is too large.
struct Rules {
    bdd: Bdd,
    /// How many variables are still to come. They are numbered downwards, which puts a new one on top.
    variables: usize,
    work: usize,
}

impl Rules {
    fn apply(
        &mut self,
        view: View<'_>,
        of: impl Fn(&Formula) -> Truth,
        is_event: impl Fn(&str) -> bool,
    ) -> Option<Truth> {
        match view {
            View::True => Some(Truth::TRUE),
            View::False => Some(Truth::FALSE),
            View::Proposition(name) if is_event(name) => {
                Some(Truth { own: self.variable()?, idle: BddRef::FALSE })
            }
            View::Proposition(_) => self.variable().map(Truth::steady),
            View::Not(a) => self.not(of(a)),
            View::And(a, b) => self.choice(of(a), of(b), Truth::FALSE),
            View::Or(a, b) => self.choice(of(a), Truth::TRUE, of(b)),
            View::Implies(a, b) => self.choice(of(a), of(b), Truth::TRUE),
            View::Iff(a, b) => self.not(of(b)).and_then(|not_b| self.choice(of(a), of(b), not_b)),
            View::Xor(a, b) => self.not(of(b)).and_then(|not_b| self.choice(of(a), not_b, of(b))),
            View::Next(a) if of(a).is_steady() => Some(Truth { own: self.variable()?, idle: of(a).idle }),
            View::Eventually(b) => self.until(Truth::TRUE, of(b), false),
            View::Always(b) => self.release(Truth::FALSE, of(b), false),
            View::Until(a, b) | View::WeakUntil(a, b) => self.until(of(a), of(b), false),
            View::Release(a, b) | View::StrongRelease(a, b) => self.release(of(a), of(b), false),
            View::CostUntil(a, b) => self.until(of(a), of(b), true),
            View::CostRelease(a, b) => self.release(of(a), of(b), true),
            _ => None,
        }
    }

    fn variable(&mut self) -> Option<BddRef> {
        self.variables -= 1;
        self.bdd.literal(self.variables, true).ok()
    }

    fn choice(&mut self, test: Truth, yes: Truth, no: Truth) -> Option<Truth> {
        let own = self.bdd.ite(test.own, yes.own, no.own).ok()?;
        Some(Truth { own, idle: self.bdd.ite(test.idle, yes.idle, no.idle).ok()? })
    }

    fn not(&mut self, a: Truth) -> Option<Truth> {
        self.choice(a, Truth::FALSE, Truth::TRUE)
    }

    /// `a U b` or `a W b`, or `a U<= b` if it `counts`.
    fn until(&mut self, a: Truth, b: Truth, counts: bool) -> Option<Truth> {
        let either = self.choice(a, Truth::TRUE, b)?;
        // Where the formula can hold at all.
        let possible = if counts { BddRef::TRUE } else { either.own };
        let is_steady =
            self.bdd.implies(b.idle, b.own).ok()? && self.bdd.implies(possible, either.idle).ok()?;
        // With its own truth for the variable, that is a truth between `b` and `possible`.
        let variable = self.variable().filter(|_| is_steady)?;
        self.bdd.ite(variable, possible, b.own).ok().map(Truth::steady)
    }

    fn release(&mut self, a: Truth, b: Truth, counts: bool) -> Option<Truth> {
        let (not_a, not_b) = (self.not(a)?, self.not(b)?);
        let negation = self.until(not_a, not_b, counts)?;
        self.not(negation)
    }
}
