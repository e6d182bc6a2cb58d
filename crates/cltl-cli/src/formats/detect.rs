//! Telling the format of a model: by its content, or else by its name. What is left is read as DVE.

use std::path::Path;

use cltl::aiger::Circuit;
use cltl::{Automaton, dve, promela};

use super::format::{Format, Reading};
use super::switches::refuse_others;
use crate::failure::{Failure, Outcome, Status, Within};
use crate::input::Source;
use crate::paths::name;

/// What a command does with a model of any format.
pub(crate) trait Visitor {
    fn visit<F: Format>(&mut self, model: &F) -> Outcome;
}

/// A [`Format`] as a value.
struct Entry<V> {
    recognizes: fn(&mut Source<'_>) -> Outcome<bool>,
    extensions: &'static [&'static str],
    visit_all: fn(Source<'_>, &Reading<'_>, &mut V) -> Outcome,
}

fn entry<F: Format, V: Visitor>() -> Entry<V> {
    Entry { recognizes: F::recognizes, extensions: F::EXTENSIONS, visit_all: visit_all::<F, V> }
}

/// Visits the model in `path`, or each automaton of an HOA stream. Returns the worst status.
pub(crate) fn for_each_model<V: Visitor>(path: &Path, reading: &Reading<'_>, visitor: &mut V) -> Outcome {
    // HOA is first, since the others look at the whole input.
    let formats = [
        entry::<Automaton, V>(),
        entry::<dve::Model, V>(),
        entry::<Circuit, V>(),
        entry::<promela::Model, V>(),
    ];
    let mut source = Source::open(path)?;
    let format = choose(&formats, &mut source).within(name(path))?;
    format.map_or(visit_all::<dve::Model, V> as _, |format| format.visit_all)(source, reading, visitor)
}

fn choose<'f, V>(formats: &'f [Entry<V>], source: &mut Source<'_>) -> Outcome<Option<&'f Entry<V>>> {
    for format in formats {
        if (format.recognizes)(source)? {
            return Ok(Some(format));
        }
    }
    if source.opening(1)?.is_some_and(|opening| opening.is_empty()) {
        return Err(Failure::input("the model is empty"));
    }
    let extension = source.path().extension().unwrap_or_default();
    Ok(formats.iter().find(|format| format.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))))
}

fn visit_all<F: Format, V: Visitor>(source: Source<'_>, reading: &Reading<'_>, visitor: &mut V) -> Outcome {
    let origin = name(source.path());
    refuse_others(reading.switches, F::SWITCHES, F::NAME).within(&origin)?;
    let mut worst = Status::Answered;
    for model in F::read(source, reading).within(&origin)? {
        worst = worst.max(visitor.visit(&model.within(&origin)?)?);
    }
    Ok(worst)
}
