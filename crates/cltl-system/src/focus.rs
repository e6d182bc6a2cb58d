//! What a question looks at.

/// What a question looks at, so that a system can [leave out the rest](crate::System::focus).
///
/// It covers the formulas, the assumptions and the weights together. A system's own fairness is for it to consider.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Focus {
    propositions: Vec<String>,
    quantities: Vec<String>,
    counts_steps: bool,
    keeps_states: bool,
}

impl Focus {
    /// The focus of a question that looks at these propositions and counts steps.
    pub fn new(propositions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let propositions = propositions.into_iter().map(Into::into).collect();
        Self { propositions, quantities: Vec::new(), counts_steps: true, keeps_states: false }
    }

    /// Sets the [`quantities`](Self::quantities).
    #[must_use]
    pub fn with_quantities(self, quantities: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { quantities: quantities.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets whether the question [counts steps](Self::counts_steps).
    #[must_use]
    pub fn counting_steps(self, counts_steps: bool) -> Self {
        Self { counts_steps, ..self }
    }

    /// Sets whether the question [keeps every state](Self::keeps_states).
    #[must_use]
    pub fn keeping_states(self, keeps_states: bool) -> Self {
        Self { keeps_states, ..self }
    }

    /// The only names that will be asked for as [propositions](crate::System::proposition).
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// The only names that will be asked for as [quantities](crate::System::quantity).
    pub fn quantities(&self) -> &[String] {
        &self.quantities
    }

    /// Whether the answer may depend on invisible steps.
    ///
    /// A step is *invisible* if it changes none of the state propositions and makes all the step propositions
    /// false. If this is false, the answer stays the same when finitely many invisible steps are put in or taken
    /// out before each position. That is what partial-order reduction and the merging of steps need.
    pub fn counts_steps(&self) -> bool {
        self.counts_steps || self.keeps_states
    }

    /// Whether every reachable state must stay, and stay apart from the others, as when they are being counted.
    /// Steps that the question cannot tell apart may still be made one.
    pub fn keeps_states(&self) -> bool {
        self.keeps_states
    }
}
