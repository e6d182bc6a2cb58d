//! File names on the command line, where `-` is standard input or output.

use std::path::Path;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What to call an input in a message.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}
