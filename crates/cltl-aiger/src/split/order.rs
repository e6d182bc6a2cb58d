//! Choosing the order of the inputs in the decision diagrams.
//!
//! No one rule suits all circuits: a comparator wants its two buses interleaved, and a multiplexer wants its select
//! lines first. So a few rules are tried on the cone, with made-up values for what does not depend on the inputs,
//! under a budget that rises until one of them fits. The choice affects speed and which inputs a witness shows, and
//! no value.

use std::cmp::Reverse;

use cltl_graph::LimitError;

use super::diagram::{Diagram, Diagrams, coin};
use crate::cone::Cone;
use crate::netlist::Lit;

/// With this few inputs, every order gives small diagrams.
const FEW_INPUTS: usize = 10;
/// In nodes, for one sample, on top of one for each node of the cone.
const BUDGETS: [usize; 3] = [1 << 11, 1 << 14, 1 << 17];
const SAMPLES: u64 = 4;

/// The place of an input in its bus. A single input is a bus of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BusBit {
    pub(crate) index: usize,
    pub(crate) width: usize,
}

/// The inputs of the cone, by their position in it, from the top of a diagram down.
pub(super) fn choose(cone: &Cone, buses: &[BusBit]) -> Vec<usize> {
    if cone.inputs.len() <= FEW_INPUTS {
        return (0..cone.inputs.len()).collect();
    }
    let depths = depths(cone);
    let mut candidates = candidates(cone, buses, &depths);
    let mut best = (0, 0);
    for budget in BUDGETS {
        for (position, order) in candidates.iter().enumerate() {
            match trial(cone, &depths, order, budget + cone.node_count()) {
                Ok(()) => return candidates.swap_remove(position),
                Err(reached) if reached > best.0 => best = (reached, position),
                Err(_) => {}
            }
        }
    }
    // The gates that were too much may never be needed, so the order that got furthest has its chance.
    candidates.swap_remove(best.1)
}

/// For each node, the length of the longest path from an input. 0 if there is none.
fn depths(cone: &Cone) -> Vec<usize> {
    let mut depths = vec![0; cone.node_count()];
    depths[1..cone.first_latch()].fill(1);
    for (node, operands) in (cone.first_gate()..).zip(&cone.gates) {
        let deeper = depths[operands[0].node()].max(depths[operands[1].node()]);
        depths[node] = deeper + usize::from(deeper > 0);
    }
    depths
}

fn candidates(cone: &Cone, buses: &[BusBit], depths: &[usize]) -> Vec<Vec<usize>> {
    let by_bus = |key: fn(BusBit) -> [usize; 2]| {
        let mut order: Vec<usize> = (0..buses.len()).collect();
        order.sort_by_key(|&input| key(buses[input]));
        order
    };
    let mut candidates = vec![
        // Narrow buses first, and those of one width interleaved.
        by_bus(|bit| [bit.width, bit.index]),
        depth_first(cone, depths, false),
        depth_first(cone, depths, true),
        // All buses interleaved: bit by bit, or in proportion for those that hold a field for each client.
        by_bus(|bit| [bit.index, bit.width]),
        by_bus(|bit| [((bit.index as u64) << 20).div_euclid(bit.width as u64) as usize, bit.width]),
        (0..buses.len()).collect(),
    ];
    candidates.dedup();
    candidates
}

/// The inputs as a search from the deepest root meets them, which keeps those together that meet in a gate.
fn depth_first(cone: &Cone, depths: &[usize], deep_operand_first: bool) -> Vec<usize> {
    let mut pending: Vec<Lit> = cone.roots.iter().chain(&cone.next).copied().collect();
    pending.sort_by_key(|lit| depths[lit.node()]);
    let (mut seen, mut order) = (vec![false; cone.node_count()], Vec::new());
    while let Some(node) = pending.pop().map(Lit::node) {
        if depths[node] == 0 || std::mem::replace(&mut seen[node], true) {
            continue;
        }
        if let Some(gate) = node.checked_sub(cone.first_gate()) {
            let mut operands = cone.gates[gate];
            operands.sort_by_key(|lit| Reverse(depths[lit.node()]));
            if deep_operand_first {
                operands.reverse();
            }
            pending.extend(operands);
        } else {
            order.push(node - 1);
        }
    }
    order
}

/// Builds every gate that depends on the inputs, even one that these values would hide, so that a rare mode of the
/// circuit has its say. The error is the node at which the budget ran out.
fn trial(cone: &Cone, depths: &[usize], order: &[usize], budget: usize) -> Result<(), usize> {
    let at = |node: usize| move |_: LimitError| node;
    for sample in 0..SAMPLES {
        let mut diagrams = Diagrams::new(cone, order).map_err(at(0))?;
        diagrams.table.set_node_limit(budget);
        for (node, operands) in (cone.first_gate()..).zip(&cone.gates).filter(|(node, _)| depths[*node] > 0) {
            let [left, right] = operands.map(|lit| match depths[lit.node()] {
                0 if lit.node() > 0 => Diagram::constant(coin(lit.node(), sample) != lit.is_negated()),
                _ => diagrams.of(lit),
            });
            diagrams.define(node, left, right).map_err(at(node))?;
        }
    }
    Ok(())
}
