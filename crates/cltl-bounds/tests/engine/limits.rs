//! Stopping: at a limit, on request, and as soon as the answer is certain.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use cltl_automata::{CancelToken, DeadEnds, FnSystem, Limit, LimitError, Limits, Phase};
use cltl_bounds::{Analysis, Error, ErrorKind, Infinity, Question, compute_sup_bound};
use cltl_logic::Value::{Finite, Infinite};

use crate::formula;

/// Counts up without end, and is done at 17 or, by choice, at any number before.
fn endless() -> FnSystem<'static, Option<u64>> {
    let step = |at: &Option<u64>| match *at {
        Some(at) if at < 17 => vec![Some(at + 1), None],
        at => vec![at.map(|at| at + 1)],
    };
    FnSystem::new([Some(0)], step).with_proposition("done", |at| at.is_none_or(|at| at >= 17))
}

fn stopped(limits: Limits) -> Error {
    Analysis::new(&endless()).limits(limits).sup(&formula("F<= done")).unwrap_err()
}

fn which(error: &Error) -> Option<Limit> {
    error.limit().map(LimitError::limit)
}

#[test]
fn a_state_limit_reports_what_is_certain() {
    let error = stopped(Limits::new().max_states(100));
    assert_eq!((error.kind(), which(&error)), (ErrorKind::Limit, Some(Limit::States)));
    assert_eq!((error.certain()[0].at_least(), error.certain()[0].at_most()), (Finite(17), Infinite));
    assert_eq!(error.to_string(), "reached the limit of 100 states; the value is at least 17");
}

#[test]
fn a_wait_that_is_still_open_counts_only_if_it_surely_goes_on() {
    let system = FnSystem::new([0], |&at: &u64| [at + 1]).with_proposition("done", |_| false);
    let limited = Analysis::new(&system).limits(Limits::new().max_states(100));
    let at_least =
        |analysis: Analysis<'_, _>| analysis.sup(&formula("F<= done")).unwrap_err().certain()[0].at_least();
    assert_eq!(at_least(limited.clone()), Finite(100));
    assert_eq!(at_least(limited.clone().dead_ends(DeadEnds::Drop)), Finite(0));
    assert_eq!(at_least(limited.assume(formula("F done"))), Finite(0));
}

#[test]
fn with_no_witness_wanted_a_bad_prefix_decides() {
    let system = FnSystem::new([0], |&at: &u64| [at + 1]).with_proposition("small", |&at| at < 5);
    let analysis = Analysis::new(&system).limits(Limits::new().max_states(100));
    assert!(analysis.check(&formula("G small")).unwrap_err().is_limit());
    assert!(!analysis.witnesses(false).check(&formula("G small")).unwrap().holds());
}

#[test]
fn a_limit_before_the_search_still_has_a_range_for_each_question() {
    let error = stopped(Limits::new().timeout(Duration::ZERO));
    assert_eq!(error.certain().iter().map(|certain| certain.is_informative()).collect::<Vec<_>>(), [false]);
}

#[test]
fn a_check_has_its_counterexample_however_it_searches() {
    let system = FnSystem::new([0], |&at: &u32| if at == 9 { vec![0, 10] } else { vec![20_000.min(at + 1)] })
        .with_proposition("tick", |&at| at >= 9);
    for analysis in [Analysis::new(&system), Analysis::new(&system).stop_early(false)] {
        let verdict = analysis.check_at(&formula("F G F<= tick"), 5).unwrap();
        assert_eq!(analysis.replay(&formula("F G F<= tick"), verdict.witness().unwrap()).unwrap(), Finite(9));
    }
}

#[test]
fn each_question_has_its_own_certain_range() {
    let (system, wait, never) = (endless(), formula("F<= done"), formula("G F<= !done"));
    let questions =
        [Question::sup(&wait), Question::inf(&wait), Question::sup(&never), Question::inf(&never)];
    let error = Analysis::new(&system).limits(Limits::new().max_states(100)).bounds(questions).unwrap_err();
    let ranges: Vec<_> = error.certain().iter().map(ToString::to_string).collect();
    assert_eq!(ranges, ["at least 17", "exactly 1", "infinite", "at least 82"]);
}

#[test]
fn a_system_with_exactly_the_allowed_states_is_answered() {
    let system = FnSystem::new([0], |&at: &u8| [(at + 1) % 10]).with_proposition("q", |&at| at == 9);
    let sup = |states| Analysis::new(&system).limits(Limits::new().max_states(states)).sup(&formula("F<= q"));
    assert_eq!(sup(10).unwrap().value(), Finite(9));
    assert!(sup(9).unwrap_err().is_limit());
}

#[test]
fn time_and_memory_are_limited() {
    assert_eq!(which(&stopped(Limits::new().timeout(Duration::from_millis(20)))), Some(Limit::Time));
    assert_eq!(which(&stopped(Limits::new().max_memory(8 << 20))), Some(Limit::Memory));
}

#[test]
fn another_thread_can_cancel_and_keep_what_is_certain() {
    let (token, (sender, receiver)) = (CancelToken::new(), std::sync::mpsc::sync_channel(0));
    let limits = Limits::new().cancel_token(token.clone());
    let signalling = endless().with_proposition("done", move |at| {
        if *at == Some(10_000) {
            sender.send(()).unwrap();
        }
        at.is_none_or(|at| at >= 17)
    });
    let canceller = std::thread::spawn(move || receiver.recv().map(|()| token.cancel()));
    let error = Analysis::new(&signalling).limits(limits).sup(&formula("F<= done")).unwrap_err();
    canceller.join().unwrap().unwrap();
    assert_eq!((which(&error), error.certain()[0].at_least()), (Some(Limit::Cancelled), Finite(17)));
}

#[test]
fn progress_reports_the_states_found() {
    let (token, seen) = (CancelToken::new(), Arc::new(Mutex::new(0)));
    let (stop, record) = (token.clone(), seen.clone());
    let error = stopped(Limits::new().cancel_token(token).on_progress(move |progress| {
        if progress.phase() == Phase::Exploring && progress.states() > 1 {
            *record.lock().unwrap() = progress.states();
            stop.cancel();
        }
    }));
    assert_eq!(which(&error), Some(Limit::Cancelled));
    assert!(*seen.lock().unwrap() > 1);
}

#[test]
fn starvation_near_the_start_ends_the_search_of_an_infinite_system() {
    let system = FnSystem::new([0], |&at: &u64| [at + 1, at.min(5)]).with_proposition("far", |&at| at > 50);
    let bound = compute_sup_bound(&system, &formula("F<= far")).unwrap();
    assert_eq!((bound.infinity(), bound.statistics().is_complete()), (Some(Infinity::OneBehaviour), false));
    Analysis::new(&system).verify(&formula("F<= far"), &bound).unwrap();
    assert!(!Analysis::new(&system).check(&formula("F far")).unwrap().holds());

    let exhaustive = Analysis::new(&system).stop_early(false).limits(Limits::new().max_states(10_000));
    assert_eq!(exhaustive.sup(&formula("F<= far")).unwrap_err().certain()[0].at_least(), Infinite);
}

#[test]
fn a_violated_bound_ends_the_search_of_an_infinite_system() {
    let system = endless();
    let verdict = Analysis::new(&system).check_at(&formula("F<= done"), 16).unwrap();
    assert_eq!(formula("F<= done").cost_on(verdict.witness().unwrap().word()).unwrap(), Finite(17));
}

#[test]
fn a_family_with_no_bound_does_not_hide_a_later_starvation() {
    // State 0 can stall, but only the far end of the line stalls fairly.
    let system = FnSystem::new([0], |&at: &u32| {
        if at == 0 {
            vec![0, 1, 2]
        } else if at == 1 {
            vec![1]
        } else {
            vec![20_000.min(at + 1)]
        }
    })
    .with_proposition("start", |&at| at == 0)
    .with_proposition("done", |&at| at == 1);
    let bound = Analysis::new(&system).assume(formula("F !start")).sup(&formula("F<= done")).unwrap();
    assert_eq!(bound.infinity(), Some(Infinity::OneBehaviour));
}

#[test]
fn a_stop_at_a_number_of_states_is_the_same_on_any_number_of_threads() {
    let step = |counts: &[u8; 3]| {
        let raised = |index: usize| std::array::from_fn(|at| counts[at] + u8::from(at == index));
        (0..3).filter(|&index| counts[index] < 200).map(raised).collect::<Vec<[u8; 3]>>()
    };
    let counters = FnSystem::new([[0; 3]], step).with_proposition("low", |counts| counts[2] < 200);
    let range = |threads| {
        let analysis = Analysis::new(&counters).threads(threads).limits(Limits::new().max_states(43_500));
        analysis.sup(&formula("longest(low)")).unwrap_err().certain()[0]
    };
    assert_eq!([range(2), range(5)], [range(1); 2]);
    assert!(range(1).at_least() >= Finite(61));
}
