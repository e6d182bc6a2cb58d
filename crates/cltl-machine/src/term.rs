//! Expressions and assignments with their names resolved, simplified as they are built.
//!
//! No rule drops an operand that would be evaluated, or evaluates one that would be skipped, so a simplified
//! expression faults exactly when the written one does. The unary operators are spelled with binary ones.

use std::ops::Range;

use crate::layout::{Cell, Row, Width};
use crate::operator::Operator;
use crate::trap::Span;

/// The position of a term among [`Terms`].
#[derive(Clone, Copy, Debug)]
pub struct TermId(u32);

impl TermId {
    pub(crate) fn position(self) -> usize {
        self.0 as usize
    }
}

/// A value in wrapping 32-bit arithmetic.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Term {
    /// A number.
    Constant(i32),
    /// A value in the state.
    Load(Cell),
    /// A value of the message in transit.
    Register(u8),
    /// An element whose index is not known to be in range, in the state or, if `fixed`, in the constants.
    Element { row: Row, fixed: bool, index: TermId, name: Span },
    /// The value of `index`, which must be in `0..length`: one of several indices of an element.
    Index { index: TermId, length: u32, name: Span },
    /// `left operator right`, where `span` is blamed for a division by zero.
    Binary { operator: Operator, left: TermId, right: TermId, span: Span },
    /// `then` if `condition` is other than zero, and else `otherwise`.
    Choice { condition: TermId, then: TermId, otherwise: TermId },
    /// What [`Memory::ask`](crate::Memory::ask) answers to `query` and the value of `argument`.
    Ask { query: u32, argument: TermId },
}

/// One step of an effect.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Statement {
    /// `cell = value`
    Store { cell: Cell, value: TermId },
    /// `row[index] = value`, where `name` is blamed for an index out of range.
    StoreElement { row: Row, index: TermId, value: TermId, name: Span },
    /// Puts `value`, cut to `width`, in a `register` of the message in transit.
    Send { register: u8, width: Width, value: TermId },
    /// Drops the first value of a row and puts a zero behind the last.
    Dequeue(Row),
    /// Sets a whole row to zero.
    Clear(Row),
    /// Computes a value for the sake of its traps.
    Evaluate(TermId),
    /// Traps, and blames `span`, if `condition` is zero.
    Assert { condition: TermId, span: Span },
}

impl Statement {
    /// `row[index] = value`, with no check if the index is a constant in range.
    pub fn store(terms: &Terms, row: Row, index: TermId, value: TermId, name: Span) -> Self {
        match terms.as_cell(row, index) {
            Some(cell) => Self::Store { cell, value },
            None => Self::StoreElement { row, index, value, name },
        }
    }
}

/// An arena of terms, in which operands come before their operators.
#[derive(Debug, Default)]
pub struct Terms {
    terms: Vec<Term>,
    /// The registers that each term needs when the needier operand goes first (Sethi and Ullman).
    /// A term that needs `n` has at least `2^n` leaves, so the limit on the text keeps this small.
    needs: Vec<u8>,
}

impl Terms {
    /// The number of terms.
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// Whether there is no term.
    pub fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// Keeps the first `len` terms.
    pub fn truncate(&mut self, len: usize) {
        self.terms.truncate(len);
        self.needs.truncate(len);
    }

    /// The terms at these positions.
    pub fn within(&self, positions: Range<usize>) -> impl Iterator<Item = Term> {
        self.terms[positions].iter().copied()
    }

    /// One term.
    pub fn get(&self, id: TermId) -> Term {
        self.terms[id.0 as usize]
    }

    pub(crate) fn need(&self, id: TermId) -> u8 {
        self.needs[id.0 as usize]
    }

    /// Adds a term as it is.
    pub fn add(&mut self, term: Term) -> TermId {
        let need = match term {
            Term::Element { index, .. } | Term::Index { index, .. } => self.need(index),
            Term::Ask { argument, .. } => self.need(argument),
            Term::Choice { condition, then, otherwise } => {
                self.need(condition).max(self.need(then)).max(self.need(otherwise))
            }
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

    /// Adds a number.
    pub fn constant(&mut self, value: i32) -> TermId {
        self.add(Term::Constant(value))
    }

    /// The value of a term that is a number.
    pub fn as_constant(&self, id: TermId) -> Option<i32> {
        if let Term::Constant(value) = self.get(id) { Some(value) } else { None }
    }

    /// The place of `row[index]`, if the index is a constant in range.
    pub fn as_cell(&self, row: Row, index: TermId) -> Option<Cell> {
        row.get(self.as_constant(index)?)
    }

    /// `row[index]`, in `constants` if they are given and otherwise in the state.
    pub fn element(&mut self, row: Row, constants: Option<&[u8]>, index: TermId, name: Span) -> TermId {
        self.add(match (self.as_cell(row, index), constants) {
            (Some(cell), Some(constants)) => Term::Constant(cell.read(constants)),
            (Some(cell), None) => Term::Load(cell),
            (None, _) => Term::Element { row, fixed: constants.is_some(), index, name },
        })
    }

    /// `index`, checked to be in `0..length`.
    pub fn index(&mut self, index: TermId, length: u32, name: Span) -> TermId {
        match self.as_constant(index) {
            Some(value) if (value as u32) < length => index,
            _ => self.add(Term::Index { index, length, name }),
        }
    }

    /// `then` if `condition` is other than zero, and else `otherwise`.
    pub fn choice(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        match self.as_constant(condition) {
            Some(0) => otherwise,
            Some(_) => then,
            None => self.add(Term::Choice { condition, then, otherwise }),
        }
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
    pub fn with_constant(&mut self, operator: Operator, left: TermId, constant: i32) -> TermId {
        let right = self.constant(constant);
        self.binary(operator, left, right, Span::default())
    }

    /// `left operator right`. The rules call one another only a fixed number of times.
    pub fn binary(&mut self, operator: Operator, left: TermId, right: TermId, span: Span) -> TermId {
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
