//! Checking a witness against the system and the definitions.
//!
//! For a formula nothing is taken from the search. The value of an automaton on the word is itself found by a search, with
//! the same threshold and pumping graphs as the engine.

use std::borrow::Borrow;

use cltl_explore::resolve;
use cltl_graph::{Meter, Phase, idle_marks};
use cltl_guard::{Bdd, BddRef, Guard};
use cltl_logic::{Letter, Logic, Value, Word};
use cltl_system::{Class, DeadEnds, Evaluator, Fairness, Steps, System};
use hashbrown::{HashMap, HashSet};

use crate::error::Cause;
use crate::focus::Scope;
use crate::options::{Settings, Setup};
use crate::weights::Amount;
use crate::{BoundOf, Claim, Error, Measure, VerdictOf, WitnessOf};

fn refuse(why: String) -> Error {
    Cause::Replay(why).into()
}

/// What a confirmed witness reads.
struct Reading<'a> {
    /// Over the propositions that were confirmed, and the definitions that follow from them.
    word: Word,
    weights: Vec<u64>,
    measure: Measure<'a>,
    settings: &'a Settings,
}

impl<'a> Reading<'a> {
    /// Confirms that `witness` is a fair behaviour that meets the assumptions.
    fn of<S>(setup: &'a Setup<'_, S>, measure: Measure<'a>, witness: &WitnessOf<S>) -> Result<Self, Error>
    where
        S: System<Action: PartialEq>,
    {
        let (settings, scope) = (&setup.settings, Scope::of_questions(setup, &[measure])?);
        let system = if witness.is_reduced() { scope.explored() } else { scope.witnessed() };
        let word = restrict(witness.word(), scope.focus.propositions().to_vec())?;
        let classes = follow(system, settings, witness, &word)?;
        if !system.acceptance().accepts(witness.cycle().iter().map(|step| step.marks)) || !classes.is_fair() {
            return Err(refuse("its cycle is not fair".to_owned()));
        }
        let word = settings.definitions.extend_word(&word);
        for (index, assumption) in settings.assumptions.iter().enumerate() {
            if !assumption.holds_on(&word, 0)? {
                return Err(refuse(format!("it breaks assumption {}", index + 1)));
            }
        }
        Ok(Self { weights: weigh(system, setup, witness, &word)?, word, measure, settings })
    }

    fn value(&self) -> Result<Value, Error> {
        let limits = self.settings.limits.without_state_limit();
        match self.measure.logic(self.settings.plain_logic)? {
            Logic::MoreThan => {
                Ok(self.measure.weighted_level_on(&self.word, &self.weights, &limits)?.value())
            }
            _ => self.measure.weighted_cost_on(&self.word, &self.weights, &limits),
        }
    }

    /// Whether the value is `n` or more. For a formula this is one pass.
    fn reaches(&self, n: u64) -> Result<bool, Error> {
        Ok(match (self.measure, self.measure.logic(self.settings.plain_logic)?) {
            _ if n == 0 => true,
            (Measure::Formula(formula), Logic::MoreThan) => {
                formula.weighted_holds_on(&self.word, &self.weights, n)?
            }
            (Measure::Formula(formula), _) => !formula.weighted_holds_on(&self.word, &self.weights, n - 1)?,
            (Measure::Automaton(_), _) => self.value()? >= Value::Finite(n),
        })
    }
}

/// What the cycle of a witness does about fairness classes.
#[derive(Default)]
struct CycleClasses {
    steps: usize,
    /// At how many of the steps each class is enabled.
    enabled: HashMap<Class, usize>,
    taken: HashSet<Class>,
}

impl CycleClasses {
    fn is_fair(&self) -> bool {
        self.enabled.iter().all(|(class, &steps)| {
            self.taken.contains(class) || class.fairness() == Fairness::Weak && steps < self.steps
        })
    }
}

/// The weight of each step, which must be the one that the witness gives, if it gives one.
fn weigh<S: System>(
    system: &S,
    setup: &Setup<'_, S>,
    witness: &WitnessOf<S>,
    word: &Word,
) -> Result<Vec<u64>, Error> {
    let Some(rules) = &setup.settings.weights else { return Ok(vec![1; witness.steps().len()]) };
    let quantity =
        |name: &String| system.quantity(name).map_err(|error| Cause::Quantity { name: name.clone(), error });
    let quantities = rules.quantities.iter().map(quantity).collect::<Result<Vec<_>, _>>()?;
    let mut weights = Vec::new();
    for (step, amount) in witness.steps().iter().zip(rules.amounts_on(word)?) {
        let (state, action) = (step.state().borrow(), step.action());
        let weight = match amount {
            Some(Amount::Fixed(weight)) => weight,
            Some(Amount::Quantity(index)) => rules
                .of_quantity(index, quantities[index].value(state, action).map_err(Cause::System)?.into())?,
            None => setup.weigh.as_ref().map_or(1, |weigh| weigh(state, action)),
        };
        if step.weight().is_some_and(|claimed| claimed != weight) {
            return Err(refuse(format!("step {} weighs {weight}", weights.len())));
        }
        weights.push(weight);
    }
    Ok(weights)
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
fn follow<S>(
    system: &S,
    settings: &Settings,
    witness: &WitnessOf<S>,
    word: &Word,
) -> Result<CycleClasses, Error>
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
    let mut classes = CycleClasses { steps: witness.cycle().len(), ..CycleClasses::default() };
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
        let in_cycle = position >= witness.prefix().len();
        for (index, (action, target)) in steps.actions().iter().zip(steps.targets()).enumerate() {
            let mut allows = |guard: &Guard| {
                bdd.import_with(guard, |at| variables.get(&at).copied().map(BddRef::constant))
            };
            if target == next
                && step.action() == Some(action)
                && steps.marks_of(index) == step.marks
                && steps.guard_of(index).map_or(Ok(BddRef::TRUE), &mut allows)? != BddRef::FALSE
            {
                taken = true;
                // Steps that differ in their classes alone can take turns.
                classes.taken.extend(steps.classes_of(index).filter(|_| in_cycle));
            }
        }
        if in_cycle {
            let enabled: HashSet<Class> =
                (0..steps.len()).flat_map(|index| steps.classes_of(index)).collect();
            enabled.into_iter().for_each(|class| *classes.enabled.entry(class).or_default() += 1);
        }
        if !taken {
            return Err(refuse(format!(
                "step {position} cannot be taken from {}",
                system.describe_state(state)
            )));
        }
    }
    Ok(classes)
}

pub(crate) fn value<S>(
    setup: &Setup<'_, S>,
    measure: Measure<'_>,
    witness: &WitnessOf<S>,
) -> Result<Value, Error>
where
    S: System<Action: PartialEq>,
{
    Reading::of(setup, measure, witness)?.value()
}

/// How many times the loops of a witness are taken, to see that its value grows with them.
const TURNS: u64 = 3;

pub(crate) fn verify<S>(setup: &Setup<'_, S>, measure: Measure<'_>, bound: &BoundOf<S>) -> Result<(), Error>
where
    S: System<Action: PartialEq>,
{
    let witness = bound.witness().ok_or_else(|| refuse("the result has no witness".to_owned()))?;
    let reading = Reading::of(setup, measure, witness)?;
    let right = match bound.value() {
        Value::Finite(n) => reading.reaches(n)? && !reading.reaches(n.saturating_add(1))?,
        // No finite value is this high.
        Value::Infinite if witness.loops().is_empty() => reading.reaches(u64::MAX)?,
        Value::Infinite => {
            reading.reaches(1)? && Reading::of(setup, measure, &witness.repeat(TURNS)?)?.reaches(TURNS)?
        }
    };
    if right { Ok(()) } else { Err(Cause::WrongValue(bound.value()).into()) }
}

pub(crate) fn verify_verdict<S>(
    setup: &Setup<'_, S>,
    claim: Claim<'_>,
    verdict: &VerdictOf<S>,
) -> Result<(), Error>
where
    S: System<Action: PartialEq>,
{
    let witness = verdict.witness().ok_or_else(|| refuse("the result has no witness".to_owned()))?;
    let measure = claim.ask(setup.settings.plain_logic)?.question.measure;
    // Loops are left only where the bound is too large to write them out.
    let bound = claim.bound.unwrap_or(0).min(if witness.loops().is_empty() { u64::MAX } else { TURNS });
    let Reading { word, weights, .. } = Reading::of(setup, measure, &witness.repeat(TURNS)?)?;
    let satisfied = match measure {
        Measure::Formula(formula) => formula.weighted_holds_on(&word, &weights, bound)?,
        Measure::Automaton(bad) => !bad.accepts(&word, &setup.settings.limits.without_state_limit())?,
    };
    if satisfied == verdict.holds() && satisfied != claim.universal {
        Ok(())
    } else {
        Err(Cause::Undecided.into())
    }
}
