//! Random conditions, automata and words.

use cltl_automata::{Acceptance, Automaton, Label, Semantics, StateId};
use cltl_logic::Word;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{actions, automaton, letter, mark, marks};

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// The marks of the edges in cycle number `cycle`: bit `i` says that some edge has `marks(i)`.
pub(crate) fn cycle(cycle: u16) -> impl Iterator<Item = u64> {
    (0..4).filter(move |edge| cycle >> edge & 1 == 1)
}

/// A condition on two sets, and its truth table over the numbered [`cycle`]s.
pub(crate) fn conditions() -> impl Strategy<Value = (Acceptance, u16)> {
    let atom = (0..10, 0..2usize).prop_map(|(kind, set)| {
        let some_edge = |inside: u64| {
            (0..16).fold(0, |table, n| table | u16::from(cycle(n).any(|edge| edge >> set & 1 == inside)) << n)
        };
        match kind {
            0 => (Acceptance::all(), u16::MAX),
            1 => (Acceptance::none(), 0),
            2 | 3 => (Acceptance::inf(mark(set)), some_edge(1)),
            4 | 5 => (Acceptance::fin(mark(set)), !some_edge(1)),
            6 | 7 => (Acceptance::inf_outside(mark(set)), some_edge(0)),
            _ => (Acceptance::fin_outside(mark(set)), !some_edge(0)),
        }
    });
    atom.prop_recursive(4, 16, 2, |inner| {
        (any::<bool>(), inner.clone(), inner)
            .prop_map(|(both, a, b)| if both { (a.0.and(b.0), a.1 & b.1) } else { (a.0.or(b.0), a.1 | b.1) })
    })
}

/// Automata of up to four states and two acceptance sets, over two `propositions`.
pub(crate) fn automata(
    propositions: [&'static str; 2],
    semantics: Semantics,
    counters: usize,
) -> impl Strategy<Value = Automaton> {
    let guards = select(&["true", "true", "x", "!x", "y", "!x | y"][..]);
    let steps = vec(select(&["", "i#", "i#", "i#", "o#", "o#", "r#", "r# i#", "r# o#"][..]), counters);
    let edges = vec((0..4u32, guards, steps, 0..4u64, 0..4u32), 3..10);
    (1..=4u32, 0..3usize, vec(0..4u32, 1..3), edges).prop_map(move |(states, sets, initial, edges)| {
        let mut builder = Automaton::builder(propositions);
        builder.set_semantics(semantics);
        builder.set_acceptance(Acceptance::generalized_buchi(sets).unwrap());
        (0..counters).for_each(|_| _ = builder.add_counter());
        (0..states).for_each(|_| _ = builder.add_state());
        initial.into_iter().for_each(|state| builder.add_initial(StateId::new(state % states)));
        for (source, guard, steps, bits, target) in edges {
            let guard =
                builder.guard(&guard.replace('x', propositions[0]).replace('y', propositions[1])).unwrap();
            let label =
                Label::new(guard).with_marks(marks(bits)).with_actions(actions(&on_each_counter(&steps)));
            builder.add_edge(StateId::new(source % states), label, StateId::new(target % states));
        }
        builder.build().unwrap()
    })
}

/// Rings with a few chords, whose one accepting edge observes every counter. Their values are mostly
/// finite and above zero, which those of [`automata`] seldom are.
pub(crate) fn rings(semantics: Semantics, counters: usize) -> impl Strategy<Value = Automaton> {
    let steps = move || {
        let step = select(&["i#", "i#", "i#", "i#", "i#", "i#", "", "o#", "r# i#"][..]);
        vec(step, counters).prop_map(|steps| on_each_counter(&steps))
    };
    let chords = vec((0..8u32, select(&["a", "!a", "a & b"][..]), steps(), 0..8u32), 0..4);
    (vec(steps(), 2..8), chords).prop_map(move |(ring, chords)| {
        let (last, closing) = (ring.len() as u32, on_each_counter(&vec!["o#"; counters]));
        let mut rows = vec![(last, "true", closing.as_str(), true, 0)];
        rows.extend(
            ring.iter().zip(0..).map(|(steps, from)| (from, "true", steps.as_str(), false, from + 1)),
        );
        rows.extend(chords.iter().map(|it| (it.0 % last, it.1, it.2.as_str(), false, it.3 % last)));
        automaton(&["a", "b"], semantics, &rows)
    })
}

/// Puts the position of each step in place of its `#`.
fn on_each_counter(steps: &[&str]) -> String {
    steps.iter().enumerate().map(|(counter, step)| step.replace('#', &counter.to_string()) + " ").collect()
}

/// Words over `c`, `b` and `a`, in that order, which is that of no automaton here.
pub(crate) fn words() -> impl Strategy<Value = Word> {
    let letters = |lengths| vec((0..8usize).prop_map(letter), lengths);
    (letters(0..4), letters(1..4)).prop_map(|(prefix, cycle)| {
        Word::new(["c", "b", "a"].map(String::from).into(), prefix, cycle).unwrap()
    })
}
