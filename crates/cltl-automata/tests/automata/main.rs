//! The crate as its users see it.

mod acceptance;
mod building;
mod dot;
mod generate;
mod guards;
mod laws;
mod limits;
mod naive;
mod paper;
mod products;
#[cfg(feature = "serde")]
mod serialize;
mod systems;
mod values;

use cltl_automata::{Actions, Automaton, Counter, Label, Mark, Marks, Semantics, StateId};
use cltl_logic::{Letter, Word};

fn word(text: &str) -> Word {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn mark(index: usize) -> Mark {
    Mark::new(index).unwrap()
}

/// The sets whose bits are one.
fn marks(bits: u64) -> Marks {
    (0..64).filter(|index| bits >> index & 1 == 1).map(mark).collect()
}

/// The letter in which the propositions hold whose bits are one.
fn letter(bits: usize) -> Letter {
    (0..8).map(|index| bits >> index & 1 == 1).collect()
}

/// Actions as they print, such as `r0 i0 o1`.
fn actions(text: &str) -> Actions {
    text.split_whitespace().fold(Actions::NONE, |actions, action| {
        let counter = Counter::new(action[1..].parse().unwrap()).unwrap();
        match &action[..1] {
            "r" => actions.reset(counter),
            "i" => actions.increment(counter),
            _ => actions.observe(counter),
        }
    })
}

/// Source, guard, actions, whether it is accepting, and target.
type Row<'a> = (u32, &'a str, &'a str, bool, u32);

/// A Büchi automaton that starts in state 0, with the states and counters that its edges use.
fn automaton(propositions: &[&str], semantics: Semantics, rows: &[Row]) -> Automaton {
    let mut builder = Automaton::builder(propositions.iter().copied());
    builder.set_semantics(semantics);
    builder.add_buchi_set().unwrap();
    builder.add_initial(StateId::new(0));
    for _ in 0..=rows.iter().map(|row| row.0.max(row.4)).max().unwrap_or(0) {
        builder.add_state();
    }
    let counters = rows.iter().flat_map(|row| actions(row.2).counters());
    for _ in 0..counters.map(|counter| counter.index() + 1).max().unwrap_or(0) {
        builder.add_counter().unwrap();
    }
    for &(source, guard, text, accepting, target) in rows {
        let label = Label::new(builder.guard(guard).unwrap()).with_actions(actions(text));
        builder.add_edge(
            StateId::new(source),
            label.with_marks(marks(accepting.into())),
            StateId::new(target),
        );
    }
    builder.build().unwrap()
}
