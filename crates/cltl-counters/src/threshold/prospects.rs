//! What has been learnt of base nodes: values that no run from them beats, whatever the threshold.
//!
//! A *prospect* is a constant and an offset for each counter. It says that no accepting run from its node is worth more, for a sup,
//! than the largest of the constant and each counter's value plus its offset. For an inf, none is worth less than the smallest of them.
//! So a prospect covers every valuation at once, and refutes those for which it falls short of the threshold.

use cltl_graph::{LimitError, NodeId, NodeTable, reserve};

use crate::{ActionBits, Counter, Effect, Semantics, counters_in};

/// How many prospects are kept for a base node. More would refute more, and cost more to scan.
const REMEMBERED: usize = 16;

/// A value of a run, or an offset. It can be -1, which is "no level".
pub(super) type Worth = i64;

/// The arithmetic of prospects under one semantics. A prospect is a slice: the constant, and then the offsets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    sup: bool,
    /// The worth of no run at all. As an offset, it says that the counter does not matter.
    pub(super) nothing: Worth,
    /// The least that an observation adds to a count.
    pub(super) least_offset: Worth,
}

impl Scale {
    pub(super) fn new(semantics: Semantics, least_closing: u64) -> Self {
        let sup = semantics == Semantics::Sup;
        Self {
            sup,
            nothing: if sup { Worth::MIN } else { Worth::MAX },
            least_offset: least_closing as Worth - 1,
        }
    }

    /// A number that is greater for a better worth.
    #[inline]
    pub(super) fn merit(self, worth: Worth) -> i64 {
        if self.sup { worth } else { !worth }
    }

    #[inline]
    pub(super) fn beats(self, worth: Worth, other: Worth) -> bool {
        self.merit(worth) > self.merit(other)
    }

    #[inline]
    pub(super) fn better(self, worth: Worth, other: Worth) -> Worth {
        if self.beats(worth, other) { worth } else { other }
    }

    /// Sums are cut off far beyond every threshold.
    #[inline]
    fn add(self, offset: Worth, count: u64) -> Worth {
        if offset == self.nothing {
            offset
        } else {
            offset.saturating_add_unsigned(count).min(Worth::MAX - 1)
        }
    }

    /// What no run from `values` beats, according to `prospect`.
    #[inline]
    pub(super) fn worth(self, prospect: &[Worth], values: &[u64]) -> Worth {
        let terms = prospect[1..].iter().zip(values).map(|(&offset, &value)| self.add(offset, value));
        terms.fold(prospect[0], |best, term| self.better(best, term))
    }

    /// Widens `prospect` by runs that take `effect`, and are worth no better than `offset` plus the count that it makes.
    #[inline]
    pub(super) fn allow_count(
        self,
        prospect: &mut [Worth],
        effect: &Effect,
        counter: Counter,
        offset: Worth,
    ) {
        let place = if effect.actions.resets(counter) { 0 } else { 1 + counter.index() };
        prospect[place] = self.better(prospect[place], self.add(offset, effect.count(counter, 0)));
    }

    /// Widens `prospect` by runs that take `effect`, and then have the prospect `next`.
    #[inline]
    pub(super) fn allow_step(self, prospect: &mut [Worth], effect: &Effect, next: &[Worth]) {
        prospect[0] = self.better(prospect[0], next[0]);
        for (counter, &offset) in counters_in(u64::MAX).zip(&next[1..]) {
            if effect.actions.observe_bits() >> counter.index() & 1 == 1 {
                prospect[0] = self.better(prospect[0], offset);
            } else {
                self.allow_count(prospect, effect, counter, offset);
            }
        }
    }

    /// Writes the prospect of a node where no run from `values` beats `worth`: values that are better by some amount gain no
    /// more than that amount. For a sup, a count that is already past `worth` gains nothing.
    pub(super) fn spread(self, prospect: &mut [Worth], worth: Worth, values: &[u64]) {
        prospect[0] = worth;
        for (offset, &value) in prospect[1..].iter_mut().zip(values) {
            *offset = worth.saturating_sub_unsigned(value);
            if worth == self.nothing || self.sup && *offset < self.least_offset {
                *offset = self.nothing;
            }
        }
    }

    #[inline]
    fn implies(self, strong: &[Worth], weak: &[Worth]) -> bool {
        strong.iter().zip(weak).all(|(&strong, &weak)| !self.beats(strong, weak))
    }
}

/// Where the prospects of a base node lie, oldest first, as `first << 8 | count`. Their room is the next power of two.
type Shelf = u64;

/// The latest prospects of each base node.
#[derive(Debug)]
pub(super) struct Prospects {
    scale: Scale,
    width: usize,
    shelves: NodeTable<Shelf>,
    numbers: Vec<Worth>,
}

impl Prospects {
    pub(super) fn new(scale: Scale, counters: usize, base_bound: usize) -> Self {
        Self { scale, width: 1 + counters, shelves: NodeTable::new(base_bound), numbers: Vec::new() }
    }

    #[inline]
    fn shelf(&self, base: NodeId) -> (usize, usize) {
        let shelf = self.shelves.get(base);
        ((shelf >> 8) as usize, (shelf & 0xff) as usize)
    }

    /// The prospect of `base` that leaves the least hope for `values`, and that worth.
    #[inline]
    pub(super) fn tightest(&self, base: NodeId, values: &[u64]) -> Option<(&[Worth], Worth)> {
        let (mut first, count) = self.shelf(base);
        let mut tightest = None;
        for _ in 0..count {
            let prospect = &self.numbers[first..first + self.width];
            let worth = self.scale.worth(prospect, values);
            if tightest.is_none_or(|(_, least)| self.scale.beats(least, worth)) {
                tightest = Some((prospect, worth));
            }
            first += self.width;
        }
        tightest
    }

    /// The merit of the least hope for `values`, unless some prospect of `base` falls short of `wanted`.
    #[inline]
    pub(super) fn hope(&self, base: NodeId, values: &[u64], wanted: Worth) -> Option<i64> {
        let (first, count) = self.shelf(base);
        (0..count).rev().try_fold(i64::MAX, |least, index| {
            let worth = self.scale.worth(&self.numbers[first + index * self.width..][..self.width], values);
            (!self.scale.beats(wanted, worth)).then(|| least.min(self.scale.merit(worth)))
        })
    }

    /// Records `new` for `base`, in place of the prospects that it implies.
    pub(super) fn learn(&mut self, base: NodeId, new: &[Worth]) -> Result<(), LimitError> {
        let ((mut first, count), width) = (self.shelf(base), self.width);
        let mut end = first;
        for old in (0..count).map(|index| first + index * width) {
            if !self.scale.implies(new, &self.numbers[old..old + width]) {
                self.numbers.copy_within(old..old + width, end);
                end += width;
            }
        }
        let is_full = end == first + count * width && (count == 0 || count.is_power_of_two());
        if is_full && count == REMEMBERED {
            self.numbers.copy_within(first + width..end, first);
            end -= width;
        } else if is_full {
            let (moved, room) = (self.numbers.len(), (2 * count).max(1) * width);
            reserve(&mut self.numbers, room)?;
            self.numbers.extend_from_within(first..end);
            self.numbers.resize(moved + room, 0);
            (first, end) = (moved, moved + count * width);
        }
        self.numbers[end..end + width].copy_from_slice(new);
        self.shelves.set(base, (first as u64) << 8 | ((end - first) / width + 1) as u64)
    }
}
