//! `--weight AMOUNT:CONDITION`, where the amount is a number or an expression of the model.

use cltl::{Formula, Weights};

use super::item::Item;
use crate::failure::{Failure, Outcome, Within};

/// The rules of all the arguments.
#[derive(Default)]
pub(crate) struct Rules {
    pub(crate) weights: Weights,
    pub(crate) conditions: Vec<Item>,
    pub(crate) quantities: Vec<String>,
}

impl Rules {
    /// `confirm` says why a text is no expression of the model.
    pub(crate) fn read(arguments: &[String], confirm: impl Fn(&str) -> Outcome<()>) -> Outcome<Self> {
        let mut rules = Self::default();
        for argument in arguments {
            let origin = format!("--weight {argument}");
            let (amount, condition) = split(argument, &confirm).within(&origin)?;
            let condition = Item::argument(condition, origin)?;
            let Some(formula) = condition.formula().cloned().filter(Formula::is_boolean) else {
                let why = "a condition is about one position, so it has no temporal operator";
                return Err(Failure::input(why).within(&condition.origin));
            };
            rules.weights = match amount {
                Amount::Number(weight) => rules.weights.when(formula, weight),
                Amount::Expression(text) => {
                    rules.quantities.push(text.to_owned());
                    rules.weights.quantity_when(formula, text)
                }
            };
            rules.conditions.push(condition);
        }
        Ok(rules)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }
}

enum Amount<'a> {
    Number(u64),
    Expression(&'a str),
}

/// The amount and the condition, which is `true` if there is none. Either may have colons of its own, as in
/// Promela's `P[0]:x`, so this cuts at the first one that follows an amount.
fn split<'a>(argument: &'a str, confirm: impl Fn(&str) -> Outcome<()>) -> Outcome<(Amount<'a>, &'a str)> {
    /// An expression that has more colons than this before its end is a mistake.
    const MOST_COLONS: usize = 32;
    let cuts =
        argument.match_indices(':').take(MOST_COLONS).map(|(at, _)| (&argument[..at], &argument[at + 1..]));
    let mut readings =
        cuts.chain([(argument, "true")]).map(|(text, condition)| Ok((amount(text, &confirm)?, condition)));
    let first = readings.next().unwrap_or_else(|| unreachable!("the whole argument is a reading"));
    first.or_else(|failure| readings.find(Result::is_ok).unwrap_or(Err(failure)))
}

fn amount<'a>(text: &'a str, confirm: impl Fn(&str) -> Outcome<()>) -> Outcome<Amount<'a>> {
    let text = text.trim();
    if text.chars().all(|character| character.is_ascii_digit() || "+-.,".contains(character)) {
        let why = "expected N:CONDITION, where N is a whole number from 0 to 2^64 - 1, or an expression";
        return text.parse().map(Amount::Number).map_err(|_| Failure::input(why));
    }
    let text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    confirm(text).map(|()| Amount::Expression(text))
}
