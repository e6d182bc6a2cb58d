//! Implication between terms, as far as their syntax shows it (after Somenzi and Bloem).
//!
//! A `true` answer holds at every position and every bound. The rules are written for `U`, `W`, `U<=` and
//! `|`; read with the sides and the direction swapped, they are those of the dual operators. The search is
//! memoized and gives up at a fixed depth.

use super::{Kind, Side, Term, TermId, Terms};
use crate::context::Limited;

const MAX_DEPTH: u32 = 24;
/// Junctions are not searched beyond this many operands.
const MAX_WIDTH: usize = 32;
/// The memo is emptied at this size.
const MAX_REMEMBERED: usize = 1 << 21;

impl Terms {
    /// Whether `x` is known to imply `y`.
    pub(crate) fn implies(&mut self, x: TermId, y: TermId) -> Limited<bool> {
        self.within(Side::Or, x, y, MAX_DEPTH)
    }

    /// Whether the junction of this side of `x` and `y` is known to be `y`.
    pub(crate) fn absorbed(&mut self, side: Side, x: TermId, y: TermId) -> Limited<bool> {
        self.within(side, x, y, MAX_DEPTH)
    }

    fn within(&mut self, side: Side, x: TermId, y: TermId, depth: u32) -> Limited<bool> {
        let (x, y) = if side == Side::Or { (x, y) } else { (y, x) };
        if x == y || x == TermId::FALSE || y == TermId::TRUE {
            return Ok(true);
        }
        self.context.spend(1)?;
        if let (Some(x), Some(y)) = (self.guard(x), self.guard(y)) {
            return self.context.bdd.implies(x, y);
        }
        if let Some(&known) = self.implications.get(&[x, y]) {
            return Ok(known);
        }
        let Some(depth) = depth.checked_sub(1) else { return Ok(false) };
        self.context.spend(8)?;
        let found = self.by_rule(Side::Or, x, y, depth)? || self.by_rule(Side::And, y, x, depth)?;
        if self.implications.len() == MAX_REMEMBERED {
            self.implications.clear();
        }
        self.implications.insert([x, y], found);
        Ok(found)
    }

    /// The rules that take apart an operator of this side, in `x` or in `y`.
    fn by_rule(&mut self, side: Side, x: TermId, y: TermId, depth: u32) -> Limited<bool> {
        let (left, right) = (self[x].clone(), self[y].clone());
        let closed = self.facts(y).absorbs(side);
        let mut within = |x, y| self.within(side, x, y, depth);
        match right {
            Term::Junction(own, ref items) if own == side => {
                for &item in items.iter().take(MAX_WIDTH) {
                    if within(x, item)? {
                        return Ok(true);
                    }
                }
            }
            Term::Temporal(own, _, _, b) if own == side && within(x, b)? => return Ok(true),
            _ => {}
        }
        Ok(match (left, right) {
            (Term::Junction(own, items), _) if own == side && items.len() <= MAX_WIDTH => {
                for &item in items.iter() {
                    if !within(item, y)? {
                        return Ok(false);
                    }
                }
                true
            }
            (Term::Next(a), Term::Next(b)) if within(a, b)? => true,
            (Term::Next(a), _) => closed && within(a, y)?,
            (Term::Temporal(own, kind, a, b), right) if own == side => {
                let monotone = match right {
                    Term::Temporal(other, weaker, c, d) if other == side && is_stronger(kind, weaker) => {
                        within(a, c)? && (within(b, d)? || (!counts(weaker) && within(b, y)?))
                    }
                    _ => false,
                };
                // `b` comes, unless the operator is `W`; and `a | b` holds now, unless it counts.
                monotone
                    || (within(b, y)?
                        && ((closed && kind != Kind::Variant) || (!counts(kind) && within(a, y)?)))
            }
            // `a M b` is `b U (a & b)`, and `a R b` is `b W (a & b)`.
            (Term::Temporal(_, kind @ (Kind::Plain | Kind::Variant), a, b), right) => {
                let ends = kind == Kind::Variant;
                match right {
                    _ if ends && closed && within(a, y)? => true,
                    Term::Temporal(other, weaker, c, d)
                        if other == side && (ends || weaker == Kind::Variant) =>
                    {
                        within(b, c)? && within(a, d)?
                    }
                    _ => false,
                }
            }
            _ => false,
        })
    }
}

fn counts(kind: Kind) -> bool {
    matches!(kind, Kind::Cost | Kind::Stage(_))
}

/// Whether the first kind of until implies the second, over the same operands.
fn is_stronger(kind: Kind, other: Kind) -> bool {
    match (kind, other) {
        (Kind::Stage(bound), Kind::Stage(larger)) => bound <= larger,
        _ => kind == other || kind == Kind::Plain,
    }
}
