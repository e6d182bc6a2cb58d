//! The value that an automaton gives to a lasso word.
//!
//! The word becomes an automaton with one run. In the product with it, "is there an accepting run worth
//! n or better" is an emptiness check with the counters made explicit, and n is found by doubling and
//! halving once an infinite value has been ruled out.

use cltl_counters::{Pumping, Semantics, Threshold, first_failure};
use cltl_graph::{LimitError, Limits, has_accepting_run};
use cltl_guard::Bdd;
use cltl_logic::{Letter, Level, Value, Word};

use crate::{Automaton, Error, Label, Product, StateId};
use hashbrown::HashMap;

impl Automaton {
    /// Whether some accepting run reads `word`. A proposition that the word lacks is false in it.
    ///
    /// # Errors
    /// If the acceptance is not generalized Büchi, or a limit is reached.
    pub fn accepts(&self, word: &Word, limits: &Limits) -> Result<bool, Error> {
        Ok(has_accepting_run(&mut Product::new(self, &self.reader_of(word)?, limits)?)?)
    }

    /// The value of `word` under the automaton's semantics, or [`Semantics::Inf`] if it has none.
    ///
    /// # Errors
    /// As for [`accepts`](Self::accepts).
    pub fn value_on(&self, word: &Word, limits: &Limits) -> Result<Value, Error> {
        match self.semantics {
            Some(Semantics::Sup) => Ok(self.level_on(word, limits)?.value()),
            _ => self.cost_on(word, limits),
        }
    }

    /// The value of `word` under [`Semantics::Inf`].
    ///
    /// # Errors
    /// As for [`accepts`](Self::accepts).
    pub fn cost_on(&self, word: &Word, limits: &Limits) -> Result<Value, Error> {
        let reader = self.reader_of(word)?;
        let mut product = Product::new(self, &reader, limits)?;
        if !has_accepting_run(&mut product)? {
            return Ok(Value::Infinite);
        }
        let cost = first_failure(|n| {
            let met = has_accepting_run(&mut Threshold::new(&mut product, Semantics::Inf, n)?)?;
            Ok::<_, LimitError>(!met)
        })?;
        Ok(Value::Finite(cost))
    }

    /// The value of `word` under [`Semantics::Sup`], which is [`Level::None`] if no run accepts it.
    ///
    /// # Errors
    /// As for [`accepts`](Self::accepts).
    pub fn level_on(&self, word: &Word, limits: &Limits) -> Result<Level, Error> {
        let reader = self.reader_of(word)?;
        let mut product = Product::new(self, &reader, limits)?;
        if has_accepting_run(&mut Pumping::new(&mut product))? {
            return Ok(Level::Infinite);
        }
        let missed =
            first_failure(|n| has_accepting_run(&mut Threshold::new(&mut product, Semantics::Sup, n)?))?;
        Ok(Value::Finite(missed).dual_level())
    }

    /// The automaton over the same propositions that accepts `word` alone.
    fn reader_of(&self, word: &Word) -> Result<Self, Error> {
        let column = |name| word.propositions().iter().position(|known| known == name);
        let columns: Vec<_> = self.propositions.iter().map(column).collect();
        let mut builder = Self::builder(&self.propositions);
        builder.add_initial(StateId(0));
        let mut bdd = Bdd::new();
        let mut guards = HashMap::new();
        let length = word.prefix().len() + word.cycle().len();
        for (position, letter) in word.prefix().iter().chain(word.cycle()).enumerate() {
            let letter: Letter =
                columns.iter().map(|column| column.is_some_and(|at| letter.get(at))).collect();
            let guard = bdd.minterm(&letter, columns.len())?;
            let guard = guards.entry(guard).or_insert_with(|| bdd.export(guard)).clone();
            let next = if position + 1 < length { position + 1 } else { word.prefix().len() };
            let state = builder.add_state();
            builder.add_edge(state, Label::new(guard), StateId(next as u32));
        }
        builder.build()
    }
}
