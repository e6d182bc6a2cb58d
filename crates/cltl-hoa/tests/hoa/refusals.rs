//! Mistakes are refused with their cause and their place.

use proptest::prelude::*;

use crate::{config, file, refusal};

/// `text` has a `§` before the token that the error must point at.
#[track_caller]
fn assert_refused(text: &str, words: &str) -> cltl_hoa::Error {
    let (before, after) = text.split_once('§').unwrap();
    let error = refusal(&format!("{before}{after}"));
    assert!(error.to_string().lines().next().unwrap().contains(words), "{error}");
    let place = error.place().unwrap();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    assert_eq!((place.line(), place.column()), (before.matches('\n').count() + 1, column), "{error}");
    error
}

#[test]
fn mistakes_in_the_header_are_named() {
    for (header, words) in [
        ("§Alphabet: 2", "`Alphabet:` is not supported"),
        ("States: 1 §States: 1", "`States:` is given twice"),
        ("§HOA: v1", "`HOA:` is given twice"),
        ("States: §many", "expected the number of states, found `many`"),
        ("States: §2147483648", "too large"),
        ("States: §99999999999999999999999", "too large"),
        ("States: §01", "cannot start with 0"),
        ("Start: 0 Start: §3 Start: 1 States: 3", "initial state 3 is out of range"),
        ("Start: 0§&1", "alternating"),
        ("Alias: @a 0 Alias: §@a 1", "`@a` is given twice"),
        ("Alias: @a §@a", "`@a` is not defined"),
        ("Alias: @a §2 & 1", "proposition 2 is out of range"),
        ("name: §\"open", "string is still open"),
        ("§/* /* */", "comment is still open"),
        ("name: §“curly”", "U+201C"),
        ("States:§\u{a0}1", "no-break space"),
        ("§State: 0", "`--BODY--`"),
        ("Counters: §v2 sup 1", "counter extension version `v2` is not supported"),
        ("Counters: v1 §max 1", "`sup` or `inf`"),
    ] {
        assert!(!assert_refused(&file(2, header, ""), words).is_limit());
    }
    assert_refused("§never { }", "expected `HOA:`");
    assert_refused("HOA: §v2", "HOA version `v2` is not supported");
    assert_refused("HOA: v1 §--BODY--", "`Acceptance:` is missing");
    assert_refused("HOA: v1 AP: §2 \"a\" --BODY--", "declares 2 propositions and names 1");
    assert_refused("HOA: v1 AP: §0 \"a\" --BODY--", "declares 0 propositions and names 1");
    assert_refused("HOA: v1 AP: 2 \"a\" §\"a\"", "`a` is given twice");
    assert_refused("HOA: v1 AP: 1 §a ", "in double quotes");
    assert_refused("HOA: v1 Acceptance: 1 §!Inf(0)", "expected `Inf`");
    assert_refused("HOA: v1 Acceptance: 1 (Inf(0) §--BODY--", "`)`");
    assert_refused("HOA: v1 Acceptance: 1 §Fin(0) Counters: v1 inf 1 --BODY--", "generalized Büchi");
}

#[test]
fn mistakes_in_the_body_are_named() {
    for (body, words) in [
        ("State: 0 State: §0", "state 0 is given twice"),
        ("State: 1 State: 0 State: §1", "state 1 is given twice"),
        ("State: 0 State: 2 State: §0", "state 0 is given twice"),
        ("State: §3", "state 3 is out of range"),
        ("State: 0 [0] §3", "state 3 is out of range"),
        ("State: 0 [0&§2] 0", "proposition 2 is out of range"),
        ("State: 0 [§00] 0", "cannot start with 0"),
        ("State: 0 [§p0] 0", "the number of a proposition"),
        ("State: 0 [§] 0", "the number of a proposition"),
        ("State: 0 [0&§&1] 0", "found `&`"),
        ("State: 0 [0 §1] 0", "`]`"),
        ("State: 0 [0§)] 0", "`]`"),
        ("State: 0 [§@a] 0", "`@a` is not defined"),
        ("State: 0 [0] 0 {§2}", "acceptance set 2 is out of range"),
        ("State: 0 [0] 0 {0§,1}", "`,`"),
        ("State: 0 [0] 0 §& 1", "alternating"),
        ("State: §0 0 1 2", "2^2 letters (implicit labels), and there are 3"),
        ("State: §0 0 1 2 0 1", "there are more"),
        ("State: 0 0 1 §[0] 2", "both edges with a label and edges without"),
        ("State: 0 [0] 1 §2", "both edges with a label and edges without"),
        ("State: [0] 0 §[1] 1", "so has its state"),
        ("§[0] 1", "expected `State:`"),
        ("State: 0 [0] 0 §<i0>", "`Counters:`"),
        ("State: 0 §--End--", "`--End--`"),
    ] {
        assert!(!assert_refused(&file(2, "States: 3", body), words).is_limit());
    }
}

#[test]
fn actions_that_one_edge_cannot_take_are_refused() {
    for (actions, words) in [
        ("i0 §o0", "counter 0 at most a reset"),
        ("i0 §i0", "counter 0 at most a reset"),
        ("o1 §r1", "counter 1 at most a reset"),
        ("r1 §r1", "counter 1 at most a reset"),
        ("§i2", "counter 2 is out of range"),
        ("§x0", "a counter action"),
        ("§i", "a counter action"),
    ] {
        assert_refused(&file(0, "Counters: v1 sup 2", &format!("State: 0 [t] 0 <{actions}>")), words);
    }
}

#[test]
fn fixed_capacities_are_limits() {
    for (text, words) in [
        ("HOA: v1 Acceptance: 65 Inf(§64)".to_owned(), "acceptance sets: the limit is 64"),
        ("HOA: v1 Counters: v1 sup §65".to_owned(), "counters: the limit is 64"),
        (file(5000, "", "State: 0 [§4096] 0"), "propositions: the limit is 4096"),
    ] {
        assert!(assert_refused(&text, words).is_limit());
    }
}

#[test]
fn a_text_must_hold_exactly_one_automaton() {
    let one = file(0, "", "");
    assert_refused(&format!("{one}§{one}"), "a second starts here");
    assert_refused(&format!("{one}§junk"), "expected `HOA:`");
    for empty in ["", " \n/* nothing */", "HOA: v1 --ABORT--"] {
        assert!(refusal(empty).to_string().contains("empty"));
    }
}

#[test]
fn places_are_right_far_into_a_file_and_far_into_a_line() {
    for separator in ["\n", "\r\n", " "] {
        let states: String =
            (0..20_000).map(|state| format!("State: {state} \"é\"{separator}[0] 0{separator}")).collect();
        let error = assert_refused(&file(1, "", &format!("{states}[§7] 0 {}", states)), "proposition 7");
        assert!(error.to_string().len() < 400, "{error}");
        assert_refused(&file(1, "", &format!("{states}§/* {states}")), "comment is still open");
        assert_refused(&file(1, &format!("Start: §5 /* {states} */ States: 2"), ""), "initial state 5");
    }
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let error = refusal(&format!("HOA: v1{}  ?", "\r".repeat(100_000)));
    assert_eq!(error.place().unwrap().to_string(), "line 100001, column 3");
}

const SAMPLE: &str = include_str!("data/counters-v1.hoa");

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let whole = SAMPLE.trim_end();
    for (cut, _) in whole.char_indices().skip(1) {
        let message = refusal(&whole[..cut]).to_string();
        assert!(message.contains("end of the input"), "{message}");
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn a_damaged_file_is_refused_with_a_place_or_can_be_written_again(
        edits in proptest::collection::vec((0..SAMPLE.len(), proptest::sample::select(&b"019tf@[]{}()<>&|!\"\\/*-: \n\xc3\xff"[..])), 1..4),
    ) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        for item in cltl_hoa::Reader::new(&bytes[..]) {
            match item {
                Ok(automaton) => prop_assert_eq!(crate::parse(&cltl_hoa::to_string(&automaton)), automaton),
                Err(error) => prop_assert!(error.place().is_some(), "{}", error),
            }
        }
    }
}
