//! Files of formulas, one a line.

use std::ops::Range;

use hashbrown::HashSet;

use super::foreign::{self, PROPERTY};
use super::lexer::tokens;
use super::names::first_mention;
use super::parser::{Reading, parse};
use super::token::{Lexeme, Token, scan};
use crate::source::Place;
use crate::warning::{Doubt, WarningKind, When};
use crate::{Error, Formula, Warnings};

/// One formula of a file, with where and how it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormulaLine {
    formula: Formula,
    line: usize,
    source: Box<str>,
    span: Range<usize>,
    warnings: Warnings,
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
        let span = shifted(first_mention(self.text(), name)?, self.span.start);
        Some(Place::in_line(self.line, &self.source, 1, span))
    }

    /// Where this formula may not mean what its writer intended. The places are in terms of the file.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }
}

fn shifted(span: Range<usize>, by: usize) -> Range<usize> {
    span.start + by..span.end + by
}

/// What follows the word `directive` and a blank at the start of a line.
fn after_directive<'a>(line: &'a str, directive: &str) -> Option<&'a str> {
    line.trim_start().strip_prefix(directive).filter(|rest| rest.starts_with(char::is_whitespace))
}

/// Whether a text has an operator, and no two names in a row as prose has.
fn may_be_formula(text: &str) -> bool {
    let (lexemes, fault) = tokens(text);
    let is_prose =
        lexemes.windows(2).any(|pair| pair[0].token.ends_operand() && pair[1].token == Token::Name);
    fault.is_none() && !is_prose && lexemes.len() > 1
}

/// The doubts about the formula at `span` of a line, where earlier remarks seem to define some names.
fn doubts(line: &str, span: &Range<usize>, reading: &Reading, defined: &HashSet<&str>) -> Vec<Doubt> {
    let text = &line[span.clone()];
    let mut doubts = reading.doubts(text);
    let is_defined =
        |lexeme: &&Lexeme| lexeme.token == Token::Name && defined.contains(&text[lexeme.span.clone()]);
    doubts.extend(reading.lexemes.iter().find(is_defined).map(|lexeme| Doubt {
        kind: WarningKind::IgnoredDefinition,
        span: lexeme.span.clone(),
        when: When::Always,
    }));
    doubts.into_iter().map(|doubt| Doubt { span: shifted(doubt.span, span.start), ..doubt }).collect()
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

/// Reads one formula a line. Blank lines are skipped, and outside quotes `#` or `//` starts a remark.
///
/// Use [`source::decode`](crate::source::decode) to get the text of a file.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; }
/// let formulas = cltl::logic::parse_formulas("# Latency\n\nwait(req, ack)  # in steps\n")?;
/// assert_eq!((formulas[0].line(), formulas[0].text()), (3, "wait(req, ack)"));
/// # Ok::<(), cltl::logic::Error>(())
/// ```
///
/// # Errors
///
/// At the first line that does not parse, or that is a `#property` of DiVinE and so no remark. The error's
/// place is in terms of the whole text.
pub fn parse_formulas(text: &str) -> Result<Vec<FormulaLine>, Error> {
    let mut formulas = Vec::new();
    let (mut offset, mut line, mut range_steps) = (0, 1, 0);
    let (mut defined, mut unread_property) = (HashSet::new(), None);
    for source in text.split(['\n', '\r']) {
        if let Some(span) = content(source) {
            let reading = parse(&source[span.clone()], &mut range_steps)
                .map_err(|fault| fault.locate(text, offset + span.start))?;
            let warnings = Warnings::new(source, Some(line), doubts(source, &span, &reading, &defined));
            formulas.push(FormulaLine {
                formula: reading.formula,
                line,
                source: source.into(),
                span,
                warnings,
            });
        } else if let Some(rest) = after_directive(source, PROPERTY) {
            let refusal = foreign::property(offset + source.len() - rest.len() - PROPERTY.len());
            // A few words after `#property` can be a remark, in a file that has formulas.
            if may_be_formula(rest) {
                return Err(refusal.locate(text, 0));
            }
            unread_property.get_or_insert(refusal);
        } else if let Some(rest) = after_directive(source, "#define") {
            defined.extend(rest.split_whitespace().next());
        }
        offset += source.len();
        line += usize::from(!text[offset..].starts_with("\r\n"));
        offset += 1;
    }
    match unread_property {
        Some(refusal) if formulas.is_empty() => Err(refusal.locate(text, 0)),
        _ => Ok(formulas),
    }
}
