//! Which algorithm runs when.
//!
//! | Automaton | Sup | Inf |
//! | --- | --- | --- |
//! | one counter, observed once | [`longest`] | [`shortest`] |
//! | one counter | [`infinite`], then [`bisect`] with [`one_counter`] | [`bisect`] with [`one_counter`] |
//! | several counters, or much strong fairness | [`bisect`] with [`explicit`], after [`infinite`] unless that finds a ceiling | [`bisect`] with [`explicit`] |
//!
//! The [`cegar`] strategy replaces them all, apart from [`infinite`].

mod bisect;
mod cegar;
mod context;
mod direct;
mod explicit;
mod infinite;
mod longest;
mod one_counter;
mod runs;
mod shortest;
mod turns;

use cltl_counters::MAX_COUNT;
use cltl_logic::Level;

use self::context::Context;
pub(crate) use self::context::{Coverage, Found};
use crate::behaviour::Behaviour;
use crate::goal::Goal;
use crate::options::Settings;
use crate::space::{Alphabet, Space};
use crate::{Error, Strategy};

/// Solves `goal` in a space that has a behaviour.
pub(crate) fn solve(
    space: &Space,
    alphabet: &mut Alphabet,
    goal: &Goal<'_>,
    settings: &Settings,
    coverage: Coverage,
) -> Result<Found, Error> {
    let is_shown = |score| {
        let overflows = matches!(score, Level::Finite(MAX_COUNT..));
        settings.witness
            && coverage != Coverage::Hoped
            && !overflows
            && goal.would_report(score, coverage == Coverage::Whole)
    };
    let mut found = Found::no_run(goal.side);
    for piece in &goal.pieces {
        // One behaviour of infinite value is a better answer than a family with no bound.
        let improves =
            |score| goal.side.beats(score, found.score) || found.infinity.is_some() && score == found.score;
        let context =
            Context { goal, settings, coverage, wants: &|score| improves(score) && is_shown(score) };
        let mut next = if settings.strategy == Strategy::Cegar && coverage == Coverage::Whole {
            cegar::improve(space, alphabet, piece, &context)?
        } else {
            direct::direct(space, alphabet, &piece.automaton, &context)?
        };
        context.attain(next.score);
        let is_better = improves(next.score);
        found.rounds.append(&mut next.rounds);
        if is_better {
            found = Found { rounds: found.rounds, ..next };
        }
        if found.is_final(goal) {
            break;
        }
    }
    // With no accepting run, every behaviour has the value that the sup reports.
    if found.score == Level::None && is_shown(found.score) {
        found.behaviour = Some(Behaviour::any(space, alphabet, &settings.limits)?);
    }
    Ok(found)
}
