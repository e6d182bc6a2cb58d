//! A word that parses prints back, and has the same values with its cycle unrolled.

#![no_main]

use cltl::logic::source::decode;
use cltl::{Formula, Word};
use cltl_fuzz::assert_short;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    let word: Word = match text.parse() {
        Ok(word) => word,
        Err(error) => return assert_short(&error),
    };
    let printed = word.to_string();
    assert_eq!(printed.parse::<Word>().as_ref().ok(), Some(&word), "printed as {printed}");

    let (names, cycle) = (word.propositions(), word.cycle());
    let (Some(first), Some(last)) = (names.first(), names.last()) else { return };
    let unrolled = Word::new(names.to_vec(), [word.prefix(), cycle].concat(), [cycle, cycle].concat());
    let unrolled = unrolled.expect("it has the names and the cycle of a word");
    let (p, q) = (Formula::proposition(first), Formula::proposition(last));
    for formula in [p.clone().implies(q.clone().cost_eventually()).always(), p.cost_until(q.next())] {
        let cost = formula.cost_on(&word).expect("the word has both propositions");
        assert_eq!(formula.cost_on(&unrolled).ok(), Some(cost));
        assert_eq!(formula.dual().level_on(&word).ok(), Some(cost.dual_level()));
    }
});
