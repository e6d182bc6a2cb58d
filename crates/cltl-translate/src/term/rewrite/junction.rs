//! The rules for a disjunction, and by duality for a conjunction.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::{Rewriter, Style};
use crate::context::Limited;
use crate::term::{Kind, Side, Term, TermId};

/// Implication is tried on every pair of operands, in junctions up to this size.
const MAX_COMPARED: usize = 32;

/// What operands of a disjunction must have in common to become one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    /// `X a | X b = X(a | b)`
    Next,
    /// `GF a | GF b = GF(a | b)`
    Recurring,
    /// `(a U b) | (a U c) = a U (b | c)`, with `W` if either has it, and likewise for `U<=`.
    SameLeft(Kind, TermId),
    /// `(a M c) | (b M c) = (a | b) M c`, with `R` if either has it.
    SameRight(TermId),
    Alone(TermId),
}

impl Rewriter<'_> {
    pub(super) fn junction(&mut self, side: Side, parts: &[TermId]) -> Limited<TermId> {
        let items = self.terms.flatten(side, parts)?.to_vec();
        if items.len() > 1
            && let Some(rewritten) = self.nested(|rewriter| rewriter.disjunction(side, items.clone()))?
        {
            return Ok(rewritten);
        }
        self.terms.junction(side, &items)
    }

    /// The rules for a disjunction of several terms.
    fn disjunction(&mut self, side: Side, mut items: Vec<TermId>) -> Limited<Option<TermId>> {
        let before = items.clone();
        if items.len() <= MAX_COMPARED {
            self.terms.context.spend(4 * items.len() * items.len())?;
            for first in 0..items.len() {
                for second in (0..items.len()).filter(|&second| second != first) {
                    if let Some(replacement) = self.beside(side, items[first], items[second])? {
                        items[first] = replacement;
                    }
                }
            }
        }
        if items == before
            && self.style == Style::Inward
            && let Some(gathered) = self.gather(side, &items)?
        {
            return Ok(Some(gathered));
        }
        if items == before {
            items = self.factor(side, &items)?;
        }
        if items == before { Ok(None) } else { self.junction(side, &items).map(Some) }
    }

    /// What can stand for `x` in `x | y`.
    fn beside(&mut self, side: Side, x: TermId, y: TermId) -> Limited<Option<TermId>> {
        if self.terms.absorbed(side, x, y)? {
            return Ok(Some(side.neutral()));
        }
        if self.complementary(side, x, y)? {
            return Ok(Some(side.absorbing()));
        }
        match self.terms[x] {
            // `X F a | y = F a | y` if `a` implies `y`.
            Term::Next(later) => match self.enclosed(side, later) {
                Some(a) if self.terms.absorbed(side, a, y)? => Ok(Some(later)),
                _ => Ok(None),
            },
            // `(a U b) | G a = (a W b) | G a`, and then `G a` goes.
            Term::Temporal(own, Kind::Plain, a, b)
                if own == side && self.enclosed(side.dual(), y) == Some(a) =>
            {
                self.temporal(side, Kind::Variant, a, b).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The group of a disjunct, the operand in which it differs from the others there, and its kind.
    fn group(&self, side: Side, item: TermId) -> (Group, TermId, Kind) {
        let recurring = self.enclosed(side.dual(), item).and_then(|inner| self.enclosed(side, inner));
        match (recurring, &self.terms[item]) {
            (Some(a), _) => (Group::Recurring, a, Kind::Plain),
            (_, &Term::Next(a)) => (Group::Next, a, Kind::Plain),
            (_, &Term::Temporal(own, kind, a, b)) if own == side => {
                (Group::SameLeft(if kind == Kind::Variant { Kind::Plain } else { kind }, a), b, kind)
            }
            (_, &Term::Temporal(_, kind @ (Kind::Plain | Kind::Variant), a, b)) => {
                (Group::SameRight(b), a, kind)
            }
            _ => (Group::Alone(item), item, Kind::Plain),
        }
    }

    fn factor(&mut self, side: Side, items: &[TermId]) -> Limited<Vec<TermId>> {
        let mut groups = IndexMap::<Group, Vec<TermId>, DefaultHashBuilder>::default();
        for &item in items {
            groups.entry(self.group(side, item).0).or_default().push(item);
        }
        let mut factored = Vec::new();
        for (group, members) in groups {
            if members.len() == 1 {
                factored.extend(members);
                continue;
            }
            let parts = members.iter().map(|&member| self.group(side, member));
            let (operands, kinds): (Vec<_>, Vec<_>) = parts.map(|(_, operand, kind)| (operand, kind)).unzip();
            let any = self.junction(side, &operands)?;
            let weakest = |weak, otherwise| if kinds.contains(&weak) { weak } else { otherwise };
            factored.push(match group {
                Group::Next => self.next(any),
                Group::Recurring => self.persistence(side.dual(), any)?,
                Group::SameLeft(kind, a) => self.temporal(side, weakest(Kind::Variant, kind), a, any)?,
                Group::SameRight(b) => {
                    self.temporal(side.dual(), weakest(Kind::Plain, Kind::Variant), any, b)?
                }
                Group::Alone(item) => item,
            });
        }
        Ok(factored)
    }
}
