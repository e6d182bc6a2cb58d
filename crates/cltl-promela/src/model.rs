//! A compiled model, and how it serves as a [`System`].

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use cltl_automata::Property;
use cltl_logic::source::{cite, decode};
use cltl_system::{
    Class, DeadEnds, Fairness, Focus, Focused, Proposition, PropositionError, Quantity, Steps, System,
};

use crate::action::Action;
use crate::error::{Cause, Error, Warning};
use crate::expression::Expression;
use crate::fault::{Failure, Fault, Problem};
use crate::layout::Layout;
use crate::limits::{STEPS, SUCCESSOR_BYTES};
use crate::liveness::Liveness;
use crate::preprocess::Options;
use crate::program::{Loaded, Program};
use crate::property::properties;
use crate::reduce::expand::{Sink, expand};
use crate::reduce::observer;
use crate::reduce::plan::Plan;
use crate::run::walk::Walker;
use crate::syntax::{Parsed, parse_model};
use crate::{describe, lift, lower};

/// The most warnings about names and statements.
const MOST_REMARKS: usize = 20;

/// A Promela model, compiled and ready to explore as a [`System`].
///
/// Its states are those that Spin stores with every reduction off. They are byte strings whose length changes as
/// processes come and go, and whose layout is private: read them with [`expression`](Self::expression). Clones share
/// the compiled code.
#[derive(Clone)]
pub struct Model {
    program: Arc<Program>,
    initial: Arc<[u8]>,
    /// How steps are left out, in a model that is focused on one question.
    plan: Option<Arc<Plan>>,
    warnings: Arc<[Warning]>,
    properties: Arc<[Property]>,
    fairness: Option<Fairness>,
    dead_ends: DeadEnds,
}

impl Model {
    /// Compiles a model that includes no file, in time and space linear in its text and its variables.
    ///
    /// # Errors
    ///
    /// The text is not a Promela model, embeds C, has a `trace` or a `notrace`, or exceeds a limit.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, &Options::new())
    }

    /// Compiles a model with the macros of `options`, and the files that they let it include.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), or an included file cannot be read.
    pub fn parse_with(text: &str, options: &Options) -> Result<Self, Error> {
        let Parsed { items, source, mut warnings } = parse_model(text, options)?;
        let (definition, mut remarks) = lower::model(&items).map_err(|refusal| source.error(refusal))?;
        if definition.active.is_empty() {
            return Err(Cause::invalid("no process runs: the model has no `init` and no `active proctype`")
                .unplaced());
        }
        let layout = Layout::new(&definition).map_err(|refusal| source.error(refusal))?;
        let liveness = Liveness::new(&definition, true, |id| definition.variables[id].hidden);
        for (id, variable) in definition.variables.iter().enumerate() {
            if variable.hidden && variable.written && !liveness.tracks(id) {
                let remark = "may carry a value from one step to another, so it stays in the state though it is hidden";
                remarks.push((format!("{} {remark}", cite(&variable.path[0].name)), variable.span));
            }
        }
        remarks.dedup();
        // Finding a place reads the text up to it.
        let remarks = remarks.into_iter().take(MOST_REMARKS);
        warnings.extend(remarks.map(|(remark, span)| Warning::new(remark, source.locate(span))));

        let loaded = Arc::new(Loaded { source, definition, layout });
        let properties = properties(&loaded).map_err(|refusal| loaded.source.error(refusal))?.into();
        let program = Arc::new(Program::new(loaded, true, liveness));
        let initial =
            Walker::new(&program).initial_state().map_err(|failure| failure.refuse(&program.loaded))?.into();
        Ok(Self {
            program,
            initial,
            warnings: warnings.into(),
            properties,
            plan: None,
            fairness: None,
            dead_ends: DeadEnds::Repeat,
        })
    }

    /// Compiles the contents of a file, in UTF-8, UTF-16 or Latin-1.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), or the bytes are not text.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes_with(bytes, &Options::new())
    }

    /// As [`from_bytes`](Self::from_bytes), with `options`.
    ///
    /// # Errors
    ///
    /// As for [`parse_with`](Self::parse_with), or the bytes are not text.
    pub fn from_bytes_with(bytes: &[u8], options: &Options) -> Result<Self, Error> {
        Self::parse_with(&decode(bytes).map_err(|error| Cause::invalid(error).unplaced())?, options)
    }

    /// Sets whether only behaviours count that are fair to each process, and in which sense. At first all count.
    ///
    /// Each `_pid` is a [`Class`], which holds the steps that its process takes part in.
    #[must_use]
    pub fn with_fairness(self, fairness: impl Into<Option<Fairness>>) -> Self {
        Self { fairness: fairness.into(), ..self }
    }

    /// Sets whether a failed `assert` is a [`Fault`], as it is at first, or a step like any other.
    #[must_use]
    pub fn with_assertions(self, assertions: bool) -> Self {
        let Program { loaded, liveness, .. } = &*self.program;
        Self { program: Arc::new(Program::new(loaded.clone(), assertions, liveness.clone())), ..self }
    }

    /// Sets what becomes of a run that reaches a state with no step. At first that state repeats for ever.
    #[must_use]
    pub fn with_dead_ends(self, dead_ends: DeadEnds) -> Self {
        Self { dead_ends, ..self }
    }

    /// What the text says that may not do what its author meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The `ltl` blocks and never claims of the model.
    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    /// Compiles anything that could be a proposition, such as `len(c)`, `P[1]:x + 1` or `sends(c)`, to read its
    /// value along a witness.
    ///
    /// # Errors
    ///
    /// The text is not an expression, or names something that the model lacks.
    pub fn expression(&self, text: &str) -> Result<Expression, Error> {
        Expression::compile(&self.program, text)
    }

    fn explain(&self, failure: Failure) -> Fault {
        failure.explain(&self.program.loaded, None)
    }

    /// The same model with all left out that cannot change the answer to a question, if there is any such thing.
    fn reduced(&self, focus: &Focus) -> Option<Self> {
        let texts = focus.propositions().iter().chain(focus.quantities());
        let expressions = texts.map(|text| self.expression(text).ok()).collect::<Option<Vec<_>>>()?;
        let seen: Vec<_> = expressions.iter().map(Expression::expr).collect();
        let (definition, assertions) = (self.program.definition(), self.program.assertions);
        let observed = observer::variables(definition, &seen);
        let liveness = Liveness::new(definition, assertions, |id| !observed[id]);
        let plan = (!focus.counts_steps())
            .then(|| Plan::new(definition, &liveness, &seen, self.fairness.is_some()))
            .flatten();
        let resets = liveness.resets_more_than(definition, &self.program.liveness);
        let program = Arc::new(Program::new(self.program.loaded.clone(), assertions, liveness));
        let initial: Arc<[u8]> = Walker::new(&program).initial_state().ok()?.into();
        let plan = plan.and_then(|plan| plan.tuned(&program, &initial));
        if plan.is_none() && !resets {
            return None;
        }
        Some(Self { program, initial, plan: plan.map(Arc::new), ..self.clone() })
    }
}

/// Hands steps to the engine, with the classes of their processes.
struct Outlet<'a> {
    steps: &'a mut Steps<[u8], Action>,
    fairness: Option<Fairness>,
}

impl Sink for Outlet<'_> {
    #[inline]
    fn push(&mut self, action: Action, _: &[u8], target: &[u8]) -> Result<(), Failure> {
        let count = self.steps.len() + 1;
        Problem::check(STEPS, count)
            .and_then(|()| Problem::check(SUCCESSOR_BYTES, count.saturating_mul(target.len())))
            .and_then(|()| self.steps.reserve_bytes(target.len()).map_err(Problem::Memory))
            .map_err(Problem::unplaced)?;
        let classes = self.fairness.map(|fairness| (fairness, action.clone()));
        let pushed = self.steps.push_with(action, target, |_| Ok(()))?;
        if let Some((fairness, action)) = classes {
            action.processes().fold(pushed, |pushed, pid| pushed.class(Class::new(fairness, pid)));
        }
        Ok(())
    }

    fn clear(&mut self) {
        self.steps.clear();
    }
}

impl System for Model {
    type State = [u8];
    type Action = Action;
    type Error = Fault;

    fn initial_states(&self) -> Vec<Vec<u8>> {
        vec![self.initial.to_vec()]
    }

    fn successors(&self, state: &[u8], steps: &mut Steps<[u8], Action>) -> Result<(), Fault> {
        let outlet = &mut Outlet { steps, fairness: self.fairness };
        expand(&self.program, self.plan.as_deref(), state, outlet).map_err(|failure| self.explain(failure))
    }

    fn focus(&self, focus: &Focus) -> Option<Focused<'_, Self>> {
        let small = (!focus.keeps_states() && self.plan.is_none()).then(|| self.reduced(focus))??;
        Some(Focused::new(small.clone()).lifting(move |full, state, action, _| {
            let parts = lift::parts(&small.program, small.plan.as_deref(), state, action.id);
            parts
                .and_then(|parts| lift::replay(&self.program, full, &parts))
                .map_err(|failure| self.explain(failure))
        }))
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, [u8], Action>, PropositionError> {
        let expression = self.expression(name).map_err(PropositionError::other)?;
        Ok(if expression.mentions_step() {
            Proposition::try_step(move |state, action| expression.holds(state, action))
        } else {
            Proposition::try_state(move |state| expression.holds(state, None))
        })
    }

    fn quantity(&self, name: &str) -> Result<Quantity<'_, [u8], Action>, PropositionError> {
        let expression = self.expression(name).map_err(PropositionError::other)?;
        Ok(Quantity::new(move |state, action| expression.value_at(state, action).map(i64::from)))
    }

    fn dead_ends(&self) -> DeadEnds {
        self.dead_ends
    }

    fn describe_state(&self, state: &[u8]) -> String {
        describe::state(&self.program, state).unwrap_or_else(|failure| self.explain(failure).to_string())
    }

    fn describe_step(&self, state: &[u8], action: &Action, next: &[u8]) -> String {
        describe::step(&self.program, state, action.id, next)
            .unwrap_or_else(|failure| self.explain(failure).to_string())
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
            .field("proctypes", &self.program.definition().names.proctypes.keys())
            .field("assertions", &self.program.assertions)
            .field("fairness", &self.fairness)
            .field("dead_ends", &self.dead_ends)
            .finish_non_exhaustive()
    }
}
