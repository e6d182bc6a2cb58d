//! What to build, and how hard to work at making it small.

use cltl_automata::Limits;
use cltl_logic::Logic;

/// One way of making an automaton smaller. None changes the value of any word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// Drops from a state the formulas that its other formulas entail.
    Subsumption,
    /// Recognises the stages of `[n]`, `F[0:n]` and `G[0:n]`, and keeps only the strongest in a state.
    Stages,
    /// Removes from an edge the letters on which another edge is at least as good.
    DominatedEdges,
    /// Joins edges that differ only in their guards.
    MergedGuards,
    /// Removes the states from which no run is accepting.
    UselessStates,
    /// Drops redundant acceptance sets, and reuses the others from one component to the next.
    AcceptanceSets,
    /// Drops counter actions that change no observation, and lets counters that are never live together
    /// share a slot.
    SharedCounters,
    /// Merges states that have the same edges.
    EqualStates,
    /// Merges states and removes edges by a direct simulation that respects counter actions.
    Simulation,
    /// The same by simulation of the past.
    ReverseSimulation,
    /// Where what is counted depends on the future, counts it once it is known, if that saves states.
    Lookahead,
    /// Uses the minimal weak deterministic automaton of a formula without counters, where there is one
    /// and it is no larger.
    Obligation,
}

impl Reduction {
    /// Every reduction.
    pub const ALL: &'static [Self] = &[
        Self::Subsumption,
        Self::Stages,
        Self::DominatedEdges,
        Self::MergedGuards,
        Self::UselessStates,
        Self::AcceptanceSets,
        Self::SharedCounters,
        Self::EqualStates,
        Self::Simulation,
        Self::ReverseSimulation,
        Self::Lookahead,
        Self::Obligation,
    ];
}

/// Where an automaton with a single acceptance set carries it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Degeneralization {
    /// On edges, which needs fewer states.
    TransitionBased,
    /// On states: all the edges that leave a state have the same marks.
    StateBased,
}

/// The settings of a translation. The default simplifies, applies every [`Reduction`] and names states.
///
/// ```
/// # mod cltl { pub use cltl_translate as translate; }
/// use cltl::translate::{Degeneralization, Limits, Options, Reduction, translate_with};
///
/// let options = Options::new()
///     .reduction(Reduction::ReverseSimulation, false)
///     .degeneralize(Degeneralization::StateBased)
///     .limits(Limits::new().max_states(10_000));
/// let automaton = translate_with(&"G F a & G F b".parse()?, &options)?;
/// assert_eq!((automaton.state_count(), automaton.mark_count()), (3, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) logic: Logic,
    pub(crate) limits: Limits,
    pub(crate) state_names: bool,
    pub(crate) simplify: bool,
    pub(crate) weighted: bool,
    pub(crate) degeneralization: Option<Degeneralization>,
    /// One bit for each reduction.
    reductions: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { simplify: true, reductions: u32::MAX, ..Self::unreduced() }
    }
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The bare tableau: no simplification and no reduction.
    pub fn unreduced() -> Self {
        Self {
            logic: Logic::AtMost,
            limits: Limits::new(),
            state_names: true,
            simplify: false,
            weighted: false,
            degeneralization: None,
            reductions: 0,
        }
    }

    /// How to read a formula that has no cost operator. The default, LTL<=, gives
    /// [`Semantics::Inf`](crate::Semantics::Inf), and LTL> gives [`Semantics::Sup`](crate::Semantics::Sup).
    #[must_use]
    pub fn logic(self, logic: Logic) -> Self {
        Self { logic, ..self }
    }

    /// When to give up. The limit on states applies to the automaton before it is reduced.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Whether states are named by their formulas. A long name is cut short.
    #[must_use]
    pub fn state_names(self, state_names: bool) -> Self {
        Self { state_names, ..self }
    }

    /// Whether the formula is rewritten first, as by [`simplify`](crate::simplify).
    #[must_use]
    pub fn simplify(self, simplify: bool) -> Self {
        Self { simplify, ..self }
    }

    /// Whether the automaton must also be exact on words whose positions have
    /// [weights](cltl_logic::Formula::weighted_holds_on). Off by default, as it can cost a few states.
    ///
    /// An increment then adds the weight `w` of its position, which may be 0. A B-automaton observes the count as
    /// it is, and an S-automaton observes `count + w - 1`: if that is -1, the run holds at no bound.
    #[must_use]
    pub fn weighted(self, weighted: bool) -> Self {
        Self { weighted, ..self }
    }

    /// Switches one reduction on or off.
    #[must_use]
    pub fn reduction(self, reduction: Reduction, on: bool) -> Self {
        let bit = 1 << reduction as u32;
        Self { reductions: if on { self.reductions | bit } else { self.reductions & !bit }, ..self }
    }

    /// Asks for exactly one acceptance set.
    #[must_use]
    pub fn degeneralize(self, degeneralization: Degeneralization) -> Self {
        Self { degeneralization: Some(degeneralization), ..self }
    }

    pub(crate) fn uses(&self, reduction: Reduction) -> bool {
        self.reductions & (1 << reduction as u32) != 0
    }
}
