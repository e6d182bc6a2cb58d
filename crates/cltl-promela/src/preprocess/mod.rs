//! The C preprocessor, which Spin runs before it reads a model.
//!
//! It works on tokens and never prints them, so each token still knows the text that it came from. The time is
//! linear in the tokens that are read and made, and both have a limit.

mod condition;
mod directives;
mod expand;
mod files;
mod lines;
mod macros;
mod options;
mod output;
mod token;

use std::path::Path;
use std::sync::Arc;

use self::directives::Reader;
use self::expand::{Expander, Tally};
pub(crate) use self::files::Files;
use self::lines::{Cursor, Lexer};
use self::macros::Macros;
pub use self::options::{Includes, Options};
use self::output::finish;
use self::token::Flaw;
pub(crate) use self::token::{Budget, Bytes, Kind, Token};
use crate::error::{Cause, Error, Warning};

/// The most warnings that reading a text gives.
pub(crate) const WARNINGS: usize = 100;

/// A text with its directives obeyed and its macros expanded.
#[derive(Debug)]
pub(crate) struct Preprocessed {
    pub(crate) tokens: Vec<Token>,
    pub(crate) context: Context,
    pub(crate) warnings: Vec<Warning>,
}

/// The files of a text, and the macros that are defined at its end.
#[derive(Debug)]
pub(crate) struct Context {
    pub(crate) files: Files,
    macros: Arc<Macros>,
}

impl Context {
    pub(crate) fn is_macro(&self, name: &str) -> bool {
        self.macros.contains_key(name)
    }
}

pub(crate) fn model(text: &str, options: &Options) -> Result<Preprocessed, Error> {
    let mut reader = Reader::new(options, Files::default());
    let main = reader.files.add(options.path.as_deref(), text).map_err(Cause::unplaced)?;
    for (name, value) in &options.macros {
        let definition = format!("{name} {value}").replace(['\n', '\r'], " ");
        let label = format!("-D {}", name.escape_debug());
        let file = reader.files.add(Some(Path::new(&label)), &definition).map_err(Cause::unplaced)?;
        reader.predefine(file).map_err(|flaw| locate(flaw, &reader.files))?;
    }
    reader.read(main).map_err(|flaw| locate(flaw, &reader.files))?;
    let Reader { files, macros, output, remarks, .. } = reader;
    let warn = |(remark, at): &(String, Bytes)| Warning::new(remark, files.locate(*at));
    Ok(Preprocessed {
        warnings: remarks.iter().take(WARNINGS).map(warn).collect(),
        tokens: finish(output, &files),
        context: Context { files, macros: Arc::new(macros) },
    })
}

/// Expands the macros of `model` in a text that has no directives. A backslash keeps a name from being expanded.
pub(crate) fn proposition(text: &str, model: &Context) -> Result<Preprocessed, Error> {
    let mut files = model.files.successor();
    let mut cursor = Cursor::new(files.add(None, text).map_err(Cause::unplaced)?);
    let (mut lexer, mut tokens) = (Lexer::new(), Vec::<Token>::new());
    while !cursor.at_end() {
        tokens.extend(lexer.line(&mut cursor).map_err(|flaw| locate(flaw, &files))?);
    }
    tokens.dedup_by(|name, last| {
        let escapes = &*last.text == "\\" && name.is_word();
        if escapes {
            *last = Token { inert: true, spaced: last.spaced, ..name.clone() };
        }
        escapes
    });
    let expanded = Expander::new(&model.macros, &files, &mut Tally::new()).expand(tokens);
    let tokens = finish(expanded.map_err(|flaw| locate(flaw, &files))?, &files);
    Ok(Preprocessed {
        tokens,
        context: Context { files, macros: model.macros.clone() },
        warnings: Vec::new(),
    })
}

fn locate(flaw: Flaw, files: &Files) -> Error {
    flaw.cause.located(files.locate(flaw.at))
}

#[cfg(test)]
mod tests;
