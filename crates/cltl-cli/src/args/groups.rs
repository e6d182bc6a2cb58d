//! The arguments that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use cltl::Fairness;

use super::values::{DeadEndsName, EmptinessName, JumpName, LogicName, StrategyName, duration, size};

#[derive(Debug, Args)]
pub(crate) struct FormulaArgs {
    /// A formula; give several to answer them together
    #[arg(short, long = "formula", value_name = "FORMULA")]
    pub(crate) formula: Vec<String>,
    /// A file of formulas, one a line, with # for comments; - is standard input
    #[arg(short = 'F', long = "formulas", value_name = "FILE")]
    pub(crate) formulas: Vec<PathBuf>,
    /// Name a Boolean combination of propositions, or an expression of the model
    #[arg(short, long, value_name = "NAME=EXPR")]
    pub(crate) define: Vec<String>,
    /// Give the weight N, a number or an expression of the model, to the positions where CONDITION holds; the first
    /// that holds counts, and with none the weight is 1
    #[arg(long, value_name = "N:CONDITION", allow_hyphen_values = true)]
    pub(crate) weight: Vec<String>,
}

impl FormulaArgs {
    pub(crate) fn is_empty(&self) -> bool {
        self.formula.is_empty() && self.formulas.is_empty()
    }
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
    /// Assume that no process stays enabled for ever without moving
    #[arg(long, visible_alias = "fair")]
    pub(crate) weak_fairness: bool,
    /// Assume that no process is enabled again and again without moving
    #[arg(long)]
    pub(crate) strong_fairness: bool,
    /// Define a macro of a Promela model
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    pub(crate) macros: Vec<String>,
    /// Take a failed assert of a Promela model as a step like any other
    #[arg(long)]
    pub(crate) ignore_assertions: bool,
    /// Explore the states that cannot change the answer too
    #[arg(long)]
    pub(crate) no_reduction: bool,
    /// What a state with no successor means [default: repeat; HOA and AIGER always drop]
    #[arg(long, value_enum, value_name = "HOW")]
    pub(crate) dead_ends: Option<DeadEndsName>,
    /// Work on this many threads; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) threads: usize,
}

impl ModelArgs {
    /// Strong fairness implies weak.
    pub(crate) fn fairness(&self) -> Option<Fairness> {
        self.strong_fairness.then_some(Fairness::Strong).or(self.weak_fairness.then_some(Fairness::Weak))
    }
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
    #[arg(long, conflicts_with_all = ["dot", "vcd", "full_trace"])]
    pub(crate) no_witness: bool,
    /// Replay each witness on the model, and evaluate it by the definitions
    #[arg(long, conflicts_with = "no_witness")]
    pub(crate) verify: bool,
    /// Show every step of a witness, with none folded, and every proposition
    #[arg(long)]
    pub(crate) full_trace: bool,
    /// Write a picture of each witness to this file, in DOT; - prints it in place of the text
    #[arg(long, value_name = "FILE")]
    pub(crate) dot: Option<PathBuf>,
    /// Write the first witness of a circuit to this file, as a waveform; - prints it in place of the text
    #[arg(long, value_name = "FILE")]
    pub(crate) vcd: Option<PathBuf>,
}

/// What `sup`, `inf`, `check` and `sat` share.
#[derive(Debug, Args)]
pub(crate) struct SearchArgs {
    /// A Promela, AIGER, DVE or HOA file, or - for standard input; with none, every word is a behaviour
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
