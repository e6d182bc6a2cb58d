//! Text to formulas and words.
//!
//! | Module | Job |
//! | --- | --- |
//! | `token` | the spellings of the tokens |
//! | `vocabulary` | what a bare word can be |
//! | `term`, `expression` | which stretches of tokens are one proposition, for the model to interpret |
//! | `lexer` | the tokens of a formula: expressions joined, operators cut off names |
//! | `grammar.lalrpop`, `builder` | precedence, and the nodes |
//! | `diagnosis`, `foreign`, `doubts` | why a text is refused, and what to warn of |
//! | `parser`, `file`, `word` | the entry points |
//!
//! All of it takes linear time, and none of it recurses.

mod builder;
mod diagnosis;
mod doubts;
mod expression;
mod file;
mod foreign;
mod lexer;
mod names;
mod parser;
mod term;
mod token;
mod vocabulary;
mod word;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_debug_implementations, private_interfaces, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

pub use file::{FormulaLine, parse_formulas};
pub use names::{find_proposition, spelling_hint};
