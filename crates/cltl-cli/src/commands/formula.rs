//! `eval`, `unfold` and `translate`: the commands that need no model.

use cltl::translate::{Degeneralization, Options, Reduction, translate_with};
use cltl::{Formula, Level, Limits, Logic, Measure, Value, Word};

use crate::args::{
    EvalArgs, FormatName, FormulaArgs, SIMPLIFICATION, TranslateArgs, UnfoldArgs, reduction_name,
};
use crate::failure::{Outcome, Status, Within};
use crate::input::{self, Item, Questions, Subject};
use crate::output::{Output, json, text, warn};
use crate::supervise;

pub(crate) fn eval(args: &EvalArgs, out: &mut Output) -> Outcome {
    let (limits, measures) = (supervise::limits(&args.limits), &args.measures);
    let questions = Questions::read(&measures.formulas, &measures.automaton, &[], &limits)?;
    let word: Word = match &args.word_file {
        Some(path) => input::read_text(path)?.parse().within(input::name(path))?,
        None => args.word.as_deref().unwrap_or_default().parse().within("word")?,
    };
    let definitions = input::definitions(&measures.formulas.define, &Subject::Word(word.propositions()))?;
    let extended = definitions.extend_word(&word);
    for item in &questions.items {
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

/// Each formula, with its definitions expanded.
fn formulas(args: &FormulaArgs) -> Outcome<Vec<(Formula, Item)>> {
    let definitions = input::definitions(&args.define, &Subject::Other)?;
    let items = Questions::read(args, &[], &[], &Limits::new())?.items.into_iter();
    Ok(items.filter_map(|item| Some((definitions.expand(item.formula()?), item))).collect())
}

pub(crate) fn unfold(args: &UnfoldArgs, out: &mut Output) -> Outcome {
    for (formula, item) in formulas(&args.formulas)? {
        let unfolded =
            formula.unfold(args.bound).and_then(|unfolded| unfolded.to_text()).within(&item.origin)?;
        if args.json {
            out.json(&json::Unfolding { unfolded: &unfolded, formula: item.text.trim(), bound: args.bound })?;
        } else {
            out.line(unfolded)?;
        }
    }
    Ok(Status::Answered)
}

pub(crate) fn translate(args: &TranslateArgs, out: &mut Output) -> Outcome {
    let logic = Logic::from(args.logic);
    let mut options = if args.unreduced { Options::unreduced() } else { Options::new() };
    options =
        options.limits(supervise::limits(&args.limits)).logic(if args.negate { logic.dual() } else { logic });
    for &reduction in
        Reduction::ALL.iter().filter(|&&reduction| args.without.contains(&reduction_name(reduction)))
    {
        options = options.reduction(reduction, false);
    }
    if args.without.iter().any(|name| name == SIMPLIFICATION) {
        options = options.simplify(false);
    }
    if args.state_based {
        options = options.degeneralize(Degeneralization::StateBased);
    } else if args.degeneralize {
        options = options.degeneralize(Degeneralization::TransitionBased);
    }
    for (formula, item) in formulas(&args.formulas)? {
        let formula = if args.negate { formula.dual() } else { formula };
        let automaton = translate_with(&formula, &options).within(&item.origin)?;
        match args.format {
            FormatName::Hoa => out.print(|out| cltl::hoa::write(&automaton, out))?,
            FormatName::Dot => {
                let dot = automaton.to_dot().map_err(cltl::Error::from).within(&item.origin)?;
                out.print(|out| out.write_all(dot.as_bytes()))?;
            }
        }
    }
    Ok(Status::Answered)
}
