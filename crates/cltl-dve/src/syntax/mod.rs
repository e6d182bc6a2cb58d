//! From text to a syntax tree, in linear time and with the parser's stack on the heap.

pub(crate) mod ast;
mod dialect;
mod grouping;
mod lexer;

use cltl_machine::Span;
use lalrpop_util::{ParseError, lalrpop_mod};

use self::ast::{Expr, File, Node, Surprise};
use self::lexer::Token;
use crate::error::{Kind, Limit, Refusal, quote};
use crate::warning::{Remark, Remarks};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

/// A text, the nodes of every expression in it, and the remarks on it so far.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    pub(crate) remarks: Remarks,
    nodes: Vec<Node>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self, Refusal> {
        Limit::Text.check(text.len() as u64, Span::default())?;
        Ok(Self { text, remarks: Remarks::default(), nodes: Vec::new() })
    }

    /// The file, with the process that `system` names as its property moved among the other properties.
    pub(crate) fn parse_file(&mut self) -> Result<File, Refusal> {
        let (tokens, mut surprises) = (dialect::in_context(self.text, lexer::tokens(self.text)), Vec::new());
        let file = grammar::FileParser::new().parse(&mut self.nodes, &mut surprises, tokens);
        let mut file = *file.map_err(|error| self.explain(error))?;
        let is_property = |name| file.property.is_some_and(|chosen| self.name(chosen) == self.name(name));
        if let Some(position) = file.processes.iter().position(|process| is_property(process.name)) {
            file.properties.push(file.processes.remove(position));
            file.properties.sort_by_key(|process| process.span.range().start);
        }
        // The guards of a property are propositions, which have their own warnings.
        surprises.retain(|surprise| {
            let at = surprise.second.range().start;
            let earlier = file.properties.partition_point(|process| process.span.range().end <= at);
            file.properties.get(earlier).is_none_or(|process| !process.span.range().contains(&at))
        });
        self.remark_on(&surprises);
        Ok(file)
    }

    pub(crate) fn parse_expression(&mut self) -> Result<Expr, Refusal> {
        let mut surprises = Vec::new();
        let expression =
            grammar::ExprParser::new().parse(&mut self.nodes, &mut surprises, lexer::tokens(self.text));
        self.remark_on(&surprises);
        expression.map_err(|error| self.explain(error))
    }

    fn remark_on(&self, surprises: &[Surprise]) {
        for &Surprise { first, second } in surprises {
            let remark = match self.name(first) {
                "imply" => Remark::Implications,
                first => Remark::Grouping(first.to_owned(), self.name(second).to_owned()),
            };
            self.remarks.add(remark, second);
        }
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
        if token == Some(Token::Assign) && expected.contains(&"==") {
            return Kind::SingleEquals.at(span);
        }
        let found = token.map_or_else(|| "the end of the text".to_owned(), |_| quote(self.name(span)));
        Kind::Syntax { expected: summarize(expected), found }.at(span)
    }
}

/// An expression with one space for each run of blanks and comments.
pub(crate) fn on_one_line(expression: &str) -> String {
    let (mut line, mut last) = (String::new(), 0);
    for (start, _, end) in lexer::tokens(expression).flatten() {
        line.extend([if start > last && last > 0 { " " } else { "" }, Span::new(start, end).of(expression)]);
        last = end;
    }
    line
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
