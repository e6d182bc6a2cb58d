//! Infinite words of the form "a prefix, then a cycle for ever".

mod letter;

use std::fmt;

use hashbrown::HashSet;

use crate::error::Kind;
use crate::{Error, Formula, quote_proposition};
pub use letter::Letter;

/// A lasso word: a finite prefix, then a cycle repeated for ever.
///
/// Its text is Spot's, `a&!b; !a&b; cycle{a&b; !a&!b}`. A proposition that a letter leaves out is
/// false there, and one that the word never mentions is false everywhere;
/// [`missing_propositions`](Self::missing_propositions) finds those. Printing spells out every
/// proposition in every letter.
///
/// Equality compares the propositions, the prefix and the cycle as they are stored, so two ways to fold
/// one infinite word are not equal.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::Word; }
/// use cltl::Word;
///
/// let word: Word = "a; cycle{b; 1}".parse()?;
/// assert_eq!(word.to_string(), "a&!b; cycle{!a&b; !a&!b}");
/// assert!(word.letter(101).get(1));
/// # Ok::<(), cltl::logic::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Word {
    propositions: Vec<String>,
    prefix: Vec<Letter>,
    cycle: Vec<Letter>,
}

impl Word {
    /// The word `prefix cycle cycle ...`, whose letters hold indices into `propositions`.
    ///
    /// # Errors
    ///
    /// If the cycle is empty, a name is repeated, or a letter sets an index that has no name.
    pub fn new(propositions: Vec<String>, prefix: Vec<Letter>, cycle: Vec<Letter>) -> Result<Self, Error> {
        if cycle.is_empty() {
            return Err(Error::new(Kind::EmptyCycle));
        }
        let mut seen = HashSet::new();
        if let Some(name) = propositions.iter().find(|&name| !seen.insert(name)) {
            return Err(Error::new(Kind::RepeatedProposition(name.clone())));
        }
        drop(seen);
        let count = propositions.len();
        for (letter, set) in prefix.iter().chain(&cycle).enumerate() {
            if let Some(index) = set.highest().filter(|&index| index >= count) {
                return Err(Error::new(Kind::UnnamedProposition { letter, index, count }));
            }
        }
        Ok(Self { propositions, prefix, cycle })
    }

    /// The names of the propositions, by index.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// The letters before the cycle.
    pub fn prefix(&self) -> &[Letter] {
        &self.prefix
    }

    /// The letters that repeat. There is at least one.
    pub fn cycle(&self) -> &[Letter] {
        &self.cycle
    }

    /// The letter at any position of the infinite word, counting from 0.
    pub fn letter(&self, position: usize) -> &Letter {
        match position.checked_sub(self.prefix.len()) {
            Some(offset) => &self.cycle[offset % self.cycle.len()],
            None => &self.prefix[position],
        }
    }

    /// The propositions of `formula` that this word does not have. Evaluation reads them as false
    /// everywhere, which is more often a slip of the pen than a wish.
    pub fn missing_propositions(&self, formula: &Formula) -> Vec<String> {
        let known: HashSet<&str> = self.propositions.iter().map(String::as_str).collect();
        formula.propositions().into_iter().filter(|name| !known.contains(name.as_str())).collect()
    }

    /// The prefix and one round of the cycle.
    pub(crate) fn letters(&self) -> impl Iterator<Item = &Letter> {
        self.prefix.iter().chain(&self.cycle)
    }

    /// Sets the proposition `name` to `holds(position)` along [`Self::letters`], adding it if it has no
    /// `column` yet. Returns its column.
    pub(crate) fn set_column(
        &mut self,
        name: &str,
        column: Option<usize>,
        holds: impl Fn(usize) -> bool,
    ) -> usize {
        let index = column.unwrap_or_else(|| {
            self.propositions.push(name.to_owned());
            self.propositions.len() - 1
        });
        for (position, letter) in self.prefix.iter_mut().chain(&mut self.cycle).enumerate() {
            letter.set(index, holds(position));
        }
        index
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self
            .propositions
            .iter()
            .map(|name| if name == "cycle" { "\"cycle\"".into() } else { quote_proposition(name) })
            .collect();
        let mut text = String::new();
        for (position, letter) in self.letters().enumerate() {
            text.clear();
            text += if position > 0 { "; " } else { "" };
            text += if position == self.prefix.len() { "cycle{" } else { "" };
            text += if names.is_empty() { "1" } else { "" };
            for (index, name) in names.iter().enumerate() {
                text += if index > 0 { "&" } else { "" };
                text += if letter.get(index) { "" } else { "!" };
                text += name;
            }
            f.write_str(&text)?;
        }
        f.write_str("}")
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Word({self})")
    }
}
