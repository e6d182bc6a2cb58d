//! From the numbering of a file to that of a [`Netlist`].
//!
//! An ASCII file may number its variables as it likes and list its gates in any order, so this is where an
//! undefined literal and a cycle of gates show. Gates that nothing reads are checked too.

use hashbrown::HashMap;

use super::cursor::{Cursor, Number};
use super::sections::{Definitions, Sections};
use crate::error::{Error, Kind};
use crate::netlist::{Latch, Lit, Netlist};

/// A message names this many gates of a cycle.
const NAMED: usize = 8;

pub(super) fn netlist(sections: Sections, cursor: &Cursor<'_>) -> Result<Netlist, Error> {
    let (inputs, gates, numbering) = match sections.definitions {
        Definitions::Binary { inputs, gates } => (inputs, gates, None),
        Definitions::Ascii { inputs, latches, gates } => {
            let mut numbering = Numbering::new(cursor, inputs.iter().chain(&latches).copied(), &gates)?;
            (inputs.len(), numbering.sort(&gates, 1 + inputs.len() + latches.len())?, Some(numbering))
        }
    };
    let lit = |number: Number| match &numbering {
        None => Ok(Lit::from_code(number.value as u32)),
        Some(numbering) => numbering.lit(number),
    };
    let lits =
        |numbers: &Vec<Number>| numbers.iter().map(|&number| lit(number)).collect::<Result<Vec<_>, _>>();
    let latches = sections.latches.iter().map(|&(next, initial)| Ok(Latch { next: lit(next)?, initial }));
    Ok(Netlist {
        inputs,
        gates,
        latches: latches.collect::<Result<_, Error>>()?,
        outputs: lits(&sections.outputs)?,
        bad: lits(&sections.bad)?,
        constraints: lits(&sections.constraints)?,
        justice: sections.justice.iter().map(lits).collect::<Result<_, _>>()?,
        fairness: lits(&sections.fairness)?,
    })
}

#[derive(Clone, Copy)]
enum Status {
    /// The gate at this position of the file has not been reached.
    Waiting(usize),
    /// The gate is at this depth of the path that is being followed.
    Open(usize),
    Numbered(Lit),
}

struct Numbering<'a> {
    cursor: &'a Cursor<'a>,
    variables: HashMap<usize, Status>,
}

impl<'a> Numbering<'a> {
    fn new(
        cursor: &'a Cursor<'a>,
        sources: impl Iterator<Item = Number>,
        gates: &[[Number; 3]],
    ) -> Result<Self, Error> {
        let sources = sources.zip(1..).map(|(number, node)| (number, Status::Numbered(Lit::of_node(node))));
        let gates = gates.iter().enumerate().map(|(position, gate)| (gate[0], Status::Waiting(position)));
        let mut variables = HashMap::from([(0, Status::Numbered(Lit::FALSE))]);
        for (number, status) in sources.chain(gates) {
            if variables.insert(number.value / 2, status).is_some() {
                return Err(cursor.error_at(Kind::Redefined(number.value), number));
            }
        }
        Ok(Self { cursor, variables })
    }

    fn lit(&self, number: Number) -> Result<Lit, Error> {
        match self.variables.get(&(number.value / 2)) {
            Some(Status::Numbered(lit)) => Ok(lit.negated_if(number.value % 2 == 1)),
            _ => Err(self.cursor.error_at(Kind::Undefined(number.value), number)),
        }
    }

    /// Numbers the gates from `first_node` on, each after its operands.
    fn sort(&mut self, gates: &[[Number; 3]], first_node: usize) -> Result<Vec<[Lit; 2]>, Error> {
        let (mut sorted, mut path) = (Vec::new(), Vec::new());
        for gate in gates {
            self.enter(gate[0], gates, &mut path)?;
            while let Some(&[own, left, right]) = path.last() {
                if !self.enter(left, gates, &mut path)? && !self.enter(right, gates, &mut path)? {
                    let lit = Lit::of_node(first_node + sorted.len());
                    sorted.push([self.lit(left)?, self.lit(right)?]);
                    self.variables.insert(own.value / 2, Status::Numbered(lit));
                    path.pop();
                }
            }
        }
        Ok(sorted)
    }

    /// Extends the path if `number` is a gate that has yet to be numbered, and says whether it did.
    fn enter(
        &mut self,
        number: Number,
        gates: &[[Number; 3]],
        path: &mut Vec<[Number; 3]>,
    ) -> Result<bool, Error> {
        match self.variables.get(&(number.value / 2)).copied() {
            Some(Status::Waiting(position)) => {
                self.variables.insert(number.value / 2, Status::Open(path.len()));
                path.push(gates[position]);
                Ok(true)
            }
            Some(Status::Open(depth)) => Err(self.cursor.error_at(cycle(&path[depth..]), number)),
            Some(Status::Numbered(_)) | None => Ok(false),
        }
    }
}

fn cycle(gates: &[[Number; 3]]) -> Kind {
    let mut names: Vec<_> = gates.iter().take(NAMED).map(|gate| gate[0].value.to_string()).collect();
    names.extend((gates.len() > NAMED).then(|| "...".to_owned()));
    names.push(names[0].clone());
    Kind::Cycle(names.join(" reads "))
}
