//! Several walks at once, which share the components that they finish.
//!
//! Each thread keeps its open nodes to itself, so no thread waits for another, and at worst two do the same work. That is
//! rare where components are small, and a large one is left to a single search.

use std::iter::repeat_with;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use hashbrown::HashMap;

use super::visitor::Visitor;
use super::walk::{FINISHED, Table, Walk};
use crate::{LimitError, NodeId, Transition, for_each_in_parallel, internal_error};

/// A thread gives up when it has more open nodes than this.
const MOST_OPEN: usize = 1 << 15;
/// A thread takes up to this many starts at a time, and fewer if it would otherwise get less than a few turns.
const BLOCK: usize = 1 << 12;
const TURNS: usize = 8;

/// The entries in a page of memory.
const PAGE: usize = 1 << 10;

struct SharedTable<'t> {
    finished: &'t [AtomicU32],
    /// Whether each page has been written. A fresh one that is read first faults twice, and stops the other cores.
    written: &'t [AtomicBool],
    open: HashMap<NodeId, u32>,
    /// The state of a linear congruential generator.
    chance: u64,
}

impl Table for SharedTable<'_> {
    #[inline]
    fn entry(&self, node: NodeId) -> u32 {
        let Some(entry) = self.finished.get(node.index()) else { return 0 };
        let written = &self.written[node.index() / PAGE];
        if !written.load(Relaxed) {
            written.store(true, Relaxed);
            _ = entry.compare_exchange(0, 0, Relaxed, Relaxed);
        }
        match entry.load(Relaxed) {
            0 => self.open.get(&node).copied().unwrap_or(0),
            entry => entry,
        }
    }

    #[inline]
    fn open(&mut self, node: NodeId, position: u32) -> Result<(), LimitError> {
        self.open.insert(node, position);
        LimitError::ensure("open nodes", MOST_OPEN, self.open.len())
    }

    #[inline]
    fn finish(&mut self, node: NodeId, result: u32) -> Result<(), LimitError> {
        let entry =
            self.finished.get(node.index()).ok_or_else(|| internal_error("a node is out of bounds"))?;
        entry.store(FINISHED | result, Relaxed);
        if !self.open.is_empty() {
            self.open.remove(&node);
        }
        Ok(())
    }

    /// A thread that skips what another has finished soon catches up with it. In one order, the two would then stay together.
    #[inline]
    fn arrange(&mut self, unseen: &mut [Transition]) {
        for last in 1..unseen.len() {
            self.chance = self.chance.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            unseen.swap(last, (((self.chance >> 32) * (last as u64 + 1)) >> 32) as usize);
        }
    }
}

pub(super) fn send<V: Visitor>(
    finished: &[AtomicU32],
    starts: &[NodeId],
    threads: usize,
    visitor: impl Fn() -> V + Sync,
) {
    let given_up = AtomicBool::new(false);
    let written = &repeat_with(AtomicBool::default).take(finished.len().div_ceil(PAGE)).collect::<Vec<_>>();
    let blocks: Vec<_> = match starts.len() / (TURNS * threads.max(1)) {
        // All the threads set out together, and part by chance.
        0 => vec![starts; threads],
        size => starts.rchunks(size.min(BLOCK)).collect(),
    };
    for_each_in_parallel(blocks.into_iter().zip(0..u32::MAX), threads, |(block, seed)| {
        if given_up.load(Relaxed) {
            return;
        }
        let table = SharedTable { finished, written, open: HashMap::new(), chance: seed.into() };
        let (mut walk, mut visitor) = (Walk::new(table), visitor());
        if !block.iter().rev().all(|&start| matches!(walk.run(&mut visitor, start), Ok(Some(_)))) {
            given_up.store(true, Relaxed);
        }
    });
}
