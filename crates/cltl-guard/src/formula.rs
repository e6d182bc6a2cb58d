//! From a Boolean formula to a decision diagram.

use cltl_graph::LimitError;
use cltl_logic::{Formula, View};

use crate::{Bdd, BddRef};
use hashbrown::HashMap;

/// Why a formula has no decision diagram.
#[derive(Clone, Debug, thiserror::Error)]
pub enum FormulaError {
    /// The diagram is too large.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// It has a temporal operator.
    #[error("a guard is a Boolean combination of propositions, with no temporal operator")]
    Temporal,
    /// It uses this proposition, which has no variable.
    #[error("the automaton has no proposition {0:?}")]
    UnknownProposition(String),
}

impl Bdd {
    /// The function of a formula with no temporal operator, where `variable` numbers its propositions.
    pub fn of_formula(
        &mut self,
        formula: &Formula,
        variable: impl Fn(&str) -> Option<usize>,
    ) -> Result<BddRef, FormulaError> {
        let mut values: HashMap<Formula, BddRef> = HashMap::new();
        let formula = formula.nnf();
        for part in formula.subformulas() {
            let value = match part.view() {
                View::True => BddRef::TRUE,
                View::False => BddRef::FALSE,
                View::Proposition(name) => self.literal(
                    variable(name).ok_or_else(|| FormulaError::UnknownProposition(name.to_owned()))?,
                    true,
                )?,
                View::Not(a) => self.not(values[a])?,
                View::And(a, b) => self.and(values[a], values[b])?,
                View::Or(a, b) => self.or(values[a], values[b])?,
                _ => return Err(FormulaError::Temporal),
            };
            values.insert(part, value);
        }
        Ok(values[&formula])
    }
}
