//! What a question looks at, as signals, and the part of the circuit that it therefore depends on.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use cltl_system::Focus;

use crate::cone::{Cone, Reach};
use crate::design::Design;
use crate::error::Error;
use crate::expression::{self, Compiled};
use crate::gates::Gates;
use crate::netlist::Lit;
use crate::properties::Part;

/// The signals of a [`Focus`]. It is the same in whatever order the focus lists its texts.
pub(crate) struct Question<'a> {
    pub(crate) gates: Gates<'a>,
    /// Without the `failures`.
    pub(crate) propositions: BTreeMap<String, Lit>,
    pub(crate) quantities: BTreeMap<String, Vec<Lit>>,
    /// The bad states in which a run may end.
    pub(crate) failures: BTreeMap<String, Lit>,
    pub(crate) mentioned: BTreeSet<String>,
    /// Latches and inputs that are kept whether they matter or not.
    pub(crate) kept: Vec<Lit>,
}

impl<'a> Question<'a> {
    /// The question that looks at nothing.
    pub(crate) fn empty(design: &'a Design, keeps_latches: bool) -> Self {
        let netlist = &design.netlist;
        let kept = if keeps_latches { netlist.latches.len() } else { 0 };
        Self {
            gates: Gates::new(netlist),
            propositions: BTreeMap::new(),
            quantities: BTreeMap::new(),
            failures: BTreeMap::new(),
            mentioned: BTreeSet::new(),
            kept: (0..kept).map(|latch| netlist.latch(latch)).collect(),
        }
    }

    pub(crate) fn new(design: &'a Design, focus: &Focus) -> Result<Self, Error> {
        let mut question = Self::empty(design, focus.keeps_states());
        for text in BTreeSet::from_iter(focus.propositions()) {
            if let Some(Part::Failure(lit)) = Part::parse(text, &design.netlist) {
                question.failures.insert(text.clone(), lit);
            } else {
                let Compiled { bits, mentioned } = proposition(text, design, &mut question.gates)?;
                question.propositions.insert(text.clone(), bits[0]);
                question.mentioned.extend(mentioned);
            }
        }
        for text in BTreeSet::from_iter(focus.quantities()) {
            let Compiled { bits, mentioned } = quantity(text, design, &mut question.gates)?;
            question.quantities.insert(text.clone(), bits);
            question.mentioned.extend(mentioned);
        }
        Ok(question)
    }

    /// The signals that mark a step: the failures, or else the fairness constraints, which a finite run need not meet.
    pub(crate) fn markers(&self) -> Vec<Lit> {
        if self.failures.is_empty() {
            self.gates.netlist.fairness.clone()
        } else {
            self.failures.values().copied().collect()
        }
    }

    /// The cone of influence. Its roots are the conjunction of the constraints, the markers, and then the rest.
    pub(crate) fn cone(&mut self) -> Cone {
        let mut roots = vec![self.gates.all(&self.gates.netlist.constraints)];
        roots.extend(self.markers());
        roots.extend(self.propositions.values().chain(self.quantities.values().flatten()).chain(&self.kept));
        Cone::new(&self.gates, &roots, Reach::History)
    }
}

fn part(text: &str, design: &Design) -> Option<Compiled> {
    let (Part::Failure(lit) | Part::Justice(lit)) = Part::parse(text, &design.netlist)?;
    Some(Compiled { bits: vec![lit, Lit::FALSE], mentioned: Vec::new() })
}

pub(crate) fn proposition(text: &str, design: &Design, gates: &mut Gates<'_>) -> Result<Compiled, Error> {
    part(text, design).map_or_else(|| expression::proposition(text, &design.names, gates), Ok)
}

pub(crate) fn quantity(text: &str, design: &Design, gates: &mut Gates<'_>) -> Result<Compiled, Error> {
    part(text, design).map_or_else(|| expression::quantity(text, &design.names, gates), Ok)
}

/// How much of a circuit a question depends on. It prints as `39 of 71 latches and 32 of 1057 inputs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dependencies {
    latches: usize,
    inputs: usize,
    all_latches: usize,
    all_inputs: usize,
}

impl Dependencies {
    pub(crate) fn of(mut question: Question<'_>) -> Self {
        let (cone, netlist) = (question.cone(), question.gates.netlist);
        let (all_latches, all_inputs) = (netlist.latches.len(), netlist.inputs);
        Self { latches: cone.latches.len(), inputs: cone.inputs.len(), all_latches, all_inputs }
    }

    /// The latches in the cone of influence.
    pub fn latches(&self) -> usize {
        self.latches
    }

    /// The inputs in the cone of influence.
    pub fn inputs(&self) -> usize {
        self.inputs
    }
}

impl fmt::Display for Dependencies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { latches, inputs, all_latches, all_inputs } = self;
        let latch = if *all_latches == 1 { "latch" } else { "latches" };
        let input = if *all_inputs == 1 { "input" } else { "inputs" };
        write!(f, "{latches} of {all_latches} {latch} and {inputs} of {all_inputs} {input}")
    }
}
