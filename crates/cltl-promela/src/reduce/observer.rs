//! What a question can see of a model.

use cltl_machine::Operator;
use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

use super::channels::{ChannelSet, Ranges};
use crate::ir::data::ProctypeId;
use crate::ir::definition::Definition;
use crate::ir::expr::{Expr, Plain, Question};
use crate::ir::graph::{Label, LocationId};
use crate::liveness::for_each_read;

/// What makes a step visible. A remote reference in the model's own code counts as if the question had it.
#[derive(Debug, Default)]
pub(super) struct Observer {
    pub(super) variables: FixedBitSet,
    pub(super) locations: HashSet<(ProctypeId, LocationId)>,
    /// The types of the processes whose every step shows, and of those whose start and end do.
    pub(super) movers: HashSet<ProctypeId>,
    pub(super) lives: HashSet<ProctypeId>,
    /// The channels on which a send shows, and those on which a receive does.
    pub(super) sends: ChannelSet,
    pub(super) receives: ChannelSet,
    sees_everything: bool,
}

/// The variables that `seen` read.
pub(crate) fn variables(definition: &Definition, seen: &[&Expr]) -> FixedBitSet {
    let mut variables = FixedBitSet::with_capacity(definition.variables.len());
    seen.iter().for_each(|expr| for_each_read(expr, |read| variables.insert(read)));
    variables
}

/// Whether a question is about more than the variables and channels that it names.
pub(super) fn looks_at_processes(question: &Question) -> bool {
    !question.is_about_contents() && !matches!(question, Question::Plain(Plain::Timeout))
}

impl Observer {
    /// What `seen` look at, unless they or the model can tell when any process moves.
    pub(super) fn new(definition: &Definition, ranges: &Ranges<'_>, seen: &[&Expr]) -> Option<Self> {
        let features = definition.features;
        let mut observer = Self { variables: variables(definition, seen), ..Self::default() };
        for expr in seen {
            expr.walk(&mut |part| observer.note(definition, ranges, part));
            let is_about_step = expr.contains(|part| part.question().is_some_and(Question::is_about_step));
            observer.sees_everything |= is_about_step && on_other_steps(expr) != Some(0);
        }
        for expr in definition.expressions() {
            expr.walk(&mut |part| {
                if part.question().is_some_and(looks_at_processes) {
                    observer.note(definition, ranges, part);
                }
            });
        }
        (!observer.sees_everything && !features.priorities && !features.last).then_some(observer)
    }

    fn note(&mut self, definition: &Definition, ranges: &Ranges<'_>, part: &Expr) {
        let all_types = (0..=ProctypeId::MAX).take(definition.proctypes.len());
        let (question, argument) = match part {
            Expr::Ask(asked, _) => (&asked.0, &asked.1),
            Expr::Processes => return self.lives.extend(all_types),
            _ => return,
        };
        match question {
            Question::Poll { .. } | Question::Plain(Plain::Length | Plain::Full) => {
                self.sends |= ranges.of(argument);
                self.receives |= ranges.of(argument);
            }
            Question::Plain(Plain::Sends) => self.sends |= ranges.of(argument),
            Question::Plain(Plain::Receives) => self.receives |= ranges.of(argument),
            Question::Plain(Plain::Moves(who)) => {
                self.movers.extend(all_types.filter(|&it| who.proctype.is_none_or(|wanted| wanted == it)));
            }
            Question::Plain(Plain::Oldest(proctype)) => _ = self.lives.insert(*proctype),
            Question::At(proctype, label) => {
                self.lives.insert(*proctype);
                if let Label::At(location) = definition.proctype(*proctype).graph.labels[&label.text] {
                    self.locations.insert((*proctype, location));
                }
            }
            Question::Remote(place) => {
                self.lives.extend(definition.variables[place.variable].owner);
                self.variables.insert(place.variable);
            }
            Question::Plain(_) => self.sees_everything = true,
        }
    }
}

/// The value of `expr` at a step that none of its questions names, if that is the same in every state.
fn on_other_steps(expr: &Expr) -> Option<i32> {
    match expr {
        Expr::Chain(first, links) => links.iter().fold(on_other_steps(first), |left, link| {
            match (link.operator, left, on_other_steps(&link.operand)) {
                (Operator::And | Operator::Multiply, Some(0), _)
                | (Operator::And | Operator::Multiply, _, Some(0)) => Some(0),
                (operator, left, right) => operator.apply(left?, right?),
            }
        }),
        _ => expr.fold(&|leaf| leaf.question().is_some_and(Question::is_about_step).then_some(0)),
    }
}
