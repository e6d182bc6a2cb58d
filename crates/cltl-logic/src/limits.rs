//! The sizes past which this crate refuses, with an error whose [`is_limit`](crate::Error::is_limit)
//! is true. A later release may raise them.

/// The deepest nesting of operators, and of brackets, in a formula's text.
pub const NESTING: u64 = 1_000_000;

/// The largest number in `X[n]`, `F[m:n]` and `G[m:n]`.
pub const RANGE: u64 = 100_000;

/// The most steps that the ranges of one formula, or of one file of formulas, may add up to.
pub const RANGE_TOTAL: u64 = 2_000_000;

/// The most stages in an unfolding: the bound times the number of distinct cost operators.
pub const UNFOLDED_STAGES: u64 = 1_000_000;

/// The most bytes in a printed formula.
pub const PRINTED_BYTES: u64 = 64 << 20;

/// The most letters times propositions in a word's text.
pub const WORD_BITS: u64 = 1 << 31;
