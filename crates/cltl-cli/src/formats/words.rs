//! A rough reading of text in the style of C, enough to tell one language from another.

/// Whether two tokens in a row pass `test`. A token is a word or a sign, outside comments and strings.
pub(super) fn has_pair(text: &str, test: impl Fn(&str, &str) -> bool) -> bool {
    let (mut rest, mut previous) = (text, "");
    std::iter::from_fn(|| next_token(&mut rest))
        .any(|token| test(std::mem::replace(&mut previous, token), token))
}

fn next_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    loop {
        let text = rest.trim_start();
        *rest = match text.as_bytes() {
            [b'/', b'*', ..] => text[2..].split_once("*/")?.1,
            [b'/', b'/', ..] => text.split_once(['\n', '\r'])?.1,
            [b'"', ..] => text[1..].split_once(['"', '\n', '\r'])?.1,
            _ => {
                let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
                let token;
                (token, *rest) = text.split_at(word.max(text.chars().next()?.len_utf8()));
                return Some(token);
            }
        };
    }
}
