//! Reading one formula.

use std::str::FromStr;

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::lexer::tokens;
use super::token::Lexeme;
use super::{diagnosis, doubts, foreign, grammar};
use crate::error::Fault;
use crate::warning::Doubt;
use crate::{Error, Formula, Warnings};

/// A formula, and what is needed to warn about its text.
pub(super) struct Reading {
    pub(super) formula: Formula,
    pub(super) lexemes: Vec<Lexeme>,
    /// The doubts that depend on how the operators group.
    doubts: Vec<Doubt>,
}

impl Reading {
    pub(super) fn doubts(&self, text: &str) -> Vec<Doubt> {
        [self.doubts.clone(), doubts::find(text, &self.lexemes)].concat()
    }
}

/// Parses one formula, adding the length of its ranges to `range_steps`.
pub(super) fn parse(text: &str, range_steps: &mut u64) -> Result<Reading, Fault> {
    let (lexemes, fault) = tokens(text);
    let explain = |fault| {
        foreign::find(text, &lexemes).or_else(|| diagnosis::numeric_bound(text, &lexemes)).unwrap_or(fault)
    };
    if let Some(fault) = fault {
        return Err(explain(fault));
    }
    let mut builder = Builder::new(text, *range_steps);
    let input = lexemes.iter().map(|lexeme| Ok((lexeme.span.start, lexeme.token, lexeme.span.end)));
    let parsed = grammar::FormulaParser::new().parse(&mut builder, input).map_err(|error| {
        explain(match error {
            ParseError::User { error } => error,
            ParseError::UnrecognizedToken { token: (start, ..), .. }
            | ParseError::ExtraToken { token: (start, ..) } => {
                let at = lexemes.partition_point(|lexeme| lexeme.span.start < start);
                diagnosis::unexpected_token(text, &lexemes, at)
            }
            ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } => {
                diagnosis::unexpected_end(text, &lexemes)
            }
        })
    })?;
    *range_steps = builder.range_steps;
    Ok(Reading { formula: parsed.formula, lexemes, doubts: builder.doubts })
}

/// Reads Spot's LTL syntax, with the cost operators `U<=`, `F<=`, `R>` and `G>`, calls of the
/// [`patterns`](crate::patterns), and Spin's words for operators.
///
/// From loosest to tightest the operators are `->` and `<->` (to the right), `~>`, `|`, `xor`, `&`, the
/// binary temporal operators (to the right), and the prefix ones. An expression such as `x + y > 0`,
/// `flag[1]` or `P@try` is one proposition, named by its text. A formula with no [`logic`](Formula::logic)
/// is refused.
///
/// For text that a person typed, prefer [`Formula::parse_with_warnings`].
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text, &mut 0).map(|reading| reading.formula).map_err(|fault| fault.locate(text, 0))
    }
}

impl Formula {
    /// As [`str::parse`], and also the places where the text may not mean what its writer intended.
    ///
    /// # Errors
    ///
    /// If the text is not a formula.
    pub fn parse_with_warnings(text: &str) -> Result<(Self, Warnings), Error> {
        let reading = parse(text, &mut 0).map_err(|fault| fault.locate(text, 0))?;
        let warnings = Warnings::new(text, None, reading.doubts(text));
        Ok((reading.formula, warnings))
    }
}
