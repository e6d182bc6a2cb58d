//! DVE.

use cltl::dve::Model;
use cltl::{Definitions, Formula, Property};

use super::format::{Format, Reading};
use super::switches::Switch;
use super::words::{has_pair, is_variable};
use crate::failure::{Failure, Outcome};
use crate::input::Source;

impl Format for Model {
    const NAME: &str = "a DVE model";
    const EXTENSIONS: &[&str] = &["dve"];
    const SWITCHES: &[Switch] = &[Switch::WeakFairness, Switch::StrongFairness, Switch::RepeatDeadEnds];

    fn recognizes(source: &mut Source<'_>) -> Outcome<bool> {
        Ok(has_pair(source.text()?, |first, second| first == "system" && matches!(second, "async" | "sync")))
    }

    fn read(mut source: Source<'_>, reading: &Reading<'_>) -> Outcome<impl Iterator<Item = Outcome<Self>>> {
        let model = Self::parse(source.text()?)?.with_fairness(reading.options.fairness());
        Ok([Ok(model)].into_iter())
    }

    /// What is a DVE expression is read as one.
    fn define(&self, text: &str, earlier: &Definitions) -> Outcome<Formula> {
        let is_defined = |name: &str| earlier.names().any(|defined| defined == name);
        let is_name = |text: &String| text.chars().all(is_in_name);
        let formula = text.parse::<Formula>().ok().filter(Formula::is_boolean);
        let names = formula.iter().flat_map(Formula::propositions).collect::<Vec<_>>();
        match (formula, self.expression(text)) {
            (Some(formula), Err(_)) => Ok(formula),
            (Some(formula), Ok(_)) if names.iter().any(|name| is_defined(name)) => Ok(formula),
            (Some(_), Ok(_)) if names.iter().all(is_name) && groups_differently(text) => Err(Failure::input(
                "DVE and formulas give these operators different precedence; add brackets to say which comes first",
            )),
            (_, Ok(_)) => {
                match text.replace("->", ".").split(|c| !is_in_name(c)).find(|word| is_defined(word)) {
                    Some(word) => Err(Failure::input(format_args!(
                        "`{word}` is a name of the model and also an earlier definition; give the definition another name"
                    ))),
                    None => Ok(Formula::proposition(text)),
                }
            }
            (None, Err(_)) if text.contains('"') => Ok(text.parse()?),
            (None, Err(error)) => Err(error.into()),
        }
    }

    /// Every variable is one, and no `P.s`.
    fn is_number(&self, name: &str) -> bool {
        is_variable(name)
            && !name.split('[').next().is_some_and(|head| head.contains('.'))
            && self.expression(name).is_ok()
    }

    fn warnings(&self, checks_properties: bool) -> Vec<String> {
        let warnings = self.warnings().iter().filter(|it| !(checks_properties && it.is_about_property()));
        warnings.map(ToString::to_string).collect()
    }

    fn warnings_of(&self, expression: &str) -> Vec<String> {
        self.expression(expression).iter().flat_map(|it| it.warnings()).map(ToString::to_string).collect()
    }

    fn properties(&self) -> Outcome<Vec<Property>> {
        Ok(self.properties()?)
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}

/// Whether DVE might group the Boolean operators of `text` otherwise than a formula does. It has one level
/// for `& | ^` and a looser one for `&& ||`, where a formula puts every `and` before every `or`.
fn groups_differently(text: &str) -> bool {
    // The last operator at each depth of brackets.
    let mut last = vec![""];
    let mut rest = text;
    while let Some(start) = rest.find(['(', ')', '&', '|', '^']) {
        let length = if rest[start..].starts_with("&&") || rest[start..].starts_with("||") { 2 } else { 1 };
        match (&rest[start..start + length], last.last_mut()) {
            ("(", _) => last.push(""),
            (")", _) => drop(last.pop()),
            (operator, Some(previous)) => {
                let agreed =
                    *previous == operator || matches!((*previous, operator), ("" | "&", _) | ("&&", "||"));
                if !agreed {
                    return true;
                }
                *previous = operator;
            }
            (_, None) => {}
        }
        rest = &rest[start + length..];
    }
    false
}

#[cfg(test)]
mod tests {
    use super::groups_differently;

    #[test]
    fn only_operators_that_dve_groups_otherwise_need_brackets() {
        for same in ["a", "a & b | c", "a && b || c", "a | b | c", "(a | b) & c", "a | (b & c)", "a & b && c"]
        {
            assert!(!groups_differently(same), "{same}");
        }
        for different in ["a | b & c", "a || b && c", "a && b | c", "a | b ^ c", "(a | b & c) & d"] {
            assert!(groups_differently(different), "{different}");
        }
    }
}
