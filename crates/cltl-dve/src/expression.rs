//! Expressions about a state or a step of a model, compiled like its own guards.

use std::fmt;
use std::sync::Arc;

use cltl_machine::{Address, Code, Emitter, Guard, Memory, Registers, Term, Trap};

use crate::compile::resolve::{Context, Scope};
use crate::error::{Refusal, quote};
use crate::fault::Fault;
use crate::program::{Port, Program};
use crate::query::Query;
use crate::steps::Action;
use crate::syntax::Source;
use crate::warning::Warning;

/// A DVE expression over one model, from [`Model::expression`](crate::Model::expression).
#[derive(Clone)]
pub struct Expression {
    program: Arc<Program>,
    text: Box<str>,
    code: Code,
    /// The expression twice over: as a number and as a condition.
    value: Address,
    guard: Guard,
    mentions_step: bool,
    warnings: Vec<Warning>,
}

impl Expression {
    pub(crate) fn compile(program: &Arc<Program>, text: &str) -> Result<Self, Refusal> {
        let mut source = Source::new(text)?;
        let written = source.parse_expression()?;
        let (symbols, constants) = (&program.symbols, program.code.constants());
        let scope =
            Scope { source: &source, symbols, constants, locals: None, context: Context::Proposition };
        let mut emitter = Emitter::new(constants.clone());
        let term = scope.expression(written, &mut emitter.terms)?;
        let (value, guard) = (emitter.value(term), emitter.guard(term));
        let mentions_step = emitter
            .terms
            .within(0..emitter.terms.len())
            .any(|term| matches!(term, Term::Ask { query, .. } if Query::numbered(query).is_about_step()));
        let code = emitter.finish();
        let warnings = source.remarks.into_warnings(text);
        Ok(Self { program: program.clone(), text: text.into(), code, value, guard, mentions_step, warnings })
    }

    /// What is easily misread in it: an array with no index, or operators that C would group otherwise.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The value in `state`, where `moves`, `uses`, `sends` and `receives` are 0.
    ///
    /// # Errors
    ///
    /// An index out of range, a division by zero, or a state of another model.
    pub fn value(&self, state: &[u8]) -> Result<i32, Fault> {
        self.program.check_length(state)?;
        self.run(state, None)
    }

    /// The value in `state` when `action` is the step taken from it.
    ///
    /// # Errors
    ///
    /// As for [`value`](Self::value).
    pub fn value_at_step(&self, state: &[u8], action: &Action) -> Result<i32, Fault> {
        self.program.check_length(state)?;
        self.run(state, Some(*action))
    }

    pub(crate) fn mentions_step(&self) -> bool {
        self.mentions_step
    }

    #[inline]
    pub(crate) fn holds(&self, state: &[u8], action: Option<Action>) -> Result<bool, Fault> {
        self.program.check_length(state)?;
        if let Some(holds) = self.guard.glance(state) {
            return Ok(holds);
        }
        let position = Position { program: &self.program, state, action };
        self.code.allows(self.guard, position, &mut Registers::new()).map_err(|failure| self.explain(failure))
    }

    fn run(&self, state: &[u8], action: Option<Action>) -> Result<i32, Fault> {
        let position = Position { program: &self.program, state, action };
        self.code.run(self.value, position, &mut Registers::new()).map_err(|failure| self.explain(failure))
    }

    #[cold]
    fn explain(&self, failure: Failure) -> Fault {
        match failure {
            Failure::Model(fault) => fault,
            Failure::Own(trap) => Fault::from_trap(trap, &self.code, &self.text, |_| {
                Some(format!("the expression {}", quote(&self.text)))
            }),
        }
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expression").field(&self.text).finish()
    }
}

/// A state, and the step taken from it unless it is a deadlock.
struct Position<'a> {
    program: &'a Program,
    state: &'a [u8],
    action: Option<Action>,
}

enum Failure {
    Own(Trap),
    /// A guard that `enabled` or `deadlock` had to evaluate faulted.
    Model(Fault),
}

impl From<Trap> for Failure {
    fn from(trap: Trap) -> Self {
        Self::Own(trap)
    }
}

impl Memory for Position<'_> {
    type Error = Failure;

    fn state(&self) -> &[u8] {
        self.state
    }

    fn ask(&self, query: u32, argument: i32) -> Result<i32, Failure> {
        let (process, channel) = (argument as u32, argument as u32);
        let Self { program, state, action } = *self;
        let mut origins = action.into_iter().flat_map(|action| program.origins_of(action));
        let mut ports = origins.clone().filter_map(|origin| origin.port);
        Ok(i32::from(match Query::numbered(query) {
            Query::Deadlock => !program.is_enabled(state, None).map_err(Failure::Model)?,
            Query::Enabled => program.is_enabled(state, Some(process)).map_err(Failure::Model)?,
            Query::Moves => origins.any(|origin| origin.process == process),
            Query::Uses => ports.any(|port| port.channel == channel),
            Query::Sends => ports.any(|port| port == Port { channel, sends: true }),
            Query::Receives => ports.any(|port| port == Port { channel, sends: false }),
        }))
    }
}
