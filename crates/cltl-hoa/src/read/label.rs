//! Labels and aliases, turned into guards.
//!
//! An alias is evaluated once, to a decision diagram, so aliases that double at each step stay small.
//! A label is looked up by its text first: state spaces repeat a few labels millions of times. Failing
//! that, a plain conjunction becomes a guard directly, and anything else goes through the table of
//! diagrams. Both the cache and the table are emptied when they grow large.

use cltl_automata::LabelId;
use cltl_automata::{Actions, AutomatonBuilder, Guard, Label, LimitError, Marks};
use cltl_guard::{Bdd, BddRef, decisions};
use hashbrown::HashMap;

use super::expression::{self, Algebra, Operator};
use super::lexer::{Token, Tokens};
use super::stop::Parsed;
use super::window::Pin;
use crate::error::Kind;

const CACHED_LABELS: usize = 1 << 15;
const CACHED_BYTES: usize = 8 << 20;
/// How far the table may grow past twice the size of the aliases.
const SPARE_NODES: usize = 1 << 16;
/// The diagrams of an automaton may take this many nodes, and [`NODES_PER_BYTE`] more for its text.
const FREE_NODES: u64 = 1 << 23;
const NODES_PER_BYTE: u64 = 64;

/// Evaluates label expressions.
#[derive(Default)]
pub(super) struct Expressions {
    bdd: Bdd,
    aliases: HashMap<Box<[u8]>, BddRef>,
    /// One more than the highest proposition that an alias uses.
    span: u32,
    /// The number of propositions. It is unknown in the header, where `AP:` may come last.
    propositions: Option<u32>,
}

fn proposition_out_of_range(index: u32, count: u32) -> Kind {
    Kind::OutOfRange { what: "proposition", index, header: "AP", count }
}

impl Expressions {
    /// Reads what follows `Alias:`.
    pub(super) fn read_alias(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        tokens.require(Token::Alias, "the name of an alias, such as `@a`")?;
        let name = Box::from(tokens.text());
        if self.aliases.contains_key(&name) {
            return Err(tokens.fail(Kind::Repeated(format!("the alias {}", tokens.cited()))));
        }
        tokens.advance()?;
        let nodes = self.bdd.node_count();
        let value = expression::read(tokens, self)?;
        self.aliases.insert(name, value);
        Ok(tokens.window.meter.work(self.bdd.node_count() - nodes)?)
    }

    /// Ends the header.
    pub(super) fn into_labels(mut self, tokens: &Tokens, propositions: u32) -> Parsed<Labels> {
        if self.span > propositions {
            let kind = proposition_out_of_range(self.span - 1, propositions);
            return Err(tokens.fail_at(Pin::HighestProposition, kind));
        }
        self.propositions = Some(propositions);
        Ok(Labels {
            aliases_only: self.bdd.clone(),
            expressions: self,
            propositions: propositions as usize,
            by_text: HashMap::new(),
            cached_bytes: 0,
            explicit: Vec::new(),
            implicit: Vec::new(),
            literals: Vec::new(),
            nodes: 0,
        })
    }
}

impl Algebra for Expressions {
    type Value = BddRef;
    const NEGATION: bool = true;

    fn atom(&mut self, tokens: &mut Tokens) -> Parsed<BddRef> {
        let value = match (tokens.token, tokens.text()) {
            (Token::Identifier, text @ (b"t" | b"f")) => BddRef::constant(text == b"t"),
            (Token::Alias, name) => {
                *self.aliases.get(name).ok_or_else(|| tokens.fail(Kind::UndefinedAlias(tokens.cited())))?
            }
            _ => {
                let index = tokens.number("the number of a proposition, an alias, `t`, `f`, `!` or `(`")?;
                match self.propositions {
                    Some(count) if index >= count => {
                        return Err(tokens.fail(proposition_out_of_range(index, count)));
                    }
                    None if index >= self.span => {
                        self.span = index + 1;
                        tokens.window.pin(Pin::HighestProposition);
                    }
                    _ => {}
                }
                self.bdd.literal(index as usize, true).map_err(|limit| tokens.fail(limit))?
            }
        };
        tokens.advance()?;
        Ok(value)
    }

    /// Joins neighbours in the variable order, round by round. Going from left to right would rebuild the
    /// whole diagram for each operand.
    fn join(&mut self, operator: Operator, mut operands: Vec<BddRef>) -> Result<BddRef, LimitError> {
        let bdd = &mut self.bdd;
        let apply = if operator == Operator::And { Bdd::and } else { Bdd::or };
        operands.sort_by_key(|&operand| bdd.decision(operand).map(|first| first.variable));
        let mut stride = 1;
        while stride < operands.len() {
            for left in (0..operands.len() - stride).step_by(2 * stride) {
                operands[left] = apply(bdd, operands[left], operands[left + stride])?;
            }
            stride *= 2;
        }
        Ok(operands[0])
    }

    fn negate(&mut self, value: BddRef) -> Result<BddRef, LimitError> {
        self.bdd.not(value)
    }
}

/// A guard, and the label that it was last made part of.
pub(super) struct Slot {
    guard: Guard,
    last: Option<(Marks, Actions, Option<LabelId>)>,
}

impl Slot {
    fn new(guard: Guard) -> Self {
        Self { guard, last: None }
    }

    /// The label with this guard, unless that allows no letter.
    #[inline]
    pub(super) fn label(
        &mut self,
        builder: &mut AutomatonBuilder,
        marks: Marks,
        actions: Actions,
    ) -> Option<LabelId> {
        match self.last {
            Some((last_marks, last_actions, label)) if last_marks == marks && last_actions == actions => {
                label
            }
            _ => self.intern(builder, marks, actions),
        }
    }

    #[inline(never)]
    fn intern(&mut self, builder: &mut AutomatonBuilder, marks: Marks, actions: Actions) -> Option<LabelId> {
        let label = builder.intern(Label::new(self.guard.clone()).with_marks(marks).with_actions(actions));
        self.last = Some((marks, actions, label));
        label
    }
}

/// The guards of the body of one automaton.
pub(super) struct Labels {
    expressions: Expressions,
    aliases_only: Bdd,
    propositions: usize,
    /// Positions in `explicit`, by the text between the brackets.
    by_text: HashMap<Box<[u8]>, usize>,
    cached_bytes: usize,
    explicit: Vec<Slot>,
    /// The letters, as far as they have been needed.
    implicit: Vec<Slot>,
    literals: Vec<(usize, bool)>,
    /// The nodes built and copied for labels that are not plain conjunctions.
    nodes: u64,
}

impl Labels {
    pub(super) fn proposition_count(&self) -> usize {
        self.propositions
    }

    /// Reads the label that starts at the current `[`, and moves past it.
    #[inline]
    pub(super) fn read(&mut self, tokens: &mut Tokens) -> Parsed<&mut Slot> {
        let rest = &tokens.window.bytes[tokens.window.end..];
        let text = rest.iter().position(|&byte| byte == b']').map(|length| &rest[..length]);
        let index = match text.and_then(|text| Some((text.len(), *self.by_text.get(text)?))) {
            Some((length, index)) => {
                tokens.window.end += length + 1;
                index
            }
            None => {
                let text = text.map(Box::from);
                self.read_new(tokens, text)?
            }
        };
        tokens.advance()?;
        Ok(&mut self.explicit[index])
    }

    /// `text` runs up to the next `]`, if the window has one.
    #[inline(never)]
    fn read_new(&mut self, tokens: &mut Tokens, text: Option<Box<[u8]>>) -> Parsed<usize> {
        if self.explicit.len() >= CACHED_LABELS || self.cached_bytes >= CACHED_BYTES {
            self.explicit.clear();
            self.by_text.clear();
            self.cached_bytes = 0;
        }
        let start = tokens.window.offset();
        let guard = match text.as_deref().and_then(|text| Some((text.len(), self.conjunction(text)?))) {
            Some((length, guard)) => {
                tokens.window.end += length + 1;
                guard
            }
            None => self.evaluate(tokens)?,
        };
        // The first `]` may have been in a comment.
        if let Some(text) = text.filter(|text| tokens.window.offset() - start == text.len() as u64 + 1) {
            self.cached_bytes += text.len();
            self.by_text.insert(text, self.explicit.len());
        }
        self.explicit.push(Slot::new(guard));
        Ok(self.explicit.len() - 1)
    }

    /// The guard for a text such as `0&!1&3`, if it has that form and is free of mistakes.
    fn conjunction(&mut self, text: &[u8]) -> Option<Guard> {
        self.literals.clear();
        for literal in text.split(|&byte| byte == b'&').map(<[u8]>::trim_ascii) {
            let digits = literal.strip_prefix(b"!").unwrap_or(literal);
            if !matches!(digits, [_] | [b'1'..=b'9', ..]) || digits.len() > 4 {
                return None;
            }
            let append = |index: usize, digit: &u8| {
                digit.is_ascii_digit().then(|| index * 10 + usize::from(digit - b'0'))
            };
            let index = digits.iter().try_fold(0, append).filter(|&index| index < self.propositions)?;
            self.literals.push((index, digits.len() == literal.len()));
        }
        Guard::cube(&mut self.literals).ok()
    }

    /// Reads up to the closing `]`.
    fn evaluate(&mut self, tokens: &mut Tokens) -> Parsed<Guard> {
        if self.expressions.bdd.node_count() > 2 * self.aliases_only.node_count() + SPARE_NODES {
            self.expressions.bdd.clone_from(&self.aliases_only);
        }
        let before = self.expressions.bdd.node_count();
        tokens.advance()?;
        let value = expression::read(tokens, &mut self.expressions)?;
        tokens.require(Token::Symbol(b']'), "`&`, `|` or `]`")?;
        let guard = self.expressions.bdd.export(value);
        let nodes = self.expressions.bdd.node_count() - before + decisions(&guard).len();
        self.nodes += nodes as u64;
        let allowed = FREE_NODES + NODES_PER_BYTE * tokens.window.offset();
        if self.nodes > allowed {
            let what = "decision diagram nodes for the labels of a file of this length";
            return Err(tokens.fail(LimitError::capacity(what, allowed, self.nodes)));
        }
        tokens.window.meter.work(nodes)?;
        Ok(guard)
    }

    /// The guard of edge number `letter` of a state with implicit labels, given in rising order: bit `i`
    /// is the value of proposition `i`. There must be fewer than 32 propositions.
    pub(super) fn implicit(&mut self, letter: usize) -> Result<&mut Slot, LimitError> {
        if letter == self.implicit.len() {
            self.literals.clear();
            self.literals.extend((0..self.propositions).map(|index| (index, letter >> index & 1 == 1)));
            self.implicit.push(Slot::new(Guard::cube(&mut self.literals)?));
        }
        Ok(&mut self.implicit[letter])
    }
}
