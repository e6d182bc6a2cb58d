//! Values with known answers.

use crate::{formula, word};

#[test]
fn every_recorded_word_has_its_recorded_value() {
    let lines: Vec<_> = include_str!("data/words.jsonl").lines().collect();
    assert_eq!(lines.len(), 400);
    for line in lines {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| case[key].as_str().unwrap();
        let value = formula(text("formula")).value_on(&word(text("word"))).unwrap();
        assert_eq!(value.to_string(), case["value"].to_string().trim_matches('"'), "{line}");
    }
}
