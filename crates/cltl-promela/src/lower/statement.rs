//! From basic statements and local declarations to actions.

use cltl_logic::source::cite;
use cltl_machine::Operator;

use super::declare::Declarer;
use super::scope::{Scope, bare, invalid};
use crate::error::Refusal;
use crate::ir::action::Action;
use crate::ir::expr::{Expr, Index, Place};
use crate::ir::names::Symbol;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, Initializer, Name, Reference, StatementKind};

/// `place = place + change`
pub(super) fn add(place: &Place, change: i32) -> Action {
    Action::Assign(place.clone(), Expr::Read(place.clone()).then(Operator::Add, Expr::Constant(change)))
}

impl Scope<'_> {
    /// The action of a statement with none inside it.
    pub(super) fn action(&mut self, statement: &StatementKind) -> Result<Action, Refusal> {
        Ok(match statement {
            StatementKind::Else => Action::Else,
            StatementKind::Condition(value) => match self.run(value, None)? {
                Some(run) => run,
                None => match self.expression(value)? {
                    value if value.constant().is_some_and(|it| it != 0) => Action::Pass,
                    value => Action::Condition(value),
                },
            },
            StatementKind::Assign(target, value) => self.assignment(target, value)?,
            StatementKind::Increment(target) => add(&self.target(target)?, 1),
            StatementKind::Decrement(target) => add(&self.target(target)?, -1),
            StatementKind::Send { channel, sorted, values } => Action::Send {
                channel: self.channel(channel)?,
                sorted: *sorted,
                values: self.values(values)?,
            },
            StatementKind::Receive { receive, keeps } => {
                let (channel, fields) = (self.channel(&receive.channel)?, self.fields(&receive.fields)?);
                Action::Receive { channel, random: receive.random, keeps: *keeps, fields }
            }
            // The number of a new process is never 0, and is not worth printing.
            StatementKind::Assert(claim) => match self.run(claim, None)? {
                Some(run) => run,
                None => Action::Assert(self.expression(claim)?),
            },
            StatementKind::Print(values) => match values.iter().find_map(|it| self.run(it, None).transpose())
            {
                Some(run) => run?,
                None => Action::Discard(self.values(values)?),
            },
            StatementKind::SetPriority { process, priority } => {
                let process = self.expression(process)?;
                self.set_priority(process, priority)?
            }
            _ => unreachable!("a compound statement has no action"),
        })
    }

    /// The element that an assignment writes to.
    pub(super) fn target(&mut self, reference: &Reference) -> Result<Place, Refusal> {
        match bare(reference).filter(|name| self.lookup(name).is_none()) {
            Some(name)
                if self.names.constants.contains_key(name) || ["_pid", "_nr_pr", "_last"].contains(&name) =>
            {
                invalid(format!("{} cannot be written to", cite(name)), reference.span)
            }
            _ => self.place(reference),
        }
    }

    fn assignment(&mut self, target: &Reference, value: &ast::Expr) -> Result<Action, Refusal> {
        let place = match bare(target) {
            Some("_priority") => return self.set_priority(Expr::Pid, value),
            Some("_") => None,
            _ => Some(self.target(target)?),
        };
        Ok(match (self.run(value, place.as_ref())?, place) {
            (Some(run), _) => run,
            (None, Some(place)) => Action::Assign(place, self.expression(value)?),
            (None, None) => Action::Discard(vec![self.expression(value)?]),
        })
    }

    fn set_priority(&mut self, process: Expr, priority: &ast::Expr) -> Result<Action, Refusal> {
        self.demands.features.priorities = true;
        Ok(Action::SetPriority { process, priority: self.expression(priority)? })
    }

    /// The priority of a process, which is 1 unless it is `written`.
    pub(super) fn initial_priority(&mut self, written: Option<&ast::Expr>) -> Result<u8, Refusal> {
        let Some(written) = written else { return Ok(1) };
        self.demands.features.priorities = true;
        let priority = u8::try_from(self.constant(written)?.max(1));
        priority.or_else(|_| invalid("a priority must be at most 255", written.span))
    }

    /// The action, if `value` is a `run`.
    fn run(&mut self, value: &ast::Expr, result: Option<&Place>) -> Result<Option<Action>, Refusal> {
        let ExprKind::Run { process, arguments, priority } = &*value.kind else { return Ok(None) };
        self.demands.features.run = true;
        Ok(Some(Action::Run {
            proctype: self.proctype(process)?,
            arguments: self.values(arguments)?,
            priority: self.initial_priority(priority.as_ref())?,
            result: result.cloned(),
        }))
    }
}

/// One element of a name of a basic type.
fn element(symbol: &Symbol, position: u32, name: Span) -> Place {
    let index = symbol.length.map(|length| Index { value: Expr::Constant(position as i32), length, name });
    Place { variable: symbol.first, indices: index.into_iter().collect() }
}

impl Declarer {
    /// Declares a local that comes before every statement. Gives what a process must assign when it starts.
    pub(super) fn early_local(
        &mut self,
        declaration: &ast::Declaration,
        written: &ast::Variable,
    ) -> Result<Vec<(Place, Expr)>, Refusal> {
        let value = match &written.initializer {
            Some(Initializer::Value(value)) => Some(self.scope().expression(value)?),
            _ => None,
        };
        let Some(value) = value.filter(|value| value.constant().is_none()) else {
            return self.variable(declaration, written, written.initializer.as_ref()).map(|_| Vec::new());
        };
        let symbol = self.variable(declaration, written, None)?;
        if symbol.structure.is_some() {
            self.ignore_initializer(written.span);
            return Ok(Vec::new());
        }
        let place = |position| element(&symbol, position, written.span);
        let copies = (1..symbol.length.unwrap_or(1)).map(|position| (place(position), Expr::Read(place(0))));
        Ok(std::iter::once((place(0), value)).chain(copies).collect())
    }

    /// Declares a local that comes after a statement or within one. Gives the step that Spin makes of that.
    pub(super) fn late_local(
        &mut self,
        declaration: &ast::Declaration,
        written: &ast::Variable,
    ) -> Result<Option<Action>, Refusal> {
        let value = match &written.initializer {
            None => Expr::Constant(0),
            Some(Initializer::Value(value)) => self.scope().expression(value)?,
            initializer => return self.variable(declaration, written, initializer.as_ref()).map(|_| None),
        };
        let symbol = self.variable(declaration, written, None)?;
        if symbol.length.is_some() && written.initializer.is_some() {
            let remark = "after the first statement, an initializer sets only the first element of an array";
            self.remarks.push((remark.to_owned(), written.span));
        }
        Ok(Some(match symbol.structure {
            Some(_) => Action::Pass,
            None => Action::Assign(element(&symbol, 0, written.span), value),
        }))
    }

    /// A local with which a `for` counts the messages of a channel.
    pub(super) fn counter(&mut self, span: Span) -> Result<Place, Refusal> {
        let name = Name { text: format!("_for{}", self.definition.variables.len()).into(), span };
        let written = ast::Variable { name, length: None, bits: None, initializer: None, span };
        let declaration = ast::Declaration { visibility: None, ty: ast::Type::Byte, variables: Vec::new() };
        Ok(element(&self.variable(&declaration, &written, None)?, 0, span))
    }
}
