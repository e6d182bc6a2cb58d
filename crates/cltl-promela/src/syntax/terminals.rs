//! What the grammar cannot see for itself: which tokens mean something else where they stand, and where a
//! semicolon is implied.
//!
//! Inside a process and outside parentheses, Spin ends a statement at the end of a line if it can end there. So
//! `x = 1` and, on the next line, `-2` are two statements. It also implies a semicolon after `}` and `else`. The
//! rules here are the same, except that they imply none before a token that can start no statement, where Spin
//! reports an error.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use crate::preprocess::{Kind, Token};

/// A token for the parser, between its index and the next. An implied semicolon is between two equal indices.
pub(super) type Terminal = (u32, Kind, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Model,
    Ltl,
    Proposition,
}

/// What an open bracket holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    /// Statements, or the fields of a `typedef`.
    Statements,
    /// The head of a `for`, where `in` is a keyword.
    Head,
    /// The number of a process, as in `P[1]:x`.
    Instance,
    /// The fields of a poll.
    Fields,
    Other,
}

struct Scanner<'a> {
    tokens: &'a [Token],
    processes: &'a HashMap<Arc<str>, usize>,
    types: HashSet<&'a str>,
    mode: Mode,
    open: Vec<Holds>,
    /// What the bracket held that the previous token closed, if it closed one.
    closed: Option<Holds>,
    /// The kind that the previous token was given.
    last: Kind,
}

/// The names of the process types, each with the index of its declaration.
pub(super) fn processes(tokens: &[Token]) -> HashMap<Arc<str>, usize> {
    let declared = tokens.windows(2).enumerate().filter(|(_, pair)| is_proctype(pair[0].kind));
    declared.rev().map(|(index, pair)| (pair[1].text.clone(), index)).collect()
}

fn is_proctype(kind: Kind) -> bool {
    matches!(kind, Kind::Proctype | Kind::DProctype)
}

pub(super) fn terminals(tokens: &[Token], processes: &HashMap<Arc<str>, usize>, mode: Mode) -> Vec<Terminal> {
    let (types, open) = (HashSet::new(), Vec::new());
    let mut scanner = Scanner { tokens, processes, types, mode, open, closed: None, last: Kind::Semicolon };
    let mut terminals = Vec::with_capacity(tokens.len());
    for (index, at) in (0..tokens.len()).zip(0_u32..) {
        let kind = scanner.classify(index);
        if scanner.implies_semicolon(index, kind) {
            terminals.push((at, Kind::Semicolon, at));
        }
        terminals.push((at, kind, at + 1));
        scanner.pass(index, kind);
    }
    terminals
}

impl Scanner<'_> {
    /// The kind of the token `count` places before `index`, as the lexer saw it.
    fn before(&self, index: usize, count: usize) -> Option<Kind> {
        Some(self.tokens[index.checked_sub(count)?].kind)
    }

    /// Whether the token before `index` is the name of a process type.
    fn follows_process(&self, index: usize) -> bool {
        let Some(name) = self.tokens[..index].last().filter(|_| self.last == Kind::Name) else {
            return false;
        };
        let known = |&declared: &usize| declared < index || self.mode != Mode::Model;
        let is_part = matches!(self.before(index, 2), Some(Kind::Dot | Kind::At));
        !is_part && (name.kind == Kind::Init || self.processes.get(&name.text).is_some_and(known))
    }

    fn classify(&self, index: usize) -> Kind {
        let token = &self.tokens[index];
        let next = self.tokens.get(index + 1).map(|next| next.kind);
        let after_operand = ends_operand(self.last);
        match (token.kind, self.mode) {
            _ if self.last == Kind::Ltl && token.is_word() => Kind::Name,
            (Kind::Colon, _) if self.closed == Some(Holds::Instance) || self.follows_process(index) => {
                Kind::RemoteColon
            }
            (Kind::Init, Mode::Ltl | Mode::Proposition) => Kind::Name,
            (Kind::Init, _) if next == Some(Kind::At) => Kind::Name,
            (Kind::Name, _) if matches!(self.last, Kind::Dot | Kind::At | Kind::RemoteColon | Kind::Run) => {
                Kind::Name
            }
            (Kind::Arrow, Mode::Ltl) => Kind::Implies,
            (Kind::Name, Mode::Ltl) => temporal(&token.text).unwrap_or(Kind::Name),
            (Kind::Name, Mode::Proposition) if after_operand => temporal(&token.text)
                .filter(|kind| matches!(kind, Kind::Implies | Kind::Equivalent))
                .unwrap_or(Kind::Name),
            (Kind::Name, Mode::Proposition)
                if next == Some(Kind::OpenRound) && self.open.last() != Some(&Holds::Fields) =>
            {
                Kind::Function
            }
            (Kind::Name, _)
                if &*token.text == "in" && after_operand && self.open.last() == Some(&Holds::Head) =>
            {
                Kind::In
            }
            (Kind::Name, _) if self.last != Kind::Typedef && self.types.contains(&*token.text) => {
                Kind::TypeName
            }
            (kind, _) => kind,
        }
    }

    fn implies_semicolon(&self, index: usize, next: Kind) -> bool {
        let starts_line = self.tokens[index].starts_line;
        let ends = match self.last {
            Kind::CloseCurly | Kind::Else | Kind::Fi | Kind::Od => true,
            Kind::Break | Kind::Increment | Kind::Decrement => starts_line,
            last => starts_line && ends_operand(last) && self.before(index, 2) != Some(Kind::Run),
        };
        ends && self.open.last() == Some(&Holds::Statements) && starts_statement(next)
    }

    fn pass(&mut self, index: usize, kind: Kind) {
        self.closed = None;
        match kind {
            Kind::Ltl => self.mode = Mode::Ltl,
            Kind::Name if self.last == Kind::Typedef => drop(self.types.insert(&self.tokens[index].text)),
            Kind::OpenRound | Kind::OpenSquare | Kind::OpenCurly => self.open.push(self.opens(index, kind)),
            Kind::CloseRound | Kind::CloseSquare | Kind::CloseCurly => self.closed = self.open.pop(),
            _ => {}
        }
        self.last = kind;
    }

    fn opens(&self, index: usize, bracket: Kind) -> Holds {
        match (self.last, bracket) {
            (Kind::For, Kind::OpenRound) => Holds::Head,
            (Kind::Question | Kind::QuestionQuestion, _) => Holds::Fields,
            (_, Kind::OpenSquare) if self.follows_process(index) => Holds::Instance,
            (Kind::Assign | Kind::Of | Kind::Mtype, _) | (_, Kind::OpenRound | Kind::OpenSquare) => {
                Holds::Other
            }
            _ if self.mode != Mode::Model => Holds::Other,
            // `mtype:fruit { .. }`
            (Kind::Name, _) if self.open.is_empty() && self.before(index, 2) == Some(Kind::Colon) => {
                Holds::Other
            }
            _ => Holds::Statements,
        }
    }
}

/// The operator that a word is in an `ltl` block.
fn temporal(word: &str) -> Option<Kind> {
    Some(match word {
        "always" => Kind::Always,
        "eventually" => Kind::Eventually,
        "X" | "next" => Kind::Next,
        "U" | "until" | "stronguntil" => Kind::Until,
        "W" | "weakuntil" => Kind::WeakUntil,
        "V" | "release" => Kind::Release,
        "implies" => Kind::Implies,
        "equivalent" => Kind::Equivalent,
        _ => return None,
    })
}

fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Name | Number | Character | True | False | Timeout | NonProgress | CloseRound | CloseSquare
    )
}

#[rustfmt::skip]
fn starts_statement(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Name | Number | Character | True | False | Timeout | NonProgress | OpenRound | Bang | BangBang | Minus | Tilde
            | Len | Empty | NotEmpty | Full | NotFull | Enabled | PcValue | GetPriority | Run
            | Bit | Bool | Byte | Pid | Short | Int | Unsigned | Chan | Mtype | TypeName | Hidden | Show | Local
            | Xr | Xs | Else | Assert | Printf | Printm | SetPriority | Goto | Break | Return
            | If | Do | For | Select | Atomic | DStep | OpenCurly
    )
}
