//! The progress line on a terminal.

use std::sync::OnceLock;
use std::time::Duration;

use cltl::{Phase, Progress};
use indicatif::{HumanBytes, HumanCount, ProgressBar};

/// A run shorter than this shows no progress.
const QUIET: Duration = Duration::from_millis(500);

static PROGRESS: OnceLock<ProgressBar> = OnceLock::new();

pub(crate) fn show(progress: &Progress) {
    if progress.elapsed() < QUIET {
        return;
    }
    let (states, memory) = (HumanCount(progress.states()), HumanBytes(progress.memory()));
    let rate = HumanCount((progress.states() as f64 / progress.elapsed().as_secs_f64()) as u64);
    PROGRESS.get_or_init(ProgressBar::new_spinner).set_message(match progress.phase() {
        Phase::Reading => format!("reading: {memory}"),
        Phase::Translating => format!("translating: {memory}"),
        Phase::Exploring => format!("exploring: {states} states, {rate} a second, {memory}"),
        _ => format!("searching: {states} states, {memory}"),
    });
}

/// Runs `print` with the progress line out of the way.
pub(super) fn aside<T>(print: impl FnOnce() -> T) -> T {
    match PROGRESS.get() {
        Some(line) => line.suspend(print),
        None => print(),
    }
}

/// Removes the progress line for good.
pub(super) fn end() {
    if let Some(line) = PROGRESS.get() {
        line.finish_and_clear();
    }
}
