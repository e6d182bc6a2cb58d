//! Compiles the transitions of a process, and files them where the search will look for them.
//!
//! A buffered channel becomes ordinary guards and assignments on its count and its columns, so the search
//! knows only two kinds of step: one transition, or a rendezvous of two.

use super::declare::state_of;
use super::emit::{Emitter, Statement};
use super::resolve::{Access, Scope};
use super::term::{Term, TermId};
use crate::error::{Kind, Limit, Refusal, quote};
use crate::layout::Width;
use crate::operator::Operator;
use crate::program::{Assertion, Automaton, Edge, Listener, Location, Origin, Port, Reception};
use crate::run::machine::{Effect, MESSAGE, PASS};
use crate::symbols::{Buffer, Channel, Control};
use crate::syntax::ast::{self, Attribute, Expr, Message, Span, Target};

/// The parts of a program that all processes add to.
pub(crate) struct Tables {
    pub(crate) emitter: Emitter,
    pub(crate) listeners: Vec<Vec<Listener>>,
    pub(crate) effects: Vec<Effect>,
    pub(crate) origins: Vec<Origin>,
    /// The number of values that each channel was first used with.
    arities: Vec<Option<usize>>,
}

/// What a `sync` adds to its transition.
#[derive(Default)]
struct Exchange {
    port: Option<Port>,
    is_rendezvous: bool,
    /// That the buffer has room, or has a message.
    ready: Option<TermId>,
    /// What a sender in a rendezvous computes before anything changes.
    message: Vec<Statement>,
    /// What happens before the process moves.
    transfer: Vec<Statement>,
}

impl Tables {
    pub(crate) fn new(emitter: Emitter, channels: usize) -> Self {
        let listeners = (0..channels).map(|_| Vec::new()).collect();
        Self { emitter, listeners, effects: Vec::new(), origins: Vec::new(), arities: vec![None; channels] }
    }

    pub(crate) fn process(
        &mut self,
        scope: Scope<'_>,
        number: u32,
        declaration: &ast::Process,
    ) -> Result<Automaton, Refusal> {
        let process = &scope.symbols.processes[number as usize];
        let state = |name| state_of(process, scope.source, name);
        let mut locations: Box<[Location]> = process.states.iter().map(|_| Location::default()).collect();
        for attribute in &declaration.attributes {
            match *attribute {
                Attribute::Commit(name) => locations[state(name)? as usize].committed = true,
                Attribute::Accept(name) => _ = state(name)?,
                Attribute::Assert(name, claim) => {
                    let assertions = &mut locations[state(name)? as usize].assertions;
                    let term = self.term(scope, claim)?;
                    assertions.push(Assertion { guard: self.emitter.guard(term), span: claim.span });
                }
            }
        }

        let mut receptions = Vec::new();
        let mut previous = None;
        for written in &declaration.transitions {
            self.emitter.terms.clear();
            let source = match written.source {
                Some(name) => state(name)?,
                None => previous.ok_or(Kind::NoSource.at(written.arrow))?,
            };
            previous = Some(source);
            let target = state(written.target)?;
            let condition = written.guard.map(|guard| self.term(scope, guard)).transpose()?;
            let exchange = written.sync.as_ref().map(|sync| self.exchange(scope, sync)).transpose()?;
            let Exchange { port, is_rendezvous, ready, message, transfer: mut statements } =
                exchange.unwrap_or_default();
            if let Control(Some(cell)) = process.control
                && source != target
            {
                statements.push(Statement::Store { cell, value: self.emitter.terms.constant(target as i32) });
            }
            for effect in &written.effects {
                let value = self.term(scope, effect.value)?;
                statements.push(self.store(scope, &effect.target, value)?);
            }

            let terms = &mut self.emitter.terms;
            let always = terms.constant(1);
            let (ready, condition) = (ready.unwrap_or(always), condition.unwrap_or(always));
            let condition = terms.binary(Operator::And, ready, condition, Span::default());
            let start = self.emitter.here();
            let guard = self.emitter.guard(condition);
            let message = if message.is_empty() { PASS } else { self.emitter.effect(&message).rest };
            self.effects.push(self.emitter.effect(&statements));

            let transition = self.origins.len() as u32;
            let (addresses, arrow) = (start..self.emitter.here(), written.arrow);
            self.origins.push(Origin { process: number, source, target, port, message, addresses, arrow });
            match port.filter(|_| is_rendezvous) {
                Some(Port { channel, sends: false }) => {
                    receptions.push((channel, Reception { source, guard, transition }));
                }
                sending => {
                    let offer = sending.map(|port| port.channel);
                    locations[source as usize].edges.push(Edge { guard, transition, offer });
                }
            }
        }

        let listens = !receptions.is_empty();
        receptions.sort_by_key(|(_, reception)| reception.source);
        for (channel, reception) in receptions {
            self.listen(channel, number, process.control, reception);
        }
        Ok(Automaton { control: process.control, locations, listens })
    }

    fn listen(&mut self, channel: u32, process: u32, control: Control, reception: Reception) {
        let listeners = &mut self.listeners[channel as usize];
        let sources = 1 << (reception.source % 64);
        match listeners.last_mut().filter(|listener| listener.process == process) {
            Some(listener) => {
                listener.sources |= sources;
                listener.receptions.push(reception);
            }
            None => listeners.push(Listener { process, control, sources, receptions: vec![reception] }),
        }
    }

    fn term(&mut self, scope: Scope<'_>, expression: Expr) -> Result<TermId, Refusal> {
        scope.expression(expression, &mut self.emitter.terms)
    }

    fn store(&mut self, scope: Scope<'_>, target: &Target, value: TermId) -> Result<Statement, Refusal> {
        let name = target.name;
        let variable = scope.variable(name)?;
        let row = variable.live.ok_or_else(|| Kind::WriteToConst(quote(scope.source.name(name))).at(name))?;
        let index = target.index.map(|index| self.term(scope, index)).transpose()?;
        Ok(match scope.access(variable, name, index, &self.emitter.terms)? {
            Access::Known(index) => Statement::Store { cell: row.cell(index), value },
            Access::Computed(index) => Statement::StoreElement { row, index, value, name },
        })
    }

    fn exchange(&mut self, scope: Scope<'_>, sync: &ast::Sync) -> Result<Exchange, Refusal> {
        let number = scope.channel(sync.channel)?;
        let channel = &scope.symbols.channels[number as usize];
        self.check_arity(scope, sync, number, channel)?;
        let port = Some(Port { channel: number, sends: matches!(sync.message, Message::Send(_)) });
        if let Some(buffer) = &channel.buffer {
            return Ok(Exchange { port, ..self.use_buffer(scope, sync, buffer)? });
        }
        let mut exchange = Exchange { port, is_rendezvous: true, ..Exchange::default() };
        match &sync.message {
            Message::Send(values) => {
                for (field, &value) in values.iter().enumerate() {
                    let width = channel.fields.get(field).copied().unwrap_or(Width::Long);
                    let (register, value) = (MESSAGE + field as u8, self.term(scope, value)?);
                    exchange.message.push(Statement::Send { register, width, value });
                }
            }
            Message::Receive(targets) => {
                for (target, register) in targets.iter().zip(MESSAGE..) {
                    let value = self.emitter.terms.add(Term::Register(register));
                    exchange.transfer.push(self.store(scope, target, value)?);
                }
            }
        }
        Ok(exchange)
    }

    fn use_buffer(
        &mut self,
        scope: Scope<'_>,
        sync: &ast::Sync,
        buffer: &Buffer,
    ) -> Result<Exchange, Refusal> {
        let count = self.emitter.terms.add(Term::Load(buffer.count));
        let mut transfer = Vec::new();
        let (blocked_at, change) = match &sync.message {
            Message::Send(values) => {
                for (&row, &value) in buffer.columns.iter().zip(values) {
                    let value = self.term(scope, value)?;
                    transfer.push(Statement::StoreElement { row, index: count, value, name: sync.channel });
                }
                (buffer.capacity as i32, 1)
            }
            Message::Receive(targets) => {
                for (column, target) in buffer.columns.iter().zip(targets) {
                    let value = self.emitter.terms.add(Term::Load(column.cell(0)));
                    transfer.push(self.store(scope, target, value)?);
                }
                transfer.extend(buffer.columns.iter().copied().map(Statement::Dequeue));
                (0, -1)
            }
        };
        let terms = &mut self.emitter.terms;
        let value = terms.with_constant(Operator::Add, count, change);
        transfer.push(Statement::Store { cell: buffer.count, value });
        let ready = Some(terms.with_constant(Operator::NotEqual, count, blocked_at));
        Ok(Exchange { ready, transfer, ..Exchange::default() })
    }

    /// All uses of a channel must agree on the number of values, except that a bare `c?` takes any message.
    fn check_arity(
        &mut self,
        scope: Scope<'_>,
        sync: &ast::Sync,
        number: u32,
        channel: &Channel,
    ) -> Result<(), Refusal> {
        let given = match &sync.message {
            Message::Receive(targets) if targets.is_empty() => return Ok(()),
            Message::Receive(targets) => targets.len(),
            Message::Send(values) => values.len(),
        };
        Limit::Fields.check(given as u64, sync.channel)?;
        let first = if channel.fields.is_empty() { given } else { channel.fields.len() };
        let expected = *self.arities[number as usize].get_or_insert(first);
        if given != expected {
            let channel = quote(scope.source.name(sync.channel));
            return Err(Kind::Arity { channel, expected, given }.at(sync.channel));
        }
        Ok(())
    }
}
