//! The commands, and the arguments of each.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::groups::{FormulaArgs, LimitArgs, MeasureArgs, ModelArgs, SearchArgs};
use super::values::{FormatName, LogicName, reductions};

/// How long can it take? Exact worst and best counts over all the behaviours of a model, in Cost LTL.
#[derive(Debug, Parser)]
#[command(
    name = "cltl",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  cltl sup arbiter.dve -f 'G(Client_0.waiting -> F<= Client_0.using)'

Exit status: 0 an answer, 1 `check` or `sat` says no, 2 bad input, 3 a limit was reached"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// The largest value of a formula over all behaviours: the worst case
    #[command(after_help = "Example:\n  cltl sup arbiter.dve -f 'G(Client_0.waiting -> F<= Client_0.using)'")]
    Sup(BoundArgs),
    /// The smallest value of a formula over all behaviours: the best case
    #[command(after_help = "Example:\n  cltl inf arbiter.dve -f 'G F<= Client_0.using'")]
    Inf(BoundArgs),
    /// Whether every behaviour satisfies a formula, or else the model's own properties
    #[command(
        after_help = "Example:\n  cltl check arbiter.dve -f 'wait(Client_0.waiting, Client_0.using)' --bound 9"
    )]
    Check(CheckArgs),
    /// Whether some behaviour, or with no model some word, satisfies a formula
    #[command(after_help = "Example:\n  cltl sat -f 'G F a & G(a -> X !a)'")]
    Sat(DecideArgs),
    /// The value of a formula on one word
    #[command(after_help = "Example:\n  cltl eval -f 'G(a -> F<= b)' --word 'a&!b; !a&!b; cycle{!a&b}'")]
    Eval(EvalArgs),
    /// A formula at a fixed bound, as plain LTL
    #[command(after_help = "Example:\n  cltl unfold -f 'G(a -> F<= b)' -n 2")]
    Unfold(UnfoldArgs),
    /// The automaton of a formula
    #[command(after_help = "Example:\n  cltl translate -f 'F(p & G> !q)' --format dot")]
    Translate(TranslateArgs),
    /// Count the states of a model, or export them
    #[command(
        after_help = "Example:\n  cltl explore arbiter.dve --export arbiter.hoa --define busy=Arbiter.lending"
    )]
    Explore(ExploreArgs),
    /// A completion script for a shell
    #[command(after_help = "Example:\n  cltl completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(crate) struct BoundArgs {
    #[command(flatten)]
    pub(crate) measures: MeasureArgs,
    /// Take the loops of a witness with no common bound this many times
    #[arg(long, value_name = "K", conflicts_with = "no_witness", help_heading = "Output")]
    pub(crate) repeat: Option<u64>,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
}

#[derive(Debug, Args)]
pub(crate) struct DecideArgs {
    #[command(flatten)]
    pub(crate) formulas: FormulaArgs,
    /// The bound at which a cost formula is read
    #[arg(short = 'n', long, value_name = "N")]
    pub(crate) bound: Option<u64>,
    #[command(flatten)]
    pub(crate) search: SearchArgs,
}

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    /// Check the model's own property of this name; with no formula, all of them are checked
    #[arg(long, value_name = "NAME", requires = "model")]
    pub(crate) ltl: Vec<String>,
    #[command(flatten)]
    pub(crate) decide: DecideArgs,
}

#[derive(Debug, Args)]
pub(crate) struct EvalArgs {
    #[command(flatten)]
    pub(crate) measures: MeasureArgs,
    /// The word, such as 'a&!b; cycle{!a&b}'
    #[arg(short, long, required_unless_present = "word_file", conflicts_with = "word_file")]
    pub(crate) word: Option<String>,
    /// A file that holds the word; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) word_file: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

#[derive(Debug, Args)]
#[command(mut_arg("weight", |weight| weight.hide(true)))]
pub(crate) struct UnfoldArgs {
    #[command(flatten)]
    pub(crate) formulas: FormulaArgs,
    /// The bound
    #[arg(short = 'n', long, value_name = "N")]
    pub(crate) bound: u64,
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Debug, Args)]
#[command(mut_arg("weight", |weight| weight.hide(true)))]
pub(crate) struct TranslateArgs {
    #[command(flatten)]
    pub(crate) formulas: FormulaArgs,
    /// How to print the automaton
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: FormatName,
    /// How to read a formula with no cost operator
    #[arg(long, value_enum, default_value_t)]
    pub(crate) logic: LogicName,
    /// Translate the negation, whose automaton gives the sup of an LTL<= formula less one
    #[arg(long)]
    pub(crate) negate: bool,
    /// Use one acceptance set
    #[arg(long)]
    pub(crate) degeneralize: bool,
    /// Use one acceptance set, on states
    #[arg(long)]
    pub(crate) state_based: bool,
    /// Print the bare tableau
    #[arg(long)]
    pub(crate) unreduced: bool,
    /// Switch off some of the reductions
    #[arg(long, value_name = "REDUCTION", value_delimiter = ',', value_parser = reductions())]
    pub(crate) without: Vec<String>,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

#[derive(Debug, Args)]
pub(crate) struct ExploreArgs {
    /// A Promela, AIGER, DVE or HOA file, or - for standard input
    pub(crate) model: PathBuf,
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
    /// Write the state space to this file, in HOA; - prints it in place of the counts
    #[arg(long, value_name = "FILE")]
    pub(crate) export: Option<PathBuf>,
    /// A proposition to export [default for HOA: all of them]
    #[arg(short, long, value_name = "NAME", requires = "export")]
    pub(crate) proposition: Vec<String>,
    /// Export a Boolean combination of propositions, or an expression of the model, under this name
    #[arg(short, long, value_name = "NAME=EXPR")]
    pub(crate) define: Vec<String>,
    #[command(flatten)]
    pub(crate) options: ModelArgs,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}
