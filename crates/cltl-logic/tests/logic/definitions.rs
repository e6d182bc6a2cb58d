//! Named Boolean combinations.

use cltl_logic::{Definitions, Value};

use crate::{formula, word};

fn definitions(pairs: &[(&str, &str)]) -> Definitions {
    let mut definitions = Definitions::new();
    pairs.iter().for_each(|(name, body)| definitions.define(name, formula(body)).unwrap());
    definitions
}

#[test]
fn a_definition_may_use_earlier_ones() {
    let names = definitions(&[("busy", "r | w"), ("idle", "!busy")]);
    assert_eq!(names.expand(&formula("busy U<= idle & x")), formula("(r | w) U<= !(r | w) & x"));
    assert!(names.names().eq(["busy", "idle"]));
}

#[test]
fn a_definition_that_could_be_read_two_ways_is_refused() {
    let mut names = definitions(&[("busy", "r | w")]);
    for (name, body, cause) in [
        ("busy", "r", "twice"),
        ("x", "x & r", "itself"),
        ("r", "x", "define `r` first"),
        ("x", "F r", "temporal"),
    ] {
        assert!(names.define(name, formula(body)).unwrap_err().to_string().contains(cause));
    }
    assert_eq!(names.define("x", formula("r")), Ok(()));
}

#[test]
fn a_word_gains_the_names_that_it_determines() {
    let names = definitions(&[("busy", "r | w"), ("far", "z"), ("idle", "!busy"), ("near", "!far")]);
    assert_eq!(names.extend_word(&word("r&!w; cycle{1}")), word("r&!w&busy&!idle; cycle{idle}"));
}

#[test]
fn a_definition_hides_a_proposition_of_the_word() {
    let (names, u) = (definitions(&[("p", "!q")]), word("p&q; cycle{1}"));
    assert_eq!(names.expand(&formula("F<= p")).cost_on(&u), Ok(Value::Finite(1)));
    assert_eq!(formula("F<= p").cost_on(&names.extend_word(&u)), Ok(Value::Finite(1)));
}
