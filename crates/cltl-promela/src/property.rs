//! The `ltl` blocks and never claims of a model, as properties.

use cltl_automata::Property;

use crate::error::Refusal;
use crate::ir::definition::Claim;
use crate::program::Loaded;

pub(crate) fn properties(loaded: &Loaded) -> Result<Vec<Property>, Refusal> {
    let property = |claim: &Claim| match claim {
        Claim::Ltl(ltl) => Some(Ok(Property::formula(&*ltl.name.text, ltl.formula.clone()))),
        Claim::Never(..) => None,
    };
    loaded.definition.claims.iter().filter_map(property).collect()
}
