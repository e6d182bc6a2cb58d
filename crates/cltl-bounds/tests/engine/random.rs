//! Seeded generators of formulas, systems and counter automata.

use cltl_automata::{Acceptance, Actions, Automaton, Counter, Label, Mark, Marks, Semantics};
use cltl_logic::Formula;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub(crate) const GUARDS: [&str; 9] =
    ["a & b", "a & !b", "!a & b", "!a & !b", "a & !b", "!a & !b", "a", "!b", "1"];

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override these, for a longer run.
pub(crate) fn config(cases: u32) -> Config {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    proptest::test_runner::contextualize_config(config)
}

fn literals() -> impl Strategy<Value = Formula> + Clone {
    prop::sample::select(["a", "b", "!a", "!b", "a & b", "a | b"].as_slice()).prop_map(crate::formula)
}

fn operators(cost: bool) -> impl Strategy<Value = Formula> {
    literals().prop_recursive(3, 10, 2, move |inner| {
        (0..if cost { 12 } else { 7 }, inner.clone(), inner).prop_map(|(operator, a, b)| match operator {
            0 => a.and(b),
            1 => a.or(b),
            2 => a.next(),
            3 => a.eventually(),
            4 => a.always(),
            5 => a.until(b),
            6 => a.release(b),
            7 | 8 => a.cost_until(b),
            9 => a.cost_eventually(),
            10 => a.cost_eventually().always(),
            _ => a.cost_eventually().always().eventually(),
        })
    })
}

pub(crate) fn plain_formulas() -> impl Strategy<Value = Formula> {
    operators(false)
}

/// Formulas of either logic.
pub(crate) fn cost_formulas() -> impl Strategy<Value = Formula> {
    (operators(true), any::<bool>())
        .prop_map(|(formula, negate)| if negate { formula.dual() } else { formula })
}

fn marks(bits: u8) -> Marks {
    (0..2).filter(|set| bits >> set & 1 == 1).map(|set| Mark::new(set).unwrap()).collect()
}

/// Systems over `a` and `b`: a line of states that closes somewhere, a few more edges, and any acceptance.
pub(crate) fn systems() -> impl Strategy<Value = Automaton> {
    let line = vec((0..GUARDS.len(), 0..4u8), 2..8);
    (line, vec((0..8usize, 0..GUARDS.len(), 0..4u8, 0..8usize), 0..4), 0..8usize, 0..12u8).prop_map(
        |(line, extra, knot, kind)| {
            let mut builder = Automaton::builder(["a", "b"]);
            let states: Vec<_> = line.iter().map(|_| builder.add_state()).collect();
            let (first, second) = (Mark::new(0).unwrap(), Mark::new(1).unwrap());
            builder.set_acceptance(match kind {
                0 => Acceptance::inf(first),
                1 => Acceptance::inf(first).and(Acceptance::inf(second)),
                2 => Acceptance::fin(first),
                3 => Acceptance::fin(first).or(Acceptance::inf(second)),
                4 => Acceptance::fin_outside(first)
                    .or(Acceptance::inf_outside(second).and(Acceptance::fin(first))),
                _ => Acceptance::all(),
            });
            builder.add_initial(states[0]);
            let last = states.len() - 1;
            let along = line
                .iter()
                .enumerate()
                .map(|(at, &(guard, bits))| (at, guard, bits, if at < last { at + 1 } else { knot }));
            for (source, guard, bits, target) in along.chain(extra) {
                let label = Label::new(builder.guard(GUARDS[guard]).unwrap()).with_marks(marks(bits));
                builder.add_edge(states[source % states.len()], label, states[target % states.len()]);
            }
            builder.build().unwrap()
        },
    )
}

fn actions(choices: &[u8]) -> Actions {
    choices.iter().enumerate().fold(Actions::NONE, |actions, (index, choice)| {
        let counter = Counter::new(index).unwrap();
        match choice {
            0..6 => actions.increment(counter),
            6..10 => actions.observe(counter),
            10 => actions.reset(counter),
            11 => actions.reset(counter).increment(counter),
            12 => actions.reset(counter).observe(counter),
            _ => actions,
        }
    })
}

/// Automata over `a` and `b` with up to `most` counters. A deterministic one has an edge for `a` and one for `!a`.
pub(crate) fn counter_automata(
    semantics: Semantics,
    most: usize,
    deterministic: bool,
) -> impl Strategy<Value = Automaton> {
    (1..=most, 1..8usize, 0..3usize).prop_flat_map(move |(counters, count, sets)| {
        let edge = (
            prop_oneof![3 => Just(None), 2 => (0..count).prop_map(Some)],
            0..4u8,
            vec(0..18u8, counters),
            0..8u8,
        );
        vec(edge, count..=if deterministic { 2 * count } else { 3 * count }).prop_map(move |edges| {
            let mut builder = Automaton::builder(["a", "b"]);
            builder.set_semantics(semantics);
            builder.set_acceptance(Acceptance::generalized_buchi(sets).unwrap());
            for _ in 0..counters {
                builder.add_counter().unwrap();
            }
            let states: Vec<_> = (0..count).map(|_| builder.add_state()).collect();
            builder.add_initial(states[0]);
            for (index, (target, bits, choices, guard)) in edges.iter().enumerate() {
                let guard = match (deterministic, guard) {
                    (true, _) => ["a", "!a"][index / count],
                    (false, 0) => "a",
                    (false, 1) => "!b",
                    _ => "1",
                };
                let label = Label::new(builder.guard(guard).unwrap())
                    .with_marks(marks(*bits))
                    .with_actions(actions(choices));
                builder.add_edge(states[index % count], label, states[target.unwrap_or((index + 1) % count)]);
            }
            builder.build().unwrap()
        })
    })
}

/// Automata that wander among a few states, with sparse increments and marks, and then observe once.
pub(crate) fn observing_once(semantics: Semantics) -> impl Strategy<Value = Automaton> {
    vec((0..5usize, 0..6usize, 0..5u8, 0..7u8), 5..14).prop_map(move |edges| {
        let mut builder = Automaton::builder(["a", "b"]);
        builder.set_semantics(semantics);
        builder.set_acceptance(Acceptance::generalized_buchi(2).unwrap());
        let counter = builder.add_counter().unwrap();
        let states: Vec<_> = (0..6).map(|_| builder.add_state()).collect();
        let any = Label::new(builder.guard("1").unwrap());
        builder.add_initial(states[0]);
        builder.add_edge(states[5], any.clone().with_marks(marks(3)), states[5]);
        for (source, target, choice, bits) in edges {
            let actions = match (target, choice) {
                (5, _) => Actions::NONE.observe(counter),
                (_, 0) => Actions::NONE.increment(counter),
                _ => Actions::NONE,
            };
            let label = any.clone().with_marks(marks(if bits < 3 { bits } else { 0 })).with_actions(actions);
            builder.add_edge(states[source], label, states[target]);
        }
        builder.build().unwrap()
    })
}
