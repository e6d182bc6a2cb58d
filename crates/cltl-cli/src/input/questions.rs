//! The formulas and automata that the arguments give.

use std::path::PathBuf;

use cltl::Limits;
use cltl::logic::parse_formulas;

use super::item::Item;
use super::source::{Source, read_text};
use crate::args::FormulaArgs;
use crate::failure::{Failure, Outcome, Within};
use crate::paths::name;

pub(crate) const NOTHING_TO_ASK: &str = "there is nothing to ask: give a formula with -f FORMULA or -F FILE";

/// Formulas from arguments, each called `what`, or as in "formula 2" if there are several.
pub(crate) fn numbered(what: &str, texts: &[String]) -> Outcome<Vec<Item>> {
    let origin =
        |index: usize| if texts.len() > 1 { format!("{what} {}", index + 1) } else { what.to_owned() };
    texts.iter().enumerate().map(|(index, text)| Item::argument(text, origin(index))).collect()
}

/// Formulas from arguments come first, then those from files, then automata. There is at least one.
pub(crate) fn questions(formulas: &FormulaArgs, automata: &[PathBuf], limits: &Limits) -> Outcome<Vec<Item>> {
    let mut items = numbered("formula", &formulas.formula)?;
    for path in &formulas.formulas {
        let lines = parse_formulas(&read_text(path)?).within(name(path))?;
        if lines.is_empty() {
            return Err(Failure::input("the file has no formula").within(name(path)));
        }
        items.extend(lines.into_iter().map(|line| Item::line(line, name(path))));
    }
    for path in automata {
        let stream = Source::open(path)?.into_stream();
        for automaton in cltl::hoa::Reader::new(stream).limits(limits.without_state_limit()) {
            items.push(Item::automaton(automaton.within(name(path))?, name(path)));
        }
    }
    if items.is_empty() { Err(Failure::input(NOTHING_TO_ASK)) } else { Ok(items) }
}
