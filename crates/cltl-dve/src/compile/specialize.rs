//! Specializes the transitions of one control state to each small value of one variable.
//!
//! Models keep loop counters in variables: `j < 4 and a[j] == 0` beside `j == 4`. With the value of `j`
//! known, one of the two is gone and the other is a single test. So the search looks its transitions up by
//! control state and by that value, and falls back on the general ones for any other.
//!
//! This is constant folding with one more constant, so it changes no value and no fault, whichever variable
//! is picked. A budget for the whole model bounds the extra code and the time to compile it.

use indexmap::IndexMap;

use super::emit::Statement;
use super::process::Lowered;
use super::term::{Term, TermId, Terms};
use crate::layout::{Cell, Row, Width};
use crate::operator::Operator;

/// The terms and statements that specialization may add to a model.
pub(super) const BUDGET: usize = 200_000;
const MOST_CASES: u32 = 32;

/// The variable to specialize `transitions` on, and for how many values from 0, if that pays and is within `budget`.
pub(super) fn choose(terms: &Terms, transitions: &[Lowered], budget: &mut usize) -> Option<(Cell, u32)> {
    let size: usize = transitions.iter().map(|it| it.terms.len() + it.statements.len()).sum();
    if size > *budget {
        return None;
    }
    // For each variable, the work that knowing it saves and the number of values that matter.
    let mut votes = IndexMap::<Cell, (u32, u32), hashbrown::DefaultHashBuilder>::default();
    let mut vote = |term, weight, largest: u32| {
        let variable = terms.split(term, Operator::Add).map_or(term, |(variable, _)| variable);
        if let Term::Load(cell @ Cell { width: Width::Byte | Width::Int, .. }) = terms.get(variable) {
            let (saved, cases) = votes.entry(cell).or_default();
            *saved += weight;
            *cases = (*cases).max(largest.min(MOST_CASES - 1) + 1);
        }
    };
    for transition in transitions {
        for term in terms.within(transition.terms.clone()) {
            match term {
                Term::Element { row, index, .. } => vote(index, 2, row.length),
                Term::Binary { operator, left, right, .. } if operator.is_comparison() => {
                    if let Some(constant) = terms.as_constant(right).filter(|&it| (it as u32) < MOST_CASES) {
                        vote(left, 1, constant as u32);
                    }
                }
                _ => {}
            }
        }
        for statement in &transition.statements {
            if let Statement::StoreElement { row, index, .. } = *statement {
                vote(index, 2, row.length);
            }
        }
    }
    let (cell, (saved, cases)) = votes.into_iter().max_by_key(|&(_, (saved, _))| saved)?;
    let left = budget.checked_sub(size * cases as usize).filter(|_| saved >= 2)?;
    *budget = left;
    Some((cell, cases))
}

/// `transition` as it is when `cell` holds `value` in its source state.
pub(super) fn specialize(
    terms: &mut Terms,
    constants: &[u8],
    transition: &Lowered,
    cell: Cell,
    value: i32,
) -> Lowered {
    let first = transition.terms.start;
    let mut images: Vec<TermId> = Vec::with_capacity(transition.terms.len());
    for term in terms.within(transition.terms.clone()).collect::<Vec<_>>() {
        let image = |id: TermId| images[id.position() - first];
        let folded = match term {
            Term::Load(loaded) if loaded == cell => terms.constant(value),
            Term::Element { row, fixed, index, name } => {
                terms.element(row, fixed.then_some(constants), image(index), name)
            }
            Term::Binary { operator, left, right, span } => {
                terms.binary(operator, image(left), image(right), span)
            }
            leaf => terms.add(leaf),
        };
        images.push(folded);
    }
    let image = |id: TermId| images[id.position() - first];

    let rewrite = |statements: &[Statement], mut known: bool| {
        let rewritten = statements.iter().map(|&statement| {
            let statement = match statement {
                _ if !known => statement,
                Statement::Store { cell, value } => Statement::Store { cell, value: image(value) },
                Statement::StoreElement { row, index, value, name } => {
                    Statement::store(terms, row, image(index), image(value), name)
                }
                Statement::Send { register, width, value } => {
                    Statement::Send { register, width, value: image(value) }
                }
                Statement::Dequeue(_) => statement,
            };
            known &= !may_write(statement, cell);
            statement
        });
        rewritten.collect()
    };
    Lowered {
        guard: image(transition.guard),
        message: rewrite(&transition.message, true),
        // A sender's effect comes after the receiver's, which may write to anything.
        statements: rewrite(&transition.statements, transition.offer.is_none()),
        terms: transition.terms.clone(),
        ..*transition
    }
}

fn may_write(statement: Statement, cell: Cell) -> bool {
    let covers = |row: Row| (row.offset..row.cell(row.length).offset).contains(&cell.offset);
    match statement {
        Statement::Store { cell: written, .. } => written == cell,
        Statement::StoreElement { row, .. } | Statement::Dequeue(row) => covers(row),
        Statement::Send { .. } => false,
    }
}
