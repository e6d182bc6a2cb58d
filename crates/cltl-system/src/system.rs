//! The [`System`] trait.

use std::fmt::{self, Debug};

use cltl_graph::{Acceptance, BoxError};

use crate::{Focus, Proposition, PropositionError, Quantity, State, Steps, describe_change};

/// A step to a state with a longer description than this shows what changed, and not the state.
const SHORT_STATE: usize = 100;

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
/// or `Sync` unless threads are asked for. [`FnSystem`](crate::FnSystem) and
/// [`ExplicitSystem`](crate::ExplicitSystem) save writing an `impl`.
///
/// ```
/// # mod cltl { pub use cltl_system::*; }
/// use cltl::{Proposition, PropositionError, Steps, System};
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
    /// A search reports a [`LimitError`](cltl_graph::LimitError), or an error with one among its sources, as a limit.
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

    /// The meaning of a name that a formula uses. It is asked several times, and on each thread.
    ///
    /// # Errors
    /// If the system has no such proposition.
    fn proposition(&self, name: &str)
    -> Result<Proposition<'_, Self::State, Self::Action>, PropositionError>;

    /// The meaning of a name or an expression that is used as a weight. By default there is none.
    ///
    /// # Errors
    /// If the system has no such quantity.
    fn quantity(&self, _name: &str) -> Result<Quantity<'_, Self::State, Self::Action>, PropositionError> {
        Err(PropositionError::other("the system has no expressions, so a weight must be a number"))
    }

    /// A smaller system that gives the same answer to every question with this `focus`, and that fails if this
    /// one does. The engine explores it instead. By default there is none.
    ///
    /// A system that wraps another and changes its steps must not pass this call on.
    fn focus(&self, _focus: &Focus) -> Option<Focused<'_, Self>>
    where
        Self: Sized,
    {
        None
    }

    /// Which infinite paths are fair, in terms of the [marks](crate::StepMut::marks) of their steps. By default,
    /// all. [Classes](crate::Class) apply as well.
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

    /// A step in the system's own terms, on one line. By default it is the action, and the next state or, if that
    /// is long, [what changed](describe_change).
    fn describe_step(&self, state: &Self::State, action: &Self::Action, next: &Self::State) -> String {
        describe_step(self, state, &format!("{action:?}"), next)
    }
}

/// The default of [`System::describe_step`], for an action that is given as text.
pub fn describe_step<S: System + ?Sized>(
    system: &S,
    state: &S::State,
    action: &str,
    next: &S::State,
) -> String {
    let after = system.describe_state(next);
    let outcome = if after.len() > SHORT_STATE {
        describe_change(&system.describe_state(state), &after)
    } else {
        format!("to {after}")
    };
    if action == "()" { outcome } else { format!("{action}, {outcome}") }
}

/// The function given to [`Focused::lifting`].
pub type Lift<'a, S> = Box<
    dyn Fn(
            &<S as System>::State,
            &<S as System>::State,
            &<S as System>::Action,
            &<S as System>::State,
        ) -> Result<Vec<(<S as System>::Action, Owned<S>)>, BoxError>
        + 'a,
>;

/// A system cut down to one [`Focus`], as [`System::focus`] returns it.
///
/// Without a [`lifting`](Self::lifting), witnesses hold its states and actions. The full system must then be able to
/// describe those, and they are replayed on the smaller one.
pub struct Focused<'a, S: System> {
    system: S,
    lift: Option<Lift<'a, S>>,
}

impl<'a, S: System> Focused<'a, S> {
    /// Has `system` explored in place of the full one.
    pub fn new(system: S) -> Self {
        Self { system, lift: None }
    }

    /// Says how to turn its steps into real ones, so that witnesses and traces are those of the full system.
    ///
    /// Its initial states stand for those of the full system, in order. `lift(full, state, action, next)` gets a
    /// full state that `state` stands for, and a step from `state`. It returns one or more steps of the full system,
    /// each as its action and its target, that end in a state that `next` stands for. At most one of them is
    /// visible, and there is just one if the focus [counts steps](Focus::counts_steps). A dead end stands for dead
    /// ends. A cycle is lifted again and again until the full states repeat, which must happen soon.
    #[must_use]
    pub fn lifting<E: Into<BoxError>>(
        self,
        lift: impl Fn(&S::State, &S::State, &S::Action, &S::State) -> Result<Vec<(S::Action, Owned<S>)>, E> + 'a,
    ) -> Self {
        let lift: Lift<'a, S> =
            Box::new(move |full, state, action, next| lift(full, state, action, next).map_err(Into::into));
        Self { lift: Some(lift), ..self }
    }

    /// The smaller system.
    pub fn system(&self) -> &S {
        &self.system
    }
}

/// The smaller system and its lifting.
pub fn split_focused<S: System>(focused: Focused<'_, S>) -> (S, Option<Lift<'_, S>>) {
    (focused.system, focused.lift)
}

impl<S: System + Debug> Debug for Focused<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Focused").field("system", &self.system).finish_non_exhaustive()
    }
}
