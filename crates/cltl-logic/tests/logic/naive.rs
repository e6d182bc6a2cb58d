//! The definition of `(u, n) |= f`, quantifier by quantifier, sharing nothing with the evaluator.

use cltl_logic::{Formula, View, Word};

/// Whether `formula` holds at the bound `n`, for each position of the prefix and the cycle.
pub(crate) fn truth(formula: &Formula, word: &Word, n: u64) -> Vec<bool> {
    weighted_truth(formula, word, &vec![1; word.prefix().len() + word.cycle().len()], n)
}

/// The same, with a weight for each of those positions.
pub(crate) fn weighted_truth(formula: &Formula, word: &Word, weights: &[u64], n: u64) -> Vec<bool> {
    let (stem, period) = (word.prefix().len(), word.cycle().len());
    let length = stem + period;
    let operands: Vec<_> =
        formula.operands().map(|operand| weighted_truth(operand, word, weights, n)).collect();
    let fold = |i: usize| if i < length { i } else { stem + (i - stem) % period };
    let a = |i| operands[0][fold(i)];
    let b = |i| operands[1][fold(i)];
    let weight = |i| weights[fold(i)];
    let holds = |now: usize| {
        // Every suffix that will ever come has come by then.
        let mut future = now..now + length;
        match formula.view() {
            View::True => true,
            View::False => false,
            View::Proposition(name) => {
                word.propositions().iter().position(|p| p == name).is_some_and(|p| word.letter(now).get(p))
            }
            View::Not(_) => !a(now),
            View::And(..) => a(now) && b(now),
            View::Or(..) => a(now) || b(now),
            View::Implies(..) => !a(now) || b(now),
            View::Iff(..) => a(now) == b(now),
            View::Xor(..) => a(now) != b(now),
            View::Next(_) => a(now + 1),
            View::Eventually(_) => future.any(a),
            View::Always(_) => future.all(a),
            View::Until(..) => future.any(|i| b(i) && (now..i).all(a)),
            View::Release(..) => future.all(|i| b(i) || (now..i).any(a)),
            View::WeakUntil(..) => future.clone().all(a) || future.any(|i| b(i) && (now..i).all(a)),
            View::StrongRelease(..) => future.clone().any(a) && future.all(|i| b(i) || (now..i).any(a)),
            View::CostUntil(..) => {
                future.any(|i| b(i) && (now..i).filter(|&j| !a(j)).map(weight).sum::<u64>() <= n)
            }
            View::CostRelease(..) => {
                future.all(|i| b(i) || (now..i).filter(|&j| a(j)).map(weight).sum::<u64>() > n)
            }
            other => panic!("no definition for {other:?}"),
        }
    };
    (0..length).map(holds).collect()
}
