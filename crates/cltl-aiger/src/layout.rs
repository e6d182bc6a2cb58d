//! How the latches and inputs of a cone are packed into states and actions.
//!
//! Each question keeps other latches, and yet the whole circuit has to describe any witness. So a state starts with
//! a tag that names its [`Layout`], and then has one bit for each latch of that layout.

use smallvec::SmallVec;

use crate::bits;
use crate::error::{Cause, Fault};
use crate::netlist::Section;

/// The bytes of a state before its latches: twice the tag, plus 1 if the run has ended.
const HEADER: usize = 4;

/// The inputs of one clock cycle: the action of a [`Circuit`](crate::Circuit).
///
/// It is one valuation of the inputs that the question depends on, and stands for all that lead to the same state
/// with the same propositions. Read it with an [`Expression`](crate::Expression).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inputs {
    /// By position in the layout of the state.
    pub(crate) bits: SmallVec<[u8; 16]>,
    pub(crate) stage: Stage,
}

/// Where a step lies in a run that may end in a bad state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    Running,
    Last,
    /// There are no inputs any more. The bits are the values of the propositions.
    Ended,
}

impl Inputs {
    pub(crate) fn new(bits: &[u8], stage: Stage) -> Self {
        Self { bits: SmallVec::from_slice(bits), stage }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// Below 2^31.
    pub(crate) tag: u32,
    /// Positions in the circuit, rising.
    pub(crate) latches: Vec<usize>,
    pub(crate) inputs: Vec<usize>,
}

pub(crate) fn tag_of(state: &[u8]) -> Option<u32> {
    state.first_chunk().map(|header| u32::from_le_bytes(*header) / 2)
}

pub(crate) fn has_ended(state: &[u8]) -> bool {
    bits::get(state, 0)
}

pub(crate) fn latches_mut(state: &mut [u8]) -> &mut [u8] {
    &mut state[HEADER..]
}

impl Layout {
    fn state_size(&self) -> usize {
        HEADER + self.latches.len().div_ceil(8)
    }

    /// The state in which all latches are 0.
    pub(crate) fn blank(&self, ended: bool) -> Vec<u8> {
        let mut state = (2 * self.tag + u32::from(ended)).to_le_bytes().to_vec();
        state.resize(self.state_size(), 0);
        state
    }

    pub(crate) fn position<'a>(
        &'a self,
        state: &'a [u8],
        inputs: Option<&'a Inputs>,
    ) -> Result<Position<'a>, Fault> {
        if state.len() != self.state_size() || tag_of(state) != Some(self.tag) {
            return Err(Cause::Foreign.into());
        }
        Ok(Position { layout: self, latches: &state[HEADER..], inputs, has_ended: has_ended(state) })
    }
}

/// A state of a layout, and perhaps the inputs with which it is left.
#[derive(Clone, Copy)]
pub(crate) struct Position<'a> {
    layout: &'a Layout,
    pub(crate) latches: &'a [u8],
    inputs: Option<&'a Inputs>,
    pub(crate) has_ended: bool,
}

impl Position<'_> {
    /// The value of a latch, by its position in the circuit.
    pub(crate) fn latch(&self, latch: usize) -> Result<bool, Cause> {
        let place = self
            .layout
            .latches
            .binary_search(&latch)
            .map_err(|_| Cause::LeftOut(Section::Latch.at(latch)))?;
        Ok(bits::get(self.latches, place))
    }

    pub(crate) fn input(&self, input: usize) -> Result<bool, Cause> {
        let place =
            self.layout.inputs.binary_search(&input).map_err(|_| Cause::LeftOut(Section::Input.at(input)))?;
        Ok(bits::get(&self.inputs.ok_or(Cause::NoInputs)?.bits, place))
    }
}
