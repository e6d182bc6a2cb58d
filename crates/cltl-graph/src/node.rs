//! Nodes and transitions.

use crate::LimitError;

/// A node of a [`Graph`](crate::Graph). Searches keep tables indexed by node, so numbers should be dense.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// How many nodes a search can tell apart.
    pub const LIMIT: usize = (1 << 31) - 4;

    /// The node with this number.
    #[inline]
    pub const fn new(index: u32) -> Self {
        Self(index)
    }

    /// Its number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The node with this number, for a graph that numbers nodes as it finds them.
    ///
    /// # Errors
    /// If `index` is not below [`LIMIT`](Self::LIMIT).
    #[inline]
    pub fn checked(index: usize) -> Result<Self, LimitError> {
        LimitError::ensure("nodes in a search", Self::LIMIT, index.saturating_add(1))?;
        Ok(Self(index as u32))
    }
}

/// An edge of a [`Graph`](crate::Graph): its target, and a tag by which the graph knows what else it carries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transition {
    target: NodeId,
    tag: u32,
}

impl Transition {
    /// An edge to `target`. Only the graph that makes it gives `tag` a meaning.
    #[inline]
    pub const fn new(target: NodeId, tag: u32) -> Self {
        Self { target, tag }
    }

    /// Where it leads.
    #[inline]
    pub fn target(self) -> NodeId {
        self.target
    }

    /// The tag that its graph gave it.
    #[inline]
    pub fn tag(self) -> u32 {
        self.tag
    }
}
