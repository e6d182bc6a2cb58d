//! Reduction and degeneralization of automata that come from no formula.

mod support;

use cltl_automata::{Acceptance, Actions, Label, Mark, StateId};
use cltl_translate::{Automaton, Degeneralization, Limits, Options, Semantics, degeneralize, reduce};
use proptest::prelude::*;
use support::{NAMES, accepts_silently, config, has_marks_on_states, options, words};

/// Up to five states, three counters and two acceptance sets, and up to two initial states.
fn automata() -> impl Strategy<Value = Automaton> {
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

fn assert_same_values(before: &Automaton, after: &Automaton, words: &[cltl_logic::Word]) {
    let limits = Limits::new();
    assert_eq!((after.semantics(), after.initial().len()), (before.semantics(), 1));
    for word in words {
        assert_eq!(after.value_on(word, &limits).unwrap(), before.value_on(word, &limits).unwrap(), "{word}");
        assert_eq!(after.accepts(word, &limits).unwrap(), before.accepts(word, &limits).unwrap(), "{word}");
        if before.semantics() == Some(Semantics::Sup) {
            assert_eq!(accepts_silently(after, word), accepts_silently(before, word), "{word}");
        }
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn reduction_keeps_every_value(automaton in automata(), options in options(), words in words()) {
        assert_same_values(&automaton, &reduce(&automaton, &options).unwrap(), &words);
    }

    #[test]
    fn degeneralization_keeps_every_value(automaton in automata(), on_states: bool, words in words()) {
        let style = if on_states { Degeneralization::StateBased } else { Degeneralization::TransitionBased };
        let single = degeneralize(&automaton, style, &Limits::new()).unwrap();
        prop_assert_eq!(single.mark_count(), 1);
        prop_assert!(!on_states || has_marks_on_states(&single));
        assert_same_values(&automaton, &single, &words);
    }
}

#[test]
fn an_automaton_with_no_initial_state_accepts_nothing() {
    let reduced = reduce(&Automaton::builder(["a"]).build().unwrap(), &Options::new()).unwrap();
    assert_eq!((reduced.initial(), reduced.edge_count()), (&[StateId::new(0)][..], 0));
}

#[test]
fn the_title_and_the_names_of_states_survive() {
    let mut builder = Automaton::builder(["a"]);
    let (_unreachable, start) = (builder.add_state(), builder.add_state());
    builder.set_name("always");
    builder.name_state(start, "start");
    builder.add_initial(start);
    builder.add_edge(start, Label::new(builder.guard("a").unwrap()), start);
    let reduced = reduce(&builder.build().unwrap(), &Options::new()).unwrap();
    assert_eq!((reduced.name(), reduced.state_count()), (Some("always"), 1));
    assert_eq!(reduced.state_name(StateId::new(0)), Some("start"));
}

#[test]
fn acceptance_with_fin_is_refused() {
    let mut builder = Automaton::builder(["a"]);
    builder.set_acceptance(Acceptance::fin(Mark::new(0).unwrap()));
    let error = reduce(&builder.build().unwrap(), &Options::new()).unwrap_err();
    assert!(!error.is_limit() && error.to_string().contains("Fin(0)"), "{error}");
}
