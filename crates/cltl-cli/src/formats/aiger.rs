//! AIGER, and Verilog, whose error says how to convert it.

use std::io::{self, Write};

use cltl::aiger::{Circuit, Cycle};
use cltl::{Focus, Property, WitnessOf};

use super::format::{Format, Reading};
use super::switches::Switch;
use crate::failure::Outcome;
use crate::input::Source;
use crate::output::text;

impl Format for Circuit {
    const NAME: &str = "a circuit";
    const EXTENSIONS: &[&str] = &["aig", "aag", "v", "sv"];
    const SWITCHES: &[Switch] = &[Switch::Waveform];

    fn recognizes(source: &mut Source<'_>) -> Outcome<bool> {
        Ok(Self::recognizes(source.bytes()?))
    }

    fn read(mut source: Source<'_>, _: &Reading<'_>) -> Outcome<impl Iterator<Item = Outcome<Self>>> {
        Ok([Ok(Self::from_bytes(source.bytes()?)?)].into_iter())
    }

    fn is_number(&self, name: &str) -> bool {
        self.expression(&format!("{name}[1]")).is_ok()
    }

    fn warnings(&self, checks_properties: bool) -> Vec<String> {
        let old = "the file has no properties, so each output is checked as a bad state";
        (checks_properties && self.outputs_are_bad_states()).then(|| old.to_owned()).into_iter().collect()
    }

    fn properties(&self) -> Outcome<Vec<Property>> {
        Ok(self.properties())
    }

    fn dropped_dead_ends(count: u64) -> String {
        format!(
            "the constraints allow no input in {}, and the answer ignores the runs that end there; \
             say --dead-ends drop if that is meant",
            text::plural(count, "reachable state")
        )
    }

    fn size_of_question(&self, focus: &Focus) -> Option<String> {
        Some(format!("the question depends on {}", self.dependencies(focus).ok()?))
    }

    fn write_waveform(&self, witness: &WitnessOf<Self>, out: &mut dyn Write) -> io::Result<()> {
        let cycles = witness.steps().iter().enumerate().map(|(position, step)| {
            let repeating = position >= witness.prefix().len();
            Cycle::new(step.state(), step.action()).counted(step.is_counted()).repeating(repeating)
        });
        self.write_vcd(out, cycles)
    }
}
