//! A rough reading of text in the style of C, enough to tell one language from another, and a variable from a test.

/// Whether two tokens in a row pass `test`. A token is a word or a sign, outside comments and strings.
pub(super) fn has_pair(text: &str, test: impl Fn(&str, &str) -> bool) -> bool {
    let (mut rest, mut previous) = (text, "");
    std::iter::from_fn(|| next_token(&mut rest))
        .any(|token| test(std::mem::replace(&mut previous, token), token))
}

/// Whether `expression` is a name or a path, with any indexes, other than `deadlock`.
pub(super) fn is_variable(expression: &str) -> bool {
    let mut depth = 0;
    let is_in_path = |character: char| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        depth > 0 || character.is_alphanumeric() || "_.:]".contains(character)
    };
    expression != "deadlock" && expression.replace("->", ":").chars().all(is_in_path)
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
