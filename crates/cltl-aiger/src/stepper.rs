//! The initial states and the steps of a cone of influence.
//!
//! The latches outside the cone follow from the inputs, and nothing inside reads them. So every run of the cone is
//! part of a run of the circuit, and the other way round. Inputs that agree on the next latches, the marks and all
//! that the question looks at are one step, since nothing can tell them apart.
//!
//! A run that may end in a bad state goes on from there to one last state, in which the propositions take any
//! values. An assumption thus excludes the run only if its finite part already breaks the assumption.

use std::convert::Infallible;

use cltl_graph::{LimitError, Marks};
use cltl_system::Steps;

use crate::bits;
use crate::cone::Cone;
use crate::design::Design;
use crate::layout::{Inputs, Layout, Position, Stage, latches_mut};
use crate::names::split_index;
use crate::netlist::{Lit, Section};
use crate::question::Question;
use crate::split::{BusBit, Splitter};

/// Each of these doubles the initial states.
const MAX_UNINITIALIZED: usize = 22;
/// Each of these doubles the steps after a bad state.
const MAX_FREE_PROPOSITIONS: usize = 16;

/// What the marking signals of a step mean.
enum Markers {
    Fairness(Marks),
    Failures { count: usize, ended: Vec<u8>, propositions: usize },
}

pub(crate) struct Stepper {
    /// Its signals are the next latches, filled up to whole bytes, the markers, and then the rest.
    splitter: Splitter,
    latch_bytes: usize,
    markers: Markers,
    /// By position in the layout.
    uninitialized: Vec<usize>,
}

impl Stepper {
    /// `cone` is that of `question`.
    pub(crate) fn new(
        design: &Design,
        question: &Question<'_>,
        cone: Cone,
        layout: &Layout,
    ) -> Result<Self, LimitError> {
        let Design { netlist, names, .. } = design;
        let is_uninitialized = |place: &usize| netlist.latches[cone.latches[*place]].initial.is_none();
        let uninitialized: Vec<_> = (0..cone.latches.len()).filter(is_uninitialized).collect();
        LimitError::ensure("latches with no initial value", MAX_UNINITIALIZED, uninitialized.len())?;
        let markers = match (question.failures.len(), question.propositions.len()) {
            (0, _) => Markers::Fairness(Marks::first(netlist.fairness.len())?),
            (count, propositions) => {
                LimitError::ensure("propositions beside a bad state", MAX_FREE_PROPOSITIONS, propositions)?;
                Markers::Failures { count, ended: layout.blank(true), propositions }
            }
        };
        let bus_bit = |&input: &usize| {
            let (name, _) = names.label(Section::Input.at(input), netlist);
            let bit = split_index(&name).and_then(|(bus, index)| Some((index, names.top_bit(bus)?)));
            bit.map_or(BusBit { index: 0, width: 1 }, |(index, top)| BusBit {
                index,
                width: top.saturating_add(1),
            })
        };
        let buses: Vec<_> = cone.inputs.iter().map(bus_bit).collect();
        let (allowed, latch_bytes, mut signals) =
            (cone.roots[0], cone.next.len().div_ceil(8), cone.next.clone());
        signals.resize(8 * latch_bytes, Lit::FALSE);
        signals.extend(&cone.roots[1..]);
        Ok(Self {
            splitter: Splitter::new(cone, allowed, signals, &buses)?,
            latch_bytes,
            markers,
            uninitialized,
        })
    }

    /// `first` has a 0 in each latch that may start at either value.
    pub(crate) fn initial_states(&self, first: Vec<u8>) -> Vec<Vec<u8>> {
        let mut states = vec![first];
        for &latch in &self.uninitialized {
            let half = states.len();
            states.extend_from_within(..);
            states[half..].iter_mut().for_each(|state| bits::set(latches_mut(state), latch, true));
        }
        states
    }

    /// `position` is that of `state`.
    pub(crate) fn successors(
        &self,
        state: &[u8],
        position: Position<'_>,
        steps: &mut Steps<[u8], Inputs>,
    ) -> Result<(), LimitError> {
        if let (true, Markers::Failures { propositions, .. }) = (position.has_ended, &self.markers) {
            for letter in 0..1_u32 << propositions {
                steps.push(Inputs::new(&letter.to_le_bytes(), Stage::Ended), state.to_vec());
            }
            return Ok(());
        }
        self.splitter.split(position.latches, |inputs, values| {
            let (next, marking) = values.split_at(self.latch_bytes);
            let marks = match &self.markers {
                Markers::Fairness(all) => {
                    all.iter().filter(|mark| bits::get(marking, mark.index())).collect()
                }
                Markers::Failures { count, ended, .. } => {
                    let failed = (0..*count).filter(|&failure| bits::get(marking, failure)).count();
                    if failed > 0 {
                        steps.push(Inputs::new(inputs, Stage::Last), ended.clone());
                    }
                    if failed == *count {
                        return;
                    }
                    Marks::NONE
                }
            };
            let Ok(step) = steps.push_with(Inputs::new(inputs, Stage::Running), state, |target| {
                latches_mut(target).copy_from_slice(next);
                Ok::<_, Infallible>(())
            });
            step.marks(marks);
        })
    }
}
