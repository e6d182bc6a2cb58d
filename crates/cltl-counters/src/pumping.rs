//! Whether the values of a counter graph under the sup semantics have no finite bound.
//!
//! Each counter is abstracted to small or large. A node is a base node with the set of large counters,
//! in a layer named by a set of *frozen* counters. A layer has three kinds of transition:
//!
//! - a base transition that clears no frozen counter and observes only large ones;
//! - forgetting that a counter is large;
//! - pumping a counter, which makes it large, if the node lies on a cycle that increments it in the layer
//!   where it is frozen too. The cycle may pump and observe other counters, to any depth.
//!
//! The values are unbounded exactly when the layer with nothing frozen has an accepting run with
//! infinitely many base transitions. Repeating each pumping cycle `k` times turns it into a run worth `k`.
//! A counter is only pumped where a transition increments it: any cycle passes such a node, and can be
//! entered from there instead. With `k` counters there are at most `3^k` nodes for each base node.
//!
//! The duties of this graph are those of its base transitions. A pump asks for nothing here, though its cycle may: a
//! caller with strong duties must hide what it bans from the base graph, and then ask again.

use std::ops::ControlFlow;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use cltl_graph::{
    Account, Duties, Duty, Graph, LimitError, Marks, NodeId, Search, Transition, Visitor, internal_error,
};

use crate::{ActionBits, Counter, CounterGraph, bit_of, counters_in};

const FORGET: u32 = 1 << 31;
/// The tag for pumping counter 0. The other counters follow.
const PUMP: u32 = FORGET + 1;
/// The most nodes for one base node, times the number of counters: each has about that many transitions.
const MAX_WEIGHT: usize = 1 << 23;
/// With no more counters than this, that limit cannot be reached.
const FEW_COUNTERS: usize = 12;
const _: () = assert!(3_usize.pow(FEW_COUNTERS as u32) * FEW_COUNTERS <= MAX_WEIGHT);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Node {
    base: NodeId,
    /// Disjoint from `frozen`: a frozen counter is never observed, so its size does not matter.
    large: u64,
    frozen: u64,
}

/// What a transition of a [`Pumping`] graph stands for.
#[derive(Clone, Copy, Debug)]
pub enum PumpStep {
    /// A transition of the base graph.
    Base(Transition),
    /// Nothing.
    Forget,
    /// Going round a cycle through `start`, a node of a deeper layer, that increments `counter`.
    Pump {
        /// The counter that grows.
        counter: Counter,
        /// Where the cycle starts and ends.
        start: NodeId,
    },
}

/// A graph that has an accepting run exactly when `base` has runs of arbitrarily high value.
#[derive(Debug)]
pub struct Pumping<'a, G> {
    base: &'a mut G,
    nodes: IndexSet<Node, DefaultHashBuilder>,
    /// One search for the layers with one frozen counter, one for those with two, and so on.
    searches: Vec<Search<u64>>,
    /// The counters incremented on the cycles of each finished component.
    increments: Vec<u64>,
    /// How many nodes each base node has, if there are many counters.
    copies: HashMap<NodeId, usize>,
}

impl<'a, G: CounterGraph> Pumping<'a, G> {
    /// The abstraction of `base`.
    pub fn new(base: &'a mut G) -> Self {
        let searches = vec![Search::default(); base.counter_count()];
        Self { base, nodes: IndexSet::default(), searches, increments: Vec::new(), copies: HashMap::new() }
    }

    /// The node for `base` with nothing frozen and these counters (as bits) large. Runs start with none.
    pub fn node_at(&mut self, base: NodeId, large: u64) -> Result<NodeId, LimitError> {
        self.node(Node { base, large, frozen: 0 })
    }

    /// The base node of `node`, and its large counters.
    pub fn place(&self, node: NodeId) -> (NodeId, u64) {
        let Node { base, large, .. } = self.nodes[node.index()];
        (base, large)
    }

    /// The nodes found so far that have nothing frozen.
    pub fn outer_nodes(&self) -> Vec<NodeId> {
        (0..)
            .zip(&self.nodes)
            .filter(|(_, node)| node.frozen == 0)
            .map(|(index, _)| NodeId::new(index))
            .collect()
    }

    /// What `transition` stands for.
    pub fn step(&self, transition: Transition) -> Result<PumpStep, LimitError> {
        let Some(index) = transition.tag().checked_sub(PUMP) else {
            return Ok(self.base_transition(transition).map_or(PumpStep::Forget, PumpStep::Base));
        };
        let Node { base, large, frozen } = self.nodes[transition.target().index()];
        let counter = Counter::new(index as usize)?;
        let start = Node { base, large: large & !bit_of(counter), frozen: frozen | bit_of(counter) };
        let start = self.nodes.get_index_of(&start).ok_or_else(|| internal_error("a pump has no cycle"))?;
        Ok(PumpStep::Pump { counter, start: NodeId::checked(start)? })
    }

    fn base_transition(&self, transition: Transition) -> Option<Transition> {
        (transition.tag() < FORGET)
            .then(|| Transition::new(self.place(transition.target()).0, transition.tag()))
    }

    /// The counters (as bits) that `transition` increments, if it is a base transition.
    pub fn increments(&self, transition: Transition) -> u64 {
        self.base_transition(transition).map_or(0, |base| self.base.actions(base).increment_bits())
    }

    /// The component of a node that a [`PumpStep::Pump`] leads to.
    pub fn component(&self, node: NodeId) -> Option<u32> {
        let depth = self.nodes[node.index()].frozen.count_ones() as usize;
        self.searches.get(depth.checked_sub(1)?)?.result(node)
    }

    fn node(&mut self, node: Node) -> Result<NodeId, LimitError> {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new && self.searches.len() > FEW_COUNTERS {
            let copies = self.copies.entry(node.base).or_default();
            *copies += 1;
            let most = MAX_WEIGHT / self.searches.len();
            LimitError::ensure("combinations of growing counters in one state", most, *copies)?;
        }
        NodeId::checked(index)
    }

    /// Searching a layer may search the next, so calls nest once for each counter and no deeper.
    fn can_pump(&mut self, at: Node, counter: Counter) -> Result<bool, LimitError> {
        let start = self.node(Node { frozen: at.frozen | bit_of(counter), ..at })?;
        let depth = at.frozen.count_ones() as usize;
        let mut search = std::mem::take(&mut self.searches[depth]);
        let component = search.run(self, start)?;
        self.searches[depth] = search;
        let component = component.ok_or_else(|| internal_error("the search for a pump was interrupted"))?;
        Ok(self.increments[component as usize] & bit_of(counter) != 0)
    }
}

impl<G: CounterGraph> Visitor for Pumping<'_, G> {
    type Summary = u64;

    fn expand(&mut self, node: NodeId, _: &mut u64, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        self.successors(node, out)
    }

    fn merge(&mut self, increments: &mut u64, other: u64) {
        *increments |= other;
    }

    fn inside(&mut self, increments: &mut u64, transition: Transition) -> ControlFlow<()> {
        *increments |= self.increments(transition);
        ControlFlow::Continue(())
    }

    fn finish(&mut self, _: &[NodeId], increments: u64) -> Result<u32, LimitError> {
        self.increments.push(increments);
        Ok(self.increments.len() as u32 - 1)
    }
}

impl<G: CounterGraph> Graph for Pumping<'_, G> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        self.base.initial_nodes()?.into_iter().map(|base| self.node_at(base, 0)).collect()
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let at = self.nodes[node.index()];
        let first = out.len();
        self.base.successors(at.base, out)?;
        let (mut kept, mut growing) = (first, 0);
        for index in first..out.len() {
            let transition = out[index];
            let actions = self.base.actions(transition);
            let observable = at.large & !actions.reset_bits();
            if actions.cleared_bits() & at.frozen == 0 && actions.observe_bits() & !observable == 0 {
                growing |= actions.increment_bits() & !actions.reset_bits();
                let next =
                    Node { base: transition.target(), large: at.large & !actions.cleared_bits(), ..at };
                out[kept] = Transition::new(self.node(next)?, transition.tag());
                kept += 1;
            }
        }
        out.truncate(kept);
        for counter in counters_in(at.large) {
            out.push(Transition::new(self.node(Node { large: at.large & !bit_of(counter), ..at })?, FORGET));
        }
        for counter in counters_in(growing & !at.large & !at.frozen) {
            if self.can_pump(at, counter)? {
                let pumped = self.node(Node { large: at.large | bit_of(counter), ..at })?;
                out.push(Transition::new(pumped, PUMP + counter.index() as u32));
            }
        }
        Ok(())
    }

    /// With no mark to meet, one is made up for base transitions: a run must not end in silent steps.
    fn marks(&self, transition: Transition) -> Marks {
        match self.base_transition(transition) {
            Some(_) if self.base.required_marks().is_empty() => self.required_marks(),
            Some(base) => self.base.marks(base),
            None => Marks::NONE,
        }
    }

    fn required_marks(&self) -> Marks {
        let required = self.base.required_marks();
        if required.is_empty() { Marks::from_bits(1) } else { required }
    }

    fn duties(&self) -> Option<&dyn Duties> {
        self.base.duties().map(|_| self as _)
    }
}

impl<G: CounterGraph> Duties for Pumping<'_, G> {
    fn of_node(&self, node: NodeId) -> &[Duty] {
        self.base.duties().map_or(&[], |duties| duties.of_node(self.place(node).0))
    }

    fn of_transition(&self, transition: Transition) -> Account<'_> {
        let base = self.base.duties().zip(self.base_transition(transition));
        base.map(|(duties, transition)| duties.of_transition(transition)).unwrap_or_default()
    }
}
