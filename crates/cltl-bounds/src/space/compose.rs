//! Spaces made by running a small automaton beside another space: for assumptions, and to remove `Fin`.

use cltl_automata::{Automaton, StateId};
use cltl_explore::{LabelNumber, Rows, StateNumber};
use cltl_graph::{
    Acceptance, Clause, LimitError, Limits, Mark, Marks, Meter, NodeId, NodeTable, Phase, clauses, reserve,
};
use cltl_guard::BddRef;

use super::{Alphabet, Space, SpaceLabel};
use crate::Error;
use crate::pairs::Pairs;
use hashbrown::HashMap;
use indexmap::IndexSet;

/// The behaviours of `space` that `automaton` accepts.
pub(super) fn assume(
    space: &Space,
    automaton: &Automaton,
    alphabet: &mut Alphabet,
    limits: &Limits,
) -> Result<Space, Error> {
    let shift = space.required.span();
    LimitError::ensure("acceptance sets", Mark::LIMIT, shift + automaton.mark_count())?;
    let guards = alphabet.guards(automaton)?;
    let composed = compose(space, automaton.state_count(), automaton.initial(), limits, |state, label| {
        let mut moves: Vec<(StateId, SpaceLabel)> = Vec::new();
        for edge in automaton.edges(state) {
            let guard = alphabet.narrow(label, guards[edge.label_id().index()])?;
            if guard != BddRef::FALSE {
                let marks = (label.marks & space.required) | edge.label().marks().shifted(shift);
                moves.push((edge.target(), SpaceLabel { guard, marks, ..label.clone() }));
            }
        }
        Ok(moves)
    })?;
    Ok(Space { required: space.required | automaton.buchi_marks()?.shifted(shift), ..composed })
}

/// The same behaviours under generalized Büchi acceptance.
///
/// A run starts in a copy of the space that has no marks. At some point it moves for good to the copy for
/// one clause of the condition, which lacks the edges that the clause allows only finitely often.
pub(super) fn remove_fin(
    space: &Space,
    acceptance: &Acceptance,
    limits: &Limits,
) -> Result<Space, LimitError> {
    let clauses =
        clauses(acceptance, space.labels.iter().fold(0, |all, label| all | Clause::literals(label.marks)))?;
    let sets = clauses.iter().map(|clause| clause.infinitely.count_ones() as usize).fold(1, usize::max);
    let required = Marks::first(sets)?;
    let within = |clause: &Clause, label: &SpaceLabel| {
        let literals = Clause::literals(label.marks);
        let wanted = (0..128).filter(|bit| clause.infinitely >> bit & 1 == 1);
        let missed = wanted
            .enumerate()
            .fold(0, |missed, (set, bit)| missed | u64::from(literals >> bit & 1 == 0) << set);
        (literals & clause.finitely == 0)
            .then(|| SpaceLabel { marks: required - Marks::from_bits(missed), ..label.clone() })
    };
    let composed = compose(space, clauses.len() + 1, &[StateId::new(0)], limits, |copy, label| {
        let enter = |index: usize| Some((StateId::new(index as u32 + 1), within(&clauses[index], label)?));
        Ok(match copy.index().checked_sub(1) {
            Some(index) => enter(index).into_iter().collect(),
            None => (0..clauses.len())
                .filter_map(enter)
                .chain([(copy, SpaceLabel { marks: Marks::NONE, ..label.clone() })])
                .collect(),
        })
    })?;
    Ok(Space { required, ..composed })
}

/// The reachable product of `space` with a machine of `count` states, where `step` lists the moves of the
/// machine on a label and the new label of each. The caller sets `required`.
fn compose(
    space: &Space,
    count: usize,
    initial: &[StateId],
    limits: &Limits,
    mut step: impl FnMut(StateId, &SpaceLabel) -> Result<Vec<(StateId, SpaceLabel)>, LimitError>,
) -> Result<Space, LimitError> {
    let mut pairs = Pairs::new(space.rows.len(), count);
    let mut numbers = NodeTable::new(pairs.bound());
    let mut number = |found: &mut Vec<(StateNumber, StateId)>, pair: (StateNumber, StateId)| {
        let node = pairs.node(pair.0, pair.1)?;
        if numbers.get(node) == 0 {
            reserve(found, 1)?;
            found.push(pair);
            numbers.set(node, NodeId::checked(found.len())?.index() as u32)?;
        }
        Ok::<_, LimitError>(StateNumber::new(numbers.get(node) as usize - 1))
    };
    let mut found = Vec::new();
    let starts = space.initial.iter().flat_map(|&state| initial.iter().map(move |&machine| (state, machine)));
    let initial = starts.map(|pair| number(&mut found, pair)).collect::<Result<_, _>>()?;

    let mut meter = Meter::new(limits, Phase::Searching);
    let mut moves: HashMap<(StateId, LabelNumber), Vec<(StateId, LabelNumber)>> = HashMap::new();
    let (mut rows, mut table) = (Rows::default(), IndexSet::new());
    let (mut targets, mut labels) = (Vec::new(), Vec::new());
    while let Some(&(state, machine)) = found.get(rows.len()) {
        for (target, label) in space.rows.edges(state) {
            if !moves.contains_key(&(machine, label)) {
                let listed = step(machine, &space.labels[label.index()])?.into_iter();
                moves.insert(
                    (machine, label),
                    listed.map(|(to, new)| (to, LabelNumber::new(table.insert_full(new).0))).collect(),
                );
            }
            for &(next, label) in &moves[&(machine, label)] {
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
    Ok(Space { initial, rows, labels: table.into_iter().collect(), required: Marks::NONE, origins })
}
