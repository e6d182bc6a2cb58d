//! Exploring once and asking later.

use std::fmt;

use cltl_explore::{Explorer, Kept, Weigh, Workers};
use cltl_system::System;

use crate::error::Cause;
use crate::options::{Settings, Setup};
use crate::survey::describe_path;
use crate::{Analysis, Error, Statistics};

/// Every reachable state and step of a system, from [`Analysis::keep`]. It answers new questions without asking the system
/// for successors again, and its witnesses hold the system's own states and actions.
///
/// It takes the memory of an exploration, and an action for each step.
///
/// ```
/// # mod cltl { pub use cltl_automata::*; pub use cltl_bounds::Analysis; pub use cltl_logic::*; }
/// use cltl::{Analysis, FnSystem, Value};
///
/// let dial = FnSystem::new([0], |&at: &u8| [(at + 1) % 10, (at + 2) % 10]);
/// let explored = Analysis::new(&dial).keep()?.with_proposition("high", |&at| at >= 7);
///
/// assert_eq!(explored.analysis().sup(&"G F<= high".parse::<cltl::Formula>()?)?.value(), Value::Finite(7));
/// let steady = explored.analysis().assume("G(high -> X !high)".parse()?);
/// assert_eq!(steady.inf(&"G F<= high".parse::<cltl::Formula>()?)?.value(), Value::Finite(4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Explored<'a, S: System> {
    kept: Kept<'a, S>,
    settings: Settings,
    weigh: Option<Weigh<S>>,
}

/// # Exploring once
impl<'a, S: System> Analysis<'a, S> {
    /// Explores the whole system and keeps it, for questions that are not known yet. It makes no
    /// [reduction](Self::reductions) and uses no [fingerprints](Self::fingerprints), since those would lose what a later question may need.
    ///
    /// # Errors
    /// If the system fails in a reachable state, or a limit is reached.
    pub fn keep(&self) -> Result<Explored<'a, S>, Error> {
        let Setup { system, settings, workers, weigh, .. } = self.setup.clone();
        let mut explorer = Explorer::keeping(system, settings.limits.clone(), workers)?;
        if let Err(stop) = explorer.advance(usize::MAX) {
            let is_fault = matches!(stop, cltl_explore::Error::System(_));
            let path = is_fault.then(|| explorer.path_to(explorer.next_state())).flatten();
            let trace = path.and_then(|path| describe_path(system, &explorer.recall(&path).ok()?).ok());
            return Err(Error::from(stop).with_trace(trace.unwrap_or_default()));
        }
        let kept = explorer.into_kept().ok_or(Cause::LostRun)?;
        Ok(Explored { kept, settings: Settings { fingerprints: false, threads: 1, ..settings }, weigh })
    }
}

impl<'a, S: System> Explored<'a, S> {
    /// Names a fact about states. It hides an earlier meaning of the name, or the system's own.
    #[must_use]
    pub fn with_proposition(
        mut self,
        name: impl Into<String>,
        test: impl Fn(&S::State) -> bool + Send + Sync + 'a,
    ) -> Self {
        self.kept.add_proposition(name, test);
        self
    }

    /// Names a fact about a state and the action that leaves it. It is false where a dead end repeats.
    #[must_use]
    pub fn with_step_proposition(
        mut self,
        name: impl Into<String>,
        test: impl Fn(&S::State, &S::Action) -> bool + Send + Sync + 'a,
    ) -> Self {
        self.kept.add_step_proposition(name, test);
        self
    }

    /// Names a number at each position, for use as a [weight](crate::Weights::quantity_when). It gets no action where a dead
    /// end repeats.
    #[must_use]
    pub fn with_quantity(
        mut self,
        name: impl Into<String>,
        amount: impl Fn(&S::State, Option<&S::Action>) -> i64 + Send + Sync + 'a,
    ) -> Self {
        self.kept.add_quantity(name, amount);
        self
    }

    /// An analysis of the kept space, on one thread. It starts with the other options of the one that made this, and takes
    /// more assumptions, weights and limits as usual. Only the steps of a witness that is [replayed](Analysis::replay) are computed again.
    pub fn analysis(&self) -> Analysis<'_, impl System<State = S::State, Action = S::Action> + use<'a, S>> {
        let (settings, weigh) = (self.settings.clone(), self.weigh.clone());
        Analysis {
            setup: Setup {
                system: &self.kept,
                settings,
                workers: Workers::single(),
                weigh,
                archive: Some(Kept::archive),
            },
        }
    }

    /// The size of the system.
    pub fn statistics(&self) -> Statistics {
        Statistics { complete: true, ..Statistics::of(self.kept.counts()) }
    }
}

impl<S: System> fmt::Debug for Explored<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explored").field("statistics", &self.statistics()).finish_non_exhaustive()
    }
}
