//! Pictures of automata, in the DOT language of Graphviz.

use std::fmt::Write;

use cltl_counters::{Actions, Semantics};
use cltl_graph::{LimitError, dot_string};
use cltl_logic::quote_proposition;

use crate::{Automaton, Edge, Label};

impl Automaton {
    /// A picture of the automaton. States show their names; an edge shows its guard, then its actions
    /// (`r`eset, `i`ncrement, `o`bserve, each with its counter) and its acceptance sets. The loops of a
    /// state share one arrow, with a line for each.
    ///
    /// # Errors
    /// If a guard is too large to print as a sum of products.
    pub fn to_dot(&self) -> Result<String, LimitError> {
        let labels = self.labels.iter().map(|label| self.edge_text(label)).collect::<Result<Vec<_>, _>>()?;
        let mut dot = String::from("digraph automaton {\n  rankdir=LR\n  labelloc=t\n");
        // Writing to a string cannot fail.
        let _ = writeln!(dot, "  label={}", dot_string(&self.caption()));
        dot.push_str("  node [shape=box, style=rounded]\n");
        for state in &self.initial {
            let _ = writeln!(dot, "  start{state} [shape=point, style=invis]\n  start{state} -> {state}");
        }
        for state in self.states() {
            if let Some(name) = self.state_name(state) {
                let _ = writeln!(dot, "  {state} [label={}]", dot_string(name));
            } else {
                let _ = writeln!(dot, "  {state}");
            }
            let text = |edge: Edge<'_>| &labels[edge.label_id().index()];
            let loops: Vec<_> = self.edges(state).filter(|edge| edge.target() == state).map(text).collect();
            // Graphviz draws the loops of a state through one another's labels, so they share an arrow.
            if loops.len() > 1 {
                let lines: Vec<_> = loops.iter().map(|text| text.replace('\n', " ")).collect();
                let _ = writeln!(dot, "  {state} -> {state} [label={}]", dot_string(&lines.join("\n")));
            }
            for edge in self.edges(state).filter(|edge| edge.target() != state || loops.len() == 1) {
                let _ = writeln!(dot, "  {state} -> {} [label={}]", edge.target(), dot_string(text(edge)));
            }
        }
        Ok(dot + "}\n")
    }

    fn caption(&self) -> String {
        let mut caption = self.name.as_ref().map_or_else(String::new, |name| format!("{name}\n"));
        let _ = write!(caption, "acceptance: {}", self.acceptance);
        if self.counter_count > 0 {
            let semantics = if self.semantics == Some(Semantics::Sup) { "sup" } else { "inf" };
            let _ = write!(caption, ", counters: {} ({semantics} semantics)", self.counter_count);
        }
        caption
    }

    fn edge_text(&self, label: &Label) -> Result<String, LimitError> {
        let mut text =
            label.guard.to_text(|index| quote_proposition(&self.propositions[index]).to_string())?;
        if label.actions != Actions::NONE {
            let _ = write!(text, " / {}", label.actions);
        }
        if !label.marks.is_empty() {
            let _ = write!(text, "\n{}", label.marks);
        }
        Ok(text)
    }
}
