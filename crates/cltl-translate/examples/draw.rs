//! Draws the automaton of a formula, using nothing but `cltl-logic` and `cltl-translate`.
//!
//! ```text
//! cargo run -p cltl-translate --example draw -- 'F(p & G> !q)' | dot -Tsvg > wait.svg
//! ```

#![allow(clippy::print_stdout, clippy::print_stderr)]

use std::error::Error;
use std::process::ExitCode;

use cltl_logic::Formula;
use cltl_translate::{Options, translate_with};

fn draw(text: &str, options: &Options) -> Result<(), Box<dyn Error>> {
    let formula: Formula = text.parse()?;
    let automaton = translate_with(&formula, options)?;
    let (states, edges) = (automaton.state_count(), automaton.edge_count());
    eprintln!("states: {states}, edges: {edges}, counters: {}", automaton.counter_count());
    print!("{}", automaton.to_dot()?);
    Ok(())
}

fn main() -> ExitCode {
    let (flags, formulas): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word == "--unreduced");
    let options = if flags.is_empty() { Options::new() } else { Options::unreduced() };
    let formula = formulas.first().map_or("F(p & G> !q)", String::as_str);
    draw(formula, &options).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
