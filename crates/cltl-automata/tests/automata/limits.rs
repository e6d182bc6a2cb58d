//! Limits, cancellation and progress.

use std::sync::mpsc;
use std::time::Duration;

use cltl_automata::{CancelToken, Limit, Limits, Phase};
use cltl_graph::Meter;

use crate::paper::figure_1;
use crate::word;

fn stopped_by(limits: Limits) -> Option<Limit> {
    let error = figure_1().level_on(&word("a; a; a; cycle{!a; a; a}"), &limits).err()?;
    Some(error.limit().expect("only a limit can stop this").limit())
}

#[test]
fn generous_limits_stop_nothing() {
    let limits = Limits::new().max_states(u64::MAX).max_memory(u64::MAX).timeout(Duration::MAX);
    assert_eq!(stopped_by(limits.cancel_token(CancelToken::new())), None);
}

#[test]
fn each_limit_is_reported_as_itself() {
    assert_eq!(stopped_by(Limits::new().max_states(2)), Some(Limit::States));
    assert_eq!(stopped_by(Limits::new().timeout(Duration::ZERO)), Some(Limit::Time));
    let meter = Meter::new(&Limits::new().max_memory(3 << 20), Phase::Exploring);
    let error = meter.afford(usize::MAX).unwrap_err();
    assert_eq!(
        (error.limit(), error.to_string().as_str()),
        (Limit::Memory, "reached the memory limit of 3 MiB")
    );
}

#[test]
fn a_token_can_be_cancelled_from_another_thread() {
    let token = CancelToken::new();
    let limits = Limits::new().cancel_token(token.clone());
    std::thread::spawn(move || token.cancel()).join().unwrap();
    assert_eq!(stopped_by(limits), Some(Limit::Cancelled));
}

#[test]
fn a_running_loop_soon_notices_a_cancellation() {
    let token = CancelToken::new();
    let mut meter = Meter::new(&Limits::new().cancel_token(token.clone()), Phase::Searching);
    meter.tick().unwrap();
    token.cancel();
    assert!((0..100_000).any(|_| meter.tick().is_err()));
}

#[test]
fn progress_is_reported_at_the_start_with_the_phase_and_the_states() {
    let (sender, reports) = mpsc::channel();
    let limits = Limits::new().on_progress(move |progress| sender.send(*progress).unwrap());
    let mut meter = Meter::new(&limits, Phase::Reading);
    meter.states(17).unwrap();
    meter.tick().unwrap();
    let report = reports.try_recv().unwrap();
    assert_eq!((report.phase(), report.states()), (Phase::Reading, 17));
}
