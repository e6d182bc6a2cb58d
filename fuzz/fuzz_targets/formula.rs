//! A formula that parses prints back, and its normal form, dual, unfolding and automaton keep its meaning.

#![no_main]

use cltl::logic::source::decode;
use cltl::logic::{find_proposition, parse_formulas, spelling_hint};
use cltl::translate::{Options, translate_with};
use cltl::{Formula, Logic};
use cltl_fuzz::generate::Choices;
use cltl_fuzz::{assert_short, limits};

fn check(formula: &Formula, choices: &mut Choices<'_>) {
    let size = formula.subformulas().len();
    if size > 200 {
        return;
    }
    // Patterns repeat their arguments, so the text can be far longer than the formula is large.
    if let Some(text) = formula.to_text().ok().filter(|text| text.len() < 100_000) {
        assert_eq!(text.parse::<Formula>().as_ref().ok(), Some(formula), "printed as {text}");
    }
    let logic = match formula.logic() {
        Ok(logic) => logic.unwrap_or(Logic::AtMost),
        Err(error) => return assert_short(&error),
    };
    let word = choices.word(formula.propositions());
    let holds = |formula: &Formula, n| formula.holds_on(&word, n).expect("the word has every proposition");
    for n in [0, 2] {
        let expected = holds(formula, n);
        assert_eq!(holds(&formula.nnf(), n), expected, "the normal form at {n} on {word}");
        assert_eq!(holds(&formula.dual(), n), !expected, "the dual at {n} on {word}");
        assert_eq!(holds(&formula.unfold(n).expect("it is small"), 0), expected, "[{n}] on {word}");
    }
    if size > 16 {
        return;
    }
    match translate_with(formula, &Options::default().logic(logic).limits(limits())) {
        Ok(automaton) => match automaton.value_on(&word, &limits()) {
            Ok(value) => assert_eq!(formula.value_on(&word).ok(), Some(value), "the automaton on {word}"),
            Err(error) => assert!(error.is_limit(), "{error}"),
        },
        Err(error) => assert!(error.is_limit(), "{error}"),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    match Formula::parse_with_warnings(&text) {
        Ok((formula, warnings)) => {
            warnings.without_model().iter().chain(&warnings.for_model(|_| true)).for_each(assert_short);
            for name in formula.propositions().iter().take(4) {
                assert!(find_proposition(&text, name).is_some(), "{name} is not in the text");
                spelling_hint(&text, name).iter().for_each(assert_short);
            }
            check(&formula, &mut Choices::new(bytes));
        }
        Err(error) => assert_short(&error),
    }
    match parse_formulas(&text) {
        Ok(lines) => {
            for line in lines {
                assert_eq!(line.text().parse::<Formula>().as_ref().ok(), Some(line.formula()));
            }
        }
        Err(error) => assert_short(&error),
    }
});
