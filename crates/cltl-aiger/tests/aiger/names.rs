//! What the names of the symbol table mean.

use cltl_aiger::Circuit;
use cltl_automata::System;
use cltl_logic::Value;

use crate::{assert_says, circuit, spi, sup};

fn refusal(circuit: &Circuit, text: &str) -> String {
    circuit.proposition(text).unwrap_err().to_string()
}

/// Latches that start at 1, 0 and 1, and stay.
fn constant(symbols: &str) -> Circuit {
    circuit(&format!("aag 3 0 3 1 0\n2 2 1\n4 4 0\n6 6 1\n3\n{symbols}"))
}

fn first_value(circuit: &Circuit, text: &str) -> i64 {
    circuit.expression(text).unwrap().value(&circuit.initial_states()[0], None).unwrap()
}

#[test]
fn each_name_of_a_signal_works() {
    let named = constant("l0 a[0] u.q[1] first\nl1 a[1] u.q[0]\nl2 a[2] g[1].m[2][0] $auto$x:3\n");
    let texts = [
        "a",
        "u.q",
        "first",
        "first[0]",
        "a[0] u.q[1] first",
        "g[1].m[2]",
        "$auto$x:3",
        "\\$auto$x:3 + l0",
        "o0",
    ];
    assert_eq!(texts.map(|text| first_value(&named, text)), [5, 2, 1, 1, 1, 1, 1, 2, 0]);
}

#[test]
fn a_symbol_that_is_no_list_of_names_is_one_name() {
    let compared = constant("l0 x == 3\n");
    assert_eq!(first_value(&compared, "x == 3"), 1);
    assert_says(refusal(&compared, "x == 1"), "no signal `x`");
}

#[test]
fn a_name_hides_a_position() {
    assert_eq!(first_value(&constant("l1 l0\n"), "l0"), 0);
}

#[test]
fn a_name_of_two_signals_is_refused() {
    assert_says(refusal(&constant("l0 x\no0 x\n"), "x"), "write l0 or o0");
    assert_eq!(first_value(&constant("l0 not ready\nl1 ready\n"), "ready"), 0);
}

#[test]
fn a_bus_with_a_missing_bit_is_no_number() {
    let holed = constant("l0 a[0]\nl1 a[2]\nl2 a[3]\n");
    assert_says(refusal(&holed, "a == 1"), "no bit 1");
    assert_eq!(first_value(&holed, "a[3:2]"), 2);
}

#[test]
fn a_mistaken_name_gets_advice() {
    assert_says(refusal(&spi(), "gnt"), "`gnt != 0`");
    assert_says(refusal(&spi(), "gnt[2]"), "the highest is 1");
    assert_says(refusal(&spi(), "redy"), "did you mean `ready`");
    assert_says(refusal(&spi(), "left + pick > 2"), "column 8: the circuit has no signal `pick`");
    assert_says(refusal(&spi(), "l17"), "17 latches");
    assert_says(refusal(&constant(""), "busy"), "write_aiger -symbols");
}

#[test]
fn registers_that_yosys_made_start_at_0_mean_those_of_the_design() {
    // `on` starts at 1 and `any` anywhere, and both then become 0. The last latch says that the first cycle is over.
    let zeroed = circuit("aag 4 1 3 0 0\n2\n4 1\n6 0\n8 1\ni0 init:any\nl0 !on\nl1 any\n");
    assert_eq!(sup(&zeroed, "count(on)").value(), Value::Finite(1));
    assert_eq!(sup(&zeroed, "count(any)").value(), Value::Finite(1));
}
