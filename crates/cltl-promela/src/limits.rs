//! How large a model and its states may be. The preprocessor and the parser have limits of their own.

use crate::error::Limit;

/// Processes, channels and `mtype` names are numbered in one byte, as in Spin.
pub(crate) const PROCESSES: Limit = Limit { most: 255, unit: "processes" };
pub(crate) const PROCTYPES: Limit = Limit { most: 255, unit: "process types" };
pub(crate) const CHANNELS: Limit = Limit { most: 255, unit: "channels" };
pub(crate) const MTYPE_NAMES: Limit = Limit { most: 255, unit: "names in one `mtype`" };

pub(crate) const STATE: Limit = Limit { most: 1 << 22, unit: "bytes in one state" };
/// Counts what a short text can multiply: elements of arrays, fields of structures, and their uses in messages.
pub(crate) const VALUES: Limit =
    Limit { most: 1 << 22, unit: "values in variables, structures and messages" };
pub(crate) const CHOICES: Limit = Limit { most: 1 << 22, unit: "transitions in one process" };

pub(crate) const STATEMENTS: Limit =
    Limit { most: 1 << 25, unit: "statements in the `atomic` and `d_step` sequences from one state" };
pub(crate) const STEPS: Limit = Limit { most: 1 << 22, unit: "steps from one state" };
pub(crate) const SUCCESSOR_BYTES: Limit =
    Limit { most: 1 << 28, unit: "bytes in the successors of one state" };
