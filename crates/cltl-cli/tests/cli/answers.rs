//! What each command prints.

use serde_json::json;

use crate::{COUNTER, SERVER, WAIT, cltl, file};

#[test]
fn json_keeps_its_fields() {
    let run = cltl(&["inf", "-", "-f", WAIT, "--json"], SERVER);
    let expected = json!({
        "value": 1, "vacuous": false, "formula": WAIT, "logic": "LTL<=",
        "states": 4, "transitions": 5, "deadlocks": 0, "complete": true,
        "witness": {
            "word": "cycle{req&!ack; !req&ack}", "cycle_start": 0, "stretch": {"start": 0, "end": 1}, "loops": [],
            "steps": [
                {"state": "state 0", "move": "to state 1", "counted": true},
                {"state": "state 1", "move": "to state 0", "counted": false},
            ],
        },
    });
    assert_eq!((run.objects(), run.err.as_str()), (vec![expected], ""));
    let counts = json!({"states": 4, "transitions": 5, "deadlocks": 0, "complete": true});
    assert_eq!(cltl(&["explore", "-", "--json"], SERVER).objects(), [counts]);
}

#[test]
fn the_word_of_a_witness_evaluates_to_the_value() {
    let question = ["-f", "wait(low, top)", "--define", "low=x < 2", "--define", "top = x == 5", "--json"];
    let run = cltl(&[&["sup", "-", "--verify"], &question[..]].concat(), COUNTER);
    assert_eq!(run.values(), json!([5]));
    let word = run.objects()[0]["witness"]["word"].as_str().unwrap().to_owned();
    assert_eq!(cltl(&[&["eval", "--word", &word], &question[..]].concat(), "").values(), json!([5]));
    assert_eq!(cltl(&["eval", "--word", &word, "-f", "wait(low, top)", "--json"], "").values(), json!([5]));
}

#[test]
fn a_definition_hides_a_proposition_of_the_word_that_it_can_be_computed_from() {
    let eval = |definition| {
        cltl(&["eval", "-f", "F<= a", "-d", definition, "-w", "a&!b; !a&!b; cycle{!a&b}", "--json"], "")
    };
    assert_eq!([eval("a=b").values(), eval("a=x > 1").values()], [json!([2]), json!([0])]);
}

#[test]
fn every_algorithm_gives_the_same_value() {
    for options in
        [&["--jump", "run"][..], &["--emptiness", "nested-dfs"], &["--threads", "3", "--no-witness"]]
    {
        let run =
            cltl(&[&["sup", "-", "-f", WAIT, "--json", "--strategy", "cegar"], options].concat(), SERVER);
        assert_eq!(run.values(), json!([3]));
        assert_eq!(
            run.objects()[0]["rounds"].as_array().unwrap().last(),
            Some(&json!({"wanted": 4, "found": null}))
        );
    }
}

#[test]
fn formulas_and_automata_are_answered_in_order() {
    let (_folder, formulas) = file("my questions.ltl", "# Latency\r\nlongest(!ack)\r\n\r\ncount(req)");
    let (_folder, automaton) = file("wait.hoa", cltl(&["translate", "-f", WAIT], "").out);
    let run = |command| {
        cltl(&[command, "-", "--automaton", &automaton, "-F", &formulas, "-f", "req", "--json"], SERVER)
    };
    assert_eq!(run("sup").values(), json!([0, 3, "inf", 3]));
    assert_eq!(run("inf").values(), json!([0, 1, "inf", 1]));
    assert_eq!(
        cltl(&["eval", "--automaton", &automaton, "-w", "req; 1; cycle{ack}", "--json"], "").values(),
        json!([2])
    );
}

#[test]
fn an_infinite_sup_says_which_kind_it_is() {
    let kind =
        |extra: &[&str]| cltl(&[&["sup", "-f", "F<= a", "--json"], extra].concat(), "").objects().remove(0);
    assert_eq!(kind(&[])["infinity"], "one_behaviour");
    let family = kind(&["--assume", "F a", "--repeat", "40"]);
    assert_eq!((&family["value"], &family["infinity"]), (&json!("inf"), &json!("no_common_bound")));
    let value =
        cltl(&["eval", "-f", "F<= a", "--json", "-w", family["witness"]["word"].as_str().unwrap()], "")
            .values();
    assert!(value[0].as_u64().unwrap() >= 40, "{value}");
}

#[test]
fn for_an_automaton_it_is_the_runs_that_grow() {
    // The one word has a run for each n, which counts to n.
    let automaton = "HOA: v1 name: \"guess\" Start: 0 AP: 0 Acceptance: 1 Inf(0) Counters: v1 sup 1 \
        --BODY-- State: 0 [t] 0 <i0> [t] 1 <o0> State: 1 {0} [t] 1 --END--";
    let run = cltl(&["sup", "--automaton", "-", "--no-witness"], automaton);
    assert_eq!(run.out, "inf: the runs of guess have ever larger finite values\n");
}

#[test]
fn check_and_sat_answer_by_their_status() {
    let status = |arguments: &[&str]| cltl(arguments, SERVER).status;
    assert_eq!(
        ["2", "3", "4000000000"].map(|n| status(&["check", "-", "-f", WAIT, "--bound", n])),
        [1, 0, 0]
    );
    assert_eq!(["0", "1"].map(|n| status(&["sat", "-", "-f", WAIT, "--bound", n])), [1, 0]);
    assert_eq!(status(&["check", "-", "-f", "G F ack", "-f", "G(req -> X ack)"]), 1);
    assert_eq!([status(&["sat", "-f", "G a & F !a"]), status(&["check", "-f", "G a -> F a"])], [1, 0]);
    let violation = cltl(&["check", "-", "-f", WAIT, "--bound", "2", "--json"], SERVER).objects().remove(0);
    assert!(
        violation["holds"] == false && violation["bound"] == 2 && violation["witness"]["word"].is_string()
    );
    cltl(&["check", "-", "-f", WAIT], SERVER).assert_refused(2, &["--bound"]);
}

#[test]
fn a_vacuous_answer_is_loud() {
    let run = cltl(&["sup", "-", "-f", WAIT, "--assume", "G !ack"], SERVER);
    assert!(
        run.status == 0 && run.out.starts_with("0, but VACUOUS") && run.err.contains("VACUOUS"),
        "{run:?}"
    );
}

#[test]
fn ignored_dead_ends_get_a_warning_unless_asked_for() {
    let stuck = SERVER.replace("State: 3\n[!0&1] 0", "State: 3");
    let sup = |extra: &[&str]| cltl(&[&["sup", "-", "-f", WAIT, "--json"], extra].concat(), &stuck);
    assert!(sup(&[]).values() == json!([1]) && sup(&[]).err.contains("1 reachable state with no successor"));
    assert_eq!(sup(&["--dead-ends", "drop"]).err, "");
    sup(&["--dead-ends", "repeat"]).assert_refused(2, &["no letter to repeat"]);
}

#[test]
fn an_export_has_the_same_bounds() {
    let exported = cltl(&["explore", "-", "--export", "-", "--define", "top=x == 5", "-p", "x"], COUNTER).out;
    assert!(exported.contains("AP: 2 \"top\" \"x\""), "{exported}");
    assert_eq!(cltl(&["sup", "-", "-f", "wait(!x, top)", "--json"], &exported).values(), json!([5]));
    let (_folder, model) = file("counter.dve", COUNTER);
    cltl(&["explore", &model, "--export", &model], "").assert_refused(2, &["destroy"]);
    assert_eq!(std::fs::read_to_string(model).unwrap(), COUNTER);
}

#[test]
fn a_witness_can_be_drawn() {
    let (_folder, picture) = file("witness.dot", "old");
    assert!(
        cltl(&["sup", "-", "-f", WAIT, "--dot", &picture], SERVER).out.starts_with("3 is the largest cost")
    );
    let drawn = std::fs::read_to_string(picture).unwrap();
    assert!(drawn.starts_with("digraph witness") && drawn.contains("#3"), "{drawn}");
    assert_eq!(cltl(&["sup", "-", "-f", WAIT, "--dot", "-"], SERVER).out, drawn);
}

#[test]
fn reductions_can_be_switched_off() {
    let edges = |extra: &[&str]| {
        cltl(&[&["translate", "-f", "F(p & G> !q)"], extra].concat(), "").out.matches("\n[").count()
    };
    assert!(edges(&[]) <= 6 && edges(&["--unreduced"]) > 6);
    let states = |extra: &[&str]| {
        cltl(&[&["translate", "-f", "G F a & G F b"], extra].concat(), "").out.matches("State: ").count()
    };
    assert_eq!([states(&[]), states(&["--degeneralize"]), states(&["--state-based"])], [1, 2, 3]);
    assert_eq!(states(&["--without", "simulation,simplification"]), states(&["--without", "simplification"]));
}

#[test]
fn every_help_page_has_an_example_that_runs() {
    let models = crate::root().join("docs/models");
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(models.join("arbiter.dve"), folder.path().join("arbiter.dve")).unwrap();
    for command in ["sup", "inf", "check", "sat", "eval", "unfold", "translate", "explore", "completions"] {
        let help = cltl(&[command, "--help"], "").out;
        let example = help.split("Example:\n  cltl ").nth(1).unwrap().trim();
        let pieces = example.split('\'').enumerate();
        let words =
            pieces.flat_map(
                |(index, piece)| {
                    if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
                },
            );
        let run =
            crate::Run::of(std::process::Command::new(crate::BINARY).args(words).current_dir(&folder), "");
        assert!(run.status == 0 && !run.out.is_empty() && run.err.is_empty(), "{example}: {run:?}");
    }
}
