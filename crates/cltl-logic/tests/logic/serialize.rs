//! The `serde` forms.

use cltl_logic::{Formula, Level, Logic, Value, Word};

use crate::{formula, word};

#[test]
fn values_formulas_and_words_round_trip_as_readable_json() {
    type All = (Formula, Word, [Value; 2], [Level; 3], Logic);
    let levels = [Level::None, Level::Finite(0), Level::Infinite];
    let all: All =
        (formula("F≤a"), word("cycle{a}"), [Value::Finite(3), Value::Infinite], levels, Logic::AtMost);
    let json = r#"["F<= a","cycle{a}",[3,"inf"],[null,0,"inf"],"LTL<="]"#;
    assert_eq!(serde_json::to_string(&all).unwrap(), json);
    assert_eq!(serde_json::from_str::<All>(json).unwrap(), all);
}

#[test]
fn json_that_is_not_a_value_or_a_formula_is_refused() {
    assert!(["-1", "1.5", "\"lots\""].iter().all(|json| serde_json::from_str::<Value>(json).is_err()));
    assert!(serde_json::from_str::<Formula>("\"a &\"").is_err());
}
