//! Expressions with their names resolved, simplified as they are built.
//!
//! No rule drops an operand that would be evaluated, or evaluates one that would be skipped, so a simplified
//! expression faults exactly when the written one does. The unary operators are spelled with binary ones.

use std::ops::Range;

use crate::layout::{Cell, Row};
use crate::operator::Operator;
use crate::run::machine::Query;
use crate::syntax::ast::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TermId(u32);

impl TermId {
    pub(crate) fn position(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    Constant(i32),
    Load(Cell),
    /// A value of the message in transit.
    Register(u8),
    /// An element whose index is not known to be in range, in the state or, if `fixed`, in the constants.
    Element {
        row: Row,
        fixed: bool,
        index: TermId,
        name: Span,
    },
    Binary {
        operator: Operator,
        left: TermId,
        right: TermId,
        span: Span,
    },
    Ask(Query),
}

/// An arena of terms, in which operands come before their operators.
#[derive(Debug, Default)]
pub(crate) struct Terms {
    terms: Vec<Term>,
    /// The registers that each term needs when the needier operand goes first (Sethi and Ullman).
    /// A term that needs `n` has at least `2^n` leaves, so the limit on the text keeps this small.
    needs: Vec<u8>,
}

impl Terms {
    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.terms.truncate(len);
        self.needs.truncate(len);
    }

    pub(crate) fn within(&self, positions: Range<usize>) -> impl Iterator<Item = Term> {
        self.terms[positions].iter().copied()
    }

    pub(crate) fn get(&self, id: TermId) -> Term {
        self.terms[id.0 as usize]
    }

    pub(crate) fn need(&self, id: TermId) -> u8 {
        self.needs[id.0 as usize]
    }

    /// Whether some term looks at the step taken.
    pub(crate) fn mention_step(&self) -> bool {
        self.terms.iter().any(|term| match term {
            Term::Ask(query) => !matches!(query, Query::Deadlock | Query::Enabled(_)),
            _ => false,
        })
    }

    pub(crate) fn add(&mut self, term: Term) -> TermId {
        let need = match term {
            Term::Element { index, .. } => self.need(index),
            Term::Binary { left, right, .. } => {
                let (left, right) = (self.need(left), self.need(right));
                left.max(right) + u8::from(left == right)
            }
            _ => 0,
        };
        self.terms.push(term);
        self.needs.push(need);
        TermId(self.terms.len() as u32 - 1)
    }

    pub(crate) fn constant(&mut self, value: i32) -> TermId {
        self.add(Term::Constant(value))
    }

    pub(crate) fn as_constant(&self, id: TermId) -> Option<i32> {
        if let Term::Constant(value) = self.get(id) { Some(value) } else { None }
    }

    /// The place of `row[index]`, if the index is a constant in range.
    pub(crate) fn as_cell(&self, row: Row, index: TermId) -> Option<Cell> {
        row.get(self.as_constant(index)?)
    }

    /// `row[index]`, in `constants` if they are given and otherwise in the state.
    pub(crate) fn element(
        &mut self,
        row: Row,
        constants: Option<&[u8]>,
        index: TermId,
        name: Span,
    ) -> TermId {
        self.add(match (self.as_cell(row, index), constants) {
            (Some(cell), Some(constants)) => Term::Constant(cell.read(constants)),
            (Some(cell), None) => Term::Load(cell),
            (None, _) => Term::Element { row, fixed: constants.is_some(), index, name },
        })
    }

    /// The `x` and `c` of `x operator c`.
    pub(crate) fn split(&self, id: TermId, wanted: Operator) -> Option<(TermId, i32)> {
        match self.get(id) {
            Term::Binary { operator, left, right, .. } if operator == wanted => {
                Some((left, self.as_constant(right)?))
            }
            _ => None,
        }
    }

    /// `left operator constant`, for an operator that cannot fault.
    pub(crate) fn with_constant(&mut self, operator: Operator, left: TermId, constant: i32) -> TermId {
        let right = self.constant(constant);
        self.binary(operator, left, right, Span::default())
    }

    /// `left operator right`. The rules call one another only a fixed number of times.
    pub(crate) fn binary(&mut self, operator: Operator, left: TermId, right: TermId, span: Span) -> TermId {
        use Operator::{Add, And, Multiply, NotEqual, Or, Subtract};
        match (operator, self.as_constant(left), self.as_constant(right)) {
            (_, Some(a), Some(b)) => {
                if let Some(value) = operator.apply(a, b) {
                    return self.constant(value);
                }
            }
            (And, Some(0), _) => return left,
            (Or, Some(a), _) if a != 0 => return self.constant(1),
            (And | Or, Some(_), _) => return self.with_constant(NotEqual, right, 0),
            (Or, _, Some(0)) => return self.with_constant(NotEqual, left, 0),
            (And, _, Some(b)) if b != 0 => return self.with_constant(NotEqual, left, 0),
            (Subtract, Some(a), _) => {
                let negated = self.with_constant(Multiply, right, -1);
                return self.with_constant(Add, negated, a);
            }
            (_, Some(_), _) => {
                if let Some(mirrored) = operator.mirrored() {
                    return self.binary(mirrored, right, left, span);
                }
            }
            (Subtract, _, Some(b)) => return self.with_constant(Add, left, b.wrapping_neg()),
            (Add, _, Some(0)) | (Multiply, _, Some(1)) => return left,
            (Add | Multiply, _, Some(b)) => {
                let inner = self.split(left, operator);
                if let Some((inner, both)) = inner.and_then(|(x, a)| Some((x, operator.apply(a, b)?))) {
                    return self.with_constant(operator, inner, both);
                }
            }
            _ => {}
        }
        self.add(Term::Binary { operator, left, right, span })
    }
}
