//! Whether a sup is infinite, for any number of counters, and a run that shows it.

use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_automata::internal::{Filtered, Liveness, PumpStep, Pumping, Remarked};
use cltl_automata::{Counter, LimitError};
use cltl_emptiness::internal::Ball;
use cltl_logic::Level;

use super::{Best, Context, lasso_from, silent_run};
use crate::error::Cause;
use crate::product::{Product, Route};
use crate::witness::MAX_STEPS;
use crate::{Error, Infinity};

/// The infinite score, if the product has runs of arbitrarily high score.
pub(super) fn infinite(product: &mut Product<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    match silent_run(product, context)? {
        None => pumped(product, None, context),
        starving => Ok(starving),
    }
}

/// A run with loops that raise its score without end, if one starts at `from`, or at any initial node.
pub(super) fn pumped(
    product: &mut Product<'_>,
    from: Option<NodeId>,
    context: &Context<'_>,
) -> Result<Option<Best>, Error> {
    let starts = match from {
        Some(start) => vec![start],
        None => product.initial_nodes()?,
    };
    let mut graph = Pumping::new(product);
    let mut liveness = Liveness::new(&graph);
    for start in starts {
        let node = graph.start(start)?;
        if !liveness.is_live(&mut graph, node)? {
            continue;
        }
        context.goal.attain(Level::Infinite);
        let mut route = None;
        if (context.wants)(Level::Infinite) {
            let lasso = lasso_from(&mut graph, &mut liveness, node)?;
            let route =
                route.insert(Route { start, transitions: Vec::new(), cycle_start: 0, loops: Vec::new() });
            spell_out(&mut graph, lasso.prefix(), route)?;
            route.cycle_start = route.transitions.len();
            spell_out(&mut graph, lasso.cycle(), route)?;
        }
        return Ok(Some(Best::infinite(Infinity::NoCommonBound, route)));
    }
    Ok(None)
}

/// Appends `path` to `route`, with each pump written as one turn of its loop.
fn spell_out(
    graph: &mut Pumping<'_, Product<'_>>,
    path: &[Transition],
    route: &mut Route,
) -> Result<(), Error> {
    let mut ball = Ball::new(graph);
    // The transitions left of the path and of each loop that is open, with where the loop began.
    let mut open = vec![(Vec::from(path).into_iter(), None)];
    while let Some((rest, began)) = open.last_mut() {
        let Some(transition) = rest.next() else {
            route.loops.extend(began.map(|began| began..route.transitions.len()));
            open.pop();
            continue;
        };
        match graph.step(transition) {
            PumpStep::Base(base) => route.transitions.push(base),
            PumpStep::Forget => {}
            PumpStep::Pump { counter, start } => {
                open.push((
                    turn(graph, &mut ball, counter, start)?.into_iter(),
                    Some(route.transitions.len()),
                ));
            }
        }
        LimitError::ensure("steps in a witness", MAX_STEPS, route.transitions.len())?;
    }
    Ok(())
}

/// A cycle from `start` that increments `counter`, within its component.
fn turn<'p, 'a>(
    graph: &mut Pumping<'p, Product<'a>>,
    ball: &mut Ball,
    counter: Counter,
    start: NodeId,
) -> Result<Vec<Transition>, Error> {
    let component = graph.component(start).ok_or(Cause::LostRun)?;
    let mut counting = Remarked::new(graph, |graph: &Pumping<'p, Product<'a>>, to| {
        graph.increments(to) & counter.bit() != 0
    });
    let mut inside =
        Filtered::new(&mut counting, |graph, _, to| graph.inner().component(to.target()) == Some(component));
    Ok(ball.cycle(&mut inside, start)?)
}
