//! Algorithm 1 of the paper, and its dual for an inf.
//!
//! Each round asks an emptiness check for a behaviour that satisfies `f & f[n]`, where `n` is the next score
//! that would be an improvement, and moves to the score of what it finds. Three things differ from the paper.
//! The loop starts at `f[0]`, which tells "level 0" from "no level". It moves to `n` at least, since the run
//! in the half for `f` may observe early. And an infinite sup is settled first, by an exact test.
//!
//! An automaton with no formula has its counters unfolded in place of `f[n]`.

use cltl_counters::Threshold;
use cltl_graph::{Graph, Lasso};
use cltl_logic::{Level, Word};

use super::{Context, Found, bisect, direct, explain, infinite};
use crate::behaviour::Behaviour;
use crate::error::Cause;
use crate::goal::{Piece, Score, score_of};
use crate::options::Settings;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;
use crate::space::{Alphabet, Space};
use crate::{Error, Jump, Measure, Round};

pub(super) fn improve(
    space: &Space,
    alphabet: &mut Alphabet,
    piece: &Piece<'_>,
    context: &Context<'_>,
    settings: &Settings,
) -> Result<Found, Error> {
    let (goal, side) = (context.goal, context.goal.side);
    if side == Side::Sup {
        let product = &mut SpaceProduct::new(space, alphabet, &piece.automaton, &settings.limits)?;
        if let Some(best) = infinite::infinite(product, context)? {
            return explain(product, best, context);
        }
    }
    let mut found = Found { score: side.worst(), infinity: None, behaviour: None, rounds: Vec::new() };
    while !goal.is_unbeatable(found.score) && !goal.suffices(found.score) {
        let wanted = match (found.score, side) {
            (Level::None, _) => Level::Finite(0),
            (Level::Finite(n), Side::Sup) => Level::Finite(n + 1),
            (Level::Finite(n), Side::Inf) => Level::Finite(n - 1),
            (Level::Infinite, _) => Level::Infinite,
        };
        let better = round(space, alphabet, piece, side, wanted, settings)?;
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
        found.behaviour =
            direct(&alone, alphabet, &piece.automaton, &Context { goal, wants: &|_| true }, settings)?
                .behaviour;
    }
    Ok(found)
}

/// A behaviour whose score is `wanted` or better, and the score to move to. An infinite `wanted` takes any run.
fn round(
    space: &Space,
    alphabet: &mut Alphabet,
    piece: &Piece<'_>,
    side: Side,
    wanted: Score,
    settings: &Settings,
) -> Result<Option<(Score, Behaviour)>, Error> {
    let limits = settings.limits.without_state_limit();
    let n = wanted.value().finite();
    let refined = match (&piece.formula, n) {
        (Some(formula), Some(n)) => {
            let unfolded = settings.translate(&formula.unfold(n)?, side.logic())?;
            Some(cltl_automata::Product::new(&piece.automaton, &unfolded, &limits)?.into_automaton()?)
        }
        _ => None,
    };
    let product =
        &mut SpaceProduct::new(space, alphabet, refined.as_ref().unwrap_or(&piece.automaton), &limits)?;
    let lasso = match n.filter(|_| refined.is_none()) {
        Some(n) => {
            let graph = &mut Threshold::new(product, side.semantics(), n)?;
            find_lasso(graph, settings)?.map(|lasso| bisect::lower(graph, &lasso))
        }
        None => find_lasso(product, settings)?.map(|lasso| ProductLasso::of(&lasso)),
    };
    let Some(lasso) = lasso else { return Ok(None) };
    let behaviour = product.behaviour(&lasso)?;
    let score = match settings.jump {
        Jump::Run => score_of(lasso.run(product).value(side.semantics())),
        Jump::Word => {
            word_score(piece, side, &product.word(&behaviour, piece.automaton.propositions())?, settings)?
        }
    };
    Ok(Some((if side.beats(score, wanted) { score } else { wanted }, behaviour)))
}

fn find_lasso(graph: &mut dyn Graph, settings: &Settings) -> Result<Option<Lasso>, Error> {
    match settings.check.find_lasso(graph)? {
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
