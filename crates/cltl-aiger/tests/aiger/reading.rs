//! Files as tools and people write them, and those that are refused.

use cltl_aiger::Circuit;
use cltl_logic::Value;
use proptest::prelude::*;

use crate::plain::{Plain, circuits};
use crate::{assert_says, circuit, seeded, sup};

/// `late` is `go` of one cycle before, but never twice in a row.
const PULSE: &str = "aag 3 1 1 1 1\n2\n4 6\n4\n6 2 5\ni0 go\no0 late\nc\nany text\n";

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Circuit::from_bytes(bytes.as_ref()).unwrap_err().to_string()
}

#[test]
fn text_is_read_however_it_was_saved() {
    let utf16: Vec<u8> = format!("\u{feff}{PULSE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        PULSE.replace('\n', "\r\n"),
        PULSE.replace('\n', "\r"),
        PULSE.replace('\n', " \n\n").replace(' ', "\t "),
        format!("\u{feff}\n{PULSE}"),
        PULSE.replace("\nc\nany text\n", ""),
    ];
    for bytes in texts.into_iter().map(String::into_bytes).chain([utf16]) {
        assert!(Circuit::recognizes(&bytes));
        assert_eq!(sup(&Circuit::from_bytes(&bytes).unwrap(), "longest(late)").value(), Value::Finite(1));
    }
    assert_eq!(sup(&circuit("aag 3 1 1 1 1\n2\n4 6\n4\n6 2 5"), "longest(o0)").value(), Value::Finite(1));
}

#[test]
fn properties_may_outnumber_gates_and_latches() {
    let named = circuit("aag 1 1 0 0 0 2\n2\n2\n3\nb1 the second\n");
    assert_eq!(
        named.properties().iter().map(|property| property.name()).collect::<Vec<_>>(),
        ["b0", "the second"]
    );
}

#[test]
fn a_comment_may_hold_binary_data() {
    assert_eq!(Circuit::from_bytes(b"aig 1 1 0 1 0\n2\ncn\0\0\xff\n\x80").unwrap().properties().len(), 1);
}

#[test]
fn each_mistake_is_named() {
    for (text, message) in [
        ("", "the file is empty"),
        ("HOA: v1\n", "not an AIGER file"),
        ("aag 1 1 0\n", "line 1, column 10: expected five counts"),
        ("aag 0 0 0 0 0 0 0 0 0 0\n", "expected the end of the line"),
        ("aag 1 1 0 1 0\n2\n", "cut off: it ends after 0 of its 1 outputs"),
        ("aag 30 1 0 1 0\n2\n2", "cut off in its last line"),
        ("aag 1 0 1 0 0\n2 3", "cut off in its last line"),
        ("aag 1 1 0 1 0\n2\n4\n", "line 3, column 1: literal 4 is undefined"),
        ("aag 3 1 0 0 1\n2\n6 2 5\n", "line 3, column 5: literal 5 is undefined"),
        ("aag 1 1 0 1 0\n2\n-2\n", "expected a literal, found `-2`"),
        ("aag 2 1 0 0 1\n2\n2 1 1\n", "literal 2 is defined twice"),
        ("aag 1 1 0 0 0\n3\n", "needs an even literal"),
        ("aag 2 1 1 0 0\n2\n4 2 2\n", "its own literal 4"),
        ("aag 3 0 0 0 3\n2 4 1\n4 1 7\n6 4 1\n", "a cycle of gates with no latch in it: 4 reads 6 reads 4"),
        ("aag 2 1 0 0 0\n2\n4 2 2\n", "after the gates that the header counts"),
        ("aag 1 1 0 0 0\n2\nl0 x\n", "a name for l0, but the circuit has 0 latches"),
        ("aig 2 1 0 0 0\n", "M = I + L + A"),
        ("aig 1 0 0 0 1\n\0\0", "a cycle of gates"),
        ("aig 1 0 0 0 1\n\x03\0", "damaged at byte 14"),
        ("aig 1 1 0 0 0\r\n", "saved or copied as text"),
        ("aig 1 1 0 0 0\ni0 cloc", "cut off"),
    ] {
        assert_says(refusal(text), message);
    }
}

#[test]
fn verilog_gets_the_command_that_converts_it() {
    let verilog = include_str!("../../../../docs/models/spi.v");
    assert!(Circuit::recognizes(verilog.as_bytes()));
    assert_says(refusal(verilog), "write_aiger -symbols");
    assert!(!Circuit::recognizes(b"byte module; /* no endmodule */ system async;"));
}

#[test]
fn no_count_of_the_header_is_allocated() {
    let huge = usize::MAX / 2;
    for counts in
        [format!("{huge} 0"), format!("0 0 {huge}"), format!("0 0 0 0 {huge}"), format!("0 0 0 0 1\n{huge}")]
    {
        assert_says(refusal(format!("aig 0 0 0 {counts}\n")), "cut off");
    }
    assert_says(refusal("aag 200000000 0 0 0 200000000\n"), "cut off");
    assert!(Circuit::from_bytes(b"aig 4000000000 4000000000 0 0 0\n").unwrap_err().is_limit());
    let wide = circuit("aig 200000000 200000000 0 1 0\n400000000\n");
    let bound = sup(&wide, "longest(o0 & !i199999999)");
    assert_eq!(bound.value(), Value::Finite(0));
    assert_eq!(crate::witnesses::waveform(&wide, bound.witness().unwrap()).len(), 4);
}

#[test]
fn a_long_chain_of_gates_needs_no_stack() {
    let mut plain = Plain::new(12, 0);
    plain.outputs = vec![(0..100_000).fold(1, |chain, step| plain.and(chain, plain.input(step % 12)))];
    assert_eq!(sup(&circuit(&plain.ascii()), "longest(o0 & !i3)").value(), Value::Finite(0));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_file_that_is_cut_anywhere_is_refused(plain in circuits(1..4, 1..4)) {
        // Text may lack its last line break.
        for (bytes, optional) in [(plain.binary(), 0), (plain.ascii().into_bytes(), 1)] {
            for length in 4..bytes.len() - optional {
                assert_says(refusal(&bytes[..length]), "cut off");
            }
        }
    }
}
