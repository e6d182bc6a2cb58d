//! The `serde` forms that the release wrote.

use std::convert::Infallible;
use std::fmt::Debug;

use cltl::automata::{Actions, Counter, Guard, Label, Run, Semantics, StateId};
use cltl::{
    Acceptance, Analysis, Automaton, Bound, BoundOf, Certain, FnSystem, Formula, Infinity, Level, Logic,
    Mark, Marks, Value, Verdict, Word,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

/// Whether `new` is `old` but for added fields.
fn extends(new: &Json, old: &Json) -> bool {
    match (new, old) {
        (Json::Object(new), Json::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old)))
        }
        (Json::Array(new), Json::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

/// Reads a stored value, which must be written again with all its released fields.
#[track_caller]
fn open<T: Serialize + DeserializeOwned>(name: &str) -> T {
    let all: Json = serde_json::from_str(include_str!("data/serde.json")).unwrap();
    let old = all.get(name).unwrap();
    let value: T = serde_json::from_str(&old.to_string()).unwrap();
    let new = serde_json::to_value(&value).unwrap();
    assert!(extends(&new, old), "{name} was {old} and is {new}");
    value
}

#[track_caller]
fn opens_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, expected: T) {
    assert_eq!(open::<T>(name), expected, "{name}");
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

/// A job of five stages that may skip one, or stall at stage 2. A fair run goes on from there.
fn job(fair: bool) -> FnSystem<'static, u8, String> {
    let progress = Mark::of::<0>();
    let system = FnSystem::with_steps([0], move |&stage: &u8, steps| {
        steps.push("work".to_owned(), (stage + 1) % 5).marks(progress.into());
        match stage {
            1 => drop(steps.push("skip".to_owned(), 3)),
            2 => drop(steps.push("stall".to_owned(), 2)),
            _ => {}
        }
        Ok::<(), Infallible>(())
    });
    system
        .with_proposition("done", |&stage| stage == 4)
        .with_step_proposition("works", |_, action| action == "work")
        .with_acceptance(if fair { Acceptance::inf(progress) } else { Acceptance::all() })
}

/// Counts the steps between two `done`.
fn stopwatch() -> Automaton {
    let mut builder = Automaton::builder(["done"]);
    builder.set_name("stopwatch");
    builder.set_semantics(Semantics::Inf);
    let (state, counter) = (builder.add_state(), builder.add_counter().unwrap());
    let mark = builder.add_buchi_set().unwrap();
    builder.add_initial(state);
    builder.name_state(state, "running");
    let stop = Label::new(builder.guard("done").unwrap()).with_actions(Actions::NONE.observe(counter));
    let tick = Label::new(builder.guard("!done").unwrap()).with_actions(Actions::NONE.increment(counter));
    builder.add_edge(state, stop.with_marks(mark.into()), state);
    builder.add_edge(state, tick, state);
    builder.build().unwrap()
}

#[test]
fn the_forms_of_the_logic_open() {
    opens_as("formula", formula("G(req -> F<= ack) & (a U b)"));
    opens_as("word", "a&!b; cycle{!a&b; a&b}".parse::<Word>().unwrap());
    opens_as("values", [Value::Finite(3), Value::Infinite]);
    opens_as("levels", [Level::None, Level::Finite(0), Level::Infinite]);
    opens_as("logics", [Logic::AtMost, Logic::MoreThan]);
}

#[test]
fn the_forms_of_automata_open() {
    let (first, last) = (Mark::of::<0>(), Mark::of::<63>());
    let marks: Marks = [first, last].into_iter().collect();
    let [x, y] = [0, 5].map(|index| Counter::new(index).unwrap());
    let actions = Actions::NONE.reset(x).increment(x).observe(y);
    let guard = Guard::literal(0, true).unwrap().or(&Guard::literal(2, false).unwrap()).unwrap();
    opens_as("state", StateId::new(7));
    opens_as("mark", last);
    opens_as("marks", marks);
    opens_as("counter", y);
    opens_as("actions", actions);
    opens_as("run", Run::new(vec![actions], vec![Actions::NONE, actions]));
    opens_as("semantics", [Semantics::Inf, Semantics::Sup]);
    opens_as("guards", [Guard::constant(true), Guard::constant(false), guard.clone()]);
    opens_as("label", Label::new(guard).with_marks(marks).with_actions(actions));
    let streett = Acceptance::fin(first).or(Acceptance::inf(last));
    let outside = Acceptance::inf_outside(first).and(Acceptance::fin_outside(last));
    opens_as("acceptances", [Acceptance::all(), Acceptance::none(), streett, outside]);
    opens_as("automaton", stopwatch());
}

#[test]
fn stored_bounds_still_verify() {
    let (free, fair, gap) = (job(false), job(true), formula("G F<= done"));
    for (name, system, measure, value, infinity) in [
        ("inf", &free, &gap, Value::Finite(3), None),
        ("starvation", &free, &gap, Value::Infinite, Some(Infinity::OneBehaviour)),
        ("no common bound", &fair, &gap, Value::Infinite, Some(Infinity::NoCommonBound)),
        ("level", &fair, &formula("G> !done & G(done | works)"), Value::Finite(3), None),
        ("cegar", &fair, &formula("between(works, !done, done)"), Value::Finite(4), None),
    ] {
        let bound: Bound<u8, String> = open(name);
        assert_eq!((bound.value(), bound.infinity()), (value, infinity), "{name}");
        assert_eq!((bound.statistics().states(), bound.statistics().is_complete()), (5, true), "{name}");
        assert_eq!(bound.rounds().is_empty(), name != "cegar");
        assert!(bound.witness().is_some(), "{name}");
        Analysis::new(system).verify(measure, &bound).unwrap();
    }
    assert!(open::<Bound<u8, String>>("vacuous").is_vacuous());
}

#[test]
fn stored_witnesses_still_replay() {
    let (free, fair, gap) = (job(false), job(true), formula("G F<= done"));
    let pumped = open::<Bound<u8, String>>("no common bound").into_witness().unwrap().repeat(20).unwrap();
    assert!(cltl::replay_witness(&fair, &gap, &pumped).unwrap().finite() >= Some(20));

    let verdict: Verdict<u8, String> = open("verdict");
    assert!(!verdict.holds());
    let counterexample = verdict.witness().unwrap();
    assert_eq!(cltl::replay_witness(&free, &formula("G F done"), counterexample).unwrap(), Value::Infinite);
    assert!(cltl::replay_witness(&fair, &formula("G F done"), counterexample).is_err());

    Analysis::new(&free).verify(&stopwatch(), &open::<Bound<u8, String>>("by automaton")).unwrap();
    let server = cltl::hoa::parse(include_str!("data/server.hoa")).unwrap();
    let bound: BoundOf<Automaton> = open("on an automaton");
    assert_eq!(bound.value(), Value::Finite(3));
    Analysis::new(&server).verify(&formula("wait(req, ack)"), &bound).unwrap();
}

#[test]
fn a_stored_range_opens() {
    let certain: Certain = open("certain");
    assert!(certain.at_least() > Value::Finite(0) && certain.at_most() == Value::Infinite);
}
