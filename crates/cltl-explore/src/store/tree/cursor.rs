//! One state with its whole tree, from which others are reached by changing what differs.

use super::forest::Forest;
use super::pairs::{Crowded, Share, join, split};
use super::shape::{WORD, word_at};

/// States are compared this many bytes at a time.
const STRIDE: usize = 32;

/// It starts on the empty state, whose nodes are all 0.
#[derive(Default)]
pub(in crate::store) struct Cursor {
    epoch: Option<usize>,
    share: Share,
    /// The word of each column, and then of each inner node.
    words: Vec<u32>,
    /// The bytes of the columns, with zeros after the end of the state, and then those of the tail.
    bytes: Vec<u8>,
    /// Nodes with the words that they are to get, and with those that they had.
    changes: Vec<(u32, u32)>,
    undo: Vec<(u32, u32)>,
    tail: Vec<u32>,
}

impl Cursor {
    #[inline]
    fn enter(&mut self, forest: &Forest) {
        if self.epoch != Some(forest.epoch) {
            *self = Self {
                epoch: Some(forest.epoch),
                share: Share::new(),
                words: vec![0; forest.shape.len()],
                bytes: vec![0; forest.shape.width()],
                ..Self::default()
            };
        }
    }

    /// Moves to the state with this root, and gives its bytes.
    pub(in crate::store) fn go_to(&mut self, forest: &Forest, root: u64) -> &[u8] {
        self.enter(forest);
        let shape = &forest.shape;
        let ending = |words: &[u32]| (words[shape.length_column()] as usize, words[shape.tail_column()]);
        let before = ending(&self.words);
        self.changes.clear();
        self.visit(shape.children(shape.root()), root);
        while let Some((node, word)) = self.changes.pop() {
            let node = node as usize;
            self.words[node] = word;
            if node > shape.tail_column() {
                self.visit(shape.children(node), forest.pairs.get(word));
            } else if node < shape.length_column() {
                self.bytes[node * WORD..][..WORD].copy_from_slice(&word.to_le_bytes());
            }
        }
        let (length, tail) = ending(&self.words);
        if (length, tail) != before {
            self.unfold_tail(forest, tail, length.saturating_sub(shape.width()));
        }
        &self.bytes[..length]
    }

    #[inline]
    fn visit(&mut self, children: [u32; 2], pair: u64) {
        for (child, word) in children.into_iter().zip(split(pair)) {
            if self.words[child as usize] != word {
                self.changes.push((child, word));
            }
        }
    }

    /// The root of `state`, whose other nodes are added to the forest. The cursor stays where it is.
    pub(in crate::store) fn root_of(&mut self, forest: &Forest, state: &[u8]) -> Result<u64, Crowded> {
        self.enter(forest);
        self.compare(forest, state)?;
        let root = self.climb(forest);
        for (node, word) in self.undo.drain(..) {
            self.words[node as usize] = word;
        }
        root
    }

    /// Lists the columns in which `state` differs, in order.
    #[inline]
    fn compare(&mut self, forest: &Forest, state: &[u8]) -> Result<(), Crowded> {
        let shape = &forest.shape;
        let (head, tail) = state.split_at(state.len().min(shape.width()));
        let old_length = self.words[shape.length_column()] as usize;
        self.changes.clear();
        let mut note = |column: usize, word| {
            if self.words[column] != word {
                self.changes.push((column as u32, word));
            }
        };
        let strides = head.as_chunks::<STRIDE>().0;
        for (stride, (new, old)) in strides.iter().zip(self.bytes.as_chunks::<STRIDE>().0).enumerate() {
            if new != old {
                for (word, column) in new.as_chunks::<WORD>().0.iter().zip(stride * (STRIDE / WORD)..) {
                    note(column, u32::from_le_bytes(*word));
                }
            }
        }
        let end = old_length.min(shape.width()).max(head.len()).div_ceil(WORD);
        (strides.len() * (STRIDE / WORD)..end).for_each(|column| note(column, word_at(head, column)));
        note(shape.length_column(), state.len() as u32);
        if tail.len() != self.bytes.len() - shape.width()
            || !tail.is_empty() && *tail != self.bytes[shape.width()..]
        {
            let word = self.fold_tail(forest, tail)?;
            self.changes.push((shape.tail_column() as u32, word));
        }
        Ok(())
    }

    /// Makes the changes, and looks up each node above them once: after the last change below it.
    #[inline]
    fn climb(&mut self, forest: &Forest) -> Result<u64, Crowded> {
        let shape = &forest.shape;
        let pair = |words: &[u32], node| {
            let [left, right] = shape.children(node);
            join(words[left as usize], words[right as usize])
        };
        for (change, &(column, word)) in self.changes.iter().enumerate() {
            let next = self.changes.get(change + 1).map_or(shape.tail_column() + 1, |next| next.0 as usize);
            let (mut node, mut word) = (column as usize, word);
            loop {
                self.undo.push((node as u32, std::mem::replace(&mut self.words[node], word)));
                node = shape.parent(node);
                if node == shape.root() || shape.end(node) > next {
                    break;
                }
                word = forest.pairs.number(pair(&self.words, node), &mut self.share)?;
            }
        }
        Ok(pair(&self.words, shape.root()))
    }

    /// One word for the bytes beyond the columns: the top of a balanced tree, whose height the length tells.
    #[cold]
    fn fold_tail(&mut self, forest: &Forest, tail: &[u8]) -> Result<u32, Crowded> {
        self.tail.clear();
        self.tail.extend((0..tail.len().div_ceil(WORD)).map(|column| word_at(tail, column)));
        self.tail.resize(self.tail.len().next_power_of_two(), 0);
        while self.tail.len() > 1 {
            let half = self.tail.len() / 2;
            for at in 0..half {
                let pair = join(self.tail[2 * at], self.tail[2 * at + 1]);
                self.tail[at] = forest.pairs.number(pair, &mut self.share)?;
            }
            self.tail.truncate(half);
        }
        Ok(self.tail[0])
    }

    fn unfold_tail(&mut self, forest: &Forest, top: u32, length: usize) {
        self.tail.clear();
        self.tail.push(top);
        while self.tail.len() * WORD < length {
            let half = self.tail.len();
            self.tail.resize(2 * half, 0);
            for at in (0..half).rev() {
                [self.tail[2 * at], self.tail[2 * at + 1]] = split(forest.pairs.get(self.tail[at]));
            }
        }
        self.bytes.truncate(forest.shape.width());
        self.bytes.extend(self.tail.iter().flat_map(|word| word.to_le_bytes()).take(length));
    }
}
