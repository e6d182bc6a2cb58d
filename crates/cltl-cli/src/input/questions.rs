//! The formulas, automata and assumptions of a command, with where each was written.

use std::path::PathBuf;

use cltl::logic::{FormulaLine, find_proposition, parse_formulas, spelling_hint};
use cltl::{Automaton, Formula, Limits, Measure};

use super::{name, open, read_text};
use crate::args::FormulaArgs;
use crate::failure::{Failure, Outcome, Within};

enum Content {
    Argument(Formula),
    Line(FormulaLine),
    Automaton(Automaton),
}

/// One formula or automaton.
pub(crate) struct Item {
    content: Content,
    /// The formula as it was typed, or the name of the automaton.
    pub(crate) text: String,
    /// The argument or file that it comes from.
    pub(crate) origin: String,
}

impl Item {
    fn argument(text: &str, origin: String) -> Outcome<Self> {
        Ok(Self { content: Content::Argument(text.parse().within(&origin)?), text: text.to_owned(), origin })
    }

    pub(crate) fn measure(&self) -> Measure<'_> {
        match &self.content {
            Content::Argument(formula) => formula.into(),
            Content::Line(line) => line.formula().into(),
            Content::Automaton(automaton) => automaton.into(),
        }
    }

    pub(crate) fn formula(&self) -> Option<&Formula> {
        if let Measure::Formula(formula) = self.measure() { Some(formula) } else { None }
    }

    pub(crate) fn propositions(&self) -> Vec<String> {
        self.measure().propositions()
    }
}

/// Everything that a command asks about.
pub(crate) struct Questions {
    pub(crate) items: Vec<Item>,
    pub(crate) assumptions: Vec<Item>,
}

/// "formula", or "formula 2" if there are several.
fn numbered(what: &str, texts: &[String]) -> Outcome<Vec<Item>> {
    let origin =
        |index: usize| if texts.len() > 1 { format!("{what} {}", index + 1) } else { what.to_owned() };
    texts.iter().enumerate().map(|(index, text)| Item::argument(text, origin(index))).collect()
}

impl Questions {
    /// Formulas from arguments come first, then those from files, then automata.
    pub(crate) fn read(
        formulas: &FormulaArgs,
        automata: &[PathBuf],
        assume: &[String],
        limits: &Limits,
    ) -> Outcome<Self> {
        let mut items = numbered("formula", &formulas.formula)?;
        for path in &formulas.formulas {
            let lines = parse_formulas(&read_text(path)?).within(name(path))?;
            if lines.is_empty() {
                return Err(Failure::input("the file has no formula").within(name(path)));
            }
            let item = |line: FormulaLine| Item {
                text: line.text().to_owned(),
                content: Content::Line(line),
                origin: name(path),
            };
            items.extend(lines.into_iter().map(item));
        }
        for path in automata {
            for automaton in cltl::hoa::Reader::new(open(path)?).limits(limits.without_state_limit()) {
                let automaton = automaton.within(name(path))?;
                let text = automaton.name().map_or_else(|| name(path), str::to_owned);
                items.push(Item { content: Content::Automaton(automaton), text, origin: name(path) });
            }
        }
        if items.is_empty() {
            return Err(Failure::input("there is nothing to ask: give a formula with -f FORMULA or -F FILE"));
        }
        Ok(Self { items, assumptions: numbered("assumption", assume)? })
    }

    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.items.iter().filter_map(Item::formula)
    }

    /// The failure for `error`, which points at the proposition if that is its cause.
    pub(crate) fn locate(&self, error: cltl::Error, model: &str) -> Failure {
        let Some(name) = error.proposition().map(str::to_owned) else {
            return if error.kind() == cltl::ErrorKind::System {
                Failure::from(error).within(model)
            } else {
                error.into()
            };
        };
        let mut all = self.items.iter().chain(&self.assumptions);
        let Some(item) = all.find(|item| item.propositions().contains(&name)) else {
            return Failure::from(error).within("--define");
        };
        let place = match &item.content {
            Content::Argument(_) => find_proposition(&item.text, &name),
            Content::Line(line) => line.find_proposition(&name),
            Content::Automaton(_) => None,
        };
        // An error with several lines has a caret of its own, inside the proposition.
        let has_caret = error.to_string().contains('\n');
        let mut failure = Failure::from(error);
        if let Some(place) = place {
            failure = failure.within(&place);
            if !has_caret {
                failure = failure.with_note(place.excerpt());
            }
            if let Some(hint) = spelling_hint(&item.text, &name) {
                failure = failure.with_note(hint);
            }
        }
        failure.within(&item.origin)
    }
}
