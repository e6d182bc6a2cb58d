//! Negation normal form, duality, and the unfolding `[n]` into plain LTL.
//!
//! At any one bound, `!(a U<= b)` says the same as `!a R> !b`, so negations pass through cost operators
//! as they do through the others. Each node gets both its forms in one pass, which keeps the result
//! linear even under nested `<->`.

use super::dag::Dag;
use super::{Binary, Formula, Shape, Unary};
use crate::error::Kind;
use crate::{Error, limits};

/// The normal forms of a formula and of its negation.
struct Forms {
    plain: Formula,
    negated: Formula,
}

fn forms(formula: &Formula) -> Forms {
    Dag::of(formula).fold(|formula, shape: Shape<&Forms, &str>| {
        let kept = || formula.rebuilt(shape.map(|operand| &operand.plain));
        let (plain, negated) = match shape {
            Shape::Constant(value) => (kept(), Formula::constant(!value)),
            Shape::Proposition(_) => (kept(), !formula),
            Shape::Unary(op, a) => {
                let dual = |op| (kept(), Formula::unary(op, a.negated.clone()));
                match op {
                    Unary::Not => (a.negated.clone(), a.plain.clone()),
                    Unary::Next => dual(Unary::Next),
                    Unary::Eventually => dual(Unary::Always),
                    Unary::Always => dual(Unary::Eventually),
                }
            }
            Shape::Binary(op, a, b) => {
                let dual = |op| (kept(), Formula::binary(op, a.negated.clone(), b.negated.clone()));
                let agree = || (&a.plain & &b.plain) | (&a.negated & &b.negated);
                let differ = || (&a.plain & &b.negated) | (&a.negated & &b.plain);
                match op {
                    Binary::Implies => (&a.negated | &b.plain, &a.plain & &b.negated),
                    Binary::Iff => (agree(), differ()),
                    Binary::Xor => (differ(), agree()),
                    Binary::And => dual(Binary::Or),
                    Binary::Or => dual(Binary::And),
                    Binary::Until => dual(Binary::Release),
                    Binary::Release => dual(Binary::Until),
                    Binary::WeakUntil => dual(Binary::StrongRelease),
                    Binary::StrongRelease => dual(Binary::WeakUntil),
                    Binary::CostUntil => dual(Binary::CostRelease),
                    Binary::CostRelease => dual(Binary::CostUntil),
                }
            }
        };
        Forms { plain, negated }
    })
}

/// Stage `n` of the chain that starts at `a temporal b` and goes on to `(a join X stage) temporal b`.
fn stage(n: u64, temporal: Binary, join: Binary, a: &Formula, b: &Formula) -> Formula {
    let neutral = a.shape() == Shape::Constant(join == Binary::And);
    (0..n).fold(Formula::binary(temporal, a.clone(), b.clone()), |stage, _| {
        let left = if neutral { stage.next() } else { Formula::binary(join, a.clone(), stage.next()) };
        Formula::binary(temporal, left, b.clone())
    })
}

impl Formula {
    /// The negation normal form: no `->`, `<->` or `xor`, and `!` only on propositions.
    ///
    /// It holds on the same words at the same bounds. Time and size are linear in the DAG.
    #[must_use]
    pub fn nnf(&self) -> Self {
        forms(self).plain
    }

    /// The negation normal form of the negation, which is in the other logic.
    #[must_use]
    pub fn dual(&self) -> Self {
        forms(self).negated
    }

    /// The plain LTL formula that holds on a word exactly when this one holds on it at the bound `n`.
    ///
    /// In the negation normal form each `a U<= b` becomes stage `n` of a chain, where stage 0 is `a U b`
    /// and stage `k + 1` is `(a | X stage_k) U b`. For `a R> b` they are `a R b` and
    /// `(a & X stage_k) R b`. The constant is left out of `false | x` and `true & x`. As a DAG the
    /// result is linear in `n`; its text multiplies by `n` with each nested cost operator.
    ///
    /// # Errors
    ///
    /// If the formula has no [`logic`](Self::logic), or past [`limits::UNFOLDED_STAGES`].
    pub fn unfold(&self, n: u64) -> Result<Self, Error> {
        self.logic()?;
        let normal = self.nnf();
        let dag = Dag::of(&normal);
        let operators = dag
            .nodes()
            .iter()
            .filter(|node| matches!(node.shape, Shape::Binary(Binary::CostUntil | Binary::CostRelease, ..)));
        let stages = operators.count() as u128 * u128::from(n);
        let what = "the number of stages to unfold (the bound times the number of cost operators)";
        Kind::check_limit(what, stages, limits::UNFOLDED_STAGES).map_err(Error::new)?;
        Ok(dag.fold(|formula, shape| match shape {
            Shape::Binary(Binary::CostUntil, a, b) => stage(n, Binary::Until, Binary::Or, a, b),
            Shape::Binary(Binary::CostRelease, a, b) => stage(n, Binary::Release, Binary::And, a, b),
            _ => formula.rebuilt(shape),
        }))
    }
}
