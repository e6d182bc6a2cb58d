//! The options that apply to some formats only.

use crate::args::{DeadEndsName, ModelArgs};
use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Switch {
    WeakFairness,
    StrongFairness,
    RepeatDeadEnds,
    Macros,
    IgnoreAssertions,
    Waveform,
}

impl Switch {
    /// Those that `options` has on.
    pub(crate) fn given(options: &ModelArgs) -> Vec<Self> {
        let all = [
            (Self::WeakFairness, options.weak_fairness),
            (Self::StrongFairness, options.strong_fairness),
            (Self::RepeatDeadEnds, matches!(options.dead_ends, Some(DeadEndsName::Repeat))),
            (Self::Macros, !options.macros.is_empty()),
            (Self::IgnoreAssertions, options.ignore_assertions),
        ];
        all.into_iter().filter_map(|(switch, on)| on.then_some(switch)).collect()
    }

    /// How it is spelled, what it needs, and what more there is to say.
    fn facts(self) -> [&'static str; 3] {
        const PROCESSES: &str = "the processes of a Promela or DVE model";
        const ASSUME: &str = "; state the fairness with --assume";
        match self {
            Self::WeakFairness => ["--weak-fairness", PROCESSES, ASSUME],
            Self::StrongFairness => ["--strong-fairness", PROCESSES, ASSUME],
            Self::RepeatDeadEnds => [
                "--dead-ends repeat",
                "a Promela or DVE model",
                ", where a state with no step has no letter to repeat",
            ],
            Self::Macros => ["-D", "the macros of a Promela model", "; --define names a proposition"],
            Self::IgnoreAssertions => ["--ignore-assertions", "a Promela model", ""],
            Self::Waveform => ["--vcd", "the signals of an AIGER circuit", "; --dot draws any witness"],
        }
    }
}

/// Refuses the first of the `given` switches that is not `accepted` by `subject`.
pub(crate) fn refuse_others(given: &[Switch], accepted: &[Switch], subject: &str) -> Outcome<()> {
    match given.iter().find(|switch| !accepted.contains(switch)).map(|switch| switch.facts()) {
        Some([flag, need, more]) => {
            Err(Failure::input(format_args!("{flag} is for {need}, not {subject}{more}")))
        }
        None => Ok(()),
    }
}
