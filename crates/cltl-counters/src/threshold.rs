//! The runs of a counter graph that are worth `n` or better, as a plain graph.
//!
//! A node is a node of the base graph with the value of each counter. Values stop growing once they
//! have passed the threshold, so there are at most `(n + 2)^k` times as many nodes, for `k` counters.
//! Under the sup semantics larger values allow every run that smaller ones do, and under the inf
//! semantics the reverse. So once a node is known to be dead, the nodes that it dominates are left out.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use smallvec::{SmallVec, smallvec};

use cltl_graph::{Account, Duties, Duty, Graph, LimitError, Marks, NodeId, Transition};

use crate::{CounterGraph, Demand, Semantics, bit_of};

type Values = SmallVec<[u64; 2]>;

/// How many dead valuations are remembered for a base node. More would prune more, and cost more to scan.
const REMEMBERED: usize = 8;

/// The accepting runs of this graph are those of the base graph that observe only values of at least
/// `n` (sup semantics), or of at most `n` (inf semantics). Transitions keep their tags.
#[derive(Debug)]
pub struct Threshold<'a, G> {
    base: &'a mut G,
    demand: Demand,
    nodes: IndexSet<(NodeId, Values), DefaultHashBuilder>,
    dead: HashMap<NodeId, SmallVec<[NodeId; 4]>>,
    scratch: Vec<Transition>,
}

impl<'a, G: CounterGraph> Threshold<'a, G> {
    /// The runs of `base` that are worth `n` or better.
    pub fn new(base: &'a mut G, semantics: Semantics, n: u64) -> Self {
        let demand = Demand::new(semantics, n, base.least_closing());
        Self { base, demand, nodes: IndexSet::default(), dead: HashMap::new(), scratch: Vec::new() }
    }

    /// The node of the base graph under `node`.
    pub fn base_node(&self, node: NodeId) -> NodeId {
        self.nodes[node.index()].0
    }

    /// The transition of the base graph under `transition`.
    pub fn base_transition(&self, transition: Transition) -> Transition {
        Transition::new(self.base_node(transition.target()), transition.tag())
    }

    /// Records that no accepting run starts at any of `nodes`.
    pub fn bury(&mut self, nodes: &[NodeId]) {
        for &node in nodes {
            let (base, values) = &self.nodes[node.index()];
            let dead = self.dead.entry(*base).or_default();
            dead.retain(|old| !dominates(self.demand.semantics(), values, &self.nodes[old.index()].1));
            if dead.len() == REMEMBERED {
                dead.remove(0);
            }
            dead.push(node);
        }
    }

    fn is_dominated(&self, base: NodeId, values: &Values) -> bool {
        let beats = |dead: &NodeId| dominates(self.demand.semantics(), &self.nodes[dead.index()].1, values);
        self.dead.get(&base).is_some_and(|dead| dead.iter().any(beats))
    }

    /// The values after `transition`, unless it makes the run worse than the threshold.
    fn after(&self, mut values: Values, transition: Transition) -> Option<Values> {
        let effect = self.base.effect(transition);
        for counter in effect.actions.counters() {
            let committed = || self.base.committed(transition) & bit_of(counter) != 0;
            values[counter.index()] =
                self.demand.after(counter, values[counter.index()], &effect, committed)?;
        }
        Some(values)
    }

    fn node(&mut self, base: NodeId, values: Values) -> Result<NodeId, LimitError> {
        NodeId::checked(self.nodes.insert_full((base, values)).0)
    }
}

fn dominates(semantics: Semantics, strong: &Values, weak: &Values) -> bool {
    strong.iter().zip(weak).all(|(strong, weak)| match semantics {
        Semantics::Sup => strong >= weak,
        Semantics::Inf => strong <= weak,
    })
}

impl<G: CounterGraph> Graph for Threshold<'_, G> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        let zero: Values = smallvec![0; self.base.counter_count()];
        self.base.initial_nodes()?.into_iter().map(|node| self.node(node, zero.clone())).collect()
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let (base, values) = self.nodes[node.index()].clone();
        let first = out.len();
        let mut transitions = std::mem::take(&mut self.scratch);
        self.base.successors(base, &mut transitions)?;
        for transition in transitions.drain(..) {
            let target = transition.target();
            if let Some(values) =
                self.after(values.clone(), transition).filter(|next| !self.is_dominated(target, next))
            {
                out.push(Transition::new(self.node(target, values)?, transition.tag()));
            }
        }
        self.scratch = transitions;
        // A search takes the last transition first. The best values go there, so that their death prunes the rest.
        out[first..].sort_by_key(|transition| {
            let total: i128 = self.nodes[transition.target().index()].1.iter().copied().map(i128::from).sum();
            if self.demand.semantics() == Semantics::Sup { total } else { -total }
        });
        Ok(())
    }

    fn marks(&self, transition: Transition) -> Marks {
        self.base.marks(self.base_transition(transition))
    }

    fn required_marks(&self) -> Marks {
        self.base.required_marks()
    }

    fn duties(&self) -> Option<&dyn Duties> {
        self.base.duties().map(|_| self as _)
    }
}

impl<G: CounterGraph> Duties for Threshold<'_, G> {
    fn of_node(&self, node: NodeId) -> &[Duty] {
        self.base.duties().map_or(&[], |duties| duties.of_node(self.base_node(node)))
    }

    fn of_transition(&self, transition: Transition) -> Account<'_> {
        self.base
            .duties()
            .map(|duties| duties.of_transition(self.base_transition(transition)))
            .unwrap_or_default()
    }
}
