//! A circuit, and how it serves as a [`System`].

use std::sync::Arc;
use std::{fmt, io};

use cltl_automata::Property;
use cltl_graph::Acceptance;
use cltl_system::{DeadEnds, Focus, Focused, Proposition, PropositionError, Quantity, Steps, System};

use crate::design::Design;
use crate::error::{Error, Fault};
use crate::layout::Inputs;
use crate::properties::properties;
use crate::question::{Dependencies, Question};
use crate::reading::Expression;
use crate::view::View;
use crate::waveform::{self, Cycle};

/// A sequential circuit, ready to explore as a [`System`].
///
/// A position of a behaviour is one clock cycle: the latches, with the inputs of that cycle. The invariant
/// constraints hold in every cycle, and each fairness constraint again and again. A state in which the constraints
/// allow no input is a dead end, and a run that reaches it is no behaviour.
///
/// A search [focuses](System::focus) it on the question, so states hold only the latches that matter. They are byte
/// strings of a private layout: read them with an [`expression`](Self::expression). Clones share the circuit.
///
/// Where it cannot be focused, as inside a system that wraps it, each valuation of all its inputs is a step, and
/// more than 16 inputs give a limit error. Wrap what [`observing`](Self::observing) returns instead.
#[derive(Clone)]
pub struct Circuit {
    view: Arc<View>,
}

impl Circuit {
    /// Reads the contents of an AIGER 1.9 file, binary or ASCII, in time and space linear in its size.
    ///
    /// # Errors
    ///
    /// The file is not AIGER, is cut off, uses a literal that it does not define, or has a cycle of gates. For
    /// Verilog, the message says how to convert it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self { view: Arc::new(View::whole(Design::read(bytes)?)) })
    }

    /// Whether a file that starts with `bytes` seems to be AIGER or Verilog, so that
    /// [`from_bytes`](Self::from_bytes) has the best answer to it.
    pub fn recognizes(bytes: &[u8]) -> bool {
        crate::read::recognizes(bytes)
    }

    /// The bad-state properties of the file and then its justice properties, as AIGER 1.9 defines them.
    ///
    /// A bad state counts if a run reaches it with the constraints met up to and including that cycle, whether or
    /// not the run can go on or be fair. Its counterexample ends in a state that repeats and has no signals.
    pub fn properties(&self) -> Vec<Property> {
        properties(&self.view.design)
    }

    /// Whether the [`properties`](Self::properties) are the outputs, as in a file with none of the sections that
    /// AIGER 1.9 added.
    pub fn outputs_are_bad_states(&self) -> bool {
        self.view.design.netlist.is_old_format() && !self.view.design.netlist.outputs.is_empty()
    }

    /// The part of the circuit that answers questions with this `focus`, for a system that wraps it or a function
    /// that reads its steps. It refuses a proposition or a quantity for which it may not be exact.
    ///
    /// # Errors
    ///
    /// A text of the focus is not an expression, or names something that the circuit lacks.
    pub fn observing(&self, focus: &Focus) -> Result<Self, Error> {
        Ok(Self { view: Arc::new(View::focused(&self.view.design, focus)?) })
    }

    /// How many latches and inputs a question with this `focus` depends on, with the constraints.
    ///
    /// # Errors
    ///
    /// As for [`observing`](Self::observing).
    pub fn dependencies(&self, focus: &Focus) -> Result<Dependencies, Error> {
        Ok(Dependencies::of(Question::new(&self.view.design, focus)?))
    }

    /// Compiles a signal, a bus or an expression, such as `req[5]`, `count` or `count + 1 < limit`, to read its
    /// value along a witness.
    ///
    /// # Errors
    ///
    /// The text is not an expression, or names something that the circuit lacks.
    pub fn expression(&self, text: &str) -> Result<Expression, Error> {
        Expression::new(&self.view.design, text)
    }

    /// Simulates the whole circuit along a witness, and writes all its signals as a value change dump (VCD).
    ///
    /// One unit of time is one cycle. Inputs that the question does not depend on stay 0. The dump of a run that
    /// ends in a bad state stops there.
    ///
    /// # Errors
    ///
    /// Those of `out`, and [`InvalidInput`](io::ErrorKind::InvalidInput) if `cycles` is not a run of this circuit.
    pub fn write_vcd<'a>(
        &self,
        out: impl io::Write,
        cycles: impl IntoIterator<Item = Cycle<'a>>,
    ) -> io::Result<()> {
        waveform::write(&self.view.design, out, cycles.into_iter())
    }
}

impl System for Circuit {
    type State = [u8];
    type Action = Inputs;
    type Error = Fault;

    fn initial_states(&self) -> Vec<Vec<u8>> {
        self.view.initial_states()
    }

    fn successors(&self, state: &[u8], steps: &mut Steps<[u8], Inputs>) -> Result<(), Fault> {
        self.view.successors(state, steps)
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, [u8], Inputs>, PropositionError> {
        self.view.proposition(name).map_err(PropositionError::other)
    }

    fn quantity(&self, name: &str) -> Result<Quantity<'_, [u8], Inputs>, PropositionError> {
        self.view.quantity(name).map_err(PropositionError::other)
    }

    /// With a text that means nothing there is no smaller circuit, and the whole one reports the mistake.
    fn focus(&self, focus: &Focus) -> Option<Focused<'_, Self>> {
        self.observing(focus).ok().map(Focused::new)
    }

    fn acceptance(&self) -> Acceptance {
        Acceptance::inf_all(self.view.fairness())
    }

    fn dead_ends(&self) -> DeadEnds {
        DeadEnds::Drop
    }

    fn describe_state(&self, state: &[u8]) -> String {
        let described = self.view.design.legend_of(state).and_then(|legend| legend.state(state));
        described.unwrap_or_else(|fault| format!("({fault})"))
    }

    fn describe_step(&self, state: &[u8], inputs: &Inputs, next: &[u8]) -> String {
        let described = self.view.design.legend_of(state).and_then(|legend| legend.step(state, inputs, next));
        described.unwrap_or_else(|fault| format!("({fault})"))
    }
}

impl fmt::Debug for Circuit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let netlist = &self.view.design.netlist;
        f.debug_struct("Circuit")
            .field("inputs", &netlist.inputs)
            .field("latches", &netlist.latches.len())
            .field("outputs", &netlist.outputs.len())
            .field("gates", &netlist.gates.len())
            .finish_non_exhaustive()
    }
}
