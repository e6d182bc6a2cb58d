//! One model, made ready for the questions of a command.

use cltl::emptiness::NestedDfs;
use cltl::{Analysis, Definitions, ErrorKind, Focus, Limits};

use super::setup;
use crate::args::{EmptinessName, SearchArgs};
use crate::failure::Failure;
use crate::formats::Format;
use crate::input::{Item, Rules};
use crate::paths;

pub(super) struct Inquiry<'a, F: Format> {
    pub(super) model: &'a F,
    pub(super) analysis: Analysis<'a, F>,
    /// What a message calls the model.
    pub(super) origin: String,
    pub(super) definitions: Definitions,
    assumptions: &'a [Item],
    rules: Rules,
    reduces: bool,
}

impl<'a, F: Format> Inquiry<'a, F> {
    pub(super) fn new(
        model: &'a F,
        args: &SearchArgs,
        definitions: Definitions,
        assumptions: &'a [Item],
        rules: Rules,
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
        if !rules.is_empty() {
            analysis = analysis.weights(rules.weights.clone());
        }
        analysis = assumptions.iter().filter_map(Item::formula).cloned().fold(analysis, Analysis::assume);
        let origin = args.model.as_deref().map(paths::name).unwrap_or_default();
        Self { model, analysis, origin, definitions, assumptions, rules, reduces: !args.options.no_reduction }
    }

    pub(super) fn is_weighted(&self) -> bool {
        !self.rules.is_empty()
    }

    /// `items`, and what every question rests on.
    fn with_context<'i>(
        &'i self,
        items: impl IntoIterator<Item = &'i Item>,
    ) -> impl Iterator<Item = &'i Item> {
        items.into_iter().chain(self.assumptions).chain(&self.rules.conditions)
    }

    /// The expressions of the model that `items` rest on.
    pub(super) fn focus<'i>(&'i self, items: impl IntoIterator<Item = &'i Item>) -> Focus {
        let propositions =
            setup::underlying(self.with_context(items).flat_map(Item::propositions), &self.definitions);
        Focus::new(propositions).with_quantities(&self.rules.quantities).keeping_states(!self.reduces)
    }

    /// The failure for an error in answering `items`, which points at its cause.
    pub(super) fn explain(&self, items: &[Item], error: cltl::Error) -> Failure {
        let Some(name) = error.proposition().map(str::to_owned) else {
            return match error.kind() {
                ErrorKind::System => Failure::from(error).within(&self.origin),
                ErrorKind::Limit => setup::sized_failure(self.model, &self.focus(items), error),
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
