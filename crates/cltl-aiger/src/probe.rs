//! Reading signals at one position of a run, by plain simulation of the gates that they need.

use smallvec::{SmallVec, smallvec};

use crate::cone::{Cone, Reach, value_of};
use crate::error::{Cause, Fault};
use crate::gates::Gates;
use crate::layout::{Layout, Position};
use crate::netlist::Lit;

#[derive(Clone, Debug)]
pub(crate) struct Probe(Cone);

impl Probe {
    pub(crate) fn new(gates: &Gates<'_>, signals: &[Lit]) -> Self {
        Self(Cone::new(gates, signals, Reach::Cycle))
    }

    pub(crate) fn reads_inputs(&self) -> bool {
        !self.0.inputs.is_empty()
    }

    /// Whether `layout` has all the latches and inputs that it reads.
    pub(crate) fn fits(&self, layout: &Layout) -> bool {
        let within =
            |part: &[usize], whole: &[usize]| part.iter().all(|index| whole.binary_search(index).is_ok());
        within(&self.0.latches, &layout.latches) && within(&self.0.inputs, &layout.inputs)
    }

    pub(crate) fn read(
        &self,
        position: Position<'_>,
    ) -> Result<impl DoubleEndedIterator<Item = bool> + use<'_>, Fault> {
        let cone = &self.0;
        if position.has_ended {
            return Err(Cause::Ended.into());
        }
        let mut values: SmallVec<[bool; 128]> = smallvec![false; cone.node_count()];
        for (value, &input) in values[1..].iter_mut().zip(&cone.inputs) {
            *value = position.input(input)?;
        }
        for (value, &latch) in values[cone.first_latch()..].iter_mut().zip(&cone.latches) {
            *value = position.latch(latch)?;
        }
        cone.simulate(&mut values);
        Ok(cone.roots.iter().map(move |&root| value_of(root, &values)))
    }

    /// The signals as a number in two's complement.
    pub(crate) fn integer(&self, position: Position<'_>) -> Result<i64, Fault> {
        let mut bits = self.read(position)?.rev().map(i64::from);
        let sign = bits.next().map_or(0, |sign| -sign);
        Ok(bits.try_fold(sign, |value, bit| Some(value.checked_mul(2)? + bit)).ok_or(Cause::Overflow)?)
    }
}
