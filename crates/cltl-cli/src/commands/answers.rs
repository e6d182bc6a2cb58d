//! Asking the library, and handing each answer to the report.

use cltl::{Claim, Question, VerdictOf};

use super::inquiry::Inquiry;
use super::report::{Answer, Report};
use crate::args::{Extreme, Quantifier};
use crate::failure::{Outcome, Status};
use crate::formats::Format;
use crate::input::Item;
use crate::output::{json, text};

pub(super) fn bounds<F: Format>(
    inquiry: &Inquiry<'_, F>,
    items: &[Item],
    extreme: Extreme,
    repeat: Option<u64>,
    report: &mut Report<'_>,
) -> Outcome {
    let ask = if extreme == Extreme::Sup { Question::sup } else { Question::inf };
    let bounds = inquiry.analysis.bounds(items.iter().map(|item| ask(item.measure())));
    for (item, bound) in items.iter().zip(&bounds.map_err(|error| report.failure(inquiry, items, error))?) {
        if report.verifies() && bound.witness().is_some() {
            inquiry.analysis.verify(item.measure(), bound)?;
        }
        let repeated =
            bound.witness().zip(repeat).map(|(witness, times)| witness.repeat(times)).transpose()?;
        let mut lines = vec![text::bound(bound, extreme, &topic(inquiry, item))];
        lines.extend(
            bound.rounds().iter().zip(1..).map(|(round, number)| text::round(number, round, extreme)),
        );
        let answer = Answer {
            item,
            fields: json::Bound::new(item.text.trim(), bound),
            lines,
            vacuous: bound.is_vacuous(),
            statistics: bound.statistics(),
            witness: repeated.as_ref().or(bound.witness()),
        };
        report.answer(inquiry, &answer)?;
    }
    Ok(Status::Answered)
}

pub(super) fn verdicts<F: Format>(
    inquiry: &Inquiry<'_, F>,
    items: &[Item],
    bound: Option<u64>,
    quantifier: Quantifier,
    report: &mut Report<'_>,
) -> Outcome {
    let claims: Vec<_> = items.iter().filter_map(|item| claim(item, quantifier, bound)).collect();
    let verdicts = inquiry.analysis.verdicts(claims.iter().copied());
    let verdicts = verdicts.map_err(|error| report.failure(inquiry, items, error))?;
    for ((item, &claim), verdict) in items.iter().zip(&claims).zip(&verdicts) {
        if report.verifies() && verdict.witness().is_some() {
            inquiry.analysis.verify_verdict(claim, verdict)?;
        }
        let bound = bound.filter(|_| item.has_cost());
        let line = text::verdict(verdict, quantifier, &topic(inquiry, item), bound);
        report.answer(inquiry, &decided::<F>(item, bound, verdict, line))?;
    }
    Ok(if verdicts.iter().all(|verdict| verdict.holds()) { Status::Answered } else { Status::No })
}

/// Searches every state for a fault. `item` claims nothing else.
pub(super) fn assertions<F: Format>(
    inquiry: &Inquiry<'_, F>,
    item: &Item,
    report: &mut Report<'_>,
) -> Outcome {
    let verdicts = inquiry.analysis.verdicts(claim(item, Quantifier::Every, None));
    for verdict in &verdicts.map_err(|error| report.failure(inquiry, std::slice::from_ref(item), error))? {
        report.answer(inquiry, &decided::<F>(item, None, verdict, text::NO_FAULT.to_owned()))?;
    }
    Ok(Status::Answered)
}

fn topic<F: Format>(inquiry: &Inquiry<'_, F>, item: &Item) -> text::Topic {
    let text = item.property().map_or_else(|| text::short(&item.text), text::property);
    text::Topic { text, is_automaton: item.formula().is_none(), weighted: inquiry.is_weighted() }
}

/// What `item` claims, unless it is a counter automaton, which `check` and `sat` do not take.
fn claim(item: &Item, quantifier: Quantifier, bound: Option<u64>) -> Option<Claim<'_>> {
    let quantified = if quantifier == Quantifier::Every { Claim::every } else { Claim::some };
    let claim = item.property().map(Claim::property).or(item.formula().map(quantified))?;
    Some(bound.map_or(claim, |bound| claim.at(bound)))
}

fn decided<'a, F: Format>(
    item: &'a Item,
    bound: Option<u64>,
    verdict: &'a VerdictOf<F>,
    line: String,
) -> Answer<'a, F, json::Verdict<'a>> {
    let (vacuous, name) = (verdict.is_vacuous(), item.property().map(|property| property.name()));
    let fields = json::Verdict { holds: verdict.holds(), vacuous, name, formula: item.text.trim(), bound };
    Answer {
        item,
        fields,
        lines: vec![line],
        vacuous,
        statistics: verdict.statistics(),
        witness: verdict.witness(),
    }
}
