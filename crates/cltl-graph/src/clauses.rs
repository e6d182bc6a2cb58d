//! Acceptance conditions in disjunctive form.

use crate::acceptance::{Acceptance, Term, literal, literals};
use crate::{LimitError, Marks, internal_error};

/// The most alternatives that a condition may have in disjunctive form.
const MAX_CLAUSES: usize = 4096;

/// One alternative of a condition. Bit `i` stands for "in set `i`", bit `64 + i` for "outside set `i`".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clause {
    /// What only finitely many edges may be.
    pub finitely: u128,
    /// What infinitely many edges must be.
    pub infinitely: u128,
}

impl Clause {
    /// Everything that an edge with these marks is.
    pub fn literals(marks: Marks) -> u128 {
        literals(marks)
    }

    fn follows_from(self, other: Self) -> bool {
        self.finitely & !other.finitely == 0 && self.infinitely & !other.infinitely == 0
    }
}

/// The marks of the step that repeats a dead end, which make that repetition fair if any marks can.
pub fn idle_marks(acceptance: &Acceptance) -> Marks {
    let wanted = |term: &Term| match *term {
        Term::Atom { finitely, outside, mark } if finitely == outside => Some(mark),
        _ => None,
    };
    let all_wanted = acceptance.0.iter().filter_map(wanted).collect();
    if acceptance.accepts([all_wanted]) {
        return all_wanted;
    }
    let needed = |clause: Clause| Marks::from_bits(clause.infinitely as u64 | (clause.finitely >> 64) as u64);
    let mut choices = clauses(acceptance, u128::MAX).unwrap_or_default().into_iter().map(needed);
    choices.find(|&marks| acceptance.accepts([marks])).unwrap_or(all_wanted)
}

/// The condition in disjunctive form, with no clause that is contradictory or implies another.
/// `possible` holds the literals that some edge has.
pub fn clauses(acceptance: &Acceptance, possible: u128) -> Result<Vec<Clause>, LimitError> {
    const ALWAYS: Clause = Clause { finitely: 0, infinitely: 0 };
    let malformed = || internal_error("an acceptance condition lacks an operand");
    let mut values: Vec<Vec<Clause>> = Vec::new();
    for &term in &acceptance.0 {
        let mut clauses = Vec::new();
        match term {
            Term::Constant(value) => clauses.extend(value.then_some(ALWAYS)),
            Term::Atom { finitely, outside, mark } => match literal(outside, mark) & possible {
                bit if finitely => clauses.push(Clause { finitely: bit, ..ALWAYS }),
                0 => {}
                bit => clauses.push(Clause { infinitely: bit, ..ALWAYS }),
            },
            Term::Or => {
                let right = values.pop().ok_or_else(malformed)?;
                clauses = values.pop().ok_or_else(malformed)?;
                right.into_iter().try_for_each(|clause| add_clause(&mut clauses, clause))?;
            }
            Term::And => {
                let (right, left) =
                    (values.pop().ok_or_else(malformed)?, values.pop().ok_or_else(malformed)?);
                LimitError::ensure(CLAUSES, MAX_CLAUSES, left.len() * right.len())?;
                for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                    let both =
                        Clause { finitely: a.finitely | b.finitely, infinitely: a.infinitely | b.infinitely };
                    add_clause(&mut clauses, both)?;
                }
            }
        }
        values.push(clauses);
    }
    values.pop().ok_or_else(malformed)
}

const CLAUSES: &str = "alternatives in the acceptance condition";

fn add_clause(clauses: &mut Vec<Clause>, new: Clause) -> Result<(), LimitError> {
    if new.finitely & new.infinitely == 0 && !clauses.iter().any(|old| old.follows_from(new)) {
        clauses.retain(|&old| !new.follows_from(old));
        clauses.push(new);
    }
    LimitError::ensure(CLAUSES, MAX_CLAUSES, clauses.len())
}
