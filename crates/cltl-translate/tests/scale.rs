//! Large formulas get an automaton or a limit error.

mod support;

use std::time::Duration;

use cltl_logic::Formula;
use cltl_translate::{CancelToken, Limit, Limits, Options, simplify, translate, translate_with};
use support::{parse, repeated};

fn limit_reached(formula: &Formula, limits: Limits) -> Limit {
    translate_with(formula, &Options::new().limits(limits)).unwrap_err().limit().unwrap().limit()
}

#[test]
fn unfolded_patterns_grow_linearly() {
    let bound = 500;
    for (text, layers) in
        [("wait(p, q)", 1), ("G F<= q", 1), ("F<= q", 1), ("count(p)", 1), ("bypass(w, s, c)", 3)]
    {
        for formula in [parse(text), !parse(text)] {
            let automaton = translate(&formula.unfold(bound).unwrap()).unwrap();
            let states = automaton.state_count() as u64;
            assert!(states > bound && states <= layers * (bound + 4), "{formula}: {states} states");
            assert!(automaton.edge_count() as u64 <= 6 * states && automaton.mark_count() <= 1, "{formula}");
        }
    }
}

#[test]
fn a_window_under_always_keeps_one_deadline() {
    assert_eq!(translate(&parse("G(p -> F[0:200] q)")).unwrap().state_count(), 201);
    assert_eq!(translate(&parse("G(p -> G[0:200] q)")).unwrap().state_count(), 201);
}

#[test]
fn depth_does_not_use_the_stack() {
    let deep = parse("X[50000] a");
    assert_eq!(translate(&deep).unwrap().state_count(), 50_002);
    assert_eq!(simplify(&deep).unwrap(), deep);
    let nested = parse(&format!("{}a", "F G ".repeat(25_000)));
    assert_eq!(translate(&nested).unwrap().state_count(), 2);
}

#[test]
fn a_hundred_propositions_translate() {
    let (all, any) = (repeated("p#", 100, " & "), repeated("p#", 100, " | "));
    let clauses = repeated("(p# | q#)", 50, " & ");
    let parity = repeated("p#", 100, " xor ");
    for formula in [any.until(all), clauses.cost_eventually(), parity.always().eventually()] {
        let automaton = translate(&formula).unwrap();
        assert_eq!(
            (automaton.propositions().len(), automaton.state_count(), automaton.edge_count()),
            (100, 2, 3)
        );
    }
}

#[test]
fn an_exponential_automaton_is_refused() {
    assert_eq!(limit_reached(&repeated("G F p#", 30, " & "), Limits::new()), Limit::Capacity);
}

#[test]
fn too_many_counters_are_refused_by_name() {
    let error = translate_with(
        &repeated("F<= p#", 70, " | "),
        &Options::unreduced().reduction(cltl_translate::Reduction::AcceptanceSets, true),
    )
    .unwrap_err();
    assert_eq!(error.to_string(), "too many counters: the limit is 64, and this needs at least 70");
}

#[test]
fn the_limits_of_the_caller_are_honoured() {
    let formula = parse("X[100] a");
    let token = CancelToken::new();
    token.cancel();
    assert_eq!(limit_reached(&formula, Limits::new().max_states(50)), Limit::States);
    assert_eq!(limit_reached(&formula, Limits::new().timeout(Duration::ZERO)), Limit::Time);
    assert_eq!(limit_reached(&formula, Limits::new().cancel_token(token)), Limit::Cancelled);
}

#[test]
fn nested_releases_that_close_at_once_do_not_multiply_edges() {
    let automaton = translate(&parse(&format!("{}a", "G> ".repeat(12)))).unwrap();
    assert!(automaton.edge_count() < 200, "{} edges", automaton.edge_count());
}
