//! Why code stops short, and where in the text the cause lies.

use std::ops::Range;

use crate::op::Address;

/// A range of the source, in whatever unit the front end counts. The machine only hands it back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first position.
    pub start: u32,
    /// The position after the last.
    pub end: u32,
}

impl Span {
    /// The positions `start..end`.
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The positions, as indices.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// That part of `text`, if the positions are its bytes.
    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }
}

/// An operation that could not be done. [`Code::site`](crate::Code::site) explains it.
#[derive(Clone, Copy, Debug)]
pub struct Trap {
    pub(crate) address: Address,
    /// The index that the operation was given, if it takes one.
    pub index: i32,
}

/// How an operation can trap.
#[derive(Clone, Copy, Debug)]
pub enum Hazard {
    /// An index is negative or too large.
    Index {
        /// The number of elements.
        length: u32,
    },
    /// A divisor is zero.
    Division,
    /// The condition of an [assertion](crate::Statement::Assert) is false.
    Assertion,
}

/// An operation that can trap.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub(crate) address: Address,
    /// What can go wrong.
    pub hazard: Hazard,
    /// The name of the array, the operator or the assertion that it comes from.
    pub span: Span,
    /// The [owner](crate::Emitter::owner) when it was emitted.
    pub owner: Option<u32>,
}
