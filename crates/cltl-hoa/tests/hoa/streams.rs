//! Several automata, slow and failing inputs, and limits.

use std::io::{self, Read};
use std::time::Duration;

use cltl_automata::{Automaton, CancelToken, Limit, Limits};
use cltl_hoa::{Error, Reader};

use crate::{file, parse};

const SAMPLE: &str = include_str!("data/counters-v1.hoa");

/// Hands out at most `step` bytes at a time.
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.step.min(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::new(io::ErrorKind::ConnectionReset, "the line dropped"))
    }
}

fn read_all(input: impl Read) -> Result<Vec<Automaton>, Error> {
    Reader::new(input).collect()
}

#[test]
fn the_result_does_not_depend_on_how_the_input_is_cut() {
    let other = file(12, "/* a /* é */ */", "State: [10&!11] 0 1234567 12345678 State: 12 [0|1] 100 {1}");
    let text = format!("{SAMPLE}{other}").repeat(100);
    let expected: Vec<_> = [parse(SAMPLE), parse(&other)].into_iter().cycle().take(200).collect();
    for step in [1, 2, 3, 7, 9, 64, 1000] {
        assert_eq!(read_all(Trickle { bytes: text.as_bytes(), step }).unwrap(), expected, "step {step}");
    }
}

#[test]
fn abort_may_follow_any_token() {
    let spaced = "HOA: v1 Start: 0 AP: 1 \"a\" Alias: @a ! ( 0 ) Acceptance: 1 Inf ( 0 ) Counters: v1 sup 1 x: 1 --BODY-- \
                  State: 0 { 0 } 0 1 State: 1 \"b\" [ @a & t ] 0 { 0 } < i0 > --END--";
    for (cut, _) in spaced.match_indices(' ') {
        let text = format!("{} --ABORT--{SAMPLE}", &spaced[..cut]);
        assert_eq!(read_all(text.as_bytes()).unwrap(), [parse(SAMPLE)], "{text}");
    }
}

#[test]
fn an_automaton_is_yielded_before_anything_after_it_is_read() {
    let mut reader = Reader::new(SAMPLE.trim_end().as_bytes().chain(Broken));
    assert_eq!(reader.next().unwrap().unwrap(), parse(SAMPLE));
    let error = reader.next().unwrap().unwrap_err();
    assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::ConnectionReset);
    assert_eq!(error.to_string(), "the line dropped");
    assert!(reader.next().is_none());
}

#[test]
fn nothing_carries_over_from_one_automaton_to_the_next() {
    let first = file(2, "Alias: @a 1", "State: 0 [@a] 0 [1] 0");
    for (body, words) in [("State: 0 [@a] 0", "not defined"), ("State: 0 [1] 0", "out of range")] {
        let error = read_all(format!("{first}{}", file(1, "", body)).as_bytes()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn compressed_input_is_refused_by_name() {
    assert!(read_all(&b"\x1f\x8b\x08\0\0\0"[..]).unwrap_err().to_string().contains("gzip"));
}

#[test]
fn the_state_limit_applies_to_each_automaton() {
    let stream = SAMPLE.repeat(2);
    let read = |states| Reader::new(stream.as_bytes()).limits(Limits::new().max_states(states));
    assert_eq!(read(3).map(Result::unwrap).count(), 2);
    assert_eq!(read(2).next().unwrap().unwrap_err().limit().unwrap().limit(), Limit::States);
}

#[test]
fn an_endless_input_stops_at_a_limit() {
    let token = CancelToken::new();
    let trigger = token.clone();
    for (limits, limit) in [
        (Limits::new().timeout(Duration::from_millis(1)), Limit::Time),
        (Limits::new().cancel_token(token).on_progress(move |_| trigger.cancel()), Limit::Cancelled),
    ] {
        let error =
            Reader::new(b"HOA: v1 /*".chain(io::repeat(b'x'))).limits(limits).next().unwrap().unwrap_err();
        assert_eq!(error.limit().unwrap().limit(), limit);
    }
}

#[test]
fn readers_and_errors_can_move_between_threads() {
    let mut reader = Reader::new(io::empty());
    let error: Box<dyn std::error::Error + Send + Sync> =
        std::thread::spawn(move || reader.next()).join().unwrap().unwrap().unwrap_err().into();
    assert!(error.to_string().contains("empty"));
}
