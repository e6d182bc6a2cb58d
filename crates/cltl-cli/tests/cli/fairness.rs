//! `--weak-fairness` and `--strong-fairness`.

use serde_json::json;

use crate::{SERVER, WAIT, cltl, root};

#[test]
fn only_strong_fairness_serves_a_process_that_is_enabled_now_and_then() {
    let model = std::fs::read(root().join("docs/models/starve.dve")).unwrap();
    let holds = |flags: &[&str]| {
        cltl(&[&["check", "-", "-f", "G F Second.inside", "--json", "--verify"], flags].concat(), &model)
            .field("holds")
    };
    assert_eq!([holds(&[]), holds(&["--weak-fairness"])], [json!([false]), json!([false])]);
    assert_eq!(
        [holds(&["--strong-fairness"]), holds(&["--fair", "--strong-fairness"])],
        [json!([true]), json!([true])]
    );
}

#[test]
fn fairness_takes_hundreds_of_processes() {
    let idlers: String =
        (0..300).map(|n| format!("process I{n} {{ state s; init s; trans s -> s {{}}; }}")).collect();
    let model = format!("{idlers} process P {{ state a, b; init a; trans a -> b {{}}; }} system async;");
    for (flag, infinity) in [
        ("--exhaustive", "one_behaviour"),
        ("--weak-fairness", "no_common_bound"),
        ("--strong-fairness", "no_common_bound"),
    ] {
        let run = cltl(&["sup", "-", "-f", "F<= P.b", "--json", "--verify", flag], &model);
        assert_eq!(run.field("infinity"), json!([infinity]), "{flag}: {}", run.err);
    }
}

#[test]
fn an_option_that_does_not_apply_is_refused_by_name() {
    for flag in ["--weak-fairness", "--strong-fairness", "--ignore-assertions", "-DN=2", "--vcd=-"] {
        let name = flag.trim_end_matches("N=2").trim_end_matches("=-");
        cltl(&["sup", "-", "-f", WAIT, flag], SERVER).assert_refused(2, &[name, "not an HOA automaton"]);
        cltl(&["sup", "-f", WAIT, flag], "").assert_refused(2, &[name, "no model"]);
    }
    cltl(&["explore", "-", "-D", "N"], crate::COUNTER).assert_refused(2, &["-D", "not a DVE model"]);
}
