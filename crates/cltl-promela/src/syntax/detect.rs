//! Tells Promela from the other languages of models, by content.

use crate::preprocess::Kind;

/// Whether `text` is Promela rather than DVE, HOA or AIGER, as far as its tokens show. It need not be valid.
///
/// The first sign decides: a directive of the preprocessor, or a construct such as `proctype P`, `init {` or
/// `chan c`, against DVE's `process P {`, `channel c` and `system async`. Comments are passed over. It takes time
/// linear in the text up to that sign, which may lie far in, after declarations that both languages share.
///
/// ```
/// # mod cltl { pub use cltl_promela as promela; }
/// assert!(cltl::promela::is_promela("byte x; active proctype P() { x++ }"));
/// assert!(!cltl::promela::is_promela("byte x; process P { state s; init s; } system async;"));
/// ```
pub fn is_promela(text: &str) -> bool {
    let mut rest = text;
    let (mut last, mut last_text) = (Kind::Blank, "");
    let mut depth = 0_usize;
    while let Some((kind, length)) = Kind::first(rest) {
        let word;
        (word, rest) = rest.split_at(length);
        match (last, kind) {
            (_, Kind::Blank | Kind::LineEnd | Kind::Splice) => continue,
            (Kind::Hash, _)
                if word.starts_with("if") || ["define", "include", "pragma", "undef"].contains(&word) =>
            {
                return true;
            }
            (Kind::Name, Kind::Colon) if last_text == "HOA" => return false,
            (Kind::Name, Kind::Number) if ["aag", "aig"].contains(&last_text) => return false,
            (Kind::Name, Kind::Name | Kind::OpenCurly)
                if depth == 0 && ["process", "channel", "system"].contains(&last_text) =>
            {
                return false;
            }
            (Kind::Active, Kind::Proctype | Kind::DProctype)
            | (Kind::Proctype | Kind::DProctype | Kind::Inline | Kind::Typedef | Kind::Ltl, Kind::Name)
            | (
                Kind::Chan | Kind::Mtype | Kind::Bit | Kind::Bool | Kind::Short | Kind::Unsigned,
                Kind::Name,
            )
            | (Kind::Init | Kind::Never | Kind::Ltl | Kind::Mtype | Kind::EmbeddedC, Kind::OpenCurly) => {
                return true;
            }
            (Kind::Init, Kind::Priority) if depth == 0 => return true,
            (_, Kind::OpenCurly) => depth += 1,
            (_, Kind::CloseCurly) => depth = depth.saturating_sub(1),
            _ => {}
        }
        (last, last_text) = (kind, word);
    }
    false
}
