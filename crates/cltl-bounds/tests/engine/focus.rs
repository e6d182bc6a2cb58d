//! A system that offers a smaller one, cuts at a boundary, and the model's own properties.

use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cltl_automata::{FnSystem, Focus, Focused, Property, Proposition, PropositionError, Steps, System};
use cltl_bounds::{Analysis, Claim, ErrorKind, Infinity, assert_at_most};
use cltl_logic::Value;

use crate::formulas::{both, summary};
use crate::{formula, guarded, server};

/// Goes round four stages, and may stall in stage 1. A tally that nothing reads counts the steps modulo 3, and the step
/// from stage 2 is invisible.
#[derive(Clone, Copy, Default)]
struct Round {
    forgets: bool,
    merges: bool,
    fails: bool,
}

type Place = (u8, u8);

impl System for Round {
    type State = Place;
    type Action = u8;
    type Error = &'static str;

    fn initial_states(&self) -> Vec<Place> {
        vec![(0, 0)]
    }

    fn successors(&self, &(stage, tally): &Place, steps: &mut Steps<Place, u8>) -> Result<(), &'static str> {
        let tally = if self.forgets { 0 } else { (tally + 1) % 3 };
        let next = if self.merges && stage == 1 { 3 } else { (stage + 1) % 4 };
        for stage in [next].into_iter().chain((stage == 1).then_some(1)) {
            steps.push(stage, (stage, tally));
        }
        if self.fails && stage == 3 { Err("stage 3 is broken") } else { Ok(()) }
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, Place, u8>, PropositionError> {
        match name {
            "start" => Ok(Proposition::state(|place: &Place| place.0 == 0)),
            "late" => Ok(Proposition::state(|place: &Place| place.0 >= 2)),
            "stall" => Ok(Proposition::step(|place: &Place, &next| (place.0, next) == (1, 1))),
            _ => Err(PropositionError::unknown(name, ["start", "late", "stall"])),
        }
    }

    fn focus(&self, focus: &Focus) -> Option<Focused<'_, Self>> {
        let smaller = Self { forgets: true, merges: !focus.counts_steps(), ..*self };
        let lift = |&(_, tally): &Place, &(stage, _): &Place, _: &u8, &(next, _): &Place| {
            let stages = if (stage, next) == (1, 3) { vec![2, 3] } else { vec![next] };
            Ok::<_, Infallible>(
                stages
                    .into_iter()
                    .zip(1..)
                    .map(|(stage, taken)| (stage, (stage, (tally + taken) % 3)))
                    .collect(),
            )
        };
        (!focus.keeps_states()).then(|| Focused::new(smaller).lifting(lift))
    }
}

#[test]
fn lifted_witnesses_replay_on_the_full_system() {
    let round = Round::default();
    for (text, states) in [
        ("G F<= start", 4),
        ("wait(late, start)", 4),
        ("F G F<= late", 4),
        ("between(stall, start, late)", 3),
        ("bypass(start, late, late)", 3),
    ] {
        for assumption in ["true", "G F late"] {
            let analysis = Analysis::new(&round).assume(formula(assumption));
            let (reduced, full) =
                (both(&analysis, &formula(text)), both(&analysis.reductions(false), &formula(text)));
            assert_eq!(summary(&reduced), summary(&full), "{text}");
            let sizes = [&reduced[0], &full[0]]
                .map(|bound| (bound.statistics().states(), bound.statistics().is_reduced()));
            assert_eq!(sizes, [(states, true), (12, false)], "{text}");
        }
    }
}

#[test]
fn a_function_for_weights_and_a_count_of_states_see_the_full_system() {
    let round = Round::default();
    assert_eq!(Analysis::new(&round).explore().unwrap().states(), 12);
    let bound =
        Analysis::new(&round).weigh(|place, _| place.1.into()).sup(&formula("wait(late, start)")).unwrap();
    assert_eq!((bound.value(), bound.statistics().is_reduced()), (Value::Finite(3), false));
}

#[test]
fn the_trace_to_a_fault_is_lifted() {
    let error =
        Analysis::new(&Round { fails: true, ..Round::default() }).check(&formula("G F start")).unwrap_err();
    assert_eq!(error.trace(), ["(0, 0)", "1, to (1, 1)", "2, to (2, 2)", "3, to (3, 0)"]);
}

#[test]
fn a_cut_is_counted_apart_from_deadlocks_and_changes_no_value() {
    let counter = FnSystem::with_steps([0], |&count: &u8, steps| {
        if count < 3 {
            _ = steps.push((), count + 1)
        } else {
            steps.cut()
        }
        Ok::<_, Infallible>(())
    })
    .with_proposition("zero", |&count| count == 0);
    let bound = Analysis::new(&counter).sup(&formula("G F<= zero")).unwrap();
    assert_eq!(
        (bound.infinity(), bound.statistics().cuts(), bound.statistics().deadlocks()),
        (Some(Infinity::OneBehaviour), 1, 0)
    );
    let witness = bound.witness().unwrap();
    assert!(witness.ends_in_cut() && witness.trace(&counter).to_string().ends_with("(cut at the boundary)"));
    #[cfg(feature = "serde")]
    assert_eq!(
        serde_json::from_str::<cltl_bounds::Bound<u8>>(&serde_json::to_string(&bound).unwrap()).unwrap(),
        bound
    );
}

#[test]
fn a_property_is_a_formula_or_an_automaton_of_what_must_not_happen() {
    let system = guarded(&[(0, "a", 0), (0, "b & !a", 1), (1, "!a", 1)]);
    let never = |edges| Property::never("never", guarded(edges));
    let properties = [
        Property::formula("f", formula("a W b")),
        never(&[(0, "a", 0)]),
        never(&[(0, "!a", 1), (1, "a", 1)]),
    ];
    let analysis = Analysis::new(&system);
    let verdicts = analysis.verdicts(properties.iter().map(Claim::property)).unwrap();
    assert_eq!(verdicts.iter().map(|verdict| verdict.holds()).collect::<Vec<_>>(), [true, false, true]);
    analysis.verify_verdict(Claim::property(&properties[1]), &verdicts[1]).unwrap();
    assert_eq!(
        analysis.verify_verdict(Claim::property(&properties[2]), &verdicts[1]).unwrap_err().kind(),
        ErrorKind::Witness
    );
}

#[test]
fn at_most_fails_on_more_on_infinity_and_on_no_behaviour() {
    let (server, wait) = (server(), formula("wait(req, ack)"));
    assert_at_most!(&server, wait, 3);
    let refusal =
        |analysis: Analysis<'_, _>, text, most| analysis.ensure_at_most(&formula(text), most).unwrap_err();
    let more = refusal(Analysis::new(&server), "wait(req, ack)", 2);
    assert!(
        more.kind() == ErrorKind::Exceeded && more.to_string().contains("it is 3\nfrom \"asked\""),
        "{more}"
    );
    assert!(refusal(Analysis::new(&server), "count(req)", u64::MAX).to_string().contains("infinite"));
    assert!(
        refusal(Analysis::new(&server).assume(formula("G req")), "count(req)", 9)
            .to_string()
            .contains("no behaviour")
    );
    assert!(std::panic::catch_unwind(|| assert_at_most!(&crate::server(), "wait(req, ack)", 2)).is_err());
}

#[test]
fn a_trace_shows_the_propositions_of_assumptions_only_when_asked() {
    let server = server();
    let bound = Analysis::new(&server).assume(formula("G F req")).sup(&formula("G F<= ack")).unwrap();
    let trace = || bound.witness().unwrap().trace(&server);
    assert!(!trace().to_string().contains("req") && trace().all_propositions().to_string().contains("req"));
}

#[test]
fn a_kept_space_answers_without_new_successors() {
    let calls = AtomicUsize::new(0);
    let dial = FnSystem::with_steps([0], |&at: &usize, steps: &mut Steps<usize, u8>| {
        calls.fetch_add(1, Relaxed);
        (1..=2).for_each(|turn| _ = steps.push(turn, (at + usize::from(turn)) % 10));
        Ok::<_, Infallible>(())
    });
    let explored = Analysis::new(&dial).keep().unwrap().with_proposition("high", |&at| at >= 7);
    let explored = explored.with_step_proposition("leap", |_, &turn| turn == 2);
    let gap = formula("G F<= high");
    let leaping = explored.analysis().assume(formula("G leap"));
    let bounds = [explored.analysis().sup(&gap).unwrap(), leaping.sup(&gap).unwrap()];
    assert_eq!(bounds.each_ref().map(|bound| bound.value()), [Value::Finite(7), Value::Finite(4)]);
    assert_eq!((calls.load(Relaxed), explored.statistics().states()), (10, 10));
    assert_eq!(bounds[1].witness().unwrap().steps()[1].state(), &2);
    leaping.verify(&gap, &bounds[1]).unwrap();
    let error = Analysis::new(&Round { fails: true, ..Round::default() }).keep().unwrap_err();
    assert_eq!(error.trace().len(), 4);
}

/// Flips a bit, and counts the flips in a number that nothing reads.
struct Flipper {
    forgets: bool,
}

impl System for Flipper {
    type State = u32;
    type Action = ();
    type Error = Infallible;

    fn initial_states(&self) -> Vec<u32> {
        vec![0]
    }

    fn successors(&self, &flips: &u32, steps: &mut Steps<u32>) -> Result<(), Infallible> {
        steps.push((), if self.forgets { flips ^ 1 } else { flips.wrapping_add(1) });
        Ok(())
    }

    fn proposition(&self, _: &str) -> Result<Proposition<'_, u32>, PropositionError> {
        Ok(Proposition::state(|flips| flips % 2 == 1))
    }

    fn focus(&self, _: &Focus) -> Option<Focused<'_, Self>> {
        let lift =
            |flips: &u32, _: &u32, (): &(), _: &u32| Ok::<_, Infallible>(vec![((), flips.wrapping_add(1))]);
        Some(Focused::new(Self { forgets: true }).lifting(lift))
    }
}

#[test]
fn an_answer_stands_when_the_full_cycle_does_not_close() {
    let (flipper, gap) = (Flipper { forgets: false }, formula("G F<= odd"));
    let bound = Analysis::new(&flipper).sup(&gap).unwrap();
    assert_eq!((bound.value(), bound.witness().unwrap().is_reduced()), (Value::Finite(1), true));
    Analysis::new(&flipper).verify(&gap, &bound).unwrap();
}
