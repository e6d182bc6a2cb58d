//! Each pattern against a direct count.

use cltl_logic::{Value, Word};
use proptest::prelude::*;

use crate::formula;
use crate::generate::{config, words};

/// Counts over a window in which everything that will ever happen does.
struct Counter<'a>(&'a Word);

impl Counter<'_> {
    fn length(&self) -> usize {
        self.0.prefix().len() + self.0.cycle().len()
    }

    fn holds(&self, index: usize) -> impl Fn(usize) -> bool + Copy {
        move |at| self.0.letter(at).get(index)
    }

    fn rises(&self, index: usize) -> impl Fn(usize) -> bool + Copy {
        move |at| !self.holds(index)(at) && self.holds(index)(at + 1)
    }

    fn total(&self, from: usize, event: impl Fn(usize) -> bool + Copy) -> Value {
        let stem = self.0.prefix().len();
        if (stem..self.length()).any(event) {
            return Value::Infinite;
        }
        Value::Finite((from..stem).filter(|&at| event(at)).count() as u64)
    }

    /// The most events from an `a` to the next `b`, with `unanswered` for an `a` that no `b` follows.
    fn worst(&self, event: impl Fn(usize) -> bool, unanswered: impl Fn(usize) -> Value) -> Value {
        let starts = (0..self.length()).filter(|&at| self.holds(0)(at));
        let counts = starts.map(|from| self.until_b(from, &event).unwrap_or_else(|| unanswered(from)));
        counts.max().unwrap_or(Value::Finite(0))
    }

    /// The events from a position to the next `b`, if one comes.
    fn until_b(&self, from: usize, event: impl Fn(usize) -> bool) -> Option<Value> {
        let to = (from..from + self.length()).find(|&at| self.holds(1)(at))?;
        Some(Value::Finite((from..to).filter(|&at| event(at)).count() as u64))
    }

    fn longest_run(&self) -> Value {
        let run = |from: usize| (0..self.length()).find(|steps| !self.holds(0)(from + steps));
        (0..self.length())
            .map(|from| run(from).map_or(Value::Infinite, |n| Value::Finite(n as u64)))
            .max()
            .unwrap()
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn each_pattern_measures_what_it_says(u in words(3)) {
        let direct = Counter(&u);
        let (c, rise) = (direct.holds(2), direct.rises(2));
        for (call, expected) in [
            ("wait(a, b)", direct.worst(|_| true, |_| Value::Infinite)),
            ("longest(a)", direct.longest_run()),
            ("count(c)", direct.total(0, c)),
            ("count_until(c, b)", direct.until_b(0, c).unwrap_or(Value::Infinite)),
            ("count_until_weak(c, b)", direct.until_b(0, c).unwrap_or(direct.total(0, c))),
            ("rises(c)", direct.total(0, rise)),
            ("count(fall(c))", direct.total(0, |at| c(at) && !c(at + 1))),
            ("between(c, a, b)", direct.worst(c, |_| Value::Infinite)),
            ("between_weak(c, a, b)", direct.worst(c, |from| direct.total(from, c))),
            ("bypass(a, b, c)", direct.worst(rise, |from| direct.total(from, rise))),
        ] {
            prop_assert_eq!(formula(call).cost_on(&u)?, expected, "{}", call);
        }
    }
}

#[test]
fn bounded_bypass_is_one_call() {
    let spelled_out = "G(waiting -> (!(!cs1 & X cs1) U<= (cs0 | G !(!cs1 & X cs1))))";
    assert_eq!(formula("bypass(waiting, cs0, cs1)"), formula(spelled_out));
}

#[test]
fn a_proposition_may_have_a_patterns_name() {
    assert_eq!(formula("wait(wait, count) & rise"), formula("G(wait -> F<= count) & rise"));
    assert_eq!(formula("wait U (count)").propositions(), ["wait", "count"]);
}
