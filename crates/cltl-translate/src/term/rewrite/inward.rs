//! The rules of [`Style::Inward`](super::Style), which gather terms under one `F`.
//!
//! Each `F` costs an automaton a state that waits, and a `G` costs none, so these rules have no duals.

use super::Rewriter;
use crate::context::Limited;
use crate::term::{Kind, Side, Term, TermId};

/// A conjunction is multiplied out into at most this many alternatives.
const MAX_ALTERNATIVES: usize = 32;

impl Rewriter<'_> {
    /// `F a | e = F(a | e)`, and `F a & q = F(a & q)`.
    pub(super) fn gather(&mut self, side: Side, items: &[TermId]) -> Limited<Option<TermId>> {
        let facts = |item: TermId| self.terms.facts(item);
        let hosts = items.iter().filter_map(|&item| Some((item, self.enclosed(Side::Or, item)?)));
        let Some((host, goal)) = hosts.max_by_key(|&(host, _)| facts(host).ignores_prefix()) else {
            return Ok(None);
        };
        let moves = |&item: &TermId| {
            if side == Side::Or { facts(item).absorbs(side) } else { facts(item).ignores_prefix() }
        };
        let (mut guests, mut outer): (Vec<_>, Vec<_>) =
            items.iter().copied().filter(|&item| item != host).partition(moves);
        if side == Side::And && guests.is_empty() && facts(host).ignores_prefix() {
            // The one `q` is the guest of any other `F`.
            let Some(other) = outer.iter().position(|&item| self.enclosed(Side::Or, item).is_some()) else {
                return Ok(None);
            };
            let pair = [self.goal(Side::Or, outer.swap_remove(other))?, host];
            let inner = self.junction(side, &pair)?;
            return self.with_eventuality(side, outer, inner);
        }
        if guests.is_empty() {
            return Ok(None);
        }
        let inner = if side == Side::Or {
            guests = guests.into_iter().map(|guest| self.enclosed(side, guest).unwrap_or(guest)).collect();
            guests.push(goal);
            self.junction(side, &guests)?
        } else {
            self.settle_together(goal, &guests)?
        };
        self.with_eventuality(side, outer, inner)
    }

    /// The junction of `outer` and `F inner`.
    fn with_eventuality(
        &mut self,
        side: Side,
        mut outer: Vec<TermId>,
        inner: TermId,
    ) -> Limited<Option<TermId>> {
        outer.push(self.terms.intern(Term::Temporal(Side::Or, Kind::Plain, TermId::TRUE, inner)));
        self.junction(side, &outer).map(Some)
    }

    /// The operand of an `F` that stands for `F goal` and all the `guests`, which ignore prefixes.
    /// Universal terms can wait for one another: `F(u | v) & F w = F((u & w) | (v & w))`.
    fn settle_together(&mut self, goal: TermId, guests: &[TermId]) -> Limited<TermId> {
        let is_universal = |rewriter: &Self, id| rewriter.terms.facts(id).absorbs(Side::And);
        let can_wait = is_universal(self, goal);
        let mut alternatives = self.terms.items(Side::Or, goal).to_vec();
        for &guest in guests {
            let ways = self.enclosed(Side::Or, guest).filter(|&inner| can_wait && is_universal(self, inner));
            let ways = ways.map(|inner| self.terms.items(Side::Or, inner).to_vec());
            let ways = ways
                .filter(|ways| ways.len() * alternatives.len() <= MAX_ALTERNATIVES)
                .unwrap_or(vec![guest]);
            let pairs =
                alternatives.iter().flat_map(|&first| ways.iter().map(move |&second| [first, second]));
            alternatives = pairs.map(|pair| self.junction(Side::And, &pair)).collect::<Limited<_>>()?;
        }
        self.junction(Side::Or, &alternatives)
    }
}
