//! Running a compiled model: `machine` runs its code, and `steps` finds and takes the steps of a state.

pub(crate) mod machine;
pub(crate) mod steps;
