//! `--define NAME=EXPR`.

use cltl::{Definitions, Formula};

use super::doubts::Subject;
use crate::failure::{Failure, Outcome, Within};

/// The name and the expression of an argument.
pub(crate) fn split(argument: &str) -> Outcome<(&str, &str)> {
    argument
        .split_once('=')
        .map(|(name, text)| (name.trim(), text.trim()))
        .filter(|(name, text)| !name.is_empty() && !text.starts_with('='))
        .ok_or_else(|| Failure::input(format_args!("--define {argument}: expected NAME=EXPR")))
}

/// Defines each name as what `read` makes of the name, its expression and the earlier definitions.
pub(crate) fn definitions(
    arguments: &[String],
    subject: Subject<'_>,
    read: impl Fn(&str, &str, &Definitions) -> Outcome<Formula>,
) -> Outcome<Definitions> {
    let (mut definitions, mut doubts) = (Definitions::new(), Vec::new());
    for argument in arguments {
        let (name, text) = split(argument)?;
        let origin = format!("--define {name}");
        let formula = read(name, text, &definitions).within(&origin)?;
        let as_formula = Formula::parse_with_warnings(text).ok().filter(|(parsed, _)| *parsed == formula);
        doubts.extend(as_formula.map(|(_, warnings)| (origin.clone(), warnings)));
        // `x=x` only gives a proposition the name that it has.
        if formula != Formula::proposition(name) {
            definitions.define(name, formula).within(&origin)?;
        }
    }
    subject.heed(doubts.iter().map(|(origin, warnings)| (origin.as_str(), warnings)))?;
    Ok(definitions)
}

/// Reads every expression as a formula.
pub(crate) fn plain_formula(_: &str, text: &str, _: &Definitions) -> Outcome<Formula> {
    Ok(text.parse()?)
}

/// Reads expressions over a word with these propositions. It may have a whole expression as one name, and
/// its own values for a defined name stand if it lacks what the definition uses.
pub(crate) fn over_word(names: &[String]) -> impl Fn(&str, &str, &Definitions) -> Outcome<Formula> {
    move |name, text, earlier| {
        let known = |name: &str| names.iter().map(String::as_str).chain(earlier.names()).any(|it| it == name);
        let formula = if known(text) { Ok(Formula::proposition(text)) } else { text.parse::<Formula>() };
        let computable =
            formula.as_ref().is_ok_and(|body| body.propositions().iter().all(|name| known(name)));
        Ok(if known(name) && !computable { Formula::proposition(name) } else { formula? })
    }
}
