//! Text for pictures of graphs, in the DOT language of Graphviz.

/// `text` as a quoted DOT string that Graphviz shows as it is, with newlines as line breaks.
pub fn dot_string(text: &str) -> String {
    let mut quoted = String::from('"');
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            // Graphviz expands entities such as `&lt;` even in plain strings.
            '&' if characters.peek().is_some_and(|&next| next != ' ') => quoted.push_str("&amp;"),
            _ if character.is_control() => quoted.push(' '),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
