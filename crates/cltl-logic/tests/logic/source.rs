//! Encodings, places and suggestions.

use std::io::{self, Read};

use cltl_logic::source::{Decoder, Place, decode, describe_char, nearest};
use proptest::prelude::*;

use crate::generate::config;

/// Hands out a few bytes at a time, as a pipe may, and is interrupted in between.
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    interrupt: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupt = !self.interrupt;
        if self.interrupt {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let room = self.step.min(buffer.len());
        self.bytes.read(&mut buffer[..room])
    }
}

fn trickled(bytes: &[u8], step: usize) -> Option<String> {
    io::read_to_string(Decoder::new(Trickle { bytes, step, interrupt: false })).ok()
}

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn every_unicode_encoding_is_read_with_or_without_a_mark() {
    let long = "State: 0 /* é𝐺 */\r\n".repeat(5000);
    for text in ["", "a", "ab", "□(a → ◇b)", "# 日本語のコメントです\nG a\n", &long] {
        for bytes in encodings(text).into_iter().chain(encodings(&format!("\u{feff}{text}"))) {
            assert!(decode(&bytes).unwrap() == text, "{:?}", &bytes[..bytes.len().min(20)]);
            assert!(trickled(&bytes, 3).unwrap() == text);
        }
    }
}

#[test]
fn bytes_that_are_not_utf8_are_windows_1252() {
    assert_eq!(decode(b"caf\xe9 \x93x\x94 \xc3\xa9 \xe2").unwrap(), "café “x” é â");
}

#[test]
fn marks_left_by_joining_files_are_dropped() {
    for bytes in encodings("\u{feff}a\n\u{feff}b\n") {
        assert_eq!(decode(&bytes).unwrap(), "a\nb\n");
    }
}

#[test]
fn broken_utf16_becomes_the_replacement_character() {
    assert_eq!(decode(b"\xff\xfea\0\0\xd8b\0c").unwrap(), "a\u{fffd}b\u{fffd}");
}

#[test]
fn compressed_data_is_refused_by_name() {
    assert!(decode(b"\x1f\x8b\x08\0").unwrap_err().to_string().contains("gzip"));
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn the_text_does_not_depend_on_how_the_input_is_cut(
        mark in proptest::sample::select(encodings("\u{feff}").to_vec()),
        rest in proptest::collection::vec(any::<u8>(), 0..200),
        step in 1..9_usize,
    ) {
        let bytes = [mark, rest].concat();
        prop_assert_eq!(trickled(&bytes, step), Some(decode(&bytes)?));
    }

    #[test]
    fn any_range_makes_a_short_printable_excerpt(text in "(?s).{0,200}", start in 0..900_usize, end in 0..900_usize) {
        let place = Place::in_text(&text, start..end);
        prop_assert_eq!(place.excerpt().matches(char::is_control).collect::<String>(), "\n");
        prop_assert!(place.excerpt().ends_with('^') && place.excerpt().chars().count() < 300);
    }
}

#[test]
fn lines_end_at_lf_crlf_or_cr() {
    let place = Place::in_text("a\nb\r\nc\ré\tx y\r\nz", 10..11);
    assert_eq!((place.line(), place.column(), place.excerpt()), (4, 3, "é x y\n  ^"));
}

#[test]
fn the_caret_stands_under_its_character_after_wide_ones() {
    assert_eq!(Place::in_text("日本 x", 7..8).excerpt(), "日本 x\n     ^");
}

#[test]
fn a_long_line_is_cut_on_both_sides() {
    let place = Place::in_text(&format!("{}$${}", "a".repeat(9000), "b".repeat(9000)), 9000..9002);
    let expected = format!("...{}$${}...\n{}^^", "a".repeat(40), "b".repeat(25), " ".repeat(43));
    assert_eq!((place.column(), place.excerpt()), (9001, expected.as_str()));
}

#[test]
fn a_window_keeps_the_columns_of_its_line() {
    let place = Place::in_line(7, "ab cd\nef", 101, 3..5);
    assert_eq!((place.to_string().as_str(), place.excerpt()), ("line 7, column 104", "...ab cd\n      ^^"));
}

#[test]
fn the_nearest_names_come_first_and_far_ones_not_at_all() {
    assert_eq!(nearest("grnat", ["request", "grants", "grant", "grant"]), ["grant", "grants"]);
    assert_eq!(nearest("cs", ["P_0.wait", "P_0.CS", "P_1.CS"]), ["P_0.CS", "P_1.CS"]);
    assert_eq!(nearest("p", ["p1", "p2", "p3", "p4", "P"]), ["P", "p1", "p2"]);
    assert!(nearest("deadlock", ["req", "ack"]).is_empty());
}

#[test]
fn characters_are_described_so_that_they_can_be_found() {
    let described = ['$', '\u{a0}', '–', 'é'].map(describe_char);
    assert_eq!(described, ["`$`", "U+00A0 (no-break space)", "`–` (U+2013, en dash)", "`é` (U+00E9)"]);
}
