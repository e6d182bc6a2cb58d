//! A witness in the system's own terms, as a table or as a picture.

use std::borrow::Borrow;
use std::fmt::{self, Write};

use cltl_graph::dot_string;
use cltl_logic::quote_proposition;
use cltl_logic::source::abridge;
use cltl_system::{State, System};

use super::{Witness, WitnessOf};

/// A witness with no more steps than this is never folded.
const SHORT: usize = 32;
/// How many steps stay visible on each side of a place where something begins or ends.
const CONTEXT: usize = 3;
/// With no more counted steps than this, all of them stay visible.
const FEW_COUNTED: usize = 12;
/// A folded trace shows this many characters of a state or a step.
const WIDEST: usize = 2_000;

/// A [`Witness`] beside its system. It prints as a table with one step on each line.
///
/// The `count` column numbers the counted steps and has a bar for the others in their stretch. With weights it
/// is their running total, beside a column for each one. The `holds` column has the question's own propositions. Long runs
/// of steps are folded into one line and very long descriptions lose their middle, unless [`unfolded`](Self::unfolded).
#[must_use]
pub struct Trace<'a, S: System> {
    system: &'a S,
    witness: &'a WitnessOf<S>,
    fold: bool,
    shows_aside: bool,
}

enum Line {
    /// A step, and the total of what has been counted up to it.
    Step { position: usize, count: u128 },
    /// Steps left out from `position` on, and the total of those that are counted.
    Folded { position: usize, steps: usize, counted: u128 },
}

impl<S, A> Witness<S, A> {
    /// The witness in the terms of `system`, as text or as a picture.
    pub fn trace<'a, M>(&'a self, system: &'a M) -> Trace<'a, M>
    where
        M: System<Action = A>,
        M::State: State<Owned = S>,
    {
        Trace { system, witness: self, fold: true, shows_aside: false }
    }
}

impl<S: System> Trace<'_, S> {
    /// Shows every step, in full.
    pub fn unfolded(self) -> Self {
        Self { fold: false, ..self }
    }

    /// Also shows the propositions that only assumptions and weights use.
    pub fn all_propositions(self) -> Self {
        Self { shows_aside: true, ..self }
    }

    /// The state at `position`, as the system describes it. `None` past the last step.
    pub fn describe_state(&self, position: usize) -> Option<String> {
        Some(self.system.describe_state(self.witness.steps().get(position)?.state().borrow()))
    }

    /// The step at `position`, as the system describes it. `None` past the last step.
    pub fn describe_step(&self, position: usize) -> Option<String> {
        let step = self.witness.steps().get(position)?;
        let Some(action) = step.action() else {
            return Some(if step.is_cut() { "(cut at the boundary)" } else { "(deadlock)" }.to_owned());
        };
        Some(self.system.describe_step(
            step.state().borrow(),
            action,
            self.witness.after(position).state().borrow(),
        ))
    }

    fn shown(&self, description: Option<String>) -> String {
        let text = description.unwrap_or_default();
        if self.fold { abridge(&text, WIDEST).into_owned() } else { text }
    }

    /// The propositions that hold at `position`.
    fn holding(&self, position: usize) -> String {
        let word = self.witness.word();
        let names = word.letter(position).ones().filter_map(|index| word.propositions().get(index));
        let names = names.filter(|name| self.shows_aside || !self.witness.aside.contains(name));
        self.shown(Some(names.map(|name| quote_proposition(name).into_owned()).collect::<Vec<_>>().join(" ")))
    }

    fn lines(&self) -> Vec<Line> {
        let (witness, steps) = (self.witness, self.witness.steps());
        let mut visible = vec![!self.fold || steps.len() <= SHORT; steps.len()];
        let spans = witness.loops().iter().cloned().chain(witness.stretch());
        for place in
            spans.flat_map(|span| [span.start, span.end]).chain([0, witness.prefix().len(), steps.len()])
        {
            visible[place.saturating_sub(CONTEXT)..steps.len().min(place + CONTEXT)].fill(true);
        }
        if steps.iter().filter(|step| step.counted).count() <= FEW_COUNTED {
            visible.iter_mut().zip(steps).for_each(|(visible, step)| *visible |= step.counted);
        }
        let (mut lines, mut position, mut count) = (Vec::new(), 0, 0);
        while position < steps.len() {
            let hidden = visible[position..].iter().take_while(|&&visible| !visible).count();
            let length = if hidden > CONTEXT { hidden } else { 1 };
            let counted = steps[position..position + length].iter().filter(|step| step.counted);
            let counted: u128 = counted.map(|step| u128::from(step.weight().unwrap_or(1))).sum();
            count += counted;
            lines.push(if length > 1 {
                Line::Folded { position, steps: length, counted }
            } else {
                Line::Step { position, count }
            });
            position += length;
        }
        lines
    }

    /// A picture of the witness in the DOT language. Counted steps are red, and loops to repeat are dashed.
    pub fn to_dot(&self) -> String {
        let (witness, lines) = (self.witness, self.lines());
        let mut dot = String::from("digraph witness {\n  node [shape=box, style=rounded]\n");
        dot.push_str("  start [shape=point, style=invis]\n  start -> 0\n");
        let knot = witness.prefix().len();
        for line in lines {
            let (position, next, mut text, counted) = match line {
                Line::Step { position, count } => {
                    let (text, counted) =
                        (self.shown(self.describe_step(position)), witness.steps()[position].counted);
                    (
                        position,
                        position + 1,
                        if counted { format!("#{count}  {text}") } else { text },
                        counted,
                    )
                }
                Line::Folded { position, steps, counted } => {
                    (position, position + steps, folded(steps, counted), counted > 0)
                }
            };
            let state =
                format!("{}\n{}", wrap(&self.shown(self.describe_state(position))), self.holding(position));
            let next = if next < witness.steps().len() { next } else { knot };
            if next <= position {
                text.push_str("\n(for ever)");
            }
            let colour = if counted { ", color=red, fontcolor=red, penwidth=2" } else { "" };
            // Writing to a string cannot fail.
            let _ = writeln!(dot, "  {position} [label={}]", dot_string(state.trim_end()));
            let _ =
                writeln!(dot, "  {position} -> {next} [label={}{colour}]", dot_string(&format!(" {text}")));
        }
        for steps in witness.loops() {
            let end = if steps.end < witness.steps().len() { steps.end } else { knot };
            let _ = writeln!(
                dot,
                "  {end} -> {} [label=\" k times\", style=dashed, constraint=false]",
                steps.start
            );
        }
        dot + "}\n"
    }
}

fn folded(steps: usize, counted: u128) -> String {
    if counted == 0 { format!("({steps} steps)") } else { format!("({steps} steps, {counted} counted)") }
}

/// Breaks a long line at spaces.
fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < 48) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

impl<S: System> fmt::Display for Trace<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (witness, lines) = (self.witness, self.lines());
        let stretch = witness.stretch().unwrap_or_default();
        let shown = lines
            .iter()
            .filter_map(|line| if let Line::Step { position, .. } = line { Some(*position) } else { None });
        let width = shown
            .map(|position| self.holding(position).chars().count())
            .fold("holds".len(), usize::max)
            .min(WIDEST);
        let totals = lines.iter().map(|line| if let Line::Step { count, .. } = line { *count } else { 0 });
        let weights = witness.steps().iter().filter_map(|step| step.weight());
        let heaviest = weights.max().map(|weight| weight.to_string().len().max("weight".len()));
        let weight =
            |text: &dyn fmt::Display| heaviest.map_or_else(String::new, |width| format!("{text:>width$}  "));
        let digits = totals.fold(witness.steps().len() as u128, u128::max).to_string().len().max(5);
        if witness.is_reduced() {
            writeln!(
                f,
                "(steps of the reduced model: variables that nothing reads keep the real cycle from closing)"
            )?;
        }
        write!(f, "from {}", self.shown(self.describe_state(0)))?;
        write!(
            f,
            "\n{:>digits$}  {:>digits$}  {}{:width$}  move",
            "step",
            "count",
            weight(&"weight"),
            "holds"
        )?;
        let bar = |position| if stretch.contains(&position) { "|" } else { "" };
        for line in lines {
            match line {
                Line::Folded { position, steps, counted } => {
                    write!(
                        f,
                        "\n{:>digits$}  {:>digits$}  {}",
                        "...",
                        bar(position),
                        folded(steps, counted)
                    )?;
                }
                Line::Step { position, count } => {
                    if position == witness.prefix().len() {
                        f.write_str("\nthen for ever:")?;
                    }
                    for steps in witness.loops().iter().rev().filter(|steps| steps.start == position) {
                        write!(f, "\nrepeat k times, up to step {}:", steps.end - 1)?;
                    }
                    let count = if witness.steps()[position].counted {
                        count.to_string()
                    } else {
                        bar(position).to_owned()
                    };
                    let step = self.shown(self.describe_step(position));
                    write!(
                        f,
                        "\n{position:>digits$}  {count:>digits$}  {}{:width$}  {step}",
                        weight(&witness.steps()[position].weight().unwrap_or(1)),
                        self.holding(position)
                    )?;
                    for _ in witness.loops().iter().filter(|steps| steps.end == position + 1) {
                        f.write_str("\nend of repeat")?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl<S: System> fmt::Debug for Trace<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace")
            .field("witness", self.witness)
            .field("fold", &self.fold)
            .finish_non_exhaustive()
    }
}
