//! With `Options::weighted`, automata are exact whatever the positions weigh.

mod support;

use std::collections::{BTreeSet, HashMap};

use cltl_logic::{Formula, Word};
use cltl_translate::{Automaton, Limits, Options, Semantics, reduce, translate_with};
use proptest::prelude::*;
use support::{at_most_formulas, automata, config, formulas, options, parse, words};

/// A state, a position of the lasso, and the counters, each capped just above the bound.
type Configuration = (cltl_automata::StateId, usize, Vec<u64>);
/// For each configuration, its successors with the marks on the way, as bits.
type Arcs = Vec<Vec<(usize, u64)>>;

/// The runs on a weighted word that observe nothing on the wrong side of `n`.
fn runs_within(automaton: &Automaton, word: &Word, weights: &[u64], n: u64) -> Arcs {
    let column = |name: &String| word.propositions().iter().position(|known| known == name);
    let columns: Vec<_> = automaton.propositions().iter().map(column).collect();
    let start = (automaton.initial().iter()).map(|&state| (state, 0, vec![0; automaton.counter_count()]));
    let mut found: Vec<Configuration> = start.collect();
    let mut numbers: HashMap<_, _> = found.iter().cloned().zip(0..).collect();
    let mut arcs = Arcs::new();
    while let Some((state, at, counts)) = found.get(arcs.len()).cloned() {
        let letter =
            columns.iter().map(|column| column.is_some_and(|column| word.letter(at).get(column))).collect();
        let next = if at + 1 == weights.len() { word.prefix().len() } else { at + 1 };
        let mut leaving = Vec::new();
        for edge in automaton.edges(state).filter(|edge| edge.label().guard().allows(&letter)) {
            let (actions, mut counts, mut is_within) = (edge.label().actions(), counts.clone(), true);
            for counter in actions.counters() {
                let count = &mut counts[counter.index()];
                if actions.resets(counter) {
                    *count = 0;
                }
                if actions.increments(counter) {
                    *count = (*count + weights[at]).min(n + 1);
                }
                if actions.observes(counter) {
                    let seen = std::mem::take(count);
                    let is_sup = automaton.semantics() == Some(Semantics::Sup);
                    is_within &= if is_sup { seen + weights[at] > n } else { seen <= n };
                }
            }
            if is_within {
                let target = *numbers.entry((edge.target(), next, counts)).or_insert_with_key(|new| {
                    found.push(new.clone());
                    found.len() - 1
                });
                leaving.push((target, edge.label().marks().iter().map(|mark| 1 << mark.index()).sum()));
            }
        }
        arcs.push(leaving);
    }
    arcs
}

/// Whether some cycle meets all the marks: drops the nodes that cannot reach each mark, until none goes.
fn has_fair_cycle(arcs: &Arcs, marks: usize) -> bool {
    let mut entering = vec![Vec::new(); arcs.len()];
    for (source, leaving) in arcs.iter().enumerate() {
        leaving.iter().for_each(|&(target, _)| entering[target].push(source));
    }
    let mut alive: BTreeSet<usize> = (0..arcs.len()).collect();
    loop {
        let before = alive.len();
        for wanted in (0..marks).map(|mark| 1 << mark).chain([0]) {
            let meets = |&(target, met): &(usize, u64)| met & wanted == wanted && alive.contains(&target);
            let mut stack: Vec<_> =
                alive.iter().copied().filter(|&node| arcs[node].iter().any(meets)).collect();
            let mut reaching = BTreeSet::new();
            while let Some(node) = stack.pop() {
                if alive.contains(&node) && reaching.insert(node) {
                    stack.extend(&entering[node]);
                }
            }
            alive = reaching;
        }
        if alive.len() == before {
            return before > 0;
        }
    }
}

fn holds(automaton: &Automaton, word: &Word, weights: &[u64], n: u64) -> bool {
    has_fair_cycle(&runs_within(automaton, word, weights, n), automaton.mark_count())
}

/// Words, with enough weights for each.
fn weighted_words() -> impl Strategy<Value = Vec<(Word, Vec<u64>)>> {
    let weights = prop::collection::vec(prop::sample::select(&[0, 0, 1, 1, 2, 3][..]), 32);
    (words(), weights).prop_map(|(words, weights)| {
        let weighted = words.into_iter().enumerate().map(|(offset, word)| {
            let own = weights[offset..][..word.prefix().len() + word.cycle().len()].to_vec();
            (word, own)
        });
        weighted.collect()
    })
}

fn assert_exact(formula: &Formula, options: Options, words: &[(Word, Vec<u64>)]) {
    let automaton =
        match translate_with(formula, &options.weighted(true).limits(Limits::new().max_states(100))) {
            Ok(automaton) => automaton,
            Err(error) => return assert!(error.is_limit(), "{formula}: {error}"),
        };
    for (word, weights) in words {
        for n in [0, 1, 2, 4] {
            let expected = formula.weighted_holds_on(word, weights, n).unwrap();
            assert_eq!(
                holds(&automaton, word, weights, n),
                expected,
                "{formula} at {n} on {word}, {weights:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn any_choice_of_reductions_is_exact(formula in formulas(3), options in options(), words in weighted_words()) {
        assert_exact(&formula, options, &words);
    }

    #[test]
    fn counts_that_look_ahead_or_overlap_are_exact(
        context in prop::sample::select(&["#", "G(c -> #)", "F(# & @)", "# | @", "# & X @", "G # | @", "F G #"][..]),
        left in prop_oneof![at_most_formulas(1, false), at_most_formulas(0, false).prop_map(|c| !cltl_logic::patterns::rise(c))],
        right in at_most_formulas(1, true),
        other in at_most_formulas(1, false),
        dual: bool,
        words in weighted_words(),
    ) {
        let [first, second] = [left.cost_until(right), other.cost_eventually()].map(|operator| format!("({operator})"));
        let formula = parse(&context.replace('#', &first).replace('@', &second));
        assert_exact(&if dual { !formula } else { formula }, Options::new(), &words);
    }

    #[test]
    fn reduction_keeps_every_value(automaton in automata(), options in options(), words in weighted_words(), n in 0..4_u64) {
        let reduced = reduce(&automaton, &options.weighted(true)).unwrap();
        for (word, weights) in &words {
            prop_assert_eq!(holds(&reduced, word, weights, n), holds(&automaton, word, weights, n), "{} {:?}", word, weights);
        }
    }
}

/// Each of these is wrong with weights unless the option is set.
#[test]
fn what_needs_every_position_to_weigh_one_is_left_out() {
    for (formula, word, weights, n) in [
        ("X a U<= X b", "1; 1; 1; cycle{b}", [1, 1, 5, 1], 2),
        ("!rises(a)", "1; a; a; cycle{a}", [5, 1, 1, 1], 4),
        ("(a R> b) & X(G> c & ((a R> b) | X d))", "a&b; b&c; a&b&d; cycle{1}", [1, 5, 1, 1], 1),
    ] {
        let (formula, word): (_, Word) = (parse(formula), word.parse().unwrap());
        let verdict = |weighted| {
            holds(&translate_with(&formula, &Options::new().weighted(weighted)).unwrap(), &word, &weights, n)
        };
        assert_eq!([verdict(true), verdict(false)], [true, false], "{formula}");
        assert!(formula.weighted_holds_on(&word, &weights, n).unwrap());
    }
}
