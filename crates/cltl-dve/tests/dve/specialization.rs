//! Transitions are compiled once for each small value of an index variable. None of that may show.

use crate::space::{explore, process};

#[test]
fn every_value_of_the_variable_gets_its_own_transitions() {
    let transitions = "a -> a { guard i < 50; effect i = i + 1; },
        a -> b { guard i >= 0 and i < 3 and K[i] == 7; },
        a -> c { guard i == -2 or i == 31 or i == 32 or i == 40; }";
    let space = explore(&format!("const byte K[3] = {{7, 0, 7}}; int i = -3; {}", process("P", transitions)));
    let ends = |state| {
        let there = space.values(state).into_iter().zip(space.values("i"));
        there.filter_map(|(there, i)| (there == 1).then_some(i)).collect::<Vec<_>>()
    };
    assert_eq!(ends("P.b"), [0, 2]);
    assert_eq!(ends("P.c"), [-2, 31, 32, 40]);
}

#[test]
fn an_effect_sees_its_own_writes_to_the_variable() {
    for (effect, changes) in [
        ("v[i[0]] = 5, i[0] = 1, v[i[0]] = 6", "i[0] = 1, v[0] = 5, v[1] = 6"),
        ("v[i[0]] = 5, i[i[1]] = 1, v[i[0]] = 6, v[i[0]] = 7", "i[0] = 1, v[0] = 5, v[1] = 7"),
    ] {
        let body = process("P", &format!("a -> b {{ effect {effect}; }}"));
        assert_eq!(explore(&format!("byte i[2], v[2]; {body}")).story(), [format!("P: a -> b  {changes}")]);
    }
}

#[test]
fn an_effect_sees_the_value_just_received() {
    let body = process("P", "a -> b { sync ch!1; }, b -> c { guard v[i] == 0; sync ch?i; effect v[i] = 9; }");
    let space = explore(&format!("byte i, v[2]; channel {{byte}} ch[1]; {body}"));
    assert_eq!(space.story()[1], "P: b -> c [ch?]  i = 1, v[1] = 9, ch = []");
}

#[test]
fn a_sender_sees_what_the_receiver_wrote() {
    let sender = process("S", "a -> b { guard v[i] == 1; sync ch!v[i]; effect v[i] = 9; }");
    let receiver = process("R", "a -> b { sync ch?i; }");
    let space = explore(&format!("byte i, v[2] = {{1}}; channel ch; {sender}{receiver}"));
    assert_eq!(space.story(), ["S: a -> b [ch!], R: a -> b [ch?]  i = 1, v[1] = 9"]);
}
