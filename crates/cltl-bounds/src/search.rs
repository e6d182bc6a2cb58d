//! Exploring and solving in turns.
//!
//! Exploration pauses now and then to *look* at the part seen so far. Every behaviour of that part is a real one, so
//! its best value is certain to be attained. That is what a stopped run reports, and if nothing can beat it,
//! exploration ends there. For a best case, a look also finds what nothing can beat: the best value if all went well
//! beyond the frontier.

use cltl_graph::{Limit, LimitError, Marks};
use cltl_system::{DeadEnds, System};

use crate::goal::Goal;
use crate::options::Settings;
use crate::question::Side;
use crate::solve::{Coverage, Found, solve};
use crate::space::{Assumptions, Space};
use crate::survey::Survey;
use crate::{Error, Strategy};

/// Exploration can pause when it has expanded this many states, twice as many, and so on.
const FIRST_PAUSE: usize = 1 << 12;
/// Each early look sees at least this many times the states of the last, so together they cost little.
const LOOK_GROWTH: usize = 16;

/// The best run for each goal, or `None` for each if the system has no behaviour.
pub(crate) fn search<S: System>(
    survey: &mut Survey<'_, S>,
    settings: &Settings,
    assumptions: &Assumptions,
    goals: &[Goal<'_>],
) -> Result<Vec<Option<Found>>, Error> {
    let mut search =
        Search { survey, settings, assumptions, goals, found: goals.iter().map(|_| None).collect() };
    let (mut pause, mut next_look, mut last_frontier) = (FIRST_PAUSE, FIRST_PAUSE, 0);
    loop {
        match search.survey.advance(pause) {
            Ok(()) => {}
            Err(stop) if stop.limit().map(LimitError::limit) == Some(Limit::States) => {
                search.look()?;
                return if search.open().is_empty() { Ok(search.found) } else { Err(stop) };
            }
            Err(error) => return Err(error),
        }
        let frontier = search.survey.frontier();
        if frontier == 0 {
            search.finish()?;
            return Ok(search.found);
        }
        // A frontier that shrinks suggests that the end is near, and a look would be work done twice.
        if pause >= next_look && frontier >= last_frontier {
            search.look()?;
            if search.open().is_empty() {
                return Ok(search.found);
            }
            next_look = pause.saturating_mul(LOOK_GROWTH);
        }
        (pause, last_frontier) = (pause.saturating_mul(2), frontier);
    }
}

struct Search<'s, 'a, S: System> {
    survey: &'s mut Survey<'a, S>,
    settings: &'s Settings,
    assumptions: &'s Assumptions,
    goals: &'s [Goal<'s>],
    /// The final answer to each goal, once it has one.
    found: Vec<Option<Found>>,
}

impl<S: System> Search<'_, '_, S> {
    /// The goals that have no answer yet.
    fn open(&self) -> Vec<usize> {
        (0..self.goals.len()).filter(|&goal| self.found[goal].is_none()).collect()
    }

    /// Solves the open goals on the whole system.
    fn finish(&mut self) -> Result<(), Error> {
        let space = Space::of_behaviours(
            self.survey.explored()?,
            &mut self.survey.alphabet,
            self.assumptions,
            &self.settings.limits,
        )?;
        if space.is_empty() {
            return Ok(());
        }
        for index in self.open() {
            let goal = &self.goals[index];
            let found = solve(&space, &mut self.survey.alphabet, goal, self.settings, Coverage::Whole)?;
            if !goal.suffices(found.score) {
                goal.rule_out_better_than(found.score);
            }
            self.found[index] = Some(found);
        }
        Ok(())
    }

    /// Solves the open goals on the part explored so far, and keeps the answers that the rest cannot change.
    fn look(&mut self) -> Result<(), Error> {
        self.limit_best_cases()?;
        let explored = self.survey.explored()?;
        let every_path_goes_on = explored.1.as_generalized_buchi().is_some_and(Marks::is_empty)
            && self.settings.assumptions.is_empty()
            && self.settings.dead_ends == DeadEnds::Repeat;
        let mut candidates = self.open();
        if every_path_goes_on {
            // A run that is done then counts even at the frontier, so this finds all that the search below would.
            // But it has no cycle to show.
            let quiet = Settings { witness: false, ..self.settings.clone() };
            let decided = self.decide(&explored.0, &candidates, &quiet)?;
            let (shown, bare): (Vec<_>, Vec<_>) = decided.into_iter().partition(|(index, found)| {
                self.settings.witness && self.goals[*index].has_witness(found.score)
            });
            self.keep(bare);
            candidates = shown.into_iter().map(|(index, _)| index).collect();
        }
        if !candidates.is_empty() {
            let space = Space::of_behaviours(
                explored,
                &mut self.survey.alphabet,
                self.assumptions,
                &self.settings.limits,
            )?;
            if !space.is_empty() {
                let decided = self.decide(&space, &candidates, self.settings)?;
                self.keep(decided);
            }
        }
        Ok(())
    }

    /// Tells each open best case the score that no behaviour beats, whatever lies beyond the frontier.
    fn limit_best_cases(&mut self) -> Result<(), Error> {
        let best_cases: Vec<_> = self
            .open()
            .into_iter()
            .map(|index| &self.goals[index])
            .filter(|goal| goal.side == Side::Inf)
            .collect();
        if best_cases.is_empty() {
            return Ok(());
        }
        let hoped = self.survey.hoped_for()?.meeting(
            &mut self.survey.alphabet,
            self.assumptions,
            &self.settings.limits,
        )?;
        for goal in best_cases.into_iter().filter(|_| !hoped.is_empty()) {
            let best = solve(&hoped, &mut self.survey.alphabet, goal, self.settings, Coverage::Hoped)?.score;
            // The search for a claim ends at the first run that is good enough, which need not be the best.
            if !goal.suffices(best) {
                goal.rule_out_better_than(best);
            }
        }
        Ok(())
    }

    /// Solves some goals on a part of the system, and returns those whose answer is final.
    fn decide(
        &mut self,
        part: &Space,
        goals: &[usize],
        settings: &Settings,
    ) -> Result<Vec<(usize, Found)>, Error> {
        // Only a cegar answer can come with rounds, so that strategy keeps nothing from a look.
        let may_stop = settings.stop_early && settings.strategy == Strategy::Auto;
        let mut decided = Vec::new();
        for &index in goals {
            let found = solve(part, &mut self.survey.alphabet, &self.goals[index], settings, Coverage::Part)?;
            if may_stop && found.is_final(&self.goals[index]) {
                decided.push((index, found));
            }
        }
        Ok(decided)
    }

    fn keep(&mut self, decided: Vec<(usize, Found)>) {
        decided.into_iter().for_each(|(index, found)| self.found[index] = Some(found));
    }
}
