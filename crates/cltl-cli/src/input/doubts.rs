//! Formula text that may not mean what its writer thinks.

use cltl::logic::{WarningKind, Warnings};

use crate::failure::{Failure, Outcome};
use crate::output::warn_of_each;

/// What a formula is about, which decides what is doubtful in it.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    /// All words.
    Nothing,
    /// Something that another tool will be given.
    Unknown,
    /// A model or a word, with the test of whether a proposition is a number there.
    Model(&'a dyn Fn(&str) -> bool),
}

impl Subject<'_> {
    /// Prints the warnings that apply to each origin's text, or refuses what is surely a misreading.
    pub(super) fn heed<'t>(self, texts: impl IntoIterator<Item = (&'t str, &'t Warnings)>) -> Outcome<()> {
        let mut messages = Vec::new();
        for (origin, warnings) in texts {
            let applicable = match self {
                Self::Nothing | Self::Unknown => warnings.without_model(),
                Self::Model(is_number) => warnings.for_model(is_number),
            };
            for warning in applicable {
                match (warning.kind(), self) {
                    (WarningKind::EqualsZero, _) => return Err(Failure::input(warning).within(origin)),
                    (WarningKind::Uninterpreted, Self::Unknown) => {}
                    _ => messages.push(format!("{origin}: {warning}")),
                }
            }
        }
        warn_of_each(messages);
        Ok(())
    }
}
