//! Reading what the arguments name.

mod definitions;
mod model;
mod questions;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use cltl::logic::source::Decoder;

pub(crate) use self::definitions::{Subject, definitions};
pub(crate) use self::model::{Model, for_each_model};
pub(crate) use self::questions::{Item, Questions};
use crate::failure::{Failure, Outcome, Within};

/// The most text that is read into memory in one piece: a DVE model, formulas or a word.
const MAX_TEXT: u64 = 256 << 20;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What to call an input in a message.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// The text of a file or of standard input, as a stream of UTF-8.
fn open(path: &Path) -> Outcome<Decoder<Box<dyn Read>>> {
    static STANDARD_INPUT_TAKEN: AtomicBool = AtomicBool::new(false);
    if !is_standard(path) {
        return Ok(Decoder::new(Box::new(File::open(path).within(name(path))?)));
    }
    if STANDARD_INPUT_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::input("only one argument can be - (standard input)"));
    }
    Ok(Decoder::new(Box::new(std::io::stdin())))
}

fn read_all(input: impl Read) -> Outcome<String> {
    let mut bytes = Vec::new();
    if input.take(MAX_TEXT + 1).read_to_end(&mut bytes)? as u64 > MAX_TEXT {
        return Err(cltl::Error::from(cltl::automata::LimitError::capacity(
            "bytes of text",
            MAX_TEXT,
            MAX_TEXT + 1,
        ))
        .into());
    }
    String::from_utf8(bytes).map_err(Failure::input)
}

pub(crate) fn read_text(path: &Path) -> Outcome<String> {
    read_all(open(path)?).within(name(path))
}
