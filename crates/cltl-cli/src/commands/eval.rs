//! `eval`.

use cltl::{Formula, Level, Limits, Logic, Measure, Value, Word};

use crate::args::EvalArgs;
use crate::failure::{Failure, Outcome, Status, Within};
use crate::input::{Item, Rules, Subject};
use crate::output::{Output, json, text, warn};
use crate::{input, paths, supervise};

pub(crate) fn eval(args: &EvalArgs, out: &mut Output) -> Outcome {
    let (limits, measures) = (supervise::limits(&args.limits)?, &args.measures);
    let items = input::questions(&measures.formulas, &measures.automaton, &limits)?;
    let word: Word = match &args.word_file {
        Some(path) => input::read_text(path)?.parse().within(paths::name(path))?,
        None => args.word.as_deref().unwrap_or_default().parse().within("word")?,
    };
    let no_model = |_: &str| Err(Failure::input("a word has no expressions, so a weight is a number here"));
    let (rules, subject) = (Rules::read(&measures.formulas.weight, no_model)?, Subject::Model(&|_| false));
    input::heed_warnings(items.iter().chain(&rules.conditions), subject)?;
    let definitions =
        input::definitions(&measures.formulas.define, subject, input::over_word(word.propositions()))?;
    let missing = |items: &[Item]| {
        let used = Formula::all(items.iter().flat_map(Item::propositions).map(Formula::proposition));
        warn_of_missing(&word.missing_propositions(&definitions.expand(&used)));
    };
    missing(&rules.conditions);
    let extended = definitions.extend_word(&word);
    let weights = (!rules.is_empty()).then(|| rules.weights.on_word(&extended)).transpose()?;
    for item in &items {
        missing(std::slice::from_ref(item));
        let expanded = item.formula().map(|formula| definitions.expand(formula));
        let measure = expanded.as_ref().map_or(item.measure(), Measure::from);
        let logic = measure.logic(measures.logic.into()).within(&item.origin)?;
        let (value, holds) =
            value_on(measure, logic, &extended, weights.as_deref(), &limits).within(&item.origin)?;
        let (formula, weighted) = (item.text.trim(), weights.is_some());
        if args.json {
            out.json(&json::Evaluation { value, formula, logic: logic.to_string(), holds, weighted })?;
        } else {
            let note = if holds { "" } else { " (it holds at no bound)" };
            out.line(format_args!(
                "{value} is the {} of {}{note}",
                text::noun(logic, weighted),
                text::short(formula)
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

/// The value of `measure` on `word`, and whether it holds there at some bound.
fn value_on(
    measure: Measure<'_>,
    logic: Logic,
    word: &Word,
    weights: Option<&[u64]>,
    limits: &Limits,
) -> Result<(Value, bool), cltl::Error> {
    let of_level = |level: Level| (level.value(), level != Level::None);
    let of_cost = |cost| (cost, cost != Value::Infinite);
    match (logic, weights) {
        (Logic::MoreThan, None) => measure.level_on(word, limits).map(of_level),
        (Logic::MoreThan, Some(weights)) => measure.weighted_level_on(word, weights, limits).map(of_level),
        (_, None) => measure.cost_on(word, limits).map(of_cost),
        (_, Some(weights)) => measure.weighted_cost_on(word, weights, limits).map(of_cost),
    }
}
