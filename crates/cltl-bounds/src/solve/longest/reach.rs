//! How much a run can still count from a node, and how that is worked out for a component.

use std::ops::ControlFlow;

use cltl_counters::{ActionBits, CounterGraph, MAX_COUNT};
use cltl_graph::{Graph, LimitError, Marks, Transition, reserve};
use cltl_logic::Level;

use crate::product::SpaceProduct;

/// The most that the increments from a node and the closing of an observation can add up to, which is one more than the score.
/// It is `None` if the node leads to no observation.
pub(super) type Reach = Option<u64>;

/// A reach that stands for any number.
pub(super) const ENDLESS: Reach = Some(u64::MAX);

#[inline]
pub(super) fn reach_through(product: &SpaceProduct<'_>, transition: Transition, ahead: Reach) -> Reach {
    let effect = product.effect(transition);
    let gain = if effect.actions.increment_bits() == 0 { 0 } else { effect.weight };
    if ahead == ENDLESS { ENDLESS } else { ahead.map(|ahead| (ahead + gain).min(2 * MAX_COUNT)) }
}

/// Reaches as the results of a search, which have 31 bits. A small one is its own result, and the others are listed.
pub(super) struct Results {
    listed: Vec<Reach>,
}

impl Results {
    /// Results from here on are positions in the list.
    const LISTED: u32 = 1 << 30;
    const NOWHERE: u32 = Self::LISTED;
    /// Any other result with an endless reach belongs to one component, which has an increment on a cycle.
    const TOWARDS_A_PUMP: u32 = Self::LISTED + 1;

    pub(super) fn new() -> Self {
        Self { listed: vec![None, ENDLESS] }
    }

    /// The result for a component, unless it needs an entry in the list.
    #[inline]
    pub(super) fn unlisted(summary: Summary) -> Option<u32> {
        match summary.reach {
            None => Some(Self::NOWHERE),
            _ if summary.pumps => None,
            ENDLESS => Some(Self::TOWARDS_A_PUMP),
            Some(reach) => (reach < Self::LISTED.into()).then_some(reach as u32),
        }
    }

    #[inline]
    pub(super) fn of(&mut self, summary: Summary) -> Result<u32, LimitError> {
        Self::unlisted(summary)
            .map_or_else(|| self.list(if summary.pumps { ENDLESS } else { summary.reach }), Ok)
    }

    fn list(&mut self, reach: Reach) -> Result<u32, LimitError> {
        LimitError::ensure("components with a large count", Self::LISTED as usize, self.listed.len() + 1)?;
        reserve(&mut self.listed, 1)?;
        self.listed.push(reach);
        Ok(Self::LISTED + self.listed.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn reach(&self, result: u32) -> Reach {
        result.checked_sub(Self::LISTED).map_or(Some(result.into()), |index| self.listed[index as usize])
    }

    pub(super) fn is_pump(&self, result: u32) -> bool {
        result != Self::TOWARDS_A_PUMP && self.reach(result) == ENDLESS
    }
}

pub(super) fn score_of(reach: Reach) -> Level {
    if reach == ENDLESS {
        Level::Infinite
    } else {
        reach.and_then(|reach| reach.checked_sub(1)).map_or(Level::None, Level::Finite)
    }
}

/// What is known of a component so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub(super) reach: Reach,
    pumps: bool,
    marks: Marks,
}

impl Summary {
    #[inline]
    pub(super) fn merge(&mut self, other: Self) {
        self.reach = self.reach.max(other.reach);
        self.pumps |= other.pumps;
        self.marks |= other.marks;
    }

    /// Breaks if the component is accepting. With duties a cycle that has all the marks need not be, and such runs
    /// are sought beforehand.
    #[inline]
    pub(super) fn add_inside(
        &mut self,
        product: &SpaceProduct<'_>,
        transition: Transition,
    ) -> ControlFlow<()> {
        self.pumps |= product.actions(transition).increment_bits() != 0;
        self.marks |= product.marks(transition);
        let accepting = self.marks.contains_all(product.required_marks()) && product.duties().is_none();
        if accepting { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    #[inline]
    pub(super) fn add_leaving(
        &mut self,
        product: &SpaceProduct<'_>,
        transition: Transition,
        ahead: Reach,
    ) -> ControlFlow<()> {
        self.reach = self.reach.max(reach_through(product, transition, ahead));
        ControlFlow::Continue(())
    }
}
