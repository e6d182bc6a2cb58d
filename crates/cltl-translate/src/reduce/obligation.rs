//! The minimal weak deterministic automaton, for the formulas that have one (after Dax, Eisinger and
//! Klaedtke, and Löding).
//!
//! Take the powerset automaton, and call one of its components accepting if an accepting run of the original
//! stays in it. The result accepts at least the words of the original, and the caller checks against the
//! negation that it accepts no more. Once each state outside a cycle is given the right acceptance, a weak
//! automaton is minimized as one on finite words is. The powerset may be exponential, and is given up early.

use cltl_automata::LimitError;
use cltl_guard::BddRef;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use super::{merge, useless};
use crate::context::{Context, Limited};
use crate::draft::components::{Cycles, Partition};
use crate::draft::{Draft, DraftEdge, DraftState};
use crate::set::Set;
use crate::term::name::shortened;

/// The powerset is given up past this many states for each of the original's, or edges from one state.
const MAX_GROWTH: usize = 16;
const MAX_EDGES: usize = 256;

/// The least weak deterministic automaton that covers the powerset of `draft`, which has no counter.
pub(crate) fn approximate(context: &mut Context, draft: &Draft) -> Limited<Draft> {
    let mut weak = powerset(context, draft)?;
    let accepting = accepting_states(context, &weak, draft)?;
    for (source, edge) in weak.edges_mut() {
        edge.promises = if accepting[source] { Set::default() } else { Set::single(0) };
    }
    minimize(context, &mut weak, &accepting)?;
    useless::remove(context, &mut weak)?;
    Ok(weak)
}

/// Whether no word is accepted by both. `weak` makes no promise but 0, and `other` numbers its own above that.
pub(crate) fn are_disjoint(context: &mut Context, weak: &Draft, other: &Draft) -> Limited<bool> {
    let (both, _) = product(context, weak, other)?;
    let partition = Partition::of(context, &both)?;
    Ok((0..both.states.len()).all(|state| partition.cycles(state) != Cycles::Accepting))
}

/// Has an edge for every letter, the empty set being a state.
fn powerset(context: &mut Context, draft: &Draft) -> Limited<Draft> {
    let mut sets = IndexSet::<Set<usize>, DefaultHashBuilder>::default();
    sets.insert(Set::single(0));
    let mut states = Vec::new();
    while let Some(set) = sets.get_index(states.len()).cloned() {
        LimitError::ensure("states in a powerset", MAX_GROWTH * draft.states.len(), sets.len())?;
        let plain =
            |target, guard| DraftEdge { target, guard, promises: Set::default(), actions: Set::default() };
        let leaving = set.iter().flat_map(|&state| &draft.states[state].edges);
        let mut leaving = leaving.map(|edge| plain(edge.target, edge.guard)).collect();
        merge::parallel_edges(context, &mut leaving)?;
        let mut blocks = vec![(BddRef::TRUE, Set::default())];
        for edge in leaving {
            LimitError::ensure("edges in a powerset", MAX_EDGES, blocks.len())?;
            context.spend(16 * blocks.len())?;
            for (guard, targets) in std::mem::take(&mut blocks) {
                blocks.push((context.bdd.and(guard, edge.guard)?, targets.union(&Set::single(edge.target))));
                blocks.push((context.bdd.and_not(guard, edge.guard)?, targets));
            }
            blocks.retain(|block| block.0 != BddRef::FALSE);
        }
        let edges = blocks.into_iter().map(|(guard, targets)| plain(sets.insert_full(targets).0, guard));
        let names: Option<Vec<_>> = set.iter().map(|&state| draft.states[state].name.as_deref()).collect();
        let name = names.filter(|names| !names.is_empty()).map(|names| shortened(names.join(" | ")));
        states.push(DraftState { edges: edges.collect(), name });
    }
    Ok(Draft { states, semantics: draft.semantics })
}

/// The product, and for each of its states the state of `left`.
fn product(context: &mut Context, left: &Draft, right: &Draft) -> Limited<(Draft, Vec<usize>)> {
    let mut pairs = IndexSet::<[usize; 2], DefaultHashBuilder>::default();
    pairs.insert([0, 0]);
    let mut states = Vec::new();
    while let Some(&[a, b]) = pairs.get_index(states.len()) {
        let mut edges = Vec::new();
        for x in &left.states[a].edges {
            context.spend(16 * right.states[b].edges.len())?;
            for y in &right.states[b].edges {
                let guard = context.bdd.and(x.guard, y.guard)?;
                if guard != BddRef::FALSE {
                    let target = pairs.insert_full([x.target, y.target]).0;
                    edges.push(DraftEdge {
                        target,
                        guard,
                        promises: x.promises.union(&y.promises),
                        actions: Set::default(),
                    });
                }
            }
        }
        states.push(DraftState { edges, name: None });
    }
    Ok((Draft { states, semantics: left.semantics }, pairs.iter().map(|pair| pair[0]).collect()))
}

/// Ranks each component as high as it can be with no successor below it, odd if it rejects. The parity of the
/// rank then depends only on the language of a state, also outside cycles.
fn accepting_states(context: &mut Context, powerset: &Draft, original: &Draft) -> Limited<Vec<bool>> {
    let partition = Partition::of(context, powerset)?;
    let (both, origins) = product(context, powerset, original)?;
    let runs = Partition::of(context, &both)?;
    let mut accepting = vec![false; partition.count()];
    for (state, origin) in origins.into_iter().enumerate() {
        accepting[partition.component[origin]] |= runs.cycles(state) == Cycles::Accepting;
    }
    let mut ranks = vec![2 * partition.count(); partition.count()];
    for members in partition.sinks_first().chunk_by(|&a, &b| partition.component[a] == partition.component[b])
    {
        let component = partition.component[members[0]];
        let leaving = members.iter().flat_map(|&state| &powerset.states[state].edges);
        let lowest =
            leaving.map(|edge| ranks[partition.component[edge.target]]).fold(ranks[component], usize::min);
        let fits = partition.cycles(members[0]) == Cycles::None || accepting[component] == (lowest % 2 == 0);
        ranks[component] = lowest - usize::from(!fits);
    }
    Ok(partition.component.iter().map(|&component| ranks[component] % 2 == 0).collect())
}

/// Moore's partition refinement.
fn minimize(context: &mut Context, weak: &mut Draft, accepting: &[bool]) -> Limited<()> {
    let mut first_alike = [None; 2];
    let kinds = accepting.iter().enumerate();
    let mut class: Vec<_> =
        kinds.map(|(state, &kind)| *first_alike[usize::from(kind)].get_or_insert(state)).collect();
    loop {
        let mut classes = HashMap::new();
        let mut refined = Vec::new();
        for (number, state) in weak.states.iter().enumerate() {
            context.spend(8 * state.edges.len())?;
            let mut edges = state
                .edges
                .iter()
                .map(|edge| DraftEdge { target: class[edge.target], ..edge.clone() })
                .collect();
            merge::parallel_edges(context, &mut edges)?;
            refined.push(*classes.entry((class[number], edges)).or_insert(number));
        }
        if refined == class {
            for ((_, edges), number) in classes {
                weak.states[number].edges = edges;
            }
            weak.restart_at(0);
            return Ok(());
        }
        class = refined;
    }
}
