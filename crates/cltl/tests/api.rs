//! What the facade promises of its types: threads, cloning, printing and serialization.

use std::fmt::Debug;

use cltl::{Analysis, FnSystem, Formula, Value};

fn is_value<T: Send + Sync + Clone + Debug>() {}
fn is_error<T: std::error::Error + Send + Sync + 'static>() {}

/// A countdown that may stall at any point.
fn timer() -> FnSystem<'static, u8, String> {
    FnSystem::with_steps([3], |&left: &u8, steps| {
        steps.push("stall".to_owned(), left);
        steps.push("tick".to_owned(), left.checked_sub(1).unwrap_or(3));
        Ok::<(), std::convert::Infallible>(())
    })
    .with_proposition("rings", |&left| left == 0)
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

/// The compiler makes these assertions.
#[test]
fn values_can_be_shared_cloned_and_printed() {
    use cltl::automata::{Actions, AutomatonBuilder, Guard, Label, Run};
    use cltl::*;

    is_value::<(Formula, Word, Letter, Value, Level, Logic, Definitions)>();
    is_value::<(Automaton, AutomatonBuilder, Acceptance, Actions, Guard, Label, Marks, Run)>();
    is_value::<(Bound<u8, String>, Verdict<u8>, Witness<u8>, Step<u8>, Statistics, Round, Infinity, Certain)>(
    );
    is_value::<(Limits, CancelToken, Progress, Strategy, Jump, Question<'_>, Measure<'_>, translate::Options)>(
    );
    is_value::<(FnSystem<'_, u8>, ExplicitSystem<u8>, Analysis<'_, FnSystem<'_, u8>>)>();
    is_value::<(emptiness::Lasso, emptiness::SccCheck, emptiness::NestedDfs)>();
    #[cfg(feature = "dve")]
    is_value::<(dve::Model, BoundOf<dve::Model>)>();
}

/// The compiler makes these assertions.
#[test]
fn errors_can_cross_threads() {
    is_error::<cltl::Error>();
    is_error::<cltl::LimitError>();
    is_error::<cltl::PropositionError>();
    is_error::<cltl::logic::Error>();
    is_error::<cltl::automata::Error>();
    is_error::<cltl::translate::Error>();
    #[cfg(feature = "dve")]
    is_error::<cltl::dve::Error>();
    #[cfg(feature = "hoa")]
    is_error::<cltl::hoa::Error>();
}

#[test]
fn threads_can_share_one_analysis_and_one_formula() {
    let (timer, gap) = (timer(), formula("G F<= rings"));
    let analysis = Analysis::new(&timer);
    let bounds = std::thread::scope(|scope| {
        [scope.spawn(|| analysis.inf(&gap)), scope.spawn(|| analysis.sup(&gap))].map(|it| it.join().unwrap())
    });
    assert_eq!(bounds.map(|bound| bound.unwrap().value()), [Value::Finite(3), Value::Infinite]);
}

#[test]
fn a_system_that_cannot_leave_its_thread_has_bounds() {
    use std::rc::Rc;

    let (on, off) = (Rc::new(true), Rc::new(false));
    let lamp = cltl::ExplicitSystem::builder()
        .initial(off.clone())
        .edge(off.clone(), Rc::new(()), on.clone())
        .edge(on.clone(), Rc::new(()), off)
        .proposition("on", [on])
        .build();
    assert_eq!(cltl::compute_sup_bound(&lamp, &formula("G F<= on")).unwrap().value(), Value::Finite(1));
}

#[cfg(feature = "serde")]
mod serialized {
    use cltl::{Automaton, Bound, Infinity, Strategy, Verdict, Witness};
    use serde_json::{from_value, json, to_value};

    use super::*;

    #[test]
    fn every_kind_of_bound_comes_back_whole() {
        let (timer, gap) = (timer(), formula("G F<= rings"));
        let free = Analysis::new(&timer);
        let fair = free.clone().assume(formula("G F rings"));
        let bounds = [
            free.inf(&gap),
            free.sup(&gap),
            fair.sup(&gap),
            free.clone().strategy(Strategy::Cegar).inf(&gap),
            free.clone().assume(formula("false")).sup(&gap),
            free.clone().witnesses(false).inf(&gap),
        ]
        .map(Result::unwrap);
        assert_eq!(bounds[2].infinity(), Some(Infinity::NoCommonBound));
        assert!(!bounds[3].rounds().is_empty() && bounds[4].is_vacuous());

        for bound in bounds {
            let back: Bound<u8, String> = from_value(to_value(&bound).unwrap()).unwrap();
            assert_eq!(format!("{back:?}"), format!("{bound:?}"));
            if back.witness().is_some() {
                free.verify(&gap, &back).unwrap();
            }
        }
    }

    #[test]
    fn a_witness_with_unit_actions_comes_back_whole() {
        let lamp = FnSystem::new([false], |&on: &bool| [!on]).with_proposition("on", |&on| on);
        let bound = cltl::compute_sup_bound(&lamp, &formula("G F<= on")).unwrap();
        let back: Bound<bool> = from_value(to_value(&bound).unwrap()).unwrap();
        assert_eq!(back.witness(), bound.witness());
    }

    #[test]
    fn a_counterexample_comes_back_and_replays() {
        let (timer, gap) = (timer(), formula("G F<= rings"));
        let analysis = Analysis::new(&timer).assume(formula("G F rings"));
        let verdict = analysis.check_at(&gap, 9).unwrap();
        let back: Verdict<u8, String> = from_value(to_value(&verdict).unwrap()).unwrap();
        assert_eq!((back.holds(), back.witness()), (false, verdict.witness()));
        assert!(analysis.replay(&gap, back.witness().unwrap()).unwrap() > Value::Finite(9));
    }

    #[test]
    fn a_witness_that_lost_its_steps_is_refused() {
        let bound = cltl::compute_inf_bound(&timer(), &formula("G F<= rings")).unwrap();
        let mut stored = to_value(bound.witness()).unwrap();
        *stored.get_mut("steps").unwrap() = json!([]);
        assert!(from_value::<Witness<u8, String>>(stored).is_err());
    }

    #[test]
    fn a_formula_and_its_automaton_come_back_equal() {
        let gap = formula("G F<= rings");
        let automaton = cltl::translate::translate(&gap).unwrap();
        assert_eq!(from_value::<Formula>(to_value(&gap).unwrap()).unwrap(), gap);
        assert_eq!(from_value::<Automaton>(to_value(&automaton).unwrap()).unwrap(), automaton);
    }
}

#[test]
fn every_page_of_the_manual_is_in_the_guide() {
    let listed = include_str!("../src/guide.rs").split_once("pages!(").unwrap().1;
    let mut listed: Vec<_> =
        listed.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut pages: Vec<_> = names.filter_map(|name| Some(name.strip_suffix(".md")?.to_owned())).collect();
    listed.sort_unstable();
    pages.sort_unstable();
    assert_eq!(listed, pages);
}
