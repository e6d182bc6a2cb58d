//! `--define NAME=EXPR`.

use cltl::{Definitions, Formula};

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
    read: impl Fn(&str, &str, &Definitions) -> Outcome<Formula>,
) -> Outcome<Definitions> {
    let mut definitions = Definitions::new();
    for argument in arguments {
        let (name, text) = split(argument)?;
        let origin = format!("--define {name}");
        let formula = read(name, text, &definitions).within(&origin)?;
        // `x=x` only gives a proposition the name that it has.
        if formula != Formula::proposition(name) {
            definitions.define(name, formula).within(&origin)?;
        }
    }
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
