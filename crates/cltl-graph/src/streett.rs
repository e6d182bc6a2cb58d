//! The Streett pairs among the conjuncts of an acceptance condition. They need no disjunctive form.

use std::ops::Range;

use crate::Marks;
use crate::acceptance::{Acceptance, Term, literal, literals};

/// "If edges ask infinitely often, they serve infinitely often": a disjunction of `Inf`s and at most one `Fin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreettPair {
    /// The literal under `Fin`. With none, every edge asks.
    asking: Option<u128>,
    /// The literals under `Inf`.
    serving: u128,
}

impl StreettPair {
    /// Whether an edge with these marks asks.
    pub fn asks(self, marks: Marks) -> bool {
        self.asking.is_none_or(|literal| literals(marks) & literal != 0)
    }

    /// Whether an edge with these marks serves.
    pub fn serves(self, marks: Marks) -> bool {
        literals(marks) & self.serving != 0
    }

    fn or(self, other: Self) -> Option<Self> {
        let pair = Self { asking: self.asking.or(other.asking), serving: self.serving | other.serving };
        (self.asking.is_none() || other.asking.is_none()).then_some(pair)
    }
}

/// A conjunct, as where it stands in the postfix form.
struct Conjunct {
    terms: Range<usize>,
    pair: Option<StreettPair>,
}

/// The conjuncts of `acceptance` that are Streett pairs, and the conjunction of the others. A plain `Inf` is
/// among the others if `keep_buchi`.
pub fn split_streett(acceptance: &Acceptance, keep_buchi: bool) -> (Vec<StreettPair>, Acceptance) {
    // For each operand that is waiting for its operator, where it starts and its conjuncts.
    let mut operands: Vec<(usize, Vec<Conjunct>)> = Vec::new();
    for (at, &term) in acceptance.0.iter().enumerate() {
        let (start, pair) = match term {
            Term::Constant(_) => (at, None),
            Term::Atom { finitely: true, outside, mark } => {
                (at, Some(StreettPair { asking: Some(literal(outside, mark)), serving: 0 }))
            }
            Term::Atom { outside, mark, .. } => {
                (at, Some(StreettPair { asking: None, serving: literal(outside, mark) }))
            }
            Term::And | Term::Or => {
                let [(start, mut left), (_, mut right)] =
                    [operands.len() - 2; 2].map(|index| operands.remove(index));
                if term == Term::And {
                    if left.len() < right.len() {
                        std::mem::swap(&mut left, &mut right);
                    }
                    left.append(&mut right);
                    operands.push((start, left));
                    continue;
                }
                match (&left[..], &right[..]) {
                    ([left], [right]) => {
                        (start, left.pair.zip(right.pair).and_then(|(left, right)| left.or(right)))
                    }
                    _ => (start, None),
                }
            }
        };
        operands.push((start, vec![Conjunct { terms: start..at + 1, pair }]));
    }
    let (mut pairs, mut rest) = (Vec::new(), Acceptance::all());
    for Conjunct { terms, pair } in operands.into_iter().flat_map(|operand| operand.1) {
        let conjunct = Acceptance(acceptance.0.range(terms).copied().collect());
        match pair.filter(|_| !keep_buchi || conjunct.as_generalized_buchi().is_none()) {
            Some(pair) => pairs.push(pair),
            None => rest = rest.and(conjunct),
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    (pairs, rest)
}
