//! Naming things in messages: odd characters, long tokens, and the names that were probably meant.

use std::borrow::Cow;

/// The most characters of a token that a message repeats.
const CITED: usize = 40;

/// Names are compared on this many characters, which bounds the cost of an edit distance.
const COMPARED: usize = 100;

const SUGGESTIONS: usize = 3;

/// Whether the character takes no room, or reorders the text around it.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// A stand-in for the character that is harmless on a terminal.
pub(super) fn visible(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() || is_invisible(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// A piece of the source as a message should repeat it: in backticks, cut short if it is long, and with
/// nothing in it that could upset a terminal.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; }
/// assert_eq!(cltl::logic::source::cite("a\tb"), "`a b`");
/// ```
pub fn cite(text: &str) -> String {
    let shown: String = text.chars().take(CITED).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(CITED).is_some() { "..." } else { "" })
}

/// `text` with ` ... ` in place of its middle, if it has more than about `most` characters. Three quarters
/// of those that are kept come from its start.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; }
/// use cltl::logic::source::abridge;
///
/// assert_eq!(abridge("abcdefghijklmnopqrstuvwxyz", 8), "abcdef ... yz");
/// assert_eq!(abridge("abc", 8), "abc");
/// ```
pub fn abridge(text: &str, most: usize) -> Cow<'_, str> {
    let mut starts = text.char_indices().map(|(start, _)| start);
    match (starts.nth(most - most / 4), starts.nth_back((most / 4).saturating_sub(1))) {
        (Some(head), Some(tail)) => format!("{} ... {}", &text[..head], &text[tail..]).into(),
        _ => text.into(),
    }
}

/// A character as a message should name it: `` `$` ``, `` `–` (U+2013, en dash) `` or
/// `U+00A0 (no-break space)`.
pub fn describe_char(c: char) -> String {
    let name = match c {
        '`' => return "'`' (backtick)".into(),
        _ if c.is_ascii_graphic() => return format!("`{c}`"),
        '\0' => "null",
        '\t' => "tab",
        '\n' => "line feed",
        '\r' => "carriage return",
        '\u{1b}' => "escape",
        ' ' => "space",
        '\u{a0}' | '\u{202f}' => "no-break space",
        '\u{ad}' => "soft hyphen",
        '\u{200b}' => "zero-width space",
        '\u{feff}' => "byte-order mark",
        '\u{fffd}' => "a character lost in decoding",
        '‘' | '’' | '‚' => "curly single quote",
        '“' | '”' | '„' => "curly double quote",
        '«' | '»' => "angle quote",
        '‐' | '‑' => "hyphen",
        '–' => "en dash",
        '—' => "em dash",
        '−' => "minus sign",
        '…' => "ellipsis",
        '\u{300}'..='\u{36f}' => "combining mark",
        '\u{370}'..='\u{3ff}' => "Greek letter",
        '\u{400}'..='\u{4ff}' => "Cyrillic letter",
        '\u{fb00}'..='\u{fb06}' => "ligature",
        '\u{ff01}'..='\u{ff5e}' => "full-width form",
        '\u{1d400}'..='\u{1d7ff}' => "mathematical letter or digit",
        _ if c.is_control() => "control character",
        _ if c.is_whitespace() => "special space",
        _ if is_invisible(c) => "invisible character",
        _ => "",
    };
    let code = format!("U+{:04X}", u32::from(c));
    match name {
        "" => format!("`{c}` ({code})"),
        _ if c == ' ' || visible(c) != c => format!("{code} ({name})"),
        _ => format!("`{c}` ({code}, {name})"),
    }
}

/// Up to three of the `known` names that are most like `name`, best first; none if none is close.
///
/// A name is close if, case aside, a few edits lead to it or one of the two contains the other.
pub fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let fold = |name: &str| name.chars().take(COMPARED).flat_map(char::to_lowercase).collect::<String>();
    let wanted = fold(name);
    let mut best: Vec<(usize, String)> = Vec::new();
    for candidate in known {
        let candidate = candidate.as_ref();
        let folded = fold(candidate);
        let lengths = [wanted.chars().count(), folded.chars().count()];
        let distance = strsim::osa_distance(&wanted, &folded);
        let nested =
            lengths[0].min(lengths[1]) >= 2 && (folded.contains(&wanted) || wanted.contains(&folded));
        let close = nested || distance <= lengths[0].max(lengths[1]).div_ceil(3);
        if close && best.iter().all(|(_, other)| other != candidate) {
            let rank = best.partition_point(|&(other, _)| other <= distance);
            best.insert(rank, (distance, candidate.to_owned()));
            best.truncate(SUGGESTIONS);
        }
    }
    best.into_iter().map(|(_, name)| name).collect()
}
