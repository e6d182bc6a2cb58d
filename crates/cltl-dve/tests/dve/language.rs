//! Declarations, steps, channels and `commit`.

use cltl_automata::System;
use cltl_dve::Model;

use crate::space::{explore, model, process};

fn initial(declarations: &str, expression: &str) -> i32 {
    explore(declarations).values(expression)[0]
}

#[test]
fn precedence_is_that_of_dve_and_not_of_c() {
    for (text, value) in [
        ("1 or 1 and 0", 0),
        ("1 || 1 && 0", 0),
        ("0 and 1 or 1", 1),
        ("4 | 2 & 3", 2),
        ("1 ^ 3 & 2", 2),
        ("2 & 2 == 2", 0),
        ("2 & 1 or 1", 1),
        ("0 imply 0 imply 0", 0),
        ("0 imply 1 and 0", 1),
        ("2 == 1 < 2", 0),
        ("3 > 2 > 1", 0),
        ("1 < 1 << 1", 1),
        ("1 << 1 + 1", 4),
        ("7 - 2 - 1", 4),
        ("1 + 2 * 3", 7),
        ("12 / 2 * 3 % 5", 3),
        ("not 1 + 1", 1),
        ("!0 + ~0 - -2", 2),
        ("-7 / 2 * 10 + -7 % 2", -31),
        ("true + true + false", 2),
        ("010", 10),
    ] {
        assert_eq!(initial("", text), value, "{text}");
    }
}

#[test]
fn values_are_computed_in_32_bits_and_wrap_when_stored() {
    let effect = "a -> b { guard x + 1 == 256 and y * 2 == 65534; effect x = x + 1, y = y + 1, z = -1; }";
    let space = explore(&format!("byte x = 255, z; int y = 32767; {}", process("P", effect)));
    assert_eq!(space.story(), ["P: a -> b  x = 0, z = 255, y = -32768"]);
    assert_eq!(initial("const byte K = 300;", "K"), 44);
    assert_eq!(initial("", "2147483647 + 1"), i32::MIN);
}

#[test]
fn initializers_may_be_short_or_long_and_use_earlier_names() {
    let declarations = "const byte N = 2; byte s[N + 1] = {7}, l[N] = {1, 2, 3}; int n = -l[1] * N, zero;";
    assert_eq!(initial(declarations, "s[0] * 100 + s[1] * 10 + s[2]"), 700);
    assert_eq!(initial(declarations, "l[0] * 10 + l[1]"), 12);
    assert_eq!(initial(declarations, "n + zero"), -4);
}

#[test]
fn an_array_without_an_index_is_its_first_element() {
    let space = explore(&format!("byte e[2] = {{3, 9}}; {}", process("P", "a -> b { effect e = e + 1; }")));
    assert_eq!(space.story(), ["P: a -> b  e[0] = 4"]);
}

#[test]
fn locals_hide_globals_and_others_can_read_them() {
    let space = explore(&format!(
        "byte x = 1; {} process Q {{ byte x = x + 4, v[2]; state s, t; init s;
             trans s -> t {{ effect x = x + 1, v[1] = 8; }}; }}",
        process("P", "a -> b { guard Q.t; effect x = x + Q->x + Q->v[1]; }")
    ));
    assert_eq!(space.story(), ["Q: s -> t  Q->x = 6, Q->v[1] = 8", "P: a -> b  x = 15"]);
}

#[test]
fn a_transition_without_a_source_keeps_the_previous_one() {
    let space = explore(&process("P", "a -> b {}, b -> c {}, -> a {}"));
    assert_eq!(space.story(), ["P: a -> b", "P: b -> c", "P: b -> a"]);
}

#[test]
fn effects_run_in_order_after_the_process_has_moved() {
    let effect = "a -> b { effect i = 1, v[i] = i + 1, i = v[1] * 2, j = i, k = P.b; }";
    let space = explore(&format!("byte i, j, k, v[2]; {}", process("P", effect)));
    assert_eq!(space.story(), ["P: a -> b  i = 4, j = 4, k = 1, v[1] = 2"]);
}

#[test]
fn two_transitions_to_one_state_are_two_steps() {
    let space = explore(&process("P", "a -> b {}, a -> b {}"));
    assert_eq!((space.states.len(), space.steps.len()), (2, 2));
}

#[test]
fn a_rendezvous_stores_then_runs_the_receiver_then_the_sender() {
    let sender = process("S", "a -> b { guard x == 1; sync ch!x + 1; effect x = x * 10, r = R.b; }");
    let receiver = process("R", "a -> b { guard x == 1; sync ch?x; effect x = x + 3, s = 7 + S.b; }");
    let space = explore(&format!("byte x = 1, r, s; channel ch; {sender}{receiver}"));
    assert_eq!(space.story(), ["S: a -> b [ch!], R: a -> b [ch?]  x = 50, r = 1, s = 7"]);
}

#[test]
fn a_process_does_not_meet_itself_and_meets_every_other() {
    let both = "a -> b { sync ch!; }, a -> c { sync ch?; }";
    assert!(explore(&format!("channel ch; {}", process("P", both))).steps.is_empty());
    let three = ["P", "Q", "R"].map(|name| process(name, both)).concat();
    assert_eq!(explore(&format!("channel ch; {three}")).steps.len(), 6);
}

#[test]
fn receivers_64_states_apart_are_not_confused() {
    let states: Vec<_> = (0..70).map(|n| format!("s{n}")).collect();
    let space = explore(&format!(
        "channel ch; {} process R {{ state {}; init s65;
             trans s66 -> s3 {{ sync ch?; }}, s1 -> s3 {{ sync ch?; }}, s65 -> s2 {{ sync ch?; }}; }}",
        process("S", "a -> a { sync ch!; }"),
        states.join(", ")
    ));
    assert_eq!(space.story(), ["S: a -> a [ch!], R: s65 -> s2 [ch?]"]);
}

#[test]
fn a_typed_rendezvous_reads_all_values_first_and_cuts_them_to_its_types() {
    let pair = process("S", "a -> b { sync ch!{y, x}; }") + &process("R", "a -> b { sync ch?{x, y}; }");
    let run = |channel| explore(&format!("int x = -2, y = 300; channel {channel}; {pair}")).story();
    assert_eq!(run("{byte, int} ch[0]"), ["S: a -> b [ch!], R: a -> b [ch?]  x = 44, y = -2"]);
    assert_eq!(run("ch"), ["S: a -> b [ch!], R: a -> b [ch?]  x = 300, y = -2"]);
}

#[test]
fn a_buffer_is_a_queue_whose_ends_take_steps_of_their_own() {
    let space = explore(&format!(
        "byte n, i, done; int v[3]; channel {{byte, int}} ch[2]; {}{}",
        process(
            "S",
            "a -> a { guard not done; sync ch!{n + 1, -n - 300}; effect n = n + 1, done = n == 2; }"
        ),
        process("R", "a -> a { guard done; sync ch?{i, v[i]}; }")
    ));
    assert_eq!(
        space.story(),
        [
            "S: a -> a [ch!]  n = 1, ch = [{1, -300}]",
            "S: a -> a [ch!]  n = 2, done = 1, ch = [{1, -300}, {2, -301}]",
            "R: a -> a [ch?]  i = 1, v[1] = -300, ch = [{2, -301}]",
            "R: a -> a [ch?]  i = 2, v[2] = -301, ch = []",
        ]
    );
}

#[test]
fn buffers_with_equal_contents_are_one_state() {
    let ends =
        process("S", "a -> a { sync ch!1; }, -> a { sync ch!2; }") + &process("R", "a -> a { sync ch?; }");
    let space = explore(&format!("channel {{int}} ch[3]; {ends}"));
    assert_eq!(space.states.len(), 1 + 2 + 4 + 8);
    assert_eq!(space.steps.len(), 2 * (1 + 2 + 4) + (2 + 4 + 8));
}

#[test]
fn a_buffer_holds_exactly_its_capacity() {
    for capacity in [1, 255, 256, 300] {
        let ends = process("P", "a -> a { sync ch!7; }, -> a { sync ch?; }");
        let space = explore(&format!("channel {{byte}} ch[{capacity}]; {ends}"));
        assert_eq!((space.states.len(), space.steps.len()), (capacity + 1, 2 * capacity));
    }
}

#[test]
fn only_committed_processes_move_while_there_is_one() {
    let committed = "process P { state a, b, c; init a; commit b; trans a -> b {}, b -> c {}; }";
    let space = explore(&format!("{committed} {}", process("Q", "a -> b {}")));
    assert_eq!(space.states.len(), 6);
    assert_eq!(space.step_values("P.b and moves(Q)"), [0; 6]);
    assert!(!space.values("P.b and enabled(Q)").contains(&1));
}

#[test]
fn a_rendezvous_under_commit_needs_both_sides_committed() {
    let steps = |sender, receiver, bystander| {
        let body = format!(
            "channel ch;
             process S {{ state a, b; init a; {sender} trans a -> b {{ sync ch!; }}; }}
             process R {{ state a, b; init a; {receiver} trans a -> b {{ sync ch?; }}; }}
             process B {{ state a; init a; {bystander} }}"
        );
        explore(&body).steps.len()
    };
    let on = "commit a;";
    assert_eq!([steps("", "", ""), steps(on, on, ""), steps(on, on, on)], [1; 3]);
    assert_eq!([steps(on, "", ""), steps("", on, ""), steps("", "", on)], [0; 3]);
}

#[test]
fn a_state_holds_only_what_can_change() {
    let model = model(
        "const int K[50]; byte table[100] = {4}, x; int y;
         process One { state s; init s; trans s -> s { effect x = table[x]; }; }
         process Two { byte unused; state s, t; init t; trans t -> s { effect y = K[x]; }; }",
    );
    let start = &model.initial_states()[0];
    assert_eq!(start.len(), 4);
    assert_eq!(model.describe_state(start), "One.s, Two.t  x = 0, y = 0");
}

#[test]
fn a_property_process_is_set_aside_with_a_warning() {
    let never = "process Never { state q; init q; accept q; trans q -> q { guard P.a; }; }";
    let text = format!("{never}\n{}system async property Never;", process("P", "a -> b {}"));
    let model = Model::parse(&text).unwrap();
    assert_eq!(model.processes().collect::<Vec<_>>(), ["P"]);
    let [warning] = model.warnings() else { panic!("{:?}", model.warnings()) };
    assert!(warning.to_string().contains("property process `Never`"), "{warning}");
    assert_eq!(warning.place().line(), 3);
}

#[test]
fn accept_elsewhere_is_ignored_with_a_warning() {
    let model = model("process P { state q; init q; accept q; }");
    assert!(model.warnings()[0].to_string().contains("`accept` has no effect"));
}

#[test]
fn an_action_names_its_transitions_and_their_lines() {
    let pair = process("R", "a -> c { sync ch?; }") + &process("S", "a -> b { sync ch!; }");
    let space = explore(&format!("channel ch;\n{pair}"));
    let parts: Vec<_> = (space.model.transitions(&space.steps[0].action))
        .map(|it| (it.process(), it.source(), it.target(), it.channel(), it.line()))
        .collect();
    assert_eq!(parts, [("S", "a", "b", Some("ch"), 3), ("R", "a", "c", Some("ch"), 2)]);
    assert_eq!(space.model.control_state(&space.states[1], "R"), Some("c"));
    assert_eq!(space.model.control_state(&space.states[1], "Nobody"), None);
}

#[test]
fn every_ordinary_encoding_and_line_ending_gives_the_same_model() {
    let text = "// café /*\nbyte\tx = 7; /* a * b // \n **/ byte y = 2;\nsystem async; // end";
    let wide = |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect();
    let files: [Vec<u8>; 8] = [
        text.into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\u{a0}").into(),
        text.chars().map(|c| c as u8).collect(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ];
    for file in files {
        let model = Model::from_bytes(&file).unwrap();
        assert_eq!(model.expression("x * y").unwrap().value(&model.initial_states()[0]).unwrap(), 14);
    }
}
