//! The edges of a graph, packed by source.

use std::ops::Range;
use std::sync::Arc;

use cltl_graph::{LimitError, reserve};

use crate::label_list::LabelList;
use crate::{LabelNumber, StateNumber};

/// The edges of a graph, packed by source.
///
/// It takes four bytes an edge and four a state, and a label for each state, or for each edge once the edges of some
/// state differ in theirs. A label is one byte for as long as there are at most 256, and then four.
///
/// A clone shares the targets until one of the two changes them, which adding a state with no edge does not.
#[derive(Clone, Debug)]
pub struct Rows {
    /// The edges of state `i` are `starts[i]..starts[i + 1]`.
    starts: Vec<u32>,
    targets: Arc<Vec<StateNumber>>,
    labels: LabelList,
    label_per_edge: bool,
}

impl Default for Rows {
    fn default() -> Self {
        Self { starts: vec![0], targets: Arc::default(), labels: LabelList::default(), label_per_edge: false }
    }
}

impl Rows {
    /// The number of states.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there is no state.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All the states.
    pub fn states(&self) -> impl Iterator<Item = StateNumber> + use<> {
        (0..self.len()).map(StateNumber::new)
    }

    /// The positions of the edges of `state` among all edges.
    #[inline]
    pub(crate) fn span(&self, state: StateNumber) -> Range<usize> {
        self.starts[state.index()] as usize..self.starts[state.index() + 1] as usize
    }

    /// The target of each edge of `state`.
    #[inline]
    pub fn targets(&self, state: StateNumber) -> &[StateNumber] {
        &self.targets[self.span(state)]
    }

    /// The label of all the edges of `state`, if labels are stored that way.
    #[inline]
    pub fn common_label(&self, state: StateNumber) -> Option<LabelNumber> {
        (!self.label_per_edge).then(|| self.labels.get(state.index()))
    }

    /// The target and the label of each edge of `state`.
    #[inline]
    pub fn edges(&self, state: StateNumber) -> impl Iterator<Item = (StateNumber, LabelNumber)> {
        self.span(state).map(move |edge| (self.targets[edge], self.label_of(state, edge)))
    }

    /// The label of an edge in the [span](Self::span) of `state`.
    #[inline]
    pub(crate) fn label_of(&self, state: StateNumber, edge: usize) -> LabelNumber {
        self.labels.get(if self.label_per_edge { edge } else { state.index() })
    }

    /// Makes room for this many more states and edges.
    pub fn reserve(&mut self, states: usize, edges: usize) -> Result<(), LimitError> {
        LimitError::ensure("transitions", u32::MAX as usize, self.targets.len() + edges)?;
        reserve(&mut self.starts, states)?;
        if edges > 0 {
            reserve(Arc::make_mut(&mut self.targets), edges)?;
        }
        self.labels.reserve(if self.label_per_edge { edges } else { states })
    }

    /// Adds a state whose edges all have `label`.
    #[inline]
    pub fn push_uniform(&mut self, targets: &[StateNumber], label: LabelNumber) {
        self.add_targets(targets.iter().copied());
        self.close_uniform(targets.len(), label);
    }

    /// Adds a state with a label for each edge.
    pub fn push(&mut self, targets: &[StateNumber], labels: &[LabelNumber]) -> Result<(), LimitError> {
        debug_assert_eq!(targets.len(), labels.len());
        self.add_targets(targets.iter().copied());
        self.close(labels)
    }

    /// Adds the targets of any number of states, which must then be closed one by one.
    #[inline]
    pub(crate) fn add_targets(&mut self, targets: impl ExactSizeIterator<Item = StateNumber>) {
        if targets.len() > 0 {
            Arc::make_mut(&mut self.targets).extend(targets);
        }
    }

    /// Makes a state of the next `count` targets.
    #[inline(always)]
    pub(crate) fn close_uniform(&mut self, count: usize, label: LabelNumber) {
        self.starts.push(self.starts[self.len()] + count as u32);
        self.labels.repeat(label, if self.label_per_edge { count } else { 1 });
    }

    /// Makes a state of the next targets, one for each of `labels`.
    pub(crate) fn close(&mut self, labels: &[LabelNumber]) -> Result<(), LimitError> {
        if labels.iter().all(|&label| label == labels[0]) {
            self.close_uniform(labels.len(), labels.first().copied().unwrap_or_default());
            return Ok(());
        }
        if !self.label_per_edge {
            let mut per_edge = LabelList::default();
            per_edge.reserve(self.targets.capacity())?;
            self.states().for_each(|state| per_edge.repeat(self.label_of(state, 0), self.span(state).len()));
            (self.labels, self.label_per_edge) = (per_edge, true);
        }
        self.starts.push(self.starts[self.len()] + labels.len() as u32);
        labels.iter().for_each(|&label| self.labels.repeat(label, 1));
        Ok(())
    }

    /// Whether some state has no edge.
    pub fn has_dead_end(&self) -> bool {
        self.starts.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// Removes the edges into the states that `keep` rejects.
    pub fn retain_targets(&mut self, keep: impl Fn(StateNumber) -> bool) {
        let (targets, mut kept, mut edge) = (Arc::make_mut(&mut self.targets), 0, 0);
        for end in &mut self.starts[1..] {
            while edge < *end as usize {
                let target = targets[edge];
                targets[kept] = target;
                if self.label_per_edge {
                    self.labels.copy(edge, kept);
                }
                kept += usize::from(keep(target));
                edge += 1;
            }
            *end = kept as u32;
        }
        targets.truncate(kept);
        if self.label_per_edge {
            self.labels.truncate(kept);
        }
    }

    /// The states of a shortest path from one of the first `initial` states to `state`, if there is one.
    ///
    /// States must be numbered breadth-first, so that each level is a range of numbers.
    pub(crate) fn ancestry(&self, initial: usize, state: StateNumber) -> Option<Vec<StateNumber>> {
        let (mut earlier, mut level) = (Vec::new(), 0..initial);
        while level.end <= state.index() {
            level.end = level.end.min(self.len());
            let targets = level.clone().flat_map(|source| self.targets(StateNumber::new(source)));
            let next = level.end..targets.max()?.index() + 1;
            earlier.push(std::mem::replace(&mut level, next));
        }
        let mut path = vec![state];
        for level in earlier.into_iter().rev() {
            let child = path[path.len() - 1];
            path.push(level.map(StateNumber::new).find(|&parent| self.targets(parent).contains(&child))?);
        }
        path.reverse();
        Some(path)
    }
}
