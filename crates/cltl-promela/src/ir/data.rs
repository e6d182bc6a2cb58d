//! Variables and channels.
//!
//! A variable of a `typedef` is split into one [`Variable`] for each field of a basic type. An array of
//! structures so becomes an array for each field, and every element lies in one row of the machine.

use std::sync::Arc;

use cltl_machine::Width;

use crate::span::Span;

/// The position of a variable among all those of a model.
pub(crate) type VariableId = usize;
/// The position of a `proctype` in the text.
pub(crate) type ProctypeId = u8;

/// A basic type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scalar {
    pub(crate) width: Width,
    /// The bits that a stored value keeps, or -1 for as many as its width has.
    pub(crate) mask: i32,
    pub(crate) meaning: Meaning,
}

/// What a number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Number,
    /// A channel, counted from 1 in order of creation.
    Channel,
    /// A name of the `mtype` with this position, counted from 1.
    Mtype(u32),
}

impl Scalar {
    pub(crate) const BIT: Self = Self { mask: 1, ..Self::BYTE };
    pub(crate) const BYTE: Self = Self::number(Width::Byte);

    pub(crate) const fn number(width: Width) -> Self {
        Self { width, mask: -1, meaning: Meaning::Number }
    }

    /// What `value` becomes when it is stored.
    #[inline]
    pub(crate) fn wrap(self, value: i32) -> i32 {
        self.width.wrap(value & self.mask)
    }
}

/// A name, or the name of a field, with its length if it is an array.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub(crate) name: Arc<str>,
    pub(crate) length: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct Variable {
    /// `a`, `b` and `c` for `a[i].b.c[j]`.
    pub(crate) path: Vec<Segment>,
    pub(crate) span: Span,
    /// The `proctype` that it is local to.
    pub(crate) owner: Option<ProctypeId>,
    pub(crate) scalar: Scalar,
    /// One value for each element, with the last index running fastest.
    pub(crate) initial: Vec<i32>,
    /// Whether a statement writes to it.
    pub(crate) written: bool,
    pub(crate) hidden: bool,
}

impl Variable {
    pub(crate) fn length(&self) -> u32 {
        self.initial.len() as u32
    }

    /// Whether it is a global that keeps its first value, and so takes no room in a state.
    pub(crate) fn is_constant(&self) -> bool {
        self.owner.is_none() && !self.written
    }

    /// The indices of one element, outermost first.
    pub(crate) fn indices(&self, mut element: u32) -> Vec<(u32, u32)> {
        let lengths = self.path.iter().rev().filter_map(|segment| segment.length);
        let mut indices: Vec<_> = lengths
            .map(|length| {
                let index = element % length;
                element /= length;
                (index, length)
            })
            .collect();
        indices.reverse();
        indices
    }

    /// How one element is written: `a[1].b.c[0]`.
    pub(crate) fn spell(&self, element: u32) -> String {
        let mut indices = self.indices(element).into_iter();
        let parts = self.path.iter().map(|segment| match segment.length.and_then(|_| indices.next()) {
            Some((index, _)) => format!("{}[{index}]", segment.name),
            None => segment.name.to_string(),
        });
        parts.collect::<Vec<_>>().join(".")
    }
}

/// `[capacity] of { fields }`, with structures split into their fields.
#[derive(Debug)]
pub(crate) struct ChannelType {
    pub(crate) capacity: u32,
    pub(crate) fields: Vec<Scalar>,
}

/// A channel that a declaration creates, and the element that names it at first.
#[derive(Clone, Debug)]
pub(crate) struct Channel {
    pub(crate) variable: VariableId,
    pub(crate) element: u32,
    pub(crate) ty: Arc<ChannelType>,
}
