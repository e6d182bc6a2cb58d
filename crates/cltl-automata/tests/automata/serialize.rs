//! The `serde` forms.

use cltl_automata::{Acceptance, Automaton, Guard, Run, Semantics};
use proptest::prelude::*;
use serde_json::{Value, from_value, json, to_value};

use crate::generate::{automata, conditions, config};
use crate::guards::guards;
use crate::{actions, automaton};

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn values_come_back_equal(
        automaton in automata(["a", "b"], Semantics::Inf, 2),
        (condition, _) in conditions(),
        (guard, _) in guards(),
    ) {
        let values = (automaton, condition, guard, Run::new(vec![actions("r0 i0")], vec![actions("o63")]));
        prop_assert_eq!(from_value::<(Automaton, Acceptance, Guard, Run)>(to_value(&values).unwrap()).unwrap(), values);
    }
}

fn sample() -> Value {
    json!({
        "name": null,
        "propositions": ["a"],
        "acceptance": [{"inf": 0}],
        "semantics": "sup",
        "counters": 1,
        "labels": [{"guard": {"nodes": [[0, 0, 1]], "root": 2}, "marks": [0], "actions": [{"increment": 0}]}],
        "initial": [0],
        "states": [{"name": null, "edges": [{"label": 0, "target": 0}]}],
    })
}

#[test]
fn the_form_of_an_automaton_is_fixed() {
    assert_eq!(to_value(automaton(&["a"], Semantics::Sup, &[(0, "a", "i0", true, 0)])).unwrap(), sample());
}

#[test]
fn names_survive() {
    let mut form = sample();
    (form["name"], form["states"][0]["name"]) = (json!("title"), json!("start"));
    assert_eq!(to_value(from_value::<Automaton>(form.clone()).unwrap()).unwrap(), form);
}

#[test]
fn what_the_constructors_refuse_cannot_be_deserialized() {
    for (path, value, words) in [
        ("/initial/0", json!(5), "state 5 is used"),
        ("/states/0/edges/0/label", json!(1), "label 1"),
        ("/counters", json!(4_000_000_000u32), "the limit is 64"),
        ("/semantics", json!(null), "semantics"),
        ("/propositions", json!([]), "proposition 0"),
        ("/acceptance", json!([{"inf": 0}, "and"]), "postfix"),
        ("/acceptance", json!(["all", "all"]), "postfix"),
        ("/acceptance", json!([]), "postfix"),
        ("/labels/0/marks/0", json!(64), "the limit is 64"),
        ("/labels/0/actions", json!([{"increment": 0}, {"observe": 0}]), "increments and observes"),
        ("/labels/0/guard/root", json!(3), "does not come earlier"),
        ("/labels/0/guard/nodes", json!([[0, 2, 1]]), "does not come earlier"),
        ("/labels/0/guard/nodes", json!([[0, 0, 1], [0, 2, 1]]), "rising order"),
    ] {
        let mut form = sample();
        *form.pointer_mut(path).unwrap() = value;
        let error = from_value::<Automaton>(form).unwrap_err();
        assert!(error.to_string().contains(words), "{path}: {error}");
    }
}
