//! Acceptance conditions: positive Boolean combinations of `Inf` and `Fin`, as in HOA.
//!
//! A condition is kept in postfix order, so no operation on it recurses.

use std::collections::VecDeque;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::{LimitError, Mark, Marks};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(bool),
    Atom { finitely: bool, outside: bool, mark: Mark },
    And,
    Or,
}

/// Which infinite runs count, in terms of the marks on the edges that they repeat for ever.
///
/// ```
/// # mod cltl { pub use cltl_graph::*; }
/// use cltl::{Acceptance, Mark};
/// let (enabled, taken) = (Mark::new(0)?, Mark::new(1)?);
/// let strongly_fair = Acceptance::fin(enabled).or(Acceptance::inf(taken));
/// assert_eq!(strongly_fair.to_string(), "Fin(0) | Inf(1)");
/// assert!(!strongly_fair.accepts([enabled.into()]));
/// # Ok::<(), cltl::LimitError>(())
/// ```
///
/// Two conditions are equal if they are written alike, however a chain of one operator was grouped.
#[derive(Clone)]
pub struct Acceptance(pub(crate) VecDeque<Term>);

/// Everything that an edge with these marks is: bit `i` for "in set `i`", bit `64 + i` for "outside set `i`".
pub(crate) fn literals(marks: Marks) -> u128 {
    u128::from(marks.bits()) | u128::from(!marks.bits()) << 64
}

pub(crate) fn literal(outside: bool, mark: Mark) -> u128 {
    1 << (mark.index() + if outside { 64 } else { 0 })
}

impl Acceptance {
    /// Every infinite run.
    pub fn all() -> Self {
        Self([Term::Constant(true)].into())
    }

    /// No run.
    pub fn none() -> Self {
        Self([Term::Constant(false)].into())
    }

    /// Runs with infinitely many edges in `mark`.
    pub fn inf(mark: Mark) -> Self {
        Self([Term::Atom { finitely: false, outside: false, mark }].into())
    }

    /// Runs with finitely many edges in `mark`.
    pub fn fin(mark: Mark) -> Self {
        Self([Term::Atom { finitely: true, outside: false, mark }].into())
    }

    /// Runs with infinitely many edges outside `mark`.
    pub fn inf_outside(mark: Mark) -> Self {
        Self([Term::Atom { finitely: false, outside: true, mark }].into())
    }

    /// Runs with finitely many edges outside `mark`.
    pub fn fin_outside(mark: Mark) -> Self {
        Self([Term::Atom { finitely: true, outside: true, mark }].into())
    }

    /// Runs with infinitely many edges in each of the sets `0..sets`.
    ///
    /// # Errors
    /// If `sets` is above [`Mark::LIMIT`].
    pub fn generalized_buchi(sets: usize) -> Result<Self, LimitError> {
        Ok(Self::inf_all(Marks::first(sets)?))
    }

    /// Runs with infinitely many edges in each of `marks`.
    pub fn inf_all(marks: Marks) -> Self {
        marks.iter().map(Self::inf).fold(Self::all(), Self::and)
    }

    /// Runs that meet both conditions.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        self.join(other, Term::And, true)
    }

    /// Runs that meet either condition.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        self.join(other, Term::Or, false)
    }

    fn join(mut self, mut other: Self, operator: Term, neutral: bool) -> Self {
        if self.0 == [Term::Constant(neutral)] {
            return other;
        }
        if other.0 == [Term::Constant(neutral)] {
            return self;
        }
        // Moving the shorter side keeps any order of construction near linear.
        if self.0.len() < other.0.len() {
            self.0.into_iter().rev().for_each(|term| other.0.push_front(term));
            self = other;
        } else {
            self.0.append(&mut other.0);
        }
        self.0.push_back(operator);
        self
    }

    /// The sets that the condition mentions.
    pub fn marks(&self) -> Marks {
        let mark = |term: &Term| if let Term::Atom { mark, .. } = term { Some(*mark) } else { None };
        self.0.iter().filter_map(mark).collect()
    }

    /// The sets to visit, if the condition is a conjunction of plain `Inf`s (or [`all`](Self::all)).
    pub fn as_generalized_buchi(&self) -> Option<Marks> {
        let plain = |term: &Term| {
            matches!(
                term,
                Term::And | Term::Constant(true) | Term::Atom { finitely: false, outside: false, .. }
            )
        };
        self.0.iter().all(plain).then(|| self.marks())
    }

    /// Whether a run is accepted that repeats for ever edges with these marks.
    pub fn accepts(&self, cycle: impl IntoIterator<Item = Marks>) -> bool {
        let seen = cycle.into_iter().fold(0, |seen, marks| seen | literals(marks));
        let mut values: Vec<bool> = Vec::new();
        for &term in &self.0 {
            let mut pop = || values.pop() == Some(true);
            let value = match term {
                Term::Constant(value) => value,
                Term::Atom { finitely, outside, mark } => (seen & literal(outside, mark) == 0) == finitely,
                Term::And => pop() & pop(),
                Term::Or => pop() | pop(),
            };
            values.push(value);
        }
        values == [true]
    }
}

impl Default for Acceptance {
    fn default() -> Self {
        Self::all()
    }
}

impl PartialEq for Acceptance {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && (self.0 == other.0 || self.to_string() == other.to_string())
    }
}

impl Eq for Acceptance {}

impl Hash for Acceptance {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_string().hash(state);
    }
}

impl fmt::Debug for Acceptance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// In the syntax of HOA.
impl fmt::Display for Acceptance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Where the subterm that ends at each position starts.
        let mut starts: Vec<usize> = Vec::with_capacity(self.0.len());
        for (end, term) in self.0.iter().enumerate() {
            starts.push(if matches!(term, Term::And | Term::Or) { starts[starts[end - 1] - 1] } else { end });
        }
        enum Piece {
            Text(&'static str),
            Term { end: usize, parent: Option<Term> },
        }
        let mut pieces = vec![Piece::Term { end: self.0.len() - 1, parent: None }];
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Term { end, parent } => match self.0[end] {
                    Term::Constant(value) => f.write_str(if value { "t" } else { "f" })?,
                    Term::Atom { finitely, outside, mark } => {
                        let name = if finitely { "Fin" } else { "Inf" };
                        write!(f, "{name}({}{})", if outside { "!" } else { "" }, mark.index())?;
                    }
                    operator => {
                        if parent.is_some_and(|parent| parent != operator) {
                            f.write_str("(")?;
                            pieces.push(Piece::Text(")"));
                        }
                        pieces.push(Piece::Term { end: end - 1, parent: Some(operator) });
                        pieces.push(Piece::Text(if operator == Term::And { "&" } else { " | " }));
                        pieces.push(Piece::Term { end: starts[end - 1] - 1, parent: Some(operator) });
                    }
                },
            }
        }
        Ok(())
    }
}
