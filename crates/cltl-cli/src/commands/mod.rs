//! One function for each command.

mod explore;
mod formula;
mod report;
mod search;

use clap::CommandFactory;

pub(crate) use self::explore::explore;
pub(crate) use self::formula::{eval, translate, unfold};
pub(crate) use self::search::{Extreme, Quantifier, bound, decide};
use crate::args::{Cli, ModelArgs};
use crate::failure::{Outcome, Status};
use crate::output::Output;

/// What a model must be for any command to run on it.
pub(crate) trait Searchable:
    cltl::System<Action: Send + PartialEq, State: cltl::automata::State<Owned: Send + Sync>> + Sync
{
}

impl Searchable for cltl::dve::Model {}
impl Searchable for cltl::Automaton {}

fn analysis<'a, S: Searchable>(
    system: &'a S,
    options: &ModelArgs,
    limits: &cltl::Limits,
) -> cltl::Analysis<'a, S> {
    let dead_ends = options.dead_ends.map_or_else(|| system.dead_ends(), Into::into);
    cltl::Analysis::new(system).threads(options.threads).limits(limits.clone()).dead_ends(dead_ends)
}

pub(crate) fn completions(shell: clap_complete::Shell, out: &mut Output) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "cltl", &mut script);
    out.print(|out| out.write_all(&script))?;
    Ok(Status::Answered)
}
