//! Numbers for the pairs of a base node and the values of its counters.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use cltl_graph::{LimitError, NodeId, NodeMap, reserve};

/// Most base nodes are met with one valuation, so the first is found through a table and only the others are hashed.
#[derive(Debug)]
pub(super) struct Nodes {
    counters: usize,
    bases: Vec<NodeId>,
    values: Vec<u64>,
    first: NodeMap<u32>,
    others: HashTable<NodeId>,
    hasher: DefaultHashBuilder,
}

impl Nodes {
    pub(super) fn new(counters: usize, base_bound: usize) -> Self {
        Self {
            counters,
            bases: Vec::new(),
            values: Vec::new(),
            first: NodeMap::new(base_bound),
            others: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// How many base nodes have been met, and how many more valuations they have than one each.
    pub(super) fn sizes(&self) -> (usize, usize) {
        (self.bases.len() - self.others.len(), self.others.len())
    }

    #[inline]
    pub(super) fn base(&self, node: NodeId) -> NodeId {
        self.bases[node.index()]
    }

    #[inline]
    pub(super) fn values(&self, node: NodeId) -> &[u64] {
        &self.values[node.index() * self.counters..][..self.counters]
    }

    #[inline]
    pub(super) fn find(&self, base: NodeId, values: &[u64]) -> Option<NodeId> {
        let has_values = |node| self.values(node).iter().eq(values);
        let first = NodeId::new(self.first.get(base)?);
        if has_values(first) {
            return Some(first);
        }
        let is_sought = |&node: &NodeId| self.base(node) == base && has_values(node);
        self.others.find(self.hasher.hash_one((base, values)), is_sought).copied()
    }

    #[inline]
    pub(super) fn find_or_add(&mut self, base: NodeId, values: &[u64]) -> Result<NodeId, LimitError> {
        if let Some(node) = self.find(base, values) {
            return Ok(node);
        }
        let node = NodeId::checked(self.bases.len())?;
        reserve(&mut self.bases, 1)?;
        reserve(&mut self.values, self.counters)?;
        self.bases.push(base);
        self.values.extend(values.iter().copied());
        if self.first.get(base).is_none() {
            self.first.insert(base, node.index() as u32)?;
        } else {
            let mut others = std::mem::take(&mut self.others);
            let hash = |&node: &NodeId| self.hasher.hash_one((self.base(node), self.values(node)));
            others.insert_unique(hash(&node), node, hash);
            self.others = others;
        }
        Ok(node)
    }
}
