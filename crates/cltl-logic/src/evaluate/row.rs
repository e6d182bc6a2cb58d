//! The positions of a lasso at which a formula holds, 64 to a block.
//!
//! Both untils are swept backwards. What follows the last position is the first position of the cycle,
//! and that one can be settled beforehand, as if the word ended after one round: from there, one round
//! shows every position that will ever come.

/// A lasso's shape: positions `0..length`, with the last one followed by `loop_start`.
#[derive(Clone, Copy)]
pub(super) struct Lasso {
    pub(super) length: usize,
    pub(super) loop_start: usize,
}

/// One bit for each position. The bits past the last position mean nothing.
#[derive(Clone, Default)]
pub(crate) struct Row(Vec<u64>);

impl Row {
    pub(crate) fn get(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    pub(super) fn not(&self) -> Self {
        Self(self.0.iter().map(|block| !block).collect())
    }

    pub(super) fn zip(&self, other: &Self, op: impl Fn(u64, u64) -> u64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| op(a, b)).collect())
    }
}

/// The block whose low `count` bits are set, for `count` in `1..=64`.
fn low(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

impl Lasso {
    pub(super) fn constant(self, value: bool) -> Row {
        Row(vec![if value { u64::MAX } else { 0 }; self.length.div_ceil(64)])
    }

    pub(super) fn row(self, values: impl Iterator<Item = bool>) -> Row {
        let mut row = self.constant(false);
        values.enumerate().for_each(|(at, value)| row.0[at / 64] |= u64::from(value) << (at % 64));
        row
    }

    /// Each block's index and how many positions it holds, last block first.
    fn blocks(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.length.div_ceil(64)).rev().map(move |index| (index, (self.length - index * 64).min(64)))
    }

    pub(super) fn next(self, a: &Row) -> Row {
        let mut row = self.constant(false);
        let mut after = u64::from(a.get(self.loop_start));
        for (index, width) in self.blocks() {
            row.0[index] = (a.0[index] & low(width)) >> 1 | after << (width - 1);
            after = a.0[index] & 1;
        }
        row
    }

    pub(super) fn until(self, a: &Row, b: &Row) -> Row {
        let mut row = self.constant(false);
        for _ in 0..2 {
            let mut after = u64::from(row.get(self.loop_start));
            for (index, width) in self.blocks() {
                // Each round doubles the stretch of `a` across which `holds` has spread.
                let mut passes = a.0[index];
                let mut holds = b.0[index] & low(width) | passes & after << (width - 1);
                for shift in [1, 2, 4, 8, 16, 32] {
                    holds |= passes & holds >> shift;
                    passes &= passes >> shift;
                }
                row.0[index] = holds;
                after = holds & 1;
            }
        }
        row
    }

    /// `a U<= b` at a bound `n` of at most the length. The first `b` is the best one to aim for, so it is
    /// enough to count the failures of `a` back from each `b`.
    pub(super) fn cost_until(self, a: &Row, b: &Row, n: u64) -> Row {
        let Some(first) = (self.loop_start..self.length).find(|&position| b.get(position)) else {
            return self.count_back(a, b, n, u64::MAX);
        };
        let failures = (self.loop_start..first).filter(|&position| !a.get(position)).count();
        self.count_back(a, b, n, failures as u64)
    }

    /// [`Self::cost_until`] with a weight for each position, at any bound.
    pub(super) fn weighted_until(self, a: &Row, b: &Row, weights: &[u64], n: u128) -> Row {
        // What the failures of `a` weigh from a position to the next `b`, if one comes.
        let step_back = |later: Option<u128>, at: usize| match (b.get(at), a.get(at)) {
            (true, _) => Some(0),
            (false, true) => later,
            (false, false) => later.map(|sum| sum + u128::from(weights[at])),
        };
        let mut failures = (self.loop_start..self.length).rev().fold(None, step_back);
        let mut row = self.constant(false);
        for at in (0..self.length).rev() {
            failures = step_back(failures, at);
            row.0[at / 64] |= u64::from(failures.is_some_and(|sum| sum <= n)) << (at % 64);
        }
        row
    }

    /// The sweep of [`Self::cost_until`], given the failures that follow the last position: `u64::MAX`
    /// if `b` never comes.
    fn count_back(self, a: &Row, b: &Row, n: u64, mut failures: u64) -> Row {
        let mut row = self.constant(false);
        for (index, width) in self.blocks() {
            let (fails, goals) = (!a.0[index] & low(width), b.0[index] & low(width));
            if failures.saturating_add(fails.count_ones().into()) <= n {
                row.0[index] = u64::MAX;
                let before_first_goal = goals.wrapping_sub(1) & !goals;
                let carried = if goals == 0 { failures } else { 0 };
                failures = carried + u64::from((fails & before_first_goal).count_ones());
            } else if goals != 0 || failures <= n {
                for bit in (0..width).rev() {
                    let counted = failures.saturating_add(fails >> bit & 1);
                    failures = if goals >> bit & 1 == 1 { 0 } else { counted };
                    row.0[index] |= u64::from(failures <= n) << bit;
                }
            }
        }
        row
    }
}
