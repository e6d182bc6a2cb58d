//! What one statement touches of that which processes share.
//!
//! Sets are masks in which several members may share a bit, so they can only be too large. A channel is *known* if
//! its number is, and otherwise *named* by an expression that is evaluated in the state at hand.

use std::ops::BitOrAssign;

use cltl_machine::Operator;
use hashbrown::HashMap;

use super::channels::{ChannelSet, Ranges};
use super::observer::{Observer, looks_at_processes};
use crate::ir::action::Action;
use crate::ir::data::VariableId;
use crate::ir::definition::Definition;
use crate::ir::expr::{Expr, Plain, Question};
use crate::liveness::{Liveness, for_each_read};

/// Shared variables, after two bits that stand for something else.
pub(super) type VariableSet = u128;
/// Written by `run` and by reading `_nr_pr`, and read by the removal of a process. So only removals do not conflict.
const PROCESS_TABLE: VariableSet = 1;
/// Written by a step that must stay where it is.
pub(super) const VISIBLE: VariableSet = 2;

/// A way to use a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// Adds a message at the back, or waits for room. No receive can spoil that.
    Send,
    /// Takes a message, or waits for one. No send can spoil that.
    Receive,
    /// Anything else that depends on the contents, or on whether a rendezvous is possible.
    Inspect,
    /// Comes to a receive, and so may let another process send in a rendezvous.
    Await,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Footprint {
    pub(super) reads: VariableSet,
    pub(super) writes: VariableSet,
    /// By [`Use`]: channels, and positions among the names of the `proctype`.
    pub(super) known: [ChannelSet; 4],
    pub(super) named: [u64; 4],
}

impl BitOrAssign for Footprint {
    fn bitor_assign(&mut self, other: Self) {
        self.reads |= other.reads;
        self.writes |= other.writes;
        for way in 0..4 {
            self.known[way] |= other.known[way];
            self.named[way] |= other.named[way];
        }
    }
}

impl Footprint {
    /// Whether this future is that of a process that never ends.
    #[inline]
    pub(super) fn is_endless(&self) -> bool {
        self.reads & PROCESS_TABLE == 0
    }

    #[inline]
    pub(super) fn uses_channels(&self) -> bool {
        self.known != [0; 4] || self.named != [0; 4]
    }

    /// The same, with each of the `lost` names replaced by all that it may stand for.
    pub(super) fn forget(mut self, lost: u64, names: &[Name]) -> Self {
        for way in 0..4 {
            members(self.named[way] & lost).for_each(|it| self.known[way] |= names[it].range);
            self.named[way] &= !lost;
        }
        self
    }

    /// The same for a statement whose being blocked makes a difference to others than itself.
    pub(super) fn sensitive(mut self) -> Self {
        let [send, receive, inspect] = [Use::Send, Use::Receive, Use::Inspect].map(|way| way as usize);
        self.known[inspect] |= self.known[send] | self.known[receive];
        self.named[inspect] |= self.named[send] | self.named[receive];
        self
    }
}

/// The positions of the bits of `set`.
#[inline]
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

/// An expression for a channel.
#[derive(Debug)]
pub(super) struct Name {
    pub(super) expr: Expr,
    /// The shared variables that it reads.
    pub(super) reads: VariableSet,
    pub(super) range: ChannelSet,
}

/// One channel: its number, or its position among the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Handle {
    Known(i32),
    Named(usize),
}

/// What one statement touches.
#[derive(Debug, Default)]
pub(super) struct Touch {
    /// The channels that it waits on in a plain way, and all else.
    pub(super) waits: Vec<(Use, Handle)>,
    pub(super) waiting: Footprint,
    pub(super) other: Footprint,
}

/// Works out the footprints of the statements of one `proctype`.
pub(super) struct Surveyor<'a> {
    definition: &'a Definition,
    ranges: &'a Ranges<'a>,
    observer: &'a Observer,
    /// For each variable, its bit if it is shared.
    bits: &'a [VariableSet],
    pub(super) names: Vec<Name>,
    spellings: HashMap<Vec<(u8, i64)>, usize>,
    /// For each variable, the names that read it.
    readers: HashMap<VariableId, u64>,
}

/// Gives a bit to each variable through which one process can affect another.
pub(super) fn shared_bits(definition: &Definition, liveness: &Liveness) -> Vec<VariableSet> {
    let mut bits = (2..VariableSet::BITS).cycle();
    let variables = definition.variables.iter().enumerate();
    let is_shared = variables.map(|(id, it)| it.owner.is_none() && it.written && !liveness.tracks(id));
    is_shared.map(|shared| shared.then(|| bits.next()).flatten().map_or(0, |bit| 1 << bit)).collect()
}

impl<'a> Surveyor<'a> {
    pub(super) fn new(
        definition: &'a Definition,
        ranges: &'a Ranges<'a>,
        observer: &'a Observer,
        bits: &'a [VariableSet],
    ) -> Self {
        Self {
            definition,
            ranges,
            observer,
            bits,
            names: Vec::new(),
            spellings: HashMap::new(),
            readers: HashMap::new(),
        }
    }

    /// The names whose value `action` may change. It is complete once every statement has been surveyed.
    pub(super) fn spoiled_by(&self, action: &Action) -> u64 {
        action
            .targets()
            .iter()
            .filter_map(|place| self.readers.get(&place.variable))
            .fold(0, |all, it| all | it)
    }

    pub(super) fn touch(&mut self, action: &Action) -> Touch {
        let mut touch = Touch::default();
        match action {
            Action::Condition(condition) => self.condition(condition, &mut touch),
            _ => action.expressions().for_each(|expr| touch.other |= self.reading(expr)),
        }
        for place in action.targets() {
            let shows = self.observer.variables.contains(place.variable);
            touch.other.writes |= self.bits[place.variable] | if shows { VISIBLE } else { 0 };
        }
        match action {
            Action::Send { channel, sorted: false, .. } => self.wait(Use::Send, channel, &mut touch),
            Action::Receive { channel, random: false, .. } => self.wait(Use::Receive, channel, &mut touch),
            Action::Send { channel, .. } => touch.other |= self.using(Use::Send, channel).sensitive(),
            Action::Receive { channel, .. } => touch.other |= self.using(Use::Receive, channel),
            Action::Run { proctype, .. } => {
                touch.other.writes |=
                    PROCESS_TABLE | if self.observer.lives.contains(proctype) { VISIBLE } else { 0 };
                touch.other.known[Use::Await as usize] = self.ranges.rendezvous;
                if !self.definition.proctype(*proctype).channels.is_empty() {
                    touch.other.known[Use::Send as usize] |= self.ranges.local;
                }
                let mut child = Self::new(self.definition, self.ranges, self.observer, self.bits);
                for (_, value) in &self.definition.proctype(*proctype).start {
                    touch.other |= child.reading(value).forget(u64::MAX, &child.names);
                }
            }
            Action::End => touch.other.reads |= PROCESS_TABLE,
            _ => {}
        }
        touch
    }

    /// A conjunct that asks for a message or for room is as harmless as a receive or a send.
    fn condition(&mut self, condition: &Expr, touch: &mut Touch) {
        let Expr::Chain(first, links) = condition else { return touch.other |= self.reading(condition) };
        if links.iter().all(|link| link.operator == Operator::And) {
            return condition.for_each_part(&mut |conjunct| self.condition(conjunct, touch));
        }
        let (Expr::Ask(asked, _), [link]) = (&**first, &links[..]) else {
            return touch.other |= self.reading(condition);
        };
        match (&asked.0, link.operator, link.operand.constant()) {
            (Question::Plain(Plain::Length), Operator::NotEqual | Operator::Greater, Some(0)) => {
                self.wait(Use::Receive, &asked.1, touch)
            }
            (Question::Plain(Plain::Full), Operator::Equal, Some(0)) => self.wait(Use::Send, &asked.1, touch),
            _ => return touch.other |= self.reading(condition),
        }
        touch.other |= self.reading(&asked.1);
    }

    fn wait(&mut self, way: Use, channel: &Expr, touch: &mut Touch) {
        let footprint = self.using(way, channel);
        match self.ranges.number(channel).map(Handle::Known).or_else(|| self.name(channel).map(Handle::Named))
        {
            Some(handle) => {
                touch.waiting |= footprint;
                touch.waits.push((way, handle));
            }
            None => touch.other |= footprint,
        }
    }

    pub(super) fn reading(&mut self, expr: &Expr) -> Footprint {
        let mut footprint = Footprint::default();
        expr.walk(&mut |part| match part {
            Expr::Read(place) => footprint.reads |= self.bits[place.variable],
            Expr::Processes => footprint.writes |= PROCESS_TABLE,
            Expr::Ask(asked, _) if asked.0.is_about_contents() => {
                footprint |= self.using(Use::Inspect, &asked.1)
            }
            Expr::Ask(asked, _) if looks_at_processes(&asked.0) => footprint.writes |= VISIBLE,
            _ => {}
        });
        footprint
    }

    pub(super) fn using(&mut self, way: Use, channel: &Expr) -> Footprint {
        let mut footprint = Footprint::default();
        match self.name(channel) {
            Some(position) => footprint.named[way as usize] = 1 << position,
            None => footprint.known[way as usize] = self.ranges.of(channel),
        }
        footprint
    }

    /// The position of `channel` among the names, unless it is better or only known by its range.
    fn name(&mut self, channel: &Expr) -> Option<usize> {
        let is_volatile = |part: &Expr| matches!(part, Expr::Ask(..) | Expr::Processes | Expr::Last);
        if self.ranges.number(channel).is_some() || channel.contains(is_volatile) {
            return None;
        }
        let (spelling, position) = (spelling(channel), self.names.len());
        if self.spellings.contains_key(&spelling) || position == u64::BITS as usize {
            return self.spellings.get(&spelling).copied();
        }
        let mut reads = 0;
        for_each_read(channel, |variable| {
            reads |= self.bits[variable];
            *self.readers.entry(variable).or_default() |= 1 << position;
        });
        self.names.push(Name { expr: channel.clone(), reads, range: self.ranges.of(channel) });
        self.spellings.insert(spelling, position);
        Some(position)
    }
}

/// What two expressions with no question have in common exactly if they are the same but for their places.
fn spelling(expr: &Expr) -> Vec<(u8, i64)> {
    let mut spelling = Vec::new();
    expr.walk(&mut |part| match part {
        Expr::Constant(value) => spelling.push((0, (*value).into())),
        Expr::Read(place) => spelling.push((1, place.variable as i64)),
        Expr::Chain(_, links) => {
            spelling.push((2, links.len() as i64));
            spelling.extend(links.iter().map(|link| (3, link.operator as i64)));
        }
        Expr::Choice(_) => spelling.push((4, 0)),
        _ => spelling.push((5, 0)),
    });
    spelling
}
