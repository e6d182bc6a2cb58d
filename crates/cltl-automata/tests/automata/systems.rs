//! The buffer of steps, and the ready-made systems.

use std::convert::Infallible;
use std::fmt::Debug;

use cltl_automata::{
    Acceptance, Automaton, DeadEnds, Error, ExplicitSystem, FnSystem, Guard, LimitError, Limits, Marks,
    StateId, Steps, System,
};
use cltl_system::Evaluator;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::generate::config;
use crate::paper::figure_1;
use crate::{mark, marks};

fn steps_from<S: System<Error: Debug>>(system: &S, state: &S::State) -> Steps<S::State, S::Action> {
    let mut steps = Steps::new();
    system.successors(state, &mut steps).unwrap();
    steps
}

fn holds<S: System>(system: &S, name: &str, state: &S::State, action: Option<&S::Action>) -> bool {
    let value = match Evaluator::from(system.proposition(name).unwrap()) {
        Evaluator::State(test) => test(state),
        Evaluator::Step(test) => test(state, action),
        other => panic!("{other:?} has no value of its own"),
    };
    value.unwrap()
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn byte_states_of_any_length_come_back_as_they_were_pushed(calls in vec((0..7, vec(any::<u8>(), 0..3)), 0..20)) {
        let mut steps = Steps::<[u8], usize>::new();
        let mut expected: Vec<Vec<u8>> = Vec::new();
        for (call, state) in calls {
            match call {
                0 => {
                    steps.clear();
                    expected.clear();
                }
                1 | 2 => prop_assert!(steps.push_with(0, &state, |_| Err("disabled")).is_err()),
                3 | 4 => {
                    let reverse = |copy: &mut [u8]| {
                        copy.reverse();
                        Ok::<_, Infallible>(())
                    };
                    steps.push_with(expected.len(), &state, reverse).unwrap();
                    expected.push(state.into_iter().rev().collect());
                }
                _ => {
                    steps.push(expected.len(), state.clone());
                    expected.push(state);
                }
            }
            prop_assert_eq!(steps.targets().collect::<Vec<_>>(), expected.iter().collect::<Vec<_>>());
            prop_assert!(steps.actions().iter().copied().eq(0..expected.len()));
        }
    }
}

#[test]
fn marks_and_guards_belong_to_the_step_that_they_were_given_to() {
    let guard = Guard::literal(0, true).unwrap();
    let mut steps = Steps::<u8>::new();
    steps.push((), 0);
    steps.push((), 1).marks(marks(1)).guard(&guard).marks(marks(4));
    assert!(steps.push_with((), &9, |_| Err(())).is_err());
    steps.push((), 2);
    assert_eq!(steps.targets().collect::<Vec<_>>(), [&0, &1, &2]);
    assert_eq!([0, 1, 2].map(|step| steps.marks_of(step)), [0, 5, 0].map(marks));
    assert_eq!([0, 1, 2].map(|step| steps.guard_of(step)), [None, Some(&guard), None]);
    steps.clear();
    steps.push((), 3);
    steps.push((), 4);
    assert_eq!((steps.marks_of(1), steps.guard_of(1)), (Marks::NONE, None));
}

#[test]
fn closures_give_states_steps_and_propositions() {
    let goal = 4;
    let system = FnSystem::new([1, 2], |&n: &u8| [n + 1, n * 2])
        .with_proposition("goal", |_| false)
        .with_proposition("goal", |&n| n == goal);
    assert_eq!(system.initial_states(), [1, 2]);
    assert_eq!(steps_from(&system, &3).targets().collect::<Vec<_>>(), [&4, &6]);
    assert_eq!([3, 4].map(|n| holds(&system, "goal", &n, None)), [false, true]);
    assert_eq!(system.describe_step(&3, &(), &4), "to 4");
    assert_eq!((system.dead_ends(), system.acceptance()), (DeadEnds::Repeat, Acceptance::all()));
}

#[test]
fn a_closure_can_fail_with_an_error_of_its_own() {
    let system = FnSystem::with_steps([0], |&n: &u8, steps| {
        u8::try_from(n as u16 + 1).map(|n| _ = steps.push('+', n))
    })
    .with_step_proposition("up", |_, &action| action == '+');
    assert_eq!(steps_from(&system, &7).actions(), ['+']);
    assert!(system.successors(&255, &mut Steps::new()).unwrap_err().is::<std::num::TryFromIntError>());
    assert_eq!(
        [Some(&'+'), Some(&'-'), None].map(|action| holds(&system, "up", &7, action)),
        [true, false, false]
    );
}

#[test]
fn an_explicit_system_has_the_edges_marks_and_propositions_that_were_listed() {
    let door = ExplicitSystem::builder()
        .initial("shut")
        .edge("shut", "wait", "shut")
        .marked_edge("shut", "push", "open", marks(1))
        .proposition("known", ["open"])
        .proposition("known", ["shut"])
        .proposition("locked", [])
        .acceptance(Acceptance::inf(mark(0)))
        .build();
    let steps = steps_from(&door, &"shut");
    assert_eq!(
        (steps.actions(), [0, 1].map(|step| steps.marks_of(step))),
        (&["wait", "push"][..], [0, 1].map(marks))
    );
    assert!(steps_from(&door, &"open").is_empty());
    assert!(holds(&door, "known", &"open", None) && holds(&door, "known", &"shut", None));
    assert!(!holds(&door, "locked", &"shut", None));
    assert_eq!(door.acceptance(), Acceptance::inf(mark(0)));
}

#[test]
fn an_unknown_proposition_brings_the_nearest_names_or_else_all() {
    let system = Automaton::universal(["request", "grant"]).unwrap();
    let message = |name| system.proposition(name).unwrap_err().to_string();
    assert!(message("requets").ends_with("did you mean \"request\"?"));
    assert!(message("zzz").ends_with("it has \"request\", \"grant\""));
}

#[test]
fn an_automaton_is_a_system_whose_steps_carry_its_guards_and_marks() {
    let system = figure_1();
    let steps = steps_from(&system, &StateId::new(1));
    assert_eq!(steps.targets().map(|state| state.index()).collect::<Vec<_>>(), [1, 0]);
    assert_eq!((steps.guard_of(0), steps.marks_of(0)), (Some(&Guard::literal(0, false).unwrap()), marks(1)));
    assert!(matches!(Evaluator::from(system.proposition("a").unwrap()), Evaluator::Variable(0)));
    assert_eq!(system.dead_ends(), DeadEnds::Drop);
}

/// Compiles only if the public values can be shared, copied and printed.
const _: fn() = || {
    fn value<T: Send + Sync + Clone + Debug>() {}
    value::<(Automaton, Guard, Acceptance, Limits, Error, LimitError, FnSystem<u8>, ExplicitSystem<u8>)>();
};

#[test]
fn steps_are_uniform_only_if_guards_and_marks_both_agree() {
    let (yes, any) = (Guard::literal(0, true).unwrap(), Guard::constant(true));
    let uniform = |steps: &[(Option<&Guard>, u64)]| {
        let mut log = cltl_system::StepLog::<u8, ()>::default();
        let buffer = log.next_state();
        buffer.push((), 0).marks(Marks::from_bits(2)).guard(&any);
        let buffer = log.next_state();
        for &(guard, bits) in steps {
            let step = buffer.push((), 0).marks(Marks::from_bits(bits));
            if let Some(guard) = guard {
                step.guard(guard);
            }
        }
        log.is_uniform()
    };
    assert!(uniform(&[(None, 0); 2]) && uniform(&[(Some(&yes), 1); 3]));
    for other in [(None, 1), (Some(&yes), 0), (Some(&any), 1)] {
        assert!(!uniform(&[(Some(&yes), 1), other]) && !uniform(&[other, (Some(&yes), 1)]));
    }
}
