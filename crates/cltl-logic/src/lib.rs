//! Cost LTL: formulas, their syntax, and their exact values on lasso words.
//!
//! Cost LTL adds counting to linear temporal logic. `a U<= b` holds at a bound `n` when `b` comes and
//! `a` fails at most `n` times before it does. The *cost* of a formula on a word is the least bound
//! at which it holds.
//!
//! ```
//! # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::*; }
//! use cltl::{Formula, Level, Value, Word};
//!
//! let wait: Formula = "G(request -> F<= grant)".parse()?;
//! let word: Word = "request; !grant; cycle{!grant; grant}".parse()?;
//! assert_eq!(wait.cost_on(&word)?, Value::Finite(3));
//!
//! // The negation is in the dual logic, and holds at exactly the other bounds.
//! assert_eq!(wait.dual().to_string(), "F(request & G> !grant)");
//! assert_eq!(wait.dual().level_on(&word)?, Level::Finite(2));
//!
//! // Fixing the bound leaves plain LTL.
//! assert_eq!(wait.unfold(1)?.to_string(), "G(!request | (X(false U grant) U grant))");
//! # Ok::<(), cltl::logic::Error>(())
//! ```
//!
//! Start at [`Formula`] and [`Word`]; [`patterns`] has the usual questions ready made. For text that a person
//! typed, [`Formula::parse_with_warnings`] also says where it may not mean what was intended. The logics are
//! those of Colange, Racordon and Buchs, *A CEGAR-like Approach for Cost LTL Bounds*.
//!
//! With the `serde` feature, formulas and words serialize as their text, and a value as a number or
//! `"inf"`.

mod definitions;
mod error;
mod evaluate;
mod formula;
pub mod limits;
mod name;
pub mod patterns;
#[cfg(feature = "serde")]
mod serialize;
pub mod source;
mod syntax;
mod value;
mod warning;
mod word;

pub use definitions::Definitions;
pub use error::Error;
pub use formula::{Formula, View};
pub use name::quote_proposition;
pub use syntax::{FormulaLine, find_proposition, parse_formulas, spelling_hint};
pub use value::{Level, Logic, Value};
pub use warning::{Warning, WarningKind, Warnings};
pub use word::{Letter, Word};
