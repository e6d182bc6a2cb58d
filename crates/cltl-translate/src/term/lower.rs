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
enum Operator {
    Leaf(TermId),
    Junction(Side, usize, usize),
    Next(usize),
    Temporal(Side, Kind, usize, usize),
}

/// The constants come first in the list, at the numbers of their terms.
const CONSTANTS: [Operator; 2] = [Operator::Leaf(TermId::FALSE), Operator::Leaf(TermId::TRUE)];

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
        let mut lowered: HashMap<usize, TermId> = HashMap::new();
        let mut stack = vec![(root, operands(&nodes, root), 0)];
        while let Some((at, parts, done)) = stack.last_mut() {
            self.context.spend(1)?;
            if let Some(&part) = parts.get(*done) {
                *done += 1;
                if !lowered.contains_key(&part) {
                    let inner = operands(&nodes, part);
                    self.context.spend(inner.len())?;
                    stack.push((part, inner, 0));
                }
                continue;
            }
            let parts: Vec<_> = parts.iter().map(|part| lowered[part]).collect();
            let term = match nodes[*at] {
                Operator::Leaf(term) => term,
                Operator::Junction(side, ..) => self.junction(side, &parts)?,
                Operator::Next(_) => self.intern(Term::Next(parts[0])),
                Operator::Temporal(side, kind, ..) => {
                    self.intern(Term::Temporal(side, kind, parts[0], parts[1]))
                }
            };
            lowered.insert(*at, term);
            stack.pop();
        }
        Ok(lowered[&root])
    }

    /// The constants, then the subformulas of the negation normal form, operands first.
    fn list(&mut self, formula: &Formula, propositions: &[String]) -> Limited<Vec<Operator>> {
        let variables: HashMap<&str, usize> = propositions.iter().map(String::as_str).zip(0..).collect();
        let parts = formula.nnf().subformulas();
        let mut places: HashMap<&Formula, usize> = HashMap::with_capacity(parts.len());
        let mut nodes = CONSTANTS.to_vec();
        for part in &parts {
            self.context.spend(1)?;
            let temporal = |side, kind, a, b| Operator::Temporal(side, kind, places[a], places[b]);
            let unary =
                |side: Side, b| Operator::Temporal(side, Kind::Plain, side.absorbing().index(), places[b]);
            let node = match part.view() {
                View::False => CONSTANTS[0],
                View::True => CONSTANTS[1],
                View::And(a, b) => Operator::Junction(Side::And, places[a], places[b]),
                View::Or(a, b) => Operator::Junction(Side::Or, places[a], places[b]),
                View::Next(a) => Operator::Next(places[a]),
                View::Eventually(b) => unary(Side::Or, b),
                View::Always(b) => unary(Side::And, b),
                View::Until(a, b) => temporal(Side::Or, Kind::Plain, a, b),
                View::Release(a, b) => temporal(Side::And, Kind::Plain, a, b),
                View::WeakUntil(a, b) => temporal(Side::Or, Kind::Variant, a, b),
                View::StrongRelease(a, b) => temporal(Side::And, Kind::Variant, a, b),
                View::CostUntil(a, b) => temporal(Side::Or, Kind::Cost, a, b),
                View::CostRelease(a, b) => temporal(Side::And, Kind::Cost, a, b),
                _ => Operator::Leaf(self.literal(part, &variables)?),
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
fn operands(nodes: &[Operator], at: usize) -> Vec<usize> {
    match nodes[at] {
        Operator::Leaf(_) => Vec::new(),
        Operator::Next(a) => vec![a],
        Operator::Temporal(_, _, a, b) => vec![a, b],
        Operator::Junction(side, a, b) => {
            let (mut found, mut seen, mut stack) = (Vec::new(), HashSet::new(), vec![b, a]);
            while let Some(part) = stack.pop() {
                match nodes[part] {
                    _ if !seen.insert(part) => {}
                    Operator::Junction(inner, a, b) if inner == side => stack.extend([b, a]),
                    _ => found.push(part),
                }
            }
            found
        }
    }
}

/// Replaces each node that extends a chain by the stage that it is.
fn find_stages(nodes: &mut [Operator]) {
    let written = nodes.to_vec();
    // For each node, how many times it extends a window.
    let mut widths = vec![0; nodes.len()];
    for (at, &node) in written.iter().enumerate() {
        match node {
            Operator::Temporal(side, Kind::Plain, left, b) => {
                let (a, later) = match written[left] {
                    Operator::Junction(own, a, later) if own == side => (a, later),
                    _ => (side.neutral().index(), left),
                };
                let Operator::Next(previous) = written[later] else { continue };
                let bound = match nodes[previous] {
                    Operator::Temporal(_, Kind::Stage(bound), ..) => Some(bound),
                    _ => None,
                };
                if nodes[previous] == Operator::Temporal(side, bound.map_or(Kind::Plain, Kind::Stage), a, b) {
                    nodes[at] = Operator::Temporal(side, Kind::Stage(bound.unwrap_or(0) + 1), a, b);
                }
            }
            Operator::Junction(side, b, later) => {
                let Operator::Next(previous) = written[later] else { continue };
                widths[at] = match written[previous] {
                    _ if previous == b => 1,
                    Operator::Junction(own, first, _)
                        if (own, first) == (side, b) && widths[previous] > 0 =>
                    {
                        widths[previous] + 1
                    }
                    _ => 0,
                };
                if widths[at] >= SHORTEST_WINDOW {
                    nodes[at] = Operator::Temporal(side, Kind::Stage(widths[at]), side.neutral().index(), b);
                }
            }
            _ => {}
        }
    }
}
