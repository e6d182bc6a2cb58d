//! The runs of a counter graph that are worth `n` or better, as a plain graph.
//!
//! A node is a node of the base graph with the value of each counter. Values stop growing once they
//! have passed the threshold, so there are at most `(n + 2)^k` times as many nodes, for `k` counters.
//!
//! Few of them need be searched. When a node turns out to be dead, the reasons why its transitions fail add up to a
//! [prospect](prospects) of its base node. That refutes other valuations too, and still holds when the threshold is moved.

mod learn;
mod lifts;
mod nodes;
mod prospects;

use cltl_graph::{
    Account, Duties, Duty, Graph, LimitError, Marks, NodeId, Transition, internal_error, reserve,
};
use cltl_logic::Level;
use smallvec::{SmallVec, smallvec};

use self::lifts::Lifts;
use self::nodes::Nodes;
use self::prospects::{Prospects, Scale, Worth};
use crate::{Counter, CounterGraph, Demand, Effect, MAX_COUNT, Semantics, bit_of, counters_in};

/// The accepting runs of this graph are those of the base graph that observe only values of at least
/// `n` (sup semantics), or of at most `n` (inf semantics). Transitions keep their tags.
#[derive(Debug)]
pub struct Threshold<'a, G> {
    base: &'a mut G,
    demand: Demand,
    scale: Scale,
    n: Worth,
    nodes: Nodes,
    prospects: Prospects,
    lifts: Option<Lifts>,
    scratch: Scratch,
}

/// Buffers that are kept between calls.
#[derive(Debug, Default)]
struct Scratch {
    transitions: Vec<Transition>,
    ranked: Vec<(Rank, Transition)>,
    /// The values after a transition.
    next: Vec<u64>,
    prospect: Vec<Worth>,
}

/// The greater, the more promising: first by the known prospects, and then by the values.
type Rank = (i64, i64);

impl<'a, G: CounterGraph> Threshold<'a, G> {
    /// The runs of `base` that are worth `n` or better.
    pub fn new(base: &'a mut G, semantics: Semantics, n: u64) -> Self {
        let (counters, bound, least_closing) =
            (base.counter_count(), base.node_bound(), base.least_closing());
        let scale = Scale::new(semantics, least_closing);
        Self {
            base,
            demand: Demand::new(semantics, n, least_closing),
            scale,
            n: n.min(MAX_COUNT) as Worth,
            nodes: Nodes::new(counters, bound),
            prospects: Prospects::new(scale, counters, bound),
            lifts: None,
            scratch: Scratch::default(),
        }
    }

    /// Moves the threshold to `n`. Nodes are numbered afresh, and what has been learnt is kept.
    pub fn move_to(&mut self, n: u64) {
        self.demand = Demand::new(self.demand.semantics(), n, self.base.least_closing());
        self.n = n.min(MAX_COUNT) as Worth;
        self.nodes = Nodes::new(self.base.counter_count(), self.base.node_bound());
    }

    /// Forgets what has been learnt. The threshold must be moved before the next search.
    pub fn forget(&mut self) {
        self.prospects = Prospects::new(self.scale, self.base.counter_count(), self.base.node_bound());
    }

    /// The node for `base` with every counter at 0, unless it is known to be dead.
    pub fn start_at(&mut self, base: NodeId) -> Result<Option<NodeId>, LimitError> {
        let mut zero: SmallVec<[u64; 4]> = smallvec![0; self.base.counter_count()];
        Ok(self.enter(base, &mut zero)?.map(|(_, node)| node))
    }

    /// Under the sup semantics, lets a cycle that increments a counter and clears none lift it past the threshold at once. A run then
    /// stands for one with [turns](Self::turn) of such cycles put in, whose duties are not looked at. Call it before any search.
    #[must_use]
    pub fn with_lifts(mut self) -> Self {
        self.lifts = (self.demand.semantics() == Semantics::Sup).then(|| Lifts::new(self.base.node_bound()));
        self
    }

    /// The counters (as bits) that are lifted at a node of the base graph.
    #[inline]
    pub fn lifted(&mut self, base: NodeId) -> Result<u64, LimitError> {
        self.lifts.as_mut().map_or(Ok(0), |lifts| lifts.at(self.base, base))
    }

    /// A cycle of the base graph from `base` that lifts `counter`.
    pub fn turn(&mut self, base: NodeId, counter: Counter) -> Result<Vec<Transition>, LimitError> {
        self.lifts.as_ref().ok_or_else(|| internal_error("nothing is lifted"))?.turn(self.base, base, counter)
    }

    /// Lifts no counter from now on. The threshold must be moved before the next search.
    pub fn drop_lifts(&mut self) {
        self.lifts = None;
    }

    /// The base graph.
    pub fn base(&mut self) -> &mut G {
        self.base
    }

    /// How many base nodes have been met at this threshold, and how many more valuations they have than one each.
    pub fn sizes(&self) -> (usize, usize) {
        self.nodes.sizes()
    }

    /// The node of the base graph under `node`.
    pub fn base_node(&self, node: NodeId) -> NodeId {
        self.nodes.base(node)
    }

    /// The transition of the base graph under `transition`.
    pub fn base_transition(&self, transition: Transition) -> Transition {
        Transition::new(self.base_node(transition.target()), transition.tag())
    }

    /// A value that no run beats, once every initial node is known to be dead. It is worse than the threshold, often by far.
    pub fn unbeaten(&mut self) -> Result<Level, LimitError> {
        let (zero, mut best) = (vec![0; self.base.counter_count()], self.scale.nothing);
        for start in self.base.initial_nodes()? {
            best = self
                .scale
                .better(best, self.refutation(start, &zero).map_or(self.just_short(), |found| found.1));
        }
        Ok(u64::try_from(best).map_or(Level::None, Level::Finite))
    }

    /// The best worth that misses the threshold.
    fn just_short(&self) -> Worth {
        if self.demand.semantics() == Semantics::Sup { self.n - 1 } else { self.n + 1 }
    }

    /// A prospect by which no run from `base` with `values` meets the threshold, and its worth.
    #[inline]
    fn refutation(&self, base: NodeId, values: &[u64]) -> Option<(&[Worth], Worth)> {
        self.prospects.tightest(base, values).filter(|&(_, worth)| self.scale.beats(self.n, worth))
    }

    /// Writes the values after `transition` from `node` to `next`, and returns the counters (as bits) that miss the threshold.
    #[inline]
    fn step(&self, node: NodeId, transition: Transition, effect: &Effect, next: &mut Vec<u64>) -> u64 {
        next.clear();
        next.extend(self.nodes.values(node).iter().copied());
        let mut missing = 0;
        for counter in effect.actions.counters() {
            let committed = || self.base.committed(transition) & bit_of(counter) != 0;
            let value = &mut next[counter.index()];
            *value = self.demand.after(counter, *value, effect, committed).unwrap_or_else(|| {
                missing |= bit_of(counter);
                if effect.actions.observes(counter) { 0 } else { self.demand.ceiling() }
            });
        }
        missing
    }

    #[inline]
    fn lift(&mut self, base: NodeId, values: &mut [u64]) -> Result<(), LimitError> {
        counters_in(self.lifted(base)?).for_each(|counter| values[counter.index()] = self.demand.ceiling());
        Ok(())
    }

    /// The node that is entered at `base` with `values`, unless it is refuted.
    #[inline]
    fn enter(&mut self, base: NodeId, values: &mut [u64]) -> Result<Option<(Rank, NodeId)>, LimitError> {
        self.lift(base, values)?;
        let Some(hope) = self.prospects.hope(base, values, self.n) else { return Ok(None) };
        let total = values.iter().fold(0, |total: Worth, &value| total.saturating_add_unsigned(value));
        let rank = (hope, self.scale.merit(total));
        Ok(Some((rank, self.nodes.find_or_add(base, values)?)))
    }
}

impl<G: CounterGraph> Graph for Threshold<'_, G> {
    /// The most promising come first, so that their death refutes the rest.
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        let (mut values, mut ranked) = (vec![0; self.base.counter_count()], Vec::new());
        for start in self.base.initial_nodes()? {
            values.fill(0);
            reserve(&mut ranked, 1)?;
            ranked.extend(self.enter(start, &mut values)?);
        }
        ranked.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        Ok(ranked.into_iter().map(|(_, node)| node).collect())
    }

    /// The most promising come last, which is where a search starts.
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let mut scratch = std::mem::take(&mut self.scratch);
        let Scratch { transitions, ranked, next, .. } = &mut scratch;
        self.base.successors(self.base_node(node), transitions)?;
        for transition in transitions.drain(..) {
            if self.step(node, transition, &self.base.effect(transition), next) == 0
                && let Some((rank, target)) = self.enter(transition.target(), next)?
            {
                ranked.push((rank, Transition::new(target, transition.tag())));
            }
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        out.extend(ranked.drain(..).map(|(_, transition)| transition));
        self.scratch = scratch;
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
