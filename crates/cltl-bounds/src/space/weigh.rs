//! The weights of labels.

use cltl_guard::BddRef;

use super::alphabet::Alphabet;
use super::graph::SpaceLabel;
use crate::weights::Amount;
use crate::{Error, Weights};

/// The rules of some [`Weights`], over the alphabet.
pub(crate) struct Scales<'a> {
    weights: &'a Weights,
    conditions: Vec<BddRef>,
}

impl<'a> Scales<'a> {
    pub(crate) fn new(weights: &'a Weights, alphabet: &mut Alphabet) -> Result<Self, Error> {
        let conditions = weights.rules.iter().map(|(condition, _)| alphabet.function(condition));
        Ok(Self { weights, conditions: conditions.collect::<Result<_, _>>()? })
    }

    /// `label` with its weight, once for each rule that can be the first to apply. `amounts` has the value of each
    /// quantity on the step, and then that of the caller's function if there is one.
    pub(crate) fn weigh(
        &self,
        label: SpaceLabel,
        amounts: &[i128],
        alphabet: &mut Alphabet,
    ) -> Result<Vec<SpaceLabel>, Error> {
        let (mut variants, mut rest) = (Vec::new(), label);
        for (&condition, &(_, amount)) in self.conditions.iter().zip(&self.weights.rules) {
            let [holding, failing] = alphabet.split(&rest, condition)?;
            if let Some(label) = holding {
                let weight = match amount {
                    Amount::Fixed(weight) => weight,
                    Amount::Quantity(index) => self.weights.of_quantity(index, amounts[index])?,
                };
                variants.push(SpaceLabel { weight, ..label });
            }
            let Some(failing) = failing else { return Ok(variants) };
            rest = failing;
        }
        let weight = amounts.get(self.weights.quantities.len()).map_or(1, |&own| own as u64);
        variants.push(SpaceLabel { weight, ..rest });
        Ok(variants)
    }
}
