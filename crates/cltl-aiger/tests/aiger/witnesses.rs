//! Witnesses in words and as waveforms.

use std::collections::HashMap;

use cltl_aiger::{Circuit, Cycle};
use cltl_automata::System;
use cltl_bounds::{Analysis, WitnessOf};
use cltl_logic::Value;
use proptest::prelude::*;
use vcd::{Command, Parser};

use crate::plain::circuits;
use crate::{assert_says, circuit, formula, seeded, spi, sup};

/// The value of each variable of the dump in each cycle.
pub(crate) fn waveform(circuit: &Circuit, witness: &WitnessOf<Circuit>) -> HashMap<String, Vec<u32>> {
    let mut dump = Vec::new();
    let cycles = witness.steps().iter().enumerate().map(|(position, step)| {
        Cycle::new(step.state(), step.action())
            .counted(step.is_counted())
            .repeating(position >= witness.prefix().len())
    });
    circuit.write_vcd(&mut dump, cycles).unwrap();
    let (mut names, mut now, mut waves) = (HashMap::new(), HashMap::new(), HashMap::<_, Vec<_>>::new());
    for command in Parser::new(&dump[..]) {
        match command.unwrap() {
            Command::VarDef(_, _, code, name, _) => _ = names.insert(code, name),
            Command::ChangeScalar(code, bit) => _ = now.insert(code, u32::from(bit == vcd::Value::V1)),
            Command::ChangeVector(code, bits) => {
                now.insert(code, u32::from_str_radix(&bits.to_string(), 2).unwrap());
            }
            Command::Timestamp(1..) => {
                names.iter().for_each(|(code, name)| waves.entry(name.clone()).or_default().push(now[code]));
            }
            _ => {}
        }
    }
    waves
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_waveform_is_a_run_of_the_whole_circuit(plain in circuits(1..5, 1..7)) {
        let (inputs, latches) = (plain.inputs, plain.latches.len());
        let plain = plain.bus('i', 0, inputs, "inputs").bus('l', 0, latches, "state");
        let circuit = plain.circuit();
        let Some(witness) = sup(&circuit, "wait(o0, o1)").into_witness() else { return Ok(()) };
        let waves = waveform(&circuit, &witness);
        let wave = |name: &str| waves.get(name).or_else(|| waves.get(&format!("{name}[0]"))).unwrap();
        prop_assert!(plain.initial_states().contains(&wave("state")[0]));
        for (time, step) in witness.steps().iter().enumerate() {
            let values = plain.values(wave("state")[time], wave("inputs")[time]);
            let next = plain.next(&values).expect("the constraints hold");
            prop_assert!(wave("state").get(time + 1).is_none_or(|&state| state == next));
            for (index, &output) in plain.outputs.iter().enumerate() {
                prop_assert_eq!(wave(&format!("o{index}"))[time] == 1, values[output]);
            }
            for (index, name) in witness.word().propositions().iter().enumerate() {
                prop_assert_eq!(wave(name)[time] == 1, witness.word().letter(time).get(index));
            }
            prop_assert_eq!(wave("counted")[time] == 1, step.is_counted());
            prop_assert_eq!(wave("repeating")[time] == 1, time >= witness.prefix().len());
        }
    }
}

#[test]
fn a_waveform_has_the_signals_outside_the_cone() {
    let circuit = spi();
    let analysis = Analysis::new(&circuit).assume(formula("G(!rst & (waiting -> F[0:3] ready))"));
    let bound = analysis.sup(&formula("longest(\"req[1]\" & !\"gnt[1]\")")).unwrap();
    assert_eq!(bound.value(), Value::Finite(38));
    let waves = waveform(&circuit, bound.witness().unwrap());
    assert_eq!(waves["counted"].iter().sum::<u32>(), 38);
    assert!(["shifter", "mosi", "words", "clk"].iter().all(|name| waves.contains_key(*name)));
}

#[test]
fn cycles_that_are_no_run_are_refused() {
    let circuit = spi();
    let witness = sup(&circuit, "longest(sclk)").into_witness().unwrap();
    let cycles = witness.steps().iter().step_by(2).map(|step| Cycle::new(step.state(), step.action()));
    assert_says(circuit.write_vcd(Vec::new(), cycles).unwrap_err(), "not a run");
    assert_says(
        circuit.write_vcd(Vec::new(), [Cycle::new(&[1], None)]).unwrap_err(),
        "not made by this circuit",
    );
}

#[test]
fn a_witness_shows_the_signals_that_matter() {
    let circuit = spi();
    let witness = sup(&circuit, "count(\"gnt == 2 && left == 8\")").into_witness().unwrap();
    let (trace, first) = (witness.trace(&circuit), &witness.steps()[0]);
    assert_eq!(trace.describe_state(0).unwrap(), "gnt = 0  turn = 0  left = 0  tick = 0");
    assert_eq!(trace.describe_step(0).unwrap(), "rst = 0  req = 2  ready = 0  -> gnt = 2");
    assert_eq!(circuit.expression("req").unwrap().value(first.state(), first.action()).unwrap(), 2);
    assert_says(
        circuit.expression("mosi").unwrap().value(first.state(), first.action()).unwrap_err(),
        "leaves out l9",
    );
}

#[test]
fn part_of_a_bus_is_shown_as_a_range() {
    let parts = circuit("aag 4 0 4 0 0\n2 2 1\n4 4\n6 6 1\n8 8 1\nl0 a[0]\nl1 a[1]\nl2 a[2]\nl3 a[3]\n");
    let witness = sup(&parts, "G(l0 & l2 & l3)").into_witness().unwrap();
    assert_eq!(parts.describe_state(witness.steps()[0].state()), "a[0] = 1  a[3:2] = 3");
}
