//! An `ActorSystem` takes the steps that Stateright's own `actions` and `next_state` give, on random models.

use std::borrow::Cow;
use std::collections::{HashSet, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};

use cltl_bounds::Analysis;
use cltl_logic::Formula;
use cltl_stateright::{ActorAction, ActorSystem, ModelSystem};
use cltl_system::{Fairness, Steps, System};
use fastrand::Rng;
use stateright::Model;
use stateright::actor::ActorModelAction::Deliver;
use stateright::actor::{
    Actor, ActorModel, ActorModelState, Envelope, Id, LossyNetwork, Network, Out, model_timeout,
};

/// What it does on an event is drawn from a seed that the event and its state give.
#[derive(Clone)]
struct Dice(u64);

/// Its hash leaves a field out.
#[derive(Clone, Debug, PartialEq)]
struct Mood {
    hashed: u8,
    unhashed: bool,
}

impl Hash for Mood {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.hashed.hash(hasher);
    }
}

impl Dice {
    fn act(&self, event: impl Hash, state: &mut Cow<Mood>, out: &mut Out<Self>) {
        let mut hasher = DefaultHasher::new();
        (self.0, event, state.hashed, state.unhashed).hash(&mut hasher);
        let mut random = Rng::with_seed(hasher.finish());
        for _ in 0..random.u8(..4) {
            let (small, key) = (random.u8(..2), ["a", "b"][random.usize(..2)]);
            match random.u8(..11) {
                // Some go to an actor that does not exist.
                0..4 => out.send(Id::from(random.usize(..7) / 2), small),
                4 => out.set_timer(small, model_timeout()),
                5 => out.cancel_timer(small),
                6 => out.choose_random(key, (0..random.u8(..3)).collect()),
                7 => out.save(small),
                8 => _ = state.to_mut(),
                _ => *state.to_mut() = Mood { hashed: small, unhashed: random.bool() },
            }
        }
    }
}

impl Actor for Dice {
    type Msg = u8;
    type Timer = u8;
    type State = Mood;
    type Storage = u8;
    type Random = u8;

    fn on_start(&self, id: Id, saved: &Option<u8>, out: &mut Out<Self>) -> Mood {
        let mut state = Cow::Owned(Mood { hashed: 0, unhashed: false });
        self.act(("start", id, saved), &mut state, out);
        state.into_owned()
    }

    fn on_msg(&self, id: Id, state: &mut Cow<Mood>, src: Id, msg: u8, out: &mut Out<Self>) {
        self.act(("message", id, src, msg), state, out);
    }

    fn on_timeout(&self, id: Id, state: &mut Cow<Mood>, timer: &u8, out: &mut Out<Self>) {
        self.act(("timeout", id, timer), state, out);
    }

    fn on_random(&self, id: Id, state: &mut Cow<Mood>, choice: &u8, out: &mut Out<Self>) {
        self.act(("random", id, choice), state, out);
    }
}

/// The most events that the history keeps, and the most messages in the network.
type Sizes = (usize, usize);
type History = VecDeque<(bool, Envelope<u8>)>;
type Game = ActorModel<Dice, Sizes, History>;
type Whole = ActorModelState<Dice, History>;

/// Keeps the last few events, so one history can come about in several ways. It overlooks some.
fn record(received: bool, &(kept, _): &Sizes, history: &History, envelope: Envelope<&u8>) -> Option<History> {
    (*envelope.msg == 1 || envelope.src < envelope.dst).then(|| {
        let mut history = history.clone();
        history.push_front((received, envelope.to_cloned_msg()));
        history.truncate(kept);
        history
    })
}

fn game(seed: u64, sizes: Sizes) -> Game {
    let mut random = Rng::with_seed(seed);
    let mail = [1, 0, 1].map(|msg| Envelope { src: Id::from(0), dst: Id::from(1), msg });
    let network = match seed % 3 {
        0 => Network::new_ordered(mail),
        1 => Network::new_unordered_nonduplicating(mail),
        _ => Network::new_unordered_duplicating_with_last_msg(mail, random.bool().then_some(mail[0])),
    };
    ActorModel::new(sizes, History::new())
        .actors((0..random.u8(2..4)).map(|_| Dice(seed)))
        .init_network(network)
        .lossy_network(if random.bool() { LossyNetwork::Yes } else { LossyNetwork::No })
        .max_crashes(random.usize(..3))
        .record_msg_in(|sizes, history, envelope| record(true, sizes, history, envelope))
        .record_msg_out(|sizes, history, envelope| record(false, sizes, history, envelope))
        .within_boundary(|&(_, messages), state| state.network.len() <= messages)
}

/// The steps within the boundary, sorted by action, and whether there is another.
fn their_steps(model: &Game, state: &Whole) -> (Vec<(ActorAction<Dice>, Whole)>, bool) {
    let steps = model.next_steps(state).into_iter();
    let (mut inside, outside): (Vec<_>, Vec<_>) =
        steps.partition(|step| Model::within_boundary(model, &step.1));
    inside.sort_by(|one, other| one.0.cmp(&other.0));
    (inside, !outside.is_empty())
}

fn digest(state: &Whole) -> u64 {
    let mut hasher = DefaultHasher::new();
    state.hash(&mut hasher);
    hasher.finish()
}

/// Compares the steps of up to `most` states, and returns the states that it has met.
#[allow(clippy::mutable_key_type, reason = "a packed state hashes its own bytes, and not the store")]
fn compare(model: &Game, most: usize, depth_first: bool) -> Vec<Whole> {
    let shown = std::sync::Arc::new(std::sync::Mutex::new(0));
    let seen_by_test = std::sync::Arc::clone(&shown);
    let system = ActorSystem::new(model.clone()).with_proposition("look", move |_, state| {
        *seen_by_test.lock().unwrap() = digest(state);
        true
    });
    let look = system.proposition("look").unwrap();
    let mut pending = VecDeque::from(system.initial_states());
    let starts = model.init_states().into_iter().filter(|state| Model::within_boundary(model, state));
    assert!(pending.iter().map(|state| state.unpack()).eq(starts));

    let mut seen: HashSet<_> = pending.iter().cloned().collect();
    let mut steps = Steps::new();
    for _ in 0..most {
        let Some(state) = (if depth_first { pending.pop_back() } else { pending.pop_front() }) else { break };
        let whole = state.unpack();
        assert_eq!(look.holds(&state, None).unwrap(), Some(true));
        assert_eq!(*shown.lock().unwrap(), digest(&whole), "a proposition sees {whole:?}");

        steps.clear();
        system.successors(&state, &mut steps).unwrap();
        let mut ours: Vec<_> =
            steps.actions().iter().cloned().zip(steps.targets().map(|it| it.unpack())).collect();
        ours.sort_by(|one, other| one.0.cmp(&other.0));
        assert_eq!((ours, steps.is_cut()), their_steps(model, &whole), "from {whole:?}");
        pending.extend(steps.targets().filter(|&next| seen.insert(next.clone())).cloned());
    }
    let mut states: Vec<_> = seen.iter().map(|state| state.unpack()).collect();
    states.sort_by_cached_key(digest);
    for alike in states.chunk_by(|one, other| digest(one) == digest(other)) {
        let twice = alike.iter().enumerate().find(|&(position, state)| alike[..position].contains(state));
        assert!(twice.is_none(), "{twice:?} is packed in two ways");
    }
    states
}

#[test]
fn every_step_is_one_of_stateright_and_no_state_is_packed_in_two_ways() {
    let states: usize = (0..90).map(|seed| compare(&game(seed, (2, 5)), 120, seed % 2 == 0).len()).sum();
    assert!(states > 10_000, "only {states} states");
}

#[test]
fn histories_that_are_too_long_and_too_many_to_keep_are_computed_again() {
    let met = [2, 5, 8].into_iter().map(|seed| compare(&game(seed, (20, 8)), 1_500, true));
    let most = met.map(|states| states.into_iter().map(|it| it.history).collect::<HashSet<_>>().len()).max();
    assert!(most > Some(1_000), "only {most:?} histories");
}

#[test]
fn values_and_witnesses_are_those_of_the_plain_adapter_on_any_number_of_threads() {
    let formula: Formula = "longest(busy)".parse().unwrap();
    let busy = |_: &Game, state: &Whole| state.network.len() == 3 && state.history.is_empty();
    let limits = cltl_automata::Limits::new().max_states(60_000);
    let mut largest = 0;
    for seed in 0..24 {
        let model = game(seed, (1, 3));
        let packed = || ActorSystem::new(model.clone()).with_proposition("busy", busy);
        let (one, three) = (packed(), packed());
        let Ok(alone) = Analysis::new(&one).limits(limits.clone()).stop_early(false).inf(&formula) else {
            continue;
        };
        let together = Analysis::new(&three).threads(3).stop_early(false).inf(&formula).unwrap();
        assert_eq!(alone.witness(), together.witness(), "seed {seed}");

        let plain = ModelSystem::new(model.clone()).with_proposition("busy", busy).assume_eq();
        let expected = Analysis::new(&plain).stop_early(false).inf(&formula).unwrap();
        assert_eq!([alone.value(), together.value()], [expected.value(); 2], "seed {seed}");
        assert_eq!(alone.statistics().states(), expected.statistics().states(), "seed {seed}");
        largest = largest.max(alone.statistics().states());
        if let Some(witness) = together.witness() {
            assert_eq!(Analysis::new(&one).replay(&formula, witness).unwrap(), expected.value());
        }
    }
    assert!(largest > 10_000, "only {largest} states");
}

#[test]
fn fair_delivery_is_a_class_for_each_envelope_however_the_envelopes_are_numbered() {
    let claim: Formula = "G F !busy".parse().unwrap();
    let busy = |_: &Game, state: &Whole| state.network.len() >= 2;
    let delivery = |action: &ActorAction<Dice>| matches!(action, Deliver { .. }).then(|| action.clone());
    let mut verdicts = HashSet::new();
    for seed in 0..18 {
        let (model, fairness) =
            (game(seed, (0, 3)).max_crashes(0), [Fairness::Weak, Fairness::Strong][seed as usize % 2]);
        let packed =
            || ActorSystem::new(model.clone()).with_proposition("busy", busy).with_fair_delivery(fairness);
        let (fresh, used) = (packed(), packed());
        // Following the last steps meets the envelopes in another order than a search does.
        let (mut state, mut steps) = (used.initial_states().pop(), Steps::new());
        for _ in 0..50 {
            steps.clear();
            state.iter().for_each(|state| used.successors(state, &mut steps).unwrap());
            state = steps.targets().last().cloned();
        }
        let verdict = Analysis::new(&fresh).check(&claim).unwrap();
        assert_eq!(Analysis::new(&used).threads(2).check(&claim).unwrap().witness(), verdict.witness());

        let plain =
            ModelSystem::new(model.clone()).with_proposition("busy", busy).with_fairness(fairness, delivery);
        assert_eq!(
            Analysis::new(&plain.assume_eq()).check(&claim).unwrap().holds(),
            verdict.holds(),
            "seed {seed}"
        );
        verdicts.insert(verdict.holds());
    }
    assert_eq!(verdicts.len(), 2);
}
