//! `eval`.

use cltl::{Formula, Level, Limits, Logic, Measure, Value, Word};

use crate::args::EvalArgs;
use crate::failure::{Outcome, Status, Within};
use crate::input::Subject;
use crate::output::{Output, json, text, warn};
use crate::{input, paths, supervise};

pub(crate) fn eval(args: &EvalArgs, out: &mut Output) -> Outcome {
    let (limits, measures) = (supervise::limits(&args.limits)?, &args.measures);
    let items = input::questions(&measures.formulas, &measures.automaton, &limits)?;
    let word: Word = match &args.word_file {
        Some(path) => input::read_text(path)?.parse().within(paths::name(path))?,
        None => args.word.as_deref().unwrap_or_default().parse().within("word")?,
    };
    let subject = Subject::Model(&|_| false);
    input::heed_warnings(&items, subject)?;
    let definitions =
        input::definitions(&measures.formulas.define, subject, input::over_word(word.propositions()))?;
    let extended = definitions.extend_word(&word);
    for item in &items {
        let used = definitions.expand(&Formula::all(item.propositions().iter().map(Formula::proposition)));
        warn_of_missing(&word.missing_propositions(&used));
        let expanded = item.formula().map(|formula| definitions.expand(formula));
        let measure = expanded.as_ref().map_or(item.measure(), Measure::from);
        let (logic, value, holds) =
            value_on(measure, &extended, measures.logic.into(), &limits).within(&item.origin)?;
        if args.json {
            out.json(&json::Evaluation {
                value,
                formula: item.text.trim(),
                logic: logic.to_string(),
                holds,
            })?;
        } else {
            let note = if holds { "" } else { " (it holds at no bound)" };
            out.line(format_args!(
                "{value} is the {} of {}{note}",
                text::noun(logic),
                text::short(&item.text)
            ))?;
        }
    }
    Ok(Status::Answered)
}

fn warn_of_missing(names: &[String]) {
    const NAMED: usize = 5;
    for name in names.iter().take(NAMED) {
        warn(format_args!("the word never mentions {name:?}, so it is false throughout"));
    }
    if names.len() > NAMED {
        warn(format_args!("the same goes for {} more", names.len() - NAMED));
    }
}

/// The logic of `measure`, its value on `word`, and whether it holds there at some bound.
fn value_on(
    measure: Measure<'_>,
    word: &Word,
    plain: Logic,
    limits: &Limits,
) -> Outcome<(Logic, Value, bool)> {
    Ok(match measure.logic(plain)? {
        Logic::MoreThan => measure
            .level_on(word, limits)
            .map(|level| (Logic::MoreThan, level.value(), level != Level::None))?,
        logic => measure.cost_on(word, limits).map(|cost| (logic, cost, cost != Value::Infinite))?,
    })
}
