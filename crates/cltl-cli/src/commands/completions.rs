//! `completions`.

use clap::CommandFactory;

use crate::args::Cli;
use crate::failure::{Outcome, Status};
use crate::output::Output;

pub(crate) fn completions(shell: clap_complete::Shell, out: &mut Output) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "cltl", &mut script);
    out.print(|out| out.write_all(&script))?;
    Ok(Status::Answered)
}
