//! Expressions about a state or a step of a model, compiled like its own guards.

use std::fmt;
use std::sync::Arc;

use cltl_logic::source::cite;
use cltl_machine::{Guard, Registers};

use crate::action::Action;
use crate::compile::code::{Unit, Value};
use crate::compile::terms::Translator;
use crate::error::{Cause, Error};
use crate::fault::{Failure, Fault, Problem};
use crate::ir::expr::{Expr, Question};
use crate::liveness::for_each_read;
use crate::lower;
use crate::program::Program;
use crate::run::world::World;
use crate::syntax::{Source, parse_proposition};

/// A Promela expression over one model, from [`Model::expression`](crate::Model::expression).
#[derive(Clone)]
pub struct Expression(Arc<Compiled>);

struct Compiled {
    program: Arc<Program>,
    text: Box<str>,
    source: Source,
    expr: Expr,
    unit: Unit,
    /// The expression twice over: as a number and as a condition.
    value: Value,
    guard: Guard,
}

impl Expression {
    pub(crate) fn compile(program: &Arc<Program>, text: &str) -> Result<Self, Error> {
        let (written, source) = parse_proposition(text, &program.loaded.source)?;
        let definition = program.definition();
        let expr = lower::proposition(definition, &written).map_err(|refusal| source.error(refusal))?;
        let mut absent = None;
        for_each_read(&expr, |read| absent = absent.or(program.liveness.tracks(read).then_some(read)));
        if let Some(variable) = absent {
            let name = cite(&definition.variables[variable].path[0].name);
            let cause = Cause::invalid(format!("{name} is hidden, and so has no value between steps"));
            return Err(source.error(cause.at(written.span)));
        }
        let mut translator = Translator::new(definition, program.layout(), None);
        let term = translator.term(&expr);
        let (value, guard) = (translator.value_of(term), translator.emitter.guard(term));
        let unit = translator.finish();
        Ok(Self(Arc::new(Compiled {
            program: program.clone(),
            text: text.into(),
            source,
            expr,
            unit,
            value,
            guard,
        })))
    }

    /// The value in `state`, where `moves`, `uses`, `sends` and `receives` are 0.
    ///
    /// # Errors
    ///
    /// An index out of range, a division by zero, a misused channel, or a state of another model.
    pub fn value(&self, state: &[u8]) -> Result<i32, Fault> {
        self.value_at(state, None)
    }

    /// The value in `state` when `action` is the step taken from it.
    ///
    /// # Errors
    ///
    /// As for [`value`](Self::value).
    pub fn value_at_step(&self, state: &[u8], action: &Action) -> Result<i32, Fault> {
        self.value_at(state, Some(action))
    }

    pub(crate) fn expr(&self) -> &Expr {
        &self.0.expr
    }

    pub(crate) fn mentions_step(&self) -> bool {
        self.0.expr.contains(|part| part.question().is_some_and(Question::is_about_step))
    }

    pub(crate) fn value_at(&self, state: &[u8], action: Option<&Action>) -> Result<i32, Fault> {
        self.run(state, action, |world, registers| world.value(&self.0.unit, self.0.value, state, registers))
    }

    #[inline]
    pub(crate) fn holds(&self, state: &[u8], action: Option<&Action>) -> Result<bool, Fault> {
        let Compiled { program, unit, guard, .. } = &*self.0;
        if state.len() >= program.layout().globals.len()
            && let Some(holds) = guard.glance(state)
        {
            return Ok(holds);
        }
        self.run(state, action, |world, registers| world.allows(unit, *guard, state, registers))
    }

    fn run<T>(
        &self,
        state: &[u8],
        action: Option<&Action>,
        evaluate: impl FnOnce(&World<'_>, &mut Registers) -> Result<T, Failure>,
    ) -> Result<T, Fault> {
        let Compiled { program, unit, source, .. } = &*self.0;
        let mut world = World::new(program);
        world.events = action.map_or(&[], |action| &action.events);
        // Without a question, the code reads only globals, and the processes need not be found.
        let ready = match unit.queries[..] {
            [] if state.len() >= program.layout().globals.len() => Ok(()),
            [] => Err(Problem::Foreign.unplaced()),
            _ => world.load(state),
        };
        let result = ready.and_then(|()| evaluate(&world, &mut Registers::new()));
        result.map_err(|failure| failure.explain(&program.loaded, Some(source)))
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expression").field(&self.0.text).finish()
    }
}
