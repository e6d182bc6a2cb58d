//! Formulas as text that parses back to an equal formula.
//!
//! Text repeats shared nodes, so it can be exponentially longer than the DAG. Its exact length is
//! computed first, on the DAG, from the same layout that the printer follows.

use std::fmt::{self, Write};

use smallvec::{SmallVec, smallvec};

use super::dag::Dag;
use super::{Binary, Formula, Shape, Unary};
use crate::error::Kind;
use crate::{Error, limits, quote_proposition};

/// How much of an oversized formula `Display` shows.
const ABBREVIATED_BYTES: u64 = 1000;

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'static str),
    Name(&'a str),
    /// The operand at this index of the node's own.
    Operand(usize, &'a Formula),
}

/// The symbol of the top operator, if that is written before its last operand.
fn prefix(formula: &Formula) -> Option<&'static str> {
    match formula.shape() {
        Shape::Unary(Unary::Not, _) => Some("!"),
        Shape::Unary(Unary::Next, _) => Some("X"),
        Shape::Unary(Unary::Eventually, _) => Some("F"),
        Shape::Unary(Unary::Always, _) => Some("G"),
        Shape::Binary(Binary::CostUntil, a, _) if a.shape() == Shape::Constant(false) => Some("F<="),
        Shape::Binary(Binary::CostRelease, a, _) if a.shape() == Shape::Constant(true) => Some("G>"),
        _ => None,
    }
}

/// The top operator, if that is written between its operands.
fn infix(formula: &Formula) -> Option<Binary> {
    match formula.shape() {
        Shape::Binary(op, ..) if prefix(formula).is_none() => Some(op),
        _ => None,
    }
}

fn symbol(op: Binary) -> &'static str {
    match op {
        Binary::And => " & ",
        Binary::Or => " | ",
        Binary::Implies => " -> ",
        Binary::Iff => " <-> ",
        Binary::Xor => " xor ",
        Binary::Until => " U ",
        Binary::Release => " R ",
        Binary::WeakUntil => " W ",
        Binary::StrongRelease => " M ",
        Binary::CostUntil => " U<= ",
        Binary::CostRelease => " R> ",
    }
}

/// The text of one node. An infix operand is bracketed unless it continues a chain of `&` or `|`, so a
/// reader needs no table of precedence.
fn layout(formula: &Formula) -> SmallVec<[Piece<'_>; 8]> {
    let operand = |index, operand, chain: Option<Binary>| -> SmallVec<[Piece<'_>; 8]> {
        match infix(operand) {
            Some(op) if Some(op) != chain => {
                smallvec![Piece::Text("("), Piece::Operand(index, operand), Piece::Text(")")]
            }
            _ => smallvec![Piece::Operand(index, operand)],
        }
    };
    match (formula.shape(), prefix(formula)) {
        (Shape::Constant(value), _) => smallvec![Piece::Text(if value { "true" } else { "false" })],
        (Shape::Proposition(name), _) => smallvec![Piece::Name(name)],
        (Shape::Binary(op, a, b), None) => {
            let mut pieces = operand(0, a, matches!(op, Binary::And | Binary::Or).then_some(op));
            pieces.push(Piece::Text(symbol(op)));
            pieces.extend(operand(1, b, None));
            pieces
        }
        (Shape::Unary(_, last) | Shape::Binary(_, _, last), symbol) => {
            let mut pieces: SmallVec<_> = symbol.map(Piece::Text).into_iter().collect();
            if symbol != Some("!") && infix(last).is_none() {
                pieces.push(Piece::Text(" "));
            }
            pieces.extend(operand(formula.operands().count() - 1, last, None));
            pieces
        }
    }
}

/// The length of the text in bytes, saturating.
fn printed_length(formula: &Formula) -> u64 {
    Dag::of(formula).fold(|formula, shape: Shape<&u64, &str>| {
        let lengths = layout(formula).into_iter().map(|piece| match piece {
            Piece::Text(text) => text.len() as u64,
            Piece::Name(name) => quote_proposition(name).len() as u64,
            Piece::Operand(index, _) => shape.operands().nth(index).copied().unwrap_or_default(),
        });
        lengths.fold(0, u64::saturating_add)
    })
}

/// Writes the text, or as much as fits in `budget` bytes and then an ellipsis.
fn write(formula: &Formula, out: &mut impl Write, mut budget: u64) -> fmt::Result {
    let mut stack = vec![Piece::Operand(0, formula)];
    while let Some(piece) = stack.pop() {
        let text = match piece {
            Piece::Text(text) => text.into(),
            Piece::Name(name) => quote_proposition(name),
            Piece::Operand(_, operand) => {
                stack.extend(layout(operand).into_iter().rev());
                continue;
            }
        };
        let Some(left) = budget.checked_sub(text.len() as u64) else { return out.write_char('…') };
        budget = left;
        out.write_str(&text)?;
    }
    Ok(())
}

impl Formula {
    /// The whole text of the formula. It parses back to an equal formula (given that it has a
    /// [`logic`](Self::logic)), and Spot reads it if there is no cost operator.
    ///
    /// # Errors
    ///
    /// Past [`limits::PRINTED_BYTES`] or [`limits::NESTING`]. Nothing is printed to find that out.
    pub fn to_text(&self) -> Result<String, Error> {
        let what = "the size of the printed formula in bytes";
        match printed_length(self) {
            u64::MAX => Err(Kind::Limit { what, limit: limits::PRINTED_BYTES, given: "over 10^19".into() }),
            length => Kind::check_limit(what, length, limits::PRINTED_BYTES),
        }
        .and_then(|()| Kind::check_limit("the nesting of operators", self.depth(), limits::NESTING))
        .map_err(Error::new)?;
        Ok(self.to_string())
    }
}

/// The text of the formula. Past [`limits::PRINTED_BYTES`] only its start is shown, followed by `…`;
/// [`Formula::to_text`] gives an error instead.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let budget = if printed_length(self) > limits::PRINTED_BYTES { ABBREVIATED_BYTES } else { u64::MAX };
        if f.width().is_none() && f.precision().is_none() {
            return write(self, f, budget);
        }
        let mut text = String::new();
        write(self, &mut text, budget)?;
        f.pad(&text)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Formula(")?;
        write(self, f, ABBREVIATED_BYTES)?;
        f.write_str(")")
    }
}
