use std::error::Error;
use std::fmt::Write;

use cltl_bounds::Analysis;
use cltl_system::System;

use crate::space::{first_run, holds, model, refusal};

/// `inner`, inside `depth` pairs of `open` and `close`.
fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// A test's thread has a stack of 2 MB.
#[test]
fn the_deepest_expression_runs_in_the_deepest_statement() {
    let statements =
        [("if :: ", " fi"), ("atomic { ", " }"), ("{ ", " }"), ("for (i : 1 .. 1) { ", "; break }")];
    let expressions = [("a[", "]"), ("- ", ""), ("x + (", ")"), ("(x -> 0 : ", ")"), ("c?[eval(", ")]")];
    for (&(open, close), (before, after)) in statements.iter().cycle().zip(expressions) {
        let deep = nest(before, "x", after, 199);
        let body = nest(open, &format!("done = {deep}"), close, 199);
        let model =
            model(&format!("byte i, x, a[1], done = 1; chan c = [1] of {{ bit }}; init {{ {body} }}"));
        assert!(holds(&model, "F !done"));
        assert_eq!(model.expression(&deep).unwrap().value(&model.initial_states()[0]).unwrap(), 0);
    }
}

#[test]
fn what_is_long_and_flat_runs() {
    let n = 10_000;
    let sum = model(&format!("int x = 1; init {{ x = x{} }}", " + x".repeat(n - 1)));
    assert!(holds(&sum, &format!(r#"F "x == {n}""#)));
    let options: String = (1..=n).map(|value| format!(":: x = {value} ")).collect();
    for (body, states) in [(format!("if {options} fi"), 2 * n + 1), ("x++; ".repeat(n), n + 2)] {
        let model = model(&format!("int x; init {{ {body} }} ltl {{ [] (x >= 0) }}"));
        assert_eq!(Analysis::new(&model).explore().unwrap().states(), states as u64);
    }
    assert_eq!(first_run(&model(&format!("int x; init {{ atomic {{ {} }} }}", "x++; ".repeat(n)))).len(), 2);
}

#[test]
fn storage_that_is_huge_is_refused_before_it_is_made() {
    let mut doubling = "typedef T0 { byte a }\n".to_owned();
    (1..60).for_each(|n| writeln!(doubling, "typedef T{n} {{ T{0} a; T{0} b }}", n - 1).unwrap());
    for text in [
        "int a[2000000000];".to_owned(),
        "typedef T { int a[60000] }; T t[60000];".to_owned(),
        "chan c[300] = [1] of { bit };".to_owned(),
        "chan c = [2000000000] of { int };".to_owned(),
        "active [1000000] proctype P() { skip }".to_owned(),
        "active [200] proctype P() { int a[100000]; a[_pid]++ }".to_owned(),
        doubling + "T59 t;",
    ] {
        let error = refusal(&format!("{text} init {{ skip }}"));
        assert!(error.is_limit() && error.to_string().len() < 500, "{text}: {error}");
    }
}

#[test]
fn a_long_chain_of_structures_does_not_overflow_the_stack() {
    let mut text = "typedef T0 { byte a }\n".to_owned();
    (1..20_000).for_each(|n| writeln!(text, "typedef T{n} {{ T{} a }}", n - 1).unwrap());
    assert!(refusal(&format!("{text} T19999 t; init {{ skip }}")).is_limit());
}

#[test]
fn endless_run_meets_a_limit() {
    let model = model("proctype P() { false } init { do :: run P() od }");
    let error = Analysis::new(&model).explore().unwrap_err();
    let causes = std::iter::successors(Some(&error as &dyn Error), |&error| error.source());
    assert!(causes.map(ToString::to_string).any(|text| text.contains("255")), "{error}");
}
