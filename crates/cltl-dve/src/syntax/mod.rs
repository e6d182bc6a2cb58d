//! From text to a syntax tree, in linear time and with the parser's stack on the heap.

pub(crate) mod ast;
mod lexer;

use cltl_machine::Span;
use lalrpop_util::{ParseError, lalrpop_mod};

use self::ast::{Expr, File, Node};
use self::lexer::Token;
use crate::error::{Kind, Limit, Refusal, quote};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

/// A text, and the nodes of every expression in it.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    nodes: Vec<Node>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self, Refusal> {
        Limit::Text.check(text.len() as u64, Span::default())?;
        Ok(Self { text, nodes: Vec::new() })
    }

    pub(crate) fn parse_file(&mut self) -> Result<File, Refusal> {
        let file = grammar::FileParser::new().parse(&mut self.nodes, lexer::tokens(self.text));
        file.map(|file| *file).map_err(|error| self.explain(error))
    }

    pub(crate) fn parse_expression(&mut self) -> Result<Expr, Refusal> {
        let expression = grammar::ExprParser::new().parse(&mut self.nodes, lexer::tokens(self.text));
        expression.map_err(|error| self.explain(error))
    }

    pub(crate) fn name(&self, span: Span) -> &'a str {
        span.of(self.text)
    }

    pub(crate) fn nodes(&self, expression: Expr) -> &[Node] {
        &self.nodes[expression.first as usize..=expression.last as usize]
    }

    fn explain(&self, error: ParseError<u32, Token, Refusal>) -> Refusal {
        let (token, span, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
                (Some(token), Span::new(start, end), expected)
            }
            ParseError::ExtraToken { token: (start, token, end) } => {
                (Some(token), Span::new(start, end), Vec::new())
            }
            ParseError::UnrecognizedEof { location, expected } => {
                (None, Span::new(location, location), expected)
            }
            ParseError::InvalidToken { location } => (None, Span::new(location, location), Vec::new()),
        };
        let expected: Vec<&str> = expected.iter().map(|token| token.trim_matches('"')).collect();
        if token == Some(Token::ProbabilisticArrow) && expected.contains(&"->") && !expected.contains(&"+") {
            return Kind::Probabilistic.at(span);
        }
        let found = token.map_or_else(|| "the end of the text".to_owned(), |_| quote(self.name(span)));
        Kind::Syntax { expected: summarize(expected), found }.at(span)
    }
}

/// Puts a set of tokens in words, with one phrase for all operators and one for all operands.
fn summarize(mut tokens: Vec<&str>) -> String {
    const OPERAND: &str = "name number true false not ! ~ - (";
    const OPERATOR: &str = "imply and or & | ^ == != < <= >= > << >> + - * / % ( [ . ->";
    let mut phrases = Vec::new();
    for (sign, group, phrase) in [("number", OPERAND, "an expression"), ("+", OPERATOR, "an operator")] {
        if tokens.contains(&sign) {
            tokens.retain(|token| !group.split(' ').any(|member| member == *token));
            phrases.push(phrase.to_owned());
        }
    }
    phrases.extend(tokens.iter().map(|&token| if token == "name" { "a name".into() } else { quote(token) }));
    match phrases.pop() {
        None => "the end of the text".to_owned(),
        Some(last) if phrases.is_empty() => last,
        Some(last) => format!("{} or {last}", phrases.join(", ")),
    }
}
