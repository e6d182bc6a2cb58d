//! Pictures of automata.

use cltl_automata::Automaton;

use crate::paper::figure_1;

#[test]
fn an_edge_shows_its_guard_its_actions_and_its_sets() {
    let dot = figure_1().to_dot().unwrap();
    for line in
        ["start0 -> 0", r#"0 -> 1 [label="!a / o0"]"#, r#"1 -> 0 [label="a / i0\n{0}"]"#, "(sup semantics)"]
    {
        assert!(dot.contains(line), "{line} is not in {dot}");
    }
}

#[test]
fn names_stay_text() {
    for (name, quoted) in [
        (r#"say "hi""#, r#""say \"hi\"""#),
        (r"\N ends in \", r#""\\N ends in \\""#),
        ("<b>F<= a</b>", r#""<b>F<= a</b>""#),
        ("a & b &lt; c", r#""a & b &amp;lt; c""#),
        ("two\nlines\0", r#""two\nlines ""#),
    ] {
        let mut builder = Automaton::builder(["a"]);
        let state = builder.add_state();
        builder.name_state(state, name);
        builder.set_name(name);
        let dot = builder.build().unwrap().to_dot().unwrap();
        assert!(dot.contains(&format!("0 [label={quoted}]")), "{dot}");
        assert_eq!(dot.matches(quoted.trim_matches('"')).count(), 2, "{dot}");
    }
}
