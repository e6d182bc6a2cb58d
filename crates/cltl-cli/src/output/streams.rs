//! Where results go: standard output, or a file.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use super::progress::{self, aside};
use crate::failure::{Failure, Outcome, Within};
use crate::paths::is_standard;

/// Standard output. Once its reader has gone it drops what is written, so the exit status is still the answer.
pub(crate) struct Output {
    buffer: BufWriter<Unbroken>,
    printed: bool,
}

struct Unbroken {
    closed: bool,
}

impl Write for Unbroken {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.closed {
            let written = aside(|| io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()));
            match written {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => self.closed = true,
                other => other?,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Output {
    pub(crate) fn new() -> Self {
        Self { buffer: BufWriter::with_capacity(1 << 16, Unbroken { closed: false }), printed: false }
    }

    /// Writes through `write`, and passes it on at once.
    pub(crate) fn print(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        self.printed = true;
        write(&mut self.buffer).and_then(|()| self.buffer.flush()).within("standard output")
    }

    pub(crate) fn line(&mut self, line: impl Display) -> Outcome<()> {
        self.print(|out| writeln!(out, "{line}"))
    }

    /// Leaves an empty line after whatever has been printed.
    pub(crate) fn separate(&mut self) -> Outcome<()> {
        if self.printed { self.line("") } else { Ok(()) }
    }

    pub(crate) fn json(&mut self, object: &impl serde::Serialize) -> Outcome<()> {
        self.print(|out| {
            serde_json::to_writer(&mut *out, object)?;
            writeln!(out)
        })
    }

    pub(crate) fn finish(&mut self) -> Outcome<()> {
        progress::end();
        self.buffer.flush().within("standard output")
    }
}

/// A file that results are written to, or standard output for `-`. It is created by the first result, so
/// a run that fails leaves an old file as it was.
pub(crate) struct Destination<'a> {
    path: &'a Path,
    file: Option<BufWriter<File>>,
    written: bool,
}

impl<'a> Destination<'a> {
    /// Refuses to overwrite `model`, which may still be being read.
    pub(crate) fn new(path: &'a Path, model: Option<&Path>) -> Outcome<Self> {
        let real = |path: &Path| path.canonicalize().ok();
        if !is_standard(path) && real(path).is_some() && real(path) == model.and_then(real) {
            return Err(Failure::input("this is the model, and writing to it would destroy it")
                .within(path.display()));
        }
        Ok(Self { path, file: None, written: false })
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        is_standard(self.path)
    }

    pub(crate) fn is_written(&self) -> bool {
        self.written
    }

    pub(crate) fn write(
        &mut self,
        out: &mut Output,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<()> {
        self.written = true;
        if self.is_standard_output() {
            return out.print(write);
        }
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(BufWriter::new(File::create(self.path).within(self.path.display())?)),
        };
        write(file).and_then(|()| file.flush()).within(self.path.display())
    }
}
