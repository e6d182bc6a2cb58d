//! Whether some run is worth `n`, by a search of the graph whose nodes carry the values of the counters.
//!
//! One [`Threshold`] graph serves every `n`, so each probe starts from what the others have learnt, and one that fails says by how much.

use cltl_counters::{MAX_COUNT, Threshold};
use cltl_graph::{Duties, Graph, Lasso, LimitError, Liveness, Marks, NodeId, NodeTable, Transition, reserve};
use cltl_logic::Level;

use super::runs::lasso_from;
use super::turns::with_turns;
use crate::Error;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

/// The search for a ceiling gives up when nodes have this many valuations each, and a few to spare.
const VALUATIONS: usize = 3;
const SPARE_VALUATIONS: usize = 1 << 10;

/// What a probe finds.
pub(super) enum Probed {
    /// A run that is worth what was asked, or better.
    Run(ProductLasso),
    /// There is none, nor any that beats this score.
    Unbeaten(Level),
}

/// What the searches for different `n` share.
pub(super) struct Explicit<'p, 'a> {
    graph: Threshold<'p, SpaceProduct<'a>>,
}

impl<'p, 'a> Explicit<'p, 'a> {
    pub(super) fn new(product: &'p mut SpaceProduct<'a>, side: Side) -> Self {
        Self { graph: Threshold::new(product, side.semantics(), 0).with_lifts() }
    }

    pub(super) fn product(&mut self) -> &mut SpaceProduct<'a> {
        self.graph.base()
    }

    /// Looks for a run that is worth `n` or better.
    pub(super) fn probe(&mut self, n: u64) -> Result<Probed, Error> {
        loop {
            let graph = &mut self.graph;
            graph.move_to(n);
            let mut liveness = Liveness::new(graph);
            let starts = graph.initial_nodes()?;
            let Some(start) = first_live(graph, &mut liveness, &starts, Threshold::bury)? else {
                return Ok(Probed::Unbeaten(graph.unbeaten()?));
            };
            let lasso = lasso_from(graph, &mut liveness, start)?;
            let run = lower(graph, &lasso);
            match with_turns(graph, run, n)? {
                Some(run) => return Ok(Probed::Run(run)),
                None => graph.drop_lifts(),
            }
        }
    }

    /// A finite score that no run beats, for a sup, if about one pass over the product shows it.
    ///
    /// This is a probe for the largest number of all. Any prospect refutes that, so few nodes are searched twice. But it would go
    /// round for ever on a cycle that increments one counter and resets another, so it is rationed.
    pub(super) fn ceiling(&mut self) -> Result<Option<Level>, Error> {
        self.ceiling_after(&[])
    }

    /// As [`ceiling`](Self::ceiling), which looks no further than the first observation. This starts afresh from the last ones, so
    /// that each is weighed against what comes after it.
    pub(super) fn lower_ceiling(&mut self) -> Result<Option<Level>, Error> {
        self.graph.forget();
        let seeds = after_observations(self.graph.base())?;
        self.ceiling_after(&seeds)
    }

    /// Learns what it can of `seeds`, which are nodes of the product, and then of the initial nodes.
    fn ceiling_after(&mut self, seeds: &[NodeId]) -> Result<Option<Level>, Error> {
        self.graph.move_to(MAX_COUNT);
        let starts = self.graph.base().initial_nodes()?;
        let rationed = &mut Rationed { graph: &mut self.graph, gave_up: false };
        let mut liveness = Liveness::new(rationed);
        for (position, &base) in seeds.iter().chain(&starts).enumerate() {
            let start = rationed.graph.start_at(base)?;
            let live = first_live(rationed, &mut liveness, start.as_slice(), Rationed::bury)?;
            if rationed.gave_up || live.is_some() && position >= seeds.len() {
                return Ok(None);
            }
        }
        Ok(Some(self.graph.unbeaten()?))
    }
}

/// The nodes that are first reached by an observation. Those that take more observations to reach come first.
fn after_observations(product: &mut SpaceProduct<'_>) -> Result<Vec<NodeId>, LimitError> {
    let (mut seen, mut transitions) = (NodeTable::<bool>::new(product.node_bound()), Vec::new());
    let (mut waves, mut wave) = (Vec::new(), product.initial_nodes()?);
    while !wave.is_empty() {
        let (mut seeds, mut next_wave, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for seed in wave {
            if !seen.get(seed) {
                seen.set(seed, true)?;
                seeds.push(seed);
                open.push(seed);
            }
            while let Some(node) = open.pop() {
                product.successors(node, &mut transitions)?;
                for to in transitions.drain(..) {
                    if product.observes(to) {
                        reserve(&mut next_wave, 1)?;
                        next_wave.push(to.target());
                    } else if !seen.get(to.target()) {
                        seen.set(to.target(), true)?;
                        open.push(to.target());
                    }
                }
            }
        }
        waves.push(seeds);
        wave = next_wave;
    }
    Ok(waves.into_iter().skip(1).rev().flatten().collect())
}

/// A threshold graph that has no more transitions once its nodes have too many valuations.
struct Rationed<'g, 'p, 'a> {
    graph: &'g mut Threshold<'p, SpaceProduct<'a>>,
    gave_up: bool,
}

impl Rationed<'_, '_, '_> {
    fn bury(&mut self, component: &[NodeId]) -> Result<(), LimitError> {
        if self.gave_up { Ok(()) } else { self.graph.bury(component) }
    }
}

impl Graph for Rationed<'_, '_, '_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        self.graph.initial_nodes()
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let (bases, more) = self.graph.sizes();
        self.gave_up |= more > (VALUATIONS - 1) * bases + SPARE_VALUATIONS;
        if self.gave_up { Ok(()) } else { self.graph.successors(node, out) }
    }

    fn marks(&self, transition: Transition) -> Marks {
        self.graph.marks(transition)
    }

    fn required_marks(&self) -> Marks {
        self.graph.required_marks()
    }

    fn duties(&self) -> Option<&dyn Duties> {
        self.graph.duties()
    }
}

/// The first of `starts` that is live. Each dead component on the way goes to `bury`.
fn first_live<G: Graph>(
    graph: &mut G,
    liveness: &mut Liveness,
    starts: &[NodeId],
    bury: impl Fn(&mut G, &[NodeId]) -> Result<(), LimitError>,
) -> Result<Option<NodeId>, LimitError> {
    for &start in starts {
        let mut buried = Ok(());
        let is_live = liveness.is_live_with(graph, start, |graph, dead: &[NodeId]| {
            if buried.is_ok() {
                buried = bury(graph, dead);
            }
        });
        buried?;
        if is_live? {
            return Ok(Some(start));
        }
    }
    Ok(None)
}

/// A run that is worth `n` or better.
pub(super) fn explicit(
    product: &mut SpaceProduct<'_>,
    side: Side,
    n: u64,
) -> Result<Option<ProductLasso>, Error> {
    Ok(match Explicit::new(product, side).probe(n)? {
        Probed::Run(run) => Some(run),
        Probed::Unbeaten(_) => None,
    })
}

/// The run of the product under a run of its threshold graph.
pub(super) fn lower(graph: &Threshold<'_, SpaceProduct<'_>>, found: &Lasso) -> ProductLasso {
    let mut lasso = ProductLasso::of(found);
    lasso.start = graph.base_node(lasso.start);
    lasso.transitions.iter_mut().for_each(|transition| *transition = graph.base_transition(*transition));
    lasso
}
