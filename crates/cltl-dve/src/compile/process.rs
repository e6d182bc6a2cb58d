//! Compiles the transitions of a process, and files them where the search will look for them.
//!
//! A buffered channel becomes ordinary guards and assignments on its count and its columns, so the search
//! knows only two kinds of step: one transition, or a rendezvous of two.

use std::ops::Range;

use cltl_machine::{
    Cell, Emitter, Field, MESSAGE, Operator, Span, Specializer, Statement, Substitution, Term, TermId, Terms,
    Width,
};

use super::declare::state_of;
use super::resolve::Scope;
use crate::error::{Kind, Limit, Refusal, quote};
use crate::program::{Assertion, Automaton, Edge, Listener, Location, Origin, Port, Reception};
use crate::symbols::{Buffer, Channel, Control};
use crate::syntax::ast::{self, Attribute, Expr, Message, Target};

/// The parts of a program that all processes add to.
pub(crate) struct Tables {
    pub(crate) emitter: Emitter,
    pub(crate) listeners: Vec<Vec<Listener>>,
    pub(crate) origins: Vec<Origin>,
    /// The number of values that each channel was first used with.
    arities: Vec<Option<usize>>,
    specializer: Specializer,
}

/// A transition with its names resolved.
struct Lowered {
    number: u32,
    guard: TermId,
    /// The channel, if it sends in a rendezvous, and how it computes the message.
    offer: Option<u32>,
    message: Vec<Statement>,
    statements: Vec<Statement>,
    /// Where all its terms are.
    terms: Range<usize>,
}

impl Lowered {
    /// The transition as it is when `cell` holds `value` in its source state.
    fn given(&self, terms: &mut Terms, constants: &[u8], cell: Cell, value: i32) -> Self {
        let known = Substitution::new(terms, constants, self.terms.clone(), cell, value);
        Self {
            guard: known.term(self.guard),
            message: known.statements(terms, &self.message),
            // A sender's effect comes after the receiver's, which may write to anything.
            statements: match self.offer {
                Some(_) => self.statements.clone(),
                None => known.statements(terms, &self.statements),
            },
            terms: self.terms.clone(),
            ..*self
        }
    }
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
        Self {
            emitter,
            listeners,
            specializer: Specializer::default(),
            origins: Vec::new(),
            arities: vec![None; channels],
        }
    }

    pub(crate) fn process(
        &mut self,
        scope: Scope<'_>,
        number: u32,
        declaration: &ast::Process,
    ) -> Result<Automaton, Refusal> {
        let process = &scope.symbols.processes[number as usize];
        let state = |name| state_of(process, scope.source, name);
        self.emitter.terms.truncate(0);
        self.emitter.owner = None;
        let mut committed = vec![false; process.states.len()];
        let mut assertions: Vec<Vec<Assertion>> = process.states.iter().map(|_| Vec::new()).collect();
        for attribute in &declaration.attributes {
            match *attribute {
                Attribute::Commit(name) => committed[state(name)? as usize] = true,
                Attribute::Accept(name) => _ = state(name)?,
                Attribute::AcceptSets(_, ref sets) => {
                    sets.iter().flatten().try_for_each(|&name| state(name).map(drop))?;
                }
                Attribute::Assert(name, claim) => {
                    let (state, term) = (state(name)?, self.term(scope, claim)?);
                    assertions[state as usize]
                        .push(Assertion { guard: self.emitter.guard(term), span: claim.span });
                }
            }
        }

        let mut leaving: Vec<Vec<Lowered>> = process.states.iter().map(|_| Vec::new()).collect();
        let mut receptions = Vec::new();
        let mut previous = None;
        for written in &declaration.transitions {
            let source = match written.source {
                Some(name) => state(name)?,
                None => previous.ok_or(Kind::NoSource.at(written.arrow))?,
            };
            previous = Some(source);
            let origin = Origin {
                process: number,
                source,
                target: state(written.target)?,
                port: None,
                arrow: written.arrow,
            };
            match self.lower(scope, written, origin)? {
                (lowered, Some(channel)) => {
                    receptions.push((channel, Reception { source, edge: self.edge(&lowered) }))
                }
                (lowered, None) => leaving[source as usize].push(lowered),
            }
        }

        let listens = !receptions.is_empty();
        receptions.sort_by_key(|(_, reception)| reception.source);
        for (channel, reception) in receptions {
            self.listen(channel, number, process.control, reception);
        }
        let locations =
            leaving.iter().zip(committed).zip(assertions).map(|((leaving, committed), assertions)| {
                let (selector, cases) = self.cases(scope, leaving).unwrap_or((Field::ZERO, Vec::new()));
                let edges = leaving.iter().map(|lowered| self.edge(lowered)).collect();
                Location { edges, cases: cases.into(), selector, committed, assertions: assertions.into() }
            });
        Ok(Automaton { control: process.control, locations: locations.collect(), listens })
    }

    /// Resolves a transition and records its origin. Also gives its channel if it receives in a rendezvous.
    fn lower(
        &mut self,
        scope: Scope<'_>,
        written: &ast::Transition,
        origin: Origin,
    ) -> Result<(Lowered, Option<u32>), Refusal> {
        let first_term = self.emitter.terms.len();
        let conditions =
            written.guards.iter().map(|&guard| self.term(scope, guard)).collect::<Result<Vec<_>, _>>()?;
        let exchange = written.sync.as_ref().map(|sync| self.exchange(scope, sync)).transpose()?;
        let Exchange { port, is_rendezvous, ready, message, transfer: mut statements } =
            exchange.unwrap_or_default();
        if let Some(cell) = scope.symbols.processes[origin.process as usize].control.cell()
            && origin.source != origin.target
        {
            statements
                .push(Statement::Store { cell, value: self.emitter.terms.constant(origin.target as i32) });
        }
        for effect in &written.effects {
            let value = self.term(scope, effect.value)?;
            statements.push(self.store(scope, &effect.target, value)?);
        }

        let terms = &mut self.emitter.terms;
        let always = terms.constant(1);
        let both = |left, right| terms.binary(Operator::And, left, right, Span::default());
        let guard = conditions.into_iter().fold(ready.unwrap_or(always), both);
        let number = self.origins.len() as u32;
        self.origins.push(Origin { port, ..origin });
        let meeting =
            |sends| port.filter(|port| is_rendezvous && port.sends == sends).map(|port| port.channel);
        let terms = first_term..terms.len();
        Ok((Lowered { number, guard, offer: meeting(true), message, statements, terms }, meeting(false)))
    }

    fn edge(&mut self, lowered: &Lowered) -> Edge {
        let emitter = &mut self.emitter;
        emitter.owner = Some(lowered.number);
        Edge {
            guard: emitter.guard(lowered.guard),
            effect: emitter.effect(&lowered.statements),
            transition: lowered.number,
            process: self.origins[lowered.number as usize].process,
            offer: lowered.offer,
            message: emitter.effect(&lowered.message),
        }
    }

    /// A variable, and what is left of `transitions` for each of its first values.
    fn cases(&mut self, scope: Scope<'_>, transitions: &[Lowered]) -> Option<(Field, Vec<Box<[Edge]>>)> {
        let parts = transitions.iter().map(|it| (it.terms.clone(), &it.statements[..]));
        let (cell, count) = self.specializer.choose(&self.emitter.terms, parts)?;
        let general = self.emitter.terms.len();
        let cases = (0..count as i32).map(|value| {
            let edges = transitions.iter().filter_map(|transition| {
                self.emitter.terms.truncate(general);
                let special = transition.given(&mut self.emitter.terms, scope.constants, cell, value);
                (self.emitter.terms.as_constant(special.guard) != Some(0)).then(|| self.edge(&special))
            });
            edges.collect()
        });
        Some((Field::of(cell)?, cases.collect()))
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
        let index = scope.index(variable, name, index, &mut self.emitter.terms)?;
        Ok(Statement::store(&self.emitter.terms, row, index, value, name))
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
