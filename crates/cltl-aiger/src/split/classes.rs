//! Listing the values that several decision diagrams can take together.
//!
//! Setting the topmost variable takes a row of diagrams to another row, and a row of constants is a class. The
//! search is depth-first and meets each row once, so it lists each class once, with the first valuation that gives
//! it when 0 comes before 1. It builds no diagram, and costs the number of distinct rows times their length.

use std::hash::BuildHasher;

use cltl_graph::LimitError;
use cltl_guard::{Bdd, BddRef};
use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::diagram::{Diagram, Diagrams};

const MAX_CLASSES: usize = 1 << 21;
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

/// The memory of the search, kept for the next.
#[derive(Default)]
pub(super) struct Classes {
    /// End to end. A row is the diagram of what is allowed, and then each distinct one of the signals.
    rows: Vec<BddRef>,
    /// Where the rows start.
    seen: HashTable<u32>,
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
            match row.iter().filter_map(|&entry| Some(table.decision(entry)?.variable)).min() {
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
                    LimitError::ensure("successors of one state", MAX_CLASSES, count)?;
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
            for entry in &mut self.rows[start..] {
                if let Some(decision) =
                    table.decision(*entry).filter(|decision| decision.variable == variable)
                {
                    *entry = if value { decision.high } else { decision.low };
                }
            }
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
        let (new, hash) = (start as u32, |start: &u32| self.hasher.hash_one(row(*start)));
        match self.seen.entry(hash(&new), |&known| row(known) == row(new), hash) {
            Entry::Occupied(_) => false,
            Entry::Vacant(slot) => {
                slot.insert(new);
                true
            }
        }
    }
}
