//! `sup`, `inf`, `check` and `sat`: from the arguments to the questions about each model.

use cltl::{Definitions, Formula, Limits, all_words};

use super::inquiry::Inquiry;
use super::report::Report;
use super::{answers, properties, setup};
use crate::args::{BoundArgs, CheckArgs, DecideArgs, Extreme, FormulaArgs, Quantifier, SearchArgs};
use crate::failure::{Failure, Outcome, Status, Within};
use crate::formats::{Format, Reading, Switch, Visitor, for_each_model, refuse_others};
use crate::input::{self, Item, Rules, Subject};
use crate::output::Output;
use crate::supervise;

#[derive(Clone, Copy)]
enum Task<'a> {
    Bound(&'a BoundArgs, Extreme),
    Decide(Option<u64>, Quantifier),
    /// Any formulas, and then the model's own properties of these names, or all for none.
    Properties(Option<u64>, &'a [String]),
}

pub(crate) fn bound(args: &BoundArgs, extreme: Extreme, out: &mut Output) -> Outcome {
    let (limits, measures) = (supervise::limits(&args.search.limits)?, &args.measures);
    let items = input::questions(&measures.formulas, &measures.automaton, &limits)?;
    Search::new(&args.search, &measures.formulas, Task::Bound(args, extreme), items, &limits, out)?.run()
}

pub(crate) fn check(args: &CheckArgs, out: &mut Output) -> Outcome {
    let DecideArgs { formulas, bound, search } = &args.decide;
    let own = search.model.is_some() && (formulas.is_empty() || !args.ltl.is_empty());
    let task =
        if own { Task::Properties(*bound, &args.ltl) } else { Task::Decide(*bound, Quantifier::Every) };
    decide(&args.decide, task, out)
}

pub(crate) fn sat(args: &DecideArgs, out: &mut Output) -> Outcome {
    decide(args, Task::Decide(args.bound, Quantifier::Some), out)
}

fn decide(args: &DecideArgs, task: Task<'_>, out: &mut Output) -> Outcome {
    let limits = supervise::limits(&args.search.limits)?;
    let items = match task {
        Task::Properties(..) if args.formulas.is_empty() => Vec::new(),
        _ => input::questions(&args.formulas, &[], &limits)?,
    };
    if let (Some(item), None) = (items.iter().find(|item| item.has_cost()), args.bound) {
        let why =
            "a cost formula holds or fails only at a bound: give --bound N, or ask sup or inf for its value";
        return Err(Failure::input(why).within(&item.origin));
    }
    Search::new(&args.search, &args.formulas, task, items, &limits, out)?.run()
}

struct Search<'a> {
    args: &'a SearchArgs,
    formulas: &'a FormulaArgs,
    task: Task<'a>,
    items: Vec<Item>,
    assumptions: Vec<Item>,
    limits: &'a Limits,
    report: Report<'a>,
}

impl<'a> Search<'a> {
    fn new(
        args: &'a SearchArgs,
        formulas: &'a FormulaArgs,
        task: Task<'a>,
        items: Vec<Item>,
        limits: &'a Limits,
        out: &'a mut Output,
    ) -> Outcome<Self> {
        let (assumptions, report) = (input::numbered("assumption", &args.assume)?, Report::new(args, out)?);
        Ok(Self { args, formulas, task, items, assumptions, limits, report })
    }

    fn run(mut self) -> Outcome {
        let mut switches = Switch::given(&self.args.options);
        switches.extend(self.args.report.vcd.is_some().then_some(Switch::Waveform));
        if let Some(path) = &self.args.model {
            let reading = Reading { options: &self.args.options, switches: &switches, limits: self.limits };
            return for_each_model(path, &reading, &mut self);
        }
        // With no model there is no dead end to treat in any way.
        switches.retain(|&switch| switch != Switch::RepeatDeadEnds);
        refuse_others(&switches, &[], "a question with no model")?;
        let no_model = |_: &str| Err(Failure::input("there is no model to give an expression its value"));
        let rules = Rules::read(&self.formulas.weight, no_model)?;
        input::heed_warnings(self.written(&rules), Subject::Nothing)?;
        let definitions = input::definitions(&self.formulas.define, Subject::Nothing, input::plain_formula)?;
        let used = setup::underlying(self.written(&rules).flat_map(Item::propositions), &definitions);
        let words = all_words([&Formula::all(used.into_iter().map(Formula::proposition))])?;
        self.answer(&words, definitions, rules)
    }

    /// All that the user wrote.
    fn written<'i>(&'i self, rules: &'i Rules) -> impl Iterator<Item = &'i Item> {
        self.items.iter().chain(&self.assumptions).chain(&rules.conditions)
    }

    fn answer<F: Format>(&mut self, model: &F, definitions: Definitions, rules: Rules) -> Outcome {
        let mut inquiry = Inquiry::new(model, self.args, definitions, &self.assumptions, rules, self.limits);
        setup::warn_of_model(model, &inquiry.origin, matches!(self.task, Task::Properties(..)));
        let own = match self.task {
            Task::Properties(_, names) => properties::chosen(model, names).within(&inquiry.origin)?,
            _ => Vec::new(),
        };
        let own: Vec<_> = own.into_iter().map(|property| Item::of_model(property, &inquiry.origin)).collect();
        properties::refuse_redefinition(&own, &inquiry.definitions)?;
        setup::warn_of_expressions(model, &inquiry.focus(self.items.iter().chain(&own)));
        let (items, report) = (&self.items, &mut self.report);
        report.start_model();
        match self.task {
            Task::Bound(args, extreme) => {
                inquiry.analysis = inquiry.analysis.plain_logic(args.measures.logic.into());
                answers::bounds(&inquiry, items, extreme, args.repeat, report)
            }
            Task::Decide(bound, quantifier) => answers::verdicts(&inquiry, items, bound, quantifier, report),
            Task::Properties(..) if own.is_empty() => {
                let claim = properties::assertions::<F>(self.args.options.ignore_assertions)
                    .within(&inquiry.origin)?;
                inquiry.analysis = inquiry.analysis.stop_early(false);
                answers::assertions(&inquiry, &Item::of_model(claim, &inquiry.origin), report)
            }
            // Each property gets an exploration of its own, which can be reduced for it alone.
            Task::Properties(bound, _) => {
                let mut batches =
                    [&items[..]].into_iter().filter(|items| !items.is_empty()).chain(own.chunks(1));
                batches.try_fold(Status::Answered, |worst, batch| {
                    Ok(worst.max(answers::verdicts(&inquiry, batch, bound, Quantifier::Every, report)?))
                })
            }
        }
    }
}

impl Visitor for Search<'_> {
    fn visit<F: Format>(&mut self, model: &F) -> Outcome {
        let rules = Rules::read(&self.formulas.weight, |text| {
            model.quantity(text).map(drop).map_err(Failure::input)
        })?;
        input::heed_warnings(self.written(&rules), Subject::Model(&|name| model.is_number(name)))?;
        self.answer(model, setup::definitions(model, &self.formulas.define)?, rules)
    }
}
