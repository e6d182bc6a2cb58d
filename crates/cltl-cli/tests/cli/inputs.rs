//! Files as people bring them, and mistakes as people make them.

use serde_json::json;

use crate::{COUNTER, SERVER, WAIT, cltl, file, root};

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn every_spelling_gives_the_same_answer_or_a_refusal_by_name() {
    let cases =
        std::fs::read_to_string(root().join("crates/cltl-hoa/tests/hoa/data/spellings.jsonl")).unwrap();
    for case in cases.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let text = case["hoa"].as_str().unwrap();
        let bytes = match case["encoding"].as_str() {
            Some("utf-16") => utf16(text),
            Some("latin-1") => latin1(text),
            Some(_) => format!("\u{feff}{text}").into_bytes(),
            None => text.into(),
        };
        let run = |command| cltl(&[command, "-", "-f", case["formula"].as_str().unwrap(), "--json"], &bytes);
        match case["refused"].as_str() {
            Some(word) => assert!(
                run("sup").status == 2 && run("sup").err.to_lowercase().contains(&word.to_lowercase()),
                "{case}"
            ),
            None => assert_eq!(
                [run("sup").values(), run("inf").values()],
                [json!([case["sup"]]), json!([case["inf"]])],
                "{case}"
            ),
        }
    }
}

#[test]
fn the_format_is_told_from_the_content() {
    for (model, formula, value) in [(SERVER, WAIT, 3), (COUNTER, "longest(x)", 5)] {
        let commented =
            format!("/* modèle {} */\r\n{}", "*".repeat(100), model.replace('\n', "\r\n").trim_end());
        for (name, bytes) in
            [("MODEL.DVE", utf16(model)), ("no extension", latin1(&commented)), ("a.txt", model.into())]
        {
            let (_folder, path) = file(name, bytes);
            assert_eq!(cltl(&["sup", &path, "-f", formula, "--json"], "").values(), json!([value]), "{name}");
        }
    }
    let (_folder, path) = file("headless.HOA", "States: 1");
    cltl(&["explore", &path], "").assert_refused(2, &["headless.HOA", "HOA:"]);
}

#[test]
fn a_stream_of_automata_gives_one_result_each() {
    let stream = format!("{SERVER}{}", SERVER.replace("[!0&!1] 2\n", ""));
    assert_eq!(cltl(&["sup", "-", "-f", WAIT, "--json"], &stream).values(), json!([3, 1]));
    assert_eq!(cltl(&["check", "-", "-f", WAIT, "--bound", "1"], &stream).status, 1);
}

#[test]
fn bad_input_names_the_cause_and_the_place() {
    let sup = |formula, model: &str| cltl(&["sup", "-", "-f", formula], model);
    sup("G(req -> F<= akc)", SERVER)
        .assert_refused(2, &["column 14", "\"akc\"", "did you mean \"ack\"", "   ^"]);
    sup("F<= Grant", SERVER).assert_refused(2, &["\"rant\"", "\"Grant\""]);
    sup("G(req -> ", SERVER).assert_refused(2, &["formula", "column"]);
    sup("F<= ack & G> req", SERVER).assert_refused(2, &["F<=", "G>"]);
    sup(WAIT, &SERVER[..90]).assert_refused(2, &["standard input", "line", "end"]);
    sup("F<= P.t", COUNTER).assert_refused(2, &["\"P.t\"", "formula"]);
    sup("x", &COUNTER.replace("% 6", "+ 0 / (3 - x)"))
        .assert_refused(2, &["line 2", "zero", "trace to the fault"]);
    cltl(&["sup", "missing.dve", "-f", "a"], "").assert_refused(2, &["missing.dve"]);
    cltl(&["sup", "-"], SERVER).assert_refused(2, &["-f FORMULA"]);
    cltl(&["sup", "-", "-F", "-"], WAIT).assert_refused(2, &["only one"]);
    cltl(&["sup", "-", "-f", WAIT, "--fair"], SERVER).assert_refused(2, &["DVE"]);
    cltl(&["sup", "-", "-f", WAIT, "--assume", "G F akc"], SERVER)
        .assert_refused(2, &["assumption", "\"akc\""]);
    let (_folder, path) = file("questions", "req\n\nF nothing\n");
    cltl(&["sup", "-", "-F", &path], SERVER).assert_refused(2, &["questions: line 3"]);
}

#[test]
fn a_definition_over_dve_is_read_as_dve() {
    let longest = |definitions: &[&str]| {
        cltl(&[&["sup", "-", "-f", "longest(d)", "--json"], definitions].concat(), COUNTER)
    };
    assert_eq!(longest(&["-d", "d=x & 1"]).values(), json!([1]));
    assert_eq!(longest(&["-d", "big=x > 2", "-d", "d=big | !x"]).values(), json!([4]));
    assert_eq!(longest(&["-d", "d=\"x > 1\" & \"x < 5\""]).values(), json!([3]));
    longest(&["-d", "d=x | x & P.s"]).assert_refused(2, &["--define d", "brackets"]);
    longest(&["-d", "x=P.s", "-d", "d=x > 0"]).assert_refused(2, &["--define d", "earlier definition"]);
    assert_eq!(longest(&["-d", "d=x=1"]).values(), json!([1]));
    let odd = longest(&["-d", "d=x == 1 || x == 2 && x > 1"]);
    assert!(odd.values() == json!([1]) && odd.err.contains("unlike C"), "{odd:?}");
    longest(&["-d", "d=y > 1"]).assert_refused(2, &["--define d", "y"]);
    longest(&["-d", "x == 1"]).assert_refused(2, &["NAME=EXPR"]);
}

#[test]
fn sizes_far_past_real_use_get_an_answer_or_a_short_refusal() {
    let nested = |depth: usize, inner: &str| format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth));
    let aliases: String =
        (1..=60).map(|n| format!("Alias: @a{n} @a{} & (@a{} | 1)\n", n - 1, n - 1)).collect();
    let aliased = SERVER
        .replace("--BODY--", &format!("Alias: @a0 0\n{aliases}--BODY--"))
        .replace("[0&!1]", "[@a60&!1]");
    for (model, formula, value) in [
        (SERVER.to_owned(), nested(50_000, WAIT), json!(3)),
        (SERVER.to_owned(), format!("{}F<= ack", "X ".repeat(50_000)), json!(3)),
        (SERVER.replace("0&!1] 1", &format!("{}] 1", nested(200_000, "0&!1"))), WAIT.to_owned(), json!(3)),
        (SERVER.replace("States: 4", "States: 2000000000"), WAIT.to_owned(), json!(3)),
        (aliased, WAIT.to_owned(), json!(3)),
        (
            COUNTER.replace("{ effect", &format!("{{ guard {}; effect", nested(200_000, "1"))),
            "longest(x)".to_owned(),
            json!(5),
        ),
    ] {
        let (_folder, path) = file("formula", formula);
        assert_eq!(
            cltl(&["sup", "-", "-F", &path, "--json", "--no-witness"], model).values(),
            json!([value])
        );
    }
    for run in [
        cltl(&["explore", "-"], COUNTER.replace("byte x;", "byte x[2000000000];")),
        cltl(&["sup", "-", "-f", "F[0:4000000000] req"], SERVER),
        cltl(&["unfold", "-f", "F<= F<= F<= a", "-n", "10000"], ""),
    ] {
        assert!(run.status == 3 && run.err.contains("limit") && run.err.len() < 400, "{run:?}");
    }
}
