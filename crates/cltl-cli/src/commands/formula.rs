//! `unfold` and `translate`: the commands that turn a formula into something else.

use cltl::translate::{Degeneralization, Options, Reduction, translate_with};
use cltl::{Formula, Limits, Logic};

use crate::args::{FormatName, FormulaArgs, SIMPLIFICATION, TranslateArgs, UnfoldArgs, reduction_name};
use crate::failure::{Failure, Outcome, Status, Within};
use crate::input::{self, Item, Subject};
use crate::output::{Output, json};
use crate::supervise;

/// Each formula, with its definitions expanded.
fn formulas(args: &FormulaArgs, command: &str) -> Outcome<Vec<(Formula, Item)>> {
    if !args.weight.is_empty() {
        let why = "counts every position as 1; weights are for sup, inf, check, sat and eval";
        return Err(Failure::input(format_args!("--weight does not apply to {command}, whose result {why}")));
    }
    let definitions = input::definitions(&args.define, Subject::Unknown, input::plain_formula)?;
    let items = input::questions(args, &[], &Limits::new())?;
    input::heed_warnings(&items, Subject::Unknown)?;
    Ok(items.into_iter().filter_map(|item| Some((definitions.expand(item.formula()?), item))).collect())
}

pub(crate) fn unfold(args: &UnfoldArgs, out: &mut Output) -> Outcome {
    for (formula, item) in formulas(&args.formulas, "unfold")? {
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
    options = options.limits(supervise::limits(&args.limits)?).logic(if args.negate {
        logic.dual()
    } else {
        logic
    });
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
    for (formula, item) in formulas(&args.formulas, "translate")? {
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
