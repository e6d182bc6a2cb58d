//! Listing the values that several decision diagrams can take together.
//!
//! Setting the topmost variable takes a row of diagrams to another row, and a row of constants is a class. The
//! search is depth-first and meets each row once, so it lists each class once, with the first valuation that gives
//! it when 0 comes before 1. It builds no diagram, and costs the number of distinct rows times their length.

use std::hash::BuildHasher;

use cltl_graph::LimitError;
use cltl_guard::{Bdd, BddRef};
use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

use super::diagram::{Diagram, Diagrams, coin};

const MAX_CLASSES: usize = 1 << 21;
/// After this many classes, it is worth a look whether the rest can fit.
const MANY: usize = 1 << 10;
/// The most entries in all rows together.
const MAX_ENTRIES: usize = 1 << 26;
/// Clearing a table costs its capacity, so a larger one than this is dropped.
const KEPT_ROWS: usize = 1 << 10;

/// A variable to set in a row.
struct Branch {
    row: usize,
    variable: u32,
    value: bool,
    /// How many variables were set to 1 on the way to the row.
    highs: usize,
}

/// Where a row starts. With its hash beside it, the table can grow without reading the rows.
struct Seen {
    start: u32,
    hash: u32,
}

impl Seen {
    /// The table reads both ends of a hash.
    fn spread(&self) -> u64 {
        u64::from(self.hash) << 32 | u64::from(self.hash)
    }
}

/// The memory of the search, kept for the next.
#[derive(Default)]
pub(super) struct Classes {
    /// End to end. A row is the diagram of what is allowed, and then each distinct one of the signals.
    rows: Vec<BddRef>,
    seen: HashTable<Seen>,
    hasher: DefaultHashBuilder,
    /// For each signal, its place in a row and whether it is the negation.
    columns: Vec<(usize, bool)>,
    branches: Vec<Branch>,
    highs: Vec<u32>,
}

pub(super) struct Class<'a> {
    row: &'a [BddRef],
    columns: &'a [(usize, bool)],
    highs: &'a [u32],
}

impl Class<'_> {
    /// The variables that are 1 in one valuation of the class.
    pub(super) fn high_variables(&self) -> impl Iterator<Item = usize> {
        self.highs.iter().map(|&variable| variable as usize)
    }

    pub(super) fn values(&self) -> impl Iterator<Item = bool> {
        self.columns.iter().map(|&(column, negated)| (self.row[column] == BddRef::TRUE) != negated)
    }
}

impl Classes {
    pub(super) fn for_each(
        &mut self,
        diagrams: &Diagrams,
        allowed: Diagram,
        signals: impl Iterator<Item = Diagram> + Clone,
        mut visit: impl FnMut(Class<'_>),
    ) -> Result<(), LimitError> {
        self.start(allowed, signals);
        let (table, width, forbidden) = (&diagrams.table, self.rows.len(), BddRef::constant(allowed.negated));
        let (mut next, mut count) = ((allowed.function != forbidden).then_some(0), 0);
        while let Some(start) = next {
            let row = &self.rows[start..];
            match top_variable(table, row) {
                Some(variable) => {
                    let highs = self.highs.len();
                    self.branches.extend([true, false].map(|value| Branch {
                        row: start,
                        variable,
                        value,
                        highs,
                    }));
                }
                None => {
                    count += 1;
                    let known = if count == MANY {
                        lower_bound(table, &self.rows[..width], forbidden)
                    } else {
                        count
                    };
                    LimitError::ensure("successors of one state", MAX_CLASSES, known)?;
                    visit(Class { row, columns: &self.columns, highs: &self.highs });
                }
            }
            LimitError::ensure(
                "table entries for the successors of one state",
                MAX_ENTRIES,
                self.rows.len(),
            )?;
            next = self.next_row(table, width, forbidden);
        }
        Ok(())
    }

    fn start(&mut self, allowed: Diagram, signals: impl Iterator<Item = Diagram> + Clone) {
        if self.seen.capacity() > KEPT_ROWS {
            self.seen = HashTable::new();
        }
        self.seen.clear();
        self.highs.clear();
        self.rows.clear();
        self.rows.extend(signals.clone().map(|signal| signal.function));
        self.rows.sort_unstable();
        self.rows.dedup();
        let column = |signal: Diagram| 1 + self.rows.partition_point(|&entry| entry < signal.function);
        self.columns.clear();
        self.columns.extend(signals.map(|signal| (column(signal), signal.negated)));
        self.rows.insert(0, allowed.function);
    }

    /// Takes branches until one leads to a new row that allows some input. That row is then the last.
    fn next_row(&mut self, table: &Bdd, width: usize, forbidden: BddRef) -> Option<usize> {
        let start = self.rows.len();
        while let Some(Branch { row, variable, value, highs }) = self.branches.pop() {
            self.rows.extend_from_within(row..row + width);
            self.rows[start..].iter_mut().for_each(|entry| *entry = assign(table, *entry, variable, value));
            if self.rows[start] != forbidden && self.record(start, width) {
                self.highs.truncate(highs);
                self.highs.extend(value.then_some(variable));
                return Some(start);
            }
            self.rows.truncate(start);
        }
        None
    }

    /// Says whether the row is new.
    fn record(&mut self, start: usize, width: usize) -> bool {
        let row = |start: u32| &self.rows[start as usize..][..width];
        let new = Seen { start: start as u32, hash: self.hasher.hash_one(row(start as u32)) as u32 };
        let is_same = |known: &Seen| known.hash == new.hash && row(known.start) == row(new.start);
        match self.seen.entry(new.spread(), is_same, Seen::spread) {
            Entry::Occupied(_) => false,
            Entry::Vacant(slot) => {
                slot.insert(new);
                true
            }
        }
    }
}

fn top_variable(table: &Bdd, row: &[BddRef]) -> Option<u32> {
    row.iter().filter_map(|&entry| Some(table.decision(entry)?.variable)).min()
}

/// What is left of `entry`, which tests nothing above `variable`, once that has `value`.
#[inline]
fn assign(table: &Bdd, entry: BddRef, variable: u32, value: bool) -> BddRef {
    match table.decision(entry) {
        Some(decision) if decision.variable == variable => [decision.low, decision.high][usize::from(value)],
        _ => entry,
    }
}

/// A number of classes that there certainly are, so that loading a data word is refused without listing its values.
///
/// It follows a few paths down from the first row. Where all that is left is allowed, and k signals each copy another
/// input, there are 2^k classes.
fn lower_bound(table: &Bdd, first: &[BddRef], forbidden: BddRef) -> usize {
    const PATHS: u64 = 16;
    let copied = |&entry: &BddRef| {
        let decision = table.decision(entry)?;
        decision.low.node().or(decision.high.node()).is_none().then_some(decision.variable)
    };
    let mut most = 0;
    for path in 0..PATHS {
        let mut row = first.to_vec();
        while let Some(variable) = top_variable(table, &row) {
            if row[0].node().is_none() {
                most = most.max(row.iter().filter_map(copied).collect::<HashSet<_>>().len());
            }
            let wanted = coin(variable as usize, path);
            let value = wanted != (assign(table, row[0], variable, wanted) == forbidden);
            row.iter_mut().for_each(|entry| *entry = assign(table, *entry, variable, value));
        }
    }
    2_usize.saturating_pow(most as u32)
}
