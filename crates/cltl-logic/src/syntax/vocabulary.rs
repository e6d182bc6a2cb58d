//! What a bare word can be: a keyword, several tokens, an operator of Spin's, or one of a logic that we lack.

use super::token::Token;
use crate::patterns;

/// What a bare word stands for, if it is never a name.
pub(super) fn keyword(word: &str) -> Option<Token> {
    Some(match word {
        "X" => Token::Next,
        "F" => Token::Eventually,
        "G" => Token::Always,
        "U" => Token::Until,
        "R" | "V" => Token::Release,
        "W" => Token::WeakUntil,
        "M" => Token::StrongRelease,
        "xor" => Token::Xor,
        _ if word.eq_ignore_ascii_case("true") => Token::True,
        _ if word.eq_ignore_ascii_case("false") => Token::False,
        _ => return None,
    })
}

/// The operator that a word is before an operand. Anywhere else it is a name.
pub(super) fn prefix_word(word: &str) -> Option<Token> {
    Some(match word {
        "always" => Token::Always,
        "eventually" => Token::Eventually,
        "next" => Token::Next,
        "not" => Token::Not,
        _ => return None,
    })
}

/// The operator that a word is after an operand. Anywhere else it is a name.
pub(super) fn infix_word(word: &str) -> Option<Token> {
    Some(match word {
        "until" | "stronguntil" => Token::Until,
        "weakuntil" => Token::WeakUntil,
        "release" => Token::Release,
        "implies" => Token::Implies,
        "equivalent" => Token::Iff,
        "and" => Token::And,
        "or" => Token::Or,
        _ => return None,
    })
}

/// The first token of a bare word, and its length, as Spot cuts it.
///
/// `F`, `G` and `X` come off any word unless a digit follows, so `GFa` is three tokens and `F1` is one.
/// `U`, `R`, `V`, `W` and `M` come off only just after an operand, where no name could stand. `False`
/// comes off whole.
pub(super) fn first_token(word: &str, after_operand: bool) -> (Token, usize) {
    if let Some(token) = keyword(word) {
        return (token, word.len());
    }
    if word.starts_with('F') && word.get(..5).and_then(keyword) == Some(Token::False) {
        return (Token::False, 5);
    }
    let detaches = match word.as_bytes() {
        [b'F' | b'G' | b'X', next, ..] => !next.is_ascii_digit(),
        [b'U' | b'R' | b'V' | b'W' | b'M', ..] => after_operand,
        [b'0'..=b'9', ..] => return (Token::Number, word.bytes().take_while(u8::is_ascii_digit).count()),
        _ => false,
    };
    match keyword(&word[..1]) {
        Some(token) if detaches => (token, 1),
        _ => (Token::Name, word.len()),
    }
}

/// The last token of a bare word that stands where an operand may, with its text.
pub(super) fn last_token(mut word: &str) -> (Token, &str) {
    let mut after_operand = false;
    loop {
        let (token, length) = first_token(word, after_operand);
        if length == word.len() {
            return (token, word);
        }
        (word, after_operand) = (&word[length..], token.ends_operand());
    }
}

/// Whether an operator would come off a word that stands where an operand may.
pub(super) fn is_cut(word: &str) -> bool {
    first_token(word, false).1 < word.len()
}

/// Whether the word is one letter and perhaps digits, as the propositions of a textbook formula are.
pub(super) fn is_short(word: &str) -> bool {
    word.trim_end_matches(|c: char| c.is_ascii_digit()).len() == 1
}

/// What follows the `U`, `R`, `V`, `W` or `M` that a word starts with.
pub(super) fn after_infix_letter(word: &str) -> Option<&str> {
    word.strip_prefix(['U', 'R', 'V', 'W', 'M'])
}

/// Whether a word is more likely an infix operator and the start of its operand, as `Ub` and `RGp1` are,
/// than a name such as `Ready`.
pub(super) fn looks_infix(word: &str) -> bool {
    after_infix_letter(word).is_some_and(|rest| {
        rest.is_empty() || {
            let (token, last) = last_token(rest);
            matches!(last, "0" | "1")
                || is_short(last)
                || is_pattern(last)
                || !matches!(token, Token::Name | Token::Number)
        }
    })
}

/// Whether a word is a short name with an infix operator stuck to its end, as `aU` and `p1RG` are.
pub(super) fn ends_in_infix(word: &str) -> bool {
    word.trim_end_matches(['F', 'G', 'X']).strip_suffix(['U', 'R', 'V', 'W', 'M']).is_some_and(is_short)
}

pub(super) fn is_pattern(word: &str) -> bool {
    patterns::ALL.iter().any(|pattern| pattern.name == word)
}

/// Whether a call of `word` is a pattern, or a slip of the pen for one, and so no function of a model.
pub(super) fn resembles_pattern(word: &str) -> bool {
    // Promela's `full(c)` is one letter from `fall`.
    word != "full"
        && patterns::ALL.iter().any(|pattern| {
            let slips = if pattern.name.len() > 5 { 2 } else { 1 };
            word.len().abs_diff(pattern.name.len()) <= slips
                && strsim::osa_distance(&word.to_ascii_lowercase(), pattern.name) <= slips
        })
}

/// What other tools read and we do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Foreign {
    Past,
    Branching,
    /// A keyword of NuSMV that introduces a formula.
    Heading,
}

/// What a word is elsewhere, when it stands before an operand.
pub(super) fn foreign_prefix(word: &str) -> Option<Foreign> {
    let is_quantified = |rest: &str| rest.bytes().all(|letter| b"AEFGX".contains(&letter));
    match word {
        "O" | "H" | "Y" | "Z" | "once" | "historically" | "yesterday" | "previously" => Some(Foreign::Past),
        "SPEC" | "CTLSPEC" => Some(Foreign::Branching),
        "LTLSPEC" | "INVARSPEC" | "PSLSPEC" => Some(Foreign::Heading),
        _ => word.strip_prefix(['A', 'E']).is_some_and(is_quantified).then_some(Foreign::Branching),
    }
}

/// What a word is elsewhere, when it stands between operands.
pub(super) fn foreign_infix(word: &str) -> Option<Foreign> {
    match word {
        "S" | "T" | "since" | "triggered" => Some(Foreign::Past),
        "AU" | "EU" => Some(Foreign::Branching),
        _ => None,
    }
}
