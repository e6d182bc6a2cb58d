//! Gates that a question adds on top of a circuit, which stays as it is.

use crate::netlist::{Lit, Netlist};

/// A netlist, and more gates that are numbered after its own. Constants are folded.
pub(crate) struct Gates<'a> {
    pub(crate) netlist: &'a Netlist,
    added: Vec<[Lit; 2]>,
}

impl<'a> Gates<'a> {
    pub(crate) fn new(netlist: &'a Netlist) -> Self {
        Self { netlist, added: Vec::new() }
    }

    pub(crate) fn added(&self) -> usize {
        self.added.len()
    }

    pub(crate) fn operands(&self, gate: usize) -> [Lit; 2] {
        match gate.checked_sub(self.netlist.gates.len()) {
            Some(index) => self.added[index],
            None => self.netlist.gates[gate],
        }
    }

    pub(crate) fn and(&mut self, a: Lit, b: Lit) -> Lit {
        match (a.min(b), a.max(b)) {
            (Lit::FALSE, _) => Lit::FALSE,
            (Lit::TRUE, other) => other,
            _ if a == b => a,
            _ if a == !b => Lit::FALSE,
            _ => {
                self.added.push([a, b]);
                self.netlist.gate(self.netlist.gates.len() + self.added.len() - 1)
            }
        }
    }

    pub(crate) fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    pub(crate) fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        self.choose(a, !b, b)
    }

    pub(crate) fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        let (then, otherwise) = (self.and(condition, then), self.and(!condition, otherwise));
        self.or(then, otherwise)
    }

    pub(crate) fn all(&mut self, lits: &[Lit]) -> Lit {
        lits.iter().fold(Lit::TRUE, |all, &lit| self.and(all, lit))
    }

    pub(crate) fn any(&mut self, lits: &[Lit]) -> Lit {
        lits.iter().fold(Lit::FALSE, |any, &lit| self.or(any, lit))
    }
}
