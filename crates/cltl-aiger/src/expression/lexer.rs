//! The tokens of an expression.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
pub(super) enum Token {
    /// A path through modules and arrays, such as `lane[2].fifo.count[0]`, or Verilog's escaped form.
    #[regex(r"[\p{Alphabetic}_$][\w$]*(\.[\w$]+|\[[0-9]+\])*")]
    #[regex(r"\\\S+")]
    Name,
    #[regex(r"[0-9][0-9A-Za-z_]*")]
    #[regex(r"[0-9]*'[0-9A-Za-z_]+")]
    Number,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenIndex,
    #[token("]")]
    CloseIndex,
    #[token("?")]
    Question,
    #[token(":")]
    Colon,
    #[token("!")]
    Not,
    #[token("~")]
    Invert,
    #[token("||", |_| Operator::Either)]
    #[token("&&", |_| Operator::Both)]
    #[token("|", |_| Operator::Or)]
    #[token("^", |_| Operator::Xor)]
    #[token("&", |_| Operator::And)]
    #[regex("={1,3}", |_| Operator::Equal)]
    #[regex("!==?", |_| Operator::Unequal)]
    #[token("<", |_| Operator::Less)]
    #[token("<=", |_| Operator::AtMost)]
    #[token(">", |_| Operator::Greater)]
    #[token(">=", |_| Operator::AtLeast)]
    #[token("<<", |_| Operator::ShiftLeft)]
    #[token(">>", |_| Operator::ShiftRight)]
    #[token("+", |_| Operator::Add)]
    #[token("-", |_| Operator::Subtract)]
    #[token("*", |_| Operator::Multiply)]
    #[token("/", |_| Operator::Divide)]
    #[token("%", |_| Operator::Remainder)]
    Operator(Operator),
    /// A character that starts no token.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Either,
    Both,
    Or,
    Xor,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// As in Verilog and C. A higher one binds more tightly.
    pub(super) fn precedence(self) -> u8 {
        match self {
            Self::Either => 1,
            Self::Both => 2,
            Self::Or => 3,
            Self::Xor => 4,
            Self::And => 5,
            Self::Equal | Self::Unequal => 6,
            Self::Less | Self::AtMost | Self::Greater | Self::AtLeast => 7,
            Self::ShiftLeft | Self::ShiftRight => 8,
            Self::Add | Self::Subtract => 9,
            Self::Multiply | Self::Divide | Self::Remainder => 10,
        }
    }

    pub(super) fn compares(self) -> bool {
        (Self::Equal.precedence()..=Self::Less.precedence()).contains(&self.precedence())
    }
}

/// The value of `12`, `0xff`, `0b101` or `8'hff`, and the width that the last form gives.
pub(super) fn number(text: &str) -> Option<(u128, Option<usize>)> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (size, based) = match text.split_once('\'') {
        Some((size, based)) => (size, based),
        None if text.starts_with("0x") || text.starts_with("0b") => ("", &text[1..]),
        None => return Some((text.parse().ok()?, None)),
    };
    let radix = match based.bytes().next()? {
        b'b' => 2,
        b'o' => 8,
        b'd' => 10,
        b'h' | b'x' => 16,
        _ => return None,
    };
    let value = u128::from_str_radix(&based[1..], radix).ok()?;
    let width = if size.is_empty() { None } else { Some(size.parse::<u16>().ok()?) };
    let fits = width.is_none_or(|width| width > 0 && value.checked_shr(width.into()).unwrap_or(0) == 0);
    fits.then_some((value, width.map(usize::from)))
}
