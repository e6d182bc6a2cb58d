//! A circuit as an and-inverter graph, whatever form its file had.
//!
//! Nodes are numbered as in binary AIGER: the constant, the inputs, the latches, and then the gates, each after
//! its operands. Inputs are only counted, since a binary file does not spend a byte on them.

use std::ops::Not;

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);

    pub(crate) fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub(crate) fn of_node(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub(crate) fn from_code(code: u32) -> Self {
        Self(code)
    }

    /// Twice the node, plus 1 for a negation.
    pub(crate) fn code(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn node(self) -> usize {
        self.code() / 2
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    pub(crate) fn as_constant(self) -> Option<bool> {
        (self.node() == 0).then_some(self.is_negated())
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Latch {
    pub(crate) next: Lit,
    /// `None` if it may start at either value.
    pub(crate) initial: Option<bool>,
}

/// What a node is, with its position among the others of its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Constant,
    Input(usize),
    Latch(usize),
    Gate(usize),
}

#[derive(Debug, Default)]
pub(crate) struct Netlist {
    pub(crate) inputs: usize,
    pub(crate) latches: Vec<Latch>,
    pub(crate) gates: Vec<[Lit; 2]>,
    pub(crate) outputs: Vec<Lit>,
    pub(crate) bad: Vec<Lit>,
    pub(crate) constraints: Vec<Lit>,
    pub(crate) justice: Vec<Vec<Lit>>,
    pub(crate) fairness: Vec<Lit>,
}

impl Netlist {
    pub(crate) fn input(&self, index: usize) -> Lit {
        Lit::of_node(1 + index)
    }

    pub(crate) fn latch(&self, index: usize) -> Lit {
        Lit::of_node(1 + self.inputs + index)
    }

    pub(crate) fn gate(&self, index: usize) -> Lit {
        self.latch(self.latches.len() + index)
    }

    pub(crate) fn node(&self, lit: Lit) -> Node {
        match lit.node().checked_sub(1) {
            None => Node::Constant,
            Some(index) if index < self.inputs => Node::Input(index),
            Some(index) if index < self.inputs + self.latches.len() => Node::Latch(index - self.inputs),
            Some(index) => Node::Gate(index - self.inputs - self.latches.len()),
        }
    }

    /// Whether the file uses none of the sections that AIGER 1.9 added, so that its outputs are its properties.
    pub(crate) fn is_old_format(&self) -> bool {
        self.bad.is_empty()
            && self.constraints.is_empty()
            && self.justice.is_empty()
            && self.fairness.is_empty()
    }

    pub(crate) fn bad_states(&self) -> &[Lit] {
        if self.is_old_format() { &self.outputs } else { &self.bad }
    }
}

/// A list of signals in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Section {
    Input,
    Latch,
    Output,
    Bad,
    Constraint,
    Justice,
    Fairness,
}

impl Section {
    const ALL: [Self; 7] =
        [Self::Input, Self::Latch, Self::Output, Self::Bad, Self::Constraint, Self::Justice, Self::Fairness];

    /// The letter of the symbol table.
    fn letter(self) -> char {
        ['i', 'l', 'o', 'b', 'c', 'j', 'f'][self as usize]
    }

    pub(crate) fn plural(self) -> &'static str {
        match self {
            Self::Input => "inputs",
            Self::Latch => "latches",
            Self::Output => "outputs",
            Self::Bad => "bad-state properties",
            Self::Constraint => "invariant constraints",
            Self::Justice => "justice properties",
            Self::Fairness => "fairness constraints",
        }
    }

    pub(crate) fn len(self, netlist: &Netlist) -> usize {
        match self {
            Self::Input => netlist.inputs,
            Self::Latch => netlist.latches.len(),
            Self::Output => netlist.outputs.len(),
            Self::Bad => netlist.bad.len(),
            Self::Constraint => netlist.constraints.len(),
            Self::Justice => netlist.justice.len(),
            Self::Fairness => netlist.fairness.len(),
        }
    }

    pub(crate) fn at(self, index: usize) -> Entry {
        Entry { section: self, index }
    }
}

/// A position in a section. It prints as in the symbol table, such as `l3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub(crate) section: Section,
    pub(crate) index: usize,
}

impl Entry {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let section = Section::ALL.into_iter().find(|section| text.starts_with(section.letter()))?;
        let digits = Some(&text[1..]).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
        Some(section.at(digits.parse().ok()?))
    }

    /// `None` past the end of the section, and for a justice property, which is no single signal.
    pub(crate) fn signal(self, netlist: &Netlist) -> Option<Lit> {
        let Self { section, index } = self;
        match section {
            _ if index >= section.len(netlist) => None,
            Section::Input => Some(netlist.input(index)),
            Section::Latch => Some(netlist.latch(index)),
            Section::Output => Some(netlist.outputs[index]),
            Section::Bad => Some(netlist.bad[index]),
            Section::Constraint => Some(netlist.constraints[index]),
            Section::Justice => None,
            Section::Fairness => Some(netlist.fairness[index]),
        }
    }
}

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.section.letter(), self.index)
    }
}
