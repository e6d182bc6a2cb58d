//! From numbers back to the system's own states and actions.

use std::borrow::Borrow;
use std::fmt;

use cltl_graph::Meter;
use cltl_system::{Owned, State, Steps, System};
use hashbrown::HashMap;

use crate::kept::Revisit;
use crate::search::Search;
use crate::store::Reader;
use crate::{Error, LabelNumber, StateNumber, StepLabel};

/// How a state is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit<A> {
    /// By a step with this action.
    Take(A),
    /// It is a deadlock, and repeats.
    Repeat,
    /// All its steps were cut, and it repeats.
    Cut,
}

/// A path from an initial state, in an explorer's numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberedPath {
    /// The initial state.
    pub start: StateNumber,
    /// The target and the label of each step.
    pub steps: Vec<(StateNumber, LabelNumber)>,
}

/// A path in the system's own terms.
pub struct Recalled<S: System> {
    /// Each state but the last, with how it is left.
    pub steps: Vec<(Owned<S>, Exit<S::Action>)>,
    /// Where it ends.
    pub end: Owned<S>,
}

impl<S: System> fmt::Debug for Recalled<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recalled").field("steps", &self.steps).field("end", &self.end).finish()
    }
}

/// Two states with one fingerprint, which a path has come upon.
#[derive(Debug, thiserror::Error)]
#[error("two states have the same fingerprint, so their `Hash` must leave something out: {0} and {1}")]
struct Collision(String, String);

impl<A> Exit<A> {
    fn of_dead_end(cut: bool) -> Self {
        if cut { Self::Cut } else { Self::Repeat }
    }
}

/// Follows `path` from `start`. `leave` gets a state with its number, and the target and the label of a step.
fn follow<S: System>(
    start: Owned<S>,
    path: &NumberedPath,
    meter: &mut Meter,
    mut leave: impl FnMut(
        &S::State,
        StateNumber,
        StateNumber,
        LabelNumber,
    ) -> Result<(Exit<S::Action>, Owned<S>), Error>,
) -> Result<Recalled<S>, Error> {
    let (mut state, mut source, mut steps) = (start, path.start, Vec::with_capacity(path.steps.len()));
    for &(target, label) in &path.steps {
        meter.work(1 + size_of_val::<S::State>(state.borrow()) / 16)?;
        let (exit, next) = leave(state.borrow(), source, target, label)?;
        steps.push((std::mem::replace(&mut state, next), exit));
        source = target;
    }
    Ok(Recalled { steps, end: state })
}

/// Starts from an initial state and takes real steps, so it needs no state but to tell which step is meant.
pub(crate) fn recall_from_system<S: System>(
    system: &S,
    search: &Search<'_, S>,
    path: &NumberedPath,
    meter: &mut Meter,
) -> Result<Recalled<S>, Error> {
    let (store, labeller) = (&search.store, search.labeller());
    let (mut reader, mut steps, mut actual) = (Reader::default(), Steps::new(), StepLabel::default());
    let start = if store.forgets() {
        let start = system
            .initial_states()
            .into_iter()
            .find(|state| store.is(path.start, state.borrow(), &mut reader));
        start.ok_or_else(|| Error::Inconsistent("the start, before the initial states".to_owned()))?
    } else {
        store.read(path.start, &mut reader).to_owned_state()
    };
    let recalled = follow::<S>(start, path, meter, |state, source, target, label| {
        steps.clear();
        system.successors(state, &mut steps).map_err(|error| Error::of_system(error.into()))?;
        if steps.is_empty() && source == target {
            return Ok((Exit::of_dead_end(steps.is_cut()), state.to_owned_state()));
        }
        labeller.read_state(state, &mut actual.letter).map_err(Error::of_system)?;
        for (step, next) in
            steps.targets().enumerate().filter(|(_, next)| store.is(target, next, &mut reader))
        {
            labeller.read_step(state, &steps, Some(step), &mut actual).map_err(Error::of_system)?;
            if actual == search.ledger.labels[label.index()] {
                return Ok((Exit::Take(steps.actions()[step].clone()), next.to_owned_state()));
            }
        }
        Err(Error::Inconsistent(system.describe_state(state)))
    })?;
    if store.forgets() {
        check_cycles_close(system, path, &recalled)?;
    }
    Ok(recalled)
}

/// Where a path comes back to a fingerprint, it must come back to the state.
fn check_cycles_close<S: System>(
    system: &S,
    path: &NumberedPath,
    recalled: &Recalled<S>,
) -> Result<(), Error> {
    let numbers = [path.start].into_iter().chain(path.steps.iter().map(|step| step.0));
    let states = recalled.steps.iter().map(|step| &step.0).chain([&recalled.end]);
    let mut seen = HashMap::new();
    for (number, state) in numbers.zip(states) {
        if let Some(earlier) = seen.insert(number, state).filter(|&earlier| earlier != state) {
            let [earlier, state] = [earlier, state].map(|state| system.describe_state(state.borrow()));
            return Err(Error::System(Box::new(Collision(earlier, state))));
        }
    }
    Ok(())
}

pub(crate) fn recall_from_archive<S: System>(
    system: &S,
    revisit: &Revisit<'_, S>,
    path: &NumberedPath,
    meter: &mut Meter,
) -> Result<Recalled<S>, Error> {
    let Revisit { archive, labeller, ledger, .. } = revisit;
    let (mut reader, mut actual) = (Reader::default(), StepLabel::default());
    let mut read = |number| archive.store.read(number, &mut reader).to_owned_state();
    follow::<S>(read(path.start), path, meter, |state, source, target, label| {
        let targets = archive.rows.targets(source);
        if targets.is_empty() && source == target {
            return Ok((Exit::of_dead_end(archive.is_cut(source)), read(target)));
        }
        labeller.read_state(state, &mut actual.letter).map_err(Error::of_system)?;
        for step in (0..targets.len()).filter(|&step| targets[step] == target) {
            let kept = archive.step(source, step);
            labeller.read_kept_step(state, Some(kept), &mut actual).map_err(Error::of_system)?;
            if actual == ledger.labels[label.index()] {
                return Ok((Exit::Take(kept.0.clone()), read(target)));
            }
        }
        Err(Error::Inconsistent(system.describe_state(state)))
    })
}
