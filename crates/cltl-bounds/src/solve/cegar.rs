//! Algorithm 1 of the paper, and its dual for an inf.
//!
//! Each round asks an emptiness check for a behaviour that satisfies `f & f[n]`, where `n` is the next score
//! that would be an improvement, and moves to the score of what it finds. Three things differ from the paper.
//! The loop starts at `f[0]`, which tells "level 0" from "no level". It moves to `n` at least, since the run
//! in the half for `f` may observe early. And an infinite sup is settled first, by an exact test.
//!
//! An automaton with no formula has its counters unfolded in place of `f[n]`.

use cltl_counters::Threshold;
use cltl_emptiness::{EmptinessCheck, SccCheck};
use cltl_graph::{Graph, Lasso};
use cltl_logic::{Level, Word};

use super::context::{Context, Coverage, Found};
use super::{direct, explicit, infinite};
use crate::behaviour::Behaviour;
use crate::error::Cause;
use crate::goal::{Piece, Score, score_of};
use crate::options::Settings;
use crate::product::ProductLasso;
use crate::question::Side;
use crate::space::{Alphabet, Space};
use crate::{Error, Jump, Measure, Round};

pub(super) fn improve(
    space: &Space,
    alphabet: &mut Alphabet,
    piece: &Piece<'_>,
    context: &Context<'_>,
) -> Result<Found, Error> {
    let (goal, side, settings) = (context.goal, context.goal.side, context.settings);
    // A caller's emptiness check knows marks, and not duties.
    let marked = space.with_marks_only(&settings.limits)?;
    let space = marked.as_ref().unwrap_or(space);
    if side == Side::Sup {
        let product = &mut context.product(space, alphabet, &piece.automaton)?;
        if let Some(best) = infinite::infinite(product, context)? {
            return context.explain(product, best);
        }
    }
    let mut found = Found::no_run(side);
    while !goal.is_unbeatable(found.score) && !goal.suffices(found.score) {
        let wanted = match (found.score, side) {
            (Level::None, _) => Level::Finite(0),
            (Level::Finite(n), Side::Sup) => Level::Finite(n + 1),
            (Level::Finite(n), Side::Inf) => Level::Finite(n - 1),
            (Level::Infinite, _) => Level::Infinite,
        };
        let better = round(space, alphabet, piece, wanted, context)?;
        found.rounds.push(Round {
            wanted: goal.value(wanted),
            found: better.as_ref().map(|(score, _)| goal.value(*score)),
        });
        let Some((score, behaviour)) = better else { break };
        goal.attain(score);
        (found.score, found.behaviour) = (score, Some(behaviour));
    }
    // The run that was found need not be the best one on its word, and only the best shows what is counted.
    if let Some(behaviour) = found.behaviour.take().filter(|_| (context.wants)(found.score)) {
        let alone = behaviour.to_space(alphabet)?;
        found.behaviour = direct::direct(
            &alone,
            alphabet,
            &piece.automaton,
            &Context { coverage: Coverage::Part, wants: &|_| true, ..*context },
        )?
        .behaviour;
    }
    Ok(found)
}

/// A behaviour whose score is `wanted` or better, and the score to move to. An infinite `wanted` takes any run.
fn round(
    space: &Space,
    alphabet: &mut Alphabet,
    piece: &Piece<'_>,
    wanted: Score,
    context: &Context<'_>,
) -> Result<Option<(Score, Behaviour)>, Error> {
    let (side, settings) = (context.goal.side, context.settings);
    let limits = settings.limits.without_state_limit();
    let n = wanted.value().finite();
    let stricter = match (&piece.formula, n) {
        (Some(formula), Some(n)) => {
            let unfolded = settings.translate(&formula.unfold(n)?, side.logic())?;
            Some(cltl_automata::Product::new(&piece.automaton, &unfolded, &limits)?.into_automaton()?)
        }
        _ => None,
    };
    let product = &mut context.product(space, alphabet, stricter.as_ref().unwrap_or(&piece.automaton))?;
    let lasso = match n.filter(|_| stricter.is_none()) {
        Some(n) => {
            let graph = &mut Threshold::new(product, side.semantics(), n);
            find_lasso(graph, settings)?.map(|lasso| explicit::lower(graph, &lasso))
        }
        None => find_lasso(product, settings)?.map(|lasso| ProductLasso::of(&lasso)),
    };
    let Some(lasso) = lasso else { return Ok(None) };
    let behaviour = product.behaviour(&lasso)?;
    let score = match settings.jump {
        Jump::Run => lasso.score(product, side.semantics()),
        Jump::Word => {
            word_score(piece, side, &product.word(&behaviour, piece.automaton.propositions())?, settings)?
        }
    };
    Ok(Some((if side.beats(score, wanted) { score } else { wanted }, behaviour)))
}

fn find_lasso(graph: &mut dyn Graph, settings: &Settings) -> Result<Option<Lasso>, Error> {
    let check: &dyn EmptinessCheck =
        if graph.duties().is_some() { &SccCheck::new() } else { &*settings.check };
    match check.find_lasso(graph)? {
        Some(lasso) if !lasso.is_accepted_by(graph)? => Err(Cause::BadLasso.into()),
        lasso => Ok(lasso),
    }
}

fn word_score(piece: &Piece<'_>, side: Side, word: &Word, settings: &Settings) -> Result<Score, Error> {
    let limits = settings.limits.without_state_limit();
    let measure = piece.formula.as_ref().map_or(Measure::Automaton(&piece.automaton), Measure::Formula);
    if side == Side::Sup {
        measure.level_on(word, &limits)
    } else {
        measure.cost_on(word, &limits).map(score_of)
    }
}
