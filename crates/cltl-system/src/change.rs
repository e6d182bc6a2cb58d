//! What differs between two descriptions of a state.
//!
//! A text is read as `Debug` writes it: a name, then items between brackets, each of which is such a text again.
//! Texts of one shape are compared item by item, and any others word by word. Each level of brackets is read again
//! for each level above it, so only the outer [`DEEPEST`] are looked into.

use std::collections::{HashMap, HashSet};

const DEEPEST: usize = 16;
/// A value of at most this many bytes is not taken apart, and is shown as it was too.
const SHORT: usize = 24;

/// What differs between two texts, such as the `Debug` forms of a state and the next one.
///
/// Each field that changed is named by its path. `+` and `-` mark what came into a collection and what left it.
/// The order of the items between braces is ignored, since a hash table prints them in any order.
///
/// ```
/// # mod cltl { pub use cltl_system::describe_change; }
/// let before = r#"Desk { queue: ["Ada"], clerks: [Clerk { served: 7, at: Front }], seen: {2, 1} }"#;
/// let after = r#"Desk { queue: ["Ada", "Bo"], clerks: [Clerk { served: 8, at: Front }], seen: {1, 2} }"#;
/// assert_eq!(cltl::describe_change(before, after), r#"queue: +"Bo", clerks[0].served: 7 -> 8"#);
/// ```
pub fn describe_change(before: &str, after: &str) -> String {
    let mut changes = Changes::default();
    let (old, new) = (split(before, b",;"), split(after, b",;"));
    if old.iter().chain(&new).all(|item| keyed(item).is_some()) {
        changes.entries("", &old, &new, true, 0);
    } else if Group::read(before).is_some() && Group::read(after).is_some() {
        changes.value("", before, after, 0);
    } else {
        changes.words(&split(before, b" "), &split(after, b" "));
    }
    if changes.0.is_empty() { "no change".to_owned() } else { changes.0.join(", ") }
}

#[derive(Default)]
struct Changes(Vec<String>);

impl Changes {
    fn note(&mut self, path: &str, change: String) {
        self.0.push(if path.is_empty() { change } else { format!("{path}: {change}") });
    }

    fn value(&mut self, path: &str, old: &str, new: &str, depth: usize) {
        if old == new || normal(old, depth) == normal(new, depth) {
            return;
        }
        let groups = Group::read(old)
            .zip(Group::read(new))
            .filter(|(old, new)| depth < DEEPEST && (old.name, old.bracket) == (new.name, new.bracket));
        let is_short = old.len().max(new.len()) <= SHORT;
        match groups {
            Some((old, new)) if new.bracket == b'{' => {
                self.entries(path, &old.items, &new.items, !new.name.is_empty(), depth + 1);
            }
            Some((old, new)) if new.bracket == b'[' || !is_short => self.list(path, &old, &new, depth + 1),
            _ => self.note(path, format!("{} -> {new}", if old.len() <= SHORT { old } else { ".." })),
        }
    }

    /// The fields of a struct, or the entries of a map or a set.
    fn entries(&mut self, path: &str, old: &[&str], new: &[&str], are_fields: bool, depth: usize) {
        let identity = |item| normal(keyed(item).map_or(item, |(key, _)| key), depth);
        let before: HashMap<_, _> = old.iter().map(|&item| (identity(item), item)).collect();
        let after: HashSet<_> = new.iter().map(|&item| identity(item)).collect();
        if (before.len(), after.len()) != (old.len(), new.len()) {
            return self.sequence(path, old, new, depth);
        }
        for &item in ordered(old, are_fields).iter().filter(|&&item| !after.contains(&identity(item))) {
            self.note(path, format!("-{}", keyed(item).map_or(item, |(key, _)| key)));
        }
        for item in ordered(new, are_fields) {
            match (before.get(&identity(item)).map(|&was| keyed(was)), keyed(item)) {
                (Some(Some((_, was))), Some((key, value))) => {
                    let path = if are_fields { field(path, key) } else { format!("{path}[{key}]") };
                    self.value(&path, was, value, depth);
                }
                (Some(None), None) => {}
                _ => self.note(path, format!("+{item}")),
            }
        }
    }

    /// A list or a tuple. What only wraps one value, as `Some` does, adds nothing to the path.
    fn list(&mut self, path: &str, old: &Group<'_>, new: &Group<'_>, depth: usize) {
        if old.items.len() != new.items.len() {
            return self.sequence(path, &old.items, &new.items, depth);
        }
        for (index, (was, item)) in old.items.iter().zip(&new.items).enumerate() {
            let path = match (new.bracket, new.items.len()) {
                (b'[', _) => format!("{path}[{index}]"),
                (_, 1) => path.to_owned(),
                _ => field(path, &index.to_string()),
            };
            self.value(&path, was, item, depth);
        }
    }

    fn sequence(&mut self, path: &str, old: &[&str], new: &[&str], depth: usize) {
        let (gone, come) = middles(old, new, |old, new| normal(old, depth) == normal(new, depth));
        gone.iter().for_each(|item| self.note(path, format!("-{item}")));
        come.iter().for_each(|item| self.note(path, format!("+{item}")));
    }

    fn words(&mut self, old: &[&str], new: &[&str]) {
        if old.len() == new.len() {
            for index in (0..new.len()).filter(|&index| old[index] != new[index]) {
                // A word that has no name of its own gets the one before it.
                let name =
                    new[..index].iter().rfind(|&&word| word != "=").filter(|_| !new[index].contains('='));
                let [was, word] = [old[index], new[index]].map(|word| word.trim_end_matches([',', ';']));
                self.note(name.map_or("", |name| name.trim_end_matches(':')), format!("{was} -> {word}"));
            }
            return;
        }
        let (gone, come) = middles(old, new, |old, new| old == new);
        let change = match (gone.join(" "), come.join(" ")) {
            (gone, come) if gone.is_empty() => format!("+{come}"),
            (gone, come) if come.is_empty() => format!("-{gone}"),
            (gone, come) => format!("{gone} -> {come}"),
        };
        self.note("", change);
    }
}

fn field(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}

/// Fields in their own order, and anything else in one that does not depend on a hash.
fn ordered<'a>(items: &[&'a str], are_fields: bool) -> Vec<&'a str> {
    let mut items = items.to_vec();
    if !are_fields {
        items.sort_unstable();
    }
    items
}

/// Two lists without the start and the end that they share.
fn middles<'a, 'b>(
    old: &'a [&'b str],
    new: &'a [&'b str],
    same: impl Fn(&str, &str) -> bool,
) -> (&'a [&'b str], &'a [&'b str]) {
    let head = old.iter().zip(new).take_while(|(old, new)| same(old, new)).count();
    let (old, new) = (&old[head..], &new[head..]);
    let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| same(old, new)).count();
    (&old[..old.len() - tail], &new[..new.len() - tail])
}

/// A form of `text` in which the items between braces are sorted.
fn normal(text: &str, depth: usize) -> String {
    if depth >= DEEPEST {
        return text.to_owned();
    }
    if let Some((key, value)) = keyed(text) {
        return format!("{}: {}", normal(key, depth + 1), normal(value, depth + 1));
    }
    let Some(group) = Group::read(text) else { return text.to_owned() };
    let mut items: Vec<_> = group.items.iter().map(|item| normal(item, depth + 1)).collect();
    if group.bracket == b'{' {
        items.sort_unstable();
    }
    format!("{}{}{})", group.name, char::from(group.bracket), items.join(", "))
}

/// `Name { a, b }`, `Name(a, b)` or `[a, b]`, in which the name is one word or none.
struct Group<'a> {
    name: &'a str,
    bracket: u8,
    items: Vec<&'a str>,
}

impl<'a> Group<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let mut outside = outside(text).skip_while(|&(_, byte)| !b"([{".contains(&byte));
        let ((start, bracket), (end, _)) = (outside.next()?, outside.next()?);
        let name = text[..start].trim_end();
        let is_group = end + 1 == text.len() && !name.contains(' ');
        is_group.then(|| Self { name, bracket, items: split(&text[start + 1..end], b",") })
    }
}

/// The two sides of `key: value`.
fn keyed(item: &str) -> Option<(&str, &str)> {
    let (colon, _) = outside(item).find(|&(at, byte)| byte == b':' && item[at..].starts_with(": "))?;
    Some((&item[..colon], &item[colon + 2..]))
}

/// The pieces between the `separators` that are outside all brackets and quotes. None is empty.
fn split<'a>(text: &'a str, separators: &[u8]) -> Vec<&'a str> {
    let ends = outside(text).filter(|(_, byte)| separators.contains(byte)).map(|(at, _)| at);
    let mut start = 0;
    let pieces = ends.chain([text.len()]).map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim());
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// The bytes that are outside all brackets and quotes, and the outermost brackets, with their offsets.
fn outside(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut depth, mut resume) = (0_usize, 0);
    text.bytes().enumerate().filter(move |&(at, byte)| match byte {
        _ if at < resume => false,
        b'"' | b'\'' => {
            resume = at + quoted_length(&text[at..]);
            false
        }
        b'(' | b'[' | b'{' => {
            depth += 1;
            depth == 1
        }
        b')' | b']' | b'}' => {
            depth = depth.saturating_sub(1);
            depth == 0
        }
        _ => depth == 0,
    })
}

/// The length of the string or character literal that `text` starts with, or 1 for an apostrophe.
fn quoted_length(text: &str) -> usize {
    let is_string = text.starts_with('"');
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if is_string && character == '"' {
            return at + 1;
        }
        if character == '\\' {
            characters.next();
        }
        if !is_string {
            // What follows `\u` has no quote, comma or stray bracket, so it need not be skipped.
            return characters.next().filter(|&(_, next)| next == '\'').map_or(1, |(at, _)| at + 1);
        }
    }
    text.len()
}
