//! The objects that `--json` prints. Fields can be added, but never renamed or removed.

use std::ops::Not;

use cltl::{Infinity, Round, Statistics, System, Value, WitnessOf, Word};
use serde::ser::{Serialize, SerializeMap, Serializer};

#[derive(serde::Serialize)]
pub(crate) struct Counts {
    states: u64,
    transitions: u64,
    deadlocks: u64,
    complete: bool,
    #[serde(skip_serializing_if = "Not::not")]
    reduced: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    cuts: Option<u64>,
}

impl From<Statistics> for Counts {
    fn from(statistics: Statistics) -> Self {
        Self {
            states: statistics.states(),
            transitions: statistics.transitions(),
            deadlocks: statistics.deadlocks(),
            complete: statistics.is_complete(),
            reduced: statistics.is_reduced(),
            cuts: Some(statistics.cuts()).filter(|&cuts| cuts > 0),
        }
    }
}

/// The result of any search: its own `fields`, then the counts and the witness.
#[derive(serde::Serialize)]
#[serde(bound = "J: Serialize")]
pub(crate) struct Searched<'a, S: System, J> {
    #[serde(flatten)]
    pub(crate) fields: &'a J,
    #[serde(skip_serializing_if = "Not::not")]
    pub(crate) weighted: bool,
    #[serde(flatten)]
    pub(crate) counts: Counts,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) witness: Option<Witness<'a, S>>,
}

#[derive(serde::Serialize)]
pub(crate) struct Bound<'a> {
    value: Value,
    vacuous: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    infinity: Option<Infinity>,
    formula: &'a str,
    logic: String,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rounds: &'a [Round],
}

impl<'a> Bound<'a> {
    pub(crate) fn new<S, A>(formula: &'a str, bound: &'a cltl::Bound<S, A>) -> Self {
        Self {
            value: bound.value(),
            vacuous: bound.is_vacuous(),
            infinity: bound.infinity(),
            formula,
            logic: bound.logic().to_string(),
            rounds: bound.rounds(),
        }
    }
}

#[derive(serde::Serialize)]
pub(crate) struct Verdict<'a> {
    pub(crate) holds: bool,
    pub(crate) vacuous: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<&'a str>,
    pub(crate) formula: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) bound: Option<u64>,
}

/// A question that a limit left open. It has no `value`.
#[derive(serde::Serialize)]
pub(crate) struct Stopped<'a> {
    pub(crate) stopped: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<&'a str>,
    pub(crate) formula: &'a str,
    pub(crate) at_least: Value,
    pub(crate) at_most: Value,
}

#[derive(serde::Serialize)]
pub(crate) struct Evaluation<'a> {
    pub(crate) value: Value,
    pub(crate) formula: &'a str,
    pub(crate) logic: String,
    /// Whether the formula holds at any bound, which tells level 0 from no level.
    pub(crate) holds: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub(crate) weighted: bool,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<u64>,
    /// The weights of the counted steps up to and including this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    total: Option<u128>,
}

impl<S: System> Serialize for Steps<'_, S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let trace = self.0.witness.trace(self.0.system);
        let mut total = 0;
        serializer.collect_seq(self.0.witness.steps().iter().enumerate().map(|(position, step)| {
            total += step.weight().filter(|_| step.is_counted()).map_or(0, u128::from);
            Step {
                state: trace.describe_state(position),
                step: trace.describe_step(position),
                counted: step.is_counted(),
                weight: step.weight(),
                total: step.weight().map(|_| total),
            }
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
