//! Cutting a formula into parts that can be searched one at a time.
//!
//! A disjunction holds at a bound when one of its sides does, so its best score is the best of theirs.
//! Disjunctions are pulled out through `F`, `X`, the right of `U` and a conjunction with plain LTL. Twenty
//! waits then make twenty automata with one counter each.

use cltl_logic::{Formula, View};

/// Past this many steps the formula stays whole: sharing can hide exponentially many parts.
const MAX_STEPS: usize = 1 << 14;

/// An operator with a hole for one operand.
#[derive(Clone, Copy)]
enum Around<'a> {
    Eventually,
    Next,
    And(&'a Formula),
    Until(&'a Formula),
}

/// Formulas whose disjunction is `formula`, which must be in negation normal form.
pub(super) fn alternatives(formula: &Formula) -> Vec<Formula> {
    // Each context is an operator inside an earlier context.
    let mut contexts: Vec<(Around<'_>, Option<usize>)> = Vec::new();
    let mut open = vec![(formula, None)];
    let (mut counting, mut plain) = (indexmap::IndexSet::new(), Vec::new());
    let mut steps = 0;
    while let Some((part, mut context)) = open.pop() {
        steps += 1;
        if steps > MAX_STEPS {
            return vec![formula.clone()];
        }
        let inner = match part.view() {
            _ if !part.has_cost() => None,
            View::Or(left, right) => {
                open.extend([(right, context), (left, context)]);
                continue;
            }
            View::Eventually(inner) => Some((Around::Eventually, inner)),
            View::Next(inner) => Some((Around::Next, inner)),
            View::And(other, inner) | View::And(inner, other) if !other.has_cost() => {
                Some((Around::And(other), inner))
            }
            View::Until(other, inner) if !other.has_cost() => Some((Around::Until(other), inner)),
            _ => None,
        };
        if let Some((around, inner)) = inner {
            contexts.push((around, context));
            open.push((inner, Some(contexts.len() - 1)));
            continue;
        }
        let mut whole = part.clone();
        while let Some(&(around, outer)) = context.map(|index| &contexts[index]) {
            whole = match around {
                Around::Eventually => whole.eventually(),
                Around::Next => whole.next(),
                Around::And(other) => other.clone().and(whole),
                Around::Until(other) => other.clone().until(whole),
            };
            (context, steps) = (outer, steps + 1);
        }
        if whole.has_cost() {
            counting.insert(whole);
        } else {
            plain.push(whole);
        }
    }
    // The plain part goes first: if any behaviour satisfies it, no other part can do better.
    (!plain.is_empty()).then(|| Formula::any(plain)).into_iter().chain(counting).collect()
}

/// The distinct formulas whose conjunction is `formula`. All the Boolean ones count as one.
pub(crate) fn conjuncts(formula: &Formula) -> Vec<Formula> {
    let mut seen = hashbrown::HashSet::new();
    let (mut open, mut parts) = (vec![formula], Vec::new());
    while let Some(part) = open.pop() {
        match part.view() {
            _ if !seen.insert(part) => {}
            View::And(left, right) if !part.is_boolean() => open.extend([right, left]),
            _ => parts.push(part.clone()),
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_parts(split: fn(&Formula) -> Vec<Formula>, whole: &str, parts: &[&str]) {
        let parse = |text: &&str| text.parse::<Formula>().unwrap();
        assert_eq!(split(&parse(&whole)), parts.iter().map(parse).collect::<Vec<_>>(), "{whole}");
    }

    #[test]
    fn a_disjunction_comes_out_through_each_context() {
        assert_parts(alternatives, "F X(G> a | G> b)", &["F X G> a", "F X G> b"]);
        assert_parts(alternatives, "(G> a | G> b) & p", &["p & G> a", "p & G> b"]);
        assert_parts(alternatives, "p U (G> a | G> b)", &["p U G> a", "p U G> b"]);
        assert_parts(alternatives, "G> a | (p | G> a) | q", &["p | q", "G> a"]);
    }

    #[test]
    fn a_disjunction_stays_under_always_and_beside_another_count() {
        for whole in [
            "G(G> a | G> b)",
            "G> p & (G> a | G> b)",
            "G> p U (G> a | G> b)",
            "(G> a | G> b) U p",
            "F(p | q)",
        ] {
            assert_parts(alternatives, whole, &[whole]);
        }
    }

    #[test]
    fn a_formula_with_exponentially_many_parts_stays_whole() {
        let double = |part: Formula, _| part.clone().next().or(part.eventually());
        let whole = (0..40).fold("G> a".parse().unwrap(), double);
        assert_eq!(alternatives(&whole), [whole]);
    }

    #[test]
    fn conjuncts_are_distinct_and_keep_boolean_parts_together() {
        assert_parts(conjuncts, "G F a & (p & q) & (G F b & G F a)", &["G F a", "p & q", "G F b"]);
    }
}
