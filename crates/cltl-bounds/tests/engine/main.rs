//! The engine against the definitions, and its behaviour at the edges.

mod automata;
mod early;
mod fairness;
mod focus;
mod formulas;
mod limits;
mod oracle;
mod paper;
mod random;
mod scale;
mod systems;
mod threads;
mod weights;
mod witnesses;

use cltl_automata::{Automaton, ExplicitSystem, Label};
use cltl_logic::Formula;

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

/// A system over `a`, `b` and `c` from (source, guard, target). State 0 is initial.
fn guarded(edges: &[(usize, &str, usize)]) -> Automaton {
    let mut builder = Automaton::builder(["a", "b", "c"]);
    let states: Vec<_> = (0..=edges.iter().map(|edge| edge.0.max(edge.2)).max().unwrap())
        .map(|_| builder.add_state())
        .collect();
    builder.add_initial(states[0]);
    for &(source, guard, target) in edges {
        builder.add_edge(states[source], Label::new(builder.guard(guard).unwrap()), states[target]);
    }
    builder.build().unwrap()
}

/// A client that is served after one step or after three.
fn server() -> ExplicitSystem<&'static str, &'static str> {
    ExplicitSystem::builder()
        .initial("asked")
        .edge("asked", "hit", "served")
        .edge("asked", "miss", "loading")
        .edge("loading", "read", "loaded")
        .edge("loaded", "reply", "served")
        .edge("served", "ask", "asked")
        .proposition("req", ["asked"])
        .proposition("ack", ["served"])
        .build()
}
