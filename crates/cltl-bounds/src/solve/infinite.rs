//! Whether a sup is infinite, for any number of counters, and a run that shows it.

use cltl_counters::{Counter, PumpStep, Pumping, bit_of};
use cltl_graph::{Ball, Filtered, Graph, LimitError, Liveness, NodeId, Remarked, Transition};
use cltl_logic::Level;

use super::{Best, Context, lasso_from, silent_run};
use crate::error::Cause;
use crate::product::{ProductLasso, SpaceProduct};
use crate::witness::MAX_STEPS;
use crate::{Error, Infinity};

/// The infinite score, if the product has runs of arbitrarily high score.
pub(super) fn infinite(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    match silent_run(product, context)? {
        None => pumped(product, None, context),
        starving => Ok(starving),
    }
}

/// A run with loops that raise its score without end, if one starts at `from`, or at any initial node.
pub(super) fn pumped(
    product: &mut SpaceProduct<'_>,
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
        let mut lasso = None;
        if (context.wants)(Level::Infinite) {
            let found = lasso_from(&mut graph, &mut liveness, node)?;
            let lasso = lasso.insert(ProductLasso {
                start,
                transitions: Vec::new(),
                cycle_start: 0,
                loops: Vec::new(),
            });
            spell_out(&mut graph, found.prefix(), lasso)?;
            lasso.cycle_start = lasso.transitions.len();
            spell_out(&mut graph, found.cycle(), lasso)?;
        }
        return Ok(Some(Best::infinite(Infinity::NoCommonBound, lasso)));
    }
    Ok(None)
}

/// Appends `path` to `lasso`, with each pump written as one turn of its loop.
fn spell_out(
    graph: &mut Pumping<'_, SpaceProduct<'_>>,
    path: &[Transition],
    lasso: &mut ProductLasso,
) -> Result<(), Error> {
    let mut ball = Ball::new(graph);
    // The transitions left of the path and of each loop that is open, with where the loop began.
    let mut open = vec![(Vec::from(path).into_iter(), None)];
    while let Some((rest, began)) = open.last_mut() {
        let Some(transition) = rest.next() else {
            lasso.loops.extend(began.map(|began| began..lasso.transitions.len()));
            open.pop();
            continue;
        };
        match graph.step(transition) {
            PumpStep::Base(base) => lasso.transitions.push(base),
            PumpStep::Forget => {}
            PumpStep::Pump { counter, start } => {
                open.push((
                    turn(graph, &mut ball, counter, start)?.into_iter(),
                    Some(lasso.transitions.len()),
                ));
            }
        }
        LimitError::ensure("steps in a witness", MAX_STEPS, lasso.transitions.len())?;
    }
    Ok(())
}

/// A cycle from `start` that increments `counter`, within its component.
fn turn<'p, 'a>(
    graph: &mut Pumping<'p, SpaceProduct<'a>>,
    ball: &mut Ball,
    counter: Counter,
    start: NodeId,
) -> Result<Vec<Transition>, Error> {
    let component = graph.component(start).ok_or(Cause::LostRun)?;
    let mut counting = Remarked::new(graph, |graph: &Pumping<'p, SpaceProduct<'a>>, to| {
        graph.increments(to) & bit_of(counter) != 0
    });
    let mut inside =
        Filtered::new(&mut counting, |graph, _, to| graph.inner().component(to.target()) == Some(component));
    Ok(ball.cycle(&mut inside, start)?)
}
