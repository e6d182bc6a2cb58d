//! Makes the expanded tokens what Spin would read from the printed output of a preprocessor.

use super::files::Files;
use super::token::{Kind, Token};

pub(super) fn finish(tokens: Vec<Token>, files: &Files) -> Vec<Token> {
    let mut tokens = recut(tokens);
    mark(&mut tokens, files);
    tokens
}

/// Spin cuts its text at other places than C does.
///
/// `!!` and `??` are tokens, even if their halves come from different macros. A keyword may touch the number
/// before it. And `*/` is dropped, which a comment inside a comment leaves behind.
fn recut(tokens: Vec<Token>) -> Vec<Token> {
    let mut output: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        match (output.last_mut().filter(|_| !token.spaced), token.kind) {
            (Some(last), Kind::Bang | Kind::Question) if last.kind == token.kind => {
                last.kind = if token.kind == Kind::Bang { Kind::BangBang } else { Kind::QuestionQuestion };
                (last.text, last.written) = (token.text.repeat(2).into(), last.written.to(token.written));
            }
            (Some(last), Kind::Slash) if last.kind == Kind::Star => drop(output.pop()),
            (_, Kind::Number) => {
                let word = token.text.trim_start_matches(|c: char| c.is_ascii_digit());
                match Kind::of(word).filter(|&kind| kind != Kind::Name || matches!(word, "U" | "V" | "W")) {
                    Some(kind) => {
                        let digits = &token.text[..token.text.len() - word.len()];
                        output.push(Token { text: digits.into(), ..token.clone() });
                        output.push(Token { kind, text: word.into(), spaced: true, ..token.clone() });
                    }
                    None => output.push(token),
                }
            }
            _ => output.push(token),
        }
    }
    output
}

/// Notes where lines and the uses of macros start. All that a macro gives is on the line where its use starts.
fn mark(tokens: &mut [Token], files: &Files) {
    let mut last_line = None;
    for run in tokens.chunk_by_mut(|a, b| a.written.start == b.written.start) {
        let (start, last) = (run[0].written.start, run.len() - 1);
        let file = files.at(start);
        let line = Some((file.base, file.line(start)));
        for (index, token) in run.iter_mut().enumerate() {
            (token.first_written, token.last_written, token.stands) =
                (index == 0, index == last, token.written);
            token.starts_line = std::mem::replace(&mut last_line, line) != line;
        }
    }
}
