//! Finding a lasso that is short.
//!
//! A depth-first search proves that a lasso exists, but may wander for millions of steps on the way. So
//! the lasso is looked for in a ball around the start that grows fourfold until it holds an accepting
//! component. The prefix is a shortest path to the nearest such component, and the cycle goes by shortest
//! paths from mark to mark inside it. If the ball outgrows its budget, the search starts over among the nodes that
//! the depth-first search left open. The cost is linear in the size of the last ball, for each mark.

use crate::{Ball, Components, Filtered, Graph, Lasso, LimitError, Liveness, NodeId, Transition};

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
        let mut inner = Filtered::new(graph, |_, _, transition| ball.is_expanded(transition.target()));
        let mut components = Components::new(inner.node_bound());
        for node in ball.expanded() {
            let component = components.visit(&mut inner, node)?;
            if components.is_accepting(component) {
                let inside =
                    |_: &G, _, transition: Transition| components.get(transition.target()) == Some(component);
                let cycle = Ball::new(graph).cycle(&mut Filtered::new(graph, inside), node)?;
                let prefix = ball.path_to(node);
                return Ok(Some(Lasso::new(prefix.start, prefix.transitions, cycle)));
            }
        }
        if ball.is_complete() || size >= budget {
            return Ok(None);
        }
        size = size.saturating_mul(4);
    }
}
