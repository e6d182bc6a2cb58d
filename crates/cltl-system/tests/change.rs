//! `describe_change` names what differs, and nothing else.

use std::collections::{HashMap, HashSet};

use cltl_system::describe_change;

#[test]
fn a_field_is_named_by_its_path() {
    let state =
        |ballot, vote| format!("Server(Node {{ ballot: {ballot}, votes: [None, {vote}], up: true }})");
    let before = state("(0, Id(0))", "Some((Ballot(1), 'a', 1000000, 2))");
    let after = state("(1, Id(2))", "Some((Ballot(1), 'b', 1000000, 2))");
    assert_eq!(describe_change(&before, &after), "ballot: (0, Id(0)) -> (1, Id(2)), votes[1].1: 'a' -> 'b'");
}

#[test]
fn a_collection_shows_what_came_and_went() {
    let before = "S { set: {1, 2}, map: {Id(1): 5, Id(2): 6}, queue: [a, b, c] }";
    let after = "S { set: {4, 3, 1}, map: {Id(3): 7, Id(1): 4}, queue: [b, c] }";
    let expected = "set: -2, set: +3, set: +4, map: -Id(2), map[Id(1)]: 5 -> 4, map: +Id(3): 7, queue: -a";
    assert_eq!(describe_change(before, after), expected);
}

#[test]
fn order_counts_in_a_list_and_not_in_a_set() {
    assert_eq!(describe_change("[{{1, 2}: {a, b}, {3}: {}}]", "[{{3}: {}, {2, 1}: {b, a}}]"), "no change");
    assert_eq!(describe_change("[1, 2]", "[2, 1]"), "[0]: 1 -> 2, [1]: 2 -> 1");
    assert_eq!(describe_change("{1, 1}", "{1}"), "-1");
}

#[test]
fn another_variant_is_shown_whole() {
    let before = "S { phase: Asking { replies: {}, round: 1000000 }, n: 1 }";
    assert_eq!(describe_change(before, "S { phase: Done(1), n: 1 }"), "phase: .. -> Done(1)");
}

#[test]
fn quotes_hide_brackets_and_commas() {
    let state =
        |last| format!("S {{ a: {:?}, b: {:?}, c: {:?}, d: {:?}, e: {last} }}", "}, \"(", '(', '\'', '\u{1}');
    assert_eq!(describe_change(&state(1), &state(2)), "e: 1 -> 2");
}

#[test]
fn other_texts_are_compared_by_words() {
    assert_eq!(describe_change("door: shut; lift: 2", "door: open; lift: 2"), "door: shut -> open");
    assert_eq!(describe_change("a=1 b=2 c=3", "a=2 b=2 c=4"), "a=1 -> a=2, c=3 -> c=4");
    assert_eq!(describe_change("floor 2, it's going up", "floor 3, it's going up"), "floor: 2 -> 3");
    assert_eq!(describe_change("the door is shut", "the door is not shut"), "+not");
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let nested = |leaf| format!("{}{leaf}{}", "[".repeat(5_000), "]".repeat(5_000));
    assert!(describe_change(&nested("old"), &nested("new")).contains("new"));
}

#[test]
fn any_text_is_taken() {
    let pieces = ["", "(", "]", "{", "}", "\"", "'", "\\", ",", ": ", " ", "é"];
    let text =
        |number: usize| (0..4).map(|place| pieces[number / 12_usize.pow(place) % 12]).collect::<String>();
    for number in 0..12_usize.pow(4) {
        assert_eq!(describe_change(&text(number), &text(number)), "no change");
        assert!(!describe_change(&text(number), &text(number * 7 + 1)).is_empty());
    }
}

#[test]
fn just_the_values_that_differ_show_a_change() {
    let value = |bits: u8| {
        let list: Vec<_> = (0..bits & 1).map(|_| Some(bits & 2 == 0)).collect();
        let set = |shift: u8| (0..2).filter(|item| bits >> (shift + item) & 1 == 1).collect::<HashSet<_>>();
        let entries =
            [(",", set(2)), ("}", set(4))].into_iter().filter(|(_, set)| set.len() != 1 || bits & 2 == 0);
        (list, entries.collect::<HashMap<_, _>>())
    };
    for (old, new) in (0..64).flat_map(|old| (0..64).map(move |new| (value(old), value(new)))) {
        let change = describe_change(&format!("{old:?}"), &format!("{new:?}"));
        assert_eq!(change == "no change", old == new, "{old:?} to {new:?}: {change}");
    }
}
