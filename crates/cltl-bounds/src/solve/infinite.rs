//! Whether a sup is infinite, for any number of counters, and a run that shows it.
//!
//! That is so when the [`Pumping`] graph has an accepting run. With duties there is a catch: a loop inside the last cycle is
//! taken infinitely often, so it must be fair too. The loop of a pump lies in the pump's own component, so a component that
//! serves all that it asks for is safe. In any other, what it neglects is banned from the product, and the pumps are found anew.

use std::rc::Rc;

use cltl_counters::{Counter, CounterGraph, PumpStep, Pumping, bit_of};
use cltl_graph::{
    Audit, Ball, Bans, Components, Duty, Filtered, Graph, LimitError, Liveness, NodeId, Refiner, Remarked,
    Transition,
};
use cltl_logic::Level;
use hashbrown::HashSet;

use super::context::{Best, Context};
use super::runs::{lasso_from, silent_run};
use crate::error::Cause;
use crate::product::{ProductLasso, SpaceProduct};
use crate::witness::MAX_STEPS;
use crate::{Error, Infinity};

/// The infinite score, if the product has runs of arbitrarily high score.
pub(super) fn infinite(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    match silent_run(product, context)? {
        None => pumped(product, context),
        starving => Ok(starving),
    }
}

/// A run with loops that raise its score without end, if there is one.
pub(super) fn pumped(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    if product.duties().is_some() {
        return pumped_fairly(product, context);
    }
    let graph = &mut Pumping::new(product);
    let mut liveness = Liveness::new(graph);
    let Some(start) = liveness.first_live(graph)? else { return Ok(None) };
    context.attain(Level::Infinite);
    let mut run = None;
    if (context.wants)(Level::Infinite) {
        let lasso = lasso_from(graph, &mut liveness, start)?;
        let run = run.insert(ProductLasso::starting_at(graph.place(start).0));
        spell_out(graph, lasso.prefix(), run, context)?;
        run.cycle_start = run.transitions.len();
        spell_out(graph, lasso.cycle(), run, context)?;
    }
    Ok(Some(Best::infinite(Infinity::NoCommonBound, run)))
}

/// A node of a pumping graph, in terms that do not depend on the graph: a node of the product, and its large counters.
type Place = (NodeId, u64);

/// A part of the product in which a fair cycle with its pumps may lie.
struct Region {
    starts: Vec<Place>,
    /// `None` for the whole product.
    nodes: Option<HashSet<NodeId>>,
    bans: Rc<Bans>,
}

/// As [`pumped`], for a product with duties.
fn pumped_fairly(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    let starts = product.initial_nodes()?.into_iter().map(|node| (node, 0)).collect();
    let mut regions = vec![Region { starts, nodes: None, bans: Rc::default() }];
    while let Some(region) = regions.pop() {
        let part = &mut Filtered::new(product, |product: &SpaceProduct<'_>, _, to: Transition| {
            region.nodes.as_ref().is_none_or(|nodes| nodes.contains(&to.target()))
                && region.bans.allow_step(product.duties(), to)
        });
        let graph = &mut Pumping::new(part);
        let mut refiner = Refiner::new(0);
        for nodes in accepting_components(graph, &region.starts)? {
            match refiner.audit(graph, &nodes, &Bans::default())? {
                Audit::Hopeless => {}
                Audit::Neglects(duties) => {
                    let starts: Vec<Place> = nodes.iter().map(|&node| graph.place(node)).collect();
                    let nodes = Some(starts.iter().map(|place| place.0).collect());
                    regions.push(Region { starts, nodes, bans: Rc::new(region.bans.with(&duties)) });
                }
                Audit::Fair(asked) => {
                    context.attain(Level::Infinite);
                    if !(context.wants)(Level::Infinite) {
                        return Ok(Some(Best::infinite(Infinity::NoCommonBound, None)));
                    }
                    let (knot, cycle) = (graph.place(nodes[0]), cycle_in(graph, &nodes, &asked, context)?);
                    let run = lead_into(product, knot, cycle, context)?;
                    return Ok(Some(Best::infinite(Infinity::NoCommonBound, Some(run))));
                }
            }
        }
    }
    Ok(None)
}

/// The components with all the marks that `starts` lead to.
fn accepting_components<G: CounterGraph>(
    graph: &mut Pumping<'_, G>,
    starts: &[Place],
) -> Result<Vec<Vec<NodeId>>, LimitError> {
    let mut components = Components::new(0);
    for &(node, large) in starts {
        let start = graph.node_at(node, large)?;
        components.visit(graph, start)?;
    }
    let mut reached = graph.outer_nodes();
    reached.retain(|&node| components.get(node).is_some());
    components.accepting_groups(graph, &reached)
}

/// A cycle from the first of `nodes`, a fair component, that serves all that is `asked` anywhere in it.
fn cycle_in<G: CounterGraph>(
    graph: &mut Pumping<'_, G>,
    nodes: &[NodeId],
    asked: &[Duty],
    context: &Context<'_>,
) -> Result<ProductLasso, Error> {
    let members: HashSet<NodeId> = nodes.iter().copied().collect();
    let inside = &mut Filtered::new(graph, |_, _, to: Transition| members.contains(&to.target()));
    let path = Ball::new(inside).cycle_serving(inside, nodes[0], asked)?;
    let mut cycle = ProductLasso::starting_at(graph.place(nodes[0]).0);
    spell_out(graph, &path, &mut cycle, context)?;
    Ok(cycle)
}

/// The run that goes from an initial node to `knot`, and then round `cycle` for ever.
fn lead_into(
    product: &mut SpaceProduct<'_>,
    knot: Place,
    cycle: ProductLasso,
    context: &Context<'_>,
) -> Result<ProductLasso, Error> {
    let graph = &mut Pumping::new(product);
    let (starts, knot_node) = (graph.initial_nodes()?, graph.node_at(knot.0, knot.1)?);
    let mut run = ProductLasso::starting_at(knot.0);
    if !starts.contains(&knot_node) {
        let path = Ball::new(graph)
            .shortest_path(graph, &starts, |_, _, to| to.target() == knot_node)?
            .ok_or(Cause::LostRun)?;
        run.start = graph.place(path.start).0;
        spell_out(graph, &path.transitions, &mut run, context)?;
    }
    let offset = run.transitions.len();
    run.cycle_start = offset;
    run.transitions.extend(cycle.transitions);
    run.loops.extend(cycle.loops.into_iter().map(|steps| offset + steps.start..offset + steps.end));
    Ok(run)
}

/// How many turns of its cycle make one loop. An observation at a position of weight 0 sees one less than the count, so with
/// weights it takes two for a witness to be worth as much as the times that it is repeated.
pub(super) fn turns_in_a_loop(context: &Context<'_>) -> usize {
    if context.goal.closes_by_weight { 2 } else { 1 }
}

/// Appends `path` to `run`, with each pump written as a loop.
fn spell_out<G: CounterGraph>(
    graph: &mut Pumping<'_, G>,
    path: &[Transition],
    run: &mut ProductLasso,
    context: &Context<'_>,
) -> Result<(), Error> {
    let mut ball = Ball::new(graph);
    // The transitions left of the path and of each loop that is open, with where the loop began.
    let mut open = vec![(Vec::from(path).into_iter(), None)];
    while let Some((rest, began)) = open.last_mut() {
        let Some(transition) = rest.next() else {
            run.loops.extend(began.map(|began| began..run.transitions.len()));
            open.pop();
            continue;
        };
        match graph.step(transition)? {
            PumpStep::Base(base) => run.transitions.push(base),
            PumpStep::Forget => {}
            PumpStep::Pump { counter, start } => {
                let turns = turn(graph, &mut ball, counter, start)?.repeat(turns_in_a_loop(context));
                open.push((turns.into_iter(), Some(run.transitions.len())));
            }
        }
        LimitError::ensure("steps in a witness", MAX_STEPS, run.transitions.len())?;
    }
    Ok(())
}

/// A cycle from `start` that increments `counter`, within its component.
fn turn<'p, G: CounterGraph>(
    graph: &mut Pumping<'p, G>,
    ball: &mut Ball,
    counter: Counter,
    start: NodeId,
) -> Result<Vec<Transition>, Error> {
    let component = graph.component(start).ok_or(Cause::LostRun)?;
    let mut counting =
        Remarked::new(graph, |graph: &Pumping<'p, G>, to| graph.increments(to) & bit_of(counter) != 0);
    let mut inside =
        Filtered::new(&mut counting, |graph, _, to| graph.inner().component(to.target()) == Some(component));
    Ok(ball.cycle(&mut inside, start)?)
}
