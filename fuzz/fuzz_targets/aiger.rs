//! A circuit that is read has sound bounds and verdicts, and each witness is a run of the whole circuit.

#![no_main]

use cltl::aiger::{Circuit, Cycle};
use cltl::{Analysis, Claim, Focus, Formula, System, WitnessOf};
use cltl_fuzz::{assert_short, confirmed_bounds, limits, within_limits};

/// One state of a wider cone can take longer than an input should.
const MAX_SIGNALS: usize = 14;

fn show(circuit: &Circuit, witness: Option<&WitnessOf<Circuit>>) {
    let Some(witness) = witness else { return };
    assert!(!witness.trace(circuit).to_string().is_empty());
    let cycles = witness.steps().iter().map(|step| Cycle::new(step.state(), step.action()));
    circuit.write_vcd(std::io::sink(), cycles).expect("a witness is a run");
}

fn check(circuit: &Circuit, proposition: &str) -> Option<()> {
    let size = circuit.dependencies(&Focus::new([proposition]).keeping_states(true)).ok()?;
    if size.inputs() + size.latches() > MAX_SIGNALS {
        return None;
    }
    let analysis = Analysis::new(circuit).limits(limits());
    let wait = Formula::proposition(proposition).cost_eventually().always();
    for bound in confirmed_bounds(&analysis, (&wait).into())? {
        show(circuit, bound.witness());
    }
    for property in circuit.properties().iter().take(3) {
        for verdict in within_limits(analysis.verdicts([Claim::property(property)]))? {
            show(circuit, verdict.witness());
        }
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Circuit::from_bytes(bytes) {
        Ok(circuit) => {
            assert!(Circuit::recognizes(bytes));
            // The last line, which is in the comments, doubles as a proposition.
            let text = String::from_utf8_lossy(bytes);
            let line = text.lines().last().unwrap_or_default();
            match circuit.proposition(line) {
                Ok(_) => _ = check(&circuit, line),
                Err(error) => {
                    assert_short(&error);
                    check(&circuit, "o0");
                }
            }
        }
        Err(error) => assert_short(&error),
    }
});
