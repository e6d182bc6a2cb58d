//! What the solvers are told, and what they give back.

use cltl_automata::Automaton;
use cltl_logic::Level;

use crate::behaviour::Behaviour;
use crate::goal::{Goal, Score};
use crate::options::Settings;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;
use crate::space::{Alphabet, Space};
use crate::{Error, Infinity, Round};

/// How a space stands to the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coverage {
    /// It has exactly the behaviours of the system.
    Whole,
    /// It has some of them.
    Part,
    /// It has one at least as good as each of them, and others that are not real.
    Hoped,
}

/// The best score in a space, and a behaviour that has it.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) score: Score,
    pub(crate) infinity: Option<Infinity>,
    pub(crate) behaviour: Option<Behaviour>,
    pub(crate) rounds: Vec<Round>,
}

impl Found {
    pub(super) fn no_run(side: Side) -> Self {
        Self { score: side.worst(), infinity: None, behaviour: None, rounds: Vec::new() }
    }

    /// Whether more behaviours, or more pieces, could not change the answer.
    pub(crate) fn is_final(&self, goal: &Goal<'_>) -> bool {
        goal.suffices(self.score)
            || goal.is_hopeless()
            || (goal.is_unbeatable(self.score) && self.infinity != Some(Infinity::NoCommonBound))
    }
}

/// The best score in a product. The lasso is there if it was wanted, and may be there otherwise.
#[derive(Debug)]
pub(super) struct Best {
    pub(super) score: Score,
    pub(super) infinity: Option<Infinity>,
    pub(super) lasso: Option<ProductLasso>,
}

impl Best {
    pub(super) fn finite(score: u64, lasso: Option<ProductLasso>) -> Self {
        Self { score: Level::Finite(score), infinity: None, lasso }
    }

    pub(super) fn infinite(kind: Infinity, lasso: Option<ProductLasso>) -> Self {
        Self { score: Level::Infinite, infinity: Some(kind), lasso }
    }

    pub(super) fn no_run(side: Side) -> Self {
        Self { score: side.worst(), infinity: None, lasso: None }
    }
}

/// What an algorithm may ask of, and tell to, its caller.
pub(super) struct Context<'a> {
    pub(super) goal: &'a Goal<'a>,
    pub(super) settings: &'a Settings,
    pub(super) coverage: Coverage,
    /// Whether a lasso with this score would be used.
    pub(super) wants: &'a dyn Fn(Score) -> bool,
}

impl Context<'_> {
    pub(super) fn product<'p>(
        &self,
        space: &'p Space,
        alphabet: &'p mut Alphabet,
        automaton: &'p Automaton,
    ) -> Result<SpaceProduct<'p>, Error> {
        SpaceProduct::new(space, alphabet, automaton, self.goal.closes_by_weight, &self.settings.limits)
    }

    /// Records that some run has this score or a better one, for a search that is stopped to report.
    pub(super) fn attain(&self, score: Score) {
        if self.coverage != Coverage::Hoped {
            self.goal.attain(score);
        }
    }

    /// Records that no run is worth `n` or better, likewise.
    pub(super) fn miss(&self, n: u64) {
        if self.coverage == Coverage::Whole && self.goal.pieces.len() == 1 {
            let next_best = if self.goal.side == Side::Sup { n.checked_sub(1) } else { Some(n + 1) };
            self.goal.rule_out_better_than(next_best.map_or(Level::None, Level::Finite));
        }
    }

    /// `best` with its lasso as a behaviour, if that is wanted.
    pub(super) fn explain(&self, product: &SpaceProduct<'_>, best: Best) -> Result<Found, Error> {
        let lasso = best.lasso.filter(|_| (self.wants)(best.score));
        let behaviour = lasso.map(|lasso| product.behaviour(&lasso)).transpose()?;
        Ok(Found { score: best.score, infinity: best.infinity, behaviour, rounds: Vec::new() })
    }
}
