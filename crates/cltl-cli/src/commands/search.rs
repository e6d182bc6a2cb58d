//! `sup`, `inf`, `check` and `sat`.

use cltl::emptiness::NestedDfs;
use cltl::{Analysis, Claim, Formula, Limits, Question, all_words};

use super::report::Report;
use super::{Searchable, analysis};
use crate::args::{BoundArgs, DecideArgs, EmptinessName, FormulaArgs, SearchArgs};
use crate::failure::{Failure, Outcome, Status};
use crate::input::{self, Item, Model, Questions, Subject};
use crate::output::{Output, json, text};
use crate::supervise;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extreme {
    Sup,
    Inf,
}

/// How many behaviours must satisfy a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Every,
    Some,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    Bound(&'a BoundArgs, Extreme),
    Decide(Option<u64>, Quantifier),
}

pub(crate) fn bound(args: &BoundArgs, extreme: Extreme, out: &mut Output) -> Outcome {
    let (limits, measures) = (supervise::limits(&args.search.limits), &args.measures);
    let questions = Questions::read(&measures.formulas, &measures.automaton, &args.search.assume, &limits)?;
    Search::new(&args.search, &measures.formulas, questions, limits, out)?.run(Task::Bound(args, extreme))
}

pub(crate) fn decide(args: &DecideArgs, quantifier: Quantifier, out: &mut Output) -> Outcome {
    let limits = supervise::limits(&args.search.limits);
    let questions = Questions::read(&args.formulas, &[], &args.search.assume, &limits)?;
    let counting = questions.items.iter().find(|item| item.formula().is_some_and(Formula::has_cost));
    if let (Some(item), None) = (counting, args.bound) {
        let why =
            "a cost formula holds or fails only at a bound: give --bound N, or ask sup or inf for its value";
        return Err(Failure::input(why).within(&item.origin));
    }
    Search::new(&args.search, &args.formulas, questions, limits, out)?
        .run(Task::Decide(args.bound, quantifier))
}

struct Search<'a> {
    args: &'a SearchArgs,
    define: &'a [String],
    questions: Questions,
    limits: Limits,
    report: Report<'a>,
}

impl<'a> Search<'a> {
    fn new(
        args: &'a SearchArgs,
        formulas: &'a FormulaArgs,
        questions: Questions,
        limits: Limits,
        out: &'a mut Output,
    ) -> Outcome<Self> {
        Ok(Self { args, define: &formulas.define, questions, limits, report: Report::new(args, out)? })
    }

    fn run(mut self, task: Task<'_>) -> Outcome {
        let Some(path) = &self.args.model else {
            if self.args.options.weak_fairness {
                return Err(Failure::input("--weak-fairness needs a DVE model"));
            }
            let definitions = input::definitions(self.define, &Subject::Other)?;
            let names =
                self.questions.items.iter().chain(&self.questions.assumptions).flat_map(Item::propositions);
            let used: Vec<Formula> =
                names.map(|name| definitions.expand(&Formula::proposition(name))).collect();
            return self.answer(&all_words(&used)?, &Subject::Other, task);
        };
        input::for_each_model(path, &self.args.options, &self.limits.clone(), |model| match &model {
            Model::Dve(model) => self.answer(model, &Subject::Dve(model), task),
            Model::Hoa(model) => self.answer(model, &Subject::Other, task),
        })
    }

    fn answer<S: Searchable>(&mut self, system: &S, subject: &Subject<'_>, task: Task<'_>) -> Outcome {
        let args = self.args;
        let mut analysis = analysis(system, &args.options, &self.limits)
            .definitions(input::definitions(self.define, subject)?)
            .strategy(args.strategy.into())
            .jump(args.jump.into())
            .stop_early(!args.exhaustive)
            .witnesses(!args.report.no_witness);
        if matches!(args.emptiness, EmptinessName::NestedDfs) {
            analysis = analysis.emptiness_check(NestedDfs::new());
        }
        analysis = self
            .questions
            .assumptions
            .iter()
            .filter_map(Item::formula)
            .cloned()
            .fold(analysis, Analysis::assume);
        match task {
            Task::Bound(args, extreme) => {
                self.bounds(system, &analysis.plain_logic(args.measures.logic.into()), args, extreme)
            }
            Task::Decide(bound, quantifier) => self.verdicts(system, &analysis, bound, quantifier),
        }
    }

    fn bounds<S: Searchable>(
        &mut self,
        system: &S,
        analysis: &Analysis<'_, S>,
        args: &BoundArgs,
        extreme: Extreme,
    ) -> Outcome {
        let ask = if extreme == Extreme::Sup { Question::sup } else { Question::inf };
        let questions = &self.questions;
        let bounds = analysis.bounds(questions.items.iter().map(|item| ask(item.measure())));
        let bounds = bounds.map_err(|error| self.report.failure(questions, error))?;
        for (index, (item, bound)) in questions.items.iter().zip(&bounds).enumerate() {
            if index == 0 {
                self.report.warn_of_model(system, bound.statistics(), bound.is_vacuous());
            }
            if args.verify && bound.witness().is_some() {
                analysis.verify(item.measure(), bound)?;
            }
            let repeated =
                bound.witness().zip(args.repeat).map(|(witness, times)| witness.repeat(times)).transpose()?;
            let witness = repeated.as_ref().or(bound.witness());
            let object = json::Bound::new(
                item.text.trim(),
                bound,
                witness.map(|witness| json::Witness { system, witness }),
            );
            let mut lines = vec![text::bound(bound, extreme, &item.text)];
            lines.extend(
                bound.rounds().iter().zip(1..).map(|(round, number)| text::round(number, round, extreme)),
            );
            self.report.result(system, &object, &lines, bound.statistics(), witness)?;
        }
        Ok(Status::Answered)
    }

    fn verdicts<S: Searchable>(
        &mut self,
        system: &S,
        analysis: &Analysis<'_, S>,
        bound: Option<u64>,
        quantifier: Quantifier,
    ) -> Outcome {
        let questions = &self.questions;
        let claim = if quantifier == Quantifier::Every { Claim::every } else { Claim::some };
        let verdicts =
            analysis.verdicts(questions.formulas().map(|formula| claim(formula).at(bound.unwrap_or(0))));
        let verdicts = verdicts.map_err(|error| self.report.failure(questions, error))?;
        for (index, (item, verdict)) in questions.items.iter().zip(&verdicts).enumerate() {
            if index == 0 {
                self.report.warn_of_model(system, verdict.statistics(), verdict.is_vacuous());
            }
            let bound = bound.filter(|_| item.formula().is_some_and(Formula::has_cost));
            let object = json::Verdict::new(item.text.trim(), bound, verdict, system);
            let lines = [text::verdict(verdict, quantifier, &item.text, bound)];
            self.report.result(system, &object, &lines, verdict.statistics(), verdict.witness())?;
        }
        Ok(if verdicts.iter().all(|verdict| verdict.holds()) { Status::Answered } else { Status::No })
    }
}
