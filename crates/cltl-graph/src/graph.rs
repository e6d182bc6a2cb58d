//! Graphs that unfold as they are searched: what an emptiness check sees.

use crate::{LimitError, Marks};

/// A node of a [`Graph`]. Searches keep tables indexed by node, so numbers should be dense.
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

/// An edge of a [`Graph`]: its target, and a tag by which the graph knows what else it carries.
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

/// A graph with transition-based generalized Büchi acceptance.
///
/// A run is accepting if it is infinite and meets each of [`required_marks`](Self::required_marks)
/// infinitely often. The methods take `&mut self` so that nodes can be numbered as they are found, but
/// must give the same answer each time. They fail when the graph has reached one of its limits.
pub trait Graph {
    /// The nodes where runs start.
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError>;

    /// Appends the transitions that leave `node` to `out`.
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError>;

    /// The acceptance sets of one of its transitions.
    fn marks(&self, transition: Transition) -> Marks;

    /// The sets that an accepting run visits infinitely often.
    fn required_marks(&self) -> Marks;

    /// A number above every node's, if one is known: tables then need not grow. Otherwise 0.
    fn node_bound(&self) -> usize {
        0
    }
}
