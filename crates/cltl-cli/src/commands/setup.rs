//! What every command that has a model does first.

use std::collections::HashSet;

use cltl::{Analysis, Definitions, Focus, Formula, Limits};

use crate::args::ModelArgs;
use crate::failure::{Failure, Outcome};
use crate::formats::Format;
use crate::input::{self, Subject};
use crate::output::{text, warn_of_each};

pub(super) fn analysis<'a, F: Format>(model: &'a F, options: &ModelArgs, limits: &Limits) -> Analysis<'a, F> {
    Analysis::new(model)
        .threads(options.threads)
        .limits(limits.clone())
        .dead_ends(options.dead_ends.map_or_else(|| model.dead_ends(), Into::into))
        .reductions(!options.no_reduction)
}

pub(super) fn definitions<F: Format>(model: &F, arguments: &[String]) -> Outcome<Definitions> {
    let subject = Subject::Model(&|name| model.is_number(name));
    input::definitions(arguments, subject, |_, text, earlier| model.define(text, earlier))
}

/// The model's own propositions that `names` stand for, each once.
pub(super) fn underlying(names: impl IntoIterator<Item = String>, definitions: &Definitions) -> Vec<String> {
    let mut seen = HashSet::new();
    let distinct = names.into_iter().filter(|name| seen.insert(name.clone()));
    definitions.expand(&Formula::all(distinct.map(Formula::proposition))).propositions()
}

/// The failure for `error`. At a limit it says how large the question is, if the format can tell.
pub(super) fn sized_failure<F: Format>(model: &F, focus: &Focus, error: cltl::Error) -> Failure {
    match error.is_limit().then(|| model.size_of_question(focus)).flatten() {
        Some(size) => Failure::from(error).with_note(size),
        None => error.into(),
    }
}

pub(super) fn warn_of_model<F: Format>(model: &F, origin: &str, checks_properties: bool) {
    warn_of_each(model.warnings(checks_properties).iter().map(|warning| format!("{origin}: {warning}")));
}

pub(super) fn warn_of_expressions<F: Format>(model: &F, focus: &Focus) {
    warn_of_each(focus.propositions().iter().chain(focus.quantities()).flat_map(|expression| {
        let warnings = model.warnings_of(expression).into_iter();
        warnings.map(|warning| format!("in {:?}: {warning}", text::short(expression)))
    }));
}
