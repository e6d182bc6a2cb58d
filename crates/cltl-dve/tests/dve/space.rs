//! A plain breadth-first search, and short ways to write and run small models.

use std::collections::HashMap;

use cltl_automata::{Class, Steps, System};
use cltl_dve::{Action, Fault, Model};

pub(crate) struct Step {
    pub(crate) source: usize,
    pub(crate) action: Action,
    pub(crate) target: usize,
    pub(crate) marks: u64,
    pub(crate) classes: Vec<Class>,
}

/// The reachable part of a model. State 0 is the initial one.
pub(crate) struct Space {
    pub(crate) model: Model,
    pub(crate) states: Vec<Vec<u8>>,
    pub(crate) steps: Vec<Step>,
}

/// Compiles `body`, with the closing line added.
pub(crate) fn model(body: &str) -> Model {
    Model::parse(&format!("{body}\nsystem async;")).unwrap_or_else(|error| panic!("{error}"))
}

/// A process that starts in `a`, may also be in `b` or `c`, and has these transitions.
pub(crate) fn process(name: &str, transitions: &str) -> String {
    format!("process {name} {{ state a, b, c; init a; trans {transitions}; }}\n")
}

pub(crate) fn explore(body: &str) -> Space {
    Space::of(model(body)).unwrap_or_else(|fault| panic!("{fault}"))
}

impl Space {
    pub(crate) fn of(model: Model) -> Result<Self, Fault> {
        let mut states = model.initial_states();
        let mut numbers = HashMap::from([(states[0].clone(), 0)]);
        let (mut steps, mut source) = (Vec::new(), 0);
        while source < states.len() {
            let mut found = Steps::new();
            model.successors(&states[source], &mut found)?;
            for (index, (&action, next)) in found.actions().iter().zip(found.targets()).enumerate() {
                let target = *numbers.entry(next.to_vec()).or_insert_with(|| {
                    states.push(next.to_vec());
                    states.len() - 1
                });
                let (marks, classes) = (found.marks_of(index).bits(), found.classes_of(index).collect());
                steps.push(Step { source, action, target, marks, classes });
            }
            source += 1;
        }
        Ok(Self { model, states, steps })
    }

    /// The value of an expression in each state.
    pub(crate) fn values(&self, text: &str) -> Vec<i32> {
        let expression = self.model.expression(text).unwrap_or_else(|error| panic!("{error}"));
        self.states.iter().map(|state| expression.value(state).unwrap()).collect()
    }

    /// The value of an expression at each step.
    pub(crate) fn step_values(&self, text: &str) -> Vec<i32> {
        let expression = self.model.expression(text).unwrap_or_else(|error| panic!("{error}"));
        let value = |step: &Step| expression.value_at_step(&self.states[step.source], &step.action).unwrap();
        self.steps.iter().map(value).collect()
    }

    /// The description of each step.
    pub(crate) fn story(&self) -> Vec<String> {
        let describe = |step: &Step| {
            self.model.describe_step(&self.states[step.source], &step.action, &self.states[step.target])
        };
        self.steps.iter().map(describe).collect()
    }
}
