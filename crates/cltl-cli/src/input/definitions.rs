//! `--define NAME=EXPR`, where the expression is a formula or is in the language of the model.

use cltl::{Definitions, Formula};

use crate::failure::{Failure, Outcome, Within};

/// What the expressions are about.
pub(crate) enum Subject<'a> {
    /// A DVE model: what is a DVE expression is read as one.
    Dve(&'a cltl::dve::Model),
    /// A word with these propositions. It may have a whole expression as one name, and its own values
    /// for a defined name stand if it lacks what the definition uses.
    Word(&'a [String]),
    Other,
}

pub(crate) fn definitions(arguments: &[String], subject: &Subject<'_>) -> Outcome<Definitions> {
    let mut definitions = Definitions::new();
    for argument in arguments {
        let (name, text) = argument
            .split_once('=')
            .map(|(name, text)| (name.trim(), text.trim()))
            .filter(|(name, text)| !name.is_empty() && !text.starts_with('='))
            .ok_or_else(|| Failure::input(format_args!("--define {argument}: expected NAME=EXPR")))?;
        let origin = format!("--define {name}");
        let formula = match subject {
            Subject::Word(names) => {
                let known = |name: &str| {
                    names.iter().map(String::as_str).chain(definitions.names()).any(|known| known == name)
                };
                let formula =
                    if known(text) { Ok(Formula::proposition(text)) } else { text.parse::<Formula>() };
                if known(name)
                    && !formula.as_ref().is_ok_and(|body| body.propositions().iter().all(|name| known(name)))
                {
                    continue;
                }
                formula.within(&origin)?
            }
            Subject::Dve(model) => over_dve(text, model, &definitions).within(&origin)?,
            _ => text.parse().within(&origin)?,
        };
        // `x=x` only gives a proposition the name that it has.
        if formula != Formula::proposition(name) {
            definitions.define(name, formula).within(&origin)?;
        }
    }
    Ok(definitions)
}

fn over_dve(text: &str, model: &cltl::dve::Model, earlier: &Definitions) -> Outcome<Formula> {
    let formula = text.parse::<Formula>().ok().filter(Formula::is_boolean);
    let is_defined = |name: &String| earlier.names().any(|defined| defined == name);
    match (formula, model.expression(text)) {
        (Some(formula), Err(_)) => Ok(formula),
        (Some(formula), Ok(_)) if formula.propositions().iter().any(is_defined) => Ok(formula),
        (Some(_), Ok(_)) if groups_differently(text) => Err(Failure::input(
            "DVE and formulas give these operators different precedence; add brackets to say which comes first",
        )),
        (_, Ok(_)) => {
            let qualified = text.replace("->", ".");
            let mut words =
                qualified.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').map(str::to_owned);
            match words.find(is_defined) {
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
