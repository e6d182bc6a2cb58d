//! Random graphs, and systems that show them with states of several kinds.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cltl_graph::Marks;
use cltl_guard::Guard;
use cltl_system::{Class, Proposition, PropositionError, Quantity, State, Steps, System};
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) target: u32,
    pub(super) action: u16,
    /// Its bits say what marks, guard and classes the edge has.
    trimmings: u8,
}

impl Edge {
    pub(super) fn marks(&self) -> Marks {
        Marks::from_bits(u64::from(self.trimmings & 3))
    }

    pub(super) fn guard(&self) -> Option<Guard> {
        (self.trimmings & 4 != 0).then(|| Guard::literal(0, self.trimmings & 8 != 0).unwrap())
    }

    pub(super) fn classes(&self) -> impl Iterator<Item = Class> {
        let classes = [(16, Class::weak(1)), (32, Class::strong(7))];
        classes.into_iter().filter(|(bit, _)| self.trimmings & bit != 0).map(|(_, class)| class)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Graph {
    pub(super) initial: Vec<u32>,
    pub(super) edges: Vec<Vec<Edge>>,
    /// The node that fails after it has pushed its steps.
    pub(super) faulty: Option<u32>,
}

pub(super) fn is_cut(node: u32) -> bool {
    node % 5 == 1
}

pub(super) fn graphs() -> impl Strategy<Value = Graph> {
    (1..400_u32, 2..9_usize, prop_oneof![Just(0), any::<u8>()]).prop_flat_map(|(nodes, degree, mask)| {
        let edge = (0..nodes, 0..600_u16, any::<u8>()).prop_map(move |(target, action, bits)| Edge {
            target,
            action,
            trimmings: bits & mask,
        });
        (
            vec(0..nodes, 0..6),
            vec(vec(edge, 0..degree), nodes as usize),
            prop::option::weighted(0.2, 0..nodes),
        )
            .prop_map(|(initial, edges, faulty)| Graph { initial, edges, faulty })
    })
}

/// A way to write a node as a state.
pub(super) trait Code: 'static {
    type State: State<Owned: Send + Sync> + ?Sized + 'static;
    fn state(node: u32) -> <Self::State as State>::Owned;
    fn node(state: &Self::State) -> u32;
}

impl Code for u32 {
    type State = u32;

    fn state(node: u32) -> u32 {
        node
    }

    fn node(state: &u32) -> u32 {
        *state
    }
}

impl Code for String {
    type State = String;

    fn state(node: u32) -> String {
        node.to_string()
    }

    fn node(state: &String) -> u32 {
        state.parse().unwrap()
    }
}

/// Most of it is left out of its hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Clashing(pub(super) u32);

impl Hash for Clashing {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0 % 7).hash(hasher);
    }
}

impl Code for Clashing {
    type State = Self;

    fn state(node: u32) -> Self {
        Self(node)
    }

    fn node(state: &Self) -> u32 {
        state.0
    }
}

/// Wide and packed. Pairs of states differ only in how many zeros they end in, and a few are far longer.
pub(super) struct Wide;

impl Code for Wide {
    type State = [u8];

    fn state(node: u32) -> Vec<u8> {
        let (half, mut state) = (node / 2, vec![7; 1500]);
        (state[3], state[701], state[1499]) = ((half % 8) as u8, (half / 8) as u8, (half % 3) as u8);
        state.extend((0..half % 4 * 10 + if half % 31 == 0 { half } else { 0 }).map(|at| at as u8));
        state.resize(state.len().next_multiple_of(2) + node as usize % 2, 0);
        state
    }

    fn node(state: &[u8]) -> u32 {
        let node = 2 * (u32::from(state[3]) + 8 * u32::from(state[701])) + state.len() as u32 % 2;
        assert_eq!(state, Self::state(node));
        node
    }
}

/// The propositions are `odd` of a node, `high` of an action and the guard's `free`. The quantity is the action.
pub(super) struct Shown<'g, C> {
    graph: &'g Graph,
    pub(super) calls: AtomicUsize,
    code: PhantomData<fn() -> C>,
}

impl<'g, C> Shown<'g, C> {
    pub(super) fn new(graph: &'g Graph) -> Self {
        Self { graph, calls: AtomicUsize::new(0), code: PhantomData }
    }
}

impl<C: Code> System for Shown<'_, C> {
    type State = C::State;
    type Action = u16;
    type Error = &'static str;

    fn initial_states(&self) -> Vec<<C::State as State>::Owned> {
        self.graph.initial.iter().map(|&node| C::state(node)).collect()
    }

    fn successors(&self, state: &C::State, steps: &mut Steps<C::State, u16>) -> Result<(), &'static str> {
        self.calls.fetch_add(1, Relaxed);
        let node = C::node(state);
        for edge in &self.graph.edges[node as usize] {
            let step = steps.push(edge.action, C::state(edge.target)).marks(edge.marks());
            let step = edge.classes().fold(step, |step, class| step.class(class));
            if let Some(guard) = edge.guard() {
                step.guard(&guard);
            }
        }
        if is_cut(node) {
            steps.cut();
        }
        if self.graph.faulty == Some(node) { Err("faulty") } else { Ok(()) }
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, C::State, u16>, PropositionError> {
        match name {
            "odd" => Ok(Proposition::state(|state| C::node(state) % 2 == 1)),
            "high" => Ok(Proposition::step(|_, &action| action >= 300)),
            "free" => Ok(Proposition::guard_variable(0)),
            _ => Err(PropositionError::unknown(name, ["odd", "high", "free"])),
        }
    }

    fn quantity(&self, _: &str) -> Result<Quantity<'_, C::State, u16>, PropositionError> {
        Ok(Quantity::new(|_, action: Option<&u16>| Ok::<_, &str>(action.map_or(-1, |&action| action.into()))))
    }
}
