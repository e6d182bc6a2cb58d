//! The control graph of a process or of a never claim.

use std::sync::Arc;

use hashbrown::HashMap;

use super::action::Action;
use crate::span::Span;

/// The position of a location in its graph. A process starts at 0.
pub(crate) type LocationId = u32;
/// The position of a transition in its graph.
pub(crate) type TransitionId = u32;

#[derive(Debug, Default)]
pub(crate) struct Graph {
    /// Those that can be reached from the first.
    pub(crate) locations: Vec<Location>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) labels: HashMap<Arc<str>, Label>,
}

/// Where a process is when it is at a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    At(LocationId),
    /// Nowhere: the label is on a `goto` or a `break`, which takes no step.
    Jump,
    /// Nowhere: the label is in dead code, or on the first statement of an option or a block.
    Unreached,
}

#[derive(Debug)]
pub(crate) struct Location {
    /// In the order in which they are tried.
    pub(crate) choices: Vec<Choice>,
    pub(crate) span: Span,
    pub(crate) labels: Vec<Arc<str>>,
    /// The kinds of label, such as `accept`, that it has from a statement that leads to it.
    pub(crate) inherited: Vec<&'static str>,
    /// The value of `pc_value` here.
    pub(crate) number: u32,
    /// Whether it is within a `d_step`, where no process stops.
    pub(crate) forced: bool,
}

/// A transition as one of those that leave a location.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub(crate) transition: TransitionId,
    /// Whether it can be taken only if no choice before it can.
    pub(crate) last_resort: bool,
    /// If it can be taken, the choices from the next up to this one are not tried: the rest of its `d_step`.
    pub(crate) resume: u32,
    /// If it can be taken, the choices from this one on are not tried: all that its escape overrides.
    pub(crate) end: u32,
}

/// A basic statement, and where it leads.
#[derive(Debug)]
pub(crate) struct Transition {
    pub(crate) action: Action,
    pub(crate) span: Span,
    /// Whether the text has no such statement, or only a jump.
    pub(crate) silent: bool,
    /// Whether it is part of a `d_step`.
    pub(crate) in_d_step: bool,
    pub(crate) target: LocationId,
    /// Whether the process goes on within the same step, if it can.
    pub(crate) continues: bool,
}

impl Location {
    pub(crate) fn has_label(&self, prefix: &str) -> bool {
        self.labels.iter().any(|label| label.starts_with(prefix)) || self.inherited.contains(&prefix)
    }
}

impl Graph {
    pub(crate) fn location(&self, id: LocationId) -> &Location {
        &self.locations[id as usize]
    }

    pub(crate) fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id as usize]
    }

    pub(crate) fn leaving(&self, id: LocationId) -> impl Iterator<Item = &Transition> {
        self.location(id).choices.iter().map(|choice| self.transition(choice.transition))
    }

    /// For each location, those with a transition to it.
    pub(crate) fn predecessors(&self) -> Vec<Vec<LocationId>> {
        let mut before = vec![Vec::new(); self.locations.len()];
        for source in 0..self.locations.len() as LocationId {
            self.leaving(source).for_each(|transition| before[transition.target as usize].push(source));
        }
        before
    }
}
