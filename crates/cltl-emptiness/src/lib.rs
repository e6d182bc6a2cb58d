//! Emptiness checks for generalized Buchi graphs, with lassos.
