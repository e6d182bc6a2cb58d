//! The inf, when a run observes its one counter at most once and never resets it.
//!
//! The score is then the fewest increments on a path to an observation after which an accepting run goes
//! on, or 0 if some accepting run observes nothing. That is a shortest path with weights 0 and 1, found
//! level by level in linear time.

use cltl_counters::{ActionBits, CounterGraph};
use cltl_graph::{Graph, Liveness, NodeTable, Transition, reserve};
use cltl_logic::Level;

use super::{Best, Context, can_go_on, lasso_from, silent_run};
use crate::Error;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

/// A transition, and the position among the settled nodes of its source if it has one.
type Arrival = (Transition, Option<u32>);

pub(super) fn shortest(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    if let Some(best) = silent_run(product, context)? {
        return Ok(best);
    }
    let mut after = Liveness::new(product);
    // One more than the fewest increments with which a node has been queued.
    let mut distances = NodeTable::new(product.node_bound());
    let mut settled: Vec<Arrival> = Vec::new();
    let mut level: Vec<Arrival> =
        product.initial_nodes()?.into_iter().map(|node| (Transition::new(node, 0), None)).collect();
    level.iter().try_for_each(|arrival| distances.set(arrival.0.target(), 1))?;
    let (mut next_level, mut transitions) = (Vec::new(), Vec::new());
    let mut distance = 1;
    while !level.is_empty() {
        let mut position = 0;
        while let Some(&arrival) = level.get(position) {
            position += 1;
            if distances.get(arrival.0.target()) != distance {
                continue;
            }
            let source = Some(settled.len() as u32);
            reserve(&mut settled, 1)?;
            settled.push(arrival);
            product.successors(arrival.0.target(), &mut transitions)?;
            for transition in transitions.drain(..) {
                let weight = product.actions(transition).increment_bits() as u32;
                if product.observes(transition) {
                    if can_go_on(product, &mut after, transition)? {
                        let score = u64::from(distance - 1);
                        context.goal.attain(Level::Finite(score));
                        let wanted = (context.wants)(Level::Finite(score));
                        let lasso =
                            wanted.then(|| retrace(product, &mut after, &settled, (transition, source)));
                        return Ok(Best::finite(score, lasso.transpose()?));
                    }
                } else if !(1..=distance + weight).contains(&distances.get(transition.target())) {
                    distances.set(transition.target(), distance + weight)?;
                    if weight == 0 { &mut level } else { &mut next_level }.push((transition, source));
                }
            }
        }
        level.clear();
        std::mem::swap(&mut level, &mut next_level);
        distance += 1;
    }
    Ok(Best::no_run(Side::Inf))
}

fn retrace(
    product: &mut SpaceProduct<'_>,
    after: &mut Liveness,
    settled: &[Arrival],
    last: Arrival,
) -> Result<ProductLasso, Error> {
    let rest = lasso_from(product, after, last.0.target())?;
    let (mut arrival, mut path) = (last, Vec::new());
    while let (transition, Some(source)) = arrival {
        path.push(transition);
        arrival = settled[source as usize];
    }
    path.reverse();
    Ok(ProductLasso::joined(arrival.0.target(), path, &rest))
}
