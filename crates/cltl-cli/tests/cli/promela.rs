//! Promela models.

use serde_json::json;

use crate::{COUNTER, cltl, file};

/// `n` climbs to `TOP` and starts over.
const CLIMB: &str = "#ifndef TOP\n#define TOP 3\n#endif\nbyte n;\n\
    active proctype P() { byte step = 2; do :: d_step { n < TOP; n++ } :: d_step { n == TOP; n = 0 } od }\n";

#[test]
fn a_model_is_known_by_its_content_before_its_name() {
    for name in ["climb.pml", "CLIMB.PM", "climb", "climb.dve"] {
        let (_folder, path) = file(name, CLIMB);
        assert_eq!(
            cltl(&["sup", &path, "-f", "longest(n > 0)", "--json"], "").values(),
            json!([3]),
            "{name}"
        );
    }
    let (_folder, path) = file("counter.pml", format!("// not a proctype\n{COUNTER}"));
    assert_eq!(cltl(&["explore", &path, "--json"], "").field("states"), json!([6]));
    let (_folder, path) = file("broken.pml", "byte n = ;");
    cltl(&["explore", &path], "").assert_refused(2, &["broken.pml", "line 1"]);
}

#[test]
fn macros_come_from_the_command_line() {
    let longest = |define: &[&str]| {
        cltl(&[&["sup", "-", "-f", "longest(n < TOP)", "--json"], define].concat(), CLIMB).values()
    };
    assert_eq!(
        [longest(&["-D", "TOP=7"]), longest(&["-DTOP=5"]), longest(&["-DTOP"])],
        [7, 5, 1].map(|n| json!([n]))
    );
}

#[test]
fn an_include_is_found_beside_the_model() {
    let (folder, path) = file("main.pml", format!("#include \"top.h\"\n{CLIMB}"));
    std::fs::write(folder.path().join("top.h"), "#define TOP 9\n").unwrap();
    assert_eq!(cltl(&["explore", &path, "--json"], "").field("states"), json!([10]));
}

#[test]
fn check_decides_the_ltl_blocks() {
    let model = format!("{CLIMB}ltl low {{ [] (n <= TOP) }}\nltl rests {{ <> [] (n == 0) }}\n");
    let run = cltl(&["check", "-", "--json", "--verify"], &model);
    assert_eq!(
        (run.status, run.field("name"), run.field("holds")),
        (1, json!(["low", "rests"]), json!([true, false]))
    );
    let one = cltl(&["check", "-", "--ltl", "low"], &model);
    assert!(one.status == 0 && one.out.starts_with("yes: every behaviour satisfies low: "), "{one:?}");
}

#[test]
fn with_no_property_check_looks_for_a_failed_assertion() {
    let run = cltl(&["check", "-", "--json"], CLIMB);
    assert_eq!(
        (run.status, run.field("name"), run.field("holds")),
        (0, json!(["assertions"]), json!([true]))
    );
    let failing = format!("{CLIMB}active proctype Monitor() {{ assert(n < 200) }}\n");
    cltl(&["check", "-", "-DTOP=200"], &failing)
        .assert_refused(2, &["assert", "line 6", "trace to the fault"]);
    let ignoring = ["-", "-DTOP=200", "--ignore-assertions"];
    assert_eq!(cltl(&[&["check", "-f", "G n <= TOP"], &ignoring[..]].concat(), &failing).status, 0);
    cltl(&[&["check"], &ignoring[..]].concat(), &failing).assert_refused(2, &["nothing to ask"]);
}

#[test]
fn definitions_and_weights_take_promela_expressions() {
    let sup = |more: &[&str]| cltl(&[&["sup", "-", "--json"], more].concat(), CLIMB).values();
    assert_eq!(sup(&["-f", "longest(odd)", "-d", "odd=n & 1"]), json!([1]));
    assert_eq!(sup(&["-f", "longest(d)", "-d", "odd=n & 1", "-d", "d=odd | n == 2"]), json!([3]));
    assert_eq!(sup(&["-f", "longest(n > 0)", "--weight", "P[0]:step * n:n > 1"]), json!([11]));
    assert_eq!(sup(&["-f", "longest(n > 0)", "--weight", "P[0]:step"]), json!([6]));
    assert_eq!(sup(&["-f", "longest(n > 0)", "--weight", "4:P[0]:step == 2"]), json!([12]));
}

#[test]
fn a_reduced_search_says_so_and_has_the_same_answer() {
    let model = "bool done; active [4] proctype P() { byte a; a = 1; a = 2; a = 3; done = true }";
    let check = |more: &[&str]| {
        cltl(&[&["check", "-", "-f", "F done", "--json"], more].concat(), model).objects().remove(0)
    };
    let (reduced, full) = (check(&[]), check(&["--no-reduction"]));
    assert_eq!([&reduced["holds"], &full["holds"], &reduced["reduced"]], [true; 3]);
    assert!(full["reduced"].is_null() && reduced["states"].as_u64() < full["states"].as_u64());
    assert_eq!(
        cltl(&["explore", "-", "--json", "--no-reduction"], model).field("states"),
        json!([full["states"]])
    );
}
