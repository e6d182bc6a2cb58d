//! What the names of a model stand for.

use std::sync::Arc;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::data::{ChannelType, Scalar, Segment, VariableId};

/// Names in order of declaration.
pub(crate) type Table<T> = IndexMap<Arc<str>, T, DefaultHashBuilder>;

#[derive(Debug, Default)]
pub(crate) struct Names {
    pub(crate) globals: Table<Symbol>,
    pub(crate) typedefs: Table<Arc<Structure>>,
    /// The value of each `mtype` name.
    pub(crate) constants: Table<i32>,
    /// For each subtype, its names by value from 1. The plain `mtype` has the empty name.
    pub(crate) mtypes: Table<Vec<Arc<str>>>,
    pub(crate) proctypes: Table<Signature>,
}

/// What the rest of a model can know of a `proctype`.
#[derive(Debug, Default)]
pub(crate) struct Signature {
    /// Where two blocks declare one name, the first.
    pub(crate) locals: Table<Symbol>,
}

/// A declared name, or a field of a structure.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub(crate) length: Option<u32>,
    /// Its type, unless that is basic.
    pub(crate) structure: Option<Arc<Structure>>,
    /// Its first variable. For a field, that is counted from the first of the structure.
    pub(crate) first: VariableId,
}

/// A `typedef`.
#[derive(Debug, Default)]
pub(crate) struct Structure {
    pub(crate) fields: Table<Symbol>,
    pub(crate) leaves: Vec<Leaf>,
    /// Its values in the order that they take in a message: a leaf, and an element of that.
    pub(crate) order: Vec<(usize, u32)>,
}

/// A field of a basic type, from which each declaration of the structure makes a variable.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub(crate) path: Vec<Segment>,
    pub(crate) scalar: Scalar,
    pub(crate) initial: Vec<i32>,
    /// The type of the channel that each element gets.
    pub(crate) channel: Option<Arc<ChannelType>>,
}
