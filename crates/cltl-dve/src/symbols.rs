//! What the names of a model stand for.

use cltl_machine::{Cell, Field, Row, Width};
use indexmap::{IndexMap, IndexSet};

/// Names in order of declaration.
pub(crate) type Table<T> = IndexMap<Box<str>, T, hashbrown::DefaultHashBuilder>;

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    pub(crate) globals: Table<Variable>,
    pub(crate) channels: Table<Channel>,
    pub(crate) processes: Table<Process>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    /// Where its initial value lies among the constants.
    pub(crate) initial: Row,
    /// Where it lies in a state. What no transition writes to takes no room there.
    pub(crate) live: Option<Row>,
    pub(crate) is_array: bool,
}

#[derive(Debug)]
pub(crate) struct Channel {
    /// Empty if the channel is untyped.
    pub(crate) fields: Box<[Width]>,
    pub(crate) buffer: Option<Buffer>,
}

/// A queue of messages, oldest first. Unused places hold zeros.
#[derive(Debug)]
pub(crate) struct Buffer {
    pub(crate) capacity: u32,
    pub(crate) count: Cell,
    /// One row for each field.
    pub(crate) columns: Box<[Row]>,
}

#[derive(Debug)]
pub(crate) struct Process {
    pub(crate) states: IndexSet<Box<str>, hashbrown::DefaultHashBuilder>,
    pub(crate) control: Control,
    pub(crate) locals: Table<Variable>,
}

/// Where a state says which of its states a process is in. A process with only one needs no place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Control {
    cell: Option<Cell>,
    /// A faster way to read the cell, unless it is too wide.
    field: Option<Field>,
}

impl Control {
    pub(crate) fn new(cell: Option<Cell>) -> Self {
        Self { cell, field: cell.map_or(Some(Field::ZERO), Field::of) }
    }

    pub(crate) fn cell(&self) -> Option<Cell> {
        self.cell
    }

    #[inline(always)]
    pub(crate) fn read(&self, state: &[u8]) -> u32 {
        match self.field {
            Some(field) => field.read(state),
            None => self.read_wide(state),
        }
    }

    #[cold]
    fn read_wide(&self, state: &[u8]) -> u32 {
        self.cell.map_or(0, |cell| cell.read(state) as u32)
    }
}

/// The name of entry `index` of a table.
pub(crate) fn name_at<T>(table: &Table<T>, index: u32) -> &str {
    table.get_index(index as usize).map_or("?", |(name, _)| name)
}

impl Process {
    pub(crate) fn state_name(&self, index: u32) -> &str {
        self.states.get_index(index as usize).map_or("?", |name| name)
    }
}
