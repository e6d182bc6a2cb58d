//! What a proposition can ask beyond the values in the state.

/// A question about a process or a channel, whose number is the argument that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Deadlock,
    Enabled,
    Moves,
    Uses,
    Sends,
    Receives,
}

impl Query {
    /// The query that was cast to `number`.
    pub(crate) fn numbered(number: u32) -> Self {
        [Self::Deadlock, Self::Enabled, Self::Moves, Self::Uses, Self::Sends, Self::Receives][number as usize]
    }

    pub(crate) fn is_about_step(self) -> bool {
        !matches!(self, Self::Deadlock | Self::Enabled)
    }
}
