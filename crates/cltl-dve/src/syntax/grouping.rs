//! Where DVE's grouping is not the one that a reader expects.
//!
//! DVE has one level for `&& ||` and one for `& ^ |`, and groups each to the left. C has a level for each
//! operator. The two trees differ exactly where an operator is followed, with no bracket between, by one that is
//! tighter in C.

use cltl_machine::Operator;

/// Whether C takes `second` first in `a first b second c`, for two operators of one level.
pub(super) fn is_tighter_in_c(second: Operator, first: Operator) -> bool {
    matches!(
        (first, second),
        (Operator::Or, Operator::And)
            | (Operator::BitOr, Operator::BitAnd | Operator::BitXor)
            | (Operator::BitXor, Operator::BitAnd)
    )
}
