//! The [`System`] trait, and two ready ways to meet it.

mod closures;
mod explicit;
mod proposition;
mod state;
mod steps;

use std::fmt::Debug;

pub use self::closures::FnSystem;
pub use self::explicit::{ExplicitBuilder, ExplicitSystem};
pub use self::proposition::{Evaluator, Proposition, PropositionError};
pub use self::state::{Arena, State};
pub use self::steps::{StepMut, Steps};
use crate::Acceptance;

/// Any error of a system, on its way to the caller.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// A state of `S` that owns its data: the state type itself, or `Vec<u8>` for `[u8]`.
pub type Owned<S> = <<S as System>::State as State>::Owned;

/// What becomes of a run that reaches a state with no successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DeadEnds {
    /// The state repeats for ever, by a step with no action and no guard. That is a fair behaviour, unless the
    /// acceptance cannot be met by repeating one step at all.
    Repeat,
    /// The run is finite, so it is not a behaviour.
    Drop,
}

/// A transition system, explored lazily. Its behaviours are its infinite, fair paths.
///
/// Position `i` of a behaviour is its `i`-th state together with the step that leaves it. The methods
/// must be functions of their arguments, though the order of successors is free. Nothing has to be `Send`
/// or `Sync` unless threads are asked for. [`FnSystem`] and [`ExplicitSystem`] save writing an `impl`.
///
/// ```
/// use cltl_automata::{Proposition, PropositionError, Steps, System};
///
/// /// Counts down from 3, and may start again at any time.
/// struct Timer;
///
/// impl System for Timer {
///     type State = u8;
///     type Action = &'static str;
///     type Error = std::convert::Infallible;
///
///     fn initial_states(&self) -> Vec<u8> {
///         vec![3]
///     }
///
///     fn successors(&self, &left: &u8, steps: &mut Steps<u8, &'static str>) -> Result<(), Self::Error> {
///         steps.push("restart", 3);
///         if left > 0 {
///             steps.push("tick", left - 1);
///         }
///         Ok(())
///     }
///
///     fn proposition(&self, name: &str) -> Result<Proposition<'_, u8, &'static str>, PropositionError> {
///         match name {
///             "expired" => Ok(Proposition::state(|&left| left == 0)),
///             "restart" => Ok(Proposition::step(|_, &action| action == "restart")),
///             _ => Err(PropositionError::unknown(name, ["expired", "restart"])),
///         }
///     }
/// }
///
/// let mut steps = Steps::new();
/// Timer.successors(&3, &mut steps)?;
/// assert_eq!(steps.targets().collect::<Vec<_>>(), [&3, &2]);
/// # Ok::<(), std::convert::Infallible>(())
/// ```
pub trait System {
    /// Any `Clone + Eq + Hash + Debug` type, or `[u8]` for states that the system packs itself.
    type State: State + ?Sized;
    /// What tells one step from another in a witness. `()` will do.
    type Action: Clone + Debug;
    /// How computing successors can fail. [`Infallible`](std::convert::Infallible) if it cannot.
    ///
    /// A search reports a [`LimitError`](crate::LimitError), or an error with one among its sources, as a limit.
    type Error: Into<BoxError>;

    /// The states where behaviours start.
    fn initial_states(&self) -> Vec<Owned<Self>>;

    /// Pushes every step that leaves `state`.
    ///
    /// # Errors
    /// An error stops the search, and reaches its caller with a trace to `state`.
    fn successors(
        &self,
        state: &Self::State,
        steps: &mut Steps<Self::State, Self::Action>,
    ) -> Result<(), Self::Error>;

    /// The meaning of a name that a formula uses. It is asked again every few thousand states.
    ///
    /// # Errors
    /// If the system has no such proposition.
    fn proposition(&self, name: &str)
    -> Result<Proposition<'_, Self::State, Self::Action>, PropositionError>;

    /// Which infinite paths are fair, in terms of the [marks](StepMut::marks) of their steps. By default, all.
    fn acceptance(&self) -> Acceptance {
        Acceptance::all()
    }

    /// What a state with no successor means. By default it repeats, so a deadlock is not overlooked.
    fn dead_ends(&self) -> DeadEnds {
        DeadEnds::Repeat
    }

    /// A state in the system's own terms, on one line.
    fn describe_state(&self, state: &Self::State) -> String {
        format!("{state:?}")
    }

    /// A step in the system's own terms, on one line.
    fn describe_step(&self, _state: &Self::State, action: &Self::Action, next: &Self::State) -> String {
        match format!("{action:?}").as_str() {
            "()" => format!("to {}", self.describe_state(next)),
            action => format!("{action}, to {}", self.describe_state(next)),
        }
    }
}
