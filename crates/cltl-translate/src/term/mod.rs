//! Formulas in the form that the translation works on.
//!
//! A term is in negation normal form, is stored once, and comes after its operands. Conjunctions and
//! disjunctions are flat sets, and whatever is propositional is one decision diagram. Operators come in
//! dual pairs told apart by a [`Side`], so that a rule is written once for both.

mod implication;
mod lower;
pub(crate) mod name;
mod raise;
pub(crate) mod rewrite;

use std::rc::Rc;

use cltl_automata::Limits;
use cltl_guard::BddRef;
use cltl_logic::Formula;
use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexSet;

use crate::context::{Context, Limited};
use crate::set::Set;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub(crate) u32);

impl TermId {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One half of each dual pair of operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    /// `|`, and `U`, `W` and `U<=`, for which the right operand is enough.
    Or,
    /// `&`, and `R`, `M` and `R>`, for which the right operand is needed.
    And,
}

impl Side {
    pub(crate) fn dual(self) -> Self {
        if self == Self::Or { Self::And } else { Self::Or }
    }

    /// The constant that the junction ignores.
    pub(crate) fn neutral(self) -> TermId {
        if self == Self::Or { TermId::FALSE } else { TermId::TRUE }
    }

    /// The constant that decides the junction. As the left operand of `U` or `R` it makes `F` or `G`.
    pub(crate) fn absorbing(self) -> TermId {
        self.dual().neutral()
    }
}

/// A dual pair of binary temporal operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// `U` and `R`.
    Plain,
    /// `W` and `M`.
    Variant,
    /// `U<=` and `R>`.
    Cost,
    /// `U<=` and `R>` at this fixed bound.
    Stage(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Boolean(BddRef),
    /// At least two terms in rising order, at most one of them Boolean, none a junction of this side.
    Junction(Side, Rc<[TermId]>),
    Next(TermId),
    Temporal(Side, Kind, TermId, TermId),
    /// A cost operator that was demanded earlier, and whose counter is running. Only states hold these.
    Carried(TermId),
}

impl Term {
    pub(crate) fn operands(&self) -> impl Iterator<Item = TermId> {
        let (pair, rest): (_, &[TermId]) = match *self {
            Self::Boolean(_) => ([None, None], &[]),
            Self::Junction(_, ref items) => ([None, None], items),
            Self::Next(a) | Self::Carried(a) => ([Some(a), None], &[]),
            Self::Temporal(_, _, a, b) => ([Some(a), Some(b)], &[]),
        };
        pair.into_iter().flatten().chain(rest.iter().copied())
    }
}

/// What is known of a term from its syntax.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    /// Above that of each operand.
    pub(crate) height: u32,
    pub(crate) has_cost: bool,
    /// It is equivalent to `F` of itself.
    eventual: bool,
    /// It is equivalent to `G` of itself.
    universal: bool,
}

impl Facts {
    /// Whether the `F` or `G` of this side changes nothing.
    pub(crate) fn absorbs(self, side: Side) -> bool {
        if side == Side::Or { self.eventual } else { self.universal }
    }

    /// Whether no finite prefix of a word matters.
    pub(crate) fn ignores_prefix(self) -> bool {
        self.eventual && self.universal
    }
}

/// All the terms of one translation.
pub(crate) struct Terms {
    pub(crate) context: Context,
    terms: IndexSet<Term, DefaultHashBuilder>,
    facts: Vec<Facts>,
    /// How each Boolean term was first written.
    spellings: HashMap<TermId, Formula>,
    texts: HashMap<TermId, String>,
    negations: HashMap<TermId, TermId>,
    implications: HashMap<[TermId; 2], bool>,
}

impl std::ops::Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }
}

impl AsMut<Context> for Terms {
    fn as_mut(&mut self) -> &mut Context {
        &mut self.context
    }
}

impl Terms {
    pub(crate) fn new(limits: &Limits) -> Self {
        let mut terms = Self {
            context: Context::new(limits),
            terms: IndexSet::default(),
            facts: Vec::new(),
            spellings: HashMap::new(),
            texts: HashMap::new(),
            negations: HashMap::new(),
            implications: HashMap::new(),
        };
        for value in [false, true] {
            terms.boolean(BddRef::constant(value), |_| Formula::constant(value));
        }
        terms
    }

    pub(crate) fn facts(&self, id: TermId) -> Facts {
        self.facts[id.index()]
    }

    pub(crate) fn intern(&mut self, term: Term) -> TermId {
        let (index, new) = self.terms.insert_full(term);
        if new {
            self.facts.push(self.derive_facts(&self.terms[index]));
        }
        TermId(index as u32)
    }

    fn derive_facts(&self, term: &Term) -> Facts {
        let operands = || term.operands().map(|operand| self.facts(operand));
        let absorbs = |wanted: Side| match *term {
            Term::Boolean(guard) => guard == BddRef::TRUE || guard == BddRef::FALSE,
            Term::Carried(_) => false,
            // `F b`, `a U eventual`, and `a U<= eventual`.
            Term::Temporal(side, kind, a, b) if side == wanted && kind != Kind::Variant => {
                a == side.absorbing() || self.facts(b).absorbs(side)
            }
            // `a R eventual`, and the same for `M` and `R>`.
            Term::Temporal(side, _, _, b) if side != wanted => self.facts(b).absorbs(wanted),
            _ => operands().all(|facts| facts.absorbs(wanted)),
        };
        Facts {
            height: operands().map(|facts| facts.height + 1).max().unwrap_or(0),
            has_cost: matches!(term, Term::Temporal(_, Kind::Cost, ..))
                || operands().any(|facts| facts.has_cost),
            eventual: absorbs(Side::Or),
            universal: absorbs(Side::And),
        }
    }

    fn boolean(&mut self, guard: BddRef, spell: impl FnOnce(&Self) -> Formula) -> TermId {
        let id = self.intern(Term::Boolean(guard));
        if !self.spellings.contains_key(&id) {
            self.spellings.insert(id, spell(self));
        }
        id
    }

    pub(crate) fn guard(&self, id: TermId) -> Option<BddRef> {
        if let Term::Boolean(guard) = self[id] { Some(guard) } else { None }
    }

    /// The operands of `id` if it is a junction of this side, and otherwise itself, unless it is neutral.
    pub(crate) fn items(&self, side: Side, id: TermId) -> Set<TermId> {
        match &self[id] {
            Term::Junction(own, items) if *own == side => items.iter().copied().collect(),
            _ if id == side.neutral() => Set::default(),
            _ => Set::single(id),
        }
    }

    /// The operands of the junction of `parts`, flattened and with the Boolean ones combined.
    pub(crate) fn flatten(&mut self, side: Side, parts: &[TermId]) -> Limited<Set<TermId>> {
        let mut items = Vec::with_capacity(parts.len());
        for &part in parts {
            match &self[part] {
                Term::Junction(own, inner) if *own == side => items.extend_from_slice(inner),
                _ => items.push(part),
            }
        }
        self.context.spend(items.len())?;
        let booleans: Vec<_> = items.extract_if(.., |item| self.guard(*item).is_some()).collect();
        match self.combine(side, &booleans)? {
            boolean if boolean == side.absorbing() => return Ok(Set::single(boolean)),
            boolean if boolean == side.neutral() => {}
            boolean => items.push(boolean),
        }
        Ok(items.into_iter().collect())
    }

    fn combine(&mut self, side: Side, booleans: &[TermId]) -> Limited<TermId> {
        if booleans.len() < 2 {
            return Ok(booleans.first().copied().unwrap_or(side.neutral()));
        }
        let mut guards: Vec<_> = booleans.iter().filter_map(|&id| self.guard(id)).collect();
        // From the last variable up, a long junction of literals takes one step for each.
        guards.sort_by_key(|&guard| self.context.bdd.decision(guard).map(|test| test.variable));
        let mut all = BddRef::constant(side == Side::And);
        for &guard in guards.iter().rev() {
            let bdd = &mut self.context.bdd;

            all = if side == Side::And { bdd.and(all, guard)? } else { bdd.or(all, guard)? };
            self.context.spend(1)?;
        }
        Ok(self.boolean(all, |terms| {
            let spelled = booleans.iter().filter(|&&id| id != side.neutral());
            let spelled = spelled.map(|id| terms.spellings[id].clone());
            if side == Side::And { Formula::all(spelled) } else { Formula::any(spelled) }
        }))
    }

    pub(crate) fn junction(&mut self, side: Side, parts: &[TermId]) -> Limited<TermId> {
        let items = self.flatten(side, parts)?;
        self.context.store(size_of_val(&*items))?;
        Ok(match *items {
            [] => side.neutral(),
            [only] => only,
            _ => self.intern(Term::Junction(side, Rc::from(&*items))),
        })
    }

    /// `root` and the terms below it, operands first, without entering those that are `known`.
    pub(crate) fn below(&self, root: TermId, known: impl Fn(TermId) -> bool) -> Vec<TermId> {
        let mut seen = HashSet::new();
        let mut stack = vec![root];
        let mut found = Vec::new();
        while let Some(id) = stack.pop() {
            if !known(id) && seen.insert(id) {
                found.push(id);
                stack.extend(self[id].operands());
            }
        }
        found.sort_unstable();
        found
    }

    /// The term that holds exactly where `root` does not, at each bound.
    pub(crate) fn negation(&mut self, root: TermId) -> Limited<TermId> {
        for id in self.below(root, |id| self.negations.contains_key(&id)) {
            self.context.spend(1)?;
            let not = |operand: TermId| self.negations[&operand];
            let negation = match self[id] {
                Term::Boolean(guard) => {
                    let guard = self.context.bdd.not(guard)?;
                    self.boolean(guard, |terms| !&terms.spellings[&id])
                }
                Term::Junction(side, ref items) => {
                    let items: Vec<_> = items.iter().copied().map(not).collect();
                    self.junction(side.dual(), &items)?
                }
                Term::Next(a) => self.intern(Term::Next(not(a))),
                Term::Carried(a) => self.intern(Term::Carried(not(a))),
                Term::Temporal(side, kind, a, b) => {
                    self.intern(Term::Temporal(side.dual(), kind, not(a), not(b)))
                }
            };
            self.negations.insert(id, negation);
        }
        Ok(self.negations[&root])
    }
}
