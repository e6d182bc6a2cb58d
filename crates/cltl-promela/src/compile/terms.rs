//! From resolved expressions to terms of the machine.

use cltl_machine::{Emitter, MESSAGE, Operator, Row, Statement, Term, TermId};

use super::code::{Pattern, Query, Seat, Sink, Unit, Value};
use crate::ir::data::VariableId;
use crate::ir::definition::Definition;
use crate::ir::expr::{Expr, Place, Plain, Question};
use crate::ir::graph::Label;
use crate::layout::{LAST, Layout, PROCESS_COUNT};
use crate::queue::Queue;
use crate::span::Span;

/// Makes one [`Unit`].
pub(crate) struct Translator<'a> {
    pub(crate) emitter: Emitter,
    definition: &'a Definition,
    layout: &'a Layout,
    owner: Option<Seat>,
    queries: Vec<(Query, Span)>,
}

pub(super) fn site(span: Span) -> cltl_machine::Span {
    cltl_machine::Span::new(span.start, span.end)
}

impl<'a> Translator<'a> {
    pub(crate) fn new(definition: &'a Definition, layout: &'a Layout, owner: Option<Seat>) -> Self {
        Self {
            emitter: Emitter::new(layout.constants.clone()),
            definition,
            layout,
            owner,
            queries: Vec::new(),
        }
    }

    pub(crate) fn finish(self) -> Unit {
        Unit { code: self.emitter.finish(), queries: self.queries, owner: self.owner }
    }

    fn seat(&self) -> Seat {
        self.owner.expect("only the code of a process names a local or `_pid`")
    }

    pub(super) fn row(&self, variable: VariableId) -> Row {
        let row = self.layout.rows[variable];
        match self.definition.variables[variable].owner {
            Some(_) => Row { offset: row.offset + self.seat().offset, ..row },
            None => row,
        }
    }

    pub(crate) fn term(&mut self, expr: &Expr) -> TermId {
        match expr {
            Expr::Constant(value) => self.emitter.terms.constant(*value),
            Expr::Pid => self.emitter.terms.constant(self.seat().pid.into()),
            Expr::Processes => self.emitter.terms.add(Term::Load(PROCESS_COUNT)),
            Expr::Last => self.emitter.terms.add(Term::Load(LAST)),
            Expr::Read(place) => {
                let ((index, name), row) = (self.index(place), self.row(place.variable));
                let is_constant = self.definition.variables[place.variable].is_constant();
                self.emitter.terms.element(row, is_constant.then_some(&self.layout.constants), index, name)
            }
            Expr::Chain(first, links) => {
                let first = self.term(first);
                links.iter().fold(first, |left, link| {
                    let right = self.term(&link.operand);
                    self.emitter.terms.binary(link.operator, left, right, site(link.span))
                })
            }
            Expr::Choice(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.term(part));
                self.emitter.terms.choice(condition, then, otherwise)
            }
            Expr::Ask(asked, span) => self.ask(&asked.0, &asked.1, *span),
        }
    }

    /// The position of an element in its row, and what to blame if that is out of range.
    fn index(&mut self, place: &Place) -> (TermId, cltl_machine::Span) {
        if let [only] = &place.indices[..] {
            return (self.term(&only.value), site(only.name));
        }
        let mut position = self.emitter.terms.constant(0);
        for index in &place.indices {
            let (value, name) = (self.term(&index.value), site(index.name));
            let terms = &mut self.emitter.terms;
            let outer = terms.with_constant(Operator::Multiply, position, index.length as i32);
            let inner = terms.index(value, index.length, name);
            position = terms.binary(Operator::Add, outer, inner, name);
        }
        (position, cltl_machine::Span::default())
    }

    fn ask(&mut self, question: &Question, argument: &Expr, span: Span) -> TermId {
        let argument = self.term(argument);
        let buffer = self.global_queue(argument).filter(|queue| !queue.is_rendezvous());
        let query = match (question, buffer) {
            (Question::Plain(Plain::Length), Some(queue)) => {
                return self.emitter.terms.add(Term::Load(queue.count));
            }
            (Question::Plain(Plain::Full), Some(queue)) => {
                let count = self.emitter.terms.add(Term::Load(queue.count));
                return self.emitter.terms.with_constant(Operator::Equal, count, queue.capacity as i32);
            }
            (Question::Plain(plain), _) => Query::Plain(*plain),
            (Question::Poll { random, fields }, _) => {
                Query::Poll { random: *random, pattern: self.pattern(fields.iter().map(Option::as_ref)) }
            }
            (Question::At(proctype, label), _) => {
                match self.definition.proctype(*proctype).graph.labels[&label.text] {
                    Label::At(location) => Query::At(*proctype, Some(location)),
                    Label::Jump | Label::Unreached => Query::At(*proctype, None),
                }
            }
            (Question::Remote(place), _) => self.remote(place),
        };
        self.queries.push((query, span));
        self.emitter.terms.add(Term::Ask { query: self.queries.len() as u32 - 1, argument })
    }

    fn remote(&mut self, place: &Place) -> Query {
        let proctype = self.definition.variables[place.variable].owner.expect("a remote variable is a local");
        let ((index, name), row) = (self.index(place), self.layout.rows[place.variable]);
        let index = self.emitter.terms.index(index, row.length, name);
        Query::Remote(proctype, row, self.value_of(index))
    }

    /// The channel that `term` is sure to name.
    pub(super) fn global_queue(&self, term: TermId) -> Option<&'a Queue> {
        let number = self.emitter.terms.as_constant(term)?;
        self.layout.queues.get(usize::try_from(number).ok()?.checked_sub(1)?)
    }

    pub(super) fn pattern<'e>(&mut self, fields: impl Iterator<Item = Option<&'e Expr>>) -> Pattern {
        fields.enumerate().filter_map(|(position, field)| Some((position, self.value(field?)))).collect()
    }

    pub(crate) fn value(&mut self, expr: &Expr) -> Value {
        let term = self.term(expr);
        self.value_of(term)
    }

    pub(crate) fn value_of(&mut self, term: TermId) -> Value {
        match self.emitter.terms.get(term) {
            Term::Constant(value) => Value::Constant(value),
            Term::Load(cell) => Value::Cell(cell),
            _ => Value::Code(self.emitter.value(term)),
        }
    }

    pub(super) fn store(&mut self, place: &Place, value: TermId) -> Statement {
        let value = match self.definition.variables[place.variable].scalar.mask {
            -1 => value,
            mask => self.emitter.terms.with_constant(Operator::BitAnd, value, mask),
        };
        let (index, name) = self.index(place);
        Statement::store(&self.emitter.terms, self.row(place.variable), index, value, name)
    }

    pub(super) fn sink(&mut self, place: &Place) -> Sink {
        let value = self.emitter.terms.add(Term::Register(MESSAGE));
        match self.store(place, value) {
            Statement::Store { cell, .. } => {
                Sink::Cell(cell, self.definition.variables[place.variable].scalar.mask)
            }
            store => Sink::Code(self.emitter.effect(&[store])),
        }
    }

    /// Sets every element of `variable` to zero.
    pub(super) fn clear(&mut self, variable: VariableId) -> Statement {
        match self.row(variable) {
            row if row.length == 1 => {
                Statement::Store { cell: row.cell(0), value: self.emitter.terms.constant(0) }
            }
            row => Statement::Clear(row),
        }
    }
}
