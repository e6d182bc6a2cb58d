//! Looks at a part of the system: what they settle, and what they call certain.

use cltl_automata::{FnSystem, Limits};
use cltl_bounds::{Analysis, Claim, Question, Weights};
use cltl_logic::Value;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::formulas::{assert_explained, both, summary};
use crate::{formula, random};

/// Each state has a letter and successors. An edge may also add to a counter that nothing reads, which makes many copies.
type Table = Vec<(u8, Vec<(usize, bool)>)>;

fn tables() -> impl Strategy<Value = Table> {
    (2..7usize).prop_flat_map(|states| vec((0..4u8, vec((0..states, any::<bool>()), 1..3)), states))
}

fn system(table: &Table, starts: u32, copies: u32) -> FnSystem<'_, (usize, u32)> {
    FnSystem::new((0..starts).map(|copy| (0, copy)), move |&(state, copy): &(usize, u32)| {
        table[state].1.iter().map(move |&(target, adds)| (target, copy + u32::from(adds && copy < copies)))
    })
    .with_proposition("a", |&(state, _)| table[state].0 & 1 != 0)
    .with_proposition("b", |&(state, _)| table[state].0 & 2 != 0)
}

proptest! {
    #![proptest_config(random::config(600))]

    #[test]
    fn a_stopped_run_is_right_as_far_as_it_goes(
        table in tables(), formula in random::cost_formulas(), assumption in prop::option::weighted(0.3, random::plain_formulas()),
        weight in prop::option::weighted(0.3, 0..3u64), states in 1..20u64, witnesses: bool, n in 0..4u64,
    ) {
        let system = system(&table, 1, 9);
        let mut whole = assumption.into_iter().fold(Analysis::new(&system), Analysis::assume);
        whole = weight.into_iter().fold(whole, |whole, weight| whole.weights(Weights::new().when(crate::formula("a"), weight)));
        let stopped = whole.clone().limits(Limits::new().max_states(states)).witnesses(witnesses);
        for (exact, question) in both(&whole, &formula).iter().zip([Question::sup(&formula), Question::inf(&formula)]) {
            match stopped.bounds([question]) {
                Ok(bounds) => prop_assert_eq!((bounds[0].value(), bounds[0].is_vacuous()), (exact.value(), exact.is_vacuous())),
                Err(_) if exact.is_vacuous() => {}
                Err(error) => prop_assert!((error.certain()[0].at_least()..=error.certain()[0].at_most()).contains(&exact.value()), "{error}"),
            }
        }
        for claim in [Claim::every(&formula).at(n), Claim::some(&formula).at(n)] {
            if let Ok(verdicts) = stopped.verdicts([claim]) {
                prop_assert_eq!(verdicts[0].holds(), whole.verdicts([claim]).unwrap()[0].holds());
                prop_assert!(verdicts[0].witness().is_none() || whole.verify_verdict(claim, &verdicts[0]).is_ok());
            }
        }
    }
}

proptest! {
    #![proptest_config(random::config(40))]

    #[test]
    fn a_look_on_the_way_changes_no_answer(table in tables(), formula in random::cost_formulas()) {
        let (large, small) = (system(&table, 2000, 3), system(&table, 1, 0));
        let [sup, inf] = [Question::sup(&formula), Question::inf(&formula)].map(|question| Analysis::new(&large).bounds([question]).unwrap().remove(0));
        assert_explained(&Analysis::new(&large), &formula, &inf, false);
        let values = |bounds| summary(&bounds).map(|(value, ..)| value);
        prop_assert_eq!(values([sup, inf]), values(both(&Analysis::new(&small), &formula)));
    }
}

/// An endless binary tree, with a goal at every state from some depth on.
fn tree(depth: u32) -> FnSystem<'static, u64> {
    FnSystem::new([1], |&state: &u64| [2 * state, 2 * state + 1])
        .with_proposition("goal", move |&state| state >= 1 << depth)
}

#[test]
fn a_best_case_ends_once_nothing_can_beat_it() {
    let bound = Analysis::new(&tree(3)).witnesses(false).inf(&formula("F<= goal")).unwrap();
    assert_eq!((bound.value(), bound.statistics().is_complete()), (Value::Finite(3), false));
    assert!(!Analysis::new(&tree(3)).satisfy_at(&formula("F<= goal"), 2).unwrap().holds());
}

#[test]
fn a_stopped_best_case_has_both_ends() {
    let stopped = |depth| {
        Analysis::new(&tree(depth))
            .limits(Limits::new().max_states(1000))
            .inf(&formula("F<= goal"))
            .unwrap_err()
    };
    assert_eq!(stopped(3).certain()[0].to_string(), "exactly 3");
    let range = stopped(20).certain()[0];
    assert!(
        (Value::Finite(8)..Value::Finite(11)).contains(&range.at_least())
            && range.at_most() == Value::Infinite,
        "{range}"
    );
}
