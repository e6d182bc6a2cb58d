//! What differs between two descriptions of a state.

/// What differs between two texts, such as the `Debug` forms of a state and the next one.
pub fn describe_change(before: &str, after: &str) -> String {
    let (before, after): (Vec<_>, Vec<_>) = (before.split(' ').collect(), after.split(' ').collect());
    let head = before.iter().zip(&after).take_while(|(old, new)| old == new).count();
    let (before, after) = (&before[head..], &after[head..]);
    let tail = before.iter().rev().zip(after.iter().rev()).take_while(|(old, new)| old == new).count();
    match [before, after].map(|words| words[..words.len() - tail].join(" ")) {
        [old, new] if old == new => "no change".to_owned(),
        [old, new] => format!("{old} -> {new}"),
    }
}
