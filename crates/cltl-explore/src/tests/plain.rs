//! Breadth-first search by its definition.

use cltl_graph::Marks;

use super::graphs::{Edge, Graph, is_cut};
use crate::{Counts, StepLabel};

#[derive(Clone, Copy, Debug)]
pub(super) struct Question {
    /// Whether it asks for `high` as well as `odd`.
    pub(super) high: bool,
    /// Whether it asks for the quantity, and for the node as a weight.
    pub(super) amounts: bool,
    pub(super) repeats: bool,
    pub(super) max_states: Option<usize>,
}

impl Question {
    /// With no edge, the label of a repeat.
    pub(super) fn label(self, node: u32, edge: Option<&Edge>) -> StepLabel {
        let amounts = [edge.map_or(-1, |edge| edge.action.into()), node.into()];
        StepLabel {
            letter: [node % 2 == 1, self.high && edge.is_some_and(|edge| edge.action >= 300)]
                .into_iter()
                .collect(),
            guard: edge.and_then(Edge::guard),
            marks: edge.map_or(Marks::NONE, Edge::marks),
            classes: edge.into_iter().flat_map(Edge::classes).collect(),
            amounts: amounts.into_iter().filter(|_| self.amounts).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum End {
    #[default]
    AsAsked,
    Limit,
    Fault,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Found {
    /// The node of each number.
    pub(super) nodes: Vec<u32>,
    pub(super) initial: usize,
    /// The target and the label of each edge of each expanded state.
    pub(super) rows: Vec<Vec<(usize, usize)>>,
    pub(super) labels: Vec<StepLabel>,
    pub(super) counts: Counts,
    pub(super) end: End,
}

pub(super) fn number<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|other| *other == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

/// Expands `count` states.
pub(super) fn search(graph: &Graph, question: Question, count: usize) -> Found {
    let mut found = Found::default();
    for &node in &graph.initial {
        number(&mut found.nodes, node);
    }
    found.initial = found.nodes.len();
    found.end = loop {
        let source = found.rows.len();
        if question.max_states.is_some_and(|limit| found.nodes.len() > limit) {
            break End::Limit;
        }
        let Some(&node) = found.nodes.get(source).filter(|_| source < count) else { break End::AsAsked };
        if graph.faulty == Some(node) {
            break End::Fault;
        }
        let (edges, mut row) = (&graph.edges[node as usize], Vec::new());
        for edge in edges {
            let label = number(&mut found.labels, question.label(node, Some(edge)));
            row.push((number(&mut found.nodes, edge.target), label));
        }
        if edges.is_empty() && question.repeats {
            row.push((source, number(&mut found.labels, question.label(node, None))));
        }
        found.rows.push(row);
        found.counts.transitions += edges.len() as u64;
        found.counts.deadlocks += u64::from(edges.is_empty() && !is_cut(node));
        found.counts.cuts += u64::from(is_cut(node));
    };
    found.counts.states = found.nodes.len() as u64;
    found
}
