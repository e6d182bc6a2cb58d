//! Which algorithm runs when.
//!
//! | Automaton | Sup | Inf |
//! | --- | --- | --- |
//! | one counter, observed once | [`longest`] | [`shortest`] |
//! | one counter | [`infinite`], then [`bisect`] with [`one_counter`] | [`bisect`] with [`one_counter`] |
//! | several counters | [`infinite`], then [`bisect`] with explicit values | [`bisect`] with explicit values |
//!
//! The [`cegar`] strategy replaces them all, apart from [`infinite`].

mod bisect;
mod cegar;
mod infinite;
mod longest;
mod one_counter;
mod shortest;

use cltl_automata::Automaton;
use cltl_graph::{Filtered, Graph, Lasso, LimitError, Liveness, NodeId, Transition, short_lasso};
use cltl_logic::Level;

use crate::behaviour::Behaviour;
use crate::error::Cause;
use crate::goal::{Goal, Score};
use crate::options::Settings;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;
use crate::space::{Alphabet, Space};
use crate::{Error, Infinity, Round, Strategy};

/// The best score in a space, and a behaviour that has it.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) score: Score,
    pub(crate) infinity: Option<Infinity>,
    pub(crate) behaviour: Option<Behaviour>,
    pub(crate) rounds: Vec<Round>,
}

impl Found {
    /// Whether more behaviours, or more pieces, could not change the answer.
    pub(crate) fn is_final(&self, goal: &Goal<'_>) -> bool {
        goal.suffices(self.score)
            || (goal.is_unbeatable(self.score) && self.infinity != Some(Infinity::NoCommonBound))
    }
}

/// The best score in a product. The lasso is there if it was wanted, and may be there otherwise.
#[derive(Debug)]
struct Best {
    score: Score,
    infinity: Option<Infinity>,
    lasso: Option<ProductLasso>,
}

impl Best {
    fn finite(score: u64, lasso: Option<ProductLasso>) -> Self {
        Self { score: Level::Finite(score), infinity: None, lasso }
    }

    fn infinite(kind: Infinity, lasso: Option<ProductLasso>) -> Self {
        Self { score: Level::Infinite, infinity: Some(kind), lasso }
    }

    fn no_run(side: Side) -> Self {
        Self { score: side.worst(), infinity: None, lasso: None }
    }
}

/// What an algorithm may ask of, and tell to, its caller.
struct Context<'a> {
    goal: &'a Goal<'a>,
    /// Whether a lasso with this score would be used.
    wants: &'a dyn Fn(Score) -> bool,
}

/// Solves `goal` in a space that has a behaviour. `complete` says that it is the whole system.
pub(crate) fn solve(
    space: &Space,
    alphabet: &mut Alphabet,
    goal: &Goal<'_>,
    settings: &Settings,
    complete: bool,
) -> Result<Found, Error> {
    let mut found = Found { score: goal.side.worst(), infinity: None, behaviour: None, rounds: Vec::new() };
    for piece in &goal.pieces {
        // One behaviour of infinite value is a better answer than a family with no bound.
        let improves =
            |score| goal.side.beats(score, found.score) || found.infinity.is_some() && score == found.score;
        let wants = |score| settings.witness && improves(score) && goal.would_report(score, complete);
        let context = Context { goal, wants: &wants };
        let mut next = if settings.strategy == Strategy::Cegar && complete {
            cegar::improve(space, alphabet, piece, &context, settings)?
        } else {
            direct(space, alphabet, &piece.automaton, &context, settings)?
        };
        goal.attain(next.score);
        found.rounds.append(&mut next.rounds);
        if improves(next.score) {
            found = Found { rounds: found.rounds, ..next };
        }
        if found.is_final(goal) {
            break;
        }
    }
    // With no accepting run, every behaviour has the value that the sup reports.
    if found.score == Level::None && settings.witness && goal.would_report(found.score, complete) {
        found.behaviour = Some(Behaviour::any(space, alphabet, &settings.limits)?);
    }
    Ok(found)
}

fn direct(
    space: &Space,
    alphabet: &mut Alphabet,
    automaton: &Automaton,
    context: &Context<'_>,
    settings: &Settings,
) -> Result<Found, Error> {
    let product = &mut SpaceProduct::new(space, alphabet, automaton, &settings.limits)?;
    let best = match (context.goal.side, product.shape.observes_once) {
        (Side::Sup, true) => longest::longest(product, context)?,
        (Side::Inf, true) => shortest::shortest(product, context)?,
        (Side::Sup, false) => match infinite::infinite(product, context)? {
            Some(best) => best,
            None => bisect::bisect(product, context)?,
        },
        (Side::Inf, false) => bisect::bisect(product, context)?,
    };
    explain(product, best, context)
}

fn explain(product: &SpaceProduct<'_>, best: Best, context: &Context<'_>) -> Result<Found, Error> {
    let lasso = best.lasso.filter(|_| (context.wants)(best.score));
    let behaviour = lasso.map(|lasso| product.behaviour(&lasso)).transpose()?;
    Ok(Found { score: best.score, infinity: best.infinity, behaviour, rounds: Vec::new() })
}

/// A short accepting lasso from `start`, which is known to have one.
fn lasso_from<G: Graph>(graph: &mut G, liveness: &mut Liveness, start: NodeId) -> Result<Lasso, Error> {
    Ok(short_lasso(graph, liveness, start)?.ok_or(Cause::LostRun)?)
}

/// The part of `product` that observes nothing.
fn silent<'p, 'a>(
    product: &'p mut SpaceProduct<'a>,
) -> Filtered<'p, SpaceProduct<'a>, impl Fn(&SpaceProduct<'a>, NodeId, Transition) -> bool + use<'a>> {
    Filtered::new(product, |product: &SpaceProduct<'a>, _, transition| !product.observes(transition))
}

/// The accepting run that observes nothing, if there is one. No run has a better score, on either side.
fn silent_run(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    if !product.shape.can_avoid_observing {
        return Ok(None);
    }
    let graph = &mut silent(product);
    let mut liveness = Liveness::new(graph);
    let Some(start) = liveness.first_live(graph)? else { return Ok(None) };
    let mut best = if context.goal.side == Side::Sup {
        Best::infinite(Infinity::OneBehaviour, None)
    } else {
        Best::finite(0, None)
    };
    context.goal.attain(best.score);
    if (context.wants)(best.score) {
        best.lasso = Some(ProductLasso::of(&lasso_from(graph, &mut liveness, start)?));
    }
    Ok(Some(best))
}

/// Whether an accepting run goes on after `transition`.
#[inline]
fn can_go_on(
    product: &mut SpaceProduct<'_>,
    liveness: &mut Liveness,
    transition: Transition,
) -> Result<bool, LimitError> {
    Ok(product.finishes(transition) || liveness.is_live(product, transition.target())?)
}
