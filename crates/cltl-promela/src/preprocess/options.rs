//! What a caller decides about the reading of a model: its macros, and which files it may include.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Which files `#include` may read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Includes {
    /// None: an `#include` is an error, and reading a model touches no file.
    #[default]
    Refused,
    /// Those in this directory or below it, once `..` and symbolic links are resolved.
    Within(PathBuf),
    /// Any regular file that the process can read, as for Spin.
    Anywhere,
}

impl Includes {
    /// The first `most` bytes of a file. Devices and pipes are refused, as they may never end.
    pub(super) fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let denied = |reason: String| io::Error::new(io::ErrorKind::PermissionDenied, reason);
        let path = match self {
            Self::Refused => return Err(denied("this model may not include files".to_owned())),
            Self::Anywhere => path.to_owned(),
            Self::Within(root) => {
                // One answer for what is missing and what is outside, so that a model cannot probe for files.
                let real_root = root.canonicalize()?;
                let inside = path.canonicalize().ok().filter(|path| path.starts_with(real_root));
                inside.ok_or_else(|| denied(format!("there is no such file within {}", root.display())))?
            }
        };
        if !path.metadata()?.is_file() {
            return Err(denied("it is not a regular file".to_owned()));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// How the text of a model is read. At first it has no path and no macros, and may include no file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) path: Option<PathBuf>,
    pub(super) macros: Vec<(String, String)>,
    pub(super) includes: Includes,
}

impl Options {
    /// The same as [`Options::default`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Says which file the text is from. Witnesses name it, and `#include` looks beside it.
    ///
    /// Without a path, `#include` looks in the directory of [`Includes::Within`], or else in the current one.
    #[must_use]
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// Defines a macro before the first line, as `spin -DNAME=VALUE` does. The name may have parameters, as in
    /// `twice(x)`. A bare `-DNAME` has the value `1`.
    #[must_use]
    pub fn with_macro(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.macros.push((name.into(), value.into()));
        self
    }

    /// Sets which files `#include` may read.
    #[must_use]
    pub fn with_includes(self, includes: Includes) -> Self {
        Self { includes, ..self }
    }
}
