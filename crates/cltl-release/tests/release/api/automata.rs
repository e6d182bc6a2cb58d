//! The released items of `cltl-automata`.

use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_automata::{
    Acceptance, Actions, Automaton, AutomatonBuilder, AutomatonGraph, BoxError, CancelToken, Counter,
    DeadEnds, Edge, Error, ExplicitBuilder, ExplicitSystem, FnSystem, Guard, Label, Limit, LimitError,
    Limits, Mark, Marks, Owned, Phase, Product, Progress, Proposition, PropositionError, Run, Semantics,
    State, StateId, StepMut, Steps, System,
};
use cltl_logic::{Letter, Level, Value, Word};
use serde::{Deserialize, Serialize};

methods! { impl for NodeId;
    fn index(this: NodeId) -> usize;
    const fn new(index: u32) -> NodeId;
}
const _: usize = NodeId::LIMIT;
implements! {
    for NodeId: [Clone + Copy + Debug + Default + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe +
    Send + Sync + Unpin + UnwindSafe]
}

methods! { impl for Transition;
    fn target(this: Transition) -> NodeId;
    fn tag(this: Transition) -> u32;
    const fn new(target: NodeId, tag: u32) -> Transition;
}
implements! {
    for Transition: [Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync +
    Unpin + UnwindSafe]
}

methods! { impl[T: Graph + ?Sized] for T;
    fn initial_nodes(this: &mut T) -> Result<Vec<NodeId>, LimitError>;
    fn successors(this: &mut T, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError>;
    fn marks(this: &T, transition: Transition) -> Marks;
    fn required_marks(this: &T) -> Marks;
    fn node_bound(this: &T) -> usize;
}
implements! { ['p] for Product<'p>: [Graph] }
implements! { ['p] for AutomatonGraph<'p>: [Graph] }

methods! { impl for Acceptance;
    fn all() -> Acceptance;
    fn none() -> Acceptance;
    fn inf(mark: Mark) -> Acceptance;
    fn fin(mark: Mark) -> Acceptance;
    fn inf_outside(mark: Mark) -> Acceptance;
    fn fin_outside(mark: Mark) -> Acceptance;
    fn generalized_buchi(sets: usize) -> Result<Acceptance, LimitError>;
    fn inf_all(marks: Marks) -> Acceptance;
    fn and(this: Acceptance, other: Acceptance) -> Acceptance;
    fn or(this: Acceptance, other: Acceptance) -> Acceptance;
    fn marks(this: &Acceptance) -> Marks;
    fn as_generalized_buchi(this: &Acceptance) -> Option<Marks>;
    fn accepts(this: &Acceptance, cycle: impl IntoIterator<Item = Marks>) -> bool;
}
implements! {
    for Acceptance: [Clone + Debug + Default + Display + Eq + Hash + PartialEq + RefUnwindSafe + Send +
    Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Actions;
    fn reset(this: Actions, counter: Counter) -> Actions;
    fn increment(this: Actions, counter: Counter) -> Actions;
    fn observe(this: Actions, counter: Counter) -> Actions;
    fn resets(this: Actions, counter: Counter) -> bool;
    fn increments(this: Actions, counter: Counter) -> bool;
    fn observes(this: Actions, counter: Counter) -> bool;
    fn counters(this: Actions) -> impl Iterator<Item = Counter>;
}
const _: Actions = Actions::NONE;
implements! {
    for Actions: [Clone + Copy + Debug + Default + Display + Eq + Hash + Ord + PartialEq + PartialOrd +
    RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Counter;
    fn new(index: usize) -> Result<Counter, LimitError>;
    fn index(this: Counter) -> usize;
}
const _: usize = Counter::LIMIT;
implements! {
    for Counter: [Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send +
    Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Run;
    fn new(prefix: Vec<Actions>, cycle: Vec<Actions>) -> Run;
    fn value(this: &Run, semantics: Semantics) -> Value;
}
implements! {
    for Run: [Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe +
    for<'de> Deserialize<'de>]
}

fn semantics_variants(it: Semantics) {
    match it {
        Semantics::Inf => {}
        Semantics::Sup => {}
        _ => {}
    }
}
implements! {
    for Semantics: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
    Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Automaton;
    fn to_dot(this: &Automaton) -> Result<String, LimitError>;
    fn accepts(this: &Automaton, word: &Word, limits: &Limits) -> Result<bool, Error>;
    fn value_on(this: &Automaton, word: &Word, limits: &Limits) -> Result<Value, Error>;
    fn cost_on(this: &Automaton, word: &Word, limits: &Limits) -> Result<Value, Error>;
    fn level_on(this: &Automaton, word: &Word, limits: &Limits) -> Result<Level, Error>;
    fn builder(propositions: impl IntoIterator<Item = impl Into<String>>) -> AutomatonBuilder;
    fn universal(propositions: impl IntoIterator<Item = impl Into<String>>) -> Result<Automaton, Error>;
    fn name(this: &Automaton) -> Option<&str>;
    fn propositions(this: &Automaton) -> &[String];
    fn initial(this: &Automaton) -> &[StateId];
    fn state_count(this: &Automaton) -> usize;
    fn edge_count(this: &Automaton) -> usize;
    fn counter_count(this: &Automaton) -> usize;
    fn mark_count(this: &Automaton) -> usize;
    fn states(this: &Automaton) -> impl ExactSizeIterator<Item = StateId> + use<>;
    fn state_name(this: &Automaton, state: StateId) -> Option<&str>;
    fn edges(this: &Automaton, state: StateId) -> impl ExactSizeIterator<Item = Edge<'_>> + Clone;
    fn acceptance(this: &Automaton) -> &Acceptance;
    fn semantics(this: &Automaton) -> Option<Semantics>;
    fn graph(this: &Automaton) -> Result<AutomatonGraph<'_>, Error>;
}
implements! {
    for Automaton: [Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync + System<State =
    StateId, Action = (), Error = Infallible> + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for AutomatonBuilder;
    fn set_name(this: &mut AutomatonBuilder, name: impl Into<String>);
    fn set_semantics(this: &mut AutomatonBuilder, semantics: Semantics);
    fn set_acceptance(this: &mut AutomatonBuilder, acceptance: Acceptance);
    fn add_buchi_set(this: &mut AutomatonBuilder) -> Result<Mark, LimitError>;
    fn add_counter(this: &mut AutomatonBuilder) -> Result<Counter, LimitError>;
    fn add_state(this: &mut AutomatonBuilder) -> StateId;
    fn name_state(this: &mut AutomatonBuilder, state: StateId, name: impl Into<String>);
    fn add_initial(this: &mut AutomatonBuilder, state: StateId);
    fn add_edge(this: &mut AutomatonBuilder, source: StateId, label: Label, target: StateId);
    fn guard(this: &AutomatonBuilder, text: &str) -> Result<Guard, Error>;
    fn build(this: AutomatonBuilder) -> Result<Automaton, Error>;
}
implements! { for AutomatonBuilder: [Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl['a] for AutomatonGraph<'a>;
    fn label(this: &AutomatonGraph<'a>, transition: Transition) -> Option<&'a Label>;
}
implements! {
    ['a] for AutomatonGraph<'a>: [Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe]
}

methods! { impl['a] for Edge<'a>;
    fn target(this: Edge<'a>) -> StateId;
    fn label(this: Edge<'a>) -> &'a Label;
}
implements! { ['a] for Edge<'a>: [Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl for Label;
    fn new(guard: Guard) -> Label;
    fn with_marks(this: Label, marks: Marks) -> Label;
    fn with_actions(this: Label, actions: Actions) -> Label;
    fn guard(this: &Label) -> &Guard;
    fn marks(this: &Label) -> Marks;
    fn actions(this: &Label) -> Actions;
}
implements! {
    for Label: [Clone + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin +
    UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl['a] for Product<'a>;
    fn new(left: &'a Automaton, right: &'a Automaton, limits: &Limits) -> Result<Product<'a>, Error>;
    fn states(this: &Product<'a>, node: NodeId) -> Option<[StateId; 2]>;
    fn label['t](this: &'t Product<'a>, transition: Transition) -> Option<&'t Label>;
    fn into_automaton(this: Product<'a>) -> Result<Automaton, Error>;
}
implements! { ['a] for Product<'a>: [Clone + Debug + Send + Sync + Unpin] }

methods! { impl for StateId;
    fn index(this: StateId) -> usize;
    const fn new(index: u32) -> StateId;
}
implements! {
    for StateId: [Clone + Copy + Debug + Display + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe +
    Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Error;
    fn limit(this: &Error) -> Option<&LimitError>;
    fn is_limit(this: &Error) -> bool;
}
implements! {
    for Error: [Clone + Debug + Display + From<LimitError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
    + std::error::Error]
}

fn limit_variants(it: Limit) {
    match it {
        Limit::States => {}
        Limit::Memory => {}
        Limit::Time => {}
        Limit::Cancelled => {}
        Limit::Capacity => {}
        _ => {}
    }
}
implements! {
    for Limit: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl for LimitError;
    fn capacity(what: &'static str, limit: u64, given: u64) -> LimitError;
    fn limit(this: &LimitError) -> Limit;
}
implements! {
    for LimitError: [Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe + std::error::Error]
}

methods! { impl for Guard;
    fn constant(value: bool) -> Guard;
    fn literal(index: usize, value: bool) -> Result<Guard, LimitError>;
    fn and(this: &Guard, other: &Guard) -> Result<Guard, LimitError>;
    fn or(this: &Guard, other: &Guard) -> Result<Guard, LimitError>;
    fn negated(this: &Guard) -> Result<Guard, LimitError>;
    fn is_true(this: &Guard) -> bool;
    fn is_false(this: &Guard) -> bool;
    fn allows(this: &Guard, letter: &Letter) -> bool;
    fn to_text(this: &Guard, name: impl Fn(usize) -> String) -> Result<String, LimitError>;
}
const _: usize = Guard::PROPOSITION_LIMIT;
implements! {
    for Guard: [Clone + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin +
    UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for CancelToken;
    fn new() -> CancelToken;
    fn cancel(this: &CancelToken);
    fn is_cancelled(this: &CancelToken) -> bool;
}
implements! { for CancelToken: [Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl for Limits;
    fn new() -> Limits;
    fn max_states(this: Limits, states: u64) -> Limits;
    fn max_memory(this: Limits, bytes: u64) -> Limits;
    fn timeout(this: Limits, time: Duration) -> Limits;
    fn cancel_token(this: Limits, token: CancelToken) -> Limits;
    fn on_progress(this: Limits, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Limits;
    fn started(this: &Limits) -> Limits;
}
implements! { for Limits: [Clone + Debug + Default + Send + Sync + Unpin] }

fn phase_variants(it: Phase) {
    match it {
        Phase::Reading => {}
        Phase::Translating => {}
        Phase::Exploring => {}
        Phase::Searching => {}
        _ => {}
    }
}
implements! {
    for Phase: [Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl for Progress;
    fn phase(this: &Progress) -> Phase;
    fn states(this: &Progress) -> u64;
    fn memory(this: &Progress) -> u64;
    fn elapsed(this: &Progress) -> Duration;
}
implements! {
    for Progress: [Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe]
}

methods! { impl for Mark;
    fn new(index: usize) -> Result<Mark, LimitError>;
    fn index(this: Mark) -> usize;
}
const _: Mark = Mark::of::<63>();
const _: usize = Mark::LIMIT;
implements! {
    for Mark: [Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send +
    Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}
implements! { for Marks: [From<Mark> + FromIterator<Mark>] }

methods! { impl for Marks;
    fn first(count: usize) -> Result<Marks, LimitError>;
    fn is_empty(this: Marks) -> bool;
    fn len(this: Marks) -> usize;
    fn contains(this: Marks, mark: Mark) -> bool;
    fn contains_all(this: Marks, other: Marks) -> bool;
    fn iter(this: Marks) -> impl Iterator<Item = Mark>;
}
const _: Marks = Marks::NONE;
implements! {
    for Marks: [BitAnd<Output = Marks> + BitOr<Output = Marks> + BitOrAssign + Clone + Copy + Debug + Default
    + Display + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Serialize + Sub<Output =
    Marks> + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

fn box_error(it: BoxError) -> Box<dyn std::error::Error + Send + Sync> {
    it
}

fn dead_ends_variants(it: DeadEnds) {
    match it {
        DeadEnds::Repeat => {}
        DeadEnds::Drop => {}
        _ => {}
    }
}
implements! {
    for DeadEnds: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl[S: Eq + Hash, A] for ExplicitBuilder<S, A>;
    fn initial(this: ExplicitBuilder<S, A>, state: S) -> ExplicitBuilder<S, A>;
    fn edge(this: ExplicitBuilder<S, A>, source: S, action: A, target: S) -> ExplicitBuilder<S, A>;
    fn marked_edge(
        this: ExplicitBuilder<S, A>, source: S, action: A, target: S, marks: Marks
    ) -> ExplicitBuilder<S, A>;
    fn proposition(
        this: ExplicitBuilder<S, A>, name: impl Into<String>, states: impl IntoIterator<Item = S>
    ) -> ExplicitBuilder<S, A>;
    fn acceptance(this: ExplicitBuilder<S, A>, acceptance: Acceptance) -> ExplicitBuilder<S, A>;
    fn build(this: ExplicitBuilder<S, A>) -> ExplicitSystem<S, A>;
}
implements! { [S, A] for ExplicitBuilder<S, A>: [Send] where [S: Send, A: Send] }
implements! { [S, A] for ExplicitBuilder<S, A>: [Sync] where [S: Sync, A: Sync] }
implements! { [S, A] for ExplicitBuilder<S, A>: [Unpin] where [S: Unpin, A: Unpin] }
implements! { [S, A] for ExplicitBuilder<S, A>: [UnwindSafe] where [S: UnwindSafe, A: UnwindSafe] }
implements! { [S, A] for ExplicitBuilder<S, A>: [RefUnwindSafe] where [S: RefUnwindSafe, A: RefUnwindSafe] }
implements! { [S, A] for ExplicitBuilder<S, A>: [Clone] where [S: Clone, A: Clone] }
implements! { [S, A] for ExplicitBuilder<S, A>: [Debug] where [S: Debug, A: Debug] }

methods! { impl[S: Eq + Hash, A] for ExplicitSystem<S, A>;
    fn builder() -> ExplicitBuilder<S, A>;
}
implements! { [S, A] for ExplicitSystem<S, A>: [Send] where [S: Send, A: Send] }
implements! { [S, A] for ExplicitSystem<S, A>: [Sync] where [S: Sync, A: Sync] }
implements! { [S, A] for ExplicitSystem<S, A>: [Unpin] where [S: Unpin, A: Unpin] }
implements! { [S, A] for ExplicitSystem<S, A>: [UnwindSafe] where [S: UnwindSafe, A: UnwindSafe] }
implements! { [S, A] for ExplicitSystem<S, A>: [RefUnwindSafe] where [S: RefUnwindSafe, A: RefUnwindSafe] }
implements! { [S, A] for ExplicitSystem<S, A>: [Clone] where [S: Clone, A: Clone] }
implements! { [S, A] for ExplicitSystem<S, A>: [Debug] where [S: Debug, A: Debug] }
implements! {
    [S, A] for ExplicitSystem<S, A>: [System<State = S, Action = A, Error = Infallible>] where [S: Clone + Eq
    + Hash + Debug, A: Clone + Debug]
}

methods! { impl['a, S: Clone + Eq + Hash + Debug] for FnSystem<'a, S>;
    fn new[I: IntoIterator<Item = S>](
        initial: impl IntoIterator<Item = S>, successors: impl Fn(&S) -> I + Send + Sync + 'a
    ) -> FnSystem<'a, S>;
}
methods! { impl['a, S: Clone + Eq + Hash + Debug, A] for FnSystem<'a, S, A>;
    fn with_steps[E: Into<BoxError>](
        initial: impl IntoIterator<Item = S>,
        successors: impl Fn(&S, &mut Steps<S, A>) -> Result<(), E> + Send + Sync + 'a
    ) -> FnSystem<'a, S, A>;
    fn with_proposition(
        this: FnSystem<'a, S, A>, name: impl Into<String>, test: impl Fn(&S) -> bool + Send + Sync + 'a
    ) -> FnSystem<'a, S, A>;
    fn with_step_proposition(
        this: FnSystem<'a, S, A>, name: impl Into<String>, test: impl Fn(&S, &A) -> bool + Send + Sync + 'a
    ) -> FnSystem<'a, S, A>;
    fn with_acceptance(this: FnSystem<'a, S, A>, acceptance: Acceptance) -> FnSystem<'a, S, A>;
}
implements! { ['a, S, A] for FnSystem<'a, S, A>: [Send] where [S: Clone + Eq + Hash + Debug, S: Send] }
implements! { ['a, S, A] for FnSystem<'a, S, A>: [Sync] where [S: Clone + Eq + Hash + Debug, S: Sync] }
implements! { ['a, S, A] for FnSystem<'a, S, A>: [Unpin] where [S: Clone + Eq + Hash + Debug, S: Unpin] }
implements! { ['a, S, A] for FnSystem<'a, S, A>: [Clone] where [S: Clone + Eq + Hash + Debug, A: Clone] }
implements! {
    ['p, S, A] for FnSystem<'p, S, A>: [System<State = S, Action = A, Error = Box<dyn std::error::Error + Sync
    + Send>>] where [S: Clone + Eq + Hash + Debug, A: Clone + Debug]
}
implements! { ['p, S, A] for FnSystem<'p, S, A>: [Debug] where [S: Clone + Eq + Hash + Debug] }

fn owned<S: System>(it: Owned<S>) -> <S::State as State>::Owned {
    it
}

methods! { impl['a, S: ?Sized, A] for Proposition<'a, S, A>;
    fn state(test: impl Fn(&S) -> bool + 'a) -> Proposition<'a, S, A>;
    fn step(test: impl Fn(&S, &A) -> bool + 'a) -> Proposition<'a, S, A>;
    fn try_state[E: Into<BoxError>](test: impl Fn(&S) -> Result<bool, E> + 'a) -> Proposition<'a, S, A>;
    fn try_step[E: Into<BoxError>](
        test: impl Fn(&S, Option<&A>) -> Result<bool, E> + 'a
    ) -> Proposition<'a, S, A>;
    fn guard_variable(index: usize) -> Proposition<'a, S, A>;
}
implements! { ['a, S, A] for Proposition<'a, S, A>: [Unpin] where [S: ?Sized] }
implements! { ['a, S, A] for Proposition<'a, S, A>: [Debug] where [S: Debug + ?Sized, A: Debug] }

methods! { impl for PropositionError;
    fn unknown(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> PropositionError;
    fn other(error: impl Into<BoxError>) -> PropositionError;
}
implements! { for PropositionError: [Debug + Display + Send + Sync + Unpin + std::error::Error] }

implements! { [T] for T: [State<Owned = T>] where [T: Clone + Eq + Hash + Debug] }

methods! { impl['a, S: State + ?Sized, A] for StepMut<'a, S, A>;
    fn marks(this: StepMut<'a, S, A>, marks: Marks) -> StepMut<'a, S, A>;
    fn guard(this: StepMut<'a, S, A>, guard: &Guard) -> StepMut<'a, S, A>;
}
implements! { ['a, S, A] for StepMut<'a, S, A>: [Send] where [S: State + ?Sized, A: Send, S::Owned: Send] }
implements! { ['a, S, A] for StepMut<'a, S, A>: [Sync] where [S: State + ?Sized, A: Sync, S::Owned: Sync] }
implements! { ['a, S, A] for StepMut<'a, S, A>: [Unpin] where [S: State + ?Sized] }
implements! {
    ['a, S, A] for StepMut<'a, S, A>: [RefUnwindSafe] where [S: State + ?Sized, A: RefUnwindSafe, S::Owned:
    RefUnwindSafe]
}
implements! { ['a, S, A] for StepMut<'a, S, A>: [Debug] where [S: Debug + State + ?Sized, A: Debug] }

methods! { impl[S: State + ?Sized, A] for Steps<S, A>;
    fn new() -> Steps<S, A>;
    fn push(this: &mut Steps<S, A>, action: A, target: S::Owned) -> StepMut<'_, S, A>;
    fn push_with['t, E](
        this: &'t mut Steps<S, A>, action: A, state: &S, change: impl FnOnce(&mut S) -> Result<(), E>
    ) -> Result<StepMut<'t, S, A>, E>;
    fn len(this: &Steps<S, A>) -> usize;
    fn is_empty(this: &Steps<S, A>) -> bool;
    fn actions(this: &Steps<S, A>) -> &[A];
    fn targets(this: &Steps<S, A>) -> impl ExactSizeIterator<Item = &S>;
    fn clear(this: &mut Steps<S, A>);
}
implements! { [S, A] for Steps<S, A>: [Send] where [S: State + ?Sized, A: Send, S::Owned: Send] }
implements! { [S, A] for Steps<S, A>: [Sync] where [S: State + ?Sized, A: Sync, S::Owned: Sync] }
implements! { [S, A] for Steps<S, A>: [Unpin] where [S: State + ?Sized, A: Unpin, S::Owned: Unpin] }
implements! {
    [S, A] for Steps<S, A>: [UnwindSafe] where [S: State + ?Sized, A: UnwindSafe, S::Owned: UnwindSafe]
}
implements! {
    [S, A] for Steps<S, A>: [RefUnwindSafe] where [S: State + ?Sized, A: RefUnwindSafe, S::Owned:
    RefUnwindSafe]
}
implements! { [S, A] for Steps<S, A>: [Debug] where [S: Debug + State + ?Sized, A: Debug] }
implements! { [S, A] for Steps<S, A>: [Default] where [S: State + ?Sized] }

methods! { impl[T: System + ?Sized] for T;
    fn initial_states(this: &T) -> Vec<Owned<T>>;
    fn successors(this: &T, state: &T::State, steps: &mut Steps<T::State, T::Action>) -> Result<(), T::Error>;
    fn proposition['t](
        this: &'t T, name: &str
    ) -> Result<Proposition<'t, T::State, T::Action>, PropositionError>;
    fn acceptance(this: &T) -> Acceptance;
    fn dead_ends(this: &T) -> DeadEnds;
    fn describe_state(this: &T, state: &T::State) -> String;
    fn describe_step(this: &T, arg1: &T::State, action: &T::Action, next: &T::State) -> String;
}
