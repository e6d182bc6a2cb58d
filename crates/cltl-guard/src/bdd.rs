//! A table of reduced ordered binary decision diagrams, for many operations on related guards.
//!
//! Variables are ordered by number. Each operation runs on an explicit stack and is memoized, so it
//! costs at most the product of the sizes of its operands.

use cltl_graph::LimitError;
use cltl_logic::Letter;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

pub(crate) const MAX_VARIABLES: usize = 4096;
const MAX_NODES: usize = 1 << 22;
const NODES: &str = "decision diagram nodes for guards";

/// A Boolean function in a [`Bdd`]. Within one table, equal functions have equal references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BddRef(pub(crate) u32);

impl BddRef {
    /// No letter.
    pub const FALSE: Self = Self(0);
    /// Every letter.
    pub const TRUE: Self = Self(1);

    /// [`TRUE`](Self::TRUE) or [`FALSE`](Self::FALSE).
    #[inline]
    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    /// The position of its first test among the nodes of its table or guard, unless it is constant.
    #[inline]
    pub fn node(self) -> Option<usize> {
        (self.0 as usize).checked_sub(2)
    }

    pub(crate) fn of_node(index: usize) -> Self {
        Self(index as u32 + 2)
    }
}

/// The first test of a function that is not constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decision {
    /// The variable tested.
    pub variable: u32,
    /// What is left where it is false.
    pub low: BddRef,
    /// What is left where it is true.
    pub high: BddRef,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Split([BddRef; 3]),
    Join([BddRef; 3], u32),
}

/// The table. It only grows, up to some four million nodes.
#[derive(Clone, Debug, Default)]
pub struct Bdd {
    nodes: IndexSet<Decision, DefaultHashBuilder>,
    memo: HashMap<[BddRef; 3], BddRef>,
    tasks: Vec<Task>,
    results: Vec<BddRef>,
    work: usize,
    node_limit: Option<usize>,
}

impl Bdd {
    /// An empty table.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes an operation fail as soon as the table holds more than `nodes`. It cannot raise the fixed limit.
    pub fn set_node_limit(&mut self, nodes: usize) {
        self.node_limit = Some(nodes.min(MAX_NODES));
    }

    /// How many nodes the table holds.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// How many results have been computed, and not just looked up, since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// The first test of `f`, unless it is constant.
    #[inline]
    pub fn decision(&self, f: BddRef) -> Option<Decision> {
        f.node().map(|index| self.nodes[index])
    }

    /// `low` and `high` must test only variables above `variable`.
    pub(crate) fn make(&mut self, variable: u32, low: BddRef, high: BddRef) -> Result<BddRef, LimitError> {
        if low == high {
            return Ok(low);
        }
        let (index, _) = self.nodes.insert_full(Decision { variable, low, high });
        LimitError::ensure(NODES, self.node_limit.unwrap_or(MAX_NODES), index + 1)?;
        Ok(BddRef::of_node(index))
    }

    /// The function "`variable` has this `value`".
    pub fn literal(&mut self, variable: usize, value: bool) -> Result<BddRef, LimitError> {
        LimitError::ensure("propositions", MAX_VARIABLES, variable.saturating_add(1))?;
        self.make(variable as u32, BddRef::constant(!value), BddRef::constant(value))
    }

    /// The function that allows just `letter` over the variables `0..count`.
    pub fn minterm(&mut self, letter: &Letter, count: usize) -> Result<BddRef, LimitError> {
        (0..count).rev().try_fold(BddRef::TRUE, |rest, variable| {
            let literal = self.literal(variable, letter.get(variable))?;
            self.and(literal, rest)
        })
    }

    /// `!f`
    pub fn not(&mut self, f: BddRef) -> Result<BddRef, LimitError> {
        self.ite(f, BddRef::FALSE, BddRef::TRUE)
    }

    /// `f & g`
    pub fn and(&mut self, f: BddRef, g: BddRef) -> Result<BddRef, LimitError> {
        self.ite(f.min(g), f.max(g), BddRef::FALSE)
    }

    /// `f | g`
    pub fn or(&mut self, f: BddRef, g: BddRef) -> Result<BddRef, LimitError> {
        self.ite(f.min(g), BddRef::TRUE, f.max(g))
    }

    /// `f & !g`
    pub fn and_not(&mut self, f: BddRef, g: BddRef) -> Result<BddRef, LimitError> {
        self.ite(g, BddRef::FALSE, f)
    }

    /// Whether `g` allows every letter that `f` does.
    pub fn implies(&mut self, f: BddRef, g: BddRef) -> Result<bool, LimitError> {
        Ok(self.and(f, g)? == f)
    }

    pub(crate) fn top(&self, f: BddRef) -> u32 {
        self.decision(f).map_or(u32::MAX, |node| node.variable)
    }

    /// `f` where `variable`, which is not above its first test, is false and true.
    pub(crate) fn cofactors(&self, f: BddRef, variable: u32) -> [BddRef; 2] {
        match self.decision(f) {
            Some(node) if node.variable == variable => [node.low, node.high],
            _ => [f, f],
        }
    }

    #[inline]
    fn known(&self, operands: [BddRef; 3]) -> Option<BddRef> {
        let [f, g, h] = operands;
        let (g, h) = (if g == f { BddRef::TRUE } else { g }, if h == f { BddRef::FALSE } else { h });
        match (f, g, h) {
            (BddRef::TRUE, ..) => Some(g),
            (BddRef::FALSE, ..) => Some(h),
            (_, BddRef::TRUE, BddRef::FALSE) => Some(f),
            _ if g == h => Some(g),
            _ => self.memo.get(&operands).copied(),
        }
    }

    /// If `f` then `g` else `h`.
    pub fn ite(&mut self, f: BddRef, g: BddRef, h: BddRef) -> Result<BddRef, LimitError> {
        if let Some(result) = self.known([f, g, h]) {
            return Ok(result);
        }
        if self.memo.len() > MAX_NODES / 4 {
            self.memo.clear();
        }
        self.tasks.clear();
        self.results.clear();
        self.tasks.push(Task::Split([f, g, h]));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Split(operands) => {
                    if let Some(result) = self.known(operands) {
                        self.results.push(result);
                        continue;
                    }
                    let variable = operands.iter().map(|&f| self.top(f)).fold(u32::MAX, u32::min);
                    let halves = operands.map(|f| self.cofactors(f, variable));
                    self.tasks.push(Task::Join(operands, variable));
                    self.tasks.push(Task::Split(halves.map(|half| half[1])));
                    self.tasks.push(Task::Split(halves.map(|half| half[0])));
                }
                Task::Join(operands, variable) => {
                    let low = self.results.len() - 2;
                    let result = self.make(variable, self.results[low], self.results[low + 1])?;
                    self.results.truncate(low);
                    self.results.push(result);
                    self.memo.insert(operands, result);
                    self.work += 1;
                    LimitError::ensure(NODES, MAX_NODES, self.memo.len())?;
                }
            }
        }
        Ok(self.results[0])
    }

    /// Sets in `letter` the variables that must be true for it to satisfy `f`, preferring false.
    pub fn choose(&self, mut f: BddRef, letter: &mut Letter) {
        while let Some(node) = self.decision(f) {
            let value = node.low == BddRef::FALSE;
            letter.set(node.variable as usize, value);
            f = if value { node.high } else { node.low };
        }
    }
}
