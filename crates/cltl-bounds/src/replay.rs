//! Checking a witness against the system and the definitions.
//!
//! For a formula nothing is taken from the search. The value of an automaton on the word is itself found by a search, with
//! the same threshold and pumping graphs as the engine.

use std::borrow::Borrow;

use cltl_explore::resolve;
use cltl_graph::{Meter, Phase, idle_marks};
use cltl_guard::{Bdd, BddRef, Guard};
use cltl_logic::{Letter, Logic, Value, Word};
use cltl_system::{DeadEnds, Evaluator, Steps, System};

use crate::error::Cause;
use crate::focus::Scope;
use crate::options::Settings;
use crate::{BoundOf, Claim, Error, Measure, VerdictOf, WitnessOf};
use hashbrown::HashMap;

fn refuse(why: String) -> Error {
    Cause::Replay(why).into()
}

/// Confirms that `witness` is a fair behaviour that meets the assumptions, and returns its word over the
/// propositions that were confirmed and the definitions that follow from them.
pub(crate) fn behaviour<S>(
    system: &S,
    settings: &Settings,
    measure: Measure<'_>,
    witness: &WitnessOf<S>,
) -> Result<Word, Error>
where
    S: System<Action: PartialEq>,
{
    let scope = Scope::of_questions(system, settings, &[measure])?;
    let system = scope.witnessed();
    let word = restrict(witness.word(), scope.focus.propositions().to_vec())?;
    follow(system, settings, witness, &word)?;
    if !system.acceptance().accepts(witness.cycle().iter().map(|step| step.marks)) {
        return Err(refuse("its cycle is not fair".to_owned()));
    }
    let word = settings.definitions.extend_word(&word);
    for (index, assumption) in settings.assumptions.iter().enumerate() {
        if !assumption.holds_on(&word, 0)? {
            return Err(refuse(format!("it breaks assumption {}", index + 1)));
        }
    }
    Ok(word)
}

fn restrict(word: &Word, names: Vec<String>) -> Result<Word, Error> {
    let column = |name: &String| {
        let column = word.propositions().iter().position(|known| known == name);
        column.ok_or_else(|| refuse(format!("its word does not give the proposition {name:?}")))
    };
    let columns = names.iter().map(column).collect::<Result<Vec<_>, _>>()?;
    let letters = |letters: &[Letter]| -> Vec<Letter> {
        letters.iter().map(|letter| columns.iter().map(|&column| letter.get(column)).collect()).collect()
    };
    Ok(Word::new(names, letters(word.prefix()), letters(word.cycle()))?)
}

/// Confirms that the system takes each step and reads the letter of `word` on it.
fn follow<S>(system: &S, settings: &Settings, witness: &WitnessOf<S>, word: &Word) -> Result<(), Error>
where
    S: System<Action: PartialEq>,
{
    if !witness.steps().first().is_some_and(|first| system.initial_states().contains(first.state())) {
        return Err(refuse("it does not start in an initial state".to_owned()));
    }
    let evaluators =
        word.propositions().iter().map(|name| resolve(system, name)).collect::<Result<Vec<_>, _>>()?;
    let mut meter = Meter::new(&settings.limits, Phase::Searching);
    let (mut steps, mut bdd, mut variables) = (Steps::new(), Bdd::new(), HashMap::new());
    let idle = idle_marks(&system.acceptance());
    for (position, step) in witness.steps().iter().enumerate() {
        meter.tick()?;
        let (state, next): (&S::State, &S::State) =
            (step.state().borrow(), witness.after(position).state().borrow());
        variables.clear();
        for (column, evaluator) in evaluators.iter().enumerate() {
            let claimed = word.letter(position).get(column);
            let actual = match evaluator {
                Evaluator::State(test) => test(state).map_err(Cause::System)?,
                Evaluator::Step(test) => test(state, step.action()).map_err(Cause::System)?,
                Evaluator::Variable(variable) => *variables.entry(*variable).or_insert(claimed),
            };
            if actual != claimed {
                return Err(refuse(format!(
                    "{:?} is {actual} at step {position}",
                    word.propositions()[column]
                )));
            }
        }
        steps.clear();
        system.successors(state, &mut steps).map_err(|error| Cause::System(error.into()))?;
        let repeats = settings.dead_ends == DeadEnds::Repeat && steps.is_empty() && state == next;
        let mut taken = repeats && step.action().is_none() && step.marks == idle;
        for (index, (action, target)) in steps.actions().iter().zip(steps.targets()).enumerate() {
            if !taken
                && target == next
                && step.action() == Some(action)
                && steps.marks_of(index) == step.marks
            {
                let mut allows = |guard: &Guard| {
                    bdd.import_with(guard, |at| variables.get(&at).copied().map(BddRef::constant))
                };
                taken = steps.guard_of(index).map_or(Ok(BddRef::TRUE), &mut allows)? != BddRef::FALSE;
            }
        }
        if !taken {
            return Err(refuse(format!(
                "step {position} cannot be taken from {}",
                system.describe_state(state)
            )));
        }
    }
    Ok(())
}

pub(crate) fn value(measure: Measure<'_>, word: &Word, settings: &Settings) -> Result<Value, Error> {
    let limits = settings.limits.without_state_limit();
    match measure.logic(settings.plain_logic)? {
        Logic::MoreThan => Ok(measure.level_on(word, &limits)?.value()),
        _ => measure.cost_on(word, &limits),
    }
}

/// Whether the value of `word` is `n` or more. For a formula this is one pass.
fn reaches(measure: Measure<'_>, word: &Word, n: u64, settings: &Settings) -> Result<bool, Error> {
    Ok(match (measure, measure.logic(settings.plain_logic)?) {
        _ if n == 0 => true,
        (Measure::Formula(formula), Logic::MoreThan) => formula.holds_on(word, n)?,
        (Measure::Formula(formula), _) => !formula.holds_on(word, n - 1)?,
        (Measure::Automaton(_), _) => value(measure, word, settings)? >= Value::Finite(n),
    })
}

pub(crate) fn verify<S>(
    system: &S,
    settings: &Settings,
    measure: Measure<'_>,
    bound: &BoundOf<S>,
) -> Result<(), Error>
where
    S: System<Action: PartialEq>,
{
    let witness = bound.witness().ok_or_else(|| refuse("the result has no witness".to_owned()))?;
    let word = behaviour(system, settings, measure, witness)?;
    let right = match bound.value() {
        Value::Finite(n) => {
            reaches(measure, &word, n, settings)? && !reaches(measure, &word, n.saturating_add(1), settings)?
        }
        // A finite value is never above the number of letters for a formula, nor this high for an automaton.
        Value::Infinite if witness.loops().is_empty() => {
            reaches(measure, &word, u64::from(u32::MAX), settings)?
        }
        Value::Infinite => {
            let longer = behaviour(system, settings, measure, &witness.repeat(3)?)?;
            reaches(measure, &word, 1, settings)? && reaches(measure, &longer, 3, settings)?
        }
    };
    if right { Ok(()) } else { Err(Cause::WrongValue(bound.value()).into()) }
}

pub(crate) fn verify_verdict<S>(
    system: &S,
    settings: &Settings,
    claim: Claim<'_>,
    verdict: &VerdictOf<S>,
) -> Result<(), Error>
where
    S: System<Action: PartialEq>,
{
    let witness = verdict.witness().ok_or_else(|| refuse("the result has no witness".to_owned()))?;
    let ask = claim.ask(settings.plain_logic)?;
    let (measure, mut bound) = (ask.question.measure, claim.bound.unwrap_or(0));
    // Loops are left only where the bound is too large to write them out.
    let turns = if witness.loops().is_empty() { 1 } else { 3 };
    bound = if turns == 1 { bound } else { bound.min(turns) };
    let word = behaviour(system, settings, measure, &witness.repeat(turns)?)?;
    let satisfied = match measure {
        Measure::Formula(formula) => formula.holds_on(&word, bound)?,
        Measure::Automaton(bad) => !bad.accepts(&word, &settings.limits.without_state_limit())?,
    };
    if satisfied == verdict.holds() && satisfied != claim.universal {
        Ok(())
    } else {
        Err(Cause::Undecided.into())
    }
}
