//! Finding a lasso that is short.
//!
//! A depth-first search proves that a lasso exists, but may wander for millions of steps on the way. So
//! the lasso is looked for in a ball around the start that grows fourfold until it holds an accepting
//! component. The prefix is a shortest path to the nearest such component, and the cycle goes by shortest
//! paths from mark to mark inside it. If the ball outgrows its budget, the search starts over among the nodes that
//! the depth-first search left open. The cost is linear in the size of the last ball, for each mark.

use std::rc::Rc;

use crate::refine::FairPart;
use crate::{
    Ball, Components, Filtered, Graph, Lasso, LimitError, Liveness, NodeId, NodeTable, Refiner, Transition,
};

const FIRST_BALL: usize = 4;

/// How many nodes may be unfolded in the hope of a short lasso: this many, or this share of a large graph.
const BUDGET: usize = 1 << 12;
const BUDGET_SHARE: usize = 64;

/// A short accepting lasso from `start`, if there is one. `liveness` holds what is known of `graph`.
pub fn short_lasso<G: Graph + ?Sized>(
    graph: &mut G,
    liveness: &mut Liveness,
    start: NodeId,
) -> Result<Option<Lasso>, LimitError> {
    let budget = BUDGET.max(graph.node_bound() / BUDGET_SHARE);
    let not_dead =
        &mut Filtered::new(graph, |_, _, transition| liveness.known(transition.target()) != Some(false));
    if let Some(lasso) = nearest_lasso(not_dead, start, budget)? {
        return Ok(Some(lasso));
    }
    liveness.is_live(graph, start)?;
    let live =
        &mut Filtered::new(graph, |_, _, transition| liveness.known(transition.target()) == Some(true));
    nearest_lasso(live, start, usize::MAX)
}

/// A lasso within the `budget` nodes nearest to `start`.
fn nearest_lasso<G: Graph>(graph: &mut G, start: NodeId, budget: usize) -> Result<Option<Lasso>, LimitError> {
    let mut ball = Ball::new(graph);
    ball.restart(&[start])?;
    let mut size = FIRST_BALL;
    loop {
        ball.grow(graph, size.min(budget), |_, _, _| false)?;
        let inner = &mut Filtered::new(graph, |_, _, transition| ball.is_expanded(transition.target()));
        let nodes: Vec<NodeId> = ball.expanded().collect();
        let mut refiner = Refiner::new(inner.node_bound());
        for component in Components::new(inner.node_bound()).accepting_groups(inner, &nodes)? {
            let part = match inner.duties() {
                None => Some(FairPart { nodes: component, bans: Rc::default() }),
                Some(_) => refiner.fair_part(inner, &component)?,
            };
            if let Some(part) = part {
                let prefix = ball.path_to(part.nodes[0])?;
                return Ok(Some(Lasso::new(prefix.start, prefix.transitions, cycle_in(graph, &part)?)));
            }
        }
        if ball.is_complete() || size >= budget {
            return Ok(None);
        }
        size = size.saturating_mul(4);
    }
}

/// An accepting cycle from the first node of `part`.
fn cycle_in<G: Graph>(graph: &mut G, part: &FairPart) -> Result<Vec<Transition>, LimitError> {
    let mut members = NodeTable::new(graph.node_bound());
    part.nodes.iter().try_for_each(|&node| members.set(node, true))?;
    let inside =
        |graph: &G, _, to: Transition| members.get(to.target()) && part.bans.allow_step(graph.duties(), to);
    Ball::new(graph).cycle(&mut Filtered::new(graph, inside), part.nodes[0])
}
