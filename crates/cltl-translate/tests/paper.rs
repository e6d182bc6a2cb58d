//! The figures of the paper, and the correction to its Table 1.

mod support;

use cltl_automata::{Actions, Label};
use cltl_logic::{Level, Value};
use cltl_translate::{Automaton, Limits, Options, Reduction, Semantics, reduce, translate, translate_with};
use support::{edges, parse};

/// Each edge as `source -> target: guard / actions`, in sorted order.
fn listing(automaton: &Automaton) -> Vec<String> {
    let name = |state| automaton.state_name(state).unwrap();
    let mut lines: Vec<_> = edges(automaton)
        .map(|(source, edge)| {
            let guard =
                edge.label().guard().to_text(|index| automaton.propositions()[index].clone()).unwrap();
            format!("{} -> {}: {guard} / {}", name(source), name(edge.target()), edge.label().actions())
        })
        .collect();
    lines.sort();
    lines
}

const REDUCED_FIGURE: [&str; 6] = [
    "(G> !q)' -> (G> !q)': !q / i0",
    "(G> !q)' -> true: !q / o0",
    "F(p & G> !q) -> (G> !q)': p & !q / i0",
    "F(p & G> !q) -> F(p & G> !q): 1 / ",
    "F(p & G> !q) -> true: p & !q / o0",
    "true -> true: 1 / ",
];

#[test]
fn the_tableau_of_the_negated_wait_is_the_figure_with_eight_edges() {
    let mut figure = REDUCED_FIGURE.to_vec();
    figure.extend(["(G> !q)' -> (G> !q)': !q / ", "F(p & G> !q) -> (G> !q)': p & !q / "]);
    figure.sort_unstable();
    assert_eq!(listing(&translate_with(&parse("!G(p -> F<= q)"), &Options::unreduced()).unwrap()), figure);
}

#[test]
fn removing_dominated_edges_gives_the_figure_with_six() {
    let formula = parse("!G(p -> F<= q)");
    let dominance = Options::unreduced().reduction(Reduction::DominatedEdges, true);
    let tableau = translate_with(&formula, &Options::unreduced()).unwrap();
    assert_eq!(listing(&translate_with(&formula, &dominance).unwrap()), REDUCED_FIGURE);
    assert_eq!(listing(&translate(&formula).unwrap()), REDUCED_FIGURE);
    assert_eq!(listing(&reduce(&tableau, &Options::new()).unwrap()), REDUCED_FIGURE);
}

#[test]
fn the_automaton_of_blocks_keeps_its_value_when_reduced() {
    let mut builder = Automaton::builder(["a"]);
    builder.set_semantics(Semantics::Sup);
    let (length, closed) = (builder.add_counter().unwrap(), builder.add_buchi_set().unwrap());
    let (inside, between) = (builder.add_state(), builder.add_state());
    let count = Label::new(builder.guard("a").unwrap()).with_actions(Actions::NONE.increment(length));
    let rest = Label::new(builder.guard("!a").unwrap()).with_marks(closed.into());
    builder.add_initial(inside);
    builder.add_edge(inside, count.clone(), inside);
    builder.add_edge(inside, rest.clone().with_actions(Actions::NONE.observe(length)), between);
    builder.add_edge(between, rest, between);
    builder.add_edge(between, count, inside);
    let blocks = reduce(&builder.build().unwrap(), &Options::new()).unwrap();
    let word = "a; a; a; !a; !a; cycle{a; a; !a}".parse().unwrap();
    assert_eq!(
        (blocks.state_count(), blocks.value_on(&word, &Limits::new()).unwrap()),
        (2, Value::Finite(2))
    );
}

fn both_automata(formula: &str) -> [Automaton; 2] {
    [Options::unreduced(), Options::new()].map(|options| translate_with(&parse(formula), &options).unwrap())
}

fn assert_level(formula: &str, word: &str, level: Level) {
    for automaton in both_automata(formula) {
        assert_eq!(automaton.level_on(&word.parse().unwrap(), &Limits::new()).unwrap(), level, "{word}");
    }
}

fn assert_cost(formula: &str, word: &str, cost: Value) {
    for automaton in both_automata(formula) {
        assert_eq!(automaton.cost_on(&word.parse().unwrap(), &Limits::new()).unwrap(), cost, "{word}");
    }
}

#[test]
fn a_fresh_demand_restarts_the_counter() {
    assert_level("G(p -> G> a)", "p&a; a; a; p&a; a; cycle{!a}", Level::Finite(1));
}

#[test]
fn a_demand_made_by_next_is_fresh() {
    assert_level("G> a & X G> a", "a; a; a; a; cycle{!a}", Level::Finite(2));
}

#[test]
fn an_older_wait_keeps_counting() {
    assert_cost("G(p -> F<= q)", "p; !p; p; !p; cycle{q}", Value::Finite(4));
}

#[test]
fn a_wait_must_end_even_if_nothing_is_counted() {
    assert_cost("a U<= b", "cycle{a}", Value::Infinite);
}

#[test]
fn no_level_is_told_from_level_zero() {
    assert_level("G> a", "cycle{!a}", Level::None);
    assert_level("G> a", "a; cycle{!a}", Level::Finite(0));
    assert_level("G> a", "cycle{a}", Level::Infinite);
}
