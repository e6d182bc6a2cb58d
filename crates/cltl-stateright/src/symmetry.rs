//! Representatives of states, and a test that they can stand for them.
//!
//! If a state and its representative are bisimilar in all that a question sees, then the system of representatives
//! has the same words, and so the same values. That cannot be proved without exploring the whole model, so it is
//! tested on some walks through it. A difference that is found is real, so no symmetric question is refused.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

use cltl_system::{Class, PropositionError};
use stateright::Model;

const WALKS: usize = 32;
const WALK_LENGTH: usize = 64;

type Representative<M> = dyn Fn(&<M as Model>::State) -> <M as Model>::State + Send + Sync;

/// What is seen of a state, with one of its actions or with none.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(crate) classes: Vec<Class>,
    pub(crate) value: i64,
}

pub(crate) struct Symmetry<M: Model> {
    representative: Arc<Representative<M>>,
    /// The kinds and names that have passed the test.
    passed: Mutex<HashSet<(&'static str, String)>>,
}

impl<M: Model> Symmetry<M> {
    pub(crate) fn new(representative: Arc<Representative<M>>) -> Self {
        Self { representative, passed: Mutex::default() }
    }

    #[inline]
    pub(crate) fn representative(&self, state: &M::State) -> M::State {
        (self.representative)(state)
    }

    pub(crate) fn forget(&mut self) {
        self.passed = Mutex::default();
    }
}

impl<M: Model> Clone for Symmetry<M> {
    fn clone(&self) -> Self {
        Self::new(Arc::clone(&self.representative))
    }
}

impl<M: Model<Action: Clone>> Symmetry<M> {
    /// Tests that `see` gives the same for states and their representatives. It shows the `kind` called `name`.
    pub(crate) fn check(
        &self,
        model: &M,
        kind: &'static str,
        name: &str,
        see: impl Fn(&M::State, Option<&M::Action>) -> Position,
    ) -> Result<(), PropositionError> {
        let mut passed = self.passed.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (kind, name.to_owned());
        if passed.contains(&key) {
            return Ok(());
        }
        let positions = |state: &M::State| {
            let mut seen: Vec<_> = steps(model, state).iter().map(|step| see(state, Some(&step.0))).collect();
            seen.push(see(state, None));
            seen.sort();
            seen.dedup();
            seen
        };
        walk(model, |state| {
            let other = self.representative(state);
            match difference(&positions(state), &positions(&other), kind) {
                Some(what) => Err(PropositionError::other(format!(
                    "the symmetry does not hold: a state and its representative differ in {what}"
                ))),
                None => Ok(()),
            }
        })?;
        passed.insert(key);
        Ok(())
    }
}

/// The description of a step whose target gives way to its `representative`.
pub(crate) fn renamed(step: &str, representative: &str) -> String {
    format!("{step}; renamed to {representative}")
}

/// What tells apart two sorted sets of positions.
fn difference(one: &[Position], other: &[Position], kind: &str) -> Option<String> {
    let values = |positions: &[Position]| positions.iter().map(|it| it.value).collect::<HashSet<_>>();
    let differs = values(one) != values(other);
    (one != other).then(|| if differs { format!("this {kind}") } else { "their fairness classes".to_owned() })
}

fn steps<M: Model<Action: Clone>>(model: &M, state: &M::State) -> Vec<(M::Action, M::State)> {
    let mut actions = Vec::new();
    model.actions(state, &mut actions);
    let steps =
        actions.into_iter().filter_map(|action| Some((action.clone(), model.next_state(state, action)?)));
    steps.filter(|(_, next)| model.within_boundary(next)).collect()
}

/// Visits the states of some walks from the initial states, which are the same walks each time.
fn walk<M: Model<Action: Clone>, E>(
    model: &M,
    mut visit: impl FnMut(&M::State) -> Result<(), E>,
) -> Result<(), E> {
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..WALKS {
        let mut choices = model.init_states();
        choices.retain(|state| model.within_boundary(state));
        for _ in 0..WALK_LENGTH {
            let Some(state) = random.choice(choices) else { break };
            visit(&state)?;
            choices = steps(model, &state).into_iter().map(|(_, next)| next).collect();
        }
    }
    Ok(())
}
