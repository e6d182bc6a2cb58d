//! Specializes the transitions of one control state to each small value of one variable.
//!
//! Models keep loop counters in variables: `j < 4 and a[j] == 0` beside `j == 4`. With the value of `j`
//! known, one of the two is gone and the other is a single test. So the search looks its transitions up by
//! control state and by that value, and falls back on the general ones for any other.
//!
//! This is constant folding with one more constant, so it changes no value and no fault, whichever variable
//! is picked. A budget for the whole model bounds the extra code and the time to compile it.

use std::ops::Range;

use indexmap::IndexMap;

use crate::layout::{Cell, Row, Width};
use crate::operator::Operator;
use crate::term::{Statement, Term, TermId, Terms};

/// The terms and statements that specialization may add to a model.
const BUDGET: usize = 200_000;
const MOST_CASES: u32 = 32;

/// Picks the variables to specialize on, until the budget of one model is spent.
#[derive(Debug)]
pub struct Specializer {
    budget: usize,
}

impl Default for Specializer {
    fn default() -> Self {
        Self { budget: BUDGET }
    }
}

impl Specializer {
    /// The variable to specialize `transitions` on, and for how many values from 0, if that pays.
    ///
    /// A transition is given as the positions of its terms, and its statements.
    pub fn choose<'a>(
        &mut self,
        terms: &Terms,
        transitions: impl Iterator<Item = (Range<usize>, &'a [Statement])> + Clone,
    ) -> Option<(Cell, u32)> {
        let size: usize = transitions.clone().map(|(own, statements)| own.len() + statements.len()).sum();
        if size > self.budget {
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
        for (own, statements) in transitions {
            for term in terms.within(own) {
                match term {
                    Term::Element { row, index, .. } => vote(index, 2, row.length),
                    Term::Binary { operator, left, right, .. } if operator.is_comparison() => {
                        if let Some(constant) =
                            terms.as_constant(right).filter(|&it| (it as u32) < MOST_CASES)
                        {
                            vote(left, 1, constant as u32);
                        }
                    }
                    _ => {}
                }
            }
            for statement in statements {
                if let Statement::StoreElement { row, index, .. } = *statement {
                    vote(index, 2, row.length);
                }
            }
        }
        let (cell, (saved, cases)) = votes.into_iter().max_by_key(|&(_, (saved, _))| saved)?;
        self.budget = self.budget.checked_sub(size * cases as usize).filter(|_| saved >= 2)?;
        Some((cell, cases))
    }
}

/// What becomes of the terms of one transition when one cell is known.
#[derive(Debug)]
pub struct Substitution {
    cell: Cell,
    first: usize,
    images: Vec<TermId>,
}

impl Substitution {
    /// Folds the terms at `positions`, which refer to no others, for a state in which `cell` holds `value`.
    pub fn new(terms: &mut Terms, constants: &[u8], positions: Range<usize>, cell: Cell, value: i32) -> Self {
        let mut known = Self { cell, first: positions.start, images: Vec::with_capacity(positions.len()) };
        for term in terms.within(positions).collect::<Vec<_>>() {
            let image = |id| known.term(id);
            let folded = match term {
                Term::Load(loaded) if loaded == cell => terms.constant(value),
                Term::Constant(_) | Term::Load(_) | Term::Register(_) => terms.add(term),
                Term::Element { row, fixed, index, name } => {
                    terms.element(row, fixed.then_some(constants), image(index), name)
                }
                Term::Index { index, length, name } => terms.index(image(index), length, name),
                Term::Binary { operator, left, right, span } => {
                    terms.binary(operator, image(left), image(right), span)
                }
                Term::Choice { condition, then, otherwise } => {
                    terms.choice(image(condition), image(then), image(otherwise))
                }
                Term::Ask { query, argument } => terms.add(Term::Ask { query, argument: image(argument) }),
            };
            known.images.push(folded);
        }
        known
    }

    /// The folded form of one of the terms.
    pub fn term(&self, id: TermId) -> TermId {
        self.images[id.position() - self.first]
    }

    /// `statements`, folded up to the first that may write to the cell.
    pub fn statements(&self, terms: &Terms, statements: &[Statement]) -> Vec<Statement> {
        let mut known = true;
        let folded = statements.iter().map(|&statement| {
            let statement = if known { self.statement(terms, statement) } else { statement };
            known &= !may_write(statement, self.cell);
            statement
        });
        folded.collect()
    }

    fn statement(&self, terms: &Terms, statement: Statement) -> Statement {
        match statement {
            Statement::Store { cell, value } => Statement::Store { cell, value: self.term(value) },
            Statement::StoreElement { row, index, value, name } => {
                Statement::store(terms, row, self.term(index), self.term(value), name)
            }
            Statement::Send { register, width, value } => {
                Statement::Send { register, width, value: self.term(value) }
            }
            Statement::Evaluate(term) => Statement::Evaluate(self.term(term)),
            Statement::Assert { condition, span } => {
                Statement::Assert { condition: self.term(condition), span }
            }
            Statement::Dequeue(_) | Statement::Clear(_) => statement,
        }
    }
}

fn may_write(statement: Statement, cell: Cell) -> bool {
    let covers = |row: Row| (row.offset..row.cell(row.length).offset).contains(&cell.offset);
    match statement {
        Statement::Store { cell: written, .. } => written == cell,
        Statement::StoreElement { row, .. } | Statement::Dequeue(row) | Statement::Clear(row) => covers(row),
        Statement::Send { .. } | Statement::Evaluate(_) | Statement::Assert { .. } => false,
    }
}
