//! The tableau: a state is a set of terms that must hold, and its edges are the branches of that set.
//!
//! Each cost operator has a counter, which is 0 unless the state carries the operator. A fresh demand for
//! an `R>` that is being carried is the stronger of the two, and restarts the counter. For `U<=` the older
//! demand is the stronger, and the counter runs on until the operator is met.

mod branch;
mod conjunction;
mod expand;

use cltl_automata::Semantics;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use self::branch::{Branch, Choice, Tally};
use self::expand::Expander;
use crate::Options;
use crate::context::Limited;
use crate::draft::{CounterOp, Draft, DraftEdge, DraftState};
use crate::set::Set;
use crate::term::{Side, Term, TermId, Terms};

/// The automaton of `root`, whose promises and counters are numbered by their terms.
///
/// If `decisive`, a cost operator goes without its left operand only where the negation of that holds.
pub(crate) fn build(
    terms: &mut Terms,
    root: TermId,
    semantics: Semantics,
    options: &Options,
    decisive: bool,
) -> Limited<Draft> {
    let mut expander = Expander::new(terms, options, decisive);
    let mut sets = IndexSet::<Set<TermId>, DefaultHashBuilder>::default();
    let initial = expander.conjunctions.of(expander.terms, &[root])?;
    sets.insert(initial.unwrap_or_else(|| expander.terms.items(Side::And, TermId::FALSE)));
    let mut states = Vec::new();
    while let Some(set) = sets.get_index(states.len()).cloned() {
        expander.terms.context.meter.states(sets.len())?;
        let branches = expander.branches(&set)?;
        let mut edges = Vec::with_capacity(branches.list.len());
        for each in branches.list.iter() {
            if let Some(target) = target(&mut expander, each)? {
                edges.push(edge(expander.terms, &set, each, sets.insert_full(target).0));
                expander.terms.context.store(each.effect.bytes())?;
            }
        }
        let name = options.state_names.then(|| expander.terms.name(&set));
        expander.terms.context.store(128 + size_of_val(&*set) + name.as_ref().map_or(0, String::len))?;
        states.push(DraftState { edges, name });
    }
    Ok(Draft { states, semantics })
}

fn target(expander: &mut Expander<'_>, each: &Branch) -> Limited<Option<Set<TermId>>> {
    expander.terms.context.spend(8 + each.effect.len())?;
    let mut next = each.effect.next.clone();
    for &(operator, _) in each.effect.choices.iter().filter(|(_, choice)| choice.goes_on()) {
        next.insert(expander.terms.intern(Term::Carried(operator)));
    }
    if next == each.effect.next { Ok(Some(next)) } else { expander.conjunctions.of(expander.terms, &next) }
}

fn edge(terms: &mut Terms, source: &Set<TermId>, each: &Branch, target: usize) -> DraftEdge {
    let mut promises = each.effect.promises.clone();
    let mut actions = Set::default();
    for &(operator, choice) in each.effect.choices.iter() {
        if matches!(choice, Choice::Fail | Choice::Wait) {
            promises.insert(operator.0);
        }
        let action = CounterOp {
            counter: operator.0,
            reset: matches!(choice, Choice::Release { fresh: true, .. })
                && source.has(terms.intern(Term::Carried(operator))),
            increment: matches!(choice, Choice::Fail | Choice::Release { tally: Tally::Add, .. }),
            observe: !choice.goes_on(),
        };
        if !action.is_idle() {
            actions.insert(action);
        }
    }
    DraftEdge { target, guard: each.guard, promises, actions }
}
