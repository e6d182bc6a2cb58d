//! Reduction and degeneralization of automata that come from no formula.

mod support;

use cltl_automata::{Acceptance, Label, Mark, StateId};
use cltl_translate::{Automaton, Degeneralization, Limits, Options, Semantics, degeneralize, reduce};
use proptest::prelude::*;
use support::{accepts_silently, automata, config, has_marks_on_states, options, words};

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
