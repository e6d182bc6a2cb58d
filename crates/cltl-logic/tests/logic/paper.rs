//! The examples of the paper's second section, and the places where we depart from the paper.

use cltl_logic::{Formula, Level, Value};

use crate::{formula, word};

fn cost(f: &str, u: &str) -> Value {
    formula(f).cost_on(&word(u)).unwrap()
}

fn level(f: &str, u: &str) -> Level {
    formula(f).level_on(&word(u)).unwrap()
}

#[test]
fn the_wait_for_not_a_is_the_number_of_leading_as() {
    for n in 0..5 {
        let u = format!("{}!a; cycle{{a}}", "a; ".repeat(n as usize));
        assert_eq!(cost("F<= !a", &u), Value::Finite(n));
        assert!((0..8).all(|p| formula("F<= !a").holds_on(&word(&u), p).unwrap() == (n <= p)));
    }
}

#[test]
fn under_always_it_is_the_longest_run_of_a() {
    assert_eq!(cost("G F<= !a", "a; !a; a; a; a; !a; cycle{a; !a; a}"), Value::Finite(3));
    assert_eq!(cost("G F<= !a", "cycle{a; a; !a; a; a}"), Value::Finite(4));
    assert_eq!(cost("G F<= !a", "!a; cycle{a}"), Value::Infinite);
}

#[test]
fn plain_ltl_is_worth_zero_or_infinity_in_opposite_ways() {
    assert_eq!((cost("F a", "cycle{a}"), cost("F a", "cycle{!a}")), (Value::Finite(0), Value::Infinite));
    assert_eq!((level("F a", "cycle{a}"), level("F a", "cycle{!a}")), (Level::Infinite, Level::None));
    assert_eq!(formula("F a").value_on(&word("cycle{a}")), Ok(Value::Finite(0)));
}

#[test]
fn the_unfolded_wait_is_a_disjunction_of_nexts() {
    for (n, leading) in (0..5).flat_map(|n| (0..6).map(move |leading| (n, leading))) {
        let u = word(&format!("{}cycle{{!a; a}}", "a; ".repeat(leading)));
        let nexts = Formula::any((0..=n).map(|i| formula(&format!("X[{i}] !a"))));
        assert_eq!(formula("F<= !a").unfold(n).unwrap().holds_on(&u, 0), nexts.holds_on(&u, 0));
    }
}

#[test]
fn stages_have_the_papers_shape() {
    for (f, n, expected) in [
        ("a U<= b", 0, "a U b"),
        ("a U<= b", 2, "(a | X((a | X(a U b)) U b)) U b"),
        ("a R> b", 1, "(a & X(a R b)) R b"),
        ("F<= b", 1, "X(false U b) U b"),
        ("G> b", 1, "X(true R b) R b"),
        ("true U<= b", 1, "(true | X(true U b)) U b"),
        ("!(a U<= F<= b)", 0, "!a R (true R !b)"),
        ("a -> b", 9, "!a | b"),
    ] {
        assert_eq!(formula(f).unfold(n), Ok(formula(expected)), "{f} at {n}");
    }
}

#[test]
fn a_reported_level_of_zero_hides_two_costs_of_the_negation() {
    for (u, expected, dual_cost) in [("cycle{!a}", Level::None, 0), ("a; cycle{!a}", Level::Finite(0), 1)] {
        assert_eq!(level("G> a", u), expected);
        assert_eq!(formula("G> a").value_on(&word(u)), Ok(Value::Finite(0)));
        assert_eq!(cost("!G> a", u), Value::Finite(dual_cost));
    }
}

#[test]
fn a_fresh_demand_restarts_the_count() {
    assert_eq!(level("G(p -> G> a)", "p&a; a; a; p&a; a; cycle{!a}"), Level::Finite(1));
}

#[test]
fn the_unfolding_at_zero_can_fail_though_every_value_is_at_least_zero() {
    assert_eq!(formula("G> a").unfold(0).unwrap().holds_on(&word("cycle{!a}"), 0), Ok(false));
}

#[test]
fn at_zero_a_cost_release_is_a_release() {
    let u = word("!a&b; cycle{!b}");
    assert_eq!(formula("a R> b").unfold(0), Ok(formula("a R b")));
    assert_eq!(formula("a R> b").holds_on(&u, 0), Ok(false));
    assert_eq!(formula("true R b").holds_on(&u, 0), Ok(true));
}

#[test]
fn visits_are_counted_by_the_failures_of_not_p() {
    let u = "p; !p; !p; !p; p; cycle{!p}";
    assert_eq!(cost("!p U<= G !p", u), Value::Finite(2));
    assert_eq!(cost("p U<= G !p", u), Value::Finite(3));
}

#[test]
fn a_value_is_refused_in_the_wrong_logic_or_in_none() {
    let u = word("cycle{a}");
    assert!(formula("G> a").cost_on(&u).unwrap_err().to_string().contains("is in LTL>"));
    assert!(formula("F<= a").level_on(&u).unwrap_err().to_string().contains("is in LTL<="));
    for meaningless in [formula("F<= a") & formula("G> a"), formula("F<= a").xor(formula("a")).next()] {
        assert!(meaningless.logic().is_err() && meaningless.unfold(1).is_err());
        assert!(meaningless.value_on(&u).is_err() && meaningless.holds_on(&u, 1).is_err());
    }
}
