//! Weighted positions, against the definitions and against a brute-force search.

use cltl_automata::{Automaton, Proposition, PropositionError, Quantity, Semantics, Steps, System};
use cltl_bounds::{Analysis, Claim, ErrorKind, Strategy as Algorithm, Weights};
use cltl_logic::{Letter, Value};
use proptest::prelude::*;

use crate::automata::any_systems;
use crate::formulas::{assert_explained, both, summary};
use crate::{formula, oracle, random, server};

/// The weights of the letters with `a`, of the others with `b`, and of the rest.
fn tariffs() -> impl Strategy<Value = [u64; 3]> {
    [0..4u64, 0..4u64, 0..3u64]
}

fn rules([a, b, rest]: [u64; 3]) -> Weights {
    Weights::new().when(formula("a"), a).when(formula("b"), b).when(formula("true"), rest)
}

fn weight(tariff: [u64; 3], letter: &Letter) -> u64 {
    tariff[(0..2).find(|&index| letter.get(index)).unwrap_or(2)]
}

fn assert_exact(system: &Automaton, automaton: &Automaton, tariff: [u64; 3]) {
    let (analysis, sup) =
        (Analysis::new(system).weights(rules(tariff)), automaton.semantics() == Some(Semantics::Sup));
    let bound = if sup { analysis.sup(automaton) } else { analysis.inf(automaton) }.unwrap();
    assert_explained(&analysis, automaton, &bound, sup);
    let attains = |n| oracle::attains_weighted(system, automaton, n, |letter| weight(tariff, letter));
    match bound.value() {
        Value::Finite(n) if sup => assert!((n == 0 || attains(n)) && !attains(n + 1)),
        Value::Finite(n) => assert!(attains(n) && (n == 0 || !attains(n - 1))),
        Value::Infinite => assert_eq!(attains(12), sup),
    }
}

fn semantics() -> impl Strategy<Value = Semantics> {
    prop_oneof![Just(Semantics::Sup), Just(Semantics::Inf)]
}

proptest! {
    #![proptest_config(random::config(400))]

    #[test]
    fn no_weighted_behaviour_beats_the_bounds(system in random::systems(), formula in random::cost_formulas(), tariff in tariffs()) {
        let [sup, inf] = both(&Analysis::new(&system).weights(rules(tariff)), &formula);
        for word in oracle::behaviours(&system, 10, 200) {
            let weights: Vec<u64> = [word.prefix(), word.cycle()].concat().iter().map(|letter| weight(tariff, letter)).collect();
            let value = formula.weighted_value_on(&word, &weights).unwrap();
            prop_assert!(inf.value() <= value && value <= sup.value(), "{word} has {value}");
        }
    }

    #[test]
    fn weights_of_one_change_nothing(system in random::systems(), formula in random::cost_formulas()) {
        let plain = Analysis::new(&system);
        prop_assert_eq!(summary(&both(&plain.clone().weights(rules([1; 3])), &formula)), summary(&both(&plain, &formula)));
    }

    #[test]
    fn a_cost_scales_with_the_weights(system in random::systems(), formula in random::cost_formulas(), tariff in tariffs()) {
        const FACTOR: u64 = 1_000_000_000_007;
        let formula = if formula.logic().unwrap() == Some(cltl_logic::Logic::MoreThan) { formula.dual() } else { formula };
        prop_assume!(formula.logic().unwrap() != Some(cltl_logic::Logic::MoreThan));
        let values = |tariff| both(&Analysis::new(&system).weights(rules(tariff)), &formula).map(|bound| bound.value().finite());
        prop_assert_eq!(values(tariff.map(|weight| weight * FACTOR)), values(tariff).map(|value| value.map(|value| value * FACTOR)));
    }

    #[test]
    fn a_weighted_check_agrees_with_the_bound(system in random::systems(), formula in random::cost_formulas(), tariff in tariffs(), n in 0..7u64) {
        let analysis = Analysis::new(&system).weights(rules(tariff));
        let claim = Claim::every(&formula).at(n);
        let verdict = analysis.verdicts([claim]).unwrap().remove(0);
        let cost = if formula.logic().unwrap() == Some(cltl_logic::Logic::MoreThan) {
            let least = analysis.inf(&formula.dual()).unwrap().value();
            least > Value::Finite(n)
        } else {
            analysis.sup(&formula).unwrap().value() <= Value::Finite(n)
        };
        prop_assert_eq!(verdict.holds(), cost);
        if !verdict.holds() {
            analysis.verify_verdict(claim, &verdict).unwrap();
        }
    }

    #[test]
    fn weighted_automata_match_brute_force(
        system in any_systems(),
        automaton in semantics().prop_flat_map(|semantics| prop_oneof![random::counter_automata(semantics, 2, false), random::observing_once(semantics)]),
        tariff in tariffs(),
    ) {
        assert_exact(&system, &automaton, tariff);
    }

    #[test]
    fn the_other_side_of_a_deterministic_automaton_is_attained(
        system in random::systems(),
        automaton in semantics().prop_flat_map(|semantics| random::counter_automata(semantics, 2, true)),
        tariff in tariffs(),
    ) {
        let (analysis, sup) = (Analysis::new(&system).weights(rules(tariff)), automaton.semantics() == Some(Semantics::Inf));
        let bound = if sup { analysis.sup(&automaton) } else { analysis.inf(&automaton) }.unwrap();
        if bound.witness().is_some() {
            analysis.verify(&automaton, &bound).unwrap();
        }
    }
}

#[test]
fn a_function_weighs_the_steps_and_the_trace_adds_them_up() {
    let server = server();
    let analysis = Analysis::new(&server).weigh(|_, &action| if action == "read" { 8_000 } else { 50 });
    let [sup, inf] = both(&analysis, &formula("wait(req, ack)"));
    assert_eq!((sup.value(), inf.value()), (Value::Finite(8_100), Value::Finite(50)));
    let trace = sup.witness().unwrap().trace(&server).to_string();
    assert!(trace.contains("    1   8050    8000") && trace.contains("    2   8100      50"), "{trace}");
}

#[test]
fn a_witness_with_other_weights_is_refused() {
    let (server, wait) = (server(), formula("wait(req, ack)"));
    let bound = Analysis::new(&server).weigh(|_, _| 2).sup(&wait).unwrap();
    assert_eq!(
        Analysis::new(&server).weigh(|_, _| 3).verify(&wait, &bound).unwrap_err().kind(),
        ErrorKind::Witness
    );
}

#[test]
fn an_overflow_is_an_error_and_an_infinite_value_is_not() {
    let server = server();
    let heavy = Analysis::new(&server).weigh(|_, _| u64::MAX);
    for text in ["wait(req, ack)", "G F<= ack", "G F<= ack & G F<= req"] {
        for result in [heavy.sup(&formula(text)), heavy.inf(&formula(text))] {
            assert!(result.unwrap_err().to_string().contains("overflow"), "{text}");
        }
    }
    assert_eq!(heavy.sup(&formula("count(req)")).unwrap().value(), Value::Infinite);
}

/// Counts down from 2 to -1, and weighs what it holds.
struct Countdown;

impl System for Countdown {
    type State = i64;
    type Action = ();
    type Error = std::convert::Infallible;

    fn initial_states(&self) -> Vec<i64> {
        vec![2]
    }

    fn successors(&self, &left: &i64, steps: &mut Steps<i64>) -> Result<(), Self::Error> {
        steps.push((), (left - 1).max(-1));
        Ok(())
    }

    fn proposition(&self, _: &str) -> Result<Proposition<'_, i64>, PropositionError> {
        Ok(Proposition::state(|&left| left < 0))
    }

    fn quantity(&self, _: &str) -> Result<Quantity<'_, i64>, PropositionError> {
        Ok(Quantity::new(|&left, _| Ok::<_, Self::Error>(left)))
    }
}

#[test]
fn a_quantity_may_be_negative_only_where_its_rule_does_not_apply() {
    let until = |condition| {
        Analysis::new(&Countdown).weights(Weights::new().quantity_when(formula(condition), "left"))
    };
    assert_eq!(both(&until("!over"), &formula("F<= over"))[0].value(), Value::Finite(3));
    let error = until("true").sup(&formula("F<= over")).unwrap_err();
    assert!(error.to_string().contains("\"left\" is -1"), "{error}");
    assert_eq!(error.trace(), ["2", "to 1", "to 0", "to -1"]);
}

#[test]
fn weights_that_cannot_apply_are_refused_by_name() {
    let (server, wait) = (server(), formula("wait(req, ack)"));
    let refusal = |analysis: Analysis<'_, _>| analysis.sup(&wait).unwrap_err().to_string();
    assert!(refusal(Analysis::new(&server).weigh(|_, _| 2).strategy(Algorithm::Cegar)).contains("cegar"));
    assert!(
        refusal(Analysis::new(&server).weights(Weights::new().when(formula("X req"), 2)))
            .contains("temporal")
    );
    assert!(
        refusal(Analysis::new(&server).weights(Weights::new().quantity_when(formula("req"), "x")))
            .contains("no expressions")
    );
}
