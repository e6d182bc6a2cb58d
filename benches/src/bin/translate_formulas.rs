//! Translates the formulas on standard input, one a line, for `translate_vs_spot.py`.
//!
//! Prints the seconds that parsing and translating all of them took, then their automata in HOA. With the
//! argument `--buchi` the automata have one acceptance set, on states.

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::time::Instant;

use cltl_translate::{Degeneralization, Options, translate_with};

fn main() -> Result<(), Box<dyn Error>> {
    let mut options = Options::new();
    if std::env::args().any(|argument| argument == "--buchi") {
        options = options.degeneralize(Degeneralization::StateBased);
    }
    let formulas = io::read_to_string(io::stdin())?;
    let start = Instant::now();
    let mut automata = Vec::new();
    for line in formulas.lines() {
        automata.push(translate_with(&line.parse()?, &options).map_err(|error| format!("{line}: {error}"))?);
    }
    let mut output = BufWriter::new(io::stdout().lock());
    writeln!(output, "{}", start.elapsed().as_secs_f64())?;
    for automaton in &automata {
        cltl_hoa::write(automaton, &mut output)?;
    }
    Ok(output.flush()?)
}
