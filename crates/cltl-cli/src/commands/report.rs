//! Passing on the results, warnings and failures of a search.

use cltl::{DeadEnds, Statistics, WitnessOf};

use super::Searchable;
use crate::args::SearchArgs;
use crate::failure::{Failure, Outcome};
use crate::input::{self, Questions};
use crate::output::{Destination, Output, json, text, warn};

/// Where the answers go.
pub(super) struct Report<'a> {
    args: &'a SearchArgs,
    dot: Option<Destination<'a>>,
    out: &'a mut Output,
}

impl<'a> Report<'a> {
    pub(super) fn new(args: &'a SearchArgs, out: &'a mut Output) -> Outcome<Self> {
        let dot = args
            .report
            .dot
            .as_deref()
            .map(|path| Destination::new(path, args.model.as_deref()))
            .transpose()?;
        Ok(Self { args, dot, out })
    }

    /// Prints one answer: `object` for `--json`, and otherwise `lines`, the counts and the witness.
    pub(super) fn result<S: Searchable>(
        &mut self,
        system: &S,
        object: &impl serde::Serialize,
        lines: &[String],
        statistics: Statistics,
        witness: Option<&WitnessOf<S>>,
    ) -> Outcome<()> {
        let trace = witness.map(|witness| witness.trace(system));
        let trace = trace.map(|trace| if self.args.report.full_trace { trace.unfolded() } else { trace });
        if let Some(dot) = &mut self.dot {
            match &trace {
                Some(trace) => dot.write(self.out, |file| file.write_all(trace.to_dot().as_bytes()))?,
                None => warn(format_args!("there is no witness to draw: {}", lines[0])),
            }
            if dot.is_standard_output() {
                return Ok(());
            }
        }
        if self.args.report.json {
            return self.out.json(object);
        }
        if !self.args.report.no_witness {
            self.out.separate()?;
        }
        self.out.line(lines.join("\n"))?;
        match (self.args.model.is_some(), trace, witness) {
            (true, Some(trace), _) => self.out.line(format_args!("{}\n\n{trace}", text::counts(statistics))),
            (false, Some(trace), Some(witness)) if !witness.loops().is_empty() => {
                self.out.line(format_args!("\n{trace}"))
            }
            (false, _, Some(witness)) => self.out.line(format_args!("on the word {witness}")),
            _ => Ok(()),
        }
    }

    pub(super) fn warn_of_model<S: Searchable>(&self, system: &S, statistics: Statistics, vacuous: bool) {
        if self.args.options.dead_ends.is_none()
            && system.dead_ends() == DeadEnds::Drop
            && statistics.deadlocks() > 0
        {
            warn(format_args!(
                "the model has {} with no successor, and the answer ignores the runs that end there; \
                 give each a loop, or say --dead-ends drop",
                text::plural(statistics.deadlocks(), "reachable state")
            ));
        }
        if vacuous {
            let assumed = if self.args.assume.is_empty() { "" } else { " and meets the assumptions" };
            warn(format_args!(
                "VACUOUS: no infinite run of the model is fair{assumed}, so the answer says nothing about it"
            ));
        }
    }

    /// Prints what is certain, if this is `--json` and a limit was reached.
    pub(super) fn failure(&mut self, questions: &Questions, error: cltl::Error) -> Failure {
        if self.args.report.json {
            let why = error.limit().map_or_else(|| error.to_string(), ToString::to_string);
            for (item, certain) in questions.items.iter().zip(error.certain()) {
                if let Err(failure) = self.out.json(&json::Stopped::new(item.text.trim(), &why, certain)) {
                    return failure;
                }
            }
        }
        questions.locate(error, &self.args.model.as_deref().map(input::name).unwrap_or_default())
    }
}
