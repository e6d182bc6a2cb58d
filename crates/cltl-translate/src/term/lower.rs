//! From a [`Formula`] to a term, finding on the way the chains that fix the bound of a cost operator.
//!
//! `(a | X s) U b`, where `s` is `a U<= b` at the bound `k`, is that operator at `k + 1`, and `a U b` is
//! it at 0. Likewise `b | X s` extends `F<= b`, which at 0 is `b`. Both have duals. Only the top of a
//! chain becomes a term, so the time is linear in the DAG.

use cltl_logic::{Formula, View};
use hashbrown::{HashMap, HashSet};

use super::{Kind, Side, Term, TermId, Terms};
use crate::context::Limited;

/// Shorter windows such as `b | X b` are left to the rewriting rules.
const SHORTEST_WINDOW: u32 = 3;

/// An operator of the negation normal form, with operands as positions in the list of subformulas.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Node {
    Leaf(TermId),
    Junction(Side, usize, usize),
    Next(usize),
    Temporal(Side, Kind, usize, usize),
}

/// The constants come first in the list, at the numbers of their terms.
const CONSTANTS: [Node; 2] = [Node::Leaf(TermId::FALSE), Node::Leaf(TermId::TRUE)];

impl Terms {
    /// The term for `formula`, whose propositions are numbered by their place in `propositions`.
    pub(crate) fn lower(
        &mut self,
        formula: &Formula,
        propositions: &[String],
        stages: bool,
    ) -> Limited<TermId> {
        let mut nodes = self.list(formula, propositions)?;
        if stages {
            find_stages(&mut nodes);
        }
        let root = nodes.len() - 1;
        let mut lowered: Vec<Option<TermId>> = vec![None; nodes.len()];
        let mut stack = vec![(root, operands(&nodes, root), 0)];
        while let Some((at, parts, done)) = stack.last_mut() {
            self.context.spend(1)?;
            if let Some(&part) = parts.get(*done) {
                *done += 1;
                if lowered[part].is_none() {
                    let inner = operands(&nodes, part);
                    self.context.spend(inner.len())?;
                    stack.push((part, inner, 0));
                }
                continue;
            }
            let parts: Vec<_> = parts.iter().filter_map(|&part| lowered[part]).collect();
            lowered[*at] = Some(match nodes[*at] {
                Node::Leaf(term) => term,
                Node::Junction(side, ..) => self.junction(side, &parts)?,
                Node::Next(_) => self.intern(Term::Next(parts[0])),
                Node::Temporal(side, kind, ..) => self.intern(Term::Temporal(side, kind, parts[0], parts[1])),
            });
            stack.pop();
        }
        Ok(lowered[root].unwrap_or(TermId::FALSE))
    }

    /// The constants, then the subformulas of the negation normal form, operands first.
    fn list(&mut self, formula: &Formula, propositions: &[String]) -> Limited<Vec<Node>> {
        let variables: HashMap<&str, usize> = propositions.iter().map(String::as_str).zip(0..).collect();
        let parts = formula.nnf().subformulas();
        let mut places: HashMap<&Formula, usize> = HashMap::with_capacity(parts.len());
        let mut nodes = CONSTANTS.to_vec();
        for part in &parts {
            self.context.spend(1)?;
            let temporal = |side, kind, a, b| Node::Temporal(side, kind, places[a], places[b]);
            let unary =
                |side: Side, b| Node::Temporal(side, Kind::Plain, side.absorbing().index(), places[b]);
            let node = match part.view() {
                View::False => CONSTANTS[0],
                View::True => CONSTANTS[1],
                View::And(a, b) => Node::Junction(Side::And, places[a], places[b]),
                View::Or(a, b) => Node::Junction(Side::Or, places[a], places[b]),
                View::Next(a) => Node::Next(places[a]),
                View::Eventually(b) => unary(Side::Or, b),
                View::Always(b) => unary(Side::And, b),
                View::Until(a, b) => temporal(Side::Or, Kind::Plain, a, b),
                View::Release(a, b) => temporal(Side::And, Kind::Plain, a, b),
                View::WeakUntil(a, b) => temporal(Side::Or, Kind::Variant, a, b),
                View::StrongRelease(a, b) => temporal(Side::And, Kind::Variant, a, b),
                View::CostUntil(a, b) => temporal(Side::Or, Kind::Cost, a, b),
                View::CostRelease(a, b) => temporal(Side::And, Kind::Cost, a, b),
                _ => Node::Leaf(self.literal(part, &variables)?),
            };
            let constant = CONSTANTS.iter().position(|&constant| constant == node);
            places.insert(part, constant.unwrap_or(nodes.len()));
            nodes.push(node);
        }
        Ok(nodes)
    }

    fn literal(&mut self, literal: &Formula, variables: &HashMap<&str, usize>) -> Limited<TermId> {
        let negated = literal.operands().next();
        let View::Proposition(name) = negated.unwrap_or(literal).view() else {
            unreachable!("a negation normal form has no other operator")
        };
        let guard = self.context.bdd.literal(variables[name], negated.is_none())?;
        Ok(self.boolean(guard, |_| literal.clone()))
    }
}

/// The operands of a node, left to right, looking through nested junctions of one side.
fn operands(nodes: &[Node], at: usize) -> Vec<usize> {
    match nodes[at] {
        Node::Leaf(_) => Vec::new(),
        Node::Next(a) => vec![a],
        Node::Temporal(_, _, a, b) => vec![a, b],
        Node::Junction(side, a, b) => {
            let (mut found, mut seen, mut stack) = (Vec::new(), HashSet::new(), vec![b, a]);
            while let Some(part) = stack.pop() {
                match nodes[part] {
                    _ if !seen.insert(part) => {}
                    Node::Junction(inner, a, b) if inner == side => stack.extend([b, a]),
                    _ => found.push(part),
                }
            }
            found
        }
    }
}

/// Replaces each node that extends a chain by the stage that it is.
fn find_stages(nodes: &mut [Node]) {
    let written = nodes.to_vec();
    // For each node, how many times it extends a window.
    let mut widths = vec![0; nodes.len()];
    for (at, &node) in written.iter().enumerate() {
        match node {
            Node::Temporal(side, Kind::Plain, left, b) => {
                let (a, later) = match written[left] {
                    Node::Junction(own, a, later) if own == side => (a, later),
                    _ => (side.neutral().index(), left),
                };
                let Node::Next(previous) = written[later] else { continue };
                let bound = match nodes[previous] {
                    Node::Temporal(_, Kind::Stage(bound), ..) => Some(bound),
                    _ => None,
                };
                if nodes[previous] == Node::Temporal(side, bound.map_or(Kind::Plain, Kind::Stage), a, b) {
                    nodes[at] = Node::Temporal(side, Kind::Stage(bound.unwrap_or(0) + 1), a, b);
                }
            }
            Node::Junction(side, b, later) => {
                let Node::Next(previous) = written[later] else { continue };
                widths[at] = match written[previous] {
                    _ if previous == b => 1,
                    Node::Junction(own, first, _) if (own, first) == (side, b) && widths[previous] > 0 => {
                        widths[previous] + 1
                    }
                    _ => 0,
                };
                if widths[at] >= SHORTEST_WINDOW {
                    nodes[at] = Node::Temporal(side, Kind::Stage(widths[at]), side.neutral().index(), b);
                }
            }
            _ => {}
        }
    }
}
