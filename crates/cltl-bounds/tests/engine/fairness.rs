//! Fairness classes and Streett conditions, against the same conditions as plain assumptions.

use cltl_automata::{Acceptance, Automaton, Class, Fairness, FnSystem, Label, Mark, Marks, Semantics, Steps};
use cltl_bounds::{Analysis, ErrorKind, Infinity, Strategy as Algorithm};
use cltl_logic::{Formula, Value};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::formulas::{assert_explained, both, summary};
use crate::{formula, random};

const CLASSES: usize = 4;

/// A graph whose edges are (source, set of classes as bits, target), with a letter for each state.
#[derive(Clone, Debug)]
struct Table {
    letters: Vec<u8>,
    edges: Vec<(usize, u8, usize)>,
    strong: [bool; CLASSES],
}

fn tables() -> impl Strategy<Value = Table> {
    (2..7usize).prop_flat_map(|states| {
        let classes =
            prop_oneof![2 => Just(0), 4 => (0..CLASSES).prop_map(|class| 1u8 << class), 1 => 0..16u8];
        (
            vec(0..4u8, states),
            vec((0..states, classes, 0..states), states..3 * states),
            [prop::bool::weighted(0.75); CLASSES],
        )
            .prop_map(|(letters, edges, strong)| Table { letters, edges, strong })
    })
}

impl Table {
    fn system(&self, with_classes: bool) -> FnSystem<'_, usize, u8> {
        let mut system = FnSystem::with_steps([0], move |&state, steps: &mut Steps<usize, u8>| {
            for &(_, bits, target) in self.edges.iter().filter(|edge| edge.0 == state) {
                let classes = (0..CLASSES).filter(|class| with_classes && bits >> class & 1 == 1);
                classes.fold(steps.push(bits, target), |step, class| {
                    step.class(if self.strong[class] { Class::strong } else { Class::weak }(class as u32))
                });
            }
            Ok::<_, std::convert::Infallible>(())
        })
        .with_proposition("a", |&state| self.letters[state] & 1 != 0)
        .with_proposition("b", |&state| self.letters[state] & 2 != 0);
        for class in 0..CLASSES {
            let enables = move |&state: &usize| {
                self.edges.iter().any(|edge| edge.0 == state && edge.1 >> class & 1 == 1)
            };
            system = system.with_proposition(format!("can{class}"), enables);
            system =
                system.with_step_proposition(format!("does{class}"), move |_, bits| bits >> class & 1 == 1);
        }
        system
    }

    /// With `next` as "X", which changes nothing under `G F`, they go through the translator like any other assumption.
    fn assumptions(&self, next: &str) -> Formula {
        Formula::all((0..CLASSES).map(|class| match self.strong[class] {
            true => formula(&format!("G F can{class} -> G F {next} does{class}")),
            false => formula(&format!("G F {next}(does{class} | !can{class})")),
        }))
    }
}

proptest! {
    #![proptest_config(random::config(400))]

    #[test]
    fn classes_are_their_assumptions(table in tables(), formula in random::cost_formulas()) {
        let (fair, free) = (table.system(true), table.system(false));
        let expected = summary(&both(&Analysis::new(&free).assume(table.assumptions("X")), &formula));
        prop_assert_eq!(summary(&both(&Analysis::new(&fair), &formula)), expected);
        prop_assert_eq!(summary(&both(&Analysis::new(&fair).strategy(Algorithm::Cegar), &formula)), expected);
        prop_assert_eq!(summary(&both(&Analysis::new(&free).assume(table.assumptions("")), &formula)), expected);
        let exported = Analysis::new(&fair).export(&["a", "b"]).unwrap().into_automaton();
        prop_assert_eq!(summary(&both(&Analysis::new(&exported), &formula)), expected);
    }

    #[test]
    fn the_loops_in_the_cycle_of_a_witness_are_fair_too(table in tables(), automaton in random::counter_automata(Semantics::Sup, 2, false)) {
        let (fair, free) = (table.system(true), table.system(false));
        let bound = Analysis::new(&fair).sup(&automaton).unwrap();
        assert_explained(&Analysis::new(&fair), &automaton, &bound, true);
        let expected = Analysis::new(&free).assume(table.assumptions("X")).sup(&automaton).unwrap();
        prop_assert_eq!((bound.value(), bound.infinity()), (expected.value(), expected.infinity()));
    }

    #[test]
    fn fairness_assumptions_split_the_letters_of_a_step(
        system in random::systems(), formula in random::cost_formulas(), pairs in vec((0..9usize, 0..9usize), 1..4),
    ) {
        let assume = |next: &str| {
            let pair = |&(asks, serves): &(usize, usize)| format!("G F({}) -> G F {next}({})", random::GUARDS[asks], random::GUARDS[serves]);
            Analysis::new(&system).assume(Formula::all(pairs.iter().map(|it| crate::formula(&pair(it)))))
        };
        prop_assert_eq!(summary(&both(&assume(""), &formula)), summary(&both(&assume("X"), &formula)));
    }
}

#[test]
fn a_pump_that_fairness_forbids_does_not_make_a_sup_infinite() {
    // Only state 2 can stall, and it enables a way out, into a sink where `a` never fails.
    let edges = vec![(0, 0, 1), (1, 0, 0), (1, 0, 2), (2, 0, 2), (2, 0, 0), (2, 1, 3), (3, 14, 3)];
    let table = Table { letters: vec![1, 0, 0, 1], edges, strong: [true; CLASSES] };
    let gaps = formula("F G F<= a | G F !a & F G a");
    assert_eq!(Analysis::new(&table.system(false)).sup(&gaps).unwrap().value(), Value::Infinite);
    assert_eq!(both(&Analysis::new(&table.system(true)), &gaps)[0].value(), Value::Finite(1));
}

/// A hub from which any of `count` clients can be served, one step away.
fn star(count: u32) -> FnSystem<'static, Option<u32>, Option<u32>> {
    FnSystem::with_steps([None], move |state: &Option<u32>, steps| {
        match state {
            None => (0..count).for_each(|client| _ = steps.push(Some(client), Some(client))),
            Some(_) => _ = steps.push(None, None),
        }
        Ok::<_, std::convert::Infallible>(())
    })
    .with_proposition("first", |&state| state == Some(0))
}

#[test]
fn a_thousand_classes_are_all_served() {
    let (gap, served) = (formula("G F<= first"), formula("G F first"));
    let strong = star(1000).with_fairness(Fairness::Strong, |&client| client);
    let [sup, inf] = both(&Analysis::new(&strong), &gap);
    assert_eq!((sup.infinity(), inf.value()), (Some(Infinity::NoCommonBound), Value::Finite(3)));
    assert!(inf.witness().unwrap().cycle().len() >= 2000);
    let weak = star(1000).with_fairness(Fairness::Weak, |&client| client);
    assert_eq!(
        [&strong, &weak].map(|system| Analysis::new(system).check(&served).unwrap().holds()),
        [true, false]
    );
}

#[test]
fn hundreds_of_assumptions_take_no_marks() {
    for shape in ["G F hub -> G F c{}", "G F c{}"] {
        let mut system = star(300).with_proposition("hub", Option::is_none);
        for client in 0..300 {
            system = system.with_proposition(format!("c{client}"), move |&state| state == Some(client));
        }
        let fair = Formula::all((0..300).map(|client| formula(&shape.replace("{}", &client.to_string()))));
        let [sup, inf] = both(&Analysis::new(&system).assume(fair), &formula("G F<= first"));
        assert_eq!((sup.infinity(), inf.value()), (Some(Infinity::NoCommonBound), Value::Finite(3)));
    }
}

#[test]
fn thirty_two_streett_pairs_are_accepted() {
    let mut builder = Automaton::builder(["a"]);
    let (hub, mark) = (builder.add_state(), |index| Mark::new(index).unwrap());
    builder.add_initial(hub);
    let pairs = (0..32).map(|pair| Acceptance::fin(mark(2 * pair)).or(Acceptance::inf(mark(2 * pair + 1))));
    builder.set_acceptance(pairs.fold(Acceptance::all(), Acceptance::and));
    // Loop `i` asks for pair `i` and serves the one before. The last is never served, so each is banned in turn.
    for pair in 0..32usize {
        let marks: Marks =
            pair.checked_sub(1).map(|last| mark(2 * last + 1)).into_iter().chain([mark(2 * pair)]).collect();
        builder.add_edge(hub, Label::new(builder.guard("!a").unwrap()).with_marks(marks), hub);
    }
    builder.add_edge(hub, Label::new(builder.guard("a").unwrap()), hub);
    assert!(Analysis::new(&builder.build().unwrap()).check(&formula("F G a")).unwrap().holds());
}

#[test]
fn replay_refuses_a_cycle_that_neglects_a_class() {
    let gap = formula("G F<= first");
    let starving = Analysis::new(&star(3)).sup(&gap).unwrap();
    let replay =
        |fairness| Analysis::new(&star(3).with_fairness(fairness, |&client| client)).verify(&gap, &starving);
    assert!(replay(Fairness::Weak).is_ok());
    assert_eq!(replay(Fairness::Strong).unwrap_err().kind(), ErrorKind::Witness);
}
