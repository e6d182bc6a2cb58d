//! A list of label numbers that takes one byte for each while they are small.

use std::iter::repeat_n;

use cltl_graph::{LimitError, reserve};

use crate::LabelNumber;

#[derive(Clone, Debug)]
pub(crate) enum LabelList {
    Narrow(Vec<u8>),
    Wide(Vec<LabelNumber>),
}

impl Default for LabelList {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl LabelList {
    #[inline]
    pub(crate) fn get(&self, position: usize) -> LabelNumber {
        match self {
            Self::Narrow(labels) => LabelNumber::new(labels[position].into()),
            Self::Wide(labels) => labels[position],
        }
    }

    pub(crate) fn reserve(&mut self, more: usize) -> Result<(), LimitError> {
        match self {
            Self::Narrow(labels) => reserve(labels, more),
            Self::Wide(labels) => reserve(labels, more),
        }
    }

    /// Appends `label` this many times.
    #[inline]
    pub(crate) fn repeat(&mut self, label: LabelNumber, count: usize) {
        match (&mut *self, u8::try_from(label.index())) {
            (Self::Narrow(labels), Ok(label)) if count == 1 => labels.push(label),
            (Self::Narrow(labels), Ok(label)) => labels.extend(repeat_n(label, count)),
            (Self::Narrow(labels), Err(_)) => *self = Self::widened(labels, label, count),
            (Self::Wide(labels), _) => labels.extend(repeat_n(label, count)),
        }
    }

    #[cold]
    fn widened(labels: &[u8], last: LabelNumber, count: usize) -> Self {
        Self::Wide(
            labels.iter().map(|&label| LabelNumber::new(label.into())).chain(repeat_n(last, count)).collect(),
        )
    }

    #[inline]
    pub(crate) fn copy(&mut self, from: usize, to: usize) {
        match self {
            Self::Narrow(labels) => labels[to] = labels[from],
            Self::Wide(labels) => labels[to] = labels[from],
        }
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        match self {
            Self::Narrow(labels) => labels.truncate(length),
            Self::Wide(labels) => labels.truncate(length),
        }
    }
}
