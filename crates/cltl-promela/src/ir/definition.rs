//! A whole model.

use std::sync::Arc;

use super::data::{Channel, ProctypeId, Variable, VariableId};
use super::expr::{Expr, Place};
use super::graph::Graph;
use super::names::Names;
use crate::span::Span;
use crate::syntax::ast::{Ltl, Name};

#[derive(Debug, Default)]
pub(crate) struct Definition {
    pub(crate) names: Names,
    pub(crate) variables: Vec<Variable>,
    /// The global channels, in the order of their numbers.
    pub(crate) channels: Vec<Channel>,
    pub(crate) proctypes: Vec<Proctype>,
    /// The type of each process that exists at the start.
    pub(crate) active: Vec<ProctypeId>,
    /// In the order of the text.
    pub(crate) claims: Vec<Claim>,
    pub(crate) features: Features,
}

/// What a model uses, of the things that cost room or time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub(crate) priorities: bool,
    pub(crate) last: bool,
    pub(crate) timeout: bool,
    pub(crate) rendezvous: bool,
    pub(crate) run: bool,
}

#[derive(Debug)]
pub(crate) struct Proctype {
    pub(crate) name: Arc<str>,
    pub(crate) span: Span,
    /// The elements that the arguments of `run` go to.
    pub(crate) parameters: Vec<(VariableId, u32)>,
    pub(crate) locals: Vec<VariableId>,
    /// The channels that each process of this type creates.
    pub(crate) channels: Vec<Channel>,
    /// The initial values that are only known when a process starts.
    pub(crate) start: Vec<(Place, Expr)>,
    /// That of an `active` process.
    pub(crate) priority: u8,
    pub(crate) provided: Option<Expr>,
    pub(crate) graph: Graph,
}

/// A property of the model's own.
#[derive(Debug)]
pub(crate) enum Claim {
    Ltl(Ltl),
    Never(Name, Graph),
}

impl Definition {
    pub(crate) fn proctype(&self, id: ProctypeId) -> &Proctype {
        &self.proctypes[usize::from(id)]
    }

    /// Every expression that a process may evaluate.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.proctypes.iter().flat_map(|proctype| {
            let body =
                proctype.graph.transitions.iter().flat_map(|transition| transition.action.expressions());
            body.chain(&proctype.provided).chain(proctype.start.iter().map(|(_, value)| value))
        })
    }
}
