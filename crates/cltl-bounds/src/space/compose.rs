//! Spaces made by running a small machine beside another space.

use std::sync::Arc;

use cltl_automata::StateId;
use cltl_explore::{LabelNumber, Rows, StateNumber};
use cltl_graph::{LimitError, Limits, Meter, NodeId, NodeMap, Phase, reserve};
use hashbrown::HashMap;
use indexmap::IndexSet;

use super::duties::SetNumber;
use super::graph::{Space, SpaceLabel};
use crate::pairs::Pairs;

/// The one state of a machine that has no memory.
pub(super) const ONLY: StateId = StateId::new(0);

/// `space` with each label replaced by its `variants`, which share its letters out among them.
pub(crate) fn relabel(
    space: Space,
    variants: Vec<Vec<SpaceLabel>>,
    limits: &Limits,
) -> Result<Space, LimitError> {
    if variants.iter().all(|variants| variants.len() == 1) {
        return Ok(Space { labels: variants.into_iter().flatten().collect(), ..space });
    }
    compose(&space, 1, &[ONLY], limits, |at| {
        Ok(variants[at.label.index()].iter().map(|label| (ONLY, label.clone())).collect())
    })
}

/// All that the steps of a machine depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub(super) machine: StateId,
    /// The classes that the state of the space enables.
    pub(super) enabled: SetNumber,
    pub(super) label: LabelNumber,
}

/// The reachable product of `space` with a machine of `count` states, where `step` lists the next states of the
/// machine and the new label with each. It has the required marks and the duties of `space`.
pub(super) fn compose(
    space: &Space,
    count: usize,
    initial: &[StateId],
    limits: &Limits,
    mut step: impl FnMut(Situation) -> Result<Vec<(StateId, SpaceLabel)>, LimitError>,
) -> Result<Space, LimitError> {
    let mut pairs = Pairs::new(space.rows.len(), count);
    let mut numbers = NodeMap::<u32>::new(pairs.bound());
    let mut number = |found: &mut Vec<(StateNumber, StateId)>, pair: (StateNumber, StateId)| {
        let node = pairs.node(pair.0, pair.1)?;
        if let Some(known) = numbers.get(node) {
            return Ok(StateNumber::new(known as usize));
        }
        numbers.insert(node, NodeId::checked(found.len())?.index() as u32)?;
        reserve(found, 1)?;
        found.push(pair);
        Ok::<_, LimitError>(StateNumber::new(found.len() - 1))
    };
    let mut found = Vec::new();
    let starts = space.initial.iter().flat_map(|&state| initial.iter().map(move |&machine| (state, machine)));
    let initial = starts.map(|pair| number(&mut found, pair)).collect::<Result<_, _>>()?;

    let mut meter = Meter::new(limits, Phase::Searching);
    let mut steps: HashMap<Situation, Vec<(StateId, LabelNumber)>> = HashMap::new();
    let (mut rows, mut table) = (Rows::default(), IndexSet::new());
    let (mut targets, mut labels) = (Vec::new(), Vec::new());
    while let Some(&(state, machine)) = found.get(rows.len()) {
        for (target, label) in space.rows.edges(state) {
            let situation = Situation { machine, enabled: space.enabled(state), label };
            if !steps.contains_key(&situation) {
                let listed = step(situation)?.into_iter();
                steps.insert(
                    situation,
                    listed.map(|(to, new)| (to, LabelNumber::new(table.insert_full(new).0))).collect(),
                );
            }
            for &(next, label) in &steps[&situation] {
                targets.push(number(&mut found, (target, next))?);
                labels.push(label);
            }
        }
        meter.work(1 + targets.len())?;
        rows.reserve(1, targets.len())?;
        rows.push(&targets, &labels)?;
        targets.clear();
        labels.clear();
    }
    let origins = found.iter().map(|pair| space.origin(pair.0)).collect();
    Ok(Space {
        initial,
        rows,
        labels: table.into_iter().collect(),
        required: space.required,
        duties: Arc::clone(&space.duties),
        origins,
    })
}
