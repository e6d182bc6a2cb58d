//! Six hundred small systems whose bounds were found by brute force.
#![cfg(feature = "hoa")]

use cltl::{Analysis, Automaton, Formula, Infinity, Question, Strategy, Value};

fn assert_bounds(analysis: &Analysis<'_, Automaton>, text: &str, expected: [Value; 2], line: usize) {
    let formula: Formula = text.parse().unwrap();
    let bounds = analysis.bounds([Question::sup(&formula), Question::inf(&formula)]).unwrap();
    for ((bound, expected), sup) in bounds.iter().zip(expected).zip([true, false]) {
        assert_eq!(bound.value(), expected, "line {line}: {text}");
        let Some(witness) = bound.witness() else {
            assert!(bound.is_vacuous() || !sup && expected == Value::Infinite, "line {line}: no witness");
            continue;
        };
        if bound.infinity() == Some(Infinity::NoCommonBound) {
            for k in [1, 5, 20] {
                let value = analysis.replay(&formula, &witness.repeat(k).unwrap()).unwrap();
                assert!(Value::Finite(k) <= value && value < Value::Infinite, "line {line}: {value} at {k}");
            }
        } else {
            assert_eq!(analysis.replay(&formula, witness).unwrap(), expected, "line {line}: {witness}");
        }
    }
}

fn assert_all(strategy: Strategy) {
    let cases = include_str!("data/bounds.jsonl");
    assert_eq!(cases.lines().count(), 600);
    for (case, line) in cases.lines().zip(1..) {
        let case: serde_json::Value = serde_json::from_str(case).unwrap();
        let text = |key: &str| case[key].as_str().unwrap();
        let system = cltl::hoa::parse(text("hoa")).unwrap();
        let analysis = Analysis::new(&system).strategy(strategy);
        let costs = ["sup", "inf"].map(|key| case[key].as_u64());
        let less = |by: u64| {
            costs.map(|cost| cost.map_or(Value::Infinite, |cost| Value::Finite(cost.saturating_sub(by))))
        };
        assert_bounds(&analysis, text("formula"), less(0), line);
        assert_bounds(&analysis, text("negation"), less(1), line);
    }
}

#[test]
fn auto_finds_each_value_with_a_witness_that_replays() {
    assert_all(Strategy::Auto);
}

#[test]
fn cegar_finds_each_value_with_a_witness_that_replays() {
    assert_all(Strategy::Cegar);
}
