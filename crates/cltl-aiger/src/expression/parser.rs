//! From the text of an expression straight to gates, by precedence climbing.

use std::ops::Range;

use cltl_graph::LimitError;
use cltl_logic::source::cite;
use logos::{Lexer, Logos};

use super::integer::{Integer, within_limit};
use super::lexer::{Operator, Token, number};
use crate::error::{Error, Kind};
use crate::gates::Gates;
use crate::names::{Names, split_index};
use crate::netlist::Lit;

/// The parser recurses this deep at most.
const MAX_NESTING: usize = 64;
const NO_WIDTH: Kind = Kind::Operand("this needs a signal, or a number with a width such as 4'd3");

pub(super) struct Value {
    pub(super) integer: Integer,
    /// The width that the design or the text gives it. Arithmetic has none.
    pub(super) width: Option<usize>,
}

impl Value {
    pub(super) fn wires(bits: Vec<Lit>) -> Self {
        Self { width: Some(bits.len()), integer: Integer::unsigned(bits) }
    }

    fn number(integer: Integer) -> Self {
        Self { integer, width: None }
    }

    fn bits(&self) -> Result<Vec<Lit>, Kind> {
        Ok((0..self.width.ok_or(NO_WIDTH)?).map(|index| self.integer.bit(index)).collect())
    }
}

pub(super) struct Parser<'a, 'b> {
    lexer: Lexer<'a, Token>,
    token: Token,
    /// Where the token before `token` ends.
    consumed: usize,
    depth: usize,
    names: &'a Names,
    gates: &'a mut Gates<'b>,
    /// The signals and buses that the text names.
    mentioned: Vec<&'a str>,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub(super) fn parse(
        text: &'a str,
        names: &'a Names,
        gates: &'a mut Gates<'b>,
    ) -> Result<(Value, Vec<&'a str>), Error> {
        let lexer = Token::lexer(text);
        let mut parser =
            Self { lexer, token: Token::End, consumed: 0, depth: 0, names, gates, mentioned: Vec::new() };
        parser.advance();
        let value = parser.conditional()?;
        parser.expect(Token::End, "an operator")?;
        Ok((value, parser.mentioned))
    }

    fn advance(&mut self) {
        self.consumed = self.lexer.span().end;
        self.token = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Stray));
    }

    fn take(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token, expected: &'static str) -> Result<(), Error> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn unexpected(&self, expected: &'static str) -> Error {
        let found = if self.token == Token::End { "the end".to_owned() } else { cite(self.lexer.slice()) };
        self.placed(Kind::Syntax { expected, found }, self.lexer.span())
    }

    fn placed(&self, error: impl Into<Error>, span: Range<usize>) -> Error {
        error.into().at(self.lexer.source(), span)
    }

    /// Parses one level deeper. An error with no place of its own gets that of all the text that was read.
    fn nested(&mut self, parse: fn(&mut Self) -> Result<Value, Error>) -> Result<Value, Error> {
        let start = self.lexer.span().start;
        self.depth += 1;
        LimitError::ensure("levels of nesting in an expression", MAX_NESTING, self.depth)?;
        let value = parse(self).map_err(|error| self.placed(error, start..self.consumed))?;
        self.depth -= 1;
        within_limit(self.gates)?;
        Ok(value)
    }

    fn conditional(&mut self) -> Result<Value, Error> {
        let condition = self.binary(0)?;
        if !self.take(Token::Question) {
            return Ok(condition);
        }
        let then = self.nested(Self::conditional)?;
        self.expect(Token::Colon, "`:`")?;
        let otherwise = self.nested(Self::conditional)?;
        let condition = self.gates.any(condition.integer.bits());
        let integer = Integer::choose(condition, &then.integer, &otherwise.integer, self.gates);
        Ok(Value { integer, width: common_width(&then, &otherwise) })
    }

    /// Operands joined by operators that bind more tightly than `floor`.
    fn binary(&mut self, floor: u8) -> Result<Value, Error> {
        let mut left = self.nested(Self::unary)?;
        let mut previous = None;
        while let Token::Operator(operator) = self.token
            && operator.precedence() > floor
        {
            let span = self.lexer.span();
            if previous.replace(operator.precedence()) == Some(operator.precedence()) && operator.compares() {
                return Err(self.placed(Kind::Operand("comparisons do not chain; join them with `&&`"), span));
            }
            self.advance();
            let right = self.binary(operator.precedence())?;
            let integer = left.integer.apply(operator, &right.integer, self.gates);
            let width = match operator {
                Operator::Or | Operator::Xor | Operator::And => common_width(&left, &right),
                Operator::Either | Operator::Both => Some(1),
                _ => operator.compares().then_some(1),
            };
            left = Value { integer: integer.map_err(|error| self.placed(error, span))?, width };
            within_limit(self.gates)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Value, Error> {
        use Operator::{And, Or, Subtract, Xor};
        let token = self.token;
        if !matches!(token, Token::Not | Token::Invert | Token::Operator(Subtract | And | Or | Xor)) {
            return self.primary();
        }
        self.advance();
        let operand = self.nested(Self::unary)?;
        let gates = &mut *self.gates;
        Ok(Value::wires(match token {
            Token::Operator(Subtract) => {
                return Ok(Value::number(operand.integer.negated_if(Lit::TRUE, gates)));
            }
            Token::Invert => operand.bits()?.into_iter().map(|bit| !bit).collect(),
            Token::Operator(And) => vec![gates.all(&operand.bits()?)],
            Token::Operator(Xor) => {
                vec![operand.bits()?.into_iter().fold(Lit::FALSE, |a, b| gates.xor(a, b))]
            }
            _ => vec![gates.any(operand.integer.bits()).negated_if(token == Token::Not)],
        }))
    }

    fn primary(&mut self) -> Result<Value, Error> {
        let text = self.lexer.slice();
        match self.token {
            Token::Open => self.parenthesized(),
            Token::Number => {
                let expected = "a number of up to 128 bits, such as 12, 0xc or 4'b1100";
                let (value, width) = number(text).ok_or_else(|| self.unexpected(expected))?;
                self.advance();
                Ok(Value { integer: Integer::constant(value), width })
            }
            Token::Name => {
                self.advance();
                let name = text.strip_prefix('\\').unwrap_or(text);
                match self.token {
                    Token::Open => self.call(name),
                    Token::OpenIndex => self.selection(name),
                    _ => self.name(name),
                }
            }
            _ => Err(self.unexpected("a signal or a number")),
        }
    }

    fn parenthesized(&mut self) -> Result<Value, Error> {
        self.advance();
        let value = self.conditional()?;
        self.expect(Token::Close, "`)`")?;
        Ok(value)
    }

    fn call(&mut self, name: &str) -> Result<Value, Error> {
        let is_signed = match name.strip_prefix('$').unwrap_or(name) {
            "signed" => true,
            "countones" => false,
            _ => return Err(Kind::Operand("the only functions are `signed` and `countones`").into()),
        };
        let bits = self.parenthesized()?.bits()?;
        if is_signed {
            return Ok(Value::number(Integer::signed(bits)));
        }
        let (zero, mut count) = (Integer::constant(0), Integer::constant(0));
        for (index, bit) in bits.into_iter().enumerate() {
            let sum = count.add(&zero, bit, self.gates);
            count = Integer::unsigned((0..=(index + 1).ilog2()).map(|place| sum.bit(place as usize)));
            within_limit(self.gates)?;
        }
        Ok(Value::number(count))
    }

    fn name(&mut self, name: &'a str) -> Result<Value, Error> {
        let netlist = self.gates.netlist;
        self.mentioned.push(name);
        if let Some(bits) = self.names.value(name, netlist)? {
            return Ok(Value::wires(bits));
        }
        // The one bit of a vector has no index in the symbol table.
        let only_bit = split_index(name).filter(|&(_, index)| index == 0);
        match (only_bit.map(|(whole, _)| self.names.signal(whole, netlist)).transpose()?.flatten(), name) {
            (Some(lit), _) => Ok(Value::wires(vec![lit])),
            (None, "true" | "false") => Ok(Value::wires(vec![Lit::constant(name == "true")])),
            (None, _) => Err(self.names.unknown(name, netlist).into()),
        }
    }

    /// `bus[7:4]` or `bus[index]`.
    fn selection(&mut self, bus: &'a str) -> Result<Value, Error> {
        self.advance();
        let high = self.conditional()?.integer;
        let low = if self.take(Token::Colon) { Some(self.conditional()?.integer) } else { None };
        self.expect(Token::CloseIndex, "`]`")?;
        match (high.as_index(), low.as_ref().unwrap_or(&high).as_index()) {
            (Some(high), Some(low)) if high >= low => {
                let netlist = self.gates.netlist;
                self.names
                    .top_bit(bus)
                    .ok_or_else(|| self.names.unknown(&format!("{bus}[{high}]"), netlist))?;
                self.mentioned.push(bus);
                Ok(Value::wires(self.names.bits(bus, low, high, netlist)?))
            }
            _ if low.is_some() => Err(Kind::Operand("a range is two constants, the higher one first").into()),
            _ => {
                let shifted = self.name(bus)?.integer.apply(Operator::ShiftRight, &high, self.gates)?;
                Ok(Value::wires(vec![shifted.bit(0)]))
            }
        }
    }
}

fn common_width(a: &Value, b: &Value) -> Option<usize> {
    Some(a.width?.max(b.width?))
}
