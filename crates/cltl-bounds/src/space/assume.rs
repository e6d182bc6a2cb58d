//! From the explored graph to the space of just the behaviours.

use cltl_automata::Automaton;
use cltl_logic::Logic;
use indexmap::IndexSet;

use super::{Alphabet, Explored, Space, compose};
use crate::Error;
use crate::error::Cause;
use crate::goal::conjuncts;
use crate::options::Settings;

/// One automaton for each distinct conjunct of the assumptions: taken one at a time, `k` cost `k` and not `2^k`.
pub(crate) struct Assumptions(Vec<Automaton>);

impl Assumptions {
    pub(crate) fn of(settings: &Settings) -> Result<Self, Error> {
        let mut parts = IndexSet::new();
        for (index, assumption) in settings.assumptions.iter().enumerate() {
            if assumption.has_cost() {
                return Err(Cause::CostInAssumption(index + 1).into());
            }
            parts.extend(conjuncts(&assumption.nnf()));
        }
        Ok(Self(parts.iter().map(|part| settings.translate(part, Logic::AtMost)).collect::<Result<_, _>>()?))
    }
}

impl Space {
    /// The space with exactly the fair behaviours of `explored` that meet the assumptions.
    ///
    /// Every path of the result from an initial state can be continued to a behaviour, and every state
    /// with an edge is on such a path.
    pub(crate) fn of_behaviours(
        (explored, acceptance): Explored,
        alphabet: &mut Alphabet,
        assumptions: &Assumptions,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut space = match acceptance.as_generalized_buchi() {
            Some(required) => Self { required, ..explored },
            None => compose::remove_fin(&explored, &acceptance, &settings.limits)?,
        };
        for assumption in &assumptions.0 {
            space = compose::assume(&space, assumption, alphabet, &settings.limits)?;
        }
        space.trim(&settings.limits)?;
        Ok(space)
    }
}
