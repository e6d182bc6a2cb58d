//! A symmetry saves states and changes no value, and a question that breaks it is refused.

use std::borrow::Cow;

use cltl_bounds::Analysis;
use cltl_logic::Formula;
use cltl_stateright::{ActorSystem, ModelSystem};
use cltl_system::{Fairness, Steps, System};
use stateright::actor::{Actor, ActorModel, Id, Out, model_timeout};
use stateright::{Model, Representative};

/// Four runners each go three laps, in any order.
#[derive(Clone)]
struct Race;

impl Model for Race {
    type State = [u8; 4];
    type Action = usize;

    fn init_states(&self) -> Vec<[u8; 4]> {
        vec![[0; 4]]
    }

    fn actions(&self, laps: &[u8; 4], actions: &mut Vec<usize>) {
        actions.extend((0..4).filter(|&runner| laps[runner] < 3));
    }

    fn next_state(&self, laps: &[u8; 4], runner: usize) -> Option<[u8; 4]> {
        Some(std::array::from_fn(|other| laps[other] + u8::from(other == runner)))
    }
}

fn race() -> ModelSystem<Race> {
    ModelSystem::new(Race)
        .with_proposition("won", |_, laps| laps.contains(&3))
        .with_proposition("home", |_, laps| laps[0] == 3)
        .with_step_proposition("first", |_, _, &runner| runner == 0)
        .with_quantity("lead", |_, laps, _| laps[0].into())
}

/// Sorts the runners from this one on.
fn sorted_from(first: usize) -> impl Fn(&[u8; 4]) -> [u8; 4] {
    move |&(mut laps)| {
        laps[first..].sort_unstable();
        laps
    }
}

/// The sup, the inf and the number of states.
fn answers<S: System<Action: PartialEq>>(system: &S, text: &str) -> (Option<u64>, Option<u64>, u64) {
    let (formula, analysis): (Formula, _) = (text.parse().unwrap(), Analysis::new(system));
    let (sup, inf) = (analysis.sup(&formula).unwrap(), analysis.inf(&formula).unwrap());
    assert_eq!(analysis.replay(&formula, sup.witness().unwrap()).unwrap(), sup.value());
    (sup.value().finite(), inf.value().finite(), sup.statistics().states())
}

fn refusal(system: &impl System, name: &str) -> String {
    system.proposition(name).map(drop).unwrap_err().to_string()
}

#[test]
fn a_symmetric_question_keeps_its_values() {
    assert_eq!(answers(&race(), "F<= won"), (Some(9), Some(3), 256));
    assert_eq!(answers(&race().with_symmetry(sorted_from(0)), "F<= won"), (Some(9), Some(3), 35));
}

#[test]
fn a_question_about_one_process_needs_a_symmetry_that_leaves_it_alone() {
    let all = race().with_symmetry(sorted_from(0));
    assert!(refusal(&all, "home").contains("differ in this proposition"));
    assert!(refusal(&all, "first").contains("differ in this proposition"));
    assert!(all.quantity("lead").unwrap_err().to_string().contains("differ in this quantity"));

    let others = race().with_symmetry(sorted_from(1));
    assert_eq!(answers(&others, "F<= home"), (Some(12), Some(3), 80));
    assert_eq!(answers(&others, "count(first)"), (Some(3), Some(3), 80));
}

#[test]
fn fairness_to_each_process_is_not_symmetric() {
    let system = race().with_symmetry(sorted_from(0));
    assert!(system.proposition("won").is_ok());
    assert!(system.clone().with_fairness(Fairness::Weak, |_| Some(())).proposition("won").is_ok());
    let each = system.with_fairness(Fairness::Weak, |&runner| Some(runner));
    assert!(refusal(&each, "won").contains("fairness classes"));
}

#[test]
fn a_step_says_when_its_target_is_renamed() {
    let system = race().with_symmetry(sorted_from(0));
    let mut steps = Steps::new();
    system.successors(&[0; 4], &mut steps).unwrap();
    let described: Vec<_> =
        (0..).zip(steps.targets()).map(|(it, next)| system.describe_step(&[0; 4], &it, next)).collect();
    assert_eq!(described[0], "0, to [1, 0, 0, 0]; renamed to [0, 0, 0, 1]");
    assert_eq!(described[3], "3, to [0, 0, 0, 1]");
}

/// The same race, with a timeout for each lap.
#[derive(Clone)]
struct Runner;

impl Actor for Runner {
    type Msg = ();
    type Timer = ();
    type State = u8;
    type Storage = ();
    type Random = ();

    fn on_start(&self, _: Id, _: &Option<()>, out: &mut Out<Self>) -> u8 {
        out.set_timer((), model_timeout());
        0
    }

    fn on_timeout(&self, _: Id, laps: &mut Cow<u8>, (): &(), out: &mut Out<Self>) {
        *laps.to_mut() += 1;
        if **laps < 3 {
            out.set_timer((), model_timeout());
        }
    }
}

#[test]
fn actors_take_the_representatives_of_stateright() {
    let system = ActorSystem::new(ActorModel::new((), ()).actors(vec![Runner; 4]))
        .with_proposition("won", |_, state| state.actor_states.iter().any(|laps| **laps == 3));
    assert_eq!(answers(&system, "count_until(timeout, won)"), (Some(9), Some(3), 256));
    let system = system.with_symmetry(Representative::representative);
    assert_eq!(answers(&system, "count_until(timeout, won)"), (Some(9), Some(3), 35));
    assert!(refusal(&system, "timeout_0").contains("differ in this proposition"));
    assert!(refusal(&system.with_fair_delivery(Fairness::Weak), "won").contains("fair delivery"));
}
