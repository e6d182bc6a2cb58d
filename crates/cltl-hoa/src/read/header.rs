//! Everything from `HOA:` to `--BODY--`.

use cltl_automata::{Acceptance, Counter, LimitError, Mark, Semantics};
use cltl_logic::source::cite;
use hashbrown::HashSet;

use super::expression::{self, Algebra, Operator};
use super::label::Expressions;
use super::lexer::{Token, Tokens};
use super::stop::Parsed;
use super::window::Pin;
use crate::error::Kind;
use crate::{COUNTERS_VERSION, SEMANTICS};

/// The items that say something twice if they are repeated.
const UNIQUE: [&str; 5] = ["HOA:", "States:", "AP:", "Acceptance:", "Counters:"];

#[derive(Default)]
pub(super) struct Header {
    pub(super) name: Option<String>,
    pub(super) states: Option<u32>,
    pub(super) initial: Vec<u32>,
    pub(super) propositions: Vec<String>,
    pub(super) expressions: Expressions,
    pub(super) sets: Sets,
    pub(super) acceptance: Option<Acceptance>,
    pub(super) counters: Option<u32>,
    pub(super) semantics: Option<Semantics>,
    highest_initial: Option<u32>,
}

impl Header {
    /// Reads from the current token, and stops at `--BODY--`.
    pub(super) fn read(tokens: &mut Tokens) -> Parsed<Self> {
        if tokens.text() != b"HOA:" {
            return Err(tokens.unexpected("`HOA:`, which starts an automaton"));
        }
        tokens.window.pin(Pin::Automaton);
        let mut header = Self::default();
        let mut seen = [false; UNIQUE.len()];
        while tokens.token == Token::Header {
            let unique = UNIQUE.iter().position(|name| name.as_bytes() == tokens.text());
            if unique.is_some_and(|index| std::mem::replace(&mut seen[index], true)) {
                return Err(tokens.fail(Kind::Repeated(format!("the header {}", tokens.cited()))));
            }
            header.read_item(tokens)?;
        }
        tokens.require(Token::Body, "a header or `--BODY--`")?;
        header.check(tokens)?;
        Ok(header)
    }

    fn read_item(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        let read: fn(&mut Self, &mut Tokens) -> Parsed<()> = match tokens.text() {
            b"HOA:" => Self::read_version,
            b"States:" => Self::read_states,
            b"Start:" => Self::read_start,
            b"AP:" => Self::read_propositions,
            b"Alias:" => |header, tokens| header.expressions.read_alias(tokens),
            b"Acceptance:" => Self::read_acceptance,
            b"Counters:" => Self::read_counters,
            b"counter-semantics:" => Self::read_semantics,
            b"name:" => Self::read_name,
            [b'A'..=b'Z', ..] => return Err(tokens.fail(Kind::UnknownHeader(tokens.cited()))),
            _ => Self::skip_item,
        };
        tokens.advance()?;
        read(self, tokens)
    }

    /// A minor version only adds to the format, and what it adds to the meaning has a capital.
    fn read_version(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        tokens.require(Token::Identifier, "the version `v1`")?;
        if tokens.text() != b"v1" && !tokens.text().starts_with(b"v1.") {
            return Err(tokens.fail(Kind::Version { what: "HOA version", given: tokens.cited() }));
        }
        tokens.advance()
    }

    fn read_states(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        self.states = Some(tokens.number("the number of states")?);
        tokens.advance()
    }

    fn read_start(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        let state = tokens.number("the number of a state")?;
        if Some(state) > self.highest_initial {
            self.highest_initial = Some(state);
            tokens.window.pin(Pin::HighestStart);
        }
        self.initial.push(state);
        tokens.advance()?;
        if tokens.is(b'&') { Err(tokens.fail(Kind::Alternation)) } else { Ok(()) }
    }

    fn read_propositions(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        let declared = tokens.number("the number of propositions")?;
        tokens.window.pin(Pin::Item);
        tokens.advance()?;
        let mut seen = HashSet::new();
        let ends_item = |token| matches!(token, Token::Header | Token::Body);
        while tokens.token == Token::String || (seen.len() < declared as usize && !ends_item(tokens.token)) {
            let name = tokens.string("the name of a proposition in double quotes")?;
            if !seen.insert(name.clone()) {
                return Err(tokens.fail(Kind::Repeated(format!("the proposition {}", cite(&name)))));
            }
            self.propositions.push(name);
            tokens.advance()?;
        }
        if seen.len() != declared as usize {
            return Err(tokens.fail_at(Pin::Item, Kind::PropositionCount { declared, named: seen.len() }));
        }
        Ok(())
    }

    fn read_acceptance(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        self.sets = Sets(tokens.number("the number of acceptance sets")?);
        tokens.advance()?;
        tokens.window.pin(Pin::Acceptance);
        self.acceptance = Some(expression::read(tokens, &mut self.sets)?);
        Ok(())
    }

    fn read_counters(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        tokens.require(Token::Identifier, "the version of the counter extension, `v1`")?;
        if tokens.text() != COUNTERS_VERSION.as_bytes() {
            return Err(
                tokens.fail(Kind::Version { what: "counter extension version", given: tokens.cited() })
            );
        }
        tokens.advance()?;
        self.read_semantics(tokens)?;
        let count = tokens.number("the number of counters")?;
        LimitError::ensure("counters", Counter::LIMIT, count as usize).map_err(|limit| tokens.fail(limit))?;
        self.counters = Some(count);
        tokens.advance()
    }

    fn read_semantics(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        let Some(&(_, semantics)) = SEMANTICS.iter().find(|(name, _)| name.as_bytes() == tokens.text())
        else {
            return Err(tokens.unexpected("`sup` or `inf`"));
        };
        if self.semantics.replace(semantics).is_some() {
            return Err(tokens.fail(Kind::Repeated("the semantics".to_owned())));
        }
        tokens.advance()
    }

    fn read_name(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        self.name = Some(tokens.string("a name in double quotes")?);
        tokens.advance()
    }

    /// Version 1.1 puts `!` before a property that does not hold.
    fn skip_item(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        while matches!(tokens.token, Token::Number | Token::Identifier | Token::String | Token::Symbol(b'!'))
        {
            tokens.advance()?;
        }
        Ok(())
    }

    /// Checks the items against one another, which has to wait because they come in any order.
    fn check(&self, tokens: &Tokens) -> Parsed<()> {
        let acceptance = self.acceptance.as_ref().ok_or_else(|| tokens.fail(Kind::NoAcceptance))?;
        if self.counters > Some(0) && acceptance.as_generalized_buchi().is_none() {
            return Err(tokens.fail_at(Pin::Acceptance, Kind::CountersNeedBuchi));
        }
        match (self.highest_initial, self.states) {
            (Some(index), Some(count)) if index >= count => {
                let kind = Kind::OutOfRange { what: "initial state", index, header: "States", count };
                Err(tokens.fail_at(Pin::HighestStart, kind))
            }
            _ => Ok(()),
        }
    }
}

/// The number of acceptance sets declared.
#[derive(Clone, Copy, Default)]
pub(super) struct Sets(u32);

impl Sets {
    /// The set that the current token names.
    #[inline]
    pub(super) fn index(self, tokens: &Tokens, expected: &'static str) -> Parsed<usize> {
        let index = tokens.number(expected)?;
        if index >= self.0 {
            let kind =
                Kind::OutOfRange { what: "acceptance set", index, header: "Acceptance", count: self.0 };
            return Err(tokens.fail(kind));
        }
        Ok(index as usize)
    }
}

impl Algebra for Sets {
    type Value = Acceptance;
    const NEGATION: bool = false;

    fn atom(&mut self, tokens: &mut Tokens) -> Parsed<Acceptance> {
        let (inside, outside): (fn(_) -> _, fn(_) -> _) = match tokens.text() {
            b"t" => return tokens.advance().map(|()| Acceptance::all()),
            b"f" => return tokens.advance().map(|()| Acceptance::none()),
            b"Inf" => (Acceptance::inf, Acceptance::inf_outside),
            b"Fin" => (Acceptance::fin, Acceptance::fin_outside),
            _ => return Err(tokens.unexpected("`Inf`, `Fin`, `t`, `f` or `(`")),
        };
        tokens.advance()?;
        tokens.require(Token::Symbol(b'('), "`(`")?;
        tokens.advance()?;
        let atom = if tokens.eat(b'!')? { outside } else { inside };
        let index = self.index(tokens, "the number of an acceptance set")?;
        let mark = Mark::new(index).map_err(|limit| tokens.fail(limit))?;
        tokens.advance()?;
        tokens.require(Token::Symbol(b')'), "`)`")?;
        tokens.advance()?;
        Ok(atom(mark))
    }

    fn join(&mut self, operator: Operator, operands: Vec<Acceptance>) -> Result<Acceptance, LimitError> {
        let join = if operator == Operator::And { Acceptance::and } else { Acceptance::or };
        Ok(operands.into_iter().reduce(join).unwrap_or_default())
    }
}
