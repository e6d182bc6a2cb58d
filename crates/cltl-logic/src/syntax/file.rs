//! Files of formulas, one a line.

use std::ops::Range;

use super::names::first_mention;
use super::parse;
use super::token::{Lexeme, Token, scan};
use crate::source::Place;
use crate::{Error, Formula};

/// One formula of a file, with where and how it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormulaLine {
    formula: Formula,
    line: usize,
    source: Box<str>,
    span: Range<usize>,
}

impl FormulaLine {
    /// The formula.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The formula as it was written, without the blanks and comments around it.
    pub fn text(&self) -> &str {
        &self.source[self.span.clone()]
    }

    /// The number of its line, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Where in the file this formula first mentions the proposition `name`.
    pub fn find_proposition(&self, name: &str) -> Option<Place> {
        first_mention(&self.source, name).map(|span| Place::in_line(self.line, &self.source, 1, span))
    }
}

/// The bytes of `line` from its first token to the last one before any `#`. A line that cannot be cut
/// into tokens is kept whole, for the parser to explain.
fn content(line: &str) -> Option<Range<usize>> {
    let mut content: Option<Range<usize>> = None;
    for lexeme in scan(line) {
        match lexeme {
            Ok(Lexeme { token: Token::Hash, .. }) => break,
            Ok(Lexeme { span, .. }) => {
                content = Some(content.map_or(span.start, |seen| seen.start)..span.end)
            }
            Err(_) => return Some(0..line.len()),
        }
    }
    content
}

/// Reads one formula a line. Blank lines are skipped, and outside quotes `#` starts a comment.
///
/// Use [`source::decode`](crate::source::decode) to get the text of a file.
///
/// ```
/// let formulas = cltl_logic::parse_formulas("# Latency\n\nwait(req, ack)  # in steps\n")?;
/// assert_eq!((formulas[0].line(), formulas[0].text()), (3, "wait(req, ack)"));
/// # Ok::<(), cltl_logic::Error>(())
/// ```
///
/// # Errors
///
/// At the first line that does not parse. The error's place is in terms of the whole text.
pub fn parse_formulas(text: &str) -> Result<Vec<FormulaLine>, Error> {
    let mut formulas = Vec::new();
    let (mut offset, mut line, mut range_steps) = (0, 1, 0);
    for source in text.split(['\n', '\r']) {
        if let Some(span) = content(source) {
            let formula = parse(&source[span.clone()], &mut range_steps)
                .map_err(|fault| fault.locate(text, offset + span.start))?;
            formulas.push(FormulaLine { formula, line, source: source.into(), span });
        }
        offset += source.len();
        line += usize::from(!text[offset..].starts_with("\r\n"));
        offset += 1;
    }
    Ok(formulas)
}
