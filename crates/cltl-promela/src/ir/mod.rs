//! A model with its names resolved: what `lower` makes, `compile` turns into code and `reduce` analyses.

pub(crate) mod action;
pub(crate) mod data;
pub(crate) mod definition;
pub(crate) mod expr;
pub(crate) mod graph;
pub(crate) mod names;
