//! Limits, Ctrl-C and the progress line.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::Duration;

use cltl::{CancelToken, Limits, Phase, Progress};
use indicatif::{HumanBytes, HumanCount, ProgressBar};

use crate::args::LimitArgs;
use crate::failure::Status;

/// A run shorter than this shows no progress.
const QUIET: Duration = Duration::from_millis(500);
/// How long a cancelled run gets to report what it knows.
const GRACE: Duration = Duration::from_secs(3);

static PROGRESS: OnceLock<ProgressBar> = OnceLock::new();

/// The limits of the whole command, counted from now. Ctrl-C cancels whatever runs under them.
pub(crate) fn limits(args: &LimitArgs) -> Limits {
    let token = CancelToken::new();
    let mut limits = Limits::new().cancel_token(token.clone());
    // Without a handler Ctrl-C still ends the process, so a failure to set one is no reason to stop.
    drop(ctrlc::set_handler(move || {
        token.cancel();
        // A run that is blocked on its input never looks at the token.
        std::thread::sleep(GRACE);
        crate::output::error("cancelled");
        std::process::exit(Status::Limit as i32);
    }));
    if let Some(bytes) = args.max_memory.or_else(default_memory) {
        limits = limits.max_memory(bytes);
    }
    if let Some(states) = args.max_states {
        limits = limits.max_states(states);
    }
    if let Some(time) = args.timeout {
        limits = limits.timeout(time);
    }
    if std::io::stderr().is_terminal() {
        limits = limits.on_progress(show);
    }
    limits.started()
}

/// Three quarters of the machine's or the container's memory. Under a cap on address space it is a third of
/// the cap, since tables reserve more than they fill.
fn default_memory() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let total = system.cgroup_limits().map_or(system.total_memory(), |cgroup| cgroup.total_memory);
    #[cfg(unix)]
    let cap = rlimit::Resource::AS.get_soft().ok().filter(|&cap| cap != rlimit::INFINITY);
    #[cfg(not(unix))]
    let cap: Option<u64> = None;
    [Some(total / 4 * 3), cap.map(|cap| cap / 3)].into_iter().flatten().filter(|&bytes| bytes > 0).min()
}

fn show(progress: &Progress) {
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
pub(crate) fn aside<T>(print: impl FnOnce() -> T) -> T {
    match PROGRESS.get() {
        Some(line) => line.suspend(print),
        None => print(),
    }
}

/// Removes the progress line for good.
pub(crate) fn end_progress() {
    if let Some(line) = PROGRESS.get() {
        line.finish_and_clear();
    }
}
