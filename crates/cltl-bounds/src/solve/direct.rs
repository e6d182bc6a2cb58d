//! The choice among the direct algorithms, by the shape of the automaton.

use cltl_automata::Automaton;

use super::context::{Context, Found};
use super::{bisect, longest, shortest};
use crate::Error;
use crate::product::Shape;
use crate::question::Side;
use crate::space::{Alphabet, Space};

pub(super) fn direct(
    space: &Space,
    alphabet: &mut Alphabet,
    automaton: &Automaton,
    context: &Context<'_>,
) -> Result<Found, Error> {
    // The search for one counter that is observed again and again knows marks, and not duties.
    let wants_marks =
        space.has_duties() && automaton.counter_count() == 1 && !Shape::of(automaton)?.observes_once;
    let marked = if wants_marks { space.with_marks_only(&context.settings.limits)? } else { None };
    let product = &mut context.product(marked.as_ref().unwrap_or(space), alphabet, automaton)?;
    let best = match (context.goal.side, product.shape.observes_once) {
        (Side::Sup, true) => longest::longest(product, context)?,
        (Side::Inf, true) => shortest::shortest(product, context)?,
        (_, false) => bisect::bisect(product, context)?,
    };
    context.explain(product, best)
}
