//! The command lines of release 0.1.0, against what it answered. They are part of the guard, `cltl-release`.

use std::mem::discriminant;
use std::process::Command;

use cltl::{Formula, Word};
use serde_json::Value as Json;

use crate::{BINARY, Run, root};

/// Whether `new` has the fields of `old`, with values of the same kinds.
fn has_shape(new: &Json, old: &Json) -> bool {
    match (new, old) {
        (Json::Object(new), Json::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| has_shape(new, old)))
        }
        (Json::Array(new), Json::Array(old)) => {
            new.is_empty() == old.is_empty()
                && new.iter().all(|new| old.iter().any(|old| has_shape(new, old)))
        }
        _ => discriminant(new) == discriminant(old),
    }
}

/// The witness may be another one, but it has a step for each letter and shows the same answer.
fn assert_equally_good(new: &Json, old: &Json) {
    let [new_word, old_word] = [new, old].map(|it| it["witness"]["word"].as_str().unwrap().parse::<Word>());
    let (new_word, old_word) = (new_word.unwrap(), old_word.unwrap());
    let (prefix, cycle) = (new_word.prefix().len(), new_word.cycle().len());
    assert_eq!(new["witness"]["cycle_start"], prefix);
    assert_eq!(new["witness"]["steps"].as_array().unwrap().len(), prefix + cycle);
    let text = old["formula"].as_str().unwrap();
    if old["infinity"] == "no_common_bound" || text.contains(".hoa") {
        return;
    }
    let formula: Formula = text.parse().unwrap();
    let worth = |word| match old["bound"].as_u64() {
        Some(bound) => formula.holds_on(word, bound).unwrap().to_string(),
        None => formula.value_on(word).unwrap().to_string(),
    };
    assert_eq!(worth(&new_word), worth(&old_word), "{new}");
}

fn assert_keeps(new: &Json, old: &Json) {
    for (field, was) in old.as_object().unwrap() {
        let is = &new[field];
        let kept = match field.as_str() {
            "witness" | "rounds" | "stopped" | "at_least" => has_shape(is, was),
            _ => is == was,
        };
        assert!(kept, "`{field}` was {was} and is {is}");
    }
    if old.get("witness").is_some() {
        assert_equally_good(new, old);
    }
}

#[test]
fn released_command_lines_keep_their_answers() {
    let data = root().join("crates/cltl-release/tests/release/data");
    for line in std::fs::read_to_string(data.join("commands.jsonl")).unwrap().lines() {
        let case: Json = serde_json::from_str(line).unwrap();
        let arguments = case["arguments"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        let run = Run::of(Command::new(BINARY).args(arguments).current_dir(&data), "");
        assert_eq!(run.status, case["status"], "{}: {run:?}", case["arguments"]);
        if let Some(word) = case["first_word"].as_str() {
            assert!(run.out.starts_with(word), "{}: {run:?}", case["arguments"]);
        }
        if let Some(old) = case["json"].as_array() {
            let new = run.objects();
            assert_eq!(new.len(), old.len(), "{}: {run:?}", case["arguments"]);
            new.iter().zip(old).for_each(|(new, old)| assert_keeps(new, old));
        }
    }
}
