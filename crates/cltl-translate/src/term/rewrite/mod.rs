//! Rewriting that keeps exact values.
//!
//! The bound is one number for the whole formula, so at each bound a cost operator is just another temporal
//! operator. An equivalence of LTL therefore holds with cost formulas for its variables, and also under a
//! cost operator. What does not carry over is a law *of* `U` to `U<=`: `a U b` is `b` where `a` implies `b`,
//! and `a U<= b` is not. The laws used for `U<=` hold at every bound, and all but the one for `X` hold
//! whatever the positions weigh.
//!
//! Comments give each rule for `|`, `U`, `W` and `U<=`, and the same code applies its dual. `e` is an eventual
//! term (equal to `F e`), `u` a universal one (equal to `G u`), and `q` is both. One pass goes up the DAG,
//! and the result of a rule is rewritten in turn, to a fixed depth.

mod inward;
mod junction;

use hashbrown::HashMap;

use super::{Kind, Side, Term, TermId, Terms};
use crate::context::Limited;

const MAX_DEPTH: u32 = 24;

/// Where to put the terms that ignore every prefix. Neither place always gives the smaller automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// As far out as they go, where they are checked once.
    Outward,
    /// Under an `F`, where they share its waiting state.
    Inward,
}

impl Terms {
    /// A term that is equivalent to `root` at every bound, and usually has a smaller automaton. If
    /// `weighted`, it is so whatever the positions weigh.
    pub(crate) fn simplify(&mut self, root: TermId, style: Style, weighted: bool) -> Limited<TermId> {
        let mut simple: HashMap<TermId, TermId> = HashMap::new();
        for id in self.below(root, |_| false) {
            let term = self[id].clone();
            let mut rewriter = Rewriter { terms: self, style, weighted, depth: 0 };
            let result = match term {
                Term::Boolean(_) | Term::Carried(_) => id,
                Term::Junction(side, items) => {
                    rewriter.junction(side, &items.iter().map(|item| simple[item]).collect::<Vec<_>>())?
                }
                Term::Next(a) => rewriter.next(simple[&a]),
                Term::Temporal(side, kind, a, b) => rewriter.temporal(side, kind, simple[&a], simple[&b])?,
            };
            simple.insert(id, result);
        }
        Ok(simple[&root])
    }
}

/// Constructors that take simplified operands and give a simplified term.
struct Rewriter<'a> {
    terms: &'a mut Terms,
    style: Style,
    weighted: bool,
    depth: u32,
}

impl Rewriter<'_> {
    /// Applies `rules`, unless rewriting has gone too deep.
    fn nested(
        &mut self,
        rules: impl FnOnce(&mut Self) -> Limited<Option<TermId>>,
    ) -> Limited<Option<TermId>> {
        self.terms.context.spend(8)?;
        if self.depth == MAX_DEPTH {
            return Ok(None);
        }
        self.depth += 1;
        let result = rules(self);
        self.depth -= 1;
        result
    }

    /// `X q = q`
    fn next(&mut self, a: TermId) -> TermId {
        if self.terms.facts(a).ignores_prefix() { a } else { self.terms.intern(Term::Next(a)) }
    }

    /// `F b`
    fn closure(&mut self, side: Side, b: TermId) -> Limited<TermId> {
        self.temporal(side, Kind::Plain, side.absorbing(), b)
    }

    /// `FG b`
    fn persistence(&mut self, side: Side, b: TermId) -> Limited<TermId> {
        let always = self.closure(side.dual(), b)?;
        self.closure(side, always)
    }

    /// The `b` of `F b`.
    fn enclosed(&self, side: Side, id: TermId) -> Option<TermId> {
        match self.terms[id] {
            Term::Temporal(own, Kind::Plain, a, b) if own == side && a == side.absorbing() => Some(b),
            _ => None,
        }
    }

    /// Whether `x | y` is known to be true.
    fn complementary(&mut self, side: Side, x: TermId, y: TermId) -> Limited<bool> {
        let not_x = self.terms.negation(x)?;
        self.terms.absorbed(side, not_x, y)
    }

    fn temporal(&mut self, side: Side, kind: Kind, a: TermId, b: TermId) -> Limited<TermId> {
        let rewritten = self.nested(|rewriter| match kind {
            // `a U e = e`, and the same for `U<=`.
            _ if kind != Kind::Variant && rewriter.terms.facts(b).absorbs(side) => Ok(Some(b)),
            Kind::Plain if a == side.absorbing() => rewriter.eventually(side, b),
            _ => rewriter.until(side, kind, a, b),
        })?;
        Ok(rewritten.unwrap_or_else(|| self.terms.intern(Term::Temporal(side, kind, a, b))))
    }

    /// The rules for `F b`.
    fn eventually(&mut self, side: Side, b: TermId) -> Limited<Option<TermId>> {
        let dual = side.dual();
        match self.terms[b].clone() {
            // `F X a = X F a`
            Term::Next(a) => self.closure(side, a).map(|inner| Some(self.next(inner))),
            // `F(a M b) = F(a & b)`
            Term::Temporal(own, Kind::Variant, x, y) if own == dual => {
                let both = self.junction(dual, &[x, y])?;
                self.closure(side, both).map(Some)
            }
            Term::Temporal(own, Kind::Plain, x, y) if own == dual && x == dual.absorbing() => {
                self.persistent(side, y)
            }
            // `F(a & q) = F a & q`
            Term::Junction(own, items) if own == dual && (self.style, side) != (Style::Inward, Side::Or) => {
                self.pull_out(side, dual, &items)
            }
            // `F(a | b) = F a | F b`, so each disjunct can give way to its goal.
            _ => {
                let items = self.terms.items(side, b);
                let goals = items.iter().map(|&item| self.goal(side, item)).collect::<Limited<Vec<_>>>()?;
                if goals[..] == items[..] {
                    // `F(a | q) = F a | q`
                    return if self.style == Style::Outward {
                        self.pull_out(side, side, &items)
                    } else {
                        Ok(None)
                    };
                }
                let goals = self.junction(side, &goals)?;
                self.closure(side, goals).map(Some)
            }
        }
    }

    /// A term with the same `F`: the `b` of `a U b` and `a U<= b`, `G a | b` for `a W b`, `u` for `X u`, and
    /// `G a | u` for `G(a | u)`.
    fn goal(&mut self, side: Side, id: TermId) -> Limited<TermId> {
        match self.terms[id] {
            Term::Temporal(own, Kind::Variant, a, b) if own == side => {
                let always = self.closure(side.dual(), a)?;
                self.junction(side, &[always, b])
            }
            Term::Temporal(own, _, _, b) if own == side => Ok(b),
            Term::Next(a) if self.terms.facts(a).absorbs(side.dual()) => Ok(a),
            _ => {
                let Some(always) = self.enclosed(side.dual(), id) else { return Ok(id) };
                let items = self.terms.items(side, always);
                let (mut outer, inner): (Vec<_>, Vec<_>) =
                    items.iter().partition(|&&item| self.terms.facts(item).absorbs(side.dual()));
                if outer.is_empty() {
                    return Ok(id);
                }
                let inner = self.junction(side, &inner)?;
                outer.push(self.closure(side.dual(), inner)?);
                self.junction(side, &outer)
            }
        }
    }

    /// `F` of the junction of `items`, with each `q` among them moved outside the `F`, if there is one.
    fn pull_out(&mut self, side: Side, join: Side, items: &[TermId]) -> Limited<Option<TermId>> {
        let (mut outer, inner): (Vec<_>, Vec<_>) =
            items.iter().partition(|&&item| self.terms.facts(item).ignores_prefix());
        if outer.is_empty() {
            return Ok(None);
        }
        let inner = self.junction(join, &inner)?;
        outer.push(self.closure(side, inner)?);
        self.junction(join, &outer).map(Some)
    }

    /// The rules for `FG b`.
    fn persistent(&mut self, side: Side, b: TermId) -> Limited<Option<TermId>> {
        let Term::Junction(join, items) = self.terms[b].clone() else { return Ok(None) };
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for &item in items.iter() {
            let facts = self.terms.facts(item);
            match self.terms[item] {
                // On any word `e` and `u` are constant from some position on, so `FG` distributes over them.
                _ if self.style == Style::Outward && (facts.absorbs(side) || facts.absorbs(side.dual())) => {
                    outer.push(self.persistence(side, item)?)
                }
                // `FG(a & X b) = FG(a & b)`
                Term::Next(a) if join != side => inner.push(a),
                _ => inner.push(item),
            }
        }
        if inner[..] == items[..] {
            return Ok(None);
        }
        let inner = self.junction(join, &inner)?;
        outer.push(self.persistence(side, inner)?);
        self.junction(join, &outer).map(Some)
    }

    /// The rules for `a U b`, `a W b` and `a U<= b`.
    fn until(&mut self, side: Side, kind: Kind, a: TermId, b: TermId) -> Limited<Option<TermId>> {
        // If `a` cannot fail before `b`, all that matters is whether `b` must come.
        if self.complementary(side, a, b)? {
            return if kind == Kind::Variant {
                Ok(Some(side.absorbing()))
            } else {
                self.closure(side, b).map(Some)
            };
        }
        // `X a U X b = X(a U b)`. For `U<=` the two sides count different positions.
        if let (&Term::Next(x), &Term::Next(y)) = (&self.terms[a], &self.terms[b])
            && !(self.weighted && kind == Kind::Cost)
        {
            return self.temporal(side, kind, x, y).map(|inner| Some(self.next(inner)));
        }
        // `a U (b | e) = (a U b) | e`, and `a U (b & q) = (a U b) & q`.
        if let Term::Junction(join, items) = self.terms[b].clone()
            && matches!(kind, Kind::Plain | Kind::Variant)
            && self.style == Style::Outward
        {
            let facts = |item: TermId| self.terms.facts(item);
            let leaves = |&&item: &&TermId| {
                if join == side { facts(item).absorbs(side) } else { facts(item).ignores_prefix() }
            };
            let (mut outer, inner): (Vec<_>, Vec<_>) = items.iter().partition(leaves);
            if kind == Kind::Plain && !outer.is_empty() {
                let inner = self.junction(join, &inner)?;
                outer.push(self.temporal(side, kind, a, inner)?);
                return self.junction(join, &outer).map(Some);
            }
        }
        if !matches!(kind, Kind::Plain | Kind::Variant) {
            return Ok(None);
        }
        let whole = self.terms.intern(Term::Temporal(side, kind, a, b));
        if self.terms.absorbed(side, whole, b)? {
            return Ok(Some(b));
        }
        // `q U b = b | (q & F b)`
        if kind == Kind::Plain && self.terms.facts(a).ignores_prefix() {
            let later = self.closure(side, b)?;
            let later = self.junction(side.dual(), &[a, later])?;
            return self.junction(side, &[b, later]).map(Some);
        }
        // `a W e = G a | e` and `u W b = u | b`
        if kind == Kind::Variant
            && (self.terms.facts(b).absorbs(side) || self.terms.facts(a).absorbs(side.dual()))
        {
            let always = self.closure(side.dual(), a)?;
            return self.junction(side, &[always, b]).map(Some);
        }
        // `a U (b | G a) = a W b`
        let mut goals = self.terms.items(side, b);
        let count = goals.len();
        goals.retain(|goal| self.enclosed(side.dual(), goal) != Some(a));
        if goals.len() < count {
            let goal = self.junction(side, &goals)?;
            return self.temporal(side, Kind::Variant, a, goal).map(Some);
        }
        self.nested_until(side, kind, a, b)
    }

    /// The rules for an until that has another as an operand.
    fn nested_until(&mut self, side: Side, kind: Kind, a: TermId, b: TermId) -> Limited<Option<TermId>> {
        // `a U (x U y) = a U y` if `x` implies `a`; also `a W (x U y)` and `a W (x W y)`.
        if let Term::Temporal(own, inner, x, y) = self.terms[b]
            && own == side
            && (inner == Kind::Plain || inner == kind)
            && self.terms.absorbed(side, x, a)?
        {
            return self.temporal(side, kind, a, y).map(Some);
        }
        let Term::Temporal(own, inner @ (Kind::Plain | Kind::Variant), x, y) = self.terms[a] else {
            return Ok(None);
        };
        // `(x U y) U b = y U b` if `x` implies `b`, with `W` for either.
        if own == side && self.terms.absorbed(side, x, b)? {
            return self.temporal(side, kind, y, b).map(Some);
        }
        // `(x U y) U b = (x U y) | b` if `y` implies `b`.
        if own == side && inner == Kind::Plain && self.terms.absorbed(side, y, b)? {
            return self.junction(side, &[a, b]).map(Some);
        }
        Ok(None)
    }
}
