//! One number for each node of a graph.

use std::ops::{Add, Sub};
use std::sync::atomic::AtomicU32;

use bytemuck::Zeroable;
use zerocopy::{FromBytes, IntoBytes};

use crate::{LimitError, NodeId, internal_error, zeroed};

/// A map from nodes to numbers that start at 0.
///
/// It is allocated zeroed and on first use, so only the pages that are written take memory.
#[derive(Clone, Debug, Default)]
pub struct NodeTable<T = u32> {
    values: Vec<T>,
    expected: usize,
}

impl<T: Zeroable + Copy> NodeTable<T> {
    /// A table that expects nodes below `bound`, and grows if it meets others.
    pub fn new(bound: usize) -> Self {
        Self { values: Vec::new(), expected: bound }
    }

    /// The number of `node`.
    #[inline]
    pub fn get(&self, node: NodeId) -> T {
        self.values.get(node.index()).copied().unwrap_or(T::zeroed())
    }

    /// Changes the number of `node`.
    #[inline]
    pub fn set(&mut self, node: NodeId, value: T) -> Result<(), LimitError> {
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
        let mut values: Vec<T> = zeroed(length)?;
        values[..self.values.len()].copy_from_slice(&self.values);
        self.values = values;
        Ok(())
    }
}

impl NodeTable {
    /// The numbers of the expected nodes, for threads to read and write.
    pub(crate) fn shared(&mut self) -> Result<&[AtomicU32], LimitError> {
        if self.values.len() < self.expected {
            self.grow(NodeId::new(0))?;
        }
        let shared = <[AtomicU32]>::mut_from_bytes(self.values.as_mut_bytes());
        Ok(shared.map_err(|_| internal_error("a table is not aligned for threads"))?)
    }
}

/// A map from some of the nodes to numbers, which must be below the largest of their type. It costs what a [`NodeTable`] does.
#[derive(Clone, Debug, Default)]
pub struct NodeMap<T>(NodeTable<T>);

impl<T: Zeroable + Copy + Ord + From<u8> + Add<Output = T> + Sub<Output = T>> NodeMap<T> {
    /// An empty map that expects nodes below `bound`.
    pub fn new(bound: usize) -> Self {
        Self(NodeTable::new(bound))
    }

    /// The number of `node`, if it has one.
    #[inline]
    pub fn get(&self, node: NodeId) -> Option<T> {
        // The table holds one more, which leaves its zeros for the nodes with no number.
        let stored = self.0.get(node);
        (stored > T::from(0)).then(|| stored - T::from(1))
    }

    /// Gives `node` a number.
    #[inline]
    pub fn insert(&mut self, node: NodeId, value: T) -> Result<(), LimitError> {
        self.0.set(node, value + T::from(1))
    }

    /// Takes the number of `node` away.
    #[inline]
    pub fn remove(&mut self, node: NodeId) -> Result<(), LimitError> {
        self.0.set(node, T::from(0))
    }
}
