//! Boolean expressions, as in labels and acceptance conditions, parsed on an explicit stack.
//!
//! A chain of one operator is handed over whole, also across brackets that change nothing, so that the
//! operands can be combined in the order that is cheapest.

use cltl_automata::LimitError;
use cltl_graph::reserve;

use super::lexer::Tokens;
use super::stop::Parsed;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    And,
    Or,
}

/// What an expression is made of, and what it is turned into.
pub(super) trait Algebra {
    type Value;

    /// Whether `!` may stand before an operand.
    const NEGATION: bool;

    /// Reads an operand that is not in brackets, and moves past it.
    fn atom(&mut self, tokens: &mut Tokens) -> Parsed<Self::Value>;

    /// Joins two or more operands.
    fn join(&mut self, operator: Operator, operands: Vec<Self::Value>) -> Result<Self::Value, LimitError>;

    /// Called only with [`NEGATION`](Self::NEGATION).
    fn negate(&mut self, value: Self::Value) -> Result<Self::Value, LimitError> {
        Ok(value)
    }
}

/// An open bracket. On the stack of values its finished products start at `sum`, and the factors of its
/// current product at `product`.
#[derive(Clone, Copy)]
struct Group {
    sum: usize,
    product: usize,
    negated: bool,
}

/// Reads an expression, and stops at the first token that cannot continue it.
pub(super) fn read<A: Algebra>(tokens: &mut Tokens, algebra: &mut A) -> Parsed<A::Value> {
    let mut values = Vec::new();
    let mut outer = Vec::new();
    let mut group = Group { sum: 0, product: 0, negated: false };
    loop {
        let mut negated = false;
        while A::NEGATION && tokens.eat(b'!')? {
            negated = !negated;
        }
        if tokens.eat(b'(')? {
            reserve(&mut outer, 1)?;
            outer.push(group);
            group = Group { sum: values.len(), product: values.len(), negated };
            continue;
        }
        let atom = algebra.atom(tokens)?;
        reserve(&mut values, 1)?;
        values.push(if negated { algebra.negate(atom).map_err(|limit| tokens.fail(limit))? } else { atom });
        while let Some(parent) = outer.pop_if(|_| tokens.is(b')')) {
            if group.negated || group.sum < group.product {
                let value = close(algebra, &mut values, group).map_err(|limit| tokens.fail(limit))?;
                values.push(value);
            }
            group = parent;
            tokens.advance()?;
        }
        if tokens.eat(b'|')? {
            let product = reduce(algebra, Operator::And, &mut values, group.product);
            values.push(product.map_err(|limit| tokens.fail(limit))?);
            group.product = values.len();
        } else if !tokens.eat(b'&')? {
            if !outer.is_empty() {
                return Err(tokens.unexpected("`&`, `|` or `)`"));
            }
            return close(algebra, &mut values, group).map_err(|limit| tokens.fail(limit));
        }
    }
}

/// Takes the values of `group` off the stack, and returns its own.
fn close<A: Algebra>(
    algebra: &mut A,
    values: &mut Vec<A::Value>,
    group: Group,
) -> Result<A::Value, LimitError> {
    let product = reduce(algebra, Operator::And, values, group.product)?;
    values.push(product);
    let sum = reduce(algebra, Operator::Or, values, group.sum)?;
    if group.negated { algebra.negate(sum) } else { Ok(sum) }
}

/// Takes `values[from..]` off the stack, and joins them.
fn reduce<A: Algebra>(
    algebra: &mut A,
    operator: Operator,
    values: &mut Vec<A::Value>,
    from: usize,
) -> Result<A::Value, LimitError> {
    let alone = values.len() == from + 1;
    match values.pop_if(|_| alone) {
        Some(value) => Ok(value),
        None => algebra.join(operator, values.drain(from..).collect()),
    }
}
