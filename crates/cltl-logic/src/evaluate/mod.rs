//! The exact value of a formula on a lasso word, from the definitions and with no automaton.
//!
//! A lasso of `k` letters has at most `k` distinct suffixes, so at one bound each subformula is a row
//! of `k` bits, computed from its operands' rows in linear time. A row is freed after its last use.
//!
//! Truth is monotone in the bound, and no longer changes from `k` on: if `b` comes at all, it comes
//! within `k` steps. So a value is found by bisection over `0..=k`. Rows of subformulas that have no
//! cost operator are computed once for the whole search.
//!
//! With weights the same holds of their sum in place of `k`, since the way to the first `b` passes no
//! position of the lasso twice. Sums are taken in 128 bits, where they cannot overflow.

mod row;

use hashbrown::HashMap;

use crate::error::Kind;
use crate::formula::dag::Dag;
use crate::formula::{Binary, Shape, Unary};
use crate::{Error, Formula, Level, Logic, Value, Word};
use row::{Lasso, Row};

struct Evaluator<'a> {
    dag: Dag<'a>,
    word: &'a Word,
    columns: HashMap<&'a str, usize>,
    lasso: Lasso,
    /// One for each position, or none if each weighs 1.
    weights: Option<&'a [u64]>,
    rows: Vec<Row>,
    /// For each node, the node after which its row is no longer needed.
    last_use: Vec<Option<usize>>,
}

impl<'a> Evaluator<'a> {
    fn new(formula: &'a Formula, word: &'a Word, weights: Option<&'a [u64]>) -> Result<Self, Error> {
        let letters = word.prefix().len() + word.cycle().len();
        if let Some(weights) = weights.map(<[u64]>::len).filter(|&weights| weights != letters) {
            return Err(Error::new(Kind::WeightCount { weights, letters }));
        }
        let columns = word.propositions().iter().map(String::as_str).zip(0..).collect();
        Ok(Self { weights, ..Self::with_columns(formula, word, columns) })
    }

    /// Computes the rows that do not depend on the bound. `columns` says where the word has each proposition.
    fn with_columns(formula: &'a Formula, word: &'a Word, columns: HashMap<&'a str, usize>) -> Self {
        let dag = Dag::of(formula);
        let nodes = dag.nodes();
        let mut last_use = vec![None; nodes.len()];
        // Nodes with a cost run after all the others, and again for each bound.
        for cost in [false, true] {
            for (index, node) in nodes.iter().enumerate().filter(|(_, node)| node.formula.has_cost() == cost)
            {
                for operand in node.shape.operands() {
                    last_use[operand] = (nodes[operand].formula.has_cost() == cost).then_some(index);
                }
            }
        }
        let loop_start = word.prefix().len();
        let mut evaluator = Self {
            rows: vec![Row::default(); nodes.len()],
            columns,
            lasso: Lasso { length: loop_start + word.cycle().len(), loop_start },
            weights: None,
            dag,
            word,
            last_use,
        };
        evaluator.run(None);
        evaluator
    }

    /// Computes the nodes with a cost at `bound`, or the others if there is no bound.
    fn run(&mut self, bound: Option<u128>) {
        for (index, node) in self.dag.nodes().iter().enumerate() {
            if node.formula.has_cost() != bound.is_some() {
                continue;
            }
            self.rows[index] = self.row(node.shape.map(|operand| &self.rows[operand]), bound.unwrap_or(0));
            for operand in node.shape.operands().filter(|&operand| self.last_use[operand] == Some(index)) {
                self.rows[operand] = Row::default();
            }
        }
    }

    fn row(&self, shape: Shape<&Row, &str>, n: u128) -> Row {
        let lasso = self.lasso;
        let cost_until = |a: &Row, b: &Row| match self.weights {
            Some(weights) => lasso.weighted_until(a, b, weights, n),
            None => lasso.cost_until(a, b, n.min(lasso.length as u128) as u64),
        };
        match shape {
            Shape::Constant(value) => lasso.constant(value),
            Shape::Proposition(name) => match self.columns.get(name) {
                Some(&column) => lasso.row(self.word.letters().map(|letter| letter.get(column))),
                None => lasso.constant(false),
            },
            Shape::Unary(op, a) => match op {
                Unary::Not => a.not(),
                Unary::Next => lasso.next(a),
                Unary::Eventually => lasso.until(&lasso.constant(true), a),
                Unary::Always => lasso.until(&lasso.constant(true), &a.not()).not(),
            },
            Shape::Binary(op, a, b) => match op {
                Binary::And => a.zip(b, |a, b| a & b),
                Binary::Or => a.zip(b, |a, b| a | b),
                Binary::Implies => a.zip(b, |a, b| !a | b),
                Binary::Iff => a.zip(b, |a, b| !(a ^ b)),
                Binary::Xor => a.zip(b, |a, b| a ^ b),
                Binary::Until => lasso.until(a, b),
                Binary::Release => lasso.until(&a.not(), &b.not()).not(),
                Binary::WeakUntil => lasso.until(&b.not(), &a.zip(b, |a, b| !(a | b))).not(),
                Binary::StrongRelease => lasso.until(b, &a.zip(b, |a, b| a & b)),
                Binary::CostUntil => cost_until(a, b),
                Binary::CostRelease => cost_until(&a.not(), &b.not()).not(),
            },
        }
    }

    fn row_at(&mut self, n: u128) -> &Row {
        self.run(Some(n));
        &self.rows[self.rows.len() - 1]
    }

    /// The least bound from which the formula's truth at position 0 is `wanted`.
    fn least_bound(&mut self, wanted: bool) -> Result<Value, Error> {
        let total = |weights: &[u64]| weights.iter().map(|&weight| u128::from(weight)).sum();
        let (mut low, mut high) = (0, self.weights.map_or(self.lasso.length as u128, total));
        if self.row_at(high).get(0) != wanted {
            return Ok(Value::Infinite);
        }
        while low < high {
            let middle = low + (high - low) / 2;
            if self.row_at(middle).get(0) == wanted { high = middle } else { low = middle + 1 }
        }
        u64::try_from(low).map(Value::Finite).map_err(|_| Error::new(Kind::WeightOverflow(low)))
    }
}

impl Formula {
    /// Where along the word's letters a formula with no cost operator holds.
    pub(crate) fn positions_on(&self, word: &Word, columns: HashMap<&str, usize>) -> Row {
        Evaluator::with_columns(self, word, columns).row_at(0).clone()
    }

    /// Whether the formula holds on `word` at the bound `n`.
    ///
    /// Takes time linear in the length of the word times the size of the DAG. A proposition that the
    /// word does not have is false.
    ///
    /// # Errors
    ///
    /// If the formula has no [`logic`](Self::logic).
    pub fn holds_on(&self, word: &Word, n: u64) -> Result<bool, Error> {
        self.holds(word, None, n)
    }

    /// The least bound at which an LTL<= formula holds on `word`. Plain LTL costs 0 where it holds and
    /// infinity where it does not.
    ///
    /// # Errors
    ///
    /// If the formula is in LTL>, or has no [`logic`](Self::logic).
    pub fn cost_on(&self, word: &Word) -> Result<Value, Error> {
        self.cost(word, None)
    }

    /// The greatest bound at which an LTL> formula holds on `word`. Plain LTL has an infinite level where
    /// it holds and none where it does not.
    ///
    /// # Errors
    ///
    /// If the formula is in LTL<=, or has no [`logic`](Self::logic).
    pub fn level_on(&self, word: &Word) -> Result<Level, Error> {
        self.level(word, None)
    }

    /// The value on `word` in the formula's own logic: the [reported level](Level::value) for LTL>, and
    /// the cost for LTL<= and plain LTL.
    ///
    /// # Errors
    ///
    /// If the formula has no [`logic`](Self::logic).
    pub fn value_on(&self, word: &Word) -> Result<Value, Error> {
        self.value(word, None)
    }

    /// As [`holds_on`](Self::holds_on), where the cost operators add up the weights of the positions that
    /// they would count. There is one weight for each letter: those of the prefix, then those of the cycle.
    ///
    /// # Errors
    ///
    /// If the formula has no [`logic`](Self::logic), or the weights are not as many as the letters.
    pub fn weighted_holds_on(&self, word: &Word, weights: &[u64], n: u64) -> Result<bool, Error> {
        self.holds(word, Some(weights), n)
    }

    /// As [`cost_on`](Self::cost_on), with [weights](Self::weighted_holds_on). The time grows with the
    /// logarithm of their sum.
    ///
    /// ```
    /// # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::*; }
    /// use cltl::{Formula, Value, Word};
    ///
    /// let wait: Formula = "wait(request, grant)".parse()?;
    /// let word: Word = "request; 1; cycle{grant}".parse()?;
    /// assert_eq!(wait.weighted_cost_on(&word, &[250, 40, 7])?, Value::Finite(290));
    /// # Ok::<(), cltl::logic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `cost_on`; if the weights are not as many as the letters; or if the cost is finite and does not
    /// fit in 64 bits.
    pub fn weighted_cost_on(&self, word: &Word, weights: &[u64]) -> Result<Value, Error> {
        self.cost(word, Some(weights))
    }

    /// As [`level_on`](Self::level_on), with [weights](Self::weighted_holds_on).
    ///
    /// # Errors
    ///
    /// As `level_on`; if the weights are not as many as the letters; or if the level is finite and one
    /// more, the cost of the negation, does not fit in 64 bits.
    pub fn weighted_level_on(&self, word: &Word, weights: &[u64]) -> Result<Level, Error> {
        self.level(word, Some(weights))
    }

    /// As [`value_on`](Self::value_on), with [weights](Self::weighted_holds_on).
    ///
    /// # Errors
    ///
    /// As [`weighted_level_on`](Self::weighted_level_on) for LTL>, and otherwise as
    /// [`weighted_cost_on`](Self::weighted_cost_on).
    pub fn weighted_value_on(&self, word: &Word, weights: &[u64]) -> Result<Value, Error> {
        self.value(word, Some(weights))
    }

    fn holds(&self, word: &Word, weights: Option<&[u64]>, n: u64) -> Result<bool, Error> {
        self.logic()?;
        Ok(Evaluator::new(self, word, weights)?.row_at(n.into()).get(0))
    }

    fn cost(&self, word: &Word, weights: Option<&[u64]>) -> Result<Value, Error> {
        self.require(Logic::AtMost)?;
        Evaluator::new(self, word, weights)?.least_bound(true)
    }

    fn level(&self, word: &Word, weights: Option<&[u64]>) -> Result<Level, Error> {
        self.require(Logic::MoreThan)?;
        Evaluator::new(self, word, weights)?.least_bound(false).map(Value::dual_level)
    }

    fn value(&self, word: &Word, weights: Option<&[u64]>) -> Result<Value, Error> {
        match self.logic()? {
            Some(Logic::MoreThan) => self.level(word, weights).map(Level::value),
            _ => self.cost(word, weights),
        }
    }

    fn require(&self, logic: Logic) -> Result<(), Error> {
        match self.logic()? {
            Some(own) if own != logic => Err(Error::new(Kind::WrongLogic(own))),
            _ => Ok(()),
        }
    }
}
