//! Passing on the results, warnings and failures of a search.

use std::collections::HashSet;

use cltl::{DeadEnds, Statistics, Trace, WitnessOf};

use super::inquiry::Inquiry;
use crate::args::SearchArgs;
use crate::failure::{Failure, Outcome};
use crate::formats::Format;
use crate::input::Item;
use crate::output::{Destination, Output, json, text, warn};

/// The result for one item.
pub(super) struct Answer<'a, F: Format, J> {
    pub(super) item: &'a Item,
    /// What `--json` says before the counts and the witness.
    pub(super) fields: J,
    /// What the text says before them.
    pub(super) lines: Vec<String>,
    pub(super) vacuous: bool,
    pub(super) statistics: Statistics,
    pub(super) witness: Option<&'a WitnessOf<F>>,
}

/// Where the answers go.
pub(super) struct Report<'a> {
    args: &'a SearchArgs,
    dot: Option<Destination<'a>>,
    vcd: Option<Destination<'a>>,
    out: &'a mut Output,
    /// The warnings that have been given about this model.
    warned: HashSet<String>,
}

impl<'a> Report<'a> {
    pub(super) fn new(args: &'a SearchArgs, out: &'a mut Output) -> Outcome<Self> {
        let destination = |path| Destination::new(path, args.model.as_deref());
        let dot = args.report.dot.as_deref().map(destination).transpose()?;
        let vcd = args.report.vcd.as_deref().map(destination).transpose()?;
        if args.report.dot.is_some() && args.report.dot == args.report.vcd {
            return Err(Failure::input("--dot and --vcd need different files"));
        }
        Ok(Self { args, dot, vcd, out, warned: HashSet::new() })
    }

    pub(super) fn start_model(&mut self) {
        self.warned.clear();
    }

    pub(super) fn verifies(&self) -> bool {
        self.args.report.verify
    }

    pub(super) fn answer<F: Format, J: serde::Serialize>(
        &mut self,
        inquiry: &Inquiry<'_, F>,
        answer: &Answer<'_, F, J>,
    ) -> Outcome<()> {
        let model = inquiry.model;
        self.warn_of(model, answer);
        let trace = answer.witness.map(|witness| witness.trace(model));
        let trace =
            trace.map(
                |trace| if self.args.report.full_trace { trace.unfolded().all_propositions() } else { trace },
            );
        self.draw(model, answer, trace.as_ref())?;
        if self.dot.iter().chain(&self.vcd).any(Destination::is_standard_output) {
            return Ok(());
        }
        if self.args.report.json {
            let witness = answer.witness.map(|witness| json::Witness { system: model, witness });
            self.out.json(&json::Searched {
                fields: &answer.fields,
                weighted: inquiry.is_weighted(),
                counts: answer.statistics.into(),
                witness,
            })
        } else {
            self.text(answer, trace)
        }
    }

    /// Writes the picture and the waveform, if they are wanted.
    fn draw<F: Format, J>(
        &mut self,
        model: &F,
        answer: &Answer<'_, F, J>,
        trace: Option<&Trace<'_, F>>,
    ) -> Outcome<()> {
        let Some((witness, trace)) = answer.witness.zip(trace) else {
            if self.dot.is_some() || self.vcd.is_some() {
                warn(format_args!("there is no witness to draw: {}", answer.lines[0]));
            }
            return Ok(());
        };
        if let Some(dot) = &mut self.dot {
            dot.write(self.out, |file| file.write_all(trace.to_dot().as_bytes()))?;
        }
        match &mut self.vcd {
            Some(vcd) if vcd.is_written() => {
                warn(format_args!("a waveform holds one witness, so it lacks that of: {}", answer.lines[0]));
            }
            Some(vcd) => vcd.write(self.out, |file| model.write_waveform(witness, file))?,
            None => {}
        }
        Ok(())
    }

    fn text<F: Format, J>(&mut self, answer: &Answer<'_, F, J>, trace: Option<Trace<'_, F>>) -> Outcome<()> {
        if !self.args.report.no_witness {
            self.out.separate()?;
        }
        self.out.line(answer.lines.join("\n"))?;
        let counts = text::counts(answer.statistics);
        match (self.args.model.is_some(), answer.witness.zip(trace)) {
            (true, Some((_, trace))) => self.out.line(format_args!("{counts}\n\n{trace}")),
            (false, Some((witness, trace))) if !witness.loops().is_empty() => {
                self.out.line(format_args!("\n{trace}"))
            }
            (false, Some((witness, _))) => self.out.line(format_args!("on the word {witness}")),
            (_, None) => Ok(()),
        }
    }

    fn warn_of<F: Format, J>(&mut self, model: &F, answer: &Answer<'_, F, J>) {
        let dead_ends = answer.statistics.deadlocks();
        // A model's own properties are defined with its own treatment of dead ends.
        let unasked = self.args.options.dead_ends.is_none() && answer.item.property().is_none();
        if unasked && model.dead_ends() == DeadEnds::Drop && dead_ends > 0 {
            self.warn_once(F::dropped_dead_ends(dead_ends));
        }
        if answer.vacuous {
            let assumed = if self.args.assume.is_empty() { "" } else { " and meets the assumptions" };
            self.warn_once(format!(
                "VACUOUS: no infinite run of the model is fair{assumed}, so the answer says nothing about it"
            ));
        }
    }

    fn warn_once(&mut self, warning: String) {
        if !self.warned.contains(&warning) {
            warn(&warning);
            self.warned.insert(warning);
        }
    }

    /// Prints what is certain, if this is `--json` and a limit was reached.
    pub(super) fn failure<F: Format>(
        &mut self,
        inquiry: &Inquiry<'_, F>,
        items: &[Item],
        error: cltl::Error,
    ) -> Failure {
        if self.args.report.json {
            let stopped = &error.limit().map_or_else(|| error.to_string(), ToString::to_string);
            for (item, certain) in items.iter().zip(error.certain()) {
                let (name, formula) = (item.property().map(|property| property.name()), item.text.trim());
                let (at_least, at_most) = (certain.at_least(), certain.at_most());
                if let Err(failure) =
                    self.out.json(&json::Stopped { stopped, name, formula, at_least, at_most })
                {
                    return failure;
                }
            }
        }
        inquiry.explain(items, error)
    }
}
