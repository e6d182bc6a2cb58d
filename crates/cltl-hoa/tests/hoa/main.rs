//! The crate as its users see it.

mod reading;
mod refusals;
mod round_trip;
mod sizes;
mod spellings;
mod streams;
mod writing;

use cltl_automata::Automaton;
use cltl_hoa::Error;
use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A file over the propositions `p0`, `p1` and so on, with two acceptance sets.
fn file(propositions: usize, header: &str, body: &str) -> String {
    let names: String = (0..propositions).map(|index| format!(" \"p{index}\"")).collect();
    format!("HOA: v1\nAP: {propositions}{names}\nAcceptance: 2 Inf(0)\n{header}\n--BODY--\n{body}\n--END--\n")
}

#[track_caller]
fn parse(text: &str) -> Automaton {
    cltl_hoa::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refusal(text: &str) -> Error {
    cltl_hoa::parse(text).map(drop).expect_err("the text should be refused")
}

/// One line an edge: source, guard, target and marks.
fn edges(automaton: &Automaton) -> Vec<String> {
    let mut lines = Vec::new();
    for state in automaton.states() {
        for edge in automaton.edges(state) {
            let guard =
                edge.label().guard().to_text(|index| automaton.propositions()[index].clone()).unwrap();
            lines.push(format!("{state} [{guard}] {} {}", edge.target(), edge.label().marks()));
        }
    }
    lines
}
