//! The `cltl` command: exact Cost LTL bounds of Promela, AIGER, DVE and HOA models.
//!
//! ```text
//! cltl sup arbiter.dve -f 'G(Client_0.waiting -> F<= Client_0.using)'
//! ```
//!
//! It only reads arguments and prints. Everything that it does, the `cltl` crate does too.

mod args;
mod commands;
mod failure;
mod formats;
mod input;
mod output;
mod paths;
mod supervise;

use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command, Extreme};
use crate::failure::Status;
use crate::output::Output;

fn main() -> ExitCode {
    let out = &mut Output::new();
    let result = match Cli::parse().command {
        Command::Sup(args) => commands::bound(&args, Extreme::Sup, out),
        Command::Inf(args) => commands::bound(&args, Extreme::Inf, out),
        Command::Check(args) => commands::check(&args, out),
        Command::Sat(args) => commands::sat(&args, out),
        Command::Eval(args) => commands::eval(&args, out),
        Command::Unfold(args) => commands::unfold(&args, out),
        Command::Translate(args) => commands::translate(&args, out),
        Command::Explore(args) => commands::explore(&args, out),
        Command::Completions { shell } => commands::completions(shell, out),
    };
    let flushed = out.finish();
    match result.and_then(|status| flushed.map(|()| status)) {
        Ok(status) => status,
        Err(failure) => {
            output::error(&failure);
            if failure.is_limit() { Status::Limit } else { Status::BadInput }
        }
    }
    .into()
}
