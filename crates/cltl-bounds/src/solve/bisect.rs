//! A finite score by doubling and halving, with one yes-or-no search, a *probe*, for each number tried.
//!
//! The best score lies between what some run attains and what a probe has missed. Numbers double until both are known, and then
//! the gap is halved. A run that is found may be better than was asked, and a probe that fails may rule out more than was asked. Both save probes.

use cltl_counters::{CounterGraph, MAX_COUNT};
use cltl_graph::{Graph, has_accepting_run};
use cltl_logic::Level;

use super::context::{Best, Context};
use super::explicit::{Explicit, Probed};
use super::infinite::pumped;
use super::one_counter::OneCounter;
use super::runs::silent_run;
use crate::Error;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

const TRIES_AT_THE_TOP: usize = 2;
/// Until a run is known, the numbers tried for an inf grow by one part in this many.
const CAUTION: u64 = 8;

/// The best score of a product whose runs may observe more than once.
pub(super) fn bisect(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let side = context.goal.side;
    if side == Side::Sup
        && let Some(starving) = silent_run(product, context)?
    {
        return Ok(starving);
    }
    if product.counter_count() == 1 && product.duties().is_none() {
        by_anchors(product, context)
    } else {
        by_values(product, context)
    }
}

fn by_anchors(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let mut gap = Gap::new(context);
    if let Some(best) = not_finite(product, context)? {
        return Ok(best);
    }
    let mut search = OneCounter::new(product, context.goal.side);
    while let Some(n) = gap.middle() {
        match search.probe(product, n)? {
            Some(run) => gap.attain(product, run),
            None => gap.miss(n),
        }
    }
    Ok(gap.into_best())
}

fn by_values(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let (side, mut gap) = (context.goal.side, Gap::new(context));
    let search = &mut Explicit::new(product, side);
    if let Some(ceiling) = if side == Side::Sup { search.ceiling()? } else { None } {
        gap.rule_out_better_than(ceiling);
        try_the_top(search, &mut gap)?;
        if gap.middle().is_some()
            && let Some(ceiling) = search.lower_ceiling()?
        {
            gap.rule_out_better_than(ceiling);
            try_the_top(search, &mut gap)?;
        }
    } else if let Some(best) = not_finite(search.product(), context)? {
        return Ok(best);
    }
    while let Some(n) = if side == Side::Sup { gap.middle() } else { gap.cautious() } {
        probe(search, &mut gap, n)?;
    }
    Ok(gap.into_best())
}

/// A ceiling is often the answer, or close to it.
fn try_the_top(search: &mut Explicit<'_, '_>, gap: &mut Gap<'_, '_>) -> Result<(), Error> {
    for _ in 0..TRIES_AT_THE_TOP {
        if let Some((_, Some(above))) = gap.ends() {
            probe(search, gap, above - 1)?;
        }
    }
    Ok(())
}

fn probe(search: &mut Explicit<'_, '_>, gap: &mut Gap<'_, '_>, n: u64) -> Result<(), Error> {
    match search.probe(n)? {
        Probed::Run(run) => gap.attain(search.product(), run),
        Probed::Unbeaten(score) => gap.rule_out_better_than(score),
    }
    Ok(())
}

/// The best score, if the product has no run, or a sup with no common bound.
fn not_finite(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Option<Best>, Error> {
    let side = context.goal.side;
    if !has_accepting_run(product)? {
        return Ok(Some(Best::no_run(side)));
    }
    if side == Side::Sup { pumped(product, context) } else { Ok(None) }
}

/// The scores that are better than the best run so far, and have not been ruled out.
struct Gap<'c, 'a> {
    context: &'c Context<'a>,
    best: Best,
    /// The nearest number that no run is worth.
    missed: Option<u64>,
}

impl<'c, 'a> Gap<'c, 'a> {
    fn new(context: &'c Context<'a>) -> Self {
        Self { context, best: Best::no_run(context.goal.side), missed: None }
    }

    fn is_sup(&self) -> bool {
        self.context.goal.side == Side::Sup
    }

    fn attain(&mut self, product: &SpaceProduct<'_>, run: ProductLasso) {
        let score = run.score(product, self.context.goal.side.semantics());
        self.best = Best { score, infinity: None, lasso: Some(run) };
        self.context.attain(score);
    }

    fn miss(&mut self, n: u64) {
        let nearer = if self.is_sup() { u64::min } else { u64::max };
        self.missed = Some(self.missed.map_or(n, |missed| nearer(missed, n)));
        if n < MAX_COUNT {
            self.context.miss(n);
        }
    }

    fn rule_out_better_than(&mut self, score: Level) {
        self.miss(match score {
            Level::Finite(score) if self.is_sup() => score + 1,
            Level::Finite(score) => (score - 1).min(MAX_COUNT),
            _ => 0,
        });
    }

    /// The lowest number in the gap, and the first above it if one is known. `None` if the search is over.
    fn ends(&self) -> Option<(u64, Option<u64>)> {
        let (goal, score) = (self.context.goal, self.best.score);
        let attained = if let Level::Finite(score) = score { Some(score) } else { None };
        // Larger numbers are harder to attain for a sup, and easier for an inf.
        let (below, above) = if self.is_sup() { (attained, self.missed) } else { (self.missed, attained) };
        let low = below.map_or(0, |below| below + 1);
        let is_open = low <= MAX_COUNT && above.is_none_or(|above| low < above);
        (is_open && !goal.suffices(score) && !goal.is_unbeatable(score)).then_some((low, above))
    }

    /// The number that halves the gap, or doubles its lower end.
    fn middle(&self) -> Option<u64> {
        let (low, above) = self.ends()?;
        Some(above.map_or((2 * low).saturating_sub(1), |above| low + (above - low) / 2).min(MAX_COUNT))
    }

    /// As [`middle`](Self::middle), but the lower end grows by a small share. For an inf the cost of explicit values rises
    /// steeply with the number, so it is dear to overshoot.
    fn cautious(&self) -> Option<u64> {
        match self.ends()? {
            (low, None) => Some((low + low / CAUTION).min(MAX_COUNT)),
            _ => self.middle(),
        }
    }

    /// The best run. An inf that has missed every exact number has overflowed.
    fn into_best(self) -> Best {
        if !self.is_sup() && self.missed == Some(MAX_COUNT) {
            Best::finite(MAX_COUNT, None)
        } else {
            self.best
        }
    }
}
