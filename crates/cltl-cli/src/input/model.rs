//! Models, in whichever format they come.

use std::io::Read;
use std::path::Path;

use cltl::{Automaton, Limits};

use super::{name, open, read_all};
use crate::args::{DeadEndsName, ModelArgs};
use crate::failure::{Failure, Outcome, Status, Within};
use crate::output::warn;

pub(crate) enum Model {
    Dve(cltl::dve::Model),
    Hoa(Automaton),
}

/// Calls `answer` on the model in `path`, or on each automaton of an HOA stream as soon as it is read.
/// Returns the worst status.
pub(crate) fn for_each_model(
    path: &Path,
    options: &ModelArgs,
    limits: &Limits,
    mut answer: impl FnMut(Model) -> Outcome,
) -> Outcome {
    let origin = name(path);
    let mut input = open(path)?;
    let mut head = Vec::new();
    let starts_as_hoa = loop {
        let wanted = head.len().max(8);
        let ended = input.by_ref().take(wanted as u64).read_to_end(&mut head).within(&origin)? < wanted;
        match after_comments(&head) {
            Some([]) if ended => return Err(Failure::input("the model is empty").within(origin)),
            Some(rest) if ended || rest.len() >= 4 => break rest.starts_with(b"HOA:"),
            None if ended => break false,
            _ => {}
        }
    };
    let input = head.chain(input);
    if !starts_as_hoa && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("hoa")) {
        let model = cltl::dve::Model::parse(&read_all(input).within(&origin)?).within(&origin)?;
        model.warnings().iter().for_each(|warning| warn(format_args!("{origin}: {warning}")));
        return answer(Model::Dve(model.with_weak_fairness(options.weak_fairness).within(&origin)?));
    }
    if options.weak_fairness {
        let why = "--weak-fairness is about the processes of a DVE model; for HOA, use --assume";
        return Err(Failure::input(why).within(origin));
    }
    if matches!(options.dead_ends, Some(DeadEndsName::Repeat)) {
        let why = "--dead-ends repeat needs a DVE model: an HOA state with no edge has no letter to repeat";
        return Err(Failure::input(why).within(origin));
    }
    let mut worst = Status::Answered;
    // The limit on states is for the search, which can still say what it has found by then.
    for automaton in cltl::hoa::Reader::new(input).limits(limits.without_state_limit()) {
        worst = worst.max(answer(Model::Hoa(automaton.within(&origin)?))?);
    }
    Ok(worst)
}

/// `text` after its leading blanks and block comments, or `None` if it ends inside a comment.
fn after_comments(mut text: &[u8]) -> Option<&[u8]> {
    let mut depth = 0usize;
    loop {
        text = match text {
            [b'/', b'*', rest @ ..] => {
                depth += 1;
                rest
            }
            [b'*', b'/', rest @ ..] if depth > 0 => {
                depth -= 1;
                rest
            }
            [first, rest @ ..] if depth > 0 || first.is_ascii_whitespace() => rest,
            _ => return (depth == 0).then_some(text),
        }
    }
}
