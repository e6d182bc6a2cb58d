//! The reader: bytes to tokens, tokens to a header and a body.
//!
//! It makes one pass with one token of lookahead, and keeps the automaton and a window of the text.

mod body;
mod expression;
mod header;
mod label;
mod lexer;
mod numbering;
mod stop;
mod window;

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;

use cltl_automata::{Automaton, Limits, Phase};
use cltl_graph::Meter;
use cltl_logic::source::Decoder;

use self::header::Header;
use self::lexer::{Lexer, Token, Tokens};
use self::stop::{Parsed, Stop};
use crate::Error;
use crate::error::Kind;

/// Reads a stream of automata.
///
/// Each is yielded as soon as its `--END--` has arrived, and one that ends in `--ABORT--` is skipped. An
/// input with no automaton is an error, so there is always a first item. Nothing follows an error.
///
/// The input may be UTF-8, UTF-16, UTF-32 or Latin-1, and needs no `BufReader`. Time and memory are in
/// proportion to its length, whatever sizes it declares.
///
/// States keep the numbers that the file gives them, unless most numbers are unused. Then the states are
/// renumbered in order, and named by their old numbers.
///
/// ```
/// # mod cltl { pub use cltl_automata::Limits; pub use cltl_hoa as hoa; }
/// use cltl::hoa::Reader;
/// use cltl::Limits;
///
/// let stream = "HOA: v1 States: 9 --ABORT--
///               HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--";
/// for automaton in Reader::new(stream.as_bytes()).limits(Limits::new().max_states(1000)) {
///     assert_eq!(automaton?.state_count(), 1);
/// }
/// # Ok::<(), cltl::hoa::Error>(())
/// ```
pub struct Reader<R> {
    lexer: Lexer<Decoder<R>>,
    limits: Limits,
    started: bool,
    finished: bool,
}

impl<R: Read> Reader<R> {
    /// Wraps `input`. Nothing is read yet.
    pub fn new(input: R) -> Self {
        Self {
            lexer: Lexer::new(Decoder::new(input)),
            limits: Limits::new(),
            started: false,
            finished: false,
        }
    }

    /// Applies `limits` to each automaton. For time and memory to count over the whole stream, pass
    /// [`Limits::started`].
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Automaton, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        self.lexer.window.meter = Meter::new(&self.limits, Phase::Reading);
        let item = if std::mem::replace(&mut self.started, true) {
            next_automaton(&mut self.lexer).transpose()
        } else {
            Some(first_automaton(&mut self.lexer))
        };
        self.finished = !matches!(item, Some(Ok(_)));
        item
    }
}

impl<R: Read> FusedIterator for Reader<R> {}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("limits", &self.limits).finish_non_exhaustive()
    }
}

/// Reads a text that holds exactly one automaton.
///
/// # Errors
/// If the text is not non-alternating HOA, holds no automaton or several, or passes a fixed limit.
pub fn parse(text: &str) -> Result<Automaton, Error> {
    let tokens: &mut Tokens = &mut Lexer::new(text.trim_start_matches('\u{feff}').as_bytes());
    let automaton = first_automaton(tokens)?;
    match next_automaton(tokens)? {
        Some(_) => Err(tokens.window.error_at(window::Pin::Automaton, Kind::SecondAutomaton)),
        None => Ok(automaton),
    }
}

fn first_automaton(tokens: &mut Tokens) -> Result<Automaton, Error> {
    let automaton = next_automaton(tokens)?;
    automaton
        .ok_or_else(|| Error::new(if tokens.has_aborted() { Kind::AllAborted } else { Kind::Empty }, None))
}

fn next_automaton(tokens: &mut Tokens) -> Result<Option<Automaton>, Error> {
    loop {
        match attempt(tokens) {
            Ok(automaton) => return Ok(automaton),
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Aborted) => {}
        }
    }
}

fn attempt(tokens: &mut Tokens) -> Parsed<Option<Automaton>> {
    tokens.window.meter.tick()?;
    tokens.advance()?;
    if tokens.token == Token::Eof {
        return Ok(None);
    }
    let header = Header::read(tokens)?;
    body::read(tokens, header).map(Some)
}
