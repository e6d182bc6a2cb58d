//! What the fuzz targets share: small questions made from bytes, and the properties of errors and bounds.

pub mod generate;
pub mod graph;

use std::fmt::Display;
use std::time::Duration;

use cltl::{Analysis, BoundOf, Error, Limits, Measure, Question, Strategy, System};

/// Limits that keep one input quick. Reaching them is no finding.
pub fn limits() -> Limits {
    Limits::new().max_states(200).timeout(Duration::from_millis(200))
}

/// Asserts that a message says something, and stays short whatever the input.
pub fn assert_short(message: &impl Display) {
    let text = message.to_string();
    assert!((1..=1_000).contains(&text.chars().count()), "a message of the wrong size: {text}");
}

/// The result, or `None` at a limit. Any other error is a finding.
pub fn within_limits<T>(result: Result<T, Error>) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(error) if error.is_limit() => None,
        Err(error) => panic!("a sound question failed: {error}"),
    }
}

/// The sup and the inf, once both strategies agree on them and every witness has replayed with its value.
pub fn confirmed_bounds<S>(analysis: &Analysis<'_, S>, measure: Measure<'_>) -> Option<[BoundOf<S>; 2]>
where
    S: System<Action: PartialEq>,
{
    let ask = |strategy| {
        let questions = [Question::sup(measure), Question::inf(measure)];
        let bounds = within_limits(analysis.clone().strategy(strategy).bounds(questions))?;
        for bound in bounds.iter().filter(|bound| bound.witness().is_some()) {
            within_limits(analysis.verify(measure, bound));
        }
        <[_; 2]>::try_from(bounds).ok()
    };
    let direct = ask(Strategy::Auto)?;
    for (direct, refined) in direct.iter().zip(ask(Strategy::Cegar).iter().flatten()) {
        assert_eq!(
            (direct.value(), direct.is_vacuous(), direct.infinity()),
            (refined.value(), refined.is_vacuous(), refined.infinity()),
            "auto and cegar differ"
        );
    }
    Some(direct)
}
