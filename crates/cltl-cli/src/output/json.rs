//! The objects that `--json` prints. Fields can be added, but never renamed or removed.

use cltl::{BoundOf, Certain, Infinity, Round, Statistics, System, Value, VerdictOf, WitnessOf, Word};
use serde::ser::{Serialize, SerializeMap, Serializer};

#[derive(serde::Serialize)]
pub(crate) struct Counts {
    states: u64,
    transitions: u64,
    deadlocks: u64,
    complete: bool,
}

impl From<Statistics> for Counts {
    fn from(statistics: Statistics) -> Self {
        Self {
            states: statistics.states(),
            transitions: statistics.transitions(),
            deadlocks: statistics.deadlocks(),
            complete: statistics.is_complete(),
        }
    }
}

#[derive(serde::Serialize)]
#[serde(bound = "")]
pub(crate) struct Bound<'a, S: System> {
    value: Value,
    vacuous: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    infinity: Option<Infinity>,
    formula: &'a str,
    logic: String,
    #[serde(flatten)]
    counts: Counts,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rounds: &'a [Round],
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Witness<'a, S>>,
}

impl<'a, S: System> Bound<'a, S> {
    pub(crate) fn new(formula: &'a str, bound: &'a BoundOf<S>, witness: Option<Witness<'a, S>>) -> Self {
        Self {
            value: bound.value(),
            vacuous: bound.is_vacuous(),
            infinity: bound.infinity(),
            formula,
            logic: bound.logic().to_string(),
            counts: bound.statistics().into(),
            rounds: bound.rounds(),
            witness,
        }
    }
}

#[derive(serde::Serialize)]
#[serde(bound = "")]
pub(crate) struct Verdict<'a, S: System> {
    holds: bool,
    vacuous: bool,
    formula: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<u64>,
    #[serde(flatten)]
    counts: Counts,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Witness<'a, S>>,
}

impl<'a, S: System> Verdict<'a, S> {
    pub(crate) fn new(
        formula: &'a str,
        bound: Option<u64>,
        verdict: &'a VerdictOf<S>,
        system: &'a S,
    ) -> Self {
        Self {
            holds: verdict.holds(),
            vacuous: verdict.is_vacuous(),
            formula,
            bound,
            counts: verdict.statistics().into(),
            witness: verdict.witness().map(|witness| Witness { system, witness }),
        }
    }
}

/// A question that a limit left open. It has no `value`.
#[derive(serde::Serialize)]
pub(crate) struct Stopped<'a> {
    stopped: &'a str,
    formula: &'a str,
    at_least: Value,
    at_most: Value,
}

impl<'a> Stopped<'a> {
    pub(crate) fn new(formula: &'a str, why: &'a str, certain: &Certain) -> Self {
        Self { stopped: why, formula, at_least: certain.at_least(), at_most: certain.at_most() }
    }
}

#[derive(serde::Serialize)]
pub(crate) struct Evaluation<'a> {
    pub(crate) value: Value,
    pub(crate) formula: &'a str,
    pub(crate) logic: String,
    /// Whether the formula holds at any bound, which tells level 0 from no level.
    pub(crate) holds: bool,
}

#[derive(serde::Serialize)]
pub(crate) struct Unfolding<'a> {
    pub(crate) unfolded: &'a str,
    pub(crate) formula: &'a str,
    pub(crate) bound: u64,
}

/// Steps are described as they are written, so a long witness is never held twice.
pub(crate) struct Witness<'a, S: System> {
    pub(crate) system: &'a S,
    pub(crate) witness: &'a WitnessOf<S>,
}

struct Steps<'a, S: System>(&'a Witness<'a, S>);

#[derive(serde::Serialize)]
struct Step {
    state: Option<String>,
    #[serde(rename = "move")]
    step: Option<String>,
    counted: bool,
}

impl<S: System> Serialize for Steps<'_, S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let trace = self.0.witness.trace(self.0.system);
        serializer.collect_seq(self.0.witness.steps().iter().enumerate().map(|(position, step)| Step {
            state: trace.describe_state(position),
            step: trace.describe_step(position),
            counted: step.is_counted(),
        }))
    }
}

impl<S: System> Serialize for Witness<'_, S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry::<_, Word>("word", self.witness.word())?;
        object.serialize_entry("cycle_start", &self.witness.prefix().len())?;
        object.serialize_entry("stretch", &self.witness.stretch())?;
        object.serialize_entry("loops", self.witness.loops())?;
        object.serialize_entry("steps", &Steps(self))?;
        object.end()
    }
}
