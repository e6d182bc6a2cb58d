//! Many ways to write one system, and mistakes that must be refused by name.

use cltl_automata::Automaton;
use cltl_hoa::{Error, Reader};
use serde_json::Value;

use crate::edges;

/// The cases in which it is the formula that must be refused.
const BAD_FORMULAS: [&str; 3] = ["unknown-proposition", "mixed-logics", "prism-habit"];

/// The cases that have the edges of `plain` and no others, with the same acceptance.
const PLAIN: [&str; 13] = [
    "one-line",
    "nested-comments",
    "no-states-header",
    "headers-reordered",
    "aliases",
    "states-out-of-order",
    "boolean-labels",
    "unsatisfiable-edge",
    "aborted-first",
    "crlf",
    "utf8-bom",
    "utf16",
    "latin1-comment",
];

fn cases() -> impl Iterator<Item = Value> {
    include_str!("data/spellings.jsonl").lines().map(|line| serde_json::from_str(line).unwrap())
}

fn read(case: &Value) -> Result<Vec<Automaton>, Error> {
    let text = case["hoa"].as_str().unwrap();
    let marked = format!("\u{feff}{text}");
    let bytes: Vec<u8> = match case["encoding"].as_str() {
        None => text.into(),
        Some("utf-8-sig") => marked.into(),
        Some("utf-16") => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some("latin-1") => text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        Some(other) => panic!("unknown encoding {other}"),
    };
    Reader::new(&bytes[..]).collect()
}

fn automaton(name: &str) -> Automaton {
    read(&cases().find(|case| case["name"] == name).unwrap()).unwrap().remove(0)
}

#[test]
fn each_case_gives_one_automaton_or_is_refused_in_the_stated_words() {
    for case in cases() {
        let name = case["name"].as_str().unwrap();
        match case["refused"].as_str().filter(|_| !BAD_FORMULAS.contains(&name)) {
            Some(word) => {
                let error = read(&case).unwrap_err();
                assert!(error.to_string().lines().next().unwrap().contains(word), "{name}: {error}");
                assert!(!error.is_limit(), "{name}");
            }
            None => assert_eq!(read(&case).unwrap().len(), 1, "{name}"),
        }
    }
}

#[test]
fn spelling_does_not_change_the_automaton() {
    let plain = automaton("plain");
    assert_eq!(
        edges(&plain),
        [
            "0 [req & !ack] 1 {}",
            "1 [!req & !ack] 2 {}",
            "1 [!req & ack] 0 {}",
            "2 [!req & !ack] 3 {}",
            "3 [!req & ack] 0 {}"
        ]
    );
    for name in PLAIN {
        assert_eq!(automaton(name), plain, "{name}");
    }
}

#[test]
fn labels_and_marks_on_a_state_go_to_each_of_its_edges() {
    assert_eq!(edges(&automaton("state-labels"))[..2], ["0 [req & !ack] 1 {}", "0 [req & !ack] 3 {}"]);
    assert_eq!(edges(&automaton("state-acceptance"))[3..], ["2 [!req & !ack] 3 {}", "3 [!req & ack] 0 {0}"]);
}

#[test]
fn implicit_labels_count_in_binary_from_the_first_proposition() {
    assert_eq!(
        edges(&automaton("implicit-labels"))[..4],
        ["0 [!req & !ack] 4 {}", "0 [req & !ack] 1 {}", "0 [!req & ack] 4 {}", "0 [req & ack] 4 {}"]
    );
}

#[test]
fn headers_and_names_reach_the_automaton() {
    for (name, condition) in
        [("buchi", "Inf(0)"), ("co-buchi", "Fin(0)"), ("complemented-set", "Inf(!0)"), ("never-accepts", "f")]
    {
        assert_eq!(automaton(name).acceptance().to_string(), condition);
    }
    assert_eq!(
        automaton("second-start").initial().iter().map(|state| state.index()).collect::<Vec<_>>(),
        [0, 4]
    );
    assert_eq!(automaton("no-start").initial(), []);
    assert_eq!(automaton("quoted-propositions").propositions(), ["x[0] > 1", "P.done"]);
    let named = automaton("named-states");
    assert_eq!(named.state_name(named.states().nth(1).unwrap()), Some("say \"--END--\" /* né"));
}
