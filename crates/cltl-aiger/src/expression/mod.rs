//! What the text of a proposition or a quantity means, as gates.

mod integer;
mod lexer;
mod parser;

use self::parser::{Parser, Value};
use crate::error::{Error, Kind};
use crate::gates::Gates;
use crate::names::Names;
use crate::netlist::Lit;

/// An expression as gates.
pub(crate) struct Compiled {
    /// Its value in two's complement, lowest bit first.
    pub(crate) bits: Vec<Lit>,
    /// The signals and buses that it names inside a larger expression.
    pub(crate) mentioned: Vec<String>,
}

/// An integer. A name of the symbol table means that signal, whatever characters it has.
pub(crate) fn quantity(text: &str, names: &Names, gates: &mut Gates<'_>) -> Result<Compiled, Error> {
    let (value, mentioned) = match names.value(text, gates.netlist)? {
        Some(bits) if bits.len() == 1 => (Value::wires(bits), Vec::new()),
        Some(bits) => (Value::wires(bits), vec![text]),
        None => Parser::parse(text, names, gates)?,
    };
    Ok(Compiled {
        bits: value.integer.bits().to_vec(),
        mentioned: mentioned.into_iter().map(str::to_owned).collect(),
    })
}

/// 1 where the expression is not 0, and otherwise 0.
///
/// A bus alone is refused: in a formula `a & b` would then say that both are not 0, and not that they share a bit.
pub(crate) fn proposition(text: &str, names: &Names, gates: &mut Gates<'_>) -> Result<Compiled, Error> {
    if let Some(bits) = names.value(text.trim(), gates.netlist)?.filter(|bits| bits.len() > 1) {
        return Err(Kind::BareBus { name: text.trim().to_owned(), width: bits.len() }.into());
    }
    let number = quantity(text, names, gates)?;
    Ok(Compiled { bits: vec![gates.any(&number.bits), Lit::FALSE], ..number })
}
