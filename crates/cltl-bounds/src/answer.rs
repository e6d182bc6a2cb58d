//! The path of one query: focus, translate, search, and explain.

use cltl_counters::MAX_COUNT;
use cltl_logic::{Level, Value};
use cltl_system::System;

use crate::error::Cause;
use crate::focus::Scope;
use crate::goal::Goal;
use crate::options::Setup;
use crate::question::{Ask, Side};
use crate::search::search;
use crate::solve::Found;
use crate::space::Assumptions;
use crate::survey::Survey;
use crate::{Bound, BoundOf, Certain, Claim, Error, Measure, Strategy, Verdict, VerdictOf};

/// The most steps to which the loops of a counterexample are written out.
const SPELLED_OUT: usize = 1 << 18;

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

/// The answers to `asks`. At a limit, the error says what is certain of each.
pub(crate) fn answer<S: System>(setup: &Setup<'_, S>, asks: &[Ask<'_>]) -> Result<Vec<Answer<S>>, Error> {
    if let Some(weights) = &setup.settings.weights {
        weights.check()?;
        if setup.settings.strategy == Strategy::Cegar {
            return Err(Cause::WeightsInCegar.into());
        }
    }
    let mut goals = Vec::new();
    answer_in_scopes(setup, asks, &mut goals).map_err(|error| {
        let certain = |index| goals.get(index).map_or(Certain::NOTHING, Goal::certain);
        if error.is_limit() { error.with_certain((0..asks.len()).map(certain).collect()) } else { error }
    })
}

/// Questions share one exploration, unless a witness could then not be replayed for its own question alone.
fn answer_in_scopes<'a, S: System>(
    setup: &Setup<'_, S>,
    asks: &[Ask<'a>],
    goals: &mut Vec<Goal<'a>>,
) -> Result<Vec<Answer<S>>, Error> {
    let measures: Vec<_> = asks.iter().map(|ask| ask.question.measure).collect();
    let common = Scope::of_questions(setup, &measures)?;
    if asks.len() == 1 || !common.shapes_witnesses() {
        return answer_together(&common, setup, asks, goals);
    }
    let mut answers = Vec::new();
    for &ask in asks {
        let own = Scope::of_questions(setup, &[ask.question.measure])?;
        answers.append(&mut answer_together(&own, setup, &[ask], goals)?);
    }
    Ok(answers)
}

/// Appends to `goals` how far each question has come, whether it fails or not.
fn answer_together<'a, S: System>(
    scope: &Scope<'_, S>,
    setup: &Setup<'_, S>,
    asks: &[Ask<'a>],
    goals: &mut Vec<Goal<'a>>,
) -> Result<Vec<Answer<S>>, Error> {
    let settings = &setup.settings;
    let mut survey = Survey::new(scope, setup)?;
    let assumptions = Assumptions::of(settings)?;
    let first = goals.len();
    for &ask in asks {
        goals.push(Goal::new(ask, settings)?);
    }
    let goals = &goals[first..];
    let found = search(&mut survey, settings, &assumptions, goals)?;
    goals
        .iter()
        .zip(found)
        .zip(asks)
        .map(|((goal, found), ask)| explain(&survey, goal, found, ask.question.measure))
        .collect()
}

/// `found` is `None` if the system has no behaviour.
fn explain<S: System>(
    survey: &Survey<'_, S>,
    goal: &Goal<'_>,
    found: Option<Found>,
    measure: Measure<'_>,
) -> Result<Answer<S>, Error> {
    let vacuous = Bound {
        value: if goal.side == Side::Sup { Value::Finite(0) } else { Value::Infinite },
        logic: goal.logic,
        vacuous: true,
        infinity: None,
        witness: None,
        rounds: Vec::new(),
        statistics: survey.statistics(),
    };
    let Some(Found { score, infinity, behaviour, rounds }) = found else {
        return Ok(Answer { bound: vacuous, sufficient: false });
    };
    if matches!(score, Level::Finite(MAX_COUNT..)) {
        return Err(Cause::Overflow.into());
    }
    let witness = behaviour.map(|behaviour| survey.witness(behaviour, goal, measure)).transpose()?;
    let bound = Bound { value: goal.value(score), vacuous: false, infinity, witness, rounds, ..vacuous };
    Ok(Answer { bound, sufficient: goal.suffices(score) })
}
