//! What can go wrong while a model runs.

use std::fmt;

use cltl_automata::LimitError;
use cltl_logic::source::Place;
use cltl_machine::{Code, Hazard, Span, Trap};

use crate::error::{Cause, write_placed};

/// An index out of range, a division by zero or a failed `assert`, met in some state. A state with too many
/// successors is a fault too, whose source is the [`LimitError`].
///
/// It prints as the line and column, the cause and the transition at fault, and an excerpt of the source.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    cause: Cause,
    /// The transition or the proposition that was running.
    activity: Option<String>,
    place: Option<Place>,
}

impl Fault {
    /// Where the fault lies: in the text of the model, or in that of the proposition being evaluated.
    ///
    /// There is no place for a limit, or if the bytes given are not a state of this model.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    pub(crate) fn new(cause: Cause, text: &str, span: Span) -> Self {
        Self(Box::new(Details { cause, activity: None, place: Some(Place::in_text(text, span.range())) }))
    }

    #[cold]
    pub(crate) fn foreign() -> Self {
        Self(Box::new(Details { cause: Cause::Foreign, activity: None, place: None }))
    }

    #[cold]
    pub(crate) fn limit(limit: LimitError) -> Self {
        Self(Box::new(Details { cause: Cause::Limit(limit), activity: None, place: None }))
    }

    /// Explains a trap in code compiled from `text`. `activity` names the owner of its site.
    pub(crate) fn from_trap(
        trap: Trap,
        code: &Code,
        text: &str,
        activity: impl FnOnce(Option<u32>) -> Option<String>,
    ) -> Self {
        let site = code.site(trap);
        let cause = match site.hazard {
            Hazard::Index { length } => Cause::index(site.span.of(text), trap.index, length),
            Hazard::Division => Cause::Division,
            Hazard::Assertion => unreachable!("an assertion of DVE is compiled as a guard"),
        };
        let mut fault = Self::new(cause, text, site.span);
        fault.0.activity = activity(site.owner);
        fault
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { cause, activity, place } = &*self.0;
        match activity {
            Some(activity) => write_placed(f, &format_args!("{cause}, in {activity}"), place.as_ref()),
            None => write_placed(f, cause, place.as_ref()),
        }
    }
}

impl std::error::Error for Fault {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Cause::Limit(limit) = &self.0.cause { Some(limit) } else { None }
    }
}
