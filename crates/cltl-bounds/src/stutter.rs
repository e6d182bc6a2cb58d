//! Whether the value of a formula is blind to invisible steps.

use cltl_logic::Formula;

/// Whether putting in or taking out invisible steps is known never to change the value of `formula`.
pub(crate) fn ignores_invisible_steps(formula: &Formula, _is_event: impl Fn(&str) -> bool) -> bool {
    formula.propositions().is_empty()
}
