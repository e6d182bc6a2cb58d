//! The `serde` forms of counters, actions and runs.

use cltl_graph::BoxError;
use serde::{Deserialize, Serialize};

use crate::{ActionBits, Actions, Counter, Run, Semantics, counters_in};

cltl_graph::serde_through_form!(Counter, Actions, Run, Semantics);

impl Plain for Counter {
    type Form = usize;

    fn to_form(&self) -> usize {
        self.index()
    }

    fn from_form(index: usize) -> Result<Self, BoxError> {
        Ok(Self::new(index)?)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum ActionForm {
    Reset(Counter),
    Increment(Counter),
    Observe(Counter),
}

impl Plain for Actions {
    type Form = Vec<ActionForm>;

    fn to_form(&self) -> Vec<ActionForm> {
        let resets = counters_in(self.reset_bits()).map(ActionForm::Reset);
        let increments = counters_in(self.increment_bits()).map(ActionForm::Increment);
        resets.chain(increments).chain(counters_in(self.observe_bits()).map(ActionForm::Observe)).collect()
    }

    fn from_form(form: Vec<ActionForm>) -> Result<Self, BoxError> {
        Ok(form.into_iter().fold(Self::NONE, |actions, action| match action {
            ActionForm::Reset(counter) => actions.reset(counter),
            ActionForm::Increment(counter) => actions.increment(counter),
            ActionForm::Observe(counter) => actions.observe(counter),
        }))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RunForm {
    prefix: Vec<Actions>,
    cycle: Vec<Actions>,
}

impl Plain for Run {
    type Form = RunForm;

    fn to_form(&self) -> RunForm {
        RunForm { prefix: self.prefix.clone(), cycle: self.cycle.clone() }
    }

    fn from_form(form: RunForm) -> Result<Self, BoxError> {
        Ok(Self::new(form.prefix, form.cycle))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SemanticsForm {
    Inf,
    Sup,
}

impl Plain for Semantics {
    type Form = SemanticsForm;

    fn to_form(&self) -> SemanticsForm {
        match self {
            Self::Inf => SemanticsForm::Inf,
            Self::Sup => SemanticsForm::Sup,
        }
    }

    fn from_form(form: SemanticsForm) -> Result<Self, BoxError> {
        Ok(match form {
            SemanticsForm::Inf => Self::Inf,
            SemanticsForm::Sup => Self::Sup,
        })
    }
}
