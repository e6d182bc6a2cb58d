//! What can go wrong while a model runs.

use std::fmt;
use std::path::Path;

use cltl_graph::LimitError;
use cltl_logic::source::{Place, cite};
use cltl_machine::{Hazard, Trap};

use crate::compile::code::{Seat, Unit};
use crate::error::{Cause, Error, Limit, Location};
use crate::program::Loaded;
use crate::span::Span;
use crate::syntax::Source;

/// A failed `assert`, an index out of range, a division by zero, a misused channel, or a sequence that blocks in a
/// `d_step` or never ends, met in some state. A state that exceeds a limit is a fault too, whose source is the
/// [`LimitError`].
///
/// It prints as the line and column, the cause and the process at fault, and an excerpt of the source.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    problem: Problem,
    message: String,
    location: Option<Location>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Problem {
    #[error("index {index} is out of range")]
    Index { index: i32, length: u32 },
    #[error("division by zero")]
    Division,
    #[error("the assertion fails")]
    Assertion,
    #[error("this `chan` has not been given a channel")]
    NoChannel,
    #[error("this `chan` names channel {0}, which does not exist, or no longer does")]
    LostChannel(i32),
    #[error("the channel carries {expected} value(s) in a message, but is used with {given}")]
    Arity { expected: usize, given: usize },
    #[error("a rendezvous channel holds no message to look at")]
    PolledRendezvous,
    #[error("a `d_step` cannot send in a rendezvous")]
    RendezvousInDStep,
    #[error("this statement blocks within a `d_step`")]
    Blocked,
    #[error("this `atomic` sequence or `d_step` can go round for ever")]
    Endless,
    #[error("the priority {0} is not from 1 to 255")]
    Priority(i32),
    #[error("`enabled` depends on itself")]
    Circular,
    #[error("the state does not belong to this model")]
    Foreign,
    #[error("the model outgrows a limit")]
    Limit(Limit, LimitError),
    #[error("a state has too many successors to hold")]
    Memory(LimitError),
}

/// A [`Fault`] before it is put in the terms of the text.
#[derive(Debug)]
pub(crate) struct Failure(Box<(Problem, Option<Origin>)>);

/// The process whose code failed, unless it is that of a proposition, and the place in the text.
type Origin = (Option<Seat>, Span);

impl Problem {
    /// `limit`, if `given` is beyond it.
    #[inline]
    pub(crate) fn check(limit: Limit, given: usize) -> Result<(), Self> {
        LimitError::ensure(limit.unit, limit.most, given).map_err(|error| Self::Limit(limit, error))
    }

    /// This problem at `span` of the code of `owner`, or of a proposition.
    #[cold]
    pub(crate) fn at(self, owner: Option<Seat>, span: Span) -> Failure {
        Failure(Box::new((self, Some((owner, span)))))
    }

    #[cold]
    pub(crate) fn unplaced(self) -> Failure {
        Failure(Box::new((self, None)))
    }
}

impl Failure {
    #[cold]
    pub(crate) fn from_trap(trap: Trap, unit: &Unit) -> Self {
        let site = unit.code.site(trap);
        let problem = match site.hazard {
            Hazard::Index { length } => Problem::Index { index: trap.index, length },
            Hazard::Division => Problem::Division,
            Hazard::Assertion => Problem::Assertion,
        };
        problem.at(unit.owner, Span::new(site.span.start, site.span.end))
    }

    /// The error for a failure in the making of the initial state.
    pub(crate) fn refuse(self, loaded: &Loaded) -> Error {
        let Details { problem, message, location } = *self.explain(loaded, None).0;
        let cause = match problem {
            Problem::Limit(limit, _) => Cause::Limit { most: limit.most as u64, unit: limit.unit },
            _ => Cause::invalid(message),
        };
        location.map_or_else(|| cause.clone().unplaced(), |location| cause.clone().located(location))
    }

    /// `proposition` is the source of any code that belongs to no process.
    #[cold]
    pub(crate) fn explain(self, loaded: &Loaded, proposition: Option<&Source>) -> Fault {
        let (problem, place) = *self.0;
        let Some((owner, span)) = place else {
            return Fault(Box::new(Details { message: problem.to_string(), problem, location: None }));
        };
        let source = proposition.filter(|_| owner.is_none()).unwrap_or(&loaded.source);
        let mut message = problem.to_string();
        if let Problem::Index { length, .. } = problem {
            message += &format!(" for {}, whose indices are 0 to {}", cite(&source.text(span)), length - 1);
        }
        if let Some(Seat { proctype, pid, .. }) = owner {
            message += &format!(", in process {}[{pid}]", loaded.definition.proctype(proctype).name);
        } else if proposition.is_some() {
            message += ", in a proposition";
        }
        Fault(Box::new(Details { problem, message, location: Some(source.locate(span)) }))
    }
}

impl Fault {
    /// Where the fault lies: in the text of the model, or in that of the proposition being evaluated.
    ///
    /// There is no place for a state with too many successors, or for bytes that are not a state of this model.
    pub fn place(&self) -> Option<&Place> {
        self.0.location.as_ref().map(|location| &location.place)
    }

    /// The included file that [`place`](Self::place) is in, if it is not in the model's own text.
    pub fn included_file(&self) -> Option<&Path> {
        self.0.location.as_ref()?.included_file.as_deref()
    }

    /// Whether the fault is a failed `assert`.
    pub fn is_assertion(&self) -> bool {
        matches!(self.0.problem, Problem::Assertion)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.location {
            Some(location) => location.explain(f, &self.0.message),
            None => f.write_str(&self.0.message),
        }
    }
}

impl std::error::Error for Fault {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Problem::Limit(_, error) | Problem::Memory(error) = &self.0.problem {
            Some(error)
        } else {
            None
        }
    }
}
