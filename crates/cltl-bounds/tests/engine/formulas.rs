//! Random formulas on random systems.
//!
//! A witness that replays shows that the value is attained. Enumerated behaviours, the other strategy and
//! the unfolded formula each show that it is not beaten.

use cltl_automata::System;
use cltl_bounds::{Analysis, Bound, BoundOf, Infinity, Jump, Question, Strategy};
use cltl_emptiness::NestedDfs;
use cltl_logic::{Formula, Logic, Value};
use proptest::prelude::*;

use crate::{oracle, random};

/// Checks all that a result says of its own witness.
pub(crate) fn assert_explained<'m, S: System<Action: PartialEq>>(
    analysis: &Analysis<'_, S>,
    measure: impl Into<cltl_bounds::Measure<'m>> + Copy,
    bound: &BoundOf<S>,
    sup: bool,
) {
    assert_eq!(bound.infinity().is_some(), sup && bound.value() == Value::Infinite);
    let Some(witness) = bound.witness() else {
        assert!(bound.is_vacuous() || !sup && bound.value() == Value::Infinite, "no witness for {bound:?}");
        return;
    };
    analysis.verify(measure, bound).unwrap();
    if bound.infinity() == Some(Infinity::NoCommonBound) {
        assert!(!witness.loops().is_empty());
        for k in [1, 2, 5] {
            assert!(analysis.replay(measure, &witness.repeat(k).unwrap()).unwrap() >= Value::Finite(k));
        }
    } else {
        assert!(witness.loops().is_empty());
        assert_eq!(analysis.replay(measure, witness).unwrap(), bound.value());
    }
    if let Value::Finite(n) = bound.value() {
        let counted = witness.steps().iter().filter(|step| step.is_counted());
        let total: u64 = counted.map(|step| step.weight().unwrap_or(1)).sum();
        let is_weighted_level = witness.steps()[0].weight().is_some() && bound.logic() == Logic::MoreThan;
        assert!(
            if is_weighted_level { total == n + 1 || (total, n) == (0, 0) } else { total == n },
            "{total} for {n}"
        );
    }
}

pub(crate) fn both<S: System<Action: PartialEq>>(
    analysis: &Analysis<'_, S>,
    formula: &Formula,
) -> [BoundOf<S>; 2] {
    let bounds = analysis.bounds([Question::sup(formula), Question::inf(formula)]).unwrap();
    assert_explained(analysis, formula, &bounds[0], true);
    assert_explained(analysis, formula, &bounds[1], false);
    bounds.try_into().unwrap()
}

pub(crate) fn summary<S, A>(bounds: &[Bound<S, A>; 2]) -> [(Value, bool, Option<Infinity>); 2] {
    bounds.each_ref().map(|bound| (bound.value(), bound.is_vacuous(), bound.infinity()))
}

proptest! {
    #![proptest_config(random::config(400))]

    #[test]
    fn no_behaviour_beats_the_bounds(system in random::systems(), formula in random::cost_formulas()) {
        let [sup, inf] = both(&Analysis::new(&system), &formula);
        for word in oracle::behaviours(&system, 10, 200) {
            let value = formula.value_on(&word).unwrap();
            prop_assert!(!sup.is_vacuous() && inf.value() <= value && value <= sup.value(), "{word} has {value}");
            if value == Value::Infinite {
                prop_assert_eq!(sup.infinity(), Some(Infinity::OneBehaviour));
            }
        }
    }

    #[test]
    fn auto_equals_cegar(system in random::systems(), formula in random::cost_formulas(), run: bool, nested: bool) {
        let auto = Analysis::new(&system);
        let mut cegar = auto.clone().strategy(Strategy::Cegar).jump(if run { Jump::Run } else { Jump::Word });
        if nested {
            cegar = cegar.emptiness_check(NestedDfs::new());
        }
        prop_assert_eq!(summary(&both(&auto, &formula)), summary(&both(&cegar, &formula)));
    }

    #[test]
    fn values_do_not_depend_on_witnesses(system in random::systems(), formula in random::cost_formulas()) {
        let questions = [Question::sup(&formula), Question::inf(&formula)];
        let bare: [_; 2] = Analysis::new(&system).witnesses(false).bounds(questions).unwrap().try_into().unwrap();
        prop_assert!(bare.iter().all(|bound| bound.witness().is_none()));
        prop_assert_eq!(summary(&bare), summary(&both(&Analysis::new(&system), &formula)));
    }

    #[test]
    fn a_check_at_a_bound_agrees_with_the_unfolded_formula(
        system in random::systems(), formula in random::cost_formulas(), n in 0..4u64,
    ) {
        let (analysis, unfolded) = (Analysis::new(&system), formula.unfold(n).unwrap());
        let (every, some) = (analysis.check_at(&formula, n).unwrap(), analysis.satisfy_at(&formula, n).unwrap());
        prop_assert_eq!(every.holds(), analysis.check(&unfolded).unwrap().holds());
        prop_assert_eq!(some.holds(), analysis.satisfy(&unfolded).unwrap().holds());
        prop_assert_eq!((every.witness().is_some(), some.witness().is_some()), (!every.holds(), some.holds()));
        for (witness, satisfies) in [(every.witness(), false), (some.witness(), true)] {
            if let Some(witness) = witness {
                analysis.replay(&formula, witness).unwrap();
                prop_assert_eq!(formula.holds_on(witness.word(), n).unwrap(), satisfies);
            }
        }
    }

    #[test]
    fn an_assumption_removes_exactly_the_behaviours_that_break_it(
        system in random::systems(), formula in random::cost_formulas(), assumption in random::plain_formulas(),
    ) {
        let free = Analysis::new(&system);
        let [sup, inf] = both(&free.clone().assume(assumption.clone()), &formula);
        prop_assert_eq!(sup.is_vacuous(), !free.satisfy(&assumption).unwrap().holds());
        // Each of these gives a behaviour that breaks the assumption the value that counts for nothing.
        let (guarded, joined) = (assumption.clone().implies(formula.clone()), assumption.and(formula.clone()));
        let (for_sup, for_inf) = if sup.logic() == Logic::AtMost { (guarded, joined) } else { (joined, guarded) };
        prop_assert_eq!(sup.value(), free.sup(&for_sup).unwrap().value());
        prop_assert_eq!(inf.value(), free.inf(&for_inf).unwrap().value());
    }
}
