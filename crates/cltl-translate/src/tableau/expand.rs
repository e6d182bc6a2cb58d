//! The branches of each term, from the expansion laws of its operator.
//!
//! | Term | Branches |
//! | --- | --- |
//! | `a U b`, `a W b` | `b`; or `a & X` itself, which for `U` is a promise |
//! | `a R b`, `a M b` | `a & b`; or `b & X` itself, which for `M` is a promise |
//! | `a U<= b` | `b`, observing; or, as a promise, `a & X` itself, or `X` itself with an increment |
//! | `a R> b` | `a & b`, observing; or `a & b & X` itself with an increment; or `b & X` itself |
//! | stage `k` of either | the same, with stage `k - 1` for the increment; only stage 0 of `R>` can close |
//!
//! Each term is expanded once. A conjunction multiplies the branches of its operands, and pruning after each
//! factor keeps the lists near the size of the result.

use std::rc::Rc;

use cltl_automata::LimitError;
use cltl_guard::BddRef;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;

use super::branch::{Branch, Choice, Effect, Tally};
use super::conjunction::Conjunctions;
use crate::context::Limited;
use crate::set::Set;
use crate::term::{Kind, Side, Term, TermId, Terms};
use crate::{Options, Reduction};

const MAX_BRANCHES: usize = 1 << 18;
/// Dominance compares every pair of branches, in lists up to this length.
const MAX_COMPARED: usize = 1024;

/// The alternatives for one term.
#[derive(Clone, Debug)]
pub(super) struct Branches {
    pub(super) list: Rc<[Branch]>,
    /// It is known that no letter allows two of them.
    exclusive: bool,
}

impl Branches {
    fn single(guard: BddRef, effect: Effect) -> Self {
        let only = (guard != BddRef::FALSE).then_some(Branch { guard, effect });
        Self { list: only.into_iter().collect(), exclusive: true }
    }
}

/// Branches being collected. The key has the guard too where guards are not to be merged.
type Collected = IndexMap<(Effect, Option<BddRef>), BddRef, DefaultHashBuilder>;

pub(super) struct Expander<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) conjunctions: Conjunctions,
    options: &'a Options,
    /// Whether a cost operator that may count in its own favour must do so, even on a temporal operand.
    decisive: bool,
    known: HashMap<TermId, Branches>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(terms: &'a mut Terms, options: &'a Options, decisive: bool) -> Self {
        Self { terms, conjunctions: Conjunctions::new(options), options, decisive, known: HashMap::new() }
    }

    /// The branches of the conjunction of `items`.
    pub(super) fn branches(&mut self, items: &[TermId]) -> Limited<Branches> {
        let mut stack = items.to_vec();
        while let Some(&id) = stack.last() {
            if self.known.contains_key(&id) {
                stack.pop();
                continue;
            }
            let before = stack.len();
            stack.extend(self.ingredients(id)?.into_iter().filter(|part| !self.known.contains_key(part)));
            if stack.len() == before {
                let branches = self.expand(id)?;
                self.terms
                    .context
                    .store(128 + branches.list.iter().map(|each| each.effect.bytes()).sum::<usize>())?;
                self.known.insert(id, branches);
            }
        }
        self.all(items)
    }

    /// The terms whose branches make those of `id`.
    fn ingredients(&mut self, id: TermId) -> Limited<Vec<TermId>> {
        Ok(match self.terms[id] {
            Term::Next(_) => Vec::new(),
            Term::Temporal(_, Kind::Cost, a, b) => vec![a, b, self.otherwise(a)?],
            ref term => term.operands().collect(),
        })
    }

    /// What a cost operator asks for where it does without its left operand `a`.
    fn otherwise(&mut self, a: TermId) -> Limited<TermId> {
        if self.decisive && !self.terms.facts(a).has_cost { self.terms.negation(a) } else { Ok(TermId::TRUE) }
    }

    fn expand(&mut self, id: TermId) -> Limited<Branches> {
        let (operator, fresh) =
            if let Term::Carried(inner) = self.terms[id] { (inner, false) } else { (id, true) };
        match self.terms[operator].clone() {
            Term::Boolean(guard) => Ok(Branches::single(guard, Effect::default())),
            Term::Junction(Side::And, items) => self.all(&items),
            Term::Junction(Side::Or, items) => {
                let parts: Vec<_> = items.iter().map(|item| self.known[item].clone()).collect();
                self.any(&parts)
            }
            Term::Next(a) | Term::Carried(a) => self.later(a, None),
            Term::Temporal(side, Kind::Cost, a, b) => self.expand_cost(operator, fresh, side, a, b),
            Term::Temporal(side, kind, a, b) => self.expand_temporal(id, side, kind, a, b),
        }
    }

    fn expand_temporal(
        &mut self,
        id: TermId,
        side: Side,
        kind: Kind,
        a: TermId,
        b: TermId,
    ) -> Limited<Branches> {
        let mut stage = |bound| self.terms.intern(Term::Temporal(side, Kind::Stage(bound), a, b));
        let (family, lower) = match kind {
            Kind::Stage(bound) => (stage(0), bound.checked_sub(1).map(stage)),
            _ => (id, None),
        };
        let must_end = (side == Side::Or) != (kind == Kind::Variant);
        let stay = self.later(id, must_end.then_some(family))?;
        let lower = lower.map(|lower| self.later(lower, None)).transpose()?;
        let (a, b) = (self.known[&a].clone(), self.known[&b].clone());
        if side == Side::Or {
            let stay = self.both(&a, &stay)?;
            self.any(&[b, stay].into_iter().chain(lower).collect::<Vec<_>>())
        } else {
            let advance = if let Some(lower) = lower { self.both(&a, &lower)? } else { a };
            let rest = self.any(&[advance, stay])?;
            self.both(&b, &rest)
        }
    }

    fn expand_cost(
        &mut self,
        operator: TermId,
        fresh: bool,
        side: Side,
        a: TermId,
        b: TermId,
    ) -> Limited<Branches> {
        let otherwise = self.otherwise(a)?;
        let release = |tally| Choice::Release { fresh, tally };
        let alternatives = match side {
            Side::Or => [(b, Choice::Meet), (a, Choice::Wait), (otherwise, Choice::Fail)],
            Side::And => {
                [(a, release(Tally::Close)), (a, release(Tally::Add)), (otherwise, release(Tally::Skip))]
            }
        };
        let mut parts = Vec::new();
        for (operand, choice) in alternatives {
            let effect = Effect { choices: Set::single((operator, choice)), ..Effect::default() };
            parts.push(self.both(&self.known[&operand].clone(), &Branches::single(BddRef::TRUE, effect))?);
        }
        let chosen = self.any(&parts)?;
        if side == Side::Or { Ok(chosen) } else { self.both(&self.known[&b].clone(), &chosen) }
    }

    /// The branch of `X id`.
    fn later(&mut self, id: TermId, promise: Option<TermId>) -> Limited<Branches> {
        let next = self.conjunctions.of(self.terms, &[id])?;
        let guard = BddRef::constant(next.is_some());
        let promises = promise.iter().map(|promise| promise.0).collect();
        Ok(Branches::single(guard, Effect { next: next.unwrap_or_default(), promises, ..Effect::default() }))
    }

    fn all(&mut self, items: &[TermId]) -> Limited<Branches> {
        let mut factors: Vec<_> = items.iter().map(|item| self.known[item].clone()).collect();
        // Factors that do not branch cut down the others before those multiply.
        factors.sort_by_key(|factor| factor.list.len() > 1);
        let mut factors = factors.into_iter();
        let first = factors.next().unwrap_or_else(|| Branches::single(BddRef::TRUE, Effect::default()));
        factors.try_fold(first, |product, factor| self.both(&product, &factor))
    }

    fn both(&mut self, left: &Branches, right: &Branches) -> Limited<Branches> {
        let mut collected = Collected::default();
        let mut bytes = 0;
        for x in left.list.iter() {
            self.terms.context.spend(2 * right.list.len())?;
            for y in right.list.iter() {
                let guard = self.terms.context.bdd.and(x.guard, y.guard)?;
                if guard == BddRef::FALSE {
                    continue;
                }
                self.terms.context.spend(16 + 2 * (x.effect.len() + y.effect.len()))?;
                let next = x.effect.next.union(&y.effect.next);
                let settled = next == x.effect.next || next == y.effect.next;
                let next = if settled { Some(next) } else { self.conjunctions.of(self.terms, &next)? };
                if let Some(next) = next {
                    let effect = x.effect.join(&y.effect, next);
                    let (size, before) = (effect.bytes(), collected.len());
                    self.collect(&mut collected, guard, effect)?;
                    bytes += size * (collected.len() - before);
                    self.terms.context.afford(bytes)?;
                }
            }
        }
        self.finish(collected, left.exclusive && right.exclusive)
    }

    fn any(&mut self, parts: &[Branches]) -> Limited<Branches> {
        let mut collected = Collected::default();
        for each in parts.iter().flat_map(|part| part.list.iter()) {
            self.terms.context.spend(8 + each.effect.len())?;
            self.collect(&mut collected, each.guard, each.effect.clone())?;
        }
        self.finish(collected, false)
    }

    fn collect(&mut self, collected: &mut Collected, guard: BddRef, effect: Effect) -> Limited<()> {
        let apart = (!self.options.uses(Reduction::MergedGuards)).then_some(guard);
        let known = collected.entry((effect, apart)).or_insert(BddRef::FALSE);
        *known = self.terms.context.bdd.or(*known, guard)?;
        LimitError::ensure("edges from one state of an automaton", MAX_BRANCHES, collected.len())
    }

    fn finish(&mut self, collected: Collected, mut exclusive: bool) -> Limited<Branches> {
        let mut list: Vec<_> =
            collected.into_iter().map(|((effect, _), guard)| Branch { guard, effect }).collect();
        if !exclusive && list.len() <= MAX_COMPARED && self.options.uses(Reduction::DominatedEdges) {
            exclusive = self.prune(&mut list)?;
        }
        Ok(Branches { list: list.into(), exclusive })
    }

    /// Takes from each branch the letters of those that dominate it, and says whether what is left is known to
    /// be exclusive. A letter is only given up to a branch that still has it, so two equals never both lose it.
    fn prune(&mut self, list: &mut Vec<Branch>) -> Limited<bool> {
        for loser in 0..list.len() {
            self.terms.context.spend(list.len() * (1 + list[loser].effect.len() / 2))?;
            for winner in (0..list.len()).filter(|&winner| winner != loser) {
                if list[winner].guard != BddRef::FALSE
                    && self.dominates(&list[winner].effect, &list[loser].effect)?
                {
                    list[loser].guard =
                        self.terms.context.bdd.and_not(list[loser].guard, list[winner].guard)?;
                }
            }
        }
        list.retain(|each| each.guard != BddRef::FALSE);
        self.terms.context.are_exclusive(list.iter().map(|each| each.guard))
    }

    fn dominates(&mut self, winner: &Effect, loser: &Effect) -> Limited<bool> {
        if !winner.risks_no_more_than(loser, self.options.weighted) {
            return Ok(false);
        }
        'needs: for &need in winner.next.iter().filter(|&&need| !loser.next.has(need)) {
            self.terms.context.spend(loser.next.len())?;
            for &given in loser.next.iter() {
                if self.terms.implies(given, need)? {
                    continue 'needs;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}
