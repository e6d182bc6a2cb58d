//! Formulas, words and automata that the release printed.

use cltl::{Automaton, Formula, Limits, Value, Word};

/// A formula as it was typed, and what the release made of it.
#[derive(serde::Deserialize)]
struct Case {
    typed: String,
    printed: String,
    propositions: Vec<String>,
    /// Printed words, each with the value of the formula on it.
    values: Vec<(String, Value)>,
}

fn cases() -> Vec<Case> {
    include_str!("data/formulas.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn formulas_and_words_keep_their_meaning() {
    for case in cases() {
        let formula: Formula = case.typed.parse().unwrap();
        assert_eq!(formula, case.printed.parse().unwrap(), "{}", case.typed);
        assert_eq!(formula.propositions(), case.propositions, "{}", case.typed);
        for (word, value) in &case.values {
            assert_eq!(formula.value_on(&word.parse().unwrap()).unwrap(), *value, "{} on {word}", case.typed);
        }
    }
}

#[test]
fn automata_keep_their_values() {
    let stream = include_str!("data/automata.hoa").as_bytes();
    let automata: Vec<Automaton> = cltl::hoa::Reader::new(stream).map(Result::unwrap).collect();
    let cases = cases();
    assert_eq!(automata.len(), cases.len());
    for (automaton, case) in automata.iter().zip(cases) {
        assert_eq!(&cltl::hoa::parse(&cltl::hoa::to_string(automaton)).unwrap(), automaton);
        for (word, value) in &case.values {
            let found = automaton.value_on(&word.parse::<Word>().unwrap(), &Limits::new()).unwrap();
            assert_eq!(found, *value, "{} on {word}", case.typed);
        }
    }
}
