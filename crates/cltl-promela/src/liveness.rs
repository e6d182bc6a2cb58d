//! Which variables can be set to zero, and where.
//!
//! A variable is *live* at a location if its value there may decide a guard, an assertion, a fault, a message, an
//! argument of `run` or the value of a variable that is live later. Any other is *dead*: two states that differ only
//! in dead variables allow the same steps, to states that again differ only in dead ones. So keeping them at zero
//! merges states without changing any path, as seen through the variables that are not tracked.
//!
//! A global is tracked only if it is dead wherever any process can be between two steps. Then no process sees what
//! another left in it. That covers globals that are never read, and scratch variables within a sequence.
//!
//! The analysis is a backward fixpoint over sets of variables, and gives up on a model for which those are too large.

use cltl_machine::Operator;
use fixedbitset::FixedBitSet;

use crate::ir::action::Action;
use crate::ir::data::{ProctypeId, VariableId};
use crate::ir::definition::{Definition, Proctype};
use crate::ir::expr::{Expr, Question};
use crate::ir::graph::LocationId;

/// The most words of sets that the analysis may go through.
const BUDGET: usize = 1 << 26;

#[derive(Clone, Debug, Default)]
pub(crate) struct Liveness {
    tracked: FixedBitSet,
    /// For each `proctype` and location, the live variables.
    live: Vec<Vec<FixedBitSet>>,
}

/// What one transition needs and overwrites.
#[derive(Default)]
struct Transfer {
    needed: Vec<VariableId>,
    /// An assigned variable, and what is needed only if that is live afterwards.
    feeds: Option<(VariableId, Vec<VariableId>)>,
    killed: Vec<VariableId>,
}

/// Calls `visit` on each variable that `expr` reads.
pub(crate) fn for_each_read(expr: &Expr, mut visit: impl FnMut(VariableId)) {
    expr.walk(&mut |part| match (part, part.question()) {
        (Expr::Read(place), _) | (_, Some(Question::Remote(place))) => visit(place.variable),
        _ => {}
    });
}

impl Liveness {
    /// Tracks as many as it can of the variables that `wanted` picks. `assertions` says whether those can fail.
    pub(crate) fn new(
        definition: &Definition,
        assertions: bool,
        wanted: impl Fn(VariableId) -> bool,
    ) -> Self {
        let count = definition.variables.len();
        let mut tracked = FixedBitSet::with_capacity(count);
        tracked.extend((0..count).filter(|&it| !definition.variables[it].is_constant() && wanted(it)));
        for expr in definition.expressions() {
            expr.walk(&mut |part| {
                if let Some(Question::Remote(place)) = part.question() {
                    tracked.remove(place.variable);
                }
            });
        }
        let is_global = |variable: VariableId| definition.variables[variable].owner.is_none();
        for proctype in &definition.proctypes {
            proctype.provided.iter().for_each(|it| for_each_read(it, |read| tracked.remove(read)));
            for (_, value) in &proctype.start {
                for_each_read(value, |read| tracked.set(read, tracked[read] && !is_global(read)));
            }
        }
        let mut budget = BUDGET;
        while !tracked.is_clear() {
            let live = definition
                .proctypes
                .iter()
                .map(|it| solve(definition, it, assertions, &tracked, &mut budget));
            let Some(live) = live.collect::<Option<Vec<_>>>() else { break };
            let before = tracked.count_ones(..);
            for (proctype, live) in definition.proctypes.iter().zip(&live) {
                for location in resting(definition, proctype).ones() {
                    live[location].ones().filter(|&it| is_global(it)).for_each(|it| tracked.remove(it));
                }
            }
            if tracked.count_ones(..) == before {
                return Self { tracked, live };
            }
        }
        Self::default()
    }

    pub(crate) fn tracks(&self, variable: VariableId) -> bool {
        self.tracked.contains(variable)
    }

    /// Whether some variable that `other` leaves alone is dead somewhere.
    pub(crate) fn resets_more_than(&self, definition: &Definition, other: &Self) -> bool {
        self.tracked.ones().filter(|&it| !other.tracks(it)).any(|variable| {
            let owner = definition.variables[variable].owner;
            owner.is_none_or(|owner| self.live[usize::from(owner)].iter().any(|live| !live[variable]))
        })
    }

    pub(crate) fn is_dead(&self, proctype: ProctypeId, location: LocationId, variable: VariableId) -> bool {
        self.tracks(variable) && !self.live[usize::from(proctype)][location as usize][variable]
    }

    /// The variables that are dead at `target`, and may be other than zero after `written` on the way from `source`.
    pub(crate) fn dying(
        &self,
        proctype: ProctypeId,
        source: LocationId,
        written: impl Iterator<Item = VariableId>,
        target: LocationId,
    ) -> Vec<VariableId> {
        let Some(live) = self.live.get(usize::from(proctype)) else { return Vec::new() };
        let used = live[source as usize].ones().chain(written);
        let mut dying: Vec<_> = used.filter(|&it| self.is_dead(proctype, target, it)).collect();
        dying.sort_unstable();
        dying.dedup();
        dying
    }
}

/// The locations where a process may be between two steps.
pub(crate) fn resting(definition: &Definition, proctype: &Proctype) -> FixedBitSet {
    let (graph, features) = (&proctype.graph, definition.features);
    let mut resting = FixedBitSet::with_capacity(graph.locations.len());
    resting.insert(0);
    for transition in &graph.transitions {
        let hands_over = features.rendezvous && matches!(transition.action, Action::Send { .. });
        let may_block = features.priorities
            || proctype.provided.is_some()
            || graph.leaving(transition.target).all(|it| {
                matches!(
                    it.action,
                    Action::Condition(_) | Action::Send { .. } | Action::Receive { .. } | Action::End
                )
            });
        if !graph.location(transition.target).forced && (!transition.continues || hands_over || may_block) {
            resting.insert(transition.target as usize);
        }
    }
    resting
}

/// The live variables at each location, unless `budget` runs out.
fn solve(
    definition: &Definition,
    proctype: &Proctype,
    assertions: bool,
    tracked: &FixedBitSet,
    budget: &mut usize,
) -> Option<Vec<FixedBitSet>> {
    let (graph, words) = (&proctype.graph, tracked.len() / 64 + 1);
    *budget = budget.checked_sub(16 * words * graph.locations.len())?;
    let transfers: Vec<_> =
        graph.transitions.iter().map(|it| transfer(definition, &it.action, assertions)).collect();
    let before = graph.predecessors();
    let mut live = vec![FixedBitSet::with_capacity(tracked.len()); graph.locations.len()];
    let mut pending: Vec<_> = (0..graph.locations.len()).collect();
    let mut is_pending = vec![true; pending.len()];
    while let Some(location) = pending.pop() {
        is_pending[location] = false;
        let mut grew = false;
        for choice in &graph.locations[location].choices {
            let Transfer { needed, feeds, killed } = &transfers[choice.transition as usize];
            *budget = budget.checked_sub(words + needed.len())?;
            let mut set = live[graph.transition(choice.transition).target as usize].clone();
            let fed =
                feeds.iter().filter(|(it, _)| set[*it] || !tracked[*it]).map(|(_, sources)| sources).next();
            killed.iter().for_each(|&it| set.remove(it));
            set.extend(needed.iter().chain(fed.into_iter().flatten()).copied().filter(|&it| tracked[it]));
            grew |= !set.is_subset(&live[location]);
            live[location].union_with(&set);
        }
        for &source in before[location].iter().filter(|_| grew) {
            if !std::mem::replace(&mut is_pending[source as usize], true) {
                pending.push(source as usize);
            }
        }
    }
    Some(live)
}

fn transfer(definition: &Definition, action: &Action, assertions: bool) -> Transfer {
    let mut transfer = Transfer::default();
    let needed = &mut transfer.needed;
    for place in action.targets() {
        place.index_values().for_each(|index| for_each_read(index, |it| needed.push(it)));
        transfer
            .killed
            .extend((definition.variables[place.variable].length() == 1).then_some(place.variable));
    }
    for operand in action.operands() {
        match action {
            Action::Assign(place, _) => {
                hazards(operand, needed);
                let mut sources = Vec::new();
                for_each_read(operand, |it| sources.push(it));
                transfer.feeds = Some((place.variable, sources));
            }
            Action::Discard(_) => hazards(operand, needed),
            Action::Assert(_) if !assertions => hazards(operand, needed),
            _ => for_each_read(operand, |it| needed.push(it)),
        }
    }
    transfer
}

/// Adds the variables that decide whether `expr` faults.
fn hazards(expr: &Expr, needed: &mut Vec<VariableId>) {
    let divides = |operator| matches!(operator, Operator::Divide | Operator::Remainder);
    let may_fault = |part: &Expr| match part {
        Expr::Read(place) => place.element(Expr::constant).is_none(),
        Expr::Chain(_, links) => {
            links.iter().any(|it| divides(it.operator) && it.operand.constant().is_none_or(|it| it == 0))
        }
        Expr::Ask(..) => true,
        _ => false,
    };
    let is_straight = |operator| !divides(operator) && !matches!(operator, Operator::And | Operator::Or);
    match expr {
        Expr::Read(place) => {
            place.index_values().for_each(|index| for_each_read(index, |it| needed.push(it)))
        }
        Expr::Chain(_, links) if links.iter().all(|link| is_straight(link.operator)) => {
            expr.for_each_part(&mut |part| hazards(part, needed));
        }
        _ if expr.contains(may_fault) => for_each_read(expr, |it| needed.push(it)),
        _ => {}
    }
}
