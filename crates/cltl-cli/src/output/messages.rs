//! Warnings and errors, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use cltl::logic::source::abridge;

use super::progress::aside;

/// The most characters on a line of a message, which may repeat an argument of any length.
const WIDEST: usize = 600;
/// The most warnings of one kind that are shown.
const MOST: usize = 20;

fn diagnose(kind: &str, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(|line| abridge(line, WIDEST)).collect();
    // If standard error is closed too, there is nobody left to tell.
    drop(aside(|| writeln!(io::stderr(), "{kind}: {}", lines.join("\n"))));
}

pub(crate) fn warn(message: impl Display) {
    diagnose("warning", message);
}

pub(crate) fn error(message: impl Display) {
    diagnose("error", message);
}

/// Shows the first few of `warnings`, and counts the rest.
pub(crate) fn warn_of_each(warnings: impl IntoIterator<Item: Display>) {
    let mut warnings = warnings.into_iter();
    warnings.by_ref().take(MOST).for_each(warn);
    if let more @ 1.. = warnings.count() {
        warn(format_args!("{more} more warnings are not shown"));
    }
}
