//! The shape that all trees have, chosen to suit a sample of the states.
//!
//! A node costs one pair for each distinct value that its columns have together. In a balanced tree, a state whose
//! variety is all in one corner would pay for a pair at every level above it. So a run of columns that has many values
//! in the sample is cut where both sides have about as many. A run with few values is cut so that the columns that
//! change most are near its top, which saves lookups. Every shape is correct for every state.

use std::ops::Range;

use cltl_system::Arena;
use hashbrown::HashSet;

use crate::store::index::scramble;

/// The bytes of a column.
pub(super) const WORD: usize = 4;

const SAMPLE_STATES: usize = 1 << 12;
const SAMPLE_BYTES: usize = 1 << 22;
/// A run has few values if the sample has this many states for each.
const FEW: usize = 32;
/// Below this depth every run counts as having few values, which bounds the depth of the tree.
const MEASURED_DEPTH: usize = 8;

/// A column of a state, which has zeros after its end.
#[inline]
pub(super) fn word_at(state: &[u8], column: usize) -> u32 {
    let rest = state.get(column * WORD..).unwrap_or_default();
    match rest.first_chunk() {
        Some(&word) => u32::from_le_bytes(word),
        None => rest.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)),
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    children: [u32; 2],
    parent: u32,
    /// The column after its last.
    end: u32,
}

/// The leaves are the first nodes: a column for each word of the first [`width`](Self::width) bytes of a state, one for
/// its length, and one for its *tail*, which is whatever lies beyond the width. The root is the last node.
pub(in crate::store) struct Shape {
    nodes: Vec<Node>,
    words: usize,
}

impl Shape {
    /// Has `add` append some of the first `count` states, spread over the later ones, which the next will be like.
    pub(in crate::store) fn sample(
        count: usize,
        mut add: impl FnMut(usize, &mut Arena<[u8]>),
    ) -> Arena<[u8]> {
        let (mut sample, recent) = (Arena::default(), count - count / 4);
        let wanted = recent.min(SAMPLE_STATES).next_power_of_two();
        // With its bits reversed, a count visits a range evenly wherever it stops.
        let parts = (0..wanted).map(|part| part.reverse_bits().unbounded_shr(usize::BITS - wanted.ilog2()));
        for part in parts {
            let [start, end] =
                [part, part + 1].map(|part| (part as u64 * recent as u64 / wanted as u64) as usize);
            if start < end && sample.size() < SAMPLE_BYTES {
                add(count - 1 - start - scramble(part as u64) as usize % (end - start), &mut sample);
            }
        }
        sample
    }

    pub(in crate::store) fn suiting(sample: &Arena<[u8]>) -> Self {
        let words = (0..sample.len()).map(|state| sample.get(state).len().div_ceil(WORD)).max().unwrap_or(0);
        let leaves = (1..=words as u32 + 2).map(|end| Node { end, ..Node::default() });
        let mut shape = Self { nodes: leaves.collect(), words };
        shape.add(0..words + 2, 0, &mut Variety::of(sample, words));
        shape
    }

    /// Adds the tree over `columns`, and returns its top. Its height is at most `MEASURED_DEPTH`, and twice the
    /// logarithm of the total weight.
    fn add(&mut self, columns: Range<usize>, depth: usize, variety: &mut Variety) -> u32 {
        if columns.len() == 1 {
            return columns.start as u32;
        }
        let measured = (depth < MEASURED_DEPTH).then(|| variety.cut_by_values(columns.clone())).flatten();
        let cut = measured.unwrap_or_else(|| variety.cut_by_weight(columns.clone()));
        let children = [columns.start..cut, cut..columns.end].map(|side| self.add(side, depth + 1, variety));
        let node = self.nodes.len() as u32;
        children.into_iter().for_each(|child| self.nodes[child as usize].parent = node);
        self.nodes.push(Node { children, parent: node, end: columns.end as u32 });
        node
    }

    /// The number of nodes.
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(super) fn width(&self) -> usize {
        self.words * WORD
    }

    #[inline]
    pub(super) fn length_column(&self) -> usize {
        self.words
    }

    #[inline]
    pub(super) fn tail_column(&self) -> usize {
        self.words + 1
    }

    #[inline]
    pub(super) fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    #[inline]
    pub(super) fn children(&self, node: usize) -> [u32; 2] {
        self.nodes[node].children
    }

    #[inline]
    pub(super) fn parent(&self, node: usize) -> usize {
        self.nodes[node].parent as usize
    }

    /// The column after the last one below `node`.
    #[inline]
    pub(super) fn end(&self, node: usize) -> usize {
        self.nodes[node].end as usize
    }
}

/// How the columns of a sample vary.
struct Variety {
    /// The columns that have more than one value.
    varying: Vec<usize>,
    /// For each number of those, and each state, a sum of hashes of that many. Subtracting two hashes a run.
    sums: Vec<Vec<u32>>,
    /// For each number of columns, their total weight. A column weighs more the more values it has.
    weights: Vec<u64>,
    seen: HashSet<u32>,
}

impl Variety {
    fn of(sample: &Arena<[u8]>, words: usize) -> Self {
        let mut variety = Self {
            varying: Vec::new(),
            sums: vec![vec![0; sample.len()]],
            weights: vec![0],
            seen: HashSet::new(),
        };
        let mut values = Vec::new();
        for column in 0..words + 2 {
            let value =
                |state: &[u8]| if column == words { state.len() as u32 } else { word_at(state, column) };
            values.clear();
            values.extend((0..sample.len()).map(|state| value(sample.get(state))));
            let mut weight = 1;
            if values.iter().any(|&value| value != values[0]) {
                let last = variety.varying.len();
                let hashes = values.iter().map(|&value| scramble((column as u64) << 32 | u64::from(value)));
                variety.sums.push(
                    hashes.zip(&variety.sums[last]).map(|(hash, sum)| sum.wrapping_add(hash)).collect(),
                );
                variety.varying.push(column);
                weight += 16 * u64::from(variety.values(last..last + 1).max(2).ilog2());
            }
            variety.weights.push(variety.weights[column] + weight);
        }
        variety
    }

    /// How many values a run of the varying columns has.
    fn values(&mut self, run: Range<usize>) -> usize {
        self.seen.clear();
        self.seen
            .extend(self.sums[run.end].iter().zip(&self.sums[run.start]).map(|(a, b)| a.wrapping_sub(*b)));
        self.seen.len()
    }

    /// The cut that leaves both sides with about as many values, if `columns` have many and can share them out.
    fn cut_by_values(&mut self, columns: Range<usize>) -> Option<usize> {
        let [start, end] = [columns.start, columns.end].map(|end| self.varying.partition_point(|&c| c < end));
        if end - start < 2 || self.values(start..end) * FEW <= self.sums[0].len() {
            return None;
        }
        let cuts: Vec<usize> = (start + 1..end).collect();
        let mut sides = |cut: usize| (self.values(start..cut), self.values(cut..end));
        let first_even = cuts.partition_point(|&cut| matches!(sides(cut), (left, right) if left < right));
        let past_even = cuts.partition_point(|&cut| matches!(sides(cut), (left, right) if left <= right));
        let middle = (first_even + past_even) / 2;
        let nearest = &cuts[middle.saturating_sub(1)..cuts.len().min(middle + 1)];
        let &cut = nearest.iter().min_by_key(|&&cut| {
            let (left, right) = sides(cut);
            left + right
        })?;
        Some((self.varying[cut - 1] + 1 + self.varying[cut]) / 2)
    }

    /// The cut that leaves both sides with about the same weight.
    fn cut_by_weight(&self, columns: Range<usize>) -> usize {
        let half = (self.weights[columns.start] + self.weights[columns.end]) / 2;
        let after = self.weights.partition_point(|&weight| weight <= half).min(columns.end);
        let cut = if half - self.weights[after - 1] < self.weights[after] - half { after - 1 } else { after };
        cut.clamp(columns.start + 1, columns.end - 1)
    }
}
