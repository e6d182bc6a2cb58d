//! The part of a circuit that some signals depend on, copied out under a dense numbering of its own.
//!
//! Cutting one out costs time in its own size, and not in that of the circuit.

use hashbrown::HashMap;

use crate::gates::Gates;
use crate::netlist::{Lit, Node};

/// How far back a cone reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// To the inputs and latches of the same cycle.
    Cycle,
    /// Through the latches into all earlier cycles: the cone of influence.
    History,
}

/// Nodes are numbered as in a netlist: the constant, `inputs`, `latches`, `gates`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cone {
    /// Positions in the circuit, rising.
    pub(crate) inputs: Vec<usize>,
    pub(crate) latches: Vec<usize>,
    pub(crate) gates: Vec<[Lit; 2]>,
    pub(crate) roots: Vec<Lit>,
    /// The next value of each latch, if it reaches that far.
    pub(crate) next: Vec<Lit>,
}

impl Cone {
    pub(crate) fn new(gates: &Gates<'_>, roots: &[Lit], reach: Reach) -> Self {
        let netlist = gates.netlist;
        let mut numbers: HashMap<usize, usize> = HashMap::from([(0, 0)]);
        let (mut found, mut pending) = (Vec::new(), roots.to_vec());
        while let Some(lit) = pending.pop() {
            if numbers.insert(lit.node(), 0).is_none() {
                found.push(lit);
                match netlist.node(lit) {
                    Node::Gate(gate) => pending.extend(gates.operands(gate)),
                    Node::Latch(latch) if reach == Reach::History => {
                        pending.push(netlist.latches[latch].next)
                    }
                    _ => {}
                }
            }
        }
        found.sort_unstable();
        numbers.extend(found.iter().map(|lit| lit.node()).zip(1..));
        let local = |lit: Lit| Lit::of_node(numbers[&lit.node()]).negated_if(lit.is_negated());
        let mut cone = Self { roots: roots.iter().copied().map(local).collect(), ..Self::default() };
        for lit in found {
            match netlist.node(lit) {
                Node::Constant => {}
                Node::Input(input) => cone.inputs.push(input),
                Node::Latch(latch) => cone.latches.push(latch),
                Node::Gate(gate) => cone.gates.push(gates.operands(gate).map(local)),
            }
        }
        if reach == Reach::History {
            cone.next = cone.latches.iter().map(|&latch| local(netlist.latches[latch].next)).collect();
        }
        cone
    }

    pub(crate) fn first_latch(&self) -> usize {
        1 + self.inputs.len()
    }

    pub(crate) fn first_gate(&self) -> usize {
        self.first_latch() + self.latches.len()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    /// Works out the gates. `values` has an entry for each node, and the others are set.
    pub(crate) fn simulate(&self, values: &mut [bool]) {
        for (node, &[left, right]) in (self.first_gate()..).zip(&self.gates) {
            values[node] = value_of(left, values) & value_of(right, values);
        }
    }
}

/// The value of a literal, given those of the nodes.
pub(crate) fn value_of(lit: Lit, values: &[bool]) -> bool {
    values[lit.node()] != lit.is_negated()
}
