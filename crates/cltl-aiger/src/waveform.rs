//! A witness as a value change dump, by simulating the whole circuit along it.
//!
//! Inputs that the question does not depend on stay 0, and so do the first values that are left open. The
//! simulation is compared with the witness in every cycle, so what is written is a run of the circuit.

use std::io::{self, BufWriter, Write};

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use vcd::{IdCode, TimescaleUnit, VarType, Writer};

use crate::cone::{Cone, Reach, value_of};
use crate::design::Design;
use crate::error::{Cause, Fault};
use crate::gates::Gates;
use crate::layout::{Inputs, Position};
use crate::legend::{Field, join_buses};
use crate::netlist::{Entry, Lit, Netlist, Section};

/// One clock cycle of a witness, for [`Circuit::write_vcd`](crate::Circuit::write_vcd).
#[derive(Clone, Copy, Debug)]
pub struct Cycle<'a> {
    state: &'a [u8],
    inputs: Option<&'a Inputs>,
    counted: bool,
    repeating: bool,
}

impl<'a> Cycle<'a> {
    /// The state and the action of a step of a witness.
    pub fn new(state: &'a [u8], inputs: Option<&'a Inputs>) -> Self {
        Self { state, inputs, counted: false, repeating: false }
    }

    /// Sets the signal `cltl.counted`: whether this cycle adds to the value of the witness.
    #[must_use]
    pub fn counted(self, counted: bool) -> Self {
        Self { counted, ..self }
    }

    /// Sets the signal `cltl.repeating`: whether this cycle is one of those whose inputs repeat for ever.
    #[must_use]
    pub fn repeating(self, repeating: bool) -> Self {
        Self { repeating, ..self }
    }
}

/// Every signal under each of its names. Inputs with no name are left out unless something reads them.
fn fields(Design { netlist, names, .. }: &Design) -> Vec<Field> {
    let sections = [Section::Output, Section::Latch, Section::Bad, Section::Constraint, Section::Fairness];
    let entries = sections
        .into_iter()
        .flat_map(|section| (0..section.len(netlist)).map(move |index| section.at(index)));
    let entries: Vec<Entry> = entries.collect();
    let mut read: Vec<Lit> = entries.iter().filter_map(|entry| entry.signal(netlist)).collect();
    read.extend(netlist.justice.iter().flatten());
    let mut inputs = Cone::new(&Gates::new(netlist), &read, Reach::History).inputs;
    inputs.extend(names.named(Section::Input));
    inputs.sort_unstable();
    let mut signals: IndexMap<String, Lit, DefaultHashBuilder> = IndexMap::default();
    for entry in inputs.into_iter().map(|input| Section::Input.at(input)).chain(entries) {
        let mut aliases = names.aliases(entry, netlist).peekable();
        if aliases.peek().is_none() {
            signals.extend(entry.signal(netlist).map(|lit| (entry.to_string(), lit)));
        }
        signals.extend(
            aliases.filter_map(|(name, _)| Some((name.to_owned(), names.signal(name, netlist).ok()??))),
        );
    }
    join_buses(signals.into_iter(), names)
}

/// The whole circuit in one cycle.
struct Simulation {
    /// Its roots are the conjunction of the constraints, and then the signals that are shown.
    cone: Cone,
    values: Vec<bool>,
    started: bool,
}

impl Simulation {
    fn new(netlist: &Netlist, fields: &[Field]) -> Self {
        let mut gates = Gates::new(netlist);
        let mut roots = vec![gates.all(&netlist.constraints)];
        roots.extend(fields.iter().flat_map(|(_, bits)| bits));
        let cone = Cone::new(&gates, &roots, Reach::History);
        Self { values: vec![false; cone.node_count()], cone, started: false }
    }

    /// Moves to the next cycle, which has to agree with `position`.
    fn advance(&mut self, netlist: &Netlist, position: Position<'_>) -> Result<(), Fault> {
        let Self { cone, values, started } = self;
        let next: Vec<bool> = cone.next.iter().map(|&next| value_of(next, values)).collect();
        for ((value, &latch), next) in values[cone.first_latch()..].iter_mut().zip(&cone.latches).zip(next) {
            let simulated = if *started { Some(next) } else { netlist.latches[latch].initial };
            let given = position.latch(latch).ok();
            if simulated.zip(given).is_some_and(|(simulated, given)| simulated != given) {
                return Err(Cause::NotARun.into());
            }
            *value = simulated.or(given) == Some(true);
        }
        for (value, &input) in values[1..].iter_mut().zip(&cone.inputs) {
            *value = match position.input(input) {
                Err(Cause::LeftOut(_)) => false,
                given => given?,
            };
        }
        *started = true;
        cone.simulate(values);
        if value_of(cone.roots[0], values) { Ok(()) } else { Err(Cause::NotARun.into()) }
    }

    fn shown(&self) -> impl Iterator<Item = bool> {
        self.cone.roots[1..].iter().map(|&root| value_of(root, &self.values))
    }
}

/// Writes the header, and returns the code and the width of each variable.
fn declare(writer: &mut Writer<impl Write>, fields: &[Field]) -> io::Result<Vec<(IdCode, usize)>> {
    writer.comment("One unit of time is one clock cycle.")?;
    writer.timescale(1, TimescaleUnit::NS)?;
    writer.add_module("cltl")?;
    let mut variables = vec![(writer.add_wire(1, "counted")?, 1), (writer.add_wire(1, "repeating")?, 1)];
    writer.upscope()?;
    writer.add_module("circuit")?;
    for (name, bits) in fields {
        // A word that starts with `$` is a keyword of the format.
        let name = if name.starts_with('$') { format!("\\{name}") } else { name.clone() };
        let name = name.replace(|c: char| c.is_control() || c.is_whitespace(), "_");
        variables.push((writer.add_var(VarType::Wire, bits.len() as u32, &name, None)?, bits.len()));
    }
    writer.upscope()?;
    writer.enddefinitions()?;
    Ok(variables)
}

pub(crate) fn write<'a>(
    design: &Design,
    out: impl Write,
    cycles: impl Iterator<Item = Cycle<'a>>,
) -> io::Result<()> {
    let invalid = |fault: Fault| io::Error::new(io::ErrorKind::InvalidInput, fault);
    let (fields, mut writer) = (fields(design), Writer::new(BufWriter::new(out)));
    let variables = declare(&mut writer, &fields)?;
    let mut simulation = Simulation::new(&design.netlist, &fields);
    let (mut time, mut before) = (0, Vec::new());
    for Cycle { state, inputs, counted, repeating } in cycles {
        let legend = design.legend_of(state).map_err(invalid)?;
        let position = legend.layout.position(state, inputs).map_err(invalid)?;
        if position.has_ended {
            break;
        }
        simulation.advance(&design.netlist, position).map_err(invalid)?;
        let now: Vec<bool> = [counted, repeating].into_iter().chain(simulation.shown()).collect();
        writer.timestamp(time)?;
        let mut start = 0;
        for &(code, width) in &variables {
            match &now[start..start + width] {
                bits if before.get(start..start + width) == Some(bits) => {}
                &[bit] => writer.change_scalar(code, bit)?,
                bits => writer.change_vector(code, bits.iter().rev().map(|&bit| bit.into()))?,
            }
            start += width;
        }
        (time, before) = (time + 1, now);
    }
    writer.timestamp(time)?;
    writer.flush()
}
