//! Which names can be written bare.

use std::borrow::Cow;

/// Whether the character can stand in a bare name.
pub(crate) fn in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.'
}

/// Whether a bare word would be read as an operator or a constant, in whole or in part.
fn is_reserved(word: &str) -> bool {
    word.starts_with(['F', 'G', 'X'])
        || matches!(word, "U" | "R" | "V" | "W" | "M" | "xor")
        || ["true", "false"].iter().any(|constant| word.eq_ignore_ascii_case(constant))
}

/// A proposition's name as it can be written in any formula or word: bare where it is one word that reads
/// back as the same name, and otherwise in double quotes.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; }
/// use cltl::logic::quote_proposition;
///
/// assert_eq!(quote_proposition("P_0.CS"), "P_0.CS");
/// assert_eq!(quote_proposition("Grant"), "\"Grant\"");
/// ```
pub fn quote_proposition(name: &str) -> Cow<'_, str> {
    let bare =
        name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(in_name) && !is_reserved(name);
    if bare { name.into() } else { format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")).into() }
}
