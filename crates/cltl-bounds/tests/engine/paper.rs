//! The examples of the paper, and the five places where we depart from it.

use cltl_automata::{Actions, Automaton, Guard, Label, Semantics};
use cltl_bounds::{Analysis, Infinity, Jump, Strategy, all_words, compute_inf_bound, compute_sup_bound};
use cltl_logic::Value::{Finite, Infinite};

use crate::{formula, guarded};

const STRATEGIES: [Strategy; 2] = [Strategy::Auto, Strategy::Cegar];

/// The system whose only behaviour reads these letters and then the last one for ever.
fn line(letters: &[&str]) -> Automaton {
    let last = letters.len() - 1;
    guarded(
        &letters.iter().enumerate().map(|(at, &letter)| (at, letter, last.min(at + 1))).collect::<Vec<_>>(),
    )
}

#[test]
fn the_longest_block_of_a_is_the_cost_of_always_eventually_not_a() {
    let system = guarded(&[(0, "a", 1), (1, "a", 2), (2, "a", 3), (3, "!a", 0), (1, "!a", 0)]);
    for strategy in STRATEGIES {
        let analysis = Analysis::new(&system).strategy(strategy);
        assert_eq!(analysis.sup(&formula("G F<= !a")).unwrap().value(), Finite(3));
        assert_eq!(analysis.inf(&formula("G F<= !a")).unwrap().value(), Finite(1));
        assert_eq!(analysis.sup(&formula("F G> a")).unwrap().value(), Finite(2));
        assert_eq!(analysis.inf(&formula("F G> a")).unwrap().value(), Finite(0));
    }
}

#[test]
fn model_checking_is_a_bound_of_plain_ltl() {
    let system = guarded(&[(0, "a & b", 0), (0, "a & !b", 0)]);
    let bounds = |text| {
        [compute_sup_bound(&system, &formula(text)), compute_inf_bound(&system, &formula(text))]
            .map(|bound| bound.unwrap().value())
    };
    assert_eq!(bounds("G a"), [Finite(0), Finite(0)]);
    assert_eq!(bounds("G b"), [Infinite, Finite(0)]);
    assert_eq!(bounds("F !a"), [Infinite, Infinite]);
}

#[test]
fn algorithm_1_climbs_until_no_better_behaviour_is_left() {
    let system = guarded(&[(0, "a", 1), (1, "a", 2), (2, "a", 3), (3, "!a", 0), (1, "!a", 0), (2, "!a", 0)]);
    let bound = Analysis::new(&system).strategy(Strategy::Cegar).sup(&formula("G> a")).unwrap();
    let rounds: Vec<_> = bound.rounds().iter().map(|round| (round.wanted(), round.found())).collect();
    assert_eq!(
        (bound.value(), rounds[0].0, rounds[rounds.len() - 1]),
        (Finite(2), Finite(0), (Finite(3), None))
    );
    assert!(
        rounds.windows(2).all(|pair| Some(pair[0].0) <= pair[0].1 && pair[0].1 < Some(pair[1].0)),
        "{rounds:?}"
    );
}

#[test]
fn the_dual_loop_descends_from_any_finite_value() {
    let bound =
        Analysis::new(&line(&["!a", "!a", "a"])).strategy(Strategy::Cegar).inf(&formula("F<= a")).unwrap();
    let rounds: Vec<_> = bound.rounds().iter().map(|round| (round.wanted(), round.found())).collect();
    assert_eq!(rounds, [(Infinite, Some(Finite(2))), (Finite(1), None)]);
}

#[test]
fn a_fresh_demand_restarts_the_counter() {
    let system = line(&["b & a", "!b & a", "!b & a", "b & a", "!b & a", "!b & !a"]);
    for strategy in STRATEGIES {
        assert_eq!(
            Analysis::new(&system).strategy(strategy).sup(&formula("G(b -> G> a)")).unwrap().value(),
            Finite(1)
        );
    }
}

#[test]
fn refinement_does_not_stall_on_a_run_that_observes_early() {
    let system = line(&["a", "a", "a", "a", "a", "a", "!a"]);
    let bound =
        Analysis::new(&system).strategy(Strategy::Cegar).jump(Jump::Run).sup(&formula("G> a")).unwrap();
    assert_eq!(bound.value(), Finite(5));
    assert!(bound.rounds().iter().all(|round| round.found().is_none_or(|found| found >= round.wanted())));
}

#[test]
fn two_counters_can_have_a_finite_sup_above_the_number_of_states() {
    let mut builder = Automaton::builder(["a"]);
    builder.set_semantics(Semantics::Sup);
    let (x, y, accepting) =
        (builder.add_counter().unwrap(), builder.add_counter().unwrap(), builder.add_buchi_set().unwrap());
    let states: Vec<_> = (0..7).map(|_| builder.add_state()).collect();
    builder.add_initial(states[0]);
    builder.add_edge(states[6], Label::new(Guard::constant(true)).with_marks(accepting.into()), states[6]);
    let mut edge = |source: usize, actions, target: usize| {
        builder.add_edge(
            states[source],
            Label::new(Guard::constant(true)).with_actions(actions),
            states[target],
        );
    };
    edge(0, Actions::NONE.increment(y), 0);
    edge(0, Actions::NONE, 1);
    (1..5).for_each(|state| edge(state, Actions::NONE.increment(x), state + 1));
    edge(5, Actions::NONE.increment(x).observe(y), 1);
    edge(5, Actions::NONE.observe(x), 6);
    let automaton = builder.build().unwrap();
    for strategy in STRATEGIES {
        let words = Automaton::universal(["a"]).unwrap();
        assert_eq!(Analysis::new(&words).strategy(strategy).sup(&automaton).unwrap().value(), Finite(9));
    }
}

#[test]
fn level_zero_is_not_no_level() {
    let (holds_once, never) = (line(&["a", "!a"]), line(&["!a"]));
    for strategy in STRATEGIES {
        let sup =
            |system, text| Analysis::new(system).strategy(strategy).sup(&formula(text)).unwrap().value();
        assert_eq!([sup(&holds_once, "G> a"), sup(&never, "G> a")], [Finite(0), Finite(0)]);
        assert_eq!([sup(&holds_once, "F<= !a"), sup(&never, "F<= !a")], [Finite(1), Finite(0)]);
        let holds =
            |system| Analysis::new(system).strategy(strategy).check_at(&formula("G> a"), 0).unwrap().holds();
        assert_eq!([holds(&holds_once), holds(&never)], [true, false]);
    }
}

#[test]
fn occurrences_are_counted_where_the_left_side_fails() {
    let system = line(&["!a", "a", "!a", "!a", "a", "!a"]);
    assert_eq!(compute_sup_bound(&system, &formula("!a U<= G !a")).unwrap().value(), Finite(2));
    assert_eq!(compute_sup_bound(&system, &formula("a U<= G !a")).unwrap().value(), Finite(3));
}

#[test]
fn bounds_over_all_words_need_no_model() {
    let (gap, count) = (formula("G F<= a"), formula("F G !a -> (!a U<= G !a)"));
    let words = all_words([&gap]).unwrap();
    assert_eq!(compute_inf_bound(&words, &gap).unwrap().value(), Finite(0));
    assert_eq!(compute_sup_bound(&words, &gap).unwrap().infinity(), Some(Infinity::OneBehaviour));
    assert_eq!(compute_sup_bound(&words, &count).unwrap().infinity(), Some(Infinity::NoCommonBound));
}
