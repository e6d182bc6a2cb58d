//! The adapter explores the graph that Stateright's own checker does.

use std::borrow::{Borrow, Cow};
use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;

use cltl_automata::{DeadEnds, Steps, System};
use cltl_stateright::ModelSystem;
use stateright::actor::{Actor, ActorModel, ActorModelAction, Id, LossyNetwork, Network, Out, model_timeout};
use stateright::{Checker, Expectation, Model, Property};

/// The distinct states, and the initial states plus the steps, as Stateright counts them.
#[derive(Debug, PartialEq)]
struct Counts {
    unique: usize,
    generated: usize,
}

fn our_counts<S: System<State: Clone, Error: Debug>>(system: &S) -> Counts {
    let mut pending: Vec<S::State> = system.initial_states().iter().map(|it| it.borrow().clone()).collect();
    let mut generated = pending.len();
    let mut seen = HashSet::new();
    let mut steps = Steps::new();
    while let Some(state) = pending.pop() {
        if seen.insert(state.clone()) {
            system.successors(&state, &mut steps).unwrap();
            generated += steps.len();
            pending.extend(steps.targets().cloned());
            steps.clear();
        }
    }
    Counts { unique: seen.len(), generated }
}

/// The model needs a property that is never settled, or the checker stops early.
fn their_counts<M>(model: M) -> Counts
where
    M: Model<State: Clone + PartialEq + Hash + Send + Sync, Action: Clone + PartialEq>
        + Send
        + Sync
        + 'static,
{
    let checker = model.checker().spawn_bfs().join();
    Counts { unique: checker.unique_state_count(), generated: checker.state_count() }
}

/// Adds 2 or 3 up to a ceiling, or halves an even number.
#[derive(Clone)]
struct Climb {
    ceiling: u32,
}

#[derive(Clone, Debug, PartialEq)]
enum Move {
    Add(u32),
    Halve,
}

impl Model for Climb {
    type State = u32;
    type Action = Move;

    fn init_states(&self) -> Vec<u32> {
        vec![5, 1000, 7]
    }

    fn actions(&self, _: &u32, actions: &mut Vec<Move>) {
        actions.extend([Move::Add(2), Move::Halve, Move::Add(3)]);
    }

    fn next_state(&self, &height: &u32, action: Move) -> Option<u32> {
        match action {
            Move::Add(amount) => Some(height + amount),
            Move::Halve => (height % 2 == 0).then_some(height / 2),
        }
    }

    fn within_boundary(&self, &height: &u32) -> bool {
        height <= self.ceiling
    }

    fn format_action(&self, action: &Move) -> String {
        format!("{action:?}").to_lowercase()
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::always("positive", |_, &height| height > 0),
            Property::sometimes("at the top", |model: &Self, &height| height == model.ceiling),
            Property::always("twin", |_, _| true),
            Property::sometimes("twin", |_, _| false),
        ]
    }
}

fn steps_from(system: &ModelSystem<Climb>, height: u32) -> Vec<(Move, u32)> {
    let mut steps = Steps::new();
    system.successors(&height, &mut steps).unwrap();
    steps.actions().iter().cloned().zip(steps.targets().copied()).collect()
}

fn holds<S: System>(system: &S, name: &str, state: &S::State, action: Option<&S::Action>) -> bool {
    system.proposition(name).unwrap().holds(state, action).unwrap().expect("a model has no guards")
}

#[test]
fn a_successor_of_none_is_no_step() {
    let system = ModelSystem::new(Climb { ceiling: 20 });
    assert_eq!(steps_from(&system, 5), [(Move::Add(2), 7), (Move::Add(3), 8)]);
    assert_eq!(steps_from(&system, 6), [(Move::Add(2), 8), (Move::Halve, 3), (Move::Add(3), 9)]);
}

#[test]
fn the_boundary_removes_successors_and_initial_states() {
    let system = ModelSystem::new(Climb { ceiling: 7 });
    assert_eq!(system.initial_states(), [5, 7]);
    assert_eq!(steps_from(&system, 5), [(Move::Add(2), 7)]);
    assert_eq!(steps_from(&system, 7), []);
}

#[test]
fn terminal_states_repeat_unless_told_otherwise() {
    let system = ModelSystem::new(Climb { ceiling: 7 });
    assert_eq!(system.dead_ends(), DeadEnds::Repeat);
    assert_eq!(system.with_dead_ends(DeadEnds::Drop).assume_eq().dead_ends(), DeadEnds::Drop);
}

#[test]
fn counts_agree_with_stateright_at_any_boundary() {
    for ceiling in [0, 5, 7, 8, 100, 999, 1000] {
        let system = ModelSystem::new(Climb { ceiling });
        assert_eq!(our_counts(&system), their_counts(system.into_model()), "ceiling {ceiling}");
    }
}

#[test]
fn properties_are_propositions_until_their_name_is_taken() {
    let system = ModelSystem::new(Climb { ceiling: 9 });
    assert!(holds(&system, "at the top", &9, None) && !holds(&system, "at the top", &8, None));
    let system = system.with_proposition("at the top", |model, &height| height + 1 == model.ceiling);
    assert!(!holds(&system, "at the top", &9, None) && holds(&system, "at the top", &8, None));
}

#[test]
fn an_unknown_or_ambiguous_name_is_refused() {
    let system = ModelSystem::new(Climb { ceiling: 9 });
    assert!(system.proposition("postive").unwrap_err().to_string().contains("did you mean \"positive\""));
    assert!(system.proposition("twin").unwrap_err().to_string().contains("several properties"));
    assert!(system.with_proposition("twin", |_, _| true).proposition("twin").is_ok());
}

#[test]
fn a_step_proposition_sees_the_state_that_the_action_leaves() {
    let system = ModelSystem::new(Climb { ceiling: 9 })
        .with_step_proposition("falls far", |_, &height, action| height > 4 && *action == Move::Halve);
    assert!(holds(&system, "falls far", &8, Some(&Move::Halve)));
    assert!(!holds(&system, "falls far", &4, Some(&Move::Halve)));
    assert!(!holds(&system, "falls far", &8, Some(&Move::Add(2))));
    assert!(!holds(&system, "falls far", &8, None));
}

#[test]
fn a_step_is_described_in_the_words_of_the_model() {
    assert_eq!(ModelSystem::new(Climb { ceiling: 9 }).describe_step(&8, &Move::Halve, &4), "halve, to 4");
}

/// Two of these pass a rising number back and forth, resend it on a timeout and save it against a crash.
#[derive(Clone)]
struct Peer;

/// Not `Eq`, which an actor's state need not be.
#[derive(Clone, Debug, PartialEq, Hash)]
struct Highest(u8);

impl Actor for Peer {
    type Msg = u8;
    /// Its owner, without which Stateright's hash would confuse the timers of the two.
    type Timer = Id;
    type State = Highest;
    type Storage = u8;
    type Random = u8;

    fn on_start(&self, id: Id, saved: &Option<u8>, out: &mut Out<Self>) -> Highest {
        if usize::from(id) == 0 {
            out.choose_random("opening", vec![1, 2]);
        }
        Highest(saved.unwrap_or(0))
    }

    fn on_random(&self, _: Id, _: &mut Cow<Highest>, &opening: &u8, out: &mut Out<Self>) {
        out.send(Id::from(1), opening);
    }

    fn on_msg(&self, id: Id, state: &mut Cow<Highest>, sender: Id, number: u8, out: &mut Out<Self>) {
        if number > state.0 {
            *state.to_mut() = Highest(number);
            out.save(number);
            out.send(sender, number + 1);
            out.set_timer(id, model_timeout());
        }
    }

    fn on_timeout(&self, id: Id, state: &mut Cow<Highest>, _: &Id, out: &mut Out<Self>) {
        out.send(Id::from(1 - usize::from(id)), state.0 + 1);
    }
}

fn peers(network: Network<u8>, lossy: LossyNetwork) -> ActorModel<Peer> {
    ActorModel::new((), ())
        .actors([Peer, Peer])
        .init_network(network)
        .lossy_network(lossy)
        .max_crashes(1)
        .within_boundary(|(), state| {
            state.network.len() <= 3 && state.actor_states.iter().all(|it| it.0 <= 4)
        })
        .property(Expectation::Always, "anything", |_, _| true)
}

#[test]
fn counts_agree_with_stateright_on_actors_over_every_kind_of_network() {
    let networks = [
        Network::new_ordered([]),
        Network::new_unordered_duplicating([]),
        Network::new_unordered_nonduplicating([]),
    ];
    for network in networks {
        for lossy in [LossyNetwork::No, LossyNetwork::Yes] {
            let system = ModelSystem::new(peers(network.clone(), lossy)).assume_eq();
            let counts = our_counts(&system);
            assert!(counts.unique > 50, "{counts:?}");
            assert_eq!(counts, their_counts(system.into_model()));
        }
    }
}

/// Sets a timer at the start, and does nothing when it fires.
struct Alarm;

impl Actor for Alarm {
    type Msg = ();
    type Timer = ();
    type State = ();
    type Storage = ();
    type Random = ();

    fn on_start(&self, _: Id, _: &Option<()>, out: &mut Out<Self>) {
        out.set_timer((), model_timeout());
    }
}

#[test]
fn states_that_differ_in_whose_timer_is_set_stay_apart() {
    let system = ModelSystem::new(ActorModel::new((), ()).actors([Alarm, Alarm]));
    assert_eq!(our_counts(&system), Counts { unique: 4, generated: 5 });
}

#[test]
fn an_actor_system_can_be_shared_between_threads() {
    let system = ModelSystem::new(peers(Network::new_ordered([]), LossyNetwork::No))
        .with_step_proposition("crash", |_, _, action| matches!(action, ActorModelAction::Crash(_)))
        .assume_eq();
    let start = system.initial_states().remove(0);
    let crash = ActorModelAction::Crash(Id::from(0));
    assert!(std::thread::scope(|scope| scope
        .spawn(|| holds(&system, "crash", &start, Some(&crash)))
        .join()
        .unwrap()));
    assert_eq!(format!("{start:?}"), format!("{:?}", start.clone().into_inner()));
    assert_eq!(our_counts(&system.clone()), our_counts(&system));
}
