//! The sentences that a person reads.

use cltl::{Bound, Infinity, Logic, Property, Round, Statement, Statistics, Value, Verdict};

use crate::args::{Extreme, Quantifier};

/// A formula longer than this is cut short in a sentence.
const SHOWN: usize = 200;

pub(crate) const NO_FAULT: &str = "yes: no assertion fails, and the model has no property of its own";

pub(crate) fn short(text: &str) -> String {
    cltl::logic::source::abridge(&text.split_whitespace().collect::<Vec<_>>().join(" "), SHOWN).into_owned()
}

pub(crate) fn noun(logic: Logic, weighted: bool) -> String {
    format!(
        "{}{}",
        if weighted { "weighted " } else { "" },
        if logic == Logic::MoreThan { "level" } else { "cost" }
    )
}

pub(crate) fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn property(property: &Property) -> String {
    match property.statement() {
        Statement::Formula(formula) => format!("{}: {}", short(property.name()), short(&formula.to_string())),
        _ => format!("the property {}", short(property.name())),
    }
}

/// What a result is about.
pub(crate) struct Topic {
    /// The formula, or the name of the automaton or the property.
    pub(crate) text: String,
    pub(crate) is_automaton: bool,
    pub(crate) weighted: bool,
}

pub(crate) fn bound<S, A>(bound: &Bound<S, A>, extreme: Extreme, topic: &Topic) -> String {
    let (value, noun, formula) = (bound.value(), noun(bound.logic(), topic.weighted), &topic.text);
    let extreme = if extreme == Extreme::Sup { "largest" } else { "smallest" };
    match (value, bound.infinity()) {
        _ if bound.is_vacuous() => {
            format!("{value}, but VACUOUS: there is no behaviour on which to measure {formula}")
        }
        (Value::Finite(_), _) => format!("{value} is the {extreme} {noun} of {formula}"),
        (_, Some(Infinity::OneBehaviour)) => {
            format!("inf: one behaviour has an infinite {noun} for {formula}")
        }
        (_, Some(_)) if topic.is_automaton => {
            format!("inf: the runs of {formula} have ever larger finite values")
        }
        (_, Some(_)) => format!("inf: behaviours have ever larger finite {noun}s for {formula}"),
        (_, None) => format!("inf: no behaviour has a finite {noun} for {formula}"),
    }
}

pub(crate) fn verdict<S, A>(
    verdict: &Verdict<S, A>,
    quantifier: Quantifier,
    topic: &Topic,
    bound: Option<u64>,
) -> String {
    let claim = match bound {
        Some(bound) => {
            format!("{} at {}bound {bound}", topic.text, if topic.weighted { "weighted " } else { "" })
        }
        None => topic.text.clone(),
    };
    match (quantifier, verdict.holds()) {
        (_, holds) if verdict.is_vacuous() => {
            format!(
                "{}, but VACUOUS: there is no behaviour on which to test {claim}",
                if holds { "yes" } else { "no" }
            )
        }
        (Quantifier::Every, true) => format!("yes: every behaviour satisfies {claim}"),
        (Quantifier::Every, false) => format!("no: a behaviour violates {claim}"),
        (Quantifier::Some, true) => format!("yes: a behaviour satisfies {claim}"),
        (Quantifier::Some, false) => format!("no: no behaviour satisfies {claim}"),
    }
}

pub(crate) fn counts(statistics: Statistics) -> String {
    let notes = [
        statistics.is_reduced().then_some(" (reduced to what the question depends on)"),
        (!statistics.is_complete()).then_some(" (stopped early: the answer was certain)"),
    ];
    let cuts = Some(statistics.cuts()).filter(|&cuts| cuts > 0);
    format!(
        "{}, {}, {}{}{}",
        plural(statistics.states(), "state"),
        plural(statistics.transitions(), "transition"),
        plural(statistics.deadlocks(), "deadlock"),
        cuts.map_or_else(String::new, |cuts| format!(", {} at a boundary", plural(cuts, "cut"))),
        notes.into_iter().flatten().collect::<String>()
    )
}

pub(crate) fn round(number: usize, round: &Round, extreme: Extreme) -> String {
    let wanted = match (round.wanted(), extreme) {
        (Value::Infinite, _) => "any finite value".to_owned(),
        (value, Extreme::Sup) => format!("{value} or more"),
        (value, Extreme::Inf) => format!("{value} or less"),
    };
    let found = round.found().map_or_else(|| "none".to_owned(), |value| value.to_string());
    format!("round {number}: looked for {wanted}, found {found}")
}
