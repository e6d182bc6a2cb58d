//! Reading what was written gives the same automaton.

use cltl_automata::{Acceptance, Actions, Automaton, Counter, Guard, Label, Mark, Semantics, StateId};
use cltl_hoa::Reader;
use proptest::collection::{btree_set, vec};
use proptest::option;
use proptest::prelude::*;

use crate::config;

const STATES: u32 = 4;

fn names() -> impl Strategy<Value = String> {
    vec(
        proptest::sample::select(
            &["a", "n", "\"", "\\", "<", ">", "\n", "\r", "é", "≤", "/*", "]", "--END--"][..],
        ),
        0..5,
    )
    .prop_map(|parts| parts.concat())
}

fn mark() -> impl Strategy<Value = Mark> {
    prop_oneof![8 => 0..3usize, 1 => Just(63)].prop_map(|index| Mark::new(index).unwrap())
}

fn conditions() -> impl Strategy<Value = Acceptance> {
    let atom = (0..6, mark()).prop_map(|(kind, mark)| match kind {
        0 => Acceptance::all(),
        1 => Acceptance::none(),
        2 => Acceptance::inf(mark),
        3 => Acceptance::fin(mark),
        4 => Acceptance::inf_outside(mark),
        _ => Acceptance::fin_outside(mark),
    });
    atom.prop_recursive(4, 12, 2, |inner| {
        (any::<bool>(), inner.clone(), inner).prop_map(|(both, a, b)| if both { a.and(b) } else { a.or(b) })
    })
}

fn labels(counters: usize) -> impl Strategy<Value = Label> {
    let cube = vec((0..4usize, any::<bool>()), 0..4).prop_map(|literals| {
        let literals = literals.into_iter().map(|(index, value)| Guard::literal(index, value).unwrap());
        literals.fold(Guard::constant(true), |all, literal| all.and(&literal).unwrap())
    });
    (vec(cube, 1..4), vec(mark(), 0..3), vec((any::<bool>(), 0..3), counters)).prop_map(
        |(cubes, marks, choices)| {
            let guard = cubes.into_iter().reduce(|any, cube| any.or(&cube).unwrap()).unwrap();
            let mut actions = Actions::NONE;
            for (index, (reset, then)) in choices.into_iter().enumerate() {
                let counter = Counter::new(index).unwrap();
                actions = if reset { actions.reset(counter) } else { actions };
                actions = [actions, actions.increment(counter), actions.observe(counter)][then as usize];
            }
            Label::new(guard).with_marks(marks.into_iter().collect()).with_actions(actions)
        },
    )
}

fn automata() -> impl Strategy<Value = Automaton> {
    let parts = (0..3usize).prop_flat_map(|counters| {
        let names = (option::of(names()), btree_set(names(), 4), vec(option::of(names()), STATES as usize));
        let edges = vec((0..STATES, labels(counters), 0..STATES), 0..8);
        (Just(counters), names, edges, vec(0..STATES, 0..3), conditions(), 0..3)
    });
    parts.prop_map(|(counters, (title, propositions, names), edges, initial, condition, semantics)| {
        let mut builder = Automaton::builder(propositions);
        title.into_iter().for_each(|title| builder.set_name(title));
        builder.set_acceptance(if counters > 0 { Acceptance::inf_all(condition.marks()) } else { condition });
        if counters > 0 || semantics > 0 {
            builder.set_semantics(if semantics == 1 { Semantics::Inf } else { Semantics::Sup });
        }
        for _ in 0..counters {
            builder.add_counter().unwrap();
        }
        for name in names {
            let state = builder.add_state();
            name.into_iter().for_each(|name| builder.name_state(state, name));
        }
        initial.into_iter().for_each(|state| builder.add_initial(StateId::new(state)));
        for (source, label, target) in edges {
            builder.add_edge(StateId::new(source), label, StateId::new(target));
        }
        builder.build().unwrap()
    })
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_written_stream_is_read_back_equal(automata in vec(automata(), 1..3)) {
        let mut stream = Vec::new();
        for automaton in &automata {
            cltl_hoa::write(automaton, &mut stream).unwrap();
        }
        prop_assert_eq!(Reader::new(&stream[..]).collect::<Result<Vec<_>, _>>().unwrap(), automata);
    }
}
