//! Random formulas and words, and the comparison of an automaton with the definitions.

#![allow(dead_code, reason = "each test file uses a part")]

use cltl_automata::{Actions, Edge, Label, StateId};
use cltl_logic::{Formula, Letter, Logic, Word};
use cltl_translate::{Automaton, Degeneralization, Limits, Options, Reduction, Semantics};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub(crate) const NAMES: [&str; 3] = ["a", "b", "c"];

/// A fixed seed and `cases` cases. `CLTL_TEST_SCALE=k` runs `k` times as many, from another seed.
pub(crate) fn config(cases: u32) -> Config {
    let scale = std::env::var("CLTL_TEST_SCALE").ok().and_then(|text| text.parse().ok()).unwrap_or(1);
    let rng_seed = RngSeed::Fixed(u64::from(scale));
    Config { cases: cases * scale, rng_seed, failure_persistence: None, ..Config::default() }
}

pub(crate) fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Formulas of LTL<= over [`NAMES`], or of plain LTL unless `cost`.
pub(crate) fn at_most_formulas(depth: u32, cost: bool) -> BoxedStrategy<Formula> {
    let leaf = prop::sample::select(
        &["a", "b", "c", "!a", "!b", "!c", "a", "b", "!a", "a & b", "a | !c", "true", "false"][..],
    );
    let grow = move |inner: BoxedStrategy<Formula>| {
        (0..if cost { 18 } else { 13 }, inner.clone(), inner).prop_map(|(operator, x, y)| match operator {
            0 | 1 => x & y,
            2 | 3 => x | y,
            4 | 5 => x.next(),
            6 => x.eventually(),
            7 | 8 => x.always(),
            9 => x.until(y),
            10 => x.release(y),
            11 => x.weak_until(y),
            12 => x.strong_release(y),
            13 | 14 => x.cost_eventually(),
            _ => x.cost_until(y),
        })
    };
    leaf.prop_map(parse).prop_recursive(depth, 64, 2, grow).boxed()
}

/// Formulas of either logic, with nested cost operators.
pub(crate) fn formulas(depth: u32) -> impl Strategy<Value = Formula> {
    (at_most_formulas(depth, true), any::<bool>())
        .prop_map(|(formula, dual)| if dual { !formula } else { formula })
}

/// Lassos whose letters often repeat, so that counts get past 1.
pub(crate) fn words() -> impl Strategy<Value = Vec<Word>> {
    let letters = |blocks| {
        prop::collection::vec((any::<[bool; 3]>(), prop::sample::select(&[1, 1, 1, 2, 3][..])), blocks)
            .prop_map(|blocks| {
                let repeated =
                    blocks.into_iter().flat_map(|(letter, times)| std::iter::repeat_n(letter, times));
                repeated.map(Letter::from_iter).collect::<Vec<_>>()
            })
    };
    let word = (letters(0..5), letters(1..4))
        .prop_map(|(prefix, cycle)| Word::new(NAMES.map(String::from).to_vec(), prefix, cycle).unwrap());
    prop::collection::vec(word, 8)
}

/// Asserts that `automaton` gives each word the value that the definitions give it.
pub(crate) fn assert_exact(automaton: &Automaton, formula: &Formula, words: &[Word]) {
    let limits = Limits::new();
    for word in words {
        if automaton.semantics() == Some(Semantics::Sup) {
            assert_ne!(formula.logic().unwrap(), Some(Logic::AtMost));
            assert_eq!(
                automaton.level_on(word, &limits).unwrap(),
                formula.level_on(word).unwrap(),
                "{formula} on {word}"
            );
        } else {
            assert_eq!(
                automaton.cost_on(word, &limits).unwrap(),
                formula.cost_on(word).unwrap(),
                "{formula} on {word}"
            );
        }
    }
}

/// Every edge, with its source.
pub(crate) fn edges(automaton: &Automaton) -> impl Iterator<Item = (StateId, Edge<'_>)> {
    automaton.states().flat_map(|state| automaton.edges(state).map(move |edge| (state, edge)))
}

pub(crate) fn observes(edge: Edge<'_>) -> bool {
    let actions = edge.label().actions();
    actions.counters().any(|counter| actions.observes(counter))
}

pub(crate) fn has_marks_on_states(automaton: &Automaton) -> bool {
    edges(automaton).all(|(state, edge)| {
        automaton.edges(state).all(|other| other.label().marks() == edge.label().marks())
    })
}

/// Whether some accepting run on `word` observes nothing.
pub(crate) fn accepts_silently(automaton: &Automaton, word: &Word) -> bool {
    let mut builder = Automaton::builder(automaton.propositions());
    builder.set_acceptance(automaton.acceptance().clone());
    automaton.states().for_each(|_| _ = builder.add_state());
    automaton.initial().iter().for_each(|&state| builder.add_initial(state));
    for (state, edge) in edges(automaton).filter(|&(_, edge)| !observes(edge)) {
        builder.add_edge(state, edge.label().clone().with_actions(Actions::NONE), edge.target());
    }
    builder.build().unwrap().accepts(word, &Limits::new()).unwrap()
}

/// Any choice of reductions, half of the time all of them, with or without degeneralization.
pub(crate) fn options() -> impl Strategy<Value = Options> {
    let styles = [None, None, Some(Degeneralization::TransitionBased), Some(Degeneralization::StateBased)];
    (prop_oneof![any::<u32>(), Just(u32::MAX)], prop::sample::select(styles.to_vec())).prop_map(
        |(bits, style)| {
            let options = Options::unreduced().simplify(bits >> 31 == 1);
            let switches = Reduction::ALL.iter().enumerate();
            let options = switches.fold(options, |options, (bit, &reduction)| {
                options.reduction(reduction, bits >> bit & 1 == 1)
            });
            style.into_iter().fold(options, Options::degeneralize)
        },
    )
}

/// `pattern` for each number below `count` in place of `#`, joined by `separator`.
pub(crate) fn repeated(pattern: &str, count: usize, separator: &str) -> Formula {
    parse(
        &(0..count)
            .map(|number| pattern.replace('#', &number.to_string()))
            .collect::<Vec<_>>()
            .join(separator),
    )
}

/// Up to five states, three counters and two acceptance sets, and up to two initial states.
pub(crate) fn automata() -> impl Strategy<Value = Automaton> {
    let guard = prop::sample::select(&["1", "1", "a", "!a", "b", "a | b"][..]);
    let action = prop::sample::select(&["", "", "", "", "i", "i", "i", "o", "o", "r", "ri", "ro"][..]);
    let edge = (
        0..5u32,
        0..5u32,
        guard,
        prop::array::uniform3(action),
        prop::array::uniform2(prop::bool::weighted(0.7)),
    );
    let sizes = (1..=5u32, 0..=3usize, 0..=2usize, 1..=2u32);
    (sizes, any::<bool>(), prop::collection::vec(edge, 0..14)).prop_map(
        |((states, counters, sets, initial), sup, edges)| {
            let mut builder = Automaton::builder(NAMES);
            builder.set_semantics(if sup { Semantics::Sup } else { Semantics::Inf });
            let states: Vec<_> = (0..states).map(|_| builder.add_state()).collect();
            let counters: Vec<_> = (0..counters).map(|_| builder.add_counter().unwrap()).collect();
            let sets: Vec<_> = (0..sets).map(|_| builder.add_buchi_set().unwrap()).collect();
            let state = |number: u32| states[number as usize % states.len()];
            (0..initial).for_each(|number| builder.add_initial(state(3 * number + 1)));
            for (source, target, guard, letters, marks) in edges {
                let mut actions = Actions::NONE;
                for (&counter, letters) in counters.iter().zip(letters) {
                    actions = letters.chars().fold(actions, |actions, letter| match letter {
                        'r' => actions.reset(counter),
                        'i' => actions.increment(counter),
                        _ => actions.observe(counter),
                    });
                }
                let marks =
                    sets.iter().zip(marks).filter_map(|(&set, marked)| marked.then_some(set)).collect();
                let label = Label::new(builder.guard(guard).unwrap()).with_actions(actions).with_marks(marks);
                builder.add_edge(state(source), label, state(target));
            }
            builder.build().unwrap()
        },
    )
}
