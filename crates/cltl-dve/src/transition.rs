//! A transition in the model's own terms.

use std::fmt;

use cltl_logic::source::Place;

use crate::program::{Origin, Port, Program};
use crate::symbols::{Process, name_at};

/// A transition as the model declares it, from [`Model::transitions`](crate::Model::transitions).
///
/// It prints as `Sender: idle -> waiting`, followed by `[c!]` or `[c?]` if it uses a channel.
#[derive(Clone, Copy)]
pub struct Transition<'a> {
    program: &'a Program,
    origin: &'a Origin,
}

impl<'a> Transition<'a> {
    pub(crate) fn new(program: &'a Program, origin: &'a Origin) -> Self {
        Self { program, origin }
    }

    /// The process that it belongs to.
    pub fn process(&self) -> &'a str {
        name_at(&self.program.symbols.processes, self.origin.process)
    }

    /// The state that it leaves.
    pub fn source(&self) -> &'a str {
        self.owner().state_name(self.origin.source)
    }

    /// The state that it enters.
    pub fn target(&self) -> &'a str {
        self.owner().state_name(self.origin.target)
    }

    /// The channel that it sends or receives on.
    pub fn channel(&self) -> Option<&'a str> {
        self.origin.port.map(|port| name_at(&self.program.symbols.channels, port.channel))
    }

    /// The line of its arrow, counted from 1. This scans the text up to there.
    pub fn line(&self) -> usize {
        Place::in_text(&self.program.text, self.origin.arrow.range()).line()
    }

    fn owner(&self) -> &'a Process {
        &self.program.symbols.processes[self.origin.process as usize]
    }
}

impl fmt::Display for Transition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.process(), self.source(), self.target())?;
        match self.channel().zip(self.origin.port) {
            Some((channel, Port { sends, .. })) => write!(f, " [{channel}{}]", if sends { '!' } else { '?' }),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Transition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Transition").field(&format_args!("{self}")).finish()
    }
}
