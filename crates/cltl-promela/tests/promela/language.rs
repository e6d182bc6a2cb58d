use cltl_bounds::Analysis;
use cltl_promela::{Model, Options};

use crate::space::{holds, model, refusal};

/// Checks each model of a file against the line above it, and says how many there are.
fn count_states(file: &str) -> usize {
    let cases: Vec<_> = file.split("\n//// ").skip(1).map(|case| case.split_once('\n').unwrap()).collect();
    for (heading, text) in &cases {
        let model = Model::parse(text).unwrap_or_else(|error| panic!("{heading}: {error}"));
        let space = Analysis::new(&model).explore().unwrap_or_else(|error| panic!("{heading}: {error}"));
        assert_eq!(space.states().to_string(), heading.split(' ').next().unwrap(), "{heading}");
    }
    cases.len()
}

#[test]
fn each_construct_gives_the_states_that_spin_stores() {
    assert!(count_states(include_str!("language.pml")) > 30);
}

#[test]
fn a_macro_of_the_caller_sizes_the_model() {
    let text = "#ifndef N\n#define N 1\n#endif\nbyte x; init { do :: x < N -> x++ od }";
    let sized = Model::parse_with(text, &Options::new().with_macro("N", "4")).unwrap();
    assert!(holds(&sized, r#"F "x == 4""#) && holds(&model(text), r#"G "x <= N""#));
}

#[test]
fn a_file_may_have_any_common_encoding() {
    let text = "// caf\u{e9}\r\nbyte x\r\ninit {\r\n x = 1\r\n x++\r\n}\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [utf16, latin1, format!("\u{feff}{text}").into_bytes(), text.replace('\n', "").into_bytes()]
    {
        assert!(holds(&Model::from_bytes(&bytes).unwrap(), r#"F "x == 2""#));
    }
}

#[test]
fn a_wrong_name_is_refused_at_its_line() {
    for (text, line, message) in [
        ("byte count;\ninit { cuont++ }", 2, "did you mean `count`"),
        ("init {\n { byte x; x++ }\n x++ }", 3, "`x`"),
        ("init { skip;\n goto nowhere }", 2, "unknown label"),
        ("init { a: skip;\n a: skip }", 2, "declared twice"),
        ("init { skip;\n break }", 2, "in no loop"),
        ("typedef T { byte a }\nT t;\ninit { t.b = 1 }", 3, "`b`"),
        ("byte x;\ninit { x!1 }", 2, "not a channel"),
        ("init {\n run P() }", 2, "`P`"),
        ("proctype P(byte a) { skip }\ninit { run P(1, 2) }", 2, "takes 1 value(s)"),
        ("inline f(v) {\n v++ }\ninit {\n f(missing) }", 4, "`missing`"),
        ("init { skip }\nltl { [] missing }", 2, "`missing`"),
    ] {
        let error = refusal(text);
        assert!(error.to_string().contains(message) && !error.is_limit(), "{text}: {error}");
        assert_eq!(error.place().unwrap().line(), line, "{text}");
    }
    assert!(refusal("proctype P() { skip }").to_string().contains("no process runs"));
}

#[test]
fn an_escape_within_an_atomic_sequence_is_taken_once() {
    for (text, states) in [
        ("init { atomic { { skip } unless { skip } } }", 3),
        ("byte x; init { atomic { x = 1; { x = 1 } unless { x++ }; x = 3 } }", 3),
    ] {
        assert_eq!(Analysis::new(&model(text)).explore().unwrap().states(), states, "{text}");
    }
}
