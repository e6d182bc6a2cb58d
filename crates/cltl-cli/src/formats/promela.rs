//! Promela.

use cltl::promela::{Includes, Model, Options, is_promela};
use cltl::{Definitions, Formula, Property};

use super::format::{Format, Reading};
use super::switches::Switch;
use super::words::is_variable;
use crate::failure::Outcome;
use crate::input::Source;
use crate::paths::is_standard;

impl Format for Model {
    const NAME: &str = "a Promela model";
    const EXTENSIONS: &[&str] = &["pml", "pm", "prm", "pr", "prom", "promela", "spin"];
    const SWITCHES: &[Switch] = &[
        Switch::WeakFairness,
        Switch::StrongFairness,
        Switch::RepeatDeadEnds,
        Switch::Macros,
        Switch::IgnoreAssertions,
    ];
    const CHECKS_ASSERTIONS: bool = true;

    fn recognizes(source: &mut Source<'_>) -> Outcome<bool> {
        Ok(is_promela(source.text()?))
    }

    fn read(mut source: Source<'_>, reading: &Reading<'_>) -> Outcome<impl Iterator<Item = Outcome<Self>>> {
        let mut options = Options::new().with_includes(Includes::Anywhere);
        if !is_standard(source.path()) {
            options = options.with_path(source.path());
        }
        for argument in &reading.options.macros {
            let (name, value) = argument.split_once('=').unwrap_or((argument, "1"));
            options = options.with_macro(name, value);
        }
        let model = Self::parse_with(source.text()?, &options)?
            .with_fairness(reading.options.fairness())
            .with_assertions(!reading.options.ignore_assertions);
        Ok([Ok(model)].into_iter())
    }

    /// What is a Promela expression, and uses no earlier definition, is read as one.
    fn define(&self, text: &str, earlier: &Definitions) -> Outcome<Formula> {
        let is_defined = |name: &String| earlier.names().any(|defined| defined == name);
        match (text.parse::<Formula>(), self.expression(text)) {
            (Ok(formula), _) if formula.propositions().iter().any(is_defined) => Ok(formula),
            (_, Ok(_)) => Ok(Formula::proposition(text)),
            (Err(_), Err(error)) if !text.contains('"') => Err(error.into()),
            (formula, Err(_)) => Ok(formula?),
        }
    }

    /// Any variable may be one.
    fn is_number(&self, name: &str) -> bool {
        is_variable(name) && self.expression(name).is_ok()
    }

    fn warnings(&self, _checks_properties: bool) -> Vec<String> {
        self.warnings().iter().map(ToString::to_string).collect()
    }

    fn properties(&self) -> Outcome<Vec<Property>> {
        Ok(self.properties().to_vec())
    }
}
