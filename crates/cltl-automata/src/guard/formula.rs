//! From a Boolean formula to a decision diagram.

use cltl_logic::{Formula, View};
use hashbrown::HashMap;

use super::{Bdd, BddRef};
use crate::Error;
use crate::error::Kind;

impl Bdd {
    /// The function of a formula with no temporal operator, where `variable` numbers its propositions.
    pub fn of_formula(
        &mut self,
        formula: &Formula,
        variable: impl Fn(&str) -> Option<usize>,
    ) -> Result<BddRef, Error> {
        let mut values: HashMap<Formula, BddRef> = HashMap::new();
        let formula = formula.nnf();
        for part in formula.subformulas() {
            let value = match part.view() {
                View::True => BddRef::TRUE,
                View::False => BddRef::FALSE,
                View::Proposition(name) => self.literal(
                    variable(name).ok_or_else(|| Kind::UnknownProposition(name.to_owned()))?,
                    true,
                )?,
                View::Not(a) => self.not(values[a])?,
                View::And(a, b) => self.and(values[a], values[b])?,
                View::Or(a, b) => self.or(values[a], values[b])?,
                _ => return Err(Kind::TemporalGuard.into()),
            };
            values.insert(part, value);
        }
        Ok(values[&formula])
    }
}
