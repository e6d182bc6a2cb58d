//! States and steps in words: the signals of a layout, with the bits of a bus joined into a number.

use std::fmt::Write;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use crate::error::Fault;
use crate::gates::Gates;
use crate::layout::{Inputs, Layout, Position, Stage, has_ended};
use crate::names::{Names, split_index};
use crate::netlist::{Lit, Netlist, Node, Section};
use crate::probe::Probe;

const ENDED: &str = "(the run has ended)";
/// A wider bus is shown in hexadecimal.
const DECIMAL_BITS: usize = 16;
/// Of more inputs and buses than this, a step shows those that are not 0.
const FEW_FIELDS: usize = 8;

/// A name and its bits, lowest first.
pub(crate) type Field = (String, Vec<Lit>);

/// Joins signals with consecutive indices of one bus. The rest stay as they are.
pub(crate) fn join_buses(signals: impl Iterator<Item = (String, Lit)>, names: &Names) -> Vec<Field> {
    let mut buses: IndexMap<String, Vec<(Option<usize>, Lit)>, DefaultHashBuilder> = IndexMap::default();
    for (name, lit) in signals {
        let (bus, index) = split_index(&name).map_or((&*name, None), |(bus, index)| (bus, Some(index)));
        buses.entry(bus.to_owned()).or_default().push((index, lit));
    }
    let mut fields = Vec::new();
    for (bus, mut bits) in buses {
        bits.sort_unstable();
        for run in bits.chunk_by(|a, b| a.0.is_some_and(|index| b.0 == Some(index + 1))) {
            let name = match run[0].0.zip(run[run.len() - 1].0) {
                Some((0, high)) if high > 0 && names.top_bit(&bus) == Some(high) => bus.clone(),
                Some((low, high)) if low == high => format!("{bus}[{low}]"),
                Some((low, high)) => format!("{bus}[{high}:{low}]"),
                None => bus.clone(),
            };
            fields.push((name, run.iter().map(|&(_, lit)| lit).collect()));
        }
    }
    fields
}

/// Named numbers that are read together.
#[derive(Debug)]
struct Fields {
    widths: Vec<(String, usize)>,
    probe: Probe,
}

impl Fields {
    fn new(fields: Vec<Field>, netlist: &Netlist) -> Self {
        let bits: Vec<Lit> = fields.iter().flat_map(|(_, bits)| bits).copied().collect();
        let widths = fields.into_iter().map(|(name, bits)| (name, bits.len())).collect();
        Self { widths, probe: Probe::new(&Gates::new(netlist), &bits) }
    }

    fn read(&self, position: Position<'_>) -> Result<Vec<bool>, Fault> {
        Ok(self.probe.read(position)?.collect())
    }

    /// Lists the fields in which `values` differ from `usual`, or all of them.
    fn show(&self, values: &[bool], usual: Option<&[bool]>) -> String {
        let (mut text, mut start) = (String::new(), 0);
        for (name, width) in &self.widths {
            let range = start..start + width;
            start = range.end;
            if usual.is_none_or(|usual| usual[range.clone()] != values[range.clone()]) {
                text.extend([if text.is_empty() { "" } else { "  " }, name, " = "]);
                push_number(&mut text, &values[range]);
            }
        }
        text
    }
}

fn push_number(text: &mut String, bits: &[bool]) {
    let number = |bits: &[bool]| bits.iter().rev().fold(0, |number, &bit| 2 * number + u32::from(bit));
    if bits.len() <= DECIMAL_BITS {
        // Writing to a string cannot fail.
        let _ = write!(text, "{}", number(bits));
    } else {
        text.push_str("0x");
        text.extend(bits.chunks(4).rev().filter_map(|digit| char::from_digit(number(digit), 16)));
    }
}

#[derive(Debug)]
pub(crate) struct Legend {
    pub(crate) layout: Layout,
    /// The names that the question uses inside expressions.
    pub(crate) mentioned: Vec<String>,
    latches: Fields,
    /// The inputs, and those of `mentioned` that gates compute.
    wires: Fields,
}

impl Legend {
    pub(crate) fn new(layout: Layout, mentioned: Vec<String>, names: &Names, netlist: &Netlist) -> Self {
        let fields = |section: Section, indices: &[usize]| {
            let signals = indices.iter().filter_map(|&index| {
                let (name, negated) = names.label(section.at(index), netlist);
                Some((name, section.at(index).signal(netlist)?.negated_if(negated)))
            });
            join_buses(signals, names)
        };
        let computed = mentioned.iter().filter_map(|name| {
            let bits = names.value(name, netlist).ok()??;
            let is_computed = bits.iter().any(|&bit| matches!(netlist.node(bit), Node::Gate(_)));
            (is_computed && Probe::new(&Gates::new(netlist), &bits).fits(&layout))
                .then(|| (name.clone(), bits))
        });
        let wires = fields(Section::Input, &layout.inputs).into_iter().chain(computed).collect();
        let latches = Fields::new(fields(Section::Latch, &layout.latches), netlist);
        Self { layout, mentioned, latches, wires: Fields::new(wires, netlist) }
    }

    pub(crate) fn state(&self, state: &[u8]) -> Result<String, Fault> {
        Ok(match self.layout.position(state, None)? {
            position if position.has_ended => ENDED.to_owned(),
            _ if self.layout.latches.is_empty() => "(no latch matters)".to_owned(),
            position => self.latches.show(&self.latches.read(position)?, None),
        })
    }

    /// The inputs of the cycle, and then the latches that its clock edge changes.
    pub(crate) fn step(&self, state: &[u8], inputs: &Inputs, next: &[u8]) -> Result<String, Fault> {
        if inputs.stage == Stage::Ended {
            return Ok(ENDED.to_owned());
        }
        let position = self.layout.position(state, Some(inputs))?;
        let wires = self.wires.read(position)?;
        let zeros = (self.wires.widths.len() > FEW_FIELDS).then(|| vec![false; wires.len()]);
        let wires = self.wires.show(&wires, zeros.as_deref());
        let changes = if has_ended(next) {
            "bad state".to_owned()
        } else {
            let after = self.latches.read(self.layout.position(next, None)?)?;
            self.latches.show(&after, Some(&self.latches.read(position)?))
        };
        Ok(match (wires.is_empty(), changes.is_empty()) {
            (true, true) => "(no change)".to_owned(),
            (true, false) => format!("-> {changes}"),
            (false, true) => wires,
            (false, false) => format!("{wires}  -> {changes}"),
        })
    }
}
