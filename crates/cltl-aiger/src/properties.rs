//! The bad-state and justice properties of a file, as formulas.
//!
//! A justice property is broken by a fair run on which each of its signals is 1 again and again, which is plain
//! LTL. A bad state is different: a finite run that reaches it is enough, even one that the constraints let go no
//! further or that cannot be made fair. So its formula is `G !fails(b0)`, and a view that observes `fails(b0)` lets a
//! run end on any step on which that signal is 1. That changes no other answer, since the engine focuses on each
//! question alone.

use cltl_automata::Property;
use cltl_logic::Formula;

use crate::design::Design;
use crate::netlist::{Entry, Lit, Netlist, Section};

/// A proposition that stands for a part of a property. These are found by position, so no name can hide them.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// `fails(b0)`
    Failure(Lit),
    /// `justice(j0, 1)`
    Justice(Lit),
}

impl Part {
    pub(crate) fn parse(text: &str, netlist: &Netlist) -> Option<Self> {
        let (function, arguments) = text.strip_suffix(')')?.split_once('(')?;
        let index_in =
            |section, text: &str| Some(Entry::parse(text).filter(|entry| entry.section == section)?.index);
        match (function, arguments.split_once(", ")) {
            ("fails", None) => {
                Some(Self::Failure(*netlist.bad_states().get(index_in(Section::Bad, arguments)?)?))
            }
            ("justice", Some((property, signal))) => {
                let signals = netlist.justice.get(index_in(Section::Justice, property)?)?;
                Some(Self::Justice(*signals.get(signal.parse::<usize>().ok()?)?))
            }
            _ => None,
        }
    }
}

pub(crate) fn properties(Design { netlist, names, .. }: &Design) -> Vec<Property> {
    let name = |entry: Entry| names.symbol(entry).map_or_else(|| entry.to_string(), str::to_owned);
    let named_in = if netlist.is_old_format() { Section::Output } else { Section::Bad };
    let bad = (0..netlist.bad_states().len()).map(|index| {
        let fails = Formula::proposition(format!("fails({})", Section::Bad.at(index)));
        Property::formula(name(named_in.at(index)), (!fails).always())
    });
    let justice = netlist.justice.iter().enumerate().map(|(index, signals)| {
        let entry = Section::Justice.at(index);
        let stops =
            |signal| (!Formula::proposition(format!("justice({entry}, {signal})"))).always().eventually();
        Property::formula(name(entry), Formula::any((0..signals.len()).map(stops)))
    });
    bad.chain(justice).collect()
}
