//! The path from a formula to a finished automaton, and the choices between candidates on the way.

use cltl_automata::{Automaton, AutomatonBuilder, Mark, Semantics};
use cltl_guard::BddRef;
use cltl_logic::{Formula, Logic};

use crate::context::{Context, Limited, attempt};
use crate::draft::components::{Cycles, Partition};
use crate::draft::{Draft, DraftEdge};
use crate::reduce::{Reducer, obligation};
use crate::set::Set;
use crate::term::rewrite::Style;
use crate::term::{Kind, Side, Term, TermId, Terms};
use crate::{Error, Options, Reduction, tableau};

/// From this stage on the automaton is mostly a long chain, which simulation would study in vain.
const LONG_CHAIN: u32 = 16;
const LONG_CHAIN_ALLOWANCE: usize = 1 << 16;
/// Other forms of the formula get this many steps, or a few times what the first one took.
const RIVALS_ALLOWANCE: usize = 1 << 18;

pub(crate) fn translate(formula: &Formula, options: &Options) -> Result<Automaton, Error> {
    let logic = formula.logic().map_err(Error::formula)?.unwrap_or(options.logic);
    let semantics = if logic == Logic::MoreThan { Semantics::Sup } else { Semantics::Inf };
    let propositions = formula.propositions();
    let mut terms = Terms::new(&options.limits);
    let written = terms.lower(formula, &propositions, options.uses(Reduction::Stages))?;
    let mut draft = Translation { options, semantics }.smallest(&mut terms, written)?;
    Reducer { context: &mut terms.context, options }.degeneralize(&mut draft)?;
    let eventually = matches!(terms[written], Term::Temporal(Side::Or, Kind::Plain, TermId::TRUE, _));
    if eventually && semantics == Semantics::Sup && draft.has_counters() {
        start_with_free_loop(&mut terms.context, &mut draft)?;
    }
    let mut builder = Automaton::builder(propositions);
    builder.set_semantics(semantics);
    finish(&mut terms.context, draft, builder, options)
}

pub(crate) fn reduce(automaton: &Automaton, options: &Options) -> Result<Automaton, Error> {
    let mut context = Context::new(&options.limits);
    let mut draft = Draft::import(&mut context, automaton, options.state_names)?;
    let mut reducer = Reducer { context: &mut context, options };
    reducer.reduce(&mut draft)?;
    reducer.degeneralize(&mut draft)?;
    let mut builder = Automaton::builder(automaton.propositions());
    if let Some(semantics) = automaton.semantics() {
        builder.set_semantics(semantics);
    }
    if let Some(name) = automaton.name() {
        builder.set_name(name);
    }
    finish(&mut context, draft, builder, options)
}

fn finish(
    context: &mut Context,
    draft: Draft,
    builder: AutomatonBuilder,
    options: &Options,
) -> Result<Automaton, Error> {
    draft.export(context, builder, usize::from(options.degeneralization.is_some()))
}

struct Translation<'a> {
    options: &'a Options,
    semantics: Semantics,
}

impl Translation<'_> {
    fn smallest(&self, terms: &mut Terms, written: TermId) -> Limited<Draft> {
        let weighted = self.options.weighted;
        let root =
            if self.options.simplify { terms.simplify(written, Style::Outward, weighted)? } else { written };
        let mut best = self.candidate(terms, root)?;
        if !terms.facts(root).has_cost && self.options.uses(Reduction::Obligation) && best.states.len() > 1 {
            best = attempt(terms, |terms| self.weak_deterministic(terms, root, &best))?
                .flatten()
                .unwrap_or(best);
        }
        // Rewriting is a heuristic, so the other style is tried too, and the formula as it was written.
        if self.options.simplify && best.states.len() > 1 {
            terms.context.restrict(terms.context.spent.saturating_mul(4).max(RIVALS_ALLOWANCE));
            let inward = attempt(terms, |terms| terms.simplify(root, Style::Inward, weighted))?;
            let others: Set<_> = inward.into_iter().chain([written]).filter(|&other| other != root).collect();
            for &other in others.iter() {
                let is_smaller = |other: &Draft| {
                    other.states.len() < best.states.len()
                        && other.counters().len() <= best.counters().len()
                        && other.promises().len() <= Mark::LIMIT
                };
                best =
                    attempt(terms, |terms| self.candidate(terms, other))?.filter(is_smaller).unwrap_or(best);
            }
        }
        Ok(best)
    }

    fn candidate(&self, terms: &mut Terms, root: TermId) -> Limited<Draft> {
        let mut looks_ahead = false;
        for id in terms.below(root, |_| false) {
            match terms[id] {
                Term::Temporal(_, Kind::Stage(LONG_CHAIN..), ..) => {
                    terms.context.restrict(LONG_CHAIN_ALLOWANCE)
                }
                Term::Temporal(_, Kind::Cost, a, _) => {
                    looks_ahead |= terms.guard(a).is_none() && !terms.facts(a).has_cost
                }
                _ => {}
            }
        }
        let mut best = self.reduced(terms, root, false)?;
        if looks_ahead && self.options.uses(Reduction::Lookahead) {
            let decisive = attempt(terms, |terms| self.reduced(terms, root, true))?;
            best = decisive.filter(|decisive| decisive.states.len() <= best.states.len()).unwrap_or(best);
        }
        Ok(best)
    }

    fn reduced(&self, terms: &mut Terms, root: TermId, decisive: bool) -> Limited<Draft> {
        let mut draft = tableau::build(terms, root, self.semantics, self.options, decisive)?;
        Reducer { context: &mut terms.context, options: self.options }.reduce(&mut draft)?;
        Ok(draft)
    }

    /// The minimal weak deterministic automaton of `root`, if there is one and it improves on `draft`.
    fn weak_deterministic(&self, terms: &mut Terms, root: TermId, draft: &Draft) -> Limited<Option<Draft>> {
        let deterministic = is_deterministic(&mut terms.context, draft)?;
        // If a deterministic automaton needs a promise inside an accepting component, no weak one is equivalent.
        if deterministic
            && Partition::of(&mut terms.context, draft)?.promises(draft).iter().any(|made| !made.is_empty())
        {
            return Ok(None);
        }
        let mut weak = obligation::approximate(&mut terms.context, draft)?;
        if weak.states.len() > draft.states.len()
            || (weak.states.len() == draft.states.len() && deterministic)
        {
            return Ok(None);
        }
        let negation = terms.negation(root)?;
        let complement =
            tableau::build(terms, negation, self.semantics, &Options::new().state_names(false), false)?;
        if !obligation::are_disjoint(&mut terms.context, &weak, &complement)? {
            return Ok(None);
        }
        Reducer { context: &mut terms.context, options: self.options }.settle(&mut weak)?;
        Ok(Some(weak))
    }
}

fn is_deterministic(context: &mut Context, draft: &Draft) -> Limited<bool> {
    for state in &draft.states {
        if !context.are_exclusive(state.edges.iter().map(|edge| edge.guard))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Gives the automaton of a formula `F a` back the initial state that the tableau gave it: entered only by a
/// rejecting loop that reads any letter and does nothing. A search can then start from everywhere at once.
/// This adds no value, since `X F a` implies `F a`.
fn start_with_free_loop(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let promises = Set::single(draft.promises().first().copied().unwrap_or(0));
    let is_free_loop = |edge: &DraftEdge| edge.target == 0 && edge.actions.is_empty();
    let loops = draft.states[0].edges.iter().filter(|edge| is_free_loop(edge)).count();
    let entries = draft.edges().filter(|edge| edge.target == 0).count();
    let mut start = 0;
    if entries > loops || Partition::of(context, draft)?.cycles(0) == Cycles::Accepting {
        start = draft.states.len();
        draft.states.push(draft.states[0].clone());
    }
    let edges = &mut draft.states[start].edges;
    edges.retain(|edge| edge.target != start);
    edges.insert(
        0,
        DraftEdge { target: start, promises: Set::default(), actions: Set::default(), guard: BddRef::TRUE },
    );
    edges.iter_mut().for_each(|edge| edge.promises = promises.clone());
    draft.restart_at(start);
    Ok(())
}
