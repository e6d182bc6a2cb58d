//! Short ways to compile a model and to ask about it.

use cltl_bounds::Analysis;
use cltl_logic::{Formula, Value};
use cltl_promela::{Action, Error, Fault, Model};
use cltl_system::{Steps, System};

pub(crate) fn model(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn refusal(text: &str) -> Error {
    Model::parse(text).expect_err("the model is accepted")
}

pub(crate) fn formula(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn sup(model: &Model, text: &str) -> Value {
    Analysis::new(model).sup(&formula(text)).unwrap_or_else(|error| panic!("{error}")).value()
}

pub(crate) fn holds(model: &Model, text: &str) -> bool {
    Analysis::new(model).check(&formula(text)).unwrap_or_else(|error| panic!("{error}")).holds()
}

/// The first fault that a search meets, with the steps that lead to it.
pub(crate) fn fault(text: &str) -> (Fault, Vec<String>) {
    let error = Analysis::new(&model(text)).explore().expect_err("there is no fault");
    let fault = error.system_error().and_then(|fault| fault.downcast_ref::<Fault>());
    (fault.unwrap_or_else(|| panic!("{error}")).clone(), error.trace().to_vec())
}

/// The behaviour that always takes the first step, up to where it stops: each state with its step and the next.
pub(crate) fn first_run(model: &Model) -> Vec<(Vec<u8>, Action, Vec<u8>)> {
    let (mut state, mut run) = (model.initial_states().remove(0), Vec::new());
    loop {
        let mut steps = Steps::new();
        model.successors(&state, &mut steps).unwrap();
        let Some((action, next)) = steps.actions().iter().zip(steps.targets()).next() else { return run };
        run.push((std::mem::replace(&mut state, next.to_vec()), action.clone(), next.to_vec()));
    }
}
