//! One number for each node of a graph.

use crate::{LimitError, NodeId, zeroed};

/// A map from nodes to numbers that start at 0.
///
/// It is allocated zeroed and on first use, so only the pages that are written take memory.
#[derive(Clone, Debug, Default)]
pub struct NodeTable {
    values: Vec<u32>,
    expected: usize,
}

impl NodeTable {
    /// A table that expects nodes below `bound`, and grows if it meets others.
    pub fn new(bound: usize) -> Self {
        Self { values: Vec::new(), expected: bound }
    }

    /// The number of `node`.
    #[inline]
    pub fn get(&self, node: NodeId) -> u32 {
        self.values.get(node.index()).copied().unwrap_or(0)
    }

    /// Changes the number of `node`.
    #[inline]
    pub fn set(&mut self, node: NodeId, value: u32) -> Result<(), LimitError> {
        if node.index() >= self.values.len() {
            self.grow(node)?;
        }
        self.values[node.index()] = value;
        Ok(())
    }

    #[cold]
    fn grow(&mut self, node: NodeId) -> Result<(), LimitError> {
        NodeId::checked(node.index())?;
        let length = if node.index() < self.expected { self.expected } else { 2 * node.index() + 16 };
        let mut values = zeroed(length)?;
        values[..self.values.len()].copy_from_slice(&self.values);
        self.values = values;
        Ok(())
    }
}
