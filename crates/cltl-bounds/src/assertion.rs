//! "This is at most N", for tests.

use cltl_logic::Value;
use cltl_system::System;

use crate::error::Cause;
use crate::{Analysis, BoundOf, Error, Measure};

/// # For tests
impl<S: System> Analysis<'_, S> {
    /// The [sup](Self::sup) of `measure`, if it is at most `most`. [`assert_at_most!`](crate::assert_at_most) is the short form.
    ///
    /// # Errors
    /// With [`ErrorKind::Exceeded`](crate::ErrorKind::Exceeded) if the value is larger or infinite, and then the message
    /// shows the witness; or if it is vacuous. Otherwise as for [`sup`](Self::sup).
    pub fn ensure_at_most<'m>(
        &self,
        measure: impl Into<Measure<'m>>,
        most: u64,
    ) -> Result<BoundOf<S>, Error> {
        let bound = self.sup(measure)?;
        let why = match bound.value() {
            _ if bound.is_vacuous() => "there is no behaviour, so the bound says nothing".to_owned(),
            Value::Finite(value) if value <= most => return Ok(bound),
            Value::Finite(value) => format!("it is {value}"),
            Value::Infinite => "it is infinite".to_owned(),
        };
        let trace = bound.witness().map(|witness| format!("\n{}", witness.trace(self.setup.system)));
        Err(Cause::Exceeded(format!("expected at most {most}, but {why}{}", trace.unwrap_or_default()))
            .into())
    }
}

/// Asserts that a formula is worth at most some number on every behaviour of a system, and that there is a behaviour.
///
/// The formula is a text or a `Formula`. On failure the message shows the witness. For assumptions, weights or limits, call
/// [`Analysis::ensure_at_most`].
///
/// ```
/// # mod cltl { pub use cltl_automata::FnSystem; pub use cltl_bounds::assert_at_most; }
/// use cltl::{FnSystem, assert_at_most};
///
/// let clock = FnSystem::new([0], |&hour: &u8| [(hour + 1) % 24]).with_proposition("noon", |&hour| hour == 12);
/// assert_at_most!(&clock, "G F<= noon", 23);
/// ```
///
/// # Panics
/// If the value is larger, infinite or vacuous, or the question cannot be answered.
#[macro_export]
macro_rules! assert_at_most {
    ($system:expr, $formula:expr, $most:expr $(,)?) => {{
        let text = ::std::string::ToString::to_string(&$formula);
        match &text.parse() {
            ::std::result::Result::Ok(formula) => {
                let measure = $crate::Measure::Formula(formula);
                if let ::std::result::Result::Err(error) =
                    $crate::Analysis::new($system).ensure_at_most(measure, $most)
                {
                    ::std::panic!("{}: {}", text, error);
                }
            }
            ::std::result::Result::Err(error) => ::std::panic!("{}", error),
        }
    }};
}
