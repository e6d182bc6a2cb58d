//! The command line.

mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

pub(crate) use self::values::*;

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
    /// Whether every behaviour satisfies a formula
    #[command(
        after_help = "Example:\n  cltl check arbiter.dve -f 'wait(Client_0.waiting, Client_0.using)' --bound 9"
    )]
    Check(DecideArgs),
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
pub(crate) struct FormulaArgs {
    /// A formula; give several to answer them together
    #[arg(short, long = "formula", value_name = "FORMULA")]
    pub(crate) formula: Vec<String>,
    /// A file of formulas, one a line, with # for comments; - is standard input
    #[arg(short = 'F', long = "formulas", value_name = "FILE")]
    pub(crate) formulas: Vec<PathBuf>,
    /// Name a Boolean combination of propositions, or a DVE expression
    #[arg(short, long, value_name = "NAME=EXPR")]
    pub(crate) define: Vec<String>,
}

#[derive(Debug, Args)]
pub(crate) struct MeasureArgs {
    #[command(flatten)]
    pub(crate) formulas: FormulaArgs,
    /// A counter automaton in HOA, in place of a formula
    #[arg(long, value_name = "FILE")]
    pub(crate) automaton: Vec<PathBuf>,
    /// How to read a formula with no cost operator
    #[arg(long, value_enum, default_value_t)]
    pub(crate) logic: LogicName,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct ModelArgs {
    /// Assume weak fairness for every process of a DVE model
    #[arg(long, visible_alias = "fair")]
    pub(crate) weak_fairness: bool,
    /// What a state with no successor means [default: repeat for DVE; HOA always drops]
    #[arg(long, value_enum, value_name = "HOW")]
    pub(crate) dead_ends: Option<DeadEndsName>,
    /// Explore on this many threads; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) threads: usize,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Stop after this many states
    #[arg(long, value_name = "N")]
    pub(crate) max_states: Option<u64>,
    /// Stop at this much memory, such as 512M or 4G [default: 3/4 of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub(crate) max_memory: Option<u64>,
    /// Stop after this long, such as 30, 500ms, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) timeout: Option<Duration>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct ReportArgs {
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
    /// Compute no witness
    #[arg(long, conflicts_with_all = ["dot", "full_trace"])]
    pub(crate) no_witness: bool,
    /// Show every step of a witness, with none folded
    #[arg(long)]
    pub(crate) full_trace: bool,
    /// Write a picture of each witness to this file, in DOT; - prints it in place of the text
    #[arg(long, value_name = "FILE")]
    pub(crate) dot: Option<PathBuf>,
}

/// What `sup`, `inf`, `check` and `sat` share.
#[derive(Debug, Args)]
pub(crate) struct SearchArgs {
    /// A DVE or HOA file, or - for standard input; with none, every word is a behaviour
    #[arg(help_heading = None)]
    pub(crate) model: Option<PathBuf>,
    /// Keep only the behaviours that satisfy this plain LTL formula
    #[arg(short, long, value_name = "LTL", help_heading = None)]
    pub(crate) assume: Vec<String>,
    /// The algorithm
    #[arg(long, value_enum, default_value_t, help_heading = "Algorithm")]
    pub(crate) strategy: StrategyName,
    /// Where a round of cegar moves to
    #[arg(long, value_enum, default_value_t, help_heading = "Algorithm")]
    pub(crate) jump: JumpName,
    /// The emptiness check of cegar
    #[arg(long, value_enum, default_value_t, help_heading = "Algorithm")]
    pub(crate) emptiness: EmptinessName,
    /// Explore every state, even once the answer is certain
    #[arg(long, help_heading = "Algorithm")]
    pub(crate) exhaustive: bool,
    #[command(flatten)]
    pub(crate) options: ModelArgs,
    #[command(flatten)]
    pub(crate) report: ReportArgs,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

#[derive(Debug, Args)]
pub(crate) struct BoundArgs {
    #[command(flatten)]
    pub(crate) measures: MeasureArgs,
    /// Take the loops of a witness with no common bound this many times
    #[arg(long, value_name = "K", conflicts_with = "no_witness", help_heading = "Output")]
    pub(crate) repeat: Option<u64>,
    /// Replay each witness on the model, and evaluate it by the definitions
    #[arg(long, conflicts_with = "no_witness", help_heading = "Output")]
    pub(crate) verify: bool,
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
    /// A DVE or HOA file, or - for standard input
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
    /// Export a Boolean combination of propositions, or a DVE expression, under this name
    #[arg(short, long, value_name = "NAME=EXPR")]
    pub(crate) define: Vec<String>,
    #[command(flatten)]
    pub(crate) options: ModelArgs,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}
