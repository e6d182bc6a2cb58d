//! `for` and `select`, as the statements that Spin reads them as.

use cltl_machine::Operator;

use super::body::{Builder, Piece};
use super::statement::add;
use crate::error::Refusal;
use crate::ir::action::{Action, Field};
use crate::ir::expr::{Expr, Place, Plain, Question};
use crate::span::Span;
use crate::syntax::ast::{self, Domain, Reference, Statement};

impl Builder<'_> {
    /// `counter = low; do :: counter <= high -> fetch; body; counter++ :: else -> break od`
    pub(super) fn for_loop(
        &mut self,
        variable: &Reference,
        domain: &Domain,
        body: &[Statement],
        span: Span,
    ) -> Result<Piece, Refusal> {
        let (counter, low, opening) = self.iteration(variable, domain, span)?;
        let start = self.basic(Action::Assign(counter.clone(), low), span);
        let repeated = self.repetition(span, |builder| {
            let mut round = None;
            for action in opening {
                let step = builder.basic(action, span);
                round = Some(builder.join(round, step));
            }
            let body = builder.scoped(body, span)?;
            let (round, advance) = (builder.join(round, body), builder.basic(add(&counter, 1), span));
            let (otherwise, leave) = (builder.basic(Action::Else, span), builder.leave(span)?);
            Ok(vec![builder.join(Some(round), advance), builder.join(Some(otherwise), leave)])
        })?;
        Ok(self.join(Some(start), repeated))
    }

    /// The counter of a `for`, its first value, and the actions that open each round.
    fn iteration(
        &mut self,
        variable: &Reference,
        domain: &Domain,
        span: Span,
    ) -> Result<(Place, Expr, Vec<Action>), Refusal> {
        let mut scope = self.declarer.scope();
        let (low, high) = match domain {
            Domain::Range(low, high) => (scope.expression(low)?, scope.expression(high)?),
            Domain::In(collection) => match scope.find(collection)?.whole_array {
                Some(length) => (Expr::Constant(0), Expr::Constant(length as i32 - 1)),
                None => return self.rotation(variable, collection, span),
            },
        };
        let counter = scope.target(variable)?;
        let more = Action::Condition(Expr::Read(counter.clone()).then(Operator::AtMost, high));
        Ok((counter, low, vec![more]))
    }

    /// A `for` over a channel takes each message out and puts it back behind the others.
    fn rotation(
        &mut self,
        variable: &Reference,
        channel: &Reference,
        span: Span,
    ) -> Result<(Place, Expr, Vec<Action>), Refusal> {
        let counter = self.declarer.counter(span)?;
        let mut scope = self.declarer.scope();
        let (channel, places) = (scope.channel(channel)?, scope.places(variable)?);
        let length = Expr::ask(Question::Plain(Plain::Length), channel.clone(), span);
        let more = Action::Condition(Expr::Read(counter.clone()).then(Operator::Less, length));
        let fields = places.iter().cloned().map(Field::Store).collect();
        let take = Action::Receive { channel: channel.clone(), random: false, keeps: false, fields };
        let put =
            Action::Send { channel, sorted: false, values: places.into_iter().map(Expr::Read).collect() };
        Ok((counter, Expr::Constant(0), vec![more, take, put]))
    }

    /// An `if` with one assignment for each value, or `x = low; do :: break :: x < high -> x++ od`.
    pub(super) fn select(
        &mut self,
        variable: &Reference,
        [low, high]: [&ast::Expr; 2],
        listed: bool,
        span: Span,
    ) -> Result<Piece, Refusal> {
        let mut scope = self.declarer.scope();
        let (place, low, high) = (scope.target(variable)?, scope.expression(low)?, scope.expression(high)?);
        if let Some((low, high)) = low.constant().zip(high.constant()).filter(|_| listed) {
            let assign = |value| self.basic(Action::Assign(place.clone(), Expr::Constant(value)), span);
            let options = (low..=high).map(assign).collect();
            return Ok(self.branch(options, span));
        }
        let start = self.basic(Action::Assign(place.clone(), low), span);
        let repeated = self.repetition(span, |builder| {
            let more =
                builder.basic(Action::Condition(Expr::Read(place.clone()).then(Operator::Less, high)), span);
            let advance = builder.basic(add(&place, 1), span);
            Ok(vec![builder.leave(span)?, builder.join(Some(more), advance)])
        })?;
        Ok(self.join(Some(start), repeated))
    }
}
