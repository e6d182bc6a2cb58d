//! From written expressions to resolved ones.

use cltl_logic::source::cite;
use cltl_machine::Operator;

use super::scope::{Scope, Setting, bare, invalid};
use crate::error::{Cause, Refusal};
use crate::ir::action::Field;
use crate::ir::data::{Meaning, ProctypeId};
use crate::ir::expr::{Expr, Link, Plain, Question, Who};
use crate::span::Span;
use crate::syntax::ast::{self, Binary, ChannelQuery, ExprKind, Name, Part, ProcessQuery, Reference, Unary};

const FUNCTIONS: [&str; 5] = ["moves", "enabled", "uses", "sends", "receives"];
const ZERO: Expr = Expr::Constant(0);

fn plain(question: Plain, argument: Expr, span: Span) -> Expr {
    Expr::ask(Question::Plain(question), argument, span)
}

impl Scope<'_> {
    pub(crate) fn expression(&mut self, written: &ast::Expr) -> Result<Expr, Refusal> {
        let span = written.span;
        match &*written.kind {
            ExprKind::Number(value) => Ok(Expr::Constant(*value)),
            ExprKind::Reference(reference) => self.read(reference),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand),
            ExprKind::Chain(first, links) => self.chain(first, links),
            ExprKind::Conditional { condition, then, otherwise } => self.choice([condition, then, otherwise]),
            ExprKind::Channel(query, channel) => self.channel_query(*query, channel),
            ExprKind::Poll(receive) => self.poll(receive),
            ExprKind::Run { .. } => {
                invalid("`run` must be a whole statement, or the whole value of an assignment", span)
            }
            ExprKind::Timeout => {
                self.demands.features.timeout = true;
                Ok(plain(Plain::Timeout, ZERO, span))
            }
            ExprKind::NonProgress => Ok(plain(Plain::NoProgress, ZERO, span)),
            ExprKind::Process(query, process) => self.process_query(*query, process, span),
            ExprKind::RemoteLabel { process, label } => self.remote_label(process, label, span),
            ExprKind::RemoteVariable { process, variable } => self.remote_variable(process, variable, span),
            ExprKind::Call { function, arguments } => self.call(function, arguments, span),
        }
    }

    /// The value of a size or of a global's initializer. Variables in it have their initial values.
    pub(crate) fn constant(&mut self, written: &ast::Expr) -> Result<i32, Refusal> {
        let value = self.expression(written)?;
        let message = "this value cannot be computed before the model runs";
        self.initial_value(&value).map_or_else(|| invalid(message, written.span), Ok)
    }

    fn initial_value(&self, value: &Expr) -> Option<i32> {
        value.fold(&|leaf| {
            let Expr::Read(place) = leaf else { return None };
            let variable = &self.variables[place.variable];
            let element = place.element(|index| self.initial_value(index))?;
            // Some channels get their numbers only once all are declared.
            Some(variable.initial[element as usize])
                .filter(|&it| it != 0 || variable.scalar.meaning != Meaning::Channel)
        })
    }

    pub(crate) fn channel(&mut self, reference: &Reference) -> Result<Expr, Refusal> {
        let place = self.place(reference)?;
        let variable = &self.variables[place.variable];
        if variable.scalar.meaning != Meaning::Channel {
            let name = &variable.path[variable.path.len() - 1].name;
            return invalid(format!("{} is not a channel", cite(name)), reference.span);
        }
        Ok(Expr::Read(place))
    }

    /// The values of a message or the arguments of `run`, where a structure stands for all its fields.
    pub(crate) fn values(&mut self, written: &[ast::Expr]) -> Result<Vec<Expr>, Refusal> {
        let mut values = Vec::new();
        for value in written {
            match &*value.kind {
                ExprKind::Reference(reference) if self.is_variable(reference) => {
                    values.extend(self.places(reference)?.into_iter().map(Expr::Read));
                }
                _ => values.push(self.expression(value)?),
            }
        }
        Ok(values)
    }

    pub(crate) fn fields(&mut self, written: &[ast::Field]) -> Result<Vec<Field>, Refusal> {
        let mut fields = Vec::new();
        for field in written {
            match field {
                ast::Field::Match(value) => {
                    fields.extend(self.values(std::slice::from_ref(value))?.into_iter().map(Field::Match));
                }
                ast::Field::Reference(reference) if bare(reference) == Some("_") => {
                    fields.push(Field::Ignore)
                }
                ast::Field::Reference(reference) => match self.mtype_name(reference) {
                    Some(value) => fields.push(Field::Match(Expr::Constant(value))),
                    None => fields.extend(self.places(reference)?.into_iter().map(Field::Store)),
                },
            }
        }
        Ok(fields)
    }

    fn is_variable(&self, reference: &Reference) -> bool {
        self.lookup(&reference.parts[0].name.text).is_some()
    }

    fn mtype_name(&self, reference: &Reference) -> Option<i32> {
        self.names.constants.get(bare(reference)?).copied().filter(|_| !self.is_variable(reference))
    }

    fn read(&mut self, reference: &Reference) -> Result<Expr, Refusal> {
        if let Some(value) = self.mtype_name(reference) {
            return Ok(Expr::Constant(value));
        }
        let span = reference.span;
        match (bare(reference).filter(|_| !self.is_variable(reference)), self.setting) {
            (Some("_"), _) => invalid("`_` can only be written to", span),
            (Some(name @ ("_pid" | "_priority")), Setting::Outside) => {
                invalid(format!("`{name}` has a value only within a process"), span)
            }
            (Some("_pid"), _) => Ok(Expr::Pid),
            (Some("_priority"), _) => Ok(self.priority(Expr::Pid, span)),
            (Some("_nr_pr"), _) => Ok(Expr::Processes),
            (Some("_last"), _) => {
                self.demands.features.last = true;
                Ok(Expr::Last)
            }
            (Some("deadlock"), Setting::Outside) => Ok(plain(Plain::Deadlock, ZERO, span)),
            _ => self.place(reference).map(Expr::Read),
        }
    }

    fn priority(&mut self, process: Expr, span: Span) -> Expr {
        self.demands.features.priorities = true;
        plain(Plain::Priority, process, span)
    }

    fn unary(&mut self, operator: Unary, operand: &ast::Expr) -> Result<Expr, Refusal> {
        let (operator, constant) = match operator {
            Unary::Not => (Operator::Equal, 0),
            Unary::Negate => (Operator::Multiply, -1),
            Unary::Complement => (Operator::BitXor, -1),
        };
        Ok(self.expression(operand)?.then(operator, Expr::Constant(constant)))
    }

    fn chain(&mut self, first: &ast::Expr, written: &[ast::Link]) -> Result<Expr, Refusal> {
        let first = Box::new(self.expression(first)?);
        let mut links = Vec::with_capacity(written.len());
        for link in written {
            let operand = self.expression(&link.operand)?;
            links.push(Link { operator: operator(link.operator), span: link.span, operand });
        }
        Ok(Expr::Chain(first, links))
    }

    fn choice(&mut self, [condition, then, otherwise]: [&ast::Expr; 3]) -> Result<Expr, Refusal> {
        Ok(Expr::Choice(Box::new([
            self.expression(condition)?,
            self.expression(then)?,
            self.expression(otherwise)?,
        ])))
    }

    fn channel_query(&mut self, query: ChannelQuery, reference: &Reference) -> Result<Expr, Refusal> {
        let (question, comparison) = match query {
            ChannelQuery::Len => (Plain::Length, None),
            ChannelQuery::Empty => (Plain::Length, Some(Operator::Equal)),
            ChannelQuery::NotEmpty => (Plain::Length, Some(Operator::NotEqual)),
            ChannelQuery::Full => (Plain::Full, None),
            ChannelQuery::NotFull => (Plain::Full, Some(Operator::Equal)),
        };
        let value = plain(question, self.channel(reference)?, reference.span);
        Ok(comparison.into_iter().fold(value, |value, comparison| value.then(comparison, ZERO)))
    }

    fn poll(&mut self, receive: &ast::Receive) -> Result<Expr, Refusal> {
        let channel = self.channel(&receive.channel)?;
        let fields = self.fields(&receive.fields)?.into_iter();
        let fields = fields.map(|field| if let Field::Match(value) = field { Some(value) } else { None });
        let question = Question::Poll { random: receive.random, fields: fields.collect() };
        Ok(Expr::ask(question, channel, receive.channel.span))
    }

    fn process_query(
        &mut self,
        query: ProcessQuery,
        process: &ast::Expr,
        span: Span,
    ) -> Result<Expr, Refusal> {
        Ok(match query {
            ProcessQuery::Enabled if self.setting == Setting::Outside => {
                let (who, pid) = self.who(process)?;
                plain(Plain::Enabled(who), pid, span)
            }
            ProcessQuery::Enabled => plain(Plain::Ready, self.expression(process)?, span),
            ProcessQuery::PcValue => plain(Plain::Position, self.expression(process)?, span),
            ProcessQuery::GetPriority => {
                let process = self.expression(process)?;
                self.priority(process, span)
            }
        })
    }

    /// `P` for every process of a type, `P[pid]` for one of them, or the number of any process.
    fn who(&mut self, written: &ast::Expr) -> Result<(Who, Expr), Refusal> {
        if let ExprKind::Reference(reference) = &*written.kind
            && let [Part { name, index }] = &reference.parts[..]
            && (self.names.proctypes.contains_key(&name.text)
                || !self.is_variable(reference) && !name.text.starts_with('_'))
        {
            let who = Who { proctype: Some(self.proctype(name)?), numbered: index.is_some() };
            return Ok((who, index.as_ref().map_or(Ok(ZERO), |pid| self.expression(pid))?));
        }
        Ok((Who { proctype: None, numbered: true }, self.expression(written)?))
    }

    /// The type and the number of the process in a remote reference. With no number, it is the oldest.
    fn remote(&mut self, process: &Part) -> Result<(ProctypeId, Expr), Refusal> {
        let proctype = self.proctype(&process.name)?;
        let oldest = || Ok(plain(Plain::Oldest(proctype), ZERO, process.name.span));
        Ok((proctype, process.index.as_ref().map_or_else(oldest, |pid| self.expression(pid))?))
    }

    fn remote_label(&mut self, process: &Part, label: &Name, span: Span) -> Result<Expr, Refusal> {
        let (proctype, pid) = self.remote(process)?;
        self.demands.labels.push((proctype, label.clone()));
        Ok(Expr::ask(Question::At(proctype, label.clone()), pid, span))
    }

    fn remote_variable(&mut self, process: &Part, variable: &Reference, span: Span) -> Result<Expr, Refusal> {
        let (proctype, pid) = self.remote(process)?;
        match bare(variable) {
            Some("_pid") => return Ok(pid),
            Some("_p") => return Ok(plain(Plain::Position, pid, span)),
            Some("_priority") => return Ok(self.priority(pid, span)),
            _ => {}
        }
        let (locals, name) = (&self.names.proctypes[usize::from(proctype)].locals, &variable.parts[0].name);
        let unknown = || Cause::unknown("local variable", &name.text, locals.keys()).at(name.span);
        let symbol = locals.get(&name.text).ok_or_else(unknown)?;
        let place = self.follow(symbol, variable)?.single(variable.span)?;
        Ok(Expr::ask(Question::Remote(place), pid, span))
    }

    fn call(&mut self, function: &Name, arguments: &[ast::Expr], span: Span) -> Result<Expr, Refusal> {
        let name = &*function.text;
        if !FUNCTIONS.contains(&name) {
            return Err(Cause::unknown("function", name, FUNCTIONS).at(function.span));
        }
        let ([argument], Setting::Outside) = (arguments, self.setting) else {
            return invalid(format!("`{name}` takes one argument, and only in a proposition"), span);
        };
        if name == "moves" {
            let (who, pid) = self.who(argument)?;
            return Ok(plain(Plain::Moves(who), pid, span));
        }
        let channel = match &*argument.kind {
            ExprKind::Reference(reference) => self.channel(reference)?,
            ExprKind::RemoteVariable { .. } => self.expression(argument)?,
            _ => return invalid(format!("`{name}` takes a channel"), argument.span),
        };
        Ok(match name {
            "sends" => plain(Plain::Sends, channel, span),
            "receives" => plain(Plain::Receives, channel, span),
            _ => plain(Plain::Sends, channel.clone(), span)
                .then(Operator::Or, plain(Plain::Receives, channel, span)),
        })
    }
}

fn operator(written: Binary) -> Operator {
    match written {
        Binary::Or => Operator::Or,
        Binary::And => Operator::And,
        Binary::BitOr => Operator::BitOr,
        Binary::BitXor => Operator::BitXor,
        Binary::BitAnd => Operator::BitAnd,
        Binary::Equal => Operator::Equal,
        Binary::NotEqual => Operator::NotEqual,
        Binary::Less => Operator::Less,
        Binary::AtMost => Operator::AtMost,
        Binary::AtLeast => Operator::AtLeast,
        Binary::Greater => Operator::Greater,
        Binary::ShiftLeft => Operator::ShiftLeft,
        Binary::ShiftRight => Operator::ShiftRight,
        Binary::Add => Operator::Add,
        Binary::Subtract => Operator::Subtract,
        Binary::Multiply => Operator::Multiply,
        Binary::Divide => Operator::Divide,
        Binary::Remainder => Operator::Remainder,
    }
}
