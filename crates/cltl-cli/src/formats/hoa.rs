//! HOA: a stream of automata, each a model.

use cltl::Automaton;

use super::format::{Format, Reading};
use super::switches::Switch;
use crate::failure::Outcome;
use crate::input::Source;

impl Format for Automaton {
    const NAME: &str = "an HOA automaton";
    const EXTENSIONS: &[&str] = &["hoa"];
    const SWITCHES: &[Switch] = &[];

    fn recognizes(source: &mut Source<'_>) -> Outcome<bool> {
        Ok(source.opening(4)?.is_some_and(|opening| opening == b"HOA:"))
    }

    fn read(source: Source<'_>, reading: &Reading<'_>) -> Outcome<impl Iterator<Item = Outcome<Self>>> {
        // The limit on states is for the search, which can still say what it has found by then.
        let reader =
            cltl::hoa::Reader::new(source.into_stream()).limits(reading.limits.without_state_limit());
        Ok(reader.map(|automaton| Ok(automaton?)))
    }

    fn exported_propositions(&self) -> &[String] {
        self.propositions()
    }
}
