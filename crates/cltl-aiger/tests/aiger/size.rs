//! Wide inputs cost little where they make little difference, and a data path is refused.

use cltl_aiger::Circuit;
use cltl_automata::{Focus, Limits, Steps, System};
use cltl_bounds::Analysis;
use cltl_logic::Value;

use crate::plain::Plain;
use crate::{assert_says, formula, spi, sup};

fn limit(circuit: &Circuit, text: &str) -> String {
    let error =
        Analysis::new(circuit).limits(Limits::new().max_states(1000)).sup(&formula(text)).unwrap_err();
    assert!(error.is_limit(), "{error}");
    error.to_string()
}

#[test]
fn only_the_cone_is_explored() {
    assert_eq!(sup(&spi(), "longest(sclk)").statistics().states(), 68);
    let dependencies = |focus| spi().dependencies(&focus).unwrap();
    assert_eq!(dependencies(Focus::new(["sclk"])).to_string(), "9 of 17 latches and 4 of 22 inputs");
    assert_eq!(dependencies(Focus::new(["ready"]).with_quantities(["req"])).inputs(), 3);
    assert_eq!(dependencies(Focus::new(["ready"]).keeping_states(true)).latches(), 17);
}

#[test]
fn wide_buses_are_compared_with_or_without_names() {
    let mut plain = Plain::new(128, 2);
    let (mut any, mut equal) = (0, 1);
    for bit in 0..64 {
        let (a, b) = (plain.input(bit), plain.input(64 + bit));
        let same = plain.choose(a, b, b ^ 1);
        (any, equal) = (plain.or(any, a), plain.and(equal, same));
    }
    plain.latches[0].0 = any;
    plain.latches[1].0 = plain.and(equal, plain.latch(1) ^ 1);
    assert_eq!(sup(&plain.circuit(), "longest(l0 & l1)").value(), Value::Finite(1));
    let named = plain.bus('i', 0, 64, "a").bus('i', 64, 64, "b").circuit();
    assert_eq!(sup(&named, "longest(\"a + 1 < b\" & X l1)").value(), Value::Finite(0));
}

#[test]
fn a_wide_multiplexer_has_its_select_lines_first() {
    let circuit = Plain::new(135, 0).bus('i', 0, 128, "data").bus('i', 128, 7, "select").circuit();
    assert_eq!(sup(&circuit, "longest(\"data[select]\" & \"data == 0\")").value(), Value::Finite(0));
}

#[test]
fn a_data_path_is_refused_with_the_reason() {
    let mut register = Plain::new(32, 32).bus('l', 0, 32, "r").bus('i', 0, 16, "x").bus('i', 16, 16, "y");
    (0..32).for_each(|bit| register.latches[bit].0 = register.input(bit));
    assert_says(limit(&register.circuit(), "longest(\"r == 5\")"), "needs at least 4294967296");
    assert_says(limit(&register.circuit(), "longest(\"x * y == 12345678\")"), "decision diagram nodes");
    register.latches.iter_mut().for_each(|latch| latch.1 = None);
    assert_says(limit(&register.circuit(), "longest(\"r == 5\")"), "latches with no initial value");
    assert_says(limit(&Plain::new(0, 40).counting().circuit(), "longest(!l39)"), "1000 states");
}

#[test]
fn with_no_focus_many_inputs_are_a_limit() {
    let circuit = spi();
    let fault = circuit.successors(&circuit.initial_states()[0], &mut Steps::new()).unwrap_err();
    assert_says(fault, "inputs to try one by one");
}

#[test]
fn a_part_refuses_what_its_steps_do_not_tell_apart() {
    let part = spi().observing(&Focus::new(["waiting"])).unwrap();
    assert!(part.proposition("left == 3").is_ok());
    for text in ["ready", "mosi"] {
        assert_says(part.proposition(text).unwrap_err(), "does not observe");
    }
    assert_says(part.quantity("req").unwrap_err(), "does not observe");
}
