//! Which state numbers a file uses, and whether the automaton can keep them.
//!
//! An automaton has a slot for every number below its highest. That is affordable only in proportion to
//! the states that the file lists, so a larger declared count is ignored, and larger gaps are closed.

use cltl_automata::{AutomatonBuilder, StateId};
use hashbrown::HashMap;

use super::lexer::Tokens;
use super::stop::Parsed;
use crate::error::Kind;

const FREE_SLOTS: usize = 1024;
const SLOTS_PER_LISTED_STATE: usize = 8;

pub(super) struct Numbering {
    declared: Option<u32>,
    /// One more than the highest number used.
    span: u32,
    /// The states that have had their `State:` are `0..prefix` and those in `others`, which holds 64 a word.
    prefix: u32,
    others: HashMap<u32, u64>,
    listed: usize,
}

impl Numbering {
    pub(super) fn new(declared: Option<u32>, initial: &[u32]) -> Self {
        let span = initial.iter().max().map_or(0, |highest| highest + 1);
        Self { declared, span, prefix: 0, others: HashMap::new(), listed: 0 }
    }

    /// The state that the current token names.
    #[inline]
    pub(super) fn mention(&mut self, tokens: &Tokens) -> Parsed<u32> {
        let index = tokens.number("the number of a state")?;
        if let Some(count) = self.declared.filter(|&count| index >= count) {
            return Err(tokens.fail(Kind::OutOfRange { what: "state", index, header: "States", count }));
        }
        self.span = self.span.max(index + 1);
        Ok(index)
    }

    /// The state that the current token names after `State:`.
    #[inline]
    pub(super) fn list(&mut self, tokens: &Tokens) -> Parsed<u32> {
        let state = self.mention(tokens)?;
        if state == self.prefix && self.others.is_empty() {
            self.prefix += 1;
        } else {
            let (word, bit) = (self.others.entry(state / 64).or_default(), 1 << (state % 64));
            if state < self.prefix || *word & bit != 0 {
                return Err(tokens.fail(Kind::Repeated(format!("state {state}"))));
            }
            *word |= bit;
        }
        self.listed += 1;
        tokens.window.meter.states(self.listed)?;
        Ok(state)
    }

    /// Adds the states to a builder that has their edges.
    pub(super) fn finish(self, builder: &mut AutomatonBuilder) {
        let affordable = |&count: &u32| count as usize <= FREE_SLOTS + SLOTS_PER_LISTED_STATE * self.listed;
        match self.declared.into_iter().chain([self.span]).find(affordable) {
            Some(count) => (0..count).for_each(|_| _ = builder.add_state()),
            None => {
                let members = |(&word, &bits): (&u32, &u64)| {
                    (0..64).filter(move |bit| bits >> bit & 1 == 1).map(move |bit| word * 64 + bit)
                };
                builder.close_gaps(
                    (0..self.prefix).chain(self.others.iter().flat_map(members)).map(StateId::new),
                );
            }
        }
    }
}
