//! What a system can say, and how its mistakes come back.

use std::cell::Cell;
use std::rc::Rc;

use cltl_automata::graph::{Graph, NodeId};
use cltl_automata::{
    Acceptance, Automaton, DeadEnds, ExplicitSystem, FnSystem, Guard, LimitError, Mark, Proposition,
    PropositionError, Steps, System,
};
use cltl_bounds::{
    Analysis, Bound, ErrorKind, Infinity, Strategy, Verdict, compute_inf_bound, compute_sup_bound,
};
use cltl_emptiness::{EmptinessCheck, Lasso, SccCheck};
use cltl_logic::Value::{Finite, Infinite};
use cltl_logic::{Definitions, Logic};

use crate::{formula, guarded, server};

#[test]
fn a_dead_end_repeats_unless_it_is_dropped() {
    let system = FnSystem::new([0], |&at: &u8| [vec![1, 2], vec![], vec![0]][usize::from(at)].clone())
        .with_proposition("q", |&at| at == 2);
    let repeated = compute_sup_bound(&system, &formula("G F<= q")).unwrap();
    assert_eq!(
        (repeated.value(), repeated.statistics().deadlocks(), repeated.statistics().transitions()),
        (Infinite, 1, 3)
    );
    assert_eq!(repeated.witness().unwrap().cycle()[0].action(), None);
    assert_eq!(
        Analysis::new(&system).dead_ends(DeadEnds::Drop).sup(&formula("G F<= q")).unwrap().value(),
        Finite(1)
    );
}

#[test]
fn a_dead_end_is_fair_even_if_a_set_is_both_wanted_and_avoided() {
    let [a, b] = [Mark::of::<0>(), Mark::of::<1>()];
    let one_of = Acceptance::fin(a).and(Acceptance::inf(b)).or(Acceptance::fin(b).and(Acceptance::inf(a)));
    let system = ExplicitSystem::<u8>::builder().initial(0).proposition("q", []).acceptance(one_of).build();
    assert_eq!(compute_sup_bound(&system, &formula("F<= q")).unwrap().value(), Infinite);
}

#[test]
fn a_system_with_no_behaviour_is_vacuous() {
    let (system, wait) = (guarded(&[(0, "a", 1)]), formula("F<= a"));
    for (bound, value) in
        [(compute_sup_bound(&system, &wait), Finite(0)), (compute_inf_bound(&system, &wait), Infinite)]
    {
        let bound = bound.unwrap();
        assert_eq!((bound.value(), bound.is_vacuous(), bound.witness()), (value, true, None));
        assert!(bound.to_string().contains("vacuous"));
    }
    let verdict = Analysis::new(&system).check(&formula("false")).unwrap();
    assert!(verdict.holds() && verdict.is_vacuous());
}

#[test]
fn fairness_turns_starvation_into_waits_with_no_common_bound() {
    let progress = Mark::new(0).unwrap();
    let system = ExplicitSystem::builder()
        .initial(0)
        .edge(0, (), 0)
        .edge(0, (), 1)
        .marked_edge(1, (), 0, progress.into())
        .proposition("q", [1]);
    let kind =
        |system: &ExplicitSystem<u8>| compute_sup_bound(system, &formula("G F<= q")).unwrap().infinity();
    assert_eq!(kind(&system.clone().build()), Some(Infinity::OneBehaviour));
    assert_eq!(kind(&system.acceptance(Acceptance::inf(progress)).build()), Some(Infinity::NoCommonBound));
}

#[test]
fn a_successor_function_sees_only_the_steps_of_its_own_state() {
    let system = FnSystem::with_steps([0u8, 1, 2], |&at, steps| {
        steps.push("withdrawn", 9);
        steps.clear();
        if at == 0 {
            steps.push("go", 1);
        }
        if steps.is_empty() {
            steps.push("rest", 0).marks(Mark::of::<0>().into());
        }
        assert_eq!((steps.len(), steps.actions().len(), steps.targets().len()), (1, 1, 1));
        Ok::<(), LimitError>(())
    })
    .with_proposition("home", |&at| at == 0)
    .with_acceptance(Acceptance::inf(Mark::of::<0>()));
    let bound = compute_sup_bound(&system, &formula("G F<= home")).unwrap();
    assert_eq!(
        (bound.value(), bound.statistics().states(), bound.statistics().deadlocks()),
        (Finite(1), 3, 0)
    );
    assert!(
        compute_sup_bound(&system.with_acceptance(Acceptance::fin(Mark::of::<0>())), &formula("home"))
            .unwrap()
            .is_vacuous()
    );
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("overflow at {0}")]
struct Overflow(u32);

#[test]
fn the_error_of_a_system_comes_back_with_a_shortest_trace() {
    let system = FnSystem::with_steps([1u32], |&at, steps| {
        if at == 1000 {
            return Err(Overflow(at));
        }
        steps.push("add", at + 1);
        steps.push("tenfold", at.saturating_mul(10));
        Ok(())
    });
    for threads in [1, 2] {
        let error = Analysis::new(&system).threads(threads).explore().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::System);
        assert_eq!(error.system_error().unwrap().downcast_ref(), Some(&Overflow(1000)));
        assert_eq!(error.trace(), ["1", "\"tenfold\", to 10", "\"tenfold\", to 100", "\"tenfold\", to 1000"]);
        assert!(
            error
                .to_string()
                .starts_with("overflow at 1000\ntrace to the fault:\n  start  1\n      0  \"tenfold\"")
        );
    }
}

#[test]
fn a_fault_that_is_met_is_reported_even_if_the_answer_is_known() {
    let system = FnSystem::<u8>::with_steps([0], |&at, steps| {
        steps.push((), 0);
        steps.push((), at + 1);
        if at == 3 { Err("broken") } else { Ok(()) }
    });
    assert_eq!(compute_sup_bound(&system, &formula("false")).unwrap_err().kind(), ErrorKind::System);
}

#[test]
fn a_fault_in_an_initial_state_has_a_trace_of_one_state() {
    let system = FnSystem::<u8>::with_steps([3, 4], |&at, _| if at == 4 { Err("broken") } else { Ok(()) });
    assert_eq!(Analysis::new(&system).explore().unwrap_err().trace(), ["4"]);
}

#[test]
fn mistakes_in_a_question_are_named() {
    let system = server();
    let unknown = compute_sup_bound(&system, &formula("G(req -> F<= akc)")).unwrap_err();
    assert_eq!((unknown.kind(), unknown.proposition()), (ErrorKind::Proposition, Some("akc")));
    assert!(unknown.to_string().ends_with("did you mean \"ack\"?"), "{unknown}");
    let mixed = formula("F<= ack") & formula("G> req");
    assert_eq!(compute_sup_bound(&system, &mixed).unwrap_err().kind(), ErrorKind::Question);
    let counting = Analysis::new(&system).assume(formula("F<= ack")).sup(&formula("req")).unwrap_err();
    assert!(counting.to_string().contains("assumption 1 has a cost operator"), "{counting}");
    assert!(Analysis::new(&system).check(&formula("F<= ack")).unwrap_err().to_string().contains("bound"));
}

#[test]
fn a_plain_formula_can_be_read_in_either_logic() {
    let (system, holds) = (server(), formula("G F ack"));
    assert_eq!(compute_sup_bound(&system, &holds).unwrap().value(), Finite(0));
    let level = Analysis::new(&system).plain_logic(Logic::MoreThan).sup(&holds).unwrap();
    assert_eq!((level.value(), level.logic()), (Infinite, Logic::MoreThan));
}

#[test]
fn a_definition_is_a_proposition_and_appears_in_the_word() {
    let (system, mut definitions) = (server(), Definitions::new());
    definitions.define("busy", formula("!req & !ack")).unwrap();
    let analysis = Analysis::new(&system).definitions(definitions);
    let bound = analysis.sup(&formula("longest(busy)")).unwrap();
    assert_eq!(bound.value(), Finite(2));
    assert_eq!(formula("longest(busy)").cost_on(bound.witness().unwrap().word()).unwrap(), Finite(2));
    analysis.verify(&formula("longest(busy)"), &bound).unwrap();

    let export = analysis.export(&["busy"]).unwrap();
    let (statistics, exported) = (export.statistics(), export.into_automaton());
    assert_eq!(
        (exported.propositions(), exported.edge_count(), statistics.states()),
        (["busy".to_owned()].as_slice(), 5, 4)
    );
    assert_eq!(compute_sup_bound(&exported, &formula("longest(busy)")).unwrap().value(), Finite(2));
}

#[test]
fn an_export_keeps_what_guards_allow() {
    let system = guarded(&[(0, "a & c | !a & !c", 0), (0, "a & b", 1), (1, "!b & c", 1)]);
    let exported = Analysis::new(&system).export(&["c", "a"]).unwrap().into_automaton();
    let guards: Vec<_> = exported.labels().iter().map(|label| label.guard().clone()).collect();
    assert_eq!(guards, ["a <-> c", "a", "c"].map(|text| Automaton::builder(["c", "a"]).guard(text).unwrap()));
}

/// A queue of bytes that is neither `Send` nor of one length, with a guard variable that has two names.
struct Queue(Rc<Cell<usize>>);

impl System for Queue {
    type State = [u8];
    type Action = ();
    type Error = LimitError;

    fn initial_states(&self) -> Vec<Vec<u8>> {
        vec![Vec::new(), Vec::new()]
    }

    fn successors(&self, queue: &[u8], steps: &mut Steps<[u8]>) -> Result<(), LimitError> {
        self.0.set(self.0.get() + 1);
        steps.push((), if queue.len() < 4 { [queue, &[7]].concat() } else { Vec::new() });
        if queue.len() == 1 {
            steps.push((), vec![9; 9]).guard(&Guard::constant(false));
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, [u8]>, PropositionError> {
        match name {
            "empty" => Ok(Proposition::state(<[u8]>::is_empty)),
            "lost" => Ok(Proposition::state(|queue: &[u8]| queue.len() == 9)),
            _ => Ok(Proposition::guard_variable(0)),
        }
    }
}

#[test]
fn one_thread_asks_nothing_of_a_system() {
    let queue = Queue(Rc::default());
    assert_eq!(
        Analysis::new(&queue).witnesses(false).sup(&formula("G F<= empty")).unwrap().value(),
        Finite(4)
    );
    assert_eq!(queue.0.get(), 5);
}

#[test]
fn a_step_that_reads_no_letter_is_no_step() {
    assert_eq!(
        compute_sup_bound(&Queue(Rc::default()), &formula("G(lost -> F<= empty)")).unwrap().value(),
        Finite(0)
    );
}

#[test]
fn two_names_of_one_guard_variable_agree() {
    let queue = Queue(Rc::default());
    assert!(Analysis::new(&queue).check(&formula("G(one <-> other)")).unwrap().holds());
    assert!(!Analysis::new(&queue).check(&formula("G(one <-> X other)")).unwrap().holds());
}

#[test]
fn a_system_that_changes_its_mind_is_reported() {
    let calls = std::sync::atomic::AtomicU8::new(0);
    let system =
        FnSystem::new([0], |_: &u8| [u8::from(calls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 0)]);
    assert_eq!(compute_sup_bound(&system, &formula("true")).unwrap_err().kind(), ErrorKind::System);
}

/// A check from outside the crates, which can be made to lie.
#[derive(Debug)]
struct Foreign {
    honest: bool,
}

impl EmptinessCheck for Foreign {
    fn find_lasso(&self, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError> {
        if self.honest {
            SccCheck::new().find_lasso(graph)
        } else {
            Ok(Some(Lasso::new(NodeId::new(0), vec![], vec![])))
        }
    }
}

#[test]
fn a_foreign_emptiness_check_is_used_and_not_trusted() {
    let system = server();
    let sup = |honest| {
        Analysis::new(&system)
            .strategy(Strategy::Cegar)
            .emptiness_check(Foreign { honest })
            .sup(&formula("wait(req, ack)"))
    };
    assert_eq!(sup(true).unwrap().value(), Finite(3));
    assert_eq!(sup(false).unwrap_err().kind(), ErrorKind::Witness);
}

#[test]
fn results_can_cross_threads() {
    fn portable<T: Send + Sync + Clone + std::fmt::Debug + 'static>(value: T) -> T {
        std::thread::spawn(move || value).join().unwrap()
    }
    let system = server();
    let bound: Bound<&str, &str> =
        portable(compute_sup_bound(&system, &portable(formula("F<= ack"))).unwrap());
    let verdict: Verdict<&str, &str> = portable(Analysis::new(&system).check(&formula("F ack")).unwrap());
    assert_eq!((bound.value(), verdict.holds()), (Finite(3), true));
}
