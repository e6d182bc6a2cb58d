//! Property processes.

use cltl_automata::{Automaton, Limits, Statement};
use cltl_dve::Model;

use crate::space::process;

/// A model whose property process `N` starts in `q`, may also be in `r`, and has this `body`.
fn claiming(locals: &str, body: &str) -> Model {
    let claim = format!("process N {{ {locals} state q, r; init q; {body} }}");
    Model::parse(&format!("byte x, y; {}\n{claim}\nsystem async property N;", process("P", "a -> b {}")))
        .unwrap()
}

fn never(body: &str) -> Automaton {
    let properties = claiming("", body).properties().unwrap();
    let [property] = &properties[..] else { panic!("{properties:?}") };
    assert_eq!(property.name(), "N");
    let Statement::Never(automaton) = property.statement() else { panic!("{property:?}") };
    Automaton::clone(automaton)
}

fn accepts(automaton: &Automaton, word: &str) -> bool {
    automaton.accepts(&word.parse().unwrap(), &Limits::new()).unwrap()
}

#[test]
fn the_first_guard_reads_the_initial_state() {
    for accept in ["accept r;", "accept buchi r;", "accept genbuchi (r);"] {
        let automaton = never(&format!("{accept} trans q -> r {{ guard x; }}, r -> r {{ guard y; }};"));
        let words = ["x; cycle{y}", "!x; x; cycle{y}", "x; y; cycle{!y}"];
        assert_eq!(words.map(|word| accepts(&automaton, word)), [true, false, false], "{accept}");
    }
}

#[test]
fn every_set_of_genbuchi_must_recur() {
    let follows_x =
        "trans q -> q { guard not x; }, -> r { guard x; }, r -> r { guard x; }, -> q { guard not x; };";
    let words = ["cycle{x; \"not x\"}", "cycle{x}", "cycle{\"not x\"}"];
    let verdicts = |accept: &str| {
        let automaton = never(&format!("{accept} {follows_x}"));
        words.map(|word| accepts(&automaton, word))
    };
    assert_eq!(verdicts("accept genbuchi (q), (r);"), [true, false, false]);
    assert_eq!(verdicts("accept genbuchi (q, r), (r);"), [true, true, false]);
    assert_eq!(verdicts("accept q, r;"), [true; 3]);
    assert_eq!(verdicts("accept genbuchi (q), ();"), [false; 3]);
    assert_eq!(verdicts(""), [false; 3]);
}

#[test]
fn each_distinct_guard_is_one_proposition_on_one_line() {
    let automaton =
        never("accept q; trans q -> q { guard (x /* odd */ ==\n 1), P.a; }, -> r { guard (x == 1); };");
    assert_eq!(automaton.propositions(), ["(x == 1)", "P.a"]);
    assert!(accepts(&automaton, "cycle{\"(x == 1)\" & P.a}") && !accepts(&automaton, "cycle{P.a}"));
}

#[test]
fn a_property_that_cannot_be_checked_is_refused_only_when_it_is_asked_for() {
    for (locals, body, cause) in [
        ("byte x;", "trans q -> q { guard x; };", "a variable"),
        ("", "trans q -> q { effect x = 1; };", "an effect"),
        ("", "trans q -> q { sync c!; };", "a `sync`"),
        ("", "accept s;", "unknown state `s`"),
        ("", "trans q -> q { guard x + z; };", "line 3, column 59: unknown variable `z`"),
    ] {
        let error = claiming(locals, body).properties().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let sets = format!("accept genbuchi {};", ["(q)"; 65].join(", "));
    assert!(claiming("", &sets).properties().unwrap_err().is_limit());
}

#[test]
fn properties_can_be_declared_as_in_divine_3() {
    let claim = |name| format!("property process {name} {{ state q; init q; }}");
    let model = crate::space::model(&format!("{} {} {}", claim("A"), process("P", "a -> b {}"), claim("B")));
    assert_eq!(model.processes().collect::<Vec<_>>(), ["P"]);
    assert_eq!(model.properties().unwrap().iter().map(|it| it.name()).collect::<Vec<_>>(), ["A", "B"]);
    assert!(model.warnings().iter().all(cltl_dve::Warning::is_about_property));
}
