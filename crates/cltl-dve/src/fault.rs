//! What can go wrong while a model runs.

use std::fmt;

use cltl_automata::LimitError;
use cltl_logic::source::Place;

use crate::error::{quote, write_placed};
use crate::run::machine::{Address, Trap};
use crate::syntax::ast::Span;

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

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("index {index} is out of range for {array}, whose indices are 0 to {}", .length - 1)]
    Index { array: String, index: i32, length: u32 },
    #[error("division by zero")]
    Division,
    #[error("the assertion for {0} fails")]
    Assertion(String),
    #[error("the state does not belong to this model")]
    Foreign,
    #[error("a state has too many successors to hold")]
    Limit(LimitError),
}

impl Cause {
    pub(crate) fn index(array: &str, index: i32, length: u32) -> Self {
        Self::Index { array: quote(array), index, length }
    }
}

/// How an operation can trap.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hazard {
    Index { length: u32 },
    Division,
}

/// An operation that can trap, and the name of the array or the operator that it comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) address: Address,
    pub(crate) hazard: Hazard,
    pub(crate) span: Span,
    /// The transition that it is part of.
    pub(crate) owner: Option<u32>,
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
        sites: &[Site],
        text: &str,
        activity: impl FnOnce(Option<u32>) -> Option<String>,
    ) -> Self {
        let Some(site) = sites.iter().find(|site| site.address == trap.address) else {
            return Self::foreign();
        };
        let cause = match site.hazard {
            Hazard::Index { length } => Cause::index(site.span.of(text), trap.index, length),
            Hazard::Division => Cause::Division,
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
