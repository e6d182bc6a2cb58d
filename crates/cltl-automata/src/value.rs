//! The value that an automaton gives to a lasso word.
//!
//! The word becomes an automaton with one run. In the product with it, "is there an accepting run worth
//! n or better" is an emptiness check with the counters made explicit, and n is found by doubling and
//! halving once an infinite value has been ruled out.

use cltl_counters::{Actions, CounterGraph, Effect, MAX_COUNT, Pumping, Semantics, Threshold, first_failure};
use cltl_graph::{Graph, LimitError, Limits, Marks, NodeId, Transition, has_accepting_run};
use cltl_guard::Bdd;
use cltl_logic::{Letter, Level, Value, Word};

use crate::error::{Error, Kind};
use crate::{Automaton, Label, Product, StateId};

use hashbrown::HashMap;
use indexmap::IndexSet;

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
        self.weighted_cost_on(word, &ones(word), limits)
    }

    /// The value of `word` under [`Semantics::Sup`], which is [`Level::None`] if no run accepts it.
    ///
    /// # Errors
    /// As for [`accepts`](Self::accepts).
    pub fn level_on(&self, word: &Word, limits: &Limits) -> Result<Level, Error> {
        self.weighted_level_on(word, &ones(word), limits)
    }

    /// As [`cost_on`](Self::cost_on), where an increment adds the weight of its letter. `weights` has one for each
    /// letter of the prefix and then of the cycle.
    ///
    /// # Errors
    /// As for [`accepts`](Self::accepts), or if the number of weights is wrong or the value reaches 2^62.
    pub fn weighted_cost_on(&self, word: &Word, weights: &[u64], limits: &Limits) -> Result<Value, Error> {
        let reader = self.reader_of(word)?;
        let runs =
            &mut Runs::new(Product::new(self, &reader, limits)?, reader.state_count(), weights, false)?;
        if !has_accepting_run(runs)? {
            return Ok(Value::Infinite);
        }
        let missed =
            |n| Ok::<_, Error>(!has_accepting_run(&mut Threshold::new(runs, Semantics::Inf, countable(n)?))?);
        first_failure(missed).map(Value::Finite)
    }

    /// As [`level_on`](Self::level_on), with weights as for [`weighted_cost_on`](Self::weighted_cost_on). An
    /// observation at a letter of weight `w` sees the count plus `w - 1`.
    ///
    /// # Errors
    /// As for [`weighted_cost_on`](Self::weighted_cost_on).
    pub fn weighted_level_on(&self, word: &Word, weights: &[u64], limits: &Limits) -> Result<Level, Error> {
        let reader = self.reader_of(word)?;
        let runs = &mut Runs::new(Product::new(self, &reader, limits)?, reader.state_count(), weights, true)?;
        if has_accepting_run(&mut Pumping::new(runs))? {
            return Ok(Level::Infinite);
        }
        let met =
            |n| Ok::<_, Error>(has_accepting_run(&mut Threshold::new(runs, Semantics::Sup, countable(n)?))?);
        Ok(Value::Finite(first_failure(met)?).dual_level())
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

fn ones(word: &Word) -> Vec<u64> {
    vec![1; word.prefix().len() + word.cycle().len()]
}

fn countable(n: u64) -> Result<u64, Kind> {
    if n < MAX_COUNT { Ok(n) } else { Err(Kind::Overflow) }
}

/// The runs of an automaton on one word, with the weights of its letters.
struct Runs<'a> {
    product: Product<'a>,
    weights: &'a [u64],
    closes_by_weight: bool,
    /// For each tag, that of the product and the weight.
    tags: IndexSet<(u32, u64)>,
}

impl<'a> Runs<'a> {
    fn new(product: Product<'a>, letters: usize, weights: &'a [u64], sup: bool) -> Result<Self, Kind> {
        if weights.len() != letters {
            return Err(Kind::WeightCount { letters, weights: weights.len() });
        }
        Ok(Self { product, weights, closes_by_weight: sup, tags: IndexSet::new() })
    }

    fn inner(&self, transition: Transition) -> Transition {
        Transition::new(transition.target(), self.tags[transition.tag() as usize].0)
    }
}

impl Graph for Runs<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        self.product.initial_nodes()
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let Some([_, position]) = self.product.states(node) else { return Ok(()) };
        let first = out.len();
        self.product.successors(node, out)?;
        for transition in &mut out[first..] {
            let (tag, _) = self.tags.insert_full((transition.tag(), self.weights[position.index()]));
            *transition = Transition::new(transition.target(), tag as u32);
        }
        Ok(())
    }

    fn marks(&self, transition: Transition) -> Marks {
        self.product.marks(self.inner(transition))
    }

    fn required_marks(&self) -> Marks {
        self.product.required_marks()
    }
}

impl CounterGraph for Runs<'_> {
    fn counter_count(&self) -> usize {
        self.product.counter_count()
    }

    fn actions(&self, transition: Transition) -> Actions {
        self.effect(transition).actions
    }

    fn effect(&self, transition: Transition) -> Effect {
        let weight = self.tags[transition.tag() as usize].1;
        Effect::weighted(self.product.actions(self.inner(transition)), weight, self.closes_by_weight)
    }

    fn least_closing(&self) -> u64 {
        u64::from(!self.closes_by_weight)
    }
}
