//! The released items of `cltl-logic`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, Not, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use cltl_logic::source::{Decoder, Place};
use cltl_logic::{Definitions, Error, Formula, FormulaLine, Letter, Level, Logic, Value, View, Word};
use serde::{Deserialize, Serialize};

use super::is;

const _: u64 = cltl_logic::limits::NESTING;
const _: u64 = cltl_logic::limits::RANGE;
const _: u64 = cltl_logic::limits::RANGE_TOTAL;
const _: u64 = cltl_logic::limits::UNFOLDED_STAGES;
const _: u64 = cltl_logic::limits::PRINTED_BYTES;
const _: u64 = cltl_logic::limits::WORD_BITS;

methods! { impl[R: std::io::Read] for Decoder<R>;
    fn new(reader: R) -> Decoder<R>;
}
implements! { [R] for Decoder<R>: [Send] where [R: Send] }
implements! { [R] for Decoder<R>: [Sync] where [R: Sync] }
implements! { [R] for Decoder<R>: [Unpin] where [R: Unpin] }
implements! { [R] for Decoder<R>: [UnwindSafe] where [R: UnwindSafe] }
implements! { [R] for Decoder<R>: [RefUnwindSafe] where [R: RefUnwindSafe] }
implements! { [R] for Decoder<R>: [std::io::BufRead + std::io::Read] where [R: std::io::Read] }
implements! { [R] for Decoder<R>: [Debug] }

methods! { impl for Place;
    fn in_text(text: &str, bytes: Range<usize>) -> Place;
    fn in_line(line: usize, window: &str, first_column: usize, bytes: Range<usize>) -> Place;
    fn line(this: &Place) -> usize;
    fn column(this: &Place) -> usize;
    fn excerpt(this: &Place) -> &str;
}
implements! {
    for Place: [Clone + Debug + Display + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl for Definitions;
    fn new() -> Definitions;
    fn define(this: &mut Definitions, name: impl AsRef<str>, formula: Formula) -> Result<(), Error>;
    fn names(this: &Definitions) -> impl Iterator<Item = &str>;
    fn expand(this: &Definitions, formula: &Formula) -> Formula;
    fn extend_word(this: &Definitions, word: &Word) -> Word;
}
implements! { for Definitions: [Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl for Error;
    fn is_limit(this: &Error) -> bool;
    fn place(this: &Error) -> Option<&Place>;
}
implements! {
    for Error: [Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe +
    std::error::Error]
}

methods! { impl for Formula;
    fn holds_on(this: &Formula, word: &Word, n: u64) -> Result<bool, Error>;
    fn cost_on(this: &Formula, word: &Word) -> Result<Value, Error>;
    fn level_on(this: &Formula, word: &Word) -> Result<Level, Error>;
    fn value_on(this: &Formula, word: &Word) -> Result<Value, Error>;
    fn constant(value: bool) -> Formula;
    fn proposition(name: impl AsRef<str>) -> Formula;
    fn all(formulas: impl IntoIterator<Item = Formula>) -> Formula;
    fn any(formulas: impl IntoIterator<Item = Formula>) -> Formula;
    fn and(this: Formula, other: Formula) -> Formula;
    fn or(this: Formula, other: Formula) -> Formula;
    fn implies(this: Formula, other: Formula) -> Formula;
    fn iff(this: Formula, other: Formula) -> Formula;
    fn xor(this: Formula, other: Formula) -> Formula;
    fn next(this: Formula) -> Formula;
    fn eventually(this: Formula) -> Formula;
    fn always(this: Formula) -> Formula;
    fn until(this: Formula, other: Formula) -> Formula;
    fn release(this: Formula, other: Formula) -> Formula;
    fn weak_until(this: Formula, other: Formula) -> Formula;
    fn strong_release(this: Formula, other: Formula) -> Formula;
    fn cost_until(this: Formula, other: Formula) -> Formula;
    fn cost_release(this: Formula, other: Formula) -> Formula;
    fn cost_eventually(this: Formula) -> Formula;
    fn cost_always(this: Formula) -> Formula;
    fn nnf(this: &Formula) -> Formula;
    fn dual(this: &Formula) -> Formula;
    fn unfold(this: &Formula, n: u64) -> Result<Formula, Error>;
    fn to_text(this: &Formula) -> Result<String, Error>;
    fn view(this: &Formula) -> View<'_>;
    fn operands(this: &Formula) -> impl DoubleEndedIterator<Item = &Formula>;
    fn subformulas(this: &Formula) -> Vec<Formula>;
    fn propositions(this: &Formula) -> Vec<String>;
    fn has_cost(this: &Formula) -> bool;
    fn is_boolean(this: &Formula) -> bool;
    fn logic(this: &Formula) -> Result<Option<Logic>, Error>;
}
implements! {
    for Formula: [BitAnd<Output = Formula> + BitOr<Output = Formula> + Clone + Debug + Display + Eq +
    FromStr<Err = Error> + Hash + Not<Output = Formula> + PartialEq + RefUnwindSafe + Send + Serialize + Sync
    + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}
implements! {
    ['p] for &'p Formula: [BitAnd<Formula, Output = Formula> + BitOr<Formula, Output = Formula> + Not<Output =
    Formula>]
}
implements! {
    ['q] for Formula: [BitAnd<&'q Formula, Output = Formula> + BitOr<&'q Formula, Output = Formula>]
}
implements! {
    ['q, 'p] for &'p Formula: [BitAnd<&'q Formula, Output = Formula> + BitOr<&'q Formula, Output = Formula>]
}

fn view_variants<'a>(it: View<'a>) {
    match it {
        View::True => {}
        View::False => {}
        View::Proposition(a) => is::<&'a str>(a),
        View::Not(a) => is::<&'a Formula>(a),
        View::And(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::Or(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::Implies(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::Iff(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::Xor(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::Next(a) => is::<&'a Formula>(a),
        View::Eventually(a) => is::<&'a Formula>(a),
        View::Always(a) => is::<&'a Formula>(a),
        View::Until(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::Release(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::WeakUntil(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::StrongRelease(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::CostUntil(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        View::CostRelease(a, b) => is::<(&'a Formula, &'a Formula)>((a, b)),
        _ => {}
    }
}
implements! {
    ['a] for View<'a>: [Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl for FormulaLine;
    fn formula(this: &FormulaLine) -> &Formula;
    fn text(this: &FormulaLine) -> &str;
    fn line(this: &FormulaLine) -> usize;
    fn find_proposition(this: &FormulaLine, name: &str) -> Option<Place>;
}
implements! {
    for FormulaLine: [Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe]
}

fn level_variants(it: Level) {
    match it {
        Level::None => {}
        Level::Finite(a) => is::<u64>(a),
        Level::Infinite => {}
    }
}
methods! { impl for Level;
    const fn value(this: Level) -> Value;
    const fn dual_cost(this: Level) -> Value;
}
implements! {
    for Level: [Clone + Copy + Debug + Display + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe +
    Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

fn logic_variants(it: Logic) {
    match it {
        Logic::AtMost => {}
        Logic::MoreThan => {}
        _ => {}
    }
}
methods! { impl for Logic;
    const fn dual(this: Logic) -> Logic;
}
implements! {
    for Logic: [Clone + Copy + Debug + Display + Eq + Hash + PartialEq + RefUnwindSafe + Send + Serialize +
    Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

fn value_variants(it: Value) {
    match it {
        Value::Finite(a) => is::<u64>(a),
        Value::Infinite => {}
    }
}
methods! { impl for Value;
    const fn finite(this: Value) -> Option<u64>;
    const fn dual_level(this: Value) -> Level;
}
implements! {
    for Value: [Clone + Copy + Debug + Display + Eq + From<u64> + Hash + Ord + PartialEq + PartialOrd +
    RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Letter;
    fn new() -> Letter;
    fn get(this: &Letter, index: usize) -> bool;
    fn set(this: &mut Letter, index: usize, value: bool);
    fn ones(this: &Letter) -> impl Iterator<Item = usize> + '_;
}
implements! {
    for Letter: [Clone + Debug + Default + Eq + FromIterator<bool> + Hash + Ord + PartialEq + PartialOrd +
    RefUnwindSafe + Send + Sync + Unpin + UnwindSafe]
}

methods! { impl for Word;
    fn new(propositions: Vec<String>, prefix: Vec<Letter>, cycle: Vec<Letter>) -> Result<Word, Error>;
    fn propositions(this: &Word) -> &[String];
    fn prefix(this: &Word) -> &[Letter];
    fn cycle(this: &Word) -> &[Letter];
    fn letter(this: &Word, position: usize) -> &Letter;
    fn missing_propositions(this: &Word, formula: &Formula) -> Vec<String>;
}
implements! {
    for Word: [Clone + Debug + Display + Eq + FromStr<Err = Error> + Hash + PartialEq + RefUnwindSafe + Send +
    Serialize + Sync + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

functions! { in cltl_logic::patterns;
    fn wait(p: Formula, q: Formula) -> Formula;
    fn longest(p: Formula) -> Formula;
    fn count(p: Formula) -> Formula;
    fn rise(p: Formula) -> Formula;
    fn fall(p: Formula) -> Formula;
    fn rises(p: Formula) -> Formula;
    fn between(c: Formula, p: Formula, q: Formula) -> Formula;
    fn between_weak(c: Formula, p: Formula, q: Formula) -> Formula;
    fn bypass(waiting: Formula, served: Formula, rival: Formula) -> Formula;
}

functions! { in cltl_logic::source;
    fn decode(bytes: &[u8]) -> std::io::Result<String>;
    fn describe_char(c: char) -> String;
    fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String>;
}

functions! { in cltl_logic;
    fn find_proposition(text: &str, name: &str) -> Option<Place>;
    fn parse_formulas(text: &str) -> Result<Vec<FormulaLine>, Error>;
    fn quote_proposition(name: &str) -> Cow<'_, str>;
    fn spelling_hint(text: &str, name: &str) -> Option<String>;
}
