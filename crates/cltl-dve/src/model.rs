//! A compiled model, and how it serves as a [`System`].

use std::fmt;
use std::ops::ControlFlow;
use std::str::FromStr;
use std::sync::Arc;

use cltl_automata::{
    Acceptance, Class, DeadEnds, Fairness, LimitError, Marks, Property, Proposition, PropositionError,
    Quantity, Steps, System,
};
use cltl_logic::source::decode;
use cltl_machine::Registers;
use smallvec::SmallVec;

use crate::compile::compile;
use crate::error::{Error, Kind};
use crate::expression::Expression;
use crate::fault::Fault;
use crate::program::Program;
use crate::property::property;
use crate::steps::{Action, Step};
use crate::transition::Transition;
use crate::warning::Warning;

/// The most steps from one state, and the most bytes that their targets take together.
const MAX_STEPS: usize = 1 << 22;
const MAX_TARGET_BYTES: usize = 256 << 20;

/// A DVE model, compiled and ready to explore as a [`System`].
///
/// Its states are byte strings of one length, whose layout is private: read them with
/// [`expression`](Self::expression) and [`control_state`](Self::control_state). Clones share the compiled code.
#[derive(Clone)]
pub struct Model {
    program: Arc<Program>,
    scheduling: Scheduling,
    dead_ends: DeadEnds,
}

/// How the engine learns what is fair.
#[derive(Clone, Copy, Debug)]
enum Scheduling {
    Free,
    /// Weak fairness, with one acceptance set for each process.
    Sets(Marks),
    /// One class for each process.
    Classes(Fairness),
}

impl Model {
    /// Compiles a model, in time and space linear in its text and its variables.
    ///
    /// # Errors
    ///
    /// The text is not a DVE model, uses `system sync` or probabilistic transitions, or exceeds a limit.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let program = compile(text).map_err(|refusal| refusal.locate(text))?;
        Ok(Self { program: Arc::new(program), scheduling: Scheduling::Free, dead_ends: DeadEnds::Repeat })
    }

    /// Compiles the contents of a file, in UTF-8, UTF-16 or Latin-1.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), or the bytes are not text.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::parse(&decode(bytes).map_err(|error| Error::unplaced(Kind::Decode(error.to_string())))?)
    }

    /// Sets which fairness every process gets. At first there is none.
    ///
    /// A process is enabled where it can take part in a step, and a rendezvous is a move of both its processes.
    /// Each process is a [`Class`], numbered as in [`processes`](Self::processes). Only under weak fairness for
    /// up to 64 processes is each an acceptance set instead, which has the steps that it takes part in and the
    /// steps of the states where it is not enabled.
    #[must_use]
    pub fn with_fairness(self, fairness: Option<Fairness>) -> Self {
        let scheduling = match (fairness, Marks::first(self.program.automata.len())) {
            (None, _) => Scheduling::Free,
            (Some(Fairness::Weak), Ok(sets)) => Scheduling::Sets(sets),
            (Some(fairness), _) => Scheduling::Classes(fairness),
        };
        Self { scheduling, ..self }
    }

    /// [`with_fairness`](Self::with_fairness), for weak fairness or none.
    ///
    /// # Errors
    ///
    /// None.
    pub fn with_weak_fairness(self, weak_fairness: bool) -> Result<Self, Error> {
        Ok(self.with_fairness(weak_fairness.then_some(Fairness::Weak)))
    }

    /// Sets what becomes of a run that reaches a deadlock. At first its last state repeats for ever.
    #[must_use]
    pub fn with_dead_ends(self, dead_ends: DeadEnds) -> Self {
        Self { dead_ends, ..self }
    }

    /// What in the text has no effect here, or is easily misread. An [`Expression`] has warnings of its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.program.warnings
    }

    /// Each property process, as the claim that no behaviour takes it through its accepting states for ever.
    ///
    /// # Errors
    ///
    /// One of them has more than guards, or names something that the model lacks.
    pub fn properties(&self) -> Result<Vec<Property>, Error> {
        let all = self.program.properties.iter().map(|process| property(&self.program, process));
        all.collect::<Result<_, _>>().map_err(|refusal| refusal.locate(&self.program.text))
    }

    /// The names of the processes, in the order of the text and without the property process.
    pub fn processes(&self) -> impl ExactSizeIterator<Item = &str> {
        self.program.symbols.processes.keys().map(|name| &**name)
    }

    /// The name of the state that `process` is in, if the model has that process and `state` is one of its own.
    pub fn control_state(&self, state: &[u8], process: &str) -> Option<&str> {
        self.program.check_length(state).ok()?;
        let process = self.program.symbols.processes.get(process)?;
        process.states.get_index(process.control.read(state) as usize).map(|name| &**name)
    }

    /// The transition that `action` takes, or the two of a rendezvous with the sender's first.
    pub fn transitions<'a>(&'a self, action: &Action) -> impl Iterator<Item = Transition<'a>> + use<'a> {
        self.program.origins_of(*action).map(|origin| Transition::new(&self.program, origin))
    }

    /// Compiles anything that could be a proposition, such as `x`, `P->a[i] + 1` or `moves(P)`, to read its
    /// value along a witness.
    ///
    /// # Errors
    ///
    /// The text is not an expression, or names something that the model lacks.
    pub fn expression(&self, text: &str) -> Result<Expression, Error> {
        Expression::compile(&self.program, text).map_err(|refusal| refusal.locate(text))
    }

    /// Lists the steps and then takes them, as the marks of one depend on all the others.
    #[inline]
    fn push_steps(
        &self,
        state: &[u8],
        steps: &mut Steps<[u8], Action>,
        registers: &mut Registers,
    ) -> Result<(), Fault> {
        let program = &*self.program;
        let mut enabled = SmallVec::<[Step<'_>; 256]>::new();
        let listed = program.for_each_step(state, 0..program.automata.len(), registers, |step| {
            enabled.push(step);
            if enabled.len() > MAX_STEPS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        listed.map_err(|trap| program.fault(trap))?;
        let bytes = enabled.len().saturating_mul(state.len());
        LimitError::ensure("steps from one state", MAX_STEPS, enabled.len())
            .and_then(|()| {
                LimitError::ensure("bytes in the successors of one state", MAX_TARGET_BYTES, bytes)
            })
            .and_then(|()| steps.reserve_bytes(bytes))
            .map_err(Fault::limit)?;
        let movers = |step: &Step<'_>| step.processes().iter().fold(0, |set, process| set | 1 << process);
        let idle = match self.scheduling {
            Scheduling::Sets(sets) => enabled.iter().fold(sets.bits(), |idle, step| idle & !movers(step)),
            Scheduling::Free | Scheduling::Classes(_) => 0,
        };
        for step in &enabled {
            let pushed = steps
                .push_with(step.action(), state, |next| program.take(*step, next, registers))
                .map_err(|trap| program.fault(trap))?;
            match self.scheduling {
                Scheduling::Free => {}
                Scheduling::Sets(_) => _ = pushed.marks(Marks::from_bits(idle | movers(step))),
                Scheduling::Classes(fairness) => {
                    let [first, second] = step.processes();
                    let pushed = pushed.class(Class::new(fairness, first));
                    if second != first {
                        pushed.class(Class::new(fairness, second));
                    }
                }
            }
        }
        Ok(())
    }
}

impl System for Model {
    type State = [u8];
    type Action = Action;
    type Error = Fault;

    fn initial_states(&self) -> Vec<Vec<u8>> {
        vec![self.program.initial.clone()]
    }

    fn successors(&self, state: &[u8], steps: &mut Steps<[u8], Action>) -> Result<(), Fault> {
        let registers = &mut Registers::new();
        self.program.check_length(state)?;
        self.program.check_assertions(state, registers)?;
        self.push_steps(state, steps, registers)
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, [u8], Action>, PropositionError> {
        let expression = self.expression(name).map_err(PropositionError::other)?;
        Ok(if expression.mentions_step() {
            Proposition::try_step(move |state, action| expression.holds(state, action.copied()))
        } else {
            Proposition::try_state(move |state| expression.holds(state, None))
        })
    }

    fn quantity(&self, name: &str) -> Result<Quantity<'_, [u8], Action>, PropositionError> {
        let expression = self.expression(name).map_err(PropositionError::other)?;
        Ok(Quantity::new(move |state, action| {
            let value = action
                .map_or_else(|| expression.value(state), |action| expression.value_at_step(state, action));
            value.map(i64::from)
        }))
    }

    fn acceptance(&self) -> Acceptance {
        match self.scheduling {
            Scheduling::Sets(sets) => Acceptance::inf_all(sets),
            Scheduling::Free | Scheduling::Classes(_) => Acceptance::all(),
        }
    }

    fn dead_ends(&self) -> DeadEnds {
        self.dead_ends
    }

    fn describe_state(&self, state: &[u8]) -> String {
        self.program.describe_state(state)
    }

    fn describe_step(&self, state: &[u8], action: &Action, next: &[u8]) -> String {
        self.program.describe_step(state, *action, next)
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("processes", &self.program.symbols.processes.keys())
            .field("scheduling", &self.scheduling)
            .field("dead_ends", &self.dead_ends)
            .finish_non_exhaustive()
    }
}
