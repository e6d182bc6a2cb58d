//! Questions about a small actor model, whose answers can be worked out by hand.

use std::borrow::Cow;

use cltl_bounds::{Analysis, Claim};
use cltl_logic::{Formula, Value};
use cltl_stateright::{ActorAction, ActorSystem, ModelSystem};
use cltl_system::{Fairness, Steps, System};
use stateright::actor::{
    Actor, ActorModel, ActorModelAction, Envelope, Id, LossyNetwork, Network, Out, model_timeout,
};
use stateright::{Expectation, Model};

/// Actor 0 calls the others until they have all answered, or it has called again this often.
#[derive(Clone)]
struct Caller {
    others: usize,
    retries: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
enum Word {
    Call,
    Answer,
}

/// Who has not answered, and how many calls are left. It is not `Eq`.
#[derive(Clone, Debug, PartialEq, Hash, serde::Serialize)]
struct Roll(Vec<Id>, Option<u8>);

impl Actor for Caller {
    type Msg = Word;
    type Timer = ();
    type State = Roll;
    type Storage = ();
    type Random = ();

    fn on_start(&self, id: Id, _: &Option<()>, out: &mut Out<Self>) -> Roll {
        if id != Id::from(0) {
            return Roll(Vec::new(), None);
        }
        let others = Id::vec_from(1..=self.others);
        out.broadcast(&others, &Word::Call);
        out.set_timer((), model_timeout());
        Roll(others, self.retries)
    }

    fn on_msg(&self, _: Id, roll: &mut Cow<Roll>, src: Id, word: Word, out: &mut Out<Self>) {
        if word == Word::Call {
            return out.send(src, Word::Answer);
        }
        roll.to_mut().0.retain(|&other| other != src);
        if roll.0.is_empty() {
            out.cancel_timer(());
        }
    }

    fn on_timeout(&self, _: Id, roll: &mut Cow<Roll>, (): &(), out: &mut Out<Self>) {
        if roll.1 != Some(0) {
            roll.to_mut().1 = roll.1.map(|left| left - 1);
            out.broadcast(&roll.0, &Word::Call);
            out.set_timer((), model_timeout());
        }
    }
}

/// The configuration is the most messages in the network, and the history is the number of answers heard.
type RollCall = ActorModel<Caller, usize, u8>;

fn roll_call(others: usize, retries: Option<u8>, room: usize) -> RollCall {
    ActorModel::new(room, 0)
        .actors(vec![Caller { others, retries }; others + 1])
        .init_network(Network::new_unordered_nonduplicating([]))
        .within_boundary(|&room, state| state.network.len() <= room)
        .record_msg_in(|_, heard, envelope| (*envelope.msg == Word::Answer).then(|| 3.min(heard + 1)))
        .property(Expectation::Eventually, "done", |_, state| state.actor_states[0].0.is_empty())
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn sup(system: &impl System, text: &str) -> Option<u64> {
    Analysis::new(system).sup(&formula(text)).unwrap().value().finite()
}

fn holds(system: &impl System, text: &str) -> bool {
    Analysis::new(system).check(&formula(text)).unwrap().holds()
}

#[test]
fn ready_propositions_count_each_kind_of_step_in_all_and_for_each_actor() {
    let system = ActorSystem::new(roll_call(2, Some(1), 9).lossy_network(LossyNetwork::Yes));
    // Each of two actors is called twice and answers twice. A call or its answer can be lost, and not both.
    for (name, most) in [("deliver", 8), ("deliver_0", 4), ("deliver_2", 2), ("drop", 4), ("drop_1", 2)] {
        assert_eq!(sup(&system, &format!("count({name})")), Some(most), "{name}");
    }
    for (name, most) in [("timeout", 2), ("timeout_0", 2), ("timeout_1", 0), ("crash", 0), ("random", 0)] {
        assert_eq!(sup(&system, &format!("count({name})")), Some(most), "{name}");
    }
    assert!(system.proposition("deliver_3").is_err());
}

#[test]
fn an_actor_is_down_from_its_crash_to_its_recovery() {
    let system = ActorSystem::new(roll_call(1, Some(0), 2).max_crashes(1));
    assert!(holds(&system, "G(crash_1 -> !down & X(down & down_1 & !down_0))"));
    assert!(holds(&system, "G(down_1 -> !deliver_1 & (recover_1 <-> X !down))"));
    assert!(!holds(&system, "G !crash_1") && !holds(&system, "G !recover"));
}

#[test]
fn a_property_keeps_a_name_that_is_also_a_ready_one() {
    let system =
        ActorSystem::new(roll_call(1, Some(0), 2).property(Expectation::Always, "crash", |_, _| true));
    assert!(holds(&system, "G crash & G !crash_0"));
}

#[test]
fn a_step_proposition_gets_the_state_and_the_action() {
    let system =
        ActorSystem::new(roll_call(1, Some(2), 9)).with_step_proposition("late", |_, state, action| {
            state.history > 0 && matches!(action, ActorModelAction::Deliver { msg: Word::Answer, .. })
        });
    assert_eq!(sup(&system, "count(late)"), Some(2));
}

#[test]
fn a_quantity_gets_the_state_and_the_action() {
    let system = ActorSystem::new(roll_call(2, Some(2), 9))
        .with_quantity("load", |_, state, action| state.network.len() as i64 + action.map_or(0, |_| 10));
    let (load, start) = (system.quantity("load").unwrap(), &system.initial_states()[0]);
    assert_eq!(load.value(start, None).unwrap(), 2);
    assert_eq!(load.value(start, Some(&ActorModelAction::Timeout(Id::from(0), ()))).unwrap(), 12);
    assert!(system.quantity("weight").unwrap_err().to_string().contains("with_quantity"));
}

fn envelope(action: &ActorAction<Caller>) -> Option<Envelope<Word>> {
    let ActorModelAction::Deliver { src, dst, msg } = action.clone() else { return None };
    Some(Envelope { src, dst, msg })
}

#[test]
fn weak_delivery_beats_delay_and_only_strong_delivery_beats_loss() {
    // With duplication, one call can be delivered for ever while the other waits.
    let delaying = roll_call(2, None, 9).init_network(Network::new_unordered_duplicating([]));
    let losing = roll_call(1, None, 2).lossy_network(LossyNetwork::Yes);
    for (model, expected) in [(delaying, [true, true]), (losing, [false, true])] {
        let system = ActorSystem::new(model.clone());
        assert!(!holds(&system, "F done"));
        for (fairness, expected) in [Fairness::Weak, Fairness::Strong].into_iter().zip(expected) {
            let plain = ModelSystem::new(model.clone()).assume_eq().with_fairness(fairness, envelope);
            assert_eq!(holds(&plain, "F done"), expected);
            assert_eq!(holds(&system.clone().with_fairness(fairness, envelope), "F done"), expected);
            let fair = system.clone().with_fair_delivery(fairness);
            assert_eq!(holds(&fair, "F done"), expected);
            assert!(!holds(&fair, "G !done"), "some behaviour is fair");
        }
    }
}

#[test]
fn an_eventually_property_is_judged_on_cycles_too() {
    let model = roll_call(1, None, 2).lossy_network(LossyNetwork::Yes);
    let model = model.property(Expectation::Always, "few", |_, state| state.history <= 3);
    let system = ActorSystem::new(model.property(Expectation::Sometimes, "never", |_, _| false));
    let properties = system.properties();
    let verdicts = Analysis::new(&system).verdicts(properties.iter().map(Claim::property)).unwrap();
    let verdicts: Vec<_> =
        properties.iter().zip(verdicts).map(|(it, verdict)| (it.name(), verdict.holds())).collect();
    assert_eq!(verdicts, [("done", false), ("few", true)]);
    assert_eq!(system.with_proposition("few", |_, _| true).properties().len(), 1);
}

#[test]
fn a_run_that_the_boundary_stops_ends_in_a_cut_and_not_in_a_deadlock() {
    let silent =
        roll_call(1, None, 0).within_boundary(|_, state| state.history == 0 && state.network.len() <= 1);
    let wait = formula("F<= done");
    let bound = Analysis::new(&ActorSystem::new(silent.clone())).sup(&wait).unwrap();
    assert_eq!(bound.value(), Value::Infinite);
    assert!(bound.witness().unwrap().ends_in_cut() && bound.statistics().cuts() > 0);
    let plain = Analysis::new(&ModelSystem::new(silent).assume_eq()).sup(&wait).unwrap();
    assert!(plain.witness().unwrap().ends_in_cut());

    let gives_up = ActorSystem::new(roll_call(1, Some(0), 9).lossy_network(LossyNetwork::Yes));
    let bound = Analysis::new(&gives_up).sup(&wait).unwrap();
    assert_eq!((bound.value(), bound.statistics().cuts()), (Value::Infinite, 0));
    assert!(!bound.witness().unwrap().ends_in_cut());
}

/// Takes the step at each of these positions in turn, and describes it.
fn described<S: System<State: Clone, Error: std::fmt::Debug>>(system: &S, choices: &[usize]) -> Vec<String> {
    let mut state = std::borrow::Borrow::<S::State>::borrow(&system.initial_states()[0]).clone();
    let mut lines = vec![system.describe_state(&state)];
    for &choice in choices {
        let mut steps = Steps::new();
        system.successors(&state, &mut steps).unwrap();
        let next = steps.targets().nth(choice).unwrap().clone();
        lines.push(system.describe_step(&state, &steps.actions()[choice], &next));
        state = next;
    }
    lines
}

#[test]
fn a_step_shows_its_action_and_what_it_changes() {
    let expected = [
        "Id(0): Roll([Id(1), Id(2)], Some(1)), timer (); Id(1): Roll([], None); Id(2): Roll([], None); \
         Id(0) → Call → Id(1); Id(0) → Call → Id(2); history: 0",
        "Timeout(Id(0), ()); to Roll([Id(1), Id(2)], Some(0)); sends Call to Id(1), Id(2); sets timer ()",
        "Id(0) → Call → Id(1); sends Answer to Id(0)",
        "Id(1) → Answer → Id(0); to Roll([Id(2)], Some(0)); history to 1",
        "Id(0) → Call → Id(2); sends Answer to Id(0)",
        "Id(2) → Answer → Id(0); to Roll([], Some(0)); cancels timer (); history to 2",
    ];
    assert_eq!(described(&ActorSystem::new(roll_call(2, Some(1), 9)), &[2, 0, 2, 1, 2]), expected);
}

#[test]
fn the_plain_adapter_shows_just_the_change_of_a_long_state() {
    let lines = described(&ModelSystem::new(roll_call(1, Some(1), 9)).assume_eq(), &[0]);
    assert!(lines[1].starts_with("Id(0) → Call → Id(1), network: -Envelope"), "{}", lines[1]);
    assert!(!lines[1].contains("Roll"), "{}", lines[1]);
}

#[test]
fn descriptions_can_be_replaced() {
    let system = ActorSystem::new(roll_call(1, Some(1), 9))
        .with_state_description(|_, state| format!("{} on the way", state.network.len()))
        .with_step_description(|_, old, _, new| format!("{} to {}", old.network.len(), new.network.len()));
    assert_eq!(described(&system, &[1]), ["1 on the way", "1 to 2"]);
    let plain = ModelSystem::new(roll_call(1, Some(1), 9))
        .with_state_description(|_, state| state.network.len().to_string())
        .assume_eq();
    assert_eq!(described(&plain, &[1]), ["1", "Timeout(Id(0), ()), to 2"]);
    assert_eq!(described(&plain.with_step_description(|_, _, _, _| "on".to_owned()), &[1]), ["1", "on"]);
}

#[test]
fn a_packed_state_prints_and_serializes_as_the_models_own() {
    let model = roll_call(1, Some(1), 9).init_network(Network::new_unordered_duplicating([]));
    let (own, packed) = (model.init_states(), ActorSystem::new(model).initial_states());
    assert_eq!(format!("{packed:?}"), format!("{own:?}"));
    assert_eq!(serde_json::to_string(&packed).unwrap(), serde_json::to_string(&own).unwrap());
}

#[test]
fn a_system_can_be_used_again_after_a_proposition_panics() {
    let system = ActorSystem::new(roll_call(1, Some(1), 9))
        .with_proposition("fragile", |_, state| state.history < 2 || panic!("too many answers"))
        .with_proposition("two", |_, state| state.history == 2);
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| holds(&system, "G fragile"))).is_err());
    assert!(!holds(&system, "G !two"));
}
