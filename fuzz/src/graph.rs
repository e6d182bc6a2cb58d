//! A small system as plain data, whose lassos can be listed without the engine.

use cltl::automata::Label;
use cltl::{Acceptance, Automaton, ExplicitSystem, Letter, Mark, Marks, Word};

use crate::generate::Choices;

/// The letters over `a` and `b`: bit 0 of the index is `a`, and bit 1 is `b`.
const LETTERS: [&str; 4] = ["!a & !b", "a & !b", "!a & b", "a & b"];
const SETS: usize = 3;
const LONGEST_LASSO: usize = 10;
const MOST_PATHS: usize = 200;

#[derive(Clone, Copy, Debug)]
struct Edge {
    source: usize,
    /// The letters that it may read, which can be one letter twice.
    letters: [usize; 2],
    marks: Marks,
    target: usize,
}

/// A line of up to eight states with some more edges, and any acceptance over three sets.
#[derive(Debug)]
pub struct Graph {
    /// The letter of each state, which every edge from it can read.
    letters: Vec<usize>,
    initial: [usize; 2],
    edges: Vec<Edge>,
    acceptance: Acceptance,
}

impl Graph {
    /// With `guards`, an edge may read a second letter besides that of its source.
    pub fn new(choices: &mut Choices<'_>, guards: bool) -> Self {
        let acceptance = acceptance(choices, 2);
        let count = 1 + choices.below(8);
        let letters: Vec<usize> = (0..count).map(|_| choices.below(4)).collect();
        let initial = [0, choices.below(count)];
        let mut edges = Vec::new();
        for index in 0..count + choices.below(7) {
            let on_line = index + 1 < count;
            let source = if on_line { index } else { count - 1 - choices.below(count) };
            let target = if on_line { index + 1 } else { choices.below(count) };
            let marks = (0..SETS).filter(|_| choices.flag()).map(mark).collect();
            let second = letters[source] ^ if guards { choices.below(4) } else { 0 };
            edges.push(Edge { source, letters: [letters[source], second], marks, target });
        }
        Self { letters, initial, edges, acceptance }
    }

    /// The system with its letters on the edges.
    pub fn automaton(&self) -> Automaton {
        let mut builder = Automaton::builder(["a", "b"]);
        let states: Vec<_> = self.letters.iter().map(|_| builder.add_state()).collect();
        builder.set_acceptance(self.acceptance.clone());
        for state in self.initial {
            builder.add_initial(states[state]);
        }
        for edge in &self.edges {
            let guard = builder.guard(&edge.letters.map(|letter| LETTERS[letter]).join(" | "));
            let label = Label::new(guard.expect("the guard is Boolean")).with_marks(edge.marks);
            builder.add_edge(states[edge.source], label, states[edge.target]);
        }
        builder.build().expect("the automaton is well formed")
    }

    /// The system with its letters on the states, for a graph made without guards.
    pub fn explicit(&self) -> ExplicitSystem<usize, usize> {
        let holders =
            |bit: usize| (0..self.letters.len()).filter(move |&state| self.letters[state] & bit != 0);
        let mut builder = ExplicitSystem::builder().initial(self.initial[0]).initial(self.initial[1]);
        for (index, edge) in self.edges.iter().enumerate() {
            builder = builder.marked_edge(edge.source, index, edge.target, edge.marks);
        }
        builder
            .proposition("a", holders(1))
            .proposition("b", holders(2))
            .acceptance(self.acceptance.clone())
            .build()
    }

    /// The words of the shortest fair lassos.
    pub fn lassos(&self) -> Vec<Word> {
        let mut words = Vec::new();
        let mut paths: Vec<(usize, Vec<(Edge, usize)>)> =
            self.initial.map(|state| (state, Vec::new())).into();
        for _ in 0..LONGEST_LASSO {
            let mut longer = Vec::new();
            for (state, path) in &paths {
                for &edge in self.edges.iter().filter(|edge| edge.source == *state) {
                    for letter in (0..LETTERS.len()).filter(|letter| edge.letters.contains(letter)) {
                        longer.push((edge.target, [path.as_slice(), &[(edge, letter)]].concat()));
                    }
                }
            }
            longer.truncate(MOST_PATHS / LONGEST_LASSO);
            for (state, path) in &longer {
                for knot in (0..path.len()).filter(|&knot| path[knot].0.source == *state) {
                    let (prefix, cycle) = path.split_at(knot);
                    if self.acceptance.accepts(cycle.iter().map(|(edge, _)| edge.marks)) {
                        let word = Word::new(vec!["a".into(), "b".into()], spell(prefix), spell(cycle));
                        words.push(word.expect("the cycle has a letter"));
                    }
                }
            }
            paths = longer;
        }
        words
    }
}

fn spell(path: &[(Edge, usize)]) -> Vec<Letter> {
    path.iter().map(|(_, letter)| [letter & 1 != 0, letter & 2 != 0].into_iter().collect()).collect()
}

fn mark(set: usize) -> Mark {
    Mark::new(set).expect("there are few sets")
}

fn acceptance(choices: &mut Choices<'_>, depth: usize) -> Acceptance {
    match choices.below(if depth == 0 { 6 } else { 8 }) {
        0 => Acceptance::all(),
        1 | 2 => Acceptance::inf(mark(choices.below(SETS))),
        3 => Acceptance::fin(mark(choices.below(SETS))),
        4 => Acceptance::inf_outside(mark(choices.below(SETS))),
        5 => Acceptance::fin_outside(mark(choices.below(SETS))),
        6 => acceptance(choices, depth - 1).and(acceptance(choices, depth - 1)),
        _ => acceptance(choices, depth - 1).or(acceptance(choices, depth - 1)),
    }
}
