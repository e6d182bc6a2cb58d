//! The edges of a graph, packed by source.

use std::ops::Range;

use cltl_automata::LimitError;
use cltl_automata::internal::reserve;

/// Four bytes an edge and eight a state, or eight an edge and four a state once the edges of some state
/// differ in their labels.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    /// The edges of state `i` are `starts[i]..starts[i + 1]`.
    starts: Vec<u32>,
    targets: Vec<u32>,
    labels: Vec<u32>,
    label_per_edge: bool,
}

impl Default for Rows {
    fn default() -> Self {
        Self { starts: vec![0], targets: Vec::new(), labels: Vec::new(), label_per_edge: false }
    }
}

impl Rows {
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    fn span(&self, state: u32) -> Range<usize> {
        self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn targets(&self, state: u32) -> &[u32] {
        &self.targets[self.span(state)]
    }

    /// The label of all the edges of `state`, if labels are stored that way.
    #[inline]
    pub(crate) fn common_label(&self, state: u32) -> Option<u32> {
        (!self.label_per_edge).then(|| self.labels[state as usize])
    }

    /// The target and the label of each edge of `state`.
    #[inline]
    pub(crate) fn edges(&self, state: u32) -> impl Iterator<Item = (u32, u32)> {
        let label = move |edge: usize| self.labels[if self.label_per_edge { edge } else { state as usize }];
        self.span(state).map(move |edge| (self.targets[edge], label(edge)))
    }

    /// Makes room for this many more states and edges.
    pub(crate) fn reserve(&mut self, states: usize, edges: usize) -> Result<(), LimitError> {
        LimitError::ensure("transitions", u32::MAX as usize, self.targets.len() + edges)?;
        reserve(&mut self.starts, states)?;
        reserve(&mut self.targets, edges)?;
        reserve(&mut self.labels, if self.label_per_edge { edges } else { states })
    }

    /// Adds a state whose edges all have `label`.
    #[inline]
    pub(crate) fn push_uniform(&mut self, targets: &[u32], label: u32) {
        self.targets.extend(targets.iter().copied());
        self.starts.push(self.targets.len() as u32);
        if self.label_per_edge {
            self.labels.resize(self.targets.len(), label);
        } else {
            self.labels.push(label);
        }
    }

    /// Adds a state with a label for each edge.
    pub(crate) fn push(&mut self, targets: &[u32], labels: &[u32]) -> Result<(), LimitError> {
        if labels.iter().all(|&label| label == labels[0]) {
            self.push_uniform(targets, labels.first().copied().unwrap_or(0));
            return Ok(());
        }
        if !self.label_per_edge {
            let per_state = std::mem::take(&mut self.labels);
            reserve(&mut self.labels, self.targets.capacity())?;
            for (label, &end) in per_state.into_iter().zip(&self.starts[1..]) {
                self.labels.resize(end as usize, label);
            }
            self.label_per_edge = true;
        }
        self.targets.extend_from_slice(targets);
        self.starts.push(self.targets.len() as u32);
        self.labels.extend_from_slice(labels);
        Ok(())
    }

    pub(crate) fn has_dead_end(&self) -> bool {
        self.starts.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// Removes the edges into the states that `keep` rejects.
    pub(crate) fn retain_targets(&mut self, keep: impl Fn(u32) -> bool) {
        let (mut kept, mut edge) = (0, 0);
        for end in &mut self.starts[1..] {
            while edge < *end as usize {
                let target = self.targets[edge];
                self.targets[kept] = target;
                if self.label_per_edge {
                    self.labels[kept] = self.labels[edge];
                }
                kept += usize::from(keep(target));
                edge += 1;
            }
            *end = kept as u32;
        }
        self.targets.truncate(kept);
        if self.label_per_edge {
            self.labels.truncate(kept);
        }
    }

    /// A shortest path from one of the first `initial` states to `state`, as the states before it.
    ///
    /// States must be numbered breadth-first. The parent of a state is then the source of the first edge into
    /// it, and parents rise with their children, so one backward scan finds them all.
    pub(crate) fn ancestors(&self, initial: usize, state: u32) -> Vec<u32> {
        // Where each breadth-first level starts: a level ends after the highest target of the one before.
        let mut levels = vec![0, initial];
        while let &[.., from, to] = &levels[..]
            && to <= state as usize
            && from < to
        {
            let edges = self.starts[from] as usize..self.starts[to.min(self.len())] as usize;
            levels.push(self.targets[edges].iter().max().map_or(to, |&highest| to.max(highest as usize + 1)));
        }
        let mut path = Vec::new();
        let mut child = state;
        for &level in levels[..levels.len() - 2].iter().rev() {
            let first = self.starts[level];
            let Some(offset) = self.targets[first as usize..].iter().position(|&target| target == child)
            else {
                break;
            };
            child = (level
                + self.starts[level + 1..].iter().take_while(|&&end| end <= first + offset as u32).count())
                as u32;
            path.push(child);
        }
        path.reverse();
        path
    }
}
