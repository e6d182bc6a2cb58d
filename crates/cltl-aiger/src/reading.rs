//! Reading values along a witness.

use std::fmt;
use std::sync::Arc;

use crate::design::Design;
use crate::error::{Error, Fault};
use crate::gates::Gates;
use crate::layout::Inputs;
use crate::probe::Probe;
use crate::question::quantity;

/// A signal, a bus or an expression over them, from [`Circuit::expression`](crate::Circuit::expression).
#[derive(Clone)]
pub struct Expression {
    design: Arc<Design>,
    probe: Probe,
}

impl Expression {
    pub(crate) fn new(design: &Arc<Design>, text: &str) -> Result<Self, Error> {
        let mut gates = Gates::new(&design.netlist);
        let bits = quantity(text, design, &mut gates)?.bits;
        Ok(Self { design: design.clone(), probe: Probe::new(&gates, &bits) })
    }

    /// Its value in one clock cycle of a witness.
    ///
    /// # Errors
    ///
    /// It reads a latch or an input that the question of the witness does not depend on, or reads an input and
    /// gets none; the run has ended in a bad state; the state is another circuit's; or the value is no `i64`.
    pub fn value(&self, state: &[u8], inputs: Option<&Inputs>) -> Result<i64, Fault> {
        self.probe.integer(self.design.legend_of(state)?.layout.position(state, inputs)?)
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expression").finish_non_exhaustive()
    }
}
