//! A reduction changes no answer, hides no fault, and gives witnesses of the full model.

use std::cell::RefCell;

use cltl_automata::Limits;
use cltl_bounds::{Analysis, BoundOf, Error, ErrorKind, Question};
use cltl_logic::Formula;
use cltl_promela::Model;
use cltl_system::{DeadEnds, Fairness};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::random;
use crate::space::{formula, model};

fn bounds(analysis: &Analysis<'_, Model>, formula: &Formula) -> Result<Vec<BoundOf<Model>>, Error> {
    analysis.bounds([Question::sup(formula), Question::inf(formula)])
}

/// Says whether the reduced search was the smaller.
fn compare(model: &Model, formula: &Formula, assumption: Option<Formula>) -> Result<bool, TestCaseError> {
    let analysis = Analysis::new(model).stop_early(false).limits(Limits::new().max_states(20_000));
    let reduced = assumption.into_iter().fold(analysis, Analysis::assume);
    let full = reduced.clone().reductions(false);
    match (bounds(&full, formula), bounds(&reduced, formula)) {
        (Err(error), _) if error.is_limit() => {}
        (Err(expected), Err(found)) => {
            prop_assert_eq!([found.kind(), expected.kind()], [ErrorKind::System; 2], "{}", found)
        }
        (Ok(expected), Ok(found)) => {
            for (expected, found) in expected.iter().zip(&found) {
                let answer = |bound: &BoundOf<Model>| (bound.value(), bound.is_vacuous(), bound.infinity());
                prop_assert_eq!(answer(found), answer(expected));
                prop_assert_eq!(found.witness().is_some(), expected.witness().is_some());
                if found.witness().is_some() {
                    full.verify(formula, found)?;
                }
            }
            return Ok(found[0].statistics().states() < expected[0].statistics().states());
        }
        (Err(error), Ok(_)) => prop_assert!(false, "the reduction hides a fault: {error}"),
        (Ok(_), Err(error)) => prop_assert!(false, "only the reduced search fails: {error}"),
    }
    Ok(false)
}

fn config() -> ProptestConfig {
    let config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    let seeded = std::env::var_os("PROPTEST_RNG_SEED").is_some();
    ProptestConfig { rng_seed: if seeded { config.rng_seed } else { RngSeed::Fixed(1) }, ..config }
}

#[test]
fn reduced_and_full_searches_agree() {
    let questions = (
        random::model(),
        prop::collection::vec(random::formula(), 3),
        select(&[None, None, None, Some(Fairness::Weak), Some(Fairness::Strong)][..]),
        select(&[DeadEnds::Repeat, DeadEnds::Repeat, DeadEnds::Drop][..]),
        prop::option::weighted(0.2, random::formula()),
    );
    let smaller = RefCell::new(Vec::new());
    let outcome =
        TestRunner::new(config()).run(&questions, |(text, formulas, fairness, dead_ends, assumption)| {
            let model = model(&text).with_fairness(fairness).with_dead_ends(dead_ends);
            let assumption = assumption.map(|text| formula(&text)).filter(|formula| !formula.has_cost());
            for text in &formulas {
                smaller.borrow_mut().push(compare(&model, &formula(text), assumption.clone())?);
            }
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    let smaller = smaller.into_inner();
    assert!(smaller.iter().filter(|&&smaller| smaller).count() * 3 > smaller.len(), "few cases were reduced");
}

/// Four processes that count in private, and then report.
const WORKERS: &str = "
    chan done = [4] of { bit };
    active [4] proctype Worker() { byte i; do :: i < 3 -> i++ :: else -> break od; done!1 }";

#[test]
fn a_count_of_events_is_reduced_and_a_count_of_steps_is_not() {
    let model = model(WORKERS);
    let all = Analysis::new(&model).explore().unwrap().states();
    let explored = |text| Analysis::new(&model).stop_early(false).sup(&formula(text)).unwrap().statistics();
    let events = explored(r#"count("sends(done)")"#);
    assert!(events.is_reduced() && events.states() * 20 < all, "{events:?}");
    assert!(explored(r#"F<= "full(done)""#).states() * 2 > all);
}
