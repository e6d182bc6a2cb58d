//! Reads the files of a model line by line, and obeys their directives.
//!
//! The lines between two changes to the macros are expanded together, so the arguments of a macro may span lines
//! and conditional groups.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cltl_logic::source::{abridge, cite, decode};
use hashbrown::HashSet;

use super::condition;
use super::expand::{Expander, PREDEFINED, Tally};
use super::files::{File, Files, TEXT};
use super::lines::{Cursor, Lexer};
use super::macros::{Macro, Macros, spell};
use super::options::{Includes, Options};
use super::token::{Bytes, Flaw, Kind, Token};
use crate::error::{Cause, Limit};

const INCLUDE_DEPTH: Limit = Limit { most: 200, unit: "levels of `#include` (does a file include itself?)" };
const INCLUDES: Limit = Limit { most: 10_000, unit: "included files" };

#[rustfmt::skip]
const DIRECTIVES: [&str; 15] = [
    "define", "undef", "include", "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif", "error",
    "warning", "pragma", "line",
];

/// An `#if` whose `#endif` is still to come.
struct Group {
    start: Token,
    /// Whether the current branch is read.
    reading: bool,
    /// Whether no later branch will be.
    settled: bool,
    seen_else: bool,
}

/// A file that is being read.
struct Open {
    cursor: Cursor,
    groups: Vec<Group>,
}

pub(super) struct Reader<'a> {
    options: &'a Options,
    pub(super) files: Files,
    pub(super) macros: Macros,
    pub(super) output: Vec<Token>,
    /// What `#warning` said, and where.
    pub(super) remarks: Vec<(String, Bytes)>,
    lexer: Lexer,
    tally: Tally,
    /// Text that has been read and is not expanded yet.
    waiting: Vec<Token>,
    /// The files that said `#pragma once`.
    once: HashSet<PathBuf>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(options: &'a Options, files: Files) -> Self {
        Self {
            options,
            files,
            macros: Macros::new(),
            output: Vec::new(),
            remarks: Vec::new(),
            lexer: Lexer::new(),
            tally: Tally::new(),
            waiting: Vec::new(),
            once: HashSet::new(),
        }
    }

    /// Reads `file`, and all that it includes.
    pub(super) fn read(&mut self, file: Arc<File>) -> Result<(), Flaw> {
        let open = |file| Open { cursor: Cursor::new(file), groups: Vec::new() };
        let mut stack = vec![open(file)];
        while let Some(top) = stack.last_mut() {
            if top.cursor.at_end() {
                if let Some(group) = top.groups.last() {
                    return Err(group.start.flaw(format!("this `#{}` has no `#endif`", group.start.text)));
                }
                stack.pop();
                continue;
            }
            let line = self.lexer.line(&mut top.cursor)?;
            let reading = top.groups.last().is_none_or(|group| group.reading);
            match line.as_slice() {
                [hash] if hash.kind == Kind::Hash => {}
                [hash, name, rest @ ..] if hash.kind == Kind::Hash => {
                    if !self.branch(name, rest, &mut top.groups)?
                        && reading
                        && let Some(included) = self.obey(name, rest, &top.cursor.file)?
                    {
                        INCLUDE_DEPTH.check(stack.len()).map_err(|cause| name.written.flaw(cause))?;
                        stack.push(open(included));
                    }
                }
                _ if reading => self.waiting.extend(line),
                _ => {}
            }
        }
        self.flush()
    }

    /// Reads `file` as what follows `#define`.
    pub(super) fn predefine(&mut self, file: Arc<File>) -> Result<(), Flaw> {
        let start = Bytes { start: file.base, end: file.base };
        let line = self.lexer.line(&mut Cursor::new(file))?;
        self.define(start, &line)
    }

    fn expander(&mut self) -> Expander<'_> {
        Expander::new(&self.macros, &self.files, &mut self.tally)
    }

    fn flush(&mut self) -> Result<(), Flaw> {
        let waiting = std::mem::take(&mut self.waiting);
        let expanded = self.expander().expand(waiting)?;
        self.output.extend(expanded);
        Ok(())
    }

    /// Obeys the directive `name` if it is a conditional one, and says whether it is.
    fn branch(&mut self, name: &Token, rest: &[Token], groups: &mut Vec<Group>) -> Result<bool, Flaw> {
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let settled = groups.last().is_some_and(|outer| !outer.reading);
                groups.push(Group { start: name.clone(), reading: false, settled, seen_else: false });
            }
            "elif" | "elifdef" | "elifndef" | "else" | "endif" => {}
            _ => return Ok(false),
        }
        let group =
            groups.last_mut().ok_or_else(|| name.flaw(format!("this `#{}` has no `#if`", name.text)))?;
        if &*name.text == "endif" {
            groups.pop();
        } else if group.seen_else {
            return Err(name.flaw(format!("this `#{}` comes after the `#else`", name.text)));
        } else {
            group.seen_else = &*name.text == "else";
            group.reading = !group.settled && (group.seen_else || self.test(name, rest)?);
            group.settled |= group.reading;
        }
        Ok(true)
    }

    fn test(&mut self, name: &Token, rest: &[Token]) -> Result<bool, Flaw> {
        if name.text.ends_with("def") {
            let operand = macro_name(name.written, rest)?;
            return Ok(self.is_defined(&operand.text) != name.text.ends_with("ndef"));
        }
        let tokens = self.expander().in_condition().expand(rest.to_vec())?;
        condition::holds(name, &tokens, &|name| self.is_defined(name))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.macros.contains_key(name) || PREDEFINED.contains(&name)
    }

    /// Obeys any other directive in `file`. Gives the file to read next, if it is an `#include`.
    fn obey(&mut self, name: &Token, rest: &[Token], file: &File) -> Result<Option<Arc<File>>, Flaw> {
        let message =
            || format!("#{} {}", name.text, abridge(&spell(rest), 200).replace(char::is_control, " "));
        match &*name.text {
            "include" => return self.include(name, rest, file),
            "define" => self.define(name.written, rest)?,
            "undef" => {
                self.flush()?;
                self.macros.remove(&macro_name(name.written, rest)?.text);
            }
            "error" => return Err(name.flaw(message())),
            "warning" => self.remarks.push((message(), name.written)),
            "pragma" if spell(rest) == "once" => {
                let may_include = self.options.includes != Includes::Refused;
                self.once.extend(file.path.as_deref().filter(|_| may_include).map(identity));
            }
            // Places are those of the text as it is, so marks that renumber its lines are passed over.
            "pragma" | "line" => {}
            _ if name.kind == Kind::Number => {}
            other => return Err(name.written.flaw(Cause::unknown("directive", other, DIRECTIVES))),
        }
        Ok(None)
    }

    fn define(&mut self, directive: Bytes, rest: &[Token]) -> Result<(), Flaw> {
        self.flush()?;
        let name = macro_name(directive, rest)?;
        self.macros.insert(name.text.clone(), Macro::parse(&rest[1..])?);
        Ok(())
    }

    fn include(&mut self, name: &Token, rest: &[Token], from: &File) -> Result<Option<Arc<File>>, Flaw> {
        let computed = rest.first().is_some_and(Token::is_word);
        let operand = if computed { self.expander().expand(rest.to_vec())? } else { rest.to_vec() };
        let (wanted, at) = match operand.as_slice() {
            [string, ..] if string.kind == Kind::String => {
                (string.text[1..string.text.len() - 1].to_owned(), string.written)
            }
            [open, inner @ .., close] if open.kind == Kind::Less && close.kind == Kind::Greater => {
                (spell(inner), open.written.to(close.written))
            }
            _ => return Err(name.flaw("expected the name of a file, in double quotes")),
        };
        let directory = match (from.path.as_deref().and_then(Path::parent), &self.options.includes) {
            (Some(beside), _) => beside,
            (None, Includes::Within(root)) => root,
            (None, _) => Path::new(""),
        };
        let path = directory.join(&wanted);
        INCLUDES.check(self.files.len().saturating_sub(self.options.macros.len())).map_err(|c| at.flaw(c))?;
        let unreadable =
            |error| at.flaw(Cause::invalid(format!("cannot include {}: {error}", cite(&wanted))));
        let bytes = self.options.includes.read(&path, TEXT.most + 1).map_err(unreadable)?;
        TEXT.check(bytes.len()).map_err(|cause| at.flaw(cause))?;
        let file =
            self.files.add(Some(&path), &decode(&bytes).map_err(unreadable)?).map_err(|c| at.flaw(c))?;
        Ok((self.once.is_empty() || !self.once.contains(&identity(&path))).then_some(file))
    }
}

fn macro_name(directive: Bytes, rest: &[Token]) -> Result<&Token, Flaw> {
    rest.first().filter(|name| name.is_word()).ok_or_else(|| {
        let at = rest.first().map_or(directive, |token| token.written);
        at.flaw(Cause::invalid("expected the name of a macro"))
    })
}

/// One name for all the ways to reach a file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
