//! Sequential circuits in the AIGER 1.9 format, binary or ASCII, as a [`System`](cltl_system::System).
//!
//! Yosys writes that format from Verilog. The names of inputs, latches and outputs are propositions, and so is any
//! comparison of buses, such as `count == 3`. This circuit counts from 0 to 3 once it is started:
//!
//! ```
//! # mod cltl { pub use cltl_bounds::*; pub use cltl_logic::*; pub use cltl_aiger as aiger; }
//! use cltl::aiger::{Circuit, Cycle};
//! use cltl::{Formula, Value, compute_sup_bound};
//!
//! let circuit = Circuit::from_bytes(
//!     b"aag 9 1 2 1 6\n2\n4 12\n6 19\n9\n8 5 7\n10 8 3\n12 11 5\n14 4 7\n16 5 6\n18 15 17\n\
//!       i0 start\nl0 count[0]\nl1 count[1]\no0 busy\n",
//! )?;
//! let bound = compute_sup_bound(&circuit, &"longest(busy)".parse::<Formula>()?)?;
//! assert_eq!(bound.value(), Value::Finite(3));
//!
//! let steps = bound.witness().expect("a run shows it").steps();
//! let last = steps.iter().rfind(|step| step.is_counted()).expect("three steps count");
//! assert_eq!(circuit.expression("count")?.value(last.state(), last.action())?, 3);
//!
//! let mut waveform = Vec::new();
//! let cycles = steps.iter().map(|step| Cycle::new(step.state(), step.action()).counted(step.is_counted()));
//! circuit.write_vcd(&mut waveform, cycles)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! States are listed one by one, but only for the latches that the question and the constraints depend on. Inputs
//! are not: decision diagrams split them into the classes that make a difference. That suits control logic, and
//! not data paths.

mod bits;
mod circuit;
mod cone;
mod design;
mod error;
mod expression;
mod gates;
mod layout;
mod legend;
mod names;
mod netlist;
mod probe;
mod properties;
mod question;
mod read;
mod reading;
mod split;
mod stepper;
mod view;
mod waveform;

pub use circuit::Circuit;
pub use error::{Error, Fault};
pub use layout::Inputs;
pub use question::Dependencies;
pub use reading::Expression;
pub use waveform::Cycle;
