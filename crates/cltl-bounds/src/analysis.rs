//! A system with the options for asking questions about it.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use cltl_emptiness::EmptinessCheck;
use cltl_explore::Workers;
use cltl_graph::Limits;
use cltl_logic::{Definitions, Formula, Logic, Value};
use cltl_system::{DeadEnds, Owned, System};

use crate::error::Cause;
use crate::focus::Scope;
use crate::options::{Settings, Setup};
use crate::survey::Survey;
use crate::{
    BoundOf, Claim, Error, Export, Jump, Measure, Question, Statistics, Strategy, VerdictOf, Weights,
    WitnessOf, answer, replay,
};

/// Asks questions about a system. Set the options by chaining, then call [`sup`](Self::sup) or another question.
///
/// Each call explores the system once, and computes the successors and propositions of a state once.
///
/// ```
/// # mod cltl { pub use cltl_automata::{FnSystem, Limits}; pub use cltl_bounds::*; pub use cltl_logic::{Formula, Value}; }
/// use cltl::{Analysis, FnSystem, Formula, Infinity, Limits, Question, Value};
///
/// // A countdown that may stall at any point.
/// let timer = FnSystem::new([3], |&left: &u8| [left, left.checked_sub(1).unwrap_or(3)])
///     .with_proposition("rings", |&left| left == 0);
/// let gap: Formula = "G F<= rings".parse()?;
///
/// let analysis = Analysis::new(&timer).limits(Limits::new().max_states(1_000));
/// let bounds = analysis.bounds([Question::sup(&gap), Question::inf(&gap)])?;
/// assert_eq!(bounds[0].infinity(), Some(Infinity::OneBehaviour));
/// assert_eq!(bounds[1].value(), Value::Finite(3));
///
/// // Fairness removes the endless stall, but not the long ones.
/// let fair = analysis.assume("G F rings".parse()?);
/// assert_eq!(fair.sup(&gap)?.infinity(), Some(Infinity::NoCommonBound));
/// assert!(!fair.check_at(&gap, 100)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Analysis<'a, S: System> {
    pub(crate) setup: Setup<'a, S>,
}

/// # Options
impl<'a, S: System> Analysis<'a, S> {
    /// An analysis on one thread, with no limit and no assumption.
    pub fn new(system: &'a S) -> Self {
        let settings = Settings::new(system.dead_ends());
        Self { setup: Setup { system, settings, workers: Workers::single(), weigh: None, archive: None } }
    }

    /// Keeps only the behaviours that satisfy `assumption`, a plain LTL formula. Assumptions add up.
    ///
    /// Those of the shapes `G F p` and `G F p -> G F q` are treated as fairness, so there can be a thousand.
    pub fn assume(mut self, assumption: Formula) -> Self {
        self.setup.settings.assumptions.push(assumption);
        self
    }

    /// Gives positions weights by rules, so that values are sums of weights and not numbers of steps.
    ///
    /// The cost does not grow with the size of the weights, beyond a logarithm. A value of 2^62 or more is an error,
    /// and so is [`Strategy::Cegar`].
    pub fn weights(mut self, weights: Weights) -> Self {
        self.setup.settings.weights = Some(weights);
        self
    }

    /// Gives each position the weight of its state and the action that leaves it, unless a [rule](Self::weights) applies.
    /// The repeat of a dead end, which has no action, weighs 1. No [reduction](Self::reductions) is made.
    pub fn weigh(mut self, weight: impl Fn(&S::State, &S::Action) -> u64 + Send + Sync + 'static) -> Self {
        self.setup.settings.weights.get_or_insert_default();
        self.setup.weigh =
            Some(Arc::new(move |state, action| action.map_or(1, |action| weight(state, action))));
        self
    }

    /// Lets formulas, automata and assumptions use these names as propositions. They hide the system's.
    pub fn definitions(mut self, definitions: Definitions) -> Self {
        self.setup.settings.definitions = definitions;
        self
    }

    /// Limits each question, and reports its progress.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.setup.settings.limits = limits;
        self
    }

    /// Works on this many threads, or on every core for 0. The result does not depend on the number.
    pub fn threads(mut self, threads: usize) -> Self
    where
        S: Sync,
        S::Action: Send,
        Owned<S>: Send + Sync,
    {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.setup.workers = Workers::parallel(if threads == 0 { cores() } else { threads });
        self.setup.settings.threads = self.setup.workers.threads();
        self
    }

    /// Chooses the algorithm.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.setup.settings.strategy = strategy;
        self
    }

    /// Chooses how far [`Strategy::Cegar`] moves in a round.
    pub fn jump(mut self, jump: Jump) -> Self {
        self.setup.settings.jump = jump;
        self
    }

    /// Chooses the emptiness check of [`Strategy::Cegar`]. Every lasso that it returns is verified.
    ///
    /// With more than two conditions of strong fairness there is no graph to give it, and the built-in check is used.
    pub fn emptiness_check(mut self, check: impl EmptinessCheck + 'static) -> Self {
        self.setup.settings.check = Arc::new(check);
        self
    }

    /// Whether to compute witnesses. On by default.
    pub fn witnesses(mut self, wanted: bool) -> Self {
        self.setup.settings.witness = wanted;
        self
    }

    /// Whether to stop exploring once the answer is certain, as when one behaviour has an infinite value.
    /// On by default. A fault in a state that is never explored goes unnoticed.
    pub fn stop_early(mut self, wanted: bool) -> Self {
        self.setup.settings.stop_early = wanted;
        self
    }

    /// Whether a system may offer a [smaller one](System::focus) with the same answer. On by default. The
    /// [statistics](Statistics::is_reduced) say whether it did.
    pub fn reductions(mut self, wanted: bool) -> Self {
        self.setup.settings.reduce = wanted;
        self
    }

    /// Whether to keep a 128-bit hash of each state once it is expanded, and not the state. Off by default.
    ///
    /// That saves most of the memory where states live on the heap. Witnesses are still real steps, computed again from
    /// the system, and the [statistics](Statistics::used_fingerprints) say that it was used.
    ///
    /// Two states with one fingerprint are taken for one, and the answer may then be wrong. By chance that happens
    /// with odds of about `n² / 2¹²⁹` for `n` states: under 1 in 10²⁰ for a billion. But it happens for certain if
    /// the `Hash` of the state type leaves out a field that matters.
    pub fn fingerprints(mut self, wanted: bool) -> Self {
        self.setup.settings.fingerprints = wanted;
        self
    }

    /// Overrides what the system says of states with no successor.
    pub fn dead_ends(mut self, dead_ends: DeadEnds) -> Self {
        self.setup.settings.dead_ends = dead_ends;
        self
    }

    /// How to read a formula with no cost operator, or an automaton with no semantics. In LTL<=, the
    /// default, it is worth 0 where it holds and infinity elsewhere. In LTL> it is the reverse.
    pub fn plain_logic(mut self, logic: Logic) -> Self {
        self.setup.settings.plain_logic = logic;
        self
    }
}

/// # Questions
///
/// Each of these fails if a formula has no meaning or names a proposition that the system lacks, if the
/// system fails in a reachable state, or if a limit is reached. [`Error::kind`] says which.
impl<S: System> Analysis<'_, S> {
    /// The largest value of `measure` over the behaviours.
    pub fn sup<'m>(&self, measure: impl Into<Measure<'m>>) -> Result<BoundOf<S>, Error> {
        only(self.bounds([Question::sup(measure)]))
    }

    /// The smallest value of `measure` over the behaviours.
    pub fn inf<'m>(&self, measure: impl Into<Measure<'m>>) -> Result<BoundOf<S>, Error> {
        only(self.bounds([Question::inf(measure)]))
    }

    /// The answers to several questions, in their order, from one exploration.
    pub fn bounds<'m>(
        &self,
        questions: impl IntoIterator<Item = Question<'m>>,
    ) -> Result<Vec<BoundOf<S>>, Error> {
        let asks = questions.into_iter().map(|question| question.ask(self.setup.settings.plain_logic));
        let asks = asks.collect::<Result<Vec<_>, _>>()?;
        let answers = answer::answer(&self.setup.started(), &asks)?;
        Ok(answers.into_iter().map(|answer| answer.bound).collect())
    }

    /// Whether every behaviour satisfies `formula`, which is plain LTL, with a counterexample if not.
    pub fn check(&self, formula: &Formula) -> Result<VerdictOf<S>, Error> {
        only(self.verdicts([Claim::every(formula)]))
    }

    /// Whether every behaviour satisfies `formula` at `bound`, with a counterexample if not.
    ///
    /// The formula is not unfolded, so a large bound costs no more than a small one.
    pub fn check_at(&self, formula: &Formula, bound: u64) -> Result<VerdictOf<S>, Error> {
        only(self.verdicts([Claim::every(formula).at(bound)]))
    }

    /// Whether some behaviour satisfies `formula`, which is plain LTL, with one that does.
    pub fn satisfy(&self, formula: &Formula) -> Result<VerdictOf<S>, Error> {
        only(self.verdicts([Claim::some(formula)]))
    }

    /// Whether some behaviour satisfies `formula` at `bound`, with one that does.
    pub fn satisfy_at(&self, formula: &Formula, bound: u64) -> Result<VerdictOf<S>, Error> {
        only(self.verdicts([Claim::some(formula).at(bound)]))
    }

    /// The verdicts on several claims, in their order, from one exploration.
    pub fn verdicts<'f>(
        &self,
        claims: impl IntoIterator<Item = Claim<'f>>,
    ) -> Result<Vec<VerdictOf<S>>, Error> {
        let claims: Vec<_> = claims.into_iter().collect();
        let asks = claims
            .iter()
            .map(|claim| claim.ask(self.setup.settings.plain_logic))
            .collect::<Result<Vec<_>, _>>()?;
        let answers = answer::answer(&self.setup.started(), &asks)?;
        Ok(answers.into_iter().zip(claims).map(|(answer, claim)| answer.into_verdict(claim)).collect())
    }

    /// Counts the reachable states, transitions and deadlocks. Assumptions and weights play no part.
    pub fn explore(&self) -> Result<Statistics, Error> {
        self.survey_all(&[], |survey| Ok(survey.statistics()))
    }

    /// The reachable state space, as an automaton over `propositions` with the system's own acceptance.
    ///
    /// It has the same behaviours, so a dead end that repeats has a loop, and fairness classes become acceptance
    /// sets, of which there can be 64. Assumptions and weights play no part.
    pub fn export(&self, propositions: &[&str]) -> Result<Export, Error> {
        let names: Vec<String> = propositions.iter().map(|&name| name.to_owned()).collect();
        self.survey_all(&names, |survey| {
            Ok(Export { automaton: survey.export(&names)?, statistics: survey.statistics() })
        })
    }

    fn survey_all<T>(
        &self,
        names: &[String],
        read: impl FnOnce(&mut Survey<'_, S>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut setup = self.setup.started();
        (setup.settings.weights, setup.weigh) = (None, None);
        let scope = Scope::of_all_states(&setup, names);
        let mut survey = Survey::new(&scope, &setup)?;
        survey.advance(usize::MAX)?;
        read(&mut survey)
    }
}

/// # Checking answers
///
/// These ask the system for each step of a witness, test its fairness and the assumptions, and evaluate its word.
/// For a formula that goes by the definitions, and shares no code with the search. The value of an automaton on a
/// word is itself found by a search, with parts of the engine. They fail with
/// [`ErrorKind::Witness`](crate::ErrorKind::Witness) if something does not hold.
impl<S: System> Analysis<'_, S>
where
    S::Action: PartialEq,
{
    /// Confirms that `witness` is a behaviour, and returns the value of `measure` on it.
    pub fn replay<'m>(
        &self,
        measure: impl Into<Measure<'m>>,
        witness: &WitnessOf<S>,
    ) -> Result<Value, Error> {
        replay::value(&self.setup.started(), measure.into(), witness)
    }

    /// Confirms that the witness of `bound` is a behaviour with its value, in time linear in its length for
    /// a formula. A witness with loops is tried with one and with three turns.
    pub fn verify<'m>(&self, measure: impl Into<Measure<'m>>, bound: &BoundOf<S>) -> Result<(), Error> {
        replay::verify(&self.setup.started(), measure.into(), bound)
    }

    /// Confirms that the witness of `verdict` is a behaviour that decides `claim`. A witness with loops is tried
    /// with three turns, at the bound 3.
    pub fn verify_verdict(&self, claim: Claim<'_>, verdict: &VerdictOf<S>) -> Result<(), Error> {
        replay::verify_verdict(&self.setup.started(), claim, verdict)
    }
}

fn only<T>(answers: Result<Vec<T>, Error>) -> Result<T, Error> {
    Ok(answers?.pop().ok_or(Cause::LostRun)?)
}

impl<S: System> Clone for Analysis<'_, S> {
    fn clone(&self) -> Self {
        Self { setup: self.setup.clone() }
    }
}

impl<S: System> fmt::Debug for Analysis<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Analysis")
            .field("settings", &self.setup.settings)
            .field("threads", &self.setup.workers.threads())
            .finish_non_exhaustive()
    }
}
