//! The definitions, by brute force. Nothing here calls a search of the libraries.

use std::collections::{BTreeSet, HashMap, HashSet};

use cltl_automata::{Automaton, Marks, Semantics, StateId};
use cltl_logic::{Letter, Word};

fn letters() -> impl Iterator<Item = Letter> {
    (0..4).map(|bits| [bits & 1 == 1, bits & 2 == 2].into_iter().collect())
}

/// Words of `system`: its shortest accepting lassos of up to `length` steps, among the first `budget` paths.
pub(crate) fn behaviours(system: &Automaton, length: usize, budget: usize) -> Vec<Word> {
    let mut words = Vec::new();
    let mut paths: Vec<Vec<(StateId, Letter, Marks, StateId)>> = vec![Vec::new()];
    for next in 0..budget {
        let Some(path) = paths.get(next).filter(|path| path.len() < length).cloned() else { break };
        let at = path.last().map_or(system.initial()[0], |step| step.3);
        for (edge, letter) in system.edges(at).flat_map(|edge| letters().map(move |letter| (edge, letter))) {
            if !edge.label().guard().allows(&letter) {
                continue;
            }
            let path = [path.clone(), vec![(at, letter, edge.label().marks(), edge.target())]].concat();
            for knot in (0..path.len()).filter(|&knot| path[knot].0 == edge.target()) {
                if system.acceptance().accepts(path[knot..].iter().map(|step| step.2)) {
                    let spell =
                        |steps: &[(_, Letter, _, _)]| steps.iter().map(|step| step.1.clone()).collect();
                    words.push(
                        Word::new(system.propositions().to_vec(), spell(&path[..knot]), spell(&path[knot..]))
                            .unwrap(),
                    );
                }
            }
            paths.push(path);
        }
    }
    words
}

/// Whether `automaton` has, on some fair word of `system`, an accepting run that is worth `n` or better.
pub(crate) fn attains(system: &Automaton, automaton: &Automaton, n: u64) -> bool {
    attains_weighted(system, automaton, n, |_| 1)
}

/// The same, where `weigh` gives the weight of each letter.
pub(crate) fn attains_weighted(
    system: &Automaton,
    automaton: &Automaton,
    n: u64,
    weigh: impl Fn(&Letter) -> u64,
) -> bool {
    let sup = automaton.semantics() == Some(Semantics::Sup);
    let start = (system.initial()[0], automaton.initial()[0], vec![0; automaton.counter_count()]);
    let (mut numbers, mut nodes) = (HashMap::from([(start.clone(), 0)]), vec![start]);
    let mut edges: Vec<Vec<(usize, Marks, Marks)>> = Vec::new();
    while let Some((state, place, values)) = nodes.get(edges.len()).cloned() {
        let mut leaving = Vec::new();
        for (step, edge) in
            system.edges(state).flat_map(|step| automaton.edges(place).map(move |edge| (step, edge)))
        {
            let read = letters()
                .filter(|letter| step.label().guard().allows(letter) && edge.label().guard().allows(letter));
            for weight in read.map(|letter| weigh(&letter)).collect::<BTreeSet<u64>>() {
                let (mut values, actions, mut possible) = (values.clone(), edge.label().actions(), true);
                for counter in actions.counters() {
                    let value = &mut values[counter.index()];
                    if actions.resets(counter) {
                        *value = 0;
                    }
                    if actions.increments(counter) {
                        *value = (*value + weight).min(n + 1);
                    }
                    if actions.observes(counter) {
                        possible &= if sup { *value + weight > n } else { *value <= n };
                        *value = 0;
                    }
                }
                if possible {
                    let node = (step.target(), edge.target(), values);
                    let number = *numbers.entry(node.clone()).or_insert(nodes.len());
                    if number == nodes.len() {
                        nodes.push(node);
                    }
                    leaving.push((number, edge.label().marks(), step.label().marks()));
                }
            }
        }
        edges.push(leaving);
    }
    let required = automaton.acceptance().marks();
    if system.acceptance().marks().is_empty() {
        let own =
            |leaving: &Vec<(usize, Marks, Marks)>| leaving.iter().map(|edge| (edge.0, edge.1)).collect();
        return has_fair_cycle(&edges.iter().map(own).collect::<Vec<_>>(), required);
    }
    // A system has two marks, so four kinds of step. Each fair set of kinds is tried as the one that repeats for ever.
    let kind = |marks: Marks| Marks::from_bits(1 << marks.bits()).shifted(8);
    let sets = (1..16)
        .map(|set| (0..4).filter(|kind| set >> kind & 1 == 1).map(Marks::from_bits).collect::<Vec<_>>());
    sets.filter(|kinds| system.acceptance().accepts(kinds.iter().copied())).any(|kinds| {
        let keep = |leaving: &Vec<(usize, Marks, Marks)>| {
            leaving
                .iter()
                .filter(|edge| kinds.contains(&edge.2))
                .map(|edge| (edge.0, edge.1 | kind(edge.2)))
                .collect()
        };
        has_fair_cycle(
            &edges.iter().map(keep).collect::<Vec<_>>(),
            kinds.iter().fold(required, |all, &marks| all | kind(marks)),
        )
    })
}

/// The fixpoint of Emerson and Lei: keeps the nodes that can reach each mark without leaving the kept nodes.
fn has_fair_cycle(edges: &[Vec<(usize, Marks)>], required: Marks) -> bool {
    let mut sources = vec![Vec::new(); edges.len()];
    for (source, leaving) in edges.iter().enumerate() {
        leaving.iter().for_each(|edge| sources[edge.0].push(source));
    }
    let mut kept: HashSet<usize> = (0..edges.len()).collect();
    loop {
        let before = kept.len();
        for wanted in required.iter().map(Marks::from).chain([Marks::NONE]) {
            let meets = |node: &usize| {
                edges[*node].iter().any(|edge| kept.contains(&edge.0) && edge.1.contains_all(wanted))
            };
            let mut open: Vec<usize> = kept.iter().copied().filter(meets).collect();
            let mut reaching = HashSet::new();
            while let Some(node) = open.pop() {
                if kept.contains(&node) && reaching.insert(node) {
                    open.extend(&sources[node]);
                }
            }
            kept = reaching;
        }
        if kept.len() == before {
            return before > 0;
        }
    }
}
