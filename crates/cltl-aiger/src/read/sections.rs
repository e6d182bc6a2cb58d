//! The header of a file, and the sections that it counts.

use cltl_graph::LimitError;

use super::cursor::{Cursor, Line, Number};
use crate::error::{Error, Kind};
use crate::netlist::{Lit, Section};

/// This keeps literals in 32 bits, with room for the gates that names and expressions add.
const MAX_VARIABLES: usize = 1 << 28;

pub(super) enum Definitions {
    /// Numbered by their position, and so in order.
    Binary { inputs: usize, gates: Vec<[Lit; 2]> },
    /// A gate is its own literal and then its operands.
    Ascii { inputs: Vec<Number>, latches: Vec<Number>, gates: Vec<[Number; 3]> },
}

/// A file in its own numbering. No literal is above what the header allows.
pub(super) struct Sections {
    pub(super) definitions: Definitions,
    /// The next value of each latch, and its first.
    pub(super) latches: Vec<(Number, Option<bool>)>,
    pub(super) outputs: Vec<Number>,
    pub(super) bad: Vec<Number>,
    pub(super) constraints: Vec<Number>,
    pub(super) justice: Vec<Vec<Number>>,
    pub(super) fairness: Vec<Number>,
}

impl Sections {
    pub(super) fn read(cursor: &mut Cursor<'_>) -> Result<Self, Error> {
        let [variables, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
            header(cursor)?;
        let binary = cursor.binary;
        let mut reader = Reader { cursor, most: 2 * variables + 1 };
        let listed = if binary { 0 } else { inputs };
        let input_literals = reader.lines(listed, Section::Input.plural(), Reader::variable)?;
        let mut latch_literals = Vec::new();
        let mut own = 2 * inputs;
        let latch_lines = reader.lines(latches, Section::Latch.plural(), |reader, line| {
            latch_literals.extend(if binary { None } else { Some(reader.variable(line)?) });
            own = latch_literals.last().map_or(own + 2, |literal| literal.value);
            reader.latch(line, own)
        })?;
        let outputs = reader.literals(outputs, Section::Output)?;
        let bad = reader.literals(bad, Section::Bad)?;
        let constraints = reader.literals(constraints, Section::Constraint)?;
        let sizes = reader.lines(justice, Section::Justice.plural(), |_, line| line.number("a size"))?;
        let justice = sizes.iter().map(|size| reader.lines(size.value, "justice literals", Reader::literal));
        let justice = justice.collect::<Result<_, _>>()?;
        let fairness = reader.literals(fairness, Section::Fairness)?;
        let definitions = if binary {
            Definitions::Binary { inputs, gates: reader.binary_gates(1 + inputs + latches, gates)? }
        } else {
            let gates = reader.lines(gates, "gates", |reader, line| {
                Ok([reader.variable(line)?, reader.literal(line)?, reader.literal(line)?])
            })?;
            Definitions::Ascii { inputs: input_literals, latches: latch_literals, gates }
        };
        Ok(Self { definitions, latches: latch_lines, outputs, bad, constraints, justice, fairness })
    }
}

/// `M I L O A B C J F`, of which the last four may be left out.
fn header(cursor: &mut Cursor<'_>) -> Result<[usize; 9], Error> {
    let mut line = cursor.line().ok_or(Kind::Empty)?;
    let (mut counts, span) = ([0; 9], line.span.clone());
    let mangled = line.text().ends_with(b"\r");
    line.word();
    for count in &mut counts[..5] {
        *count = line.number("five counts, `M I L O A`")?.value;
    }
    for count in &mut counts[5..] {
        *count = line.optional("a count")?.map_or(0, |number| number.value);
    }
    line.end()?;
    let [given, inputs, latches, _, gates, ..] = counts;
    let sum = inputs.saturating_add(latches).saturating_add(gates);
    let refusal = match () {
        () if mangled => Kind::Mangled,
        () if line.is_open && (cursor.binary || given > 0) => Kind::OpenLine,
        () if sum != given && cursor.binary => Kind::Miscounted { given, sum },
        () => {
            LimitError::ensure("variables in the header of a circuit", MAX_VARIABLES, given.max(sum))?;
            return Ok(counts);
        }
    };
    Err(cursor.error_in(refusal, span))
}

struct Reader<'a, 'b> {
    cursor: &'a mut Cursor<'b>,
    /// The highest literal.
    most: usize,
}

impl Reader<'_, '_> {
    fn lines<T>(
        &mut self,
        count: usize,
        what: &'static str,
        mut read: impl FnMut(&Self, &mut Line<'_>) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        while items.len() < count {
            let mut line = self.cursor.line().ok_or(Kind::CutOff { what, read: items.len(), count })?;
            items.push(read(self, &mut line)?);
            line.end()?;
        }
        Ok(items)
    }

    fn literals(&mut self, count: usize, section: Section) -> Result<Vec<Number>, Error> {
        self.lines(count, section.plural(), Self::literal)
    }

    fn literal(&self, line: &mut Line<'_>) -> Result<Number, Error> {
        let number = line.number("a literal")?;
        if number.value > self.most {
            return Err(self
                .cursor
                .error_at(Kind::OutOfRange { code: number.value, most: self.most }, number));
        }
        // An editor may drop the last line break, but a cut may also have taken digits with it.
        if line.is_open && line.span.is_empty() && (1..=self.most / 10).contains(&number.value) {
            return Err(self.cursor.error_at(Kind::OpenLine, number));
        }
        Ok(number)
    }

    fn variable(&self, line: &mut Line<'_>) -> Result<Number, Error> {
        let number = self.literal(line)?;
        if number.value < 2 || number.value % 2 == 1 {
            return Err(self.cursor.error_at(Kind::NotAVariable(number.value), number));
        }
        Ok(number)
    }

    fn latch(&self, line: &mut Line<'_>, own: usize) -> Result<(Number, Option<bool>), Error> {
        let next = self.literal(line)?;
        match line.optional("an initial value")? {
            Some(given) if given.value == own => Ok((next, None)),
            given if line.is_open => Err(self.cursor.error_at(Kind::OpenLine, given.unwrap_or(next))),
            Some(given) if given.value > 1 => {
                Err(self.cursor.error_at(Kind::Initial { own, given: given.value }, given))
            }
            given => Ok((next, Some(given.is_some_and(|given| given.value == 1)))),
        }
    }

    /// Each gate is two differences: from itself to its greater operand, and from there to the other.
    fn binary_gates(&mut self, first_node: usize, count: usize) -> Result<Vec<[Lit; 2]>, Error> {
        let mut gates = Vec::new();
        while gates.len() < count {
            let (code, offset) = (Lit::of_node(first_node + gates.len()).code(), self.cursor.offset);
            let mut below = |above: u32| {
                let difference = self.cursor.packed_number();
                let difference =
                    difference.ok_or(Kind::CutOff { what: "gates", read: gates.len(), count })?;
                let operand = u64::from(above).checked_sub(difference).ok_or(Kind::Delta { offset, code })?;
                Ok::<_, Kind>(operand as u32)
            };
            let greater = below(code as u32)?;
            if greater as usize == code {
                return Err(Kind::Cycle(format!("{code} reads {code}")).into());
            }
            let lesser = below(greater)?;
            gates.push([greater, lesser].map(Lit::from_code));
        }
        Ok(gates)
    }
}
