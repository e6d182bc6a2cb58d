//! The definition of an automaton's value, on the graph of all configurations.

use std::collections::HashMap;

use cltl_automata::{Automaton, Marks, Semantics, StateId};
use cltl_logic::{Letter, Word};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    state: StateId,
    position: usize,
    counts: Vec<u64>,
}

/// Whether an accepting run on `word` observes only values up to `n` (inf), or only values from `n` (sup).
pub(crate) fn has_run(automaton: &Automaton, word: &Word, semantics: Semantics, n: u64) -> bool {
    let start = |&state| Configuration { state, position: 0, counts: vec![0; automaton.counter_count()] };
    let mut found: Vec<_> = automaton.initial().iter().map(start).collect();
    let mut numbers: HashMap<_, _> = found.iter().cloned().zip(0..).collect();
    let mut edges = Vec::new();
    let mut source = 0;
    while let Some(Configuration { state, position, counts }) = found.get(source).cloned() {
        let holds = |name| word.letter(position).ones().any(|index| &word.propositions()[index] == name);
        let letter: Letter = automaton.propositions().iter().map(holds).collect();
        let wraps = position + 1 == word.prefix().len() + word.cycle().len();
        let position = if wraps { word.prefix().len() } else { position + 1 };
        for edge in automaton.edges(state).filter(|edge| edge.label().guard().allows(&letter)) {
            let (actions, mut counts, mut allowed) = (edge.label().actions(), counts.clone(), true);
            for counter in actions.counters() {
                let count = &mut counts[counter.index()];
                if actions.resets(counter) {
                    *count = 0;
                }
                if actions.increments(counter) {
                    *count = n.min(*count) + 1;
                }
                if actions.observes(counter) {
                    allowed &= if semantics == Semantics::Inf { *count <= n } else { *count >= n };
                    *count = 0;
                }
            }
            if allowed {
                let next = Configuration { state: edge.target(), position, counts };
                let target = *numbers.entry(next.clone()).or_insert(found.len());
                if target == found.len() {
                    found.push(next);
                }
                edges.push((source, edge.label().marks(), target));
            }
        }
        source += 1;
    }
    has_fair_cycle(found.len(), edges, automaton.acceptance().as_generalized_buchi().unwrap())
}

/// Drops the edges after which some required set is out of reach, until there are no such edges.
fn has_fair_cycle(nodes: usize, mut edges: Vec<(usize, Marks, usize)>, required: Marks) -> bool {
    loop {
        let mut ahead: Vec<Option<Marks>> = vec![None; nodes];
        loop {
            let before = ahead.clone();
            for &(source, marks, target) in edges.iter().rev() {
                ahead[source] =
                    Some(marks | ahead[source].unwrap_or_default() | ahead[target].unwrap_or_default());
            }
            if ahead == before {
                break;
            }
        }
        let count = edges.len();
        edges.retain(|edge| ahead[edge.2].is_some_and(|marks| marks.contains_all(required)));
        if edges.len() == count {
            return count > 0;
        }
    }
}
