//! One model, made ready for the questions of a command.

use cltl::emptiness::NestedDfs;
use cltl::{Analysis, Definitions, ErrorKind, Focus, Limits};

use super::setup;
use crate::args::{EmptinessName, SearchArgs};
use crate::failure::Failure;
use crate::formats::Format;
use crate::input::Item;
use crate::paths;

pub(super) struct Inquiry<'a, F: Format> {
    pub(super) model: &'a F,
    pub(super) analysis: Analysis<'a, F>,
    /// What a message calls the model.
    pub(super) origin: String,
    definitions: Definitions,
    assumptions: &'a [Item],
    reduces: bool,
}

impl<'a, F: Format> Inquiry<'a, F> {
    pub(super) fn new(
        model: &'a F,
        args: &SearchArgs,
        definitions: Definitions,
        assumptions: &'a [Item],
        limits: &Limits,
    ) -> Self {
        let mut analysis = setup::analysis(model, &args.options, limits)
            .definitions(definitions.clone())
            .strategy(args.strategy.into())
            .jump(args.jump.into())
            .stop_early(!args.exhaustive)
            .witnesses(!args.report.no_witness);
        if matches!(args.emptiness, EmptinessName::NestedDfs) {
            analysis = analysis.emptiness_check(NestedDfs::new());
        }
        analysis = assumptions.iter().filter_map(Item::formula).cloned().fold(analysis, Analysis::assume);
        let origin = args.model.as_deref().map(paths::name).unwrap_or_default();
        Self { model, analysis, origin, definitions, assumptions, reduces: !args.options.no_reduction }
    }

    /// `items`, and what every question rests on.
    fn with_context<'i>(&self, items: impl IntoIterator<Item = &'i Item>) -> impl Iterator<Item = &'i Item>
    where
        'a: 'i,
    {
        items.into_iter().chain(self.assumptions)
    }

    /// The expressions of the model that `items` rest on.
    pub(super) fn expressions<'i>(&self, items: impl IntoIterator<Item = &'i Item>) -> Vec<String>
    where
        'a: 'i,
    {
        setup::underlying(self.with_context(items).flat_map(Item::propositions), &self.definitions)
    }

    /// The failure for an error in answering `items`, which points at its cause.
    pub(super) fn explain(&self, items: &[Item], error: cltl::Error) -> Failure {
        let Some(name) = error.proposition().map(str::to_owned) else {
            return match error.kind() {
                ErrorKind::System => Failure::from(error).within(&self.origin),
                ErrorKind::Limit => {
                    let focus = Focus::new(self.expressions(items)).keeping_states(!self.reduces);
                    setup::sized_failure(self.model, &focus, error)
                }
                _ => error.into(),
            };
        };
        match self.with_context(items).find(|item| item.propositions().contains(&name)) {
            Some(item) => item.blame(&name, error.into()),
            None => {
                let uses_it = |defined: &&str| {
                    setup::underlying([defined.to_string()], &self.definitions).contains(&name)
                };
                let defined = self.definitions.names().find(uses_it);
                Failure::from(error)
                    .within(defined.map_or_else(|| self.origin.clone(), |it| format!("--define {it}")))
            }
        }
    }
}
