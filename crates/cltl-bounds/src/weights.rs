//! What each position of a behaviour weighs.

use cltl_logic::{Formula, Word};

use crate::Error;
use crate::error::Cause;

/// Rules that say what a position weighs, so that a bound is in milliseconds or bytes and not in steps.
///
/// `a U<= b` then holds at `n` when `b` comes and the positions before it where `a` fails weigh at most `n` together,
/// and `R>` is its dual. The first rule whose condition holds gives the weight, and with none it is 1. A condition is a
/// Boolean combination of propositions.
///
/// ```
/// # mod cltl { pub use cltl_automata::FnSystem; pub use cltl_bounds::{Analysis, Weights}; pub use cltl_logic::{Formula, Value}; }
/// use cltl::{Analysis, FnSystem, Formula, Value, Weights};
///
/// // Parse, wait for the disk, reply, and start over.
/// let server = FnSystem::new([0], |&stage: &u8| [(stage + 1) % 3])
///     .with_proposition("disk", |&stage| stage == 1)
///     .with_proposition("reply", |&stage| stage == 2);
/// let microseconds = Weights::new().when("disk".parse()?, 8_000).when("true".parse()?, 50);
///
/// let latency: Formula = "G F<= reply".parse()?;
/// assert_eq!(Analysis::new(&server).weights(microseconds).sup(&latency)?.value(), Value::Finite(8_050));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    pub(crate) rules: Vec<(Formula, Amount)>,
    /// The distinct quantities of the rules.
    pub(crate) quantities: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Amount {
    Fixed(u64),
    /// The value of the quantity at this position in the list.
    Quantity(usize),
}

impl Weights {
    /// No rule: every position weighs 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rule: a position where `condition` holds has this `weight`.
    #[must_use]
    pub fn when(mut self, condition: Formula, weight: u64) -> Self {
        self.rules.push((condition, Amount::Fixed(weight)));
        self
    }

    /// Adds a rule: a position where `condition` holds weighs what the system's [quantity](cltl_system::System::quantity)
    /// is there, such as the expression `delay[i] + 1`. If that is negative, the question fails.
    #[must_use]
    pub fn quantity_when(mut self, condition: Formula, quantity: impl Into<String>) -> Self {
        let quantity = quantity.into();
        let known = self.quantities.iter().position(|known| *known == quantity);
        self.rules.push((condition, Amount::Quantity(known.unwrap_or(self.quantities.len()))));
        self.quantities.extend(known.is_none().then_some(quantity));
        self
    }

    /// The weight of each letter of `word`: those of the prefix, and then those of the cycle.
    ///
    /// # Errors
    /// If a condition is not Boolean, or a rule has a quantity, which only a system can evaluate.
    pub fn on_word(&self, word: &Word) -> Result<Vec<u64>, Error> {
        let weight = |amount| match amount {
            None => Ok(1),
            Some(Amount::Fixed(weight)) => Ok(weight),
            Some(Amount::Quantity(index)) => {
                Err(Cause::QuantityOnWord(self.quantities[index].clone()).into())
            }
        };
        self.amounts_on(word)?.into_iter().map(weight).collect()
    }

    /// For each letter of `word`, the amount of the first rule that applies.
    pub(crate) fn amounts_on(&self, word: &Word) -> Result<Vec<Option<Amount>>, Error> {
        self.check()?;
        let mut known = hashbrown::HashMap::new();
        let mut amounts = Vec::new();
        for letter in word.prefix().iter().chain(word.cycle()) {
            if !known.contains_key(letter) {
                let alone = Word::new(word.propositions().to_vec(), Vec::new(), vec![letter.clone()])?;
                known.insert(letter, self.first_rule(&alone)?);
            }
            amounts.push(known[letter]);
        }
        Ok(amounts)
    }

    fn first_rule(&self, word: &Word) -> Result<Option<Amount>, Error> {
        for (condition, amount) in &self.rules {
            if condition.holds_on(word, 0)? {
                return Ok(Some(*amount));
            }
        }
        Ok(None)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        match self.rules.iter().position(|(condition, _)| !condition.is_boolean()) {
            Some(index) => Err(Cause::TemporalWeight(index + 1).into()),
            None => Ok(()),
        }
    }

    /// The weight that a quantity gives.
    pub(crate) fn of_quantity(&self, index: usize, value: i128) -> Result<u64, Error> {
        u64::try_from(value)
            .map_err(|_| Cause::NegativeWeight { quantity: self.quantities[index].clone(), value }.into())
    }
}
