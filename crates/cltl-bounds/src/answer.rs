//! The path of one query: translate, explore, solve, and explain.
//!
//! Exploration pauses now and then to solve the questions on the part seen so far. Every behaviour of that
//! part is a real one, so its best value is certain to be attained. That is what a stopped run reports, and
//! if nothing can beat it, exploration ends there.

use cltl_automata::{Automaton, DeadEnds, Limit, LimitError, Marks, System};
use cltl_logic::{Logic, Value};
use indexmap::IndexSet;

use crate::error::Cause;
use crate::explore::{Explorer, Workers};
use crate::goal::Goal;
use crate::options::{Settings, Side};
use crate::solve::{self, Found};
use crate::space::Space;
use crate::{Bound, BoundOf, Certain, Claim, Error, Question, Strategy, Verdict, VerdictOf};

/// Exploration can pause when it has expanded this many states, twice as many, and so on.
const FIRST_PAUSE: usize = 1 << 12;
/// Each early look sees at least this many times the states of the last, so together they cost little.
const LOOK_GROWTH: usize = 16;

/// The most steps to which the loops of a counterexample are written out.
const SPELLED_OUT: usize = 1 << 18;

/// A question, and the score of a run that would be good enough for whoever asks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ask<'a> {
    pub(crate) question: Question<'a>,
    pub(crate) enough: Option<u64>,
}

pub(crate) struct Answer<S: System> {
    /// If `sufficient`, the value is attained but may not be the best.
    pub(crate) bound: BoundOf<S>,
    sufficient: bool,
}

impl<S: System> Answer<S> {
    /// A sufficient behaviour refutes a claim about every behaviour, and proves one about some.
    pub(crate) fn into_verdict(self, claim: Claim<'_>) -> VerdictOf<S> {
        let witness = self.bound.witness.filter(|_| self.sufficient);
        Verdict {
            holds: self.sufficient != claim.universal,
            vacuous: self.bound.vacuous,
            witness: witness.map(|witness| {
                witness.repeat_within(claim.bound.unwrap_or(0), SPELLED_OUT).unwrap_or(witness)
            }),
            statistics: self.bound.statistics,
        }
    }
}

pub(crate) fn answer<S: System>(
    system: &S,
    settings: &Settings,
    workers: Workers<S>,
    asks: &[Ask<'_>],
) -> Result<Vec<Answer<S>>, Error> {
    let mut goals = Vec::new();
    pursue(system, settings, workers, asks, &mut goals).map_err(|error| {
        let certain = |index| goals.get(index).map_or(Certain::NOTHING, Goal::certain);
        if error.is_limit() { error.with_certain((0..asks.len()).map(certain).collect()) } else { error }
    })
}

/// Leaves in `goals` how far each question has come, whether it fails or not.
fn pursue<'a, S: System>(
    system: &S,
    settings: &Settings,
    workers: Workers<S>,
    asks: &[Ask<'a>],
    goals: &mut Vec<Goal<'a>>,
) -> Result<Vec<Answer<S>>, Error> {
    let assumed: Vec<String> =
        settings.assumptions.iter().flat_map(|formula| formula.propositions()).collect();
    let names: Vec<Vec<String>> =
        asks.iter().map(|ask| [ask.question.measure.propositions(), assumed.clone()].concat()).collect();
    let mut explorer = Explorer::new(system, settings, workers, &names.concat())?;
    let assumptions = translate_assumptions(settings)?;
    *goals = asks.iter().map(|&ask| Goal::new(ask, settings)).collect::<Result<_, _>>()?;
    let found = search(&mut explorer, settings, &assumptions, goals)?;
    let explain = |((goal, found), names): ((&Goal<'_>, Option<Found>), &Vec<String>)| {
        let mut bound = Bound {
            value: if goal.side == Side::Sup { Value::Finite(0) } else { Value::Infinite },
            logic: goal.logic,
            vacuous: true,
            infinity: None,
            witness: None,
            rounds: Vec::new(),
            statistics: explorer.statistics(),
        };
        let sufficient = found.as_ref().is_some_and(|found| goal.suffices(found.score));
        if let Some(found) = found {
            (bound.value, bound.vacuous) = (goal.value(found.score), false);
            (bound.infinity, bound.rounds) = (found.infinity, found.rounds);
            bound.witness = found.walk.map(|walk| explorer.witness(walk, goal, names)).transpose()?;
        }
        Ok(Answer { bound, sufficient })
    };
    goals.iter().zip(found).zip(&names).map(explain).collect()
}

/// One automaton for each distinct conjunct: taken one at a time, `k` of them cost `k` and not `2^k`.
fn translate_assumptions(settings: &Settings) -> Result<Vec<Automaton>, Error> {
    let mut conjuncts = IndexSet::new();
    for (index, assumption) in settings.assumptions.iter().enumerate() {
        if assumption.has_cost() {
            return Err(Cause::CostInAssumption(index + 1).into());
        }
        conjuncts.extend(crate::goal::conjuncts(&assumption.nnf()));
    }
    conjuncts.iter().map(|conjunct| Ok(settings.translate(conjunct, Logic::AtMost)?)).collect()
}

/// The best run for each goal, or `None` for each if the system has no behaviour.
fn search<S: System>(
    explorer: &mut Explorer<'_, S>,
    settings: &Settings,
    assumptions: &[Automaton],
    goals: &mut [Goal<'_>],
) -> Result<Vec<Option<Found>>, Error> {
    let mut found: Vec<Option<Found>> = goals.iter().map(|_| None).collect();
    let (mut pause, mut next_look, mut frontier) = (FIRST_PAUSE, FIRST_PAUSE, 0);
    loop {
        let stopped = match explorer.advance(pause) {
            Ok(()) => None,
            Err(error) if error.limit().map(LimitError::limit) == Some(Limit::States) => Some(error),
            Err(error) => return Err(error),
        };
        let complete = stopped.is_none() && explorer.frontier() == 0;
        // A frontier that shrinks suggests that the end is near, and an early look would be work done twice.
        let growing = explorer.frontier() >= std::mem::replace(&mut frontier, explorer.frontier());
        if complete {
            let space =
                Space::of_behaviours(explorer.space(true)?, explorer.alphabet_mut(), assumptions, settings)?;
            for (goal, found) in
                goals.iter_mut().zip(&mut found).filter(|(_, found)| found.is_none() && !space.is_empty())
            {
                let solved =
                    found.insert(solve::solve(&space, explorer.alphabet_mut(), goal, settings, true)?);
                goal.exact = !goal.suffices(solved.score);
            }
            return Ok(found);
        }
        if stopped.is_some() || (growing && pause >= next_look) {
            look(explorer, settings, assumptions, goals, &mut found)?;
            if found.iter().all(Option::is_some) {
                return Ok(found);
            }
            next_look = pause.saturating_mul(LOOK_GROWTH);
        }
        if let Some(error) = stopped {
            return Err(error);
        }
        pause = pause.saturating_mul(2);
    }
}

/// Solves the open goals on the part explored so far, and keeps the answers that the rest cannot change.
fn look<S: System>(
    explorer: &mut Explorer<'_, S>,
    settings: &Settings,
    assumptions: &[Automaton],
    goals: &[Goal<'_>],
    found: &mut [Option<Found>],
) -> Result<(), Error> {
    // Only a cegar answer can come with rounds, so that strategy keeps nothing from an early look.
    let may_stop = settings.stop_early && settings.strategy == Strategy::Auto;
    let mut open: Vec<_> = goals.iter().zip(found).filter(|(_, found)| found.is_none()).collect();
    let (explored, acceptance) = explorer.space(false)?;
    let all_fair = acceptance.as_generalized_buchi().is_some_and(Marks::is_empty);
    if all_fair && assumptions.is_empty() && settings.dead_ends == DeadEnds::Repeat {
        // Every path goes on to a behaviour, so a run that is done counts even at the frontier. A witness
        // needs the cycle beyond, so then this only says which goals are worth the search below.
        let quiet = Settings { witness: false, ..settings.clone() };
        let mut decided = Vec::new();
        for (goal, found) in open {
            let solved = solve::solve(&explored, explorer.alphabet_mut(), goal, &quiet, false)?;
            match solved.is_final(goal) && may_stop {
                true if settings.witness => decided.push((goal, found)),
                true => *found = Some(solved),
                false => {}
            }
        }
        open = decided;
    }
    if open.is_empty() {
        return Ok(());
    }
    let space = Space::of_behaviours((explored, acceptance), explorer.alphabet_mut(), assumptions, settings)?;
    for (goal, found) in open.into_iter().filter(|_| !space.is_empty()) {
        let solved = solve::solve(&space, explorer.alphabet_mut(), goal, settings, false)?;
        *found = Some(solved).filter(|solved| may_stop && solved.is_final(goal));
    }
    Ok(())
}
