//! The value of the condition of an `#if`, by the rules of C for 64-bit integers.

use cltl_logic::source::cite;

use super::token::{Flaw, Kind, Token};
use crate::error::Limit;

const NESTING: Limit = Limit { most: 200, unit: "levels of nesting in a condition" };

#[derive(Clone, Copy)]
struct Value {
    bits: i64,
    unsigned: bool,
}

impl Value {
    fn signed(bits: impl Into<i64>) -> Self {
        Self { bits: bits.into(), unsigned: false }
    }

    fn holds(self) -> bool {
        self.bits != 0
    }

    /// Its mathematical value, in an operation that is `unsigned` or not.
    fn wide(self, unsigned: bool) -> i128 {
        if unsigned { self.bits.cast_unsigned().into() } else { self.bits.into() }
    }
}

/// Whether `tokens`, which follow `directive` and have had their macros expanded, are true.
pub(super) fn holds(
    directive: &Token,
    tokens: &[Token],
    defined: &dyn Fn(&str) -> bool,
) -> Result<bool, Flaw> {
    let mut reader = Reader { rest: tokens, last: directive, defined, depth: 0 };
    let value = reader.expression(0, true)?;
    match reader.rest.first() {
        Some(extra) => Err(extra.flaw(format!("expected an operator, found {}", cite(&extra.text)))),
        None => Ok(value.holds()),
    }
}

struct Reader<'a> {
    rest: &'a [Token],
    /// The token that was read last.
    last: &'a Token,
    defined: &'a dyn Fn(&str) -> bool,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        (self.last, self.rest) = self.rest.split_first().filter(|(token, _)| wanted(token))?;
        Some(self.last)
    }

    fn expect(&mut self, what: &str, wanted: impl Fn(&Token) -> bool) -> Result<&'a Token, Flaw> {
        self.take(wanted).ok_or_else(|| match self.rest.first() {
            Some(token) => token.flaw(format!("expected {what}, found {}", cite(&token.text))),
            None => self.last.flaw(format!("expected {what} after {}", cite(&self.last.text))),
        })
    }

    /// Reads operators that bind more tightly than `above`. Only a part that is `live` can divide by zero.
    fn expression(&mut self, above: u8, live: bool) -> Result<Value, Flaw> {
        self.depth += 1;
        NESTING.check(self.depth).map_err(|cause| self.last.written.flaw(cause))?;
        let mut left = self.operand(live)?;
        while let Some(operator) = self.take(|token| token.kind.binding() > above) {
            let needed = if operator.kind == Kind::Or { !left.holds() } else { left.holds() };
            let right_live = live && (needed || !matches!(operator.kind, Kind::And | Kind::Or));
            let right = self.expression(operator.kind.binding(), right_live)?;
            left = match apply(operator.kind, left, right) {
                Some(value) => value,
                None if live => return Err(operator.flaw("division by zero")),
                None => left,
            };
        }
        if above == 0 && self.take(|token| token.kind == Kind::Question).is_some() {
            let then = self.expression(0, live && left.holds())?;
            self.expect("`:`", |token| token.kind == Kind::Colon)?;
            let otherwise = self.expression(0, live && !left.holds())?;
            let bits = if left.holds() { then.bits } else { otherwise.bits };
            left = Value { bits, unsigned: then.unsigned || otherwise.unsigned };
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self, live: bool) -> Result<Value, Flaw> {
        use Kind::{Bang, Character, Minus, Number, OpenRound, Plus, Tilde};
        let token = self.expect("an expression", |token| {
            token.is_word()
                || matches!(token.kind, Bang | Character | Minus | Number | OpenRound | Plus | Tilde)
        })?;
        let no_number = || token.flaw(format!("{} is not a number", cite(&token.text)));
        Ok(match token.kind {
            Number => number(&token.text).ok_or_else(no_number)?,
            Character => Value::signed(character(token).ok_or_else(no_number)?),
            OpenRound => {
                let value = self.expression(0, live)?;
                self.expect("`)`", |token| token.kind == Kind::CloseRound)?;
                value
            }
            Bang => Value::signed(!self.expression(u8::MAX, live)?.holds()),
            Plus => self.expression(u8::MAX, live)?,
            Minus | Tilde => {
                let value = self.expression(u8::MAX, live)?;
                Value { bits: (!value.bits).wrapping_add((token.kind == Minus).into()), ..value }
            }
            _ if &*token.text == "defined" => {
                let parenthesis = self.take(|token| token.kind == OpenRound);
                let name = self.expect("a name", Token::is_word)?;
                if parenthesis.is_some() {
                    self.expect("`)`", |token| token.kind == Kind::CloseRound)?;
                }
                Value::signed((self.defined)(&name.text))
            }
            // Any other name is 0, and that includes `true`.
            _ => Value::signed(0),
        })
    }
}

fn character(token: &Token) -> Option<i32> {
    if &*token.text == r"'\0'" { Some(0) } else { token.character() }
}

fn number(text: &str) -> Option<Value> {
    let text = text.to_ascii_lowercase();
    let digits = text.trim_end_matches(['u', 'l']);
    let prefixed =
        [("0x", 16), ("0b", 2)].into_iter().find_map(|(p, radix)| Some((digits.strip_prefix(p)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((digits, if digits.starts_with('0') { 8 } else { 10 }));
    let bits = u64::from_str_radix(digits, radix).ok()?.cast_signed();
    Some(Value { bits, unsigned: bits < 0 || text.contains('u') })
}

/// `left operator right`, unless that divides by zero.
fn apply(operator: Kind, left: Value, right: Value) -> Option<Value> {
    let shifts = matches!(operator, Kind::ShiftLeft | Kind::ShiftRight);
    let unsigned = left.unsigned || right.unsigned && !shifts;
    let (a, b) = (left.wide(unsigned), right.wide(unsigned));
    let truth = |holds: bool| Some(Value::signed(holds));
    let shift = |up: i128| if up >= 0 { a << up.min(64) } else { a >> (-up).min(64) };
    let result = match operator {
        Kind::Or => return truth(a != 0 || b != 0),
        Kind::And => return truth(a != 0 && b != 0),
        Kind::Equal => return truth(a == b),
        Kind::NotEqual => return truth(a != b),
        Kind::Less => return truth(a < b),
        Kind::AtMost => return truth(a <= b),
        Kind::AtLeast => return truth(a >= b),
        Kind::Greater => return truth(a > b),
        Kind::Bar => a | b,
        Kind::Caret => a ^ b,
        Kind::Ampersand => a & b,
        Kind::ShiftLeft => shift(b),
        Kind::ShiftRight => shift(-b),
        Kind::Plus => a + b,
        Kind::Minus => a - b,
        Kind::Star => a.wrapping_mul(b),
        Kind::Slash => a.checked_div(b)?,
        _ => a.checked_rem(b)?,
    };
    Some(Value { bits: result as i64, unsigned })
}
