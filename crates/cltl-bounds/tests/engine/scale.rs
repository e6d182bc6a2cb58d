//! Large answers and many formulas.

use std::sync::atomic::{AtomicUsize, Ordering};

use cltl_automata::{FnSystem, Limits};
use cltl_bounds::{Analysis, Question, Strategy};
use cltl_logic::Value::Finite;
use cltl_logic::{Formula, patterns};

use crate::formula;

/// A ring with `p` at state 0 and `q` at the last state, and a chord that halves it.
fn ring(size: u32) -> FnSystem<'static, u32> {
    FnSystem::new([0], move |&at: &u32| if at == 0 { vec![1, size / 2] } else { vec![(at + 1) % size] })
        .with_proposition("p", |&at| at == 0)
        .with_proposition("q", move |&at| at == size - 1)
}

#[test]
fn large_answers_need_no_call_stack() {
    let system = ring(100_000);
    let analysis = Analysis::new(&system);
    for (sup, text, value) in [
        (true, "G(p -> F<= q)", 99_999),
        (true, "F G F<= q", 99_999),
        (false, "F<= q", 50_000),
        (false, "G F<= q", 50_000),
        (false, "G(p -> F<= q)", 50_000),
    ] {
        let formula = formula(text);
        let bound = if sup { analysis.sup(&formula) } else { analysis.inf(&formula) }.unwrap();
        assert_eq!(bound.value(), Finite(value), "{text}");
        analysis.verify(&formula, &bound).unwrap();
        assert!(bound.witness().unwrap().steps().len() as u64 <= 2 * value + 2, "{text}");
    }
}

#[test]
fn a_long_chain_of_good_rounds_that_ends_is_not_peeled_one_by_one() {
    // From each stage there is a round of three steps to the next stage, and one of four back to itself.
    let system = FnSystem::new([(0, 0)], |&(stage, step): &(u32, u8)| match step {
        0 if stage < 30_000 => vec![(stage + 1, 2), (stage, 1)],
        _ => vec![(stage, (step + 1) % 4)],
    })
    .with_proposition("q", |&(_, step)| step == 0);
    assert_eq!(Analysis::new(&system).inf(&formula("G F<= q")).unwrap().value(), Finite(3));
}

#[test]
fn a_count_that_can_grow_is_grown_just_far_enough() {
    // The first block of `a` can go round states 0 to 2 at will. The second has 20,000 steps.
    let system = FnSystem::new([0], |&at: &u32| if at == 2 { vec![0, 3] } else { vec![20_004.min(at + 1)] })
        .with_proposition("a", |&at| at != 3 && at != 20_004)
        .with_proposition("between", |&at| at == 3);
    let (analysis, both) =
        (Analysis::new(&system).assume(formula("F between")), formula("G> a & G(between -> X G> a)"));
    let bound = analysis.sup(&both).unwrap();
    assert_eq!(bound.value(), Finite(19_999));
    analysis.verify(&both, &bound).unwrap();
    assert!(bound.witness().unwrap().steps().len() < 40_020);
}

#[test]
fn two_counts_that_overlap_do_not_multiply() {
    let system = ring(4_000);
    let either = formula("G F<= q | G F<= p");
    let bound = Analysis::new(&system).limits(Limits::new().max_memory(1 << 30)).sup(&either).unwrap();
    assert_eq!(bound.value(), Finite(3_999));
}

#[test]
fn refinement_reaches_a_bound_in_the_hundreds() {
    let system = ring(300);
    let analysis = Analysis::new(&system).strategy(Strategy::Cegar);
    assert_eq!(analysis.sup(&formula("G(p -> F<= q)")).unwrap().value(), Finite(299));
    assert_eq!(analysis.inf(&formula("G F<= q")).unwrap().value(), Finite(150));
}

#[test]
fn a_conjunction_of_a_hundred_waits_is_the_longest_of_them() {
    let mut system = FnSystem::new([0], |&at: &u32| [(at + 1) % 500]);
    let mut waits = Vec::new();
    for index in 0..100 {
        let (p, q) = (format!("p{index}"), format!("q{index}"));
        system = system
            .with_proposition(&p, move |&at| at == index)
            .with_proposition(&q, move |&at| at == index + index * 37 % 101);
        waits.push(patterns::wait(Formula::proposition(p), Formula::proposition(q)));
    }
    let (analysis, all) = (Analysis::new(&system), Formula::all(waits).always());
    let bound = analysis.sup(&all).unwrap();
    assert_eq!(bound.value(), Finite(100));
    analysis.verify(&all, &bound).unwrap();
}

#[test]
fn successors_and_propositions_are_computed_once_for_all_questions() {
    let (expansions, tests) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let system = FnSystem::new([0], |&at: &u32| {
        expansions.fetch_add(1, Ordering::Relaxed);
        [(at + 1) % 10_000]
    })
    .with_proposition("q", |&at| {
        tests.fetch_add(1, Ordering::Relaxed);
        at % 100 == 99
    });
    let (gap, first) = (formula("G F<= q"), formula("X F<= q"));
    let bounds = Analysis::new(&system).witnesses(false).bounds([
        Question::sup(&gap),
        Question::inf(&gap),
        Question::inf(&first),
    ]);
    assert_eq!(
        bounds.unwrap().iter().map(|bound| bound.value()).collect::<Vec<_>>(),
        [Finite(99), Finite(99), Finite(98)]
    );
    assert_eq!((expansions.load(Ordering::Relaxed), tests.load(Ordering::Relaxed)), (10_000, 10_000));
}
