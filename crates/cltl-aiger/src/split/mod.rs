//! Splitting the inputs of one state into classes on which some signals agree.
//!
//! With the latches known, one pass in three-valued logic settles most gates. Each open gate that an open signal
//! reads becomes a decision diagram over the inputs, and [`classes`] walks the diagrams of the signals together.
//! So a state costs a pass over the cone and work in the size of those diagrams, and not in the number of
//! input valuations. The table of diagrams is kept from state to state, which only saves work: the classes,
//! their order and the inputs that stand for them depend on the state alone.

mod classes;
mod diagram;
mod order;

use std::sync::{Mutex, PoisonError};

use cltl_graph::LimitError;

use self::classes::Classes;
use self::diagram::{Diagram, Diagrams};
use crate::bits;
use crate::cone::Cone;
use crate::netlist::Lit;

pub(crate) use self::order::BusBit;

/// The most diagram nodes that one state may add.
const MAX_NODES: usize = 1 << 20;
/// A table with more nodes than this is dropped between two states.
const KEPT_NODES: usize = 1 << 17;

/// Three values, ordered so that a conjunction is the minimum.
const LOW: u8 = 0;
const OPEN: u8 = 1;
const HIGH: u8 = 2;

pub(crate) struct Splitter {
    cone: Cone,
    /// Inputs that make this false belong to no class.
    allowed: Lit,
    signals: Vec<Lit>,
    /// The input, by its position in the cone, that each variable of the diagrams stands for.
    order: Vec<usize>,
    /// One for each thread that has been at work at once.
    spare: Mutex<Vec<Scratch>>,
}

#[derive(Default)]
struct Scratch {
    /// By the code of a literal.
    levels: Vec<u8>,
    open_gates: Vec<usize>,
    /// By node. All false between two states, for gates.
    needed: Vec<bool>,
    diagrams: Diagrams,
    /// The signals that depend on the inputs in this state, by their position.
    open_signals: Vec<(usize, Diagram)>,
    values: Vec<u8>,
    inputs: Vec<u8>,
    classes: Classes,
}

impl Splitter {
    /// `buses` says which bit of a bus each input of the cone is, which helps to order them.
    pub(crate) fn new(
        cone: Cone,
        allowed: Lit,
        signals: Vec<Lit>,
        buses: &[BusBit],
    ) -> Result<Self, LimitError> {
        LimitError::ensure(
            "inputs that the question depends on",
            Diagrams::MAX_VARIABLES,
            cone.inputs.len(),
        )?;
        let order = order::choose(&cone, buses);
        Ok(Self { cone, allowed, signals, order, spare: Mutex::default() })
    }

    /// Calls `visit` for each class, with inputs of that class and the values of the signals. These and
    /// `latches` are packed [`bits`], in the order of the cone.
    pub(crate) fn split(&self, latches: &[u8], visit: impl FnMut(&[u8], &[u8])) -> Result<(), LimitError> {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        self.settle(latches, &mut scratch);
        self.build_diagrams(&mut scratch)?;
        self.visit_classes(&mut scratch, visit)?;
        spare().push(scratch);
        Ok(())
    }

    /// Finds the level of every literal, and lists the open gates and signals.
    fn settle(&self, latches: &[u8], scratch: &mut Scratch) {
        let Scratch { levels, open_gates, values, open_signals, .. } = scratch;
        let cone = &self.cone;
        levels.resize(2 * cone.node_count(), OPEN);
        let levels = &mut levels[..];
        let set = |levels: &mut [u8], node: usize, level: u8| {
            levels[2 * node..][..2].copy_from_slice(&[level, HIGH - level]);
        };
        set(levels, 0, LOW);
        for latch in 0..cone.latches.len() {
            set(levels, cone.first_latch() + latch, if bits::get(latches, latch) { HIGH } else { LOW });
        }
        open_gates.clear();
        for (gate, [left, right]) in cone.gates.iter().enumerate() {
            let level = levels[left.code()].min(levels[right.code()]);
            set(levels, cone.first_gate() + gate, level);
            if level == OPEN {
                open_gates.push(gate);
            }
        }
        bits::reset(values, self.signals.len());
        open_signals.clear();
        for (position, signal) in self.signals.iter().enumerate() {
            match levels[signal.code()] {
                OPEN => open_signals.push((position, Diagram::TRUE)),
                level => bits::set(values, position, level == HIGH),
            }
        }
    }

    fn build_diagrams(&self, scratch: &mut Scratch) -> Result<(), LimitError> {
        let Scratch { levels, open_gates, needed, diagrams, open_signals, .. } = scratch;
        let cone = &self.cone;
        if needed.is_empty() || diagrams.table.node_count() > KEPT_NODES {
            *diagrams = Diagrams::new(cone, &self.order)?;
            needed.resize(cone.node_count(), false);
        }
        let roots = open_signals.iter().map(|&(position, _)| self.signals[position]).chain([self.allowed]);
        roots.for_each(|root| needed[root.node()] |= levels[root.code()] == OPEN);
        for &gate in open_gates.iter().rev() {
            if needed[cone.first_gate() + gate] {
                cone.gates[gate].iter().for_each(|lit| needed[lit.node()] |= levels[lit.code()] == OPEN);
            }
        }
        diagrams.table.set_node_limit(diagrams.table.node_count() + MAX_NODES);
        for &gate in open_gates.iter() {
            let node = cone.first_gate() + gate;
            if std::mem::take(&mut needed[node]) {
                let [left, right] = cone.gates[gate].map(|lit| diagram(lit, levels, diagrams));
                diagrams.define(node, left, right).map_err(|_| {
                    let what = "decision diagram nodes for the inputs of one state";
                    LimitError::capacity(what, MAX_NODES as u64, MAX_NODES as u64 + 1)
                })?;
            }
        }
        for (position, signal) in open_signals {
            *signal = diagrams.of(self.signals[*position]);
        }
        Ok(())
    }

    fn visit_classes(
        &self,
        scratch: &mut Scratch,
        mut visit: impl FnMut(&[u8], &[u8]),
    ) -> Result<(), LimitError> {
        let Scratch { levels, diagrams, open_signals, values, inputs, classes, .. } = scratch;
        let allowed = diagram(self.allowed, levels, diagrams);
        let signals = open_signals.iter().map(|&(_, signal)| signal);
        classes.for_each(diagrams, allowed, signals, |class| {
            bits::reset(inputs, self.order.len());
            class.high_variables().for_each(|variable| bits::set(inputs, self.order[variable], true));
            for (&(position, _), value) in open_signals.iter().zip(class.values()) {
                bits::set(values, position, value);
            }
            visit(inputs, values);
        })
    }
}

fn diagram(lit: Lit, levels: &[u8], diagrams: &Diagrams) -> Diagram {
    match levels[lit.code()] {
        OPEN => diagrams.of(lit),
        level => Diagram::constant(level == HIGH),
    }
}
