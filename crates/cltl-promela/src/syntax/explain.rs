//! Puts a syntax error in words.

use cltl_logic::source::{cite, describe_char};
use lalrpop_util::ParseError;

use crate::error::{Cause, Refusal};
use crate::preprocess::{Kind, Token};
use crate::span::Span;

/// For each phrase, a terminal that shows that it applies, and the terminals that it stands for.
const PHRASES: [(&str, &str, &str); 6] = [
    (
        "proctype",
        "a declaration",
        "active proctype D_proctype init never ltl typedef mtype ; -> hidden show local",
    ),
    (
        "goto",
        "a statement",
        "xr xs else assert printf printm set_priority goto break if do for select atomic d_step {",
    ),
    ("bit", "a type", "bit bool byte pid short int unsigned chan mtype type hidden show local"),
    (
        "~",
        "an expression",
        "name number character true false timeout np_ ( ! !! - ~ [] <> X len empty nempty full nfull enabled pc_value \
         get_priority run function",
    ),
    (
        "+",
        "an operator",
        "|| && | ^ & == != < <= >= > << >> + - * / % implies <-> U W V . [ @ remote ? ?? ! !! ++ --",
    ),
    ("eval", "a variable or a constant", "name number character true false eval - ("),
];

/// Words of other languages, and what to say when one is met where nothing else helps.
const HINTS: [(&str, &str); 4] = [
    ("while", "Promela has no `while`; write `do :: condition -> .. :: else -> break od`"),
    ("process", "a process type is declared with `proctype`"),
    ("and", "write `&&` for `and`"),
    ("or", "write `||` for `or`"),
];

/// As [`explain`], for a text that was to be one expression.
pub(super) fn explain_proposition(error: ParseError<u32, Kind, Refusal>, tokens: &[Token]) -> Refusal {
    use Kind::{Assign, Bang, BangBang, Decrement, Increment, Question, QuestionQuestion, SetPriority};
    if let ParseError::UnrecognizedToken { token: (start, kind, end), .. } = error {
        let receives =
            tokens[..start as usize].last().is_some_and(|it| matches!(it.kind, Question | QuestionQuestion));
        if receives || matches!(kind, Assign | Increment | Decrement | Bang | BangBang | SetPriority) {
            let hint = if kind == Assign { " (`==` compares)" } else { "" };
            let message =
                format!("a proposition or a never claim may only read the state, not change it{hint}");
            return Cause::invalid(message).at(Span::new(start - u32::from(receives), end));
        }
    }
    explain(error, tokens)
}

pub(super) fn explain(error: ParseError<u32, Kind, Refusal>, tokens: &[Token]) -> Refusal {
    let (at, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, ..), expected } => (start, expected),
        ParseError::ExtraToken { token: (start, ..) } | ParseError::InvalidToken { location: start } => {
            (start, Vec::new())
        }
        ParseError::UnrecognizedEof { expected, .. } => (tokens.len() as u32, expected),
    };
    let expected: Vec<&str> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let (before, rest) = tokens.split_at(at as usize);
    let here = Span::new(at, at + 1);
    if let Some(message) = rest.first().and_then(out_of_place) {
        return Cause::invalid(message).at(here);
    }
    let hint = |token: &Token| HINTS.iter().find(|(word, _)| **word == *token.text).map(|(_, hint)| *hint);
    if let Some(hint) = rest.first().and_then(hint) {
        return Cause::invalid(hint).at(here);
    }
    // A name that starts a statement is a variable to the grammar, which stumbles only on the token after it.
    if let ([.., name], [next, ..]) = (before, rest)
        && name.kind == Kind::Name
        && expected.contains(&"++")
        && !next.starts_line
    {
        let declared = |keyword| {
            tokens.windows(2).filter(move |pair| pair[0].kind == keyword).map(|pair| &*pair[1].text)
        };
        let cause = match (hint(name), next.kind) {
            (Some(hint), _) => Some(Cause::invalid(hint)),
            (_, Kind::OpenRound) => Some(Cause::unknown("inline or macro", &name.text, ["assert", "printf"])),
            (_, Kind::Name) => Some(Cause::unknown("type", &name.text, declared(Kind::Typedef).chain(TYPES))),
            _ => None,
        };
        if let Some(cause) = cause {
            return cause.at(Span::new(at - 1, at));
        }
    }
    let found = rest.first().map_or_else(|| "the end of the text".to_owned(), |token| cite(&token.text));
    Cause::invalid(format!("expected {}, found {found}", summarize(expected))).at(here)
}

const TYPES: [&str; 8] = ["bit", "bool", "byte", "short", "int", "unsigned", "chan", "mtype"];

/// Why a token can stand nowhere, if it is such a one.
fn out_of_place(token: &Token) -> Option<String> {
    Some(match token.kind {
        Kind::EmbeddedC => format!("embedded C ({}) is not supported", cite(&token.text)),
        Kind::Trace => format!("{} is not supported; state the property as a formula", cite(&token.text)),
        Kind::Return => "`return` needs an inline that is called as in `x = f()`".to_owned(),
        Kind::Hash => "a directive must start its line".to_owned(),
        Kind::Stray => match token.text.chars().next()? {
            '"' | '\'' => "this quote is not closed on its line".to_owned(),
            other => format!("unexpected character {}", describe_char(other)),
        },
        _ => return None,
    })
}

/// Puts a set of terminals in words, with one phrase for each large family of them.
fn summarize(mut terminals: Vec<&str>) -> String {
    let applies: Vec<bool> = PHRASES.iter().map(|(sign, ..)| terminals.contains(sign)).collect();
    let mut phrases: Vec<String> = Vec::new();
    for ((_, phrase, family), _) in PHRASES.iter().zip(applies).filter(|(_, applies)| *applies) {
        terminals.retain(|terminal| !family.split_whitespace().any(|member| member == *terminal));
        // A declaration or a statement may start with a type or an expression.
        if phrases.is_empty() || *phrase == "an operator" {
            phrases.push((*phrase).to_owned());
        }
    }
    phrases.extend(terminals.iter().map(|&terminal| match terminal {
        "name" | "number" | "string" => format!("a {terminal}"),
        _ => cite(terminal),
    }));
    match phrases.pop() {
        None => "the end of the text".to_owned(),
        Some(last) if phrases.is_empty() => last,
        Some(last) => format!("{} or {last}", phrases.join(", ")),
    }
}
