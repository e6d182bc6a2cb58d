//! Counts that overlap, on systems whose answers are known by construction.

use cltl_automata::FnSystem;
use cltl_bounds::Analysis;
use cltl_logic::{Formula, Value};

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn a_large_weight_after_a_pump_costs_no_more() {
    // The first stretch can be made as long as the second, which is one heavy step.
    let system = FnSystem::new([0], |&at: &u8| if at == 0 { vec![0, 1] } else { vec![3.min(at + 1)] })
        .with_proposition("p", |&at| at == 0)
        .with_proposition("q", |&at| at == 2);
    let analysis = Analysis::new(&system).weigh(|&at, _| if at == 2 { 1 << 50 } else { 1 }).witnesses(false);
    for text in ["G> p & F(q & G> q)", "G> p & F(q & G> q) & F !p"] {
        assert_eq!(analysis.sup(&formula(text)).unwrap().value(), Value::Finite((1 << 50) - 1), "{text}");
    }
}

#[test]
fn a_witness_goes_round_a_pump_as_often_as_it_must() {
    // On each lap `p` can hold for as long as is wished, and `q` for 40 steps.
    let system = FnSystem::new([0], |&at: &u8| if at == 0 { vec![0, 1] } else { vec![(at + 1) % 42] })
        .with_proposition("p", |&at| at == 0)
        .with_proposition("q", |&at| (1..=40).contains(&at));
    let analysis = Analysis::new(&system);
    for text in ["G> p & F G> q", "G F G> p & G F G> q"] {
        let bound = analysis.sup(&formula(text)).unwrap();
        assert_eq!(bound.value(), Value::Finite(39), "{text}");
        analysis.verify(&formula(text), &bound).unwrap();
    }
}

#[test]
fn a_ring_has_the_gaps_that_it_was_given() {
    const SIZE: u32 = 2_000;
    // The widest gap of `p` is the whole ring, and that of `q` is three quarters of it.
    let ring = FnSystem::new([0], |&at: &u32| vec![(at + 1) % SIZE])
        .with_proposition("p", |&at| at == 0)
        .with_proposition("q", |&at| at == SIZE / 4 || at == SIZE / 2);
    let analysis = Analysis::new(&ring);
    let (either, both) = (formula("G F<= q | G F<= p"), formula("G F<= q & G F<= p"));
    let (worst, best) = (analysis.sup(&either).unwrap(), analysis.inf(&both).unwrap());
    assert_eq!(worst.value(), Value::Finite((SIZE / 4 * 3 - 1).into()));
    assert_eq!(best.value(), Value::Finite((SIZE - 1).into()));
    analysis.verify(&either, &worst).unwrap();
    analysis.verify(&both, &best).unwrap();
}

#[test]
fn the_best_of_many_trades_between_two_counts_is_found() {
    // Two choices in a row each share `WAYS` between the counts, so a node has more best valuations than are remembered.
    // A state is its stage and its share. Stages 1 and 4 are `p`, and 2 and 5 are `q`.
    const WAYS: u64 = 60;
    let next = |&(stage, share): &(u8, u64)| match stage {
        0 | 3 => (0..=WAYS).map(|share| (stage + 1, share)).collect(),
        1 | 4 => vec![(stage + 1, share)],
        _ => vec![(6.min(stage + 1), 0)],
    };
    let system = FnSystem::new([(0, 0)], next)
        .with_proposition("p", |&(stage, _)| stage == 1 || stage == 4)
        .with_proposition("q", |&(stage, _)| stage == 2 || stage == 5)
        .with_proposition("end", |&(stage, _)| stage == 6);
    let analysis = Analysis::new(&system).weigh(|&(stage, share), _| match stage {
        1 | 4 => share,
        2 | 5 => 2 * (WAYS - share),
        _ => 0,
    });
    // With shares that add up to `s`, the counts are `s` and `2 * (2 * WAYS - s)`. They meet at `4 * WAYS / 3`.
    let (both, either) = (formula("(!p U<= end) & (!q U<= end)"), formula("(!p U<= end) | (!q U<= end)"));
    assert_eq!(analysis.inf(&both).unwrap().value(), Value::Finite(4 * WAYS / 3));
    assert_eq!(analysis.sup(&either).unwrap().value(), Value::Finite(4 * WAYS / 3));
}
