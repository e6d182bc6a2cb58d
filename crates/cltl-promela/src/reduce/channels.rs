//! Which channels an expression may name, anywhere in any behaviour.

use hashbrown::HashMap;

use crate::ir::action::{Action, Field};
use crate::ir::data::{Meaning, VariableId};
use crate::ir::definition::Definition;
use crate::ir::expr::Expr;

/// A set of channels by number. The last bit stands for all numbers from 128 on.
pub(super) type ChannelSet = u128;

/// After this many rounds with no fixpoint, every variable may hold any channel.
const ROUNDS: usize = 32;

/// The set with this number alone. For what numbers no channel, it is empty or harmless.
#[inline]
pub(super) fn channel(number: i32) -> ChannelSet {
    if number > 0 { 1 << (number - 1).min(127) } else { 0 }
}

pub(super) struct Ranges<'a> {
    definition: &'a Definition,
    /// What each variable may hold.
    held: Vec<ChannelSet>,
    /// What messages may carry, by their number of fields and the position of one.
    carried: HashMap<(usize, usize), ChannelSet>,
    pub(super) rendezvous: ChannelSet,
    /// The numbers that the channels of processes can get.
    pub(super) local: ChannelSet,
}

impl<'a> Ranges<'a> {
    pub(super) fn new(definition: &'a Definition) -> Self {
        let held = definition.variables.iter().map(|variable| match variable.scalar.meaning {
            Meaning::Channel => variable.initial.iter().fold(0, |set, &number| set | channel(number)),
            _ => ChannelSet::MAX,
        });
        let local = ChannelSet::MAX << definition.channels.len().min(127);
        let mut ranges =
            Self { definition, held: held.collect(), carried: HashMap::new(), rendezvous: 0, local };
        let globals = definition.channels.iter().zip((1..).map(channel));
        let locals = definition.proctypes.iter().flat_map(|it| &it.channels).map(|created| (created, local));
        for (created, numbers) in globals.chain(locals) {
            ranges.held[created.variable] |= numbers;
            ranges.rendezvous |= if created.ty.capacity == 0 { numbers } else { 0 };
            // A narrow field turns one number into another.
            for (position, _) in created.ty.fields.iter().enumerate().filter(|(_, it)| it.mask != -1) {
                ranges.carried.insert((created.ty.fields.len(), position), ChannelSet::MAX);
            }
        }
        if (0..ROUNDS).all(|_| ranges.spread()) {
            ranges.held.fill(ChannelSet::MAX);
        }
        ranges
    }

    /// The channel that `expr` always names, if that is plain to see.
    pub(super) fn number(&self, expr: &Expr) -> Option<i32> {
        let number = expr.fold(&|leaf| {
            let Expr::Read(place) = leaf else { return None };
            let variable = Some(&self.definition.variables[place.variable]).filter(|it| it.is_constant())?;
            Some(variable.initial[place.element(Expr::constant)? as usize])
        });
        number.filter(|number| (0..=0xff).contains(number))
    }

    pub(super) fn of(&self, expr: &Expr) -> ChannelSet {
        let held = || if let Expr::Read(place) = expr { self.held[place.variable] } else { ChannelSet::MAX };
        self.number(expr).map_or_else(held, channel)
    }

    /// Follows each assignment, argument and message once. Says whether a set grew.
    fn spread(&mut self) -> bool {
        let (definition, before) = (self.definition, (self.held.clone(), self.carried.clone()));
        for proctype in &definition.proctypes {
            proctype.start.iter().for_each(|(place, value)| self.assign(place.variable, value));
            proctype.graph.transitions.iter().for_each(|transition| self.follow(&transition.action));
        }
        (&self.held, &self.carried) != (&before.0, &before.1)
    }

    fn assign(&mut self, variable: VariableId, value: &Expr) {
        self.held[variable] |= self.of(value);
    }

    fn follow(&mut self, action: &Action) {
        match action {
            Action::Assign(place, value) => self.assign(place.variable, value),
            Action::Run { proctype, arguments, result, .. } => {
                let parameters = &self.definition.proctype(*proctype).parameters;
                parameters
                    .iter()
                    .zip(arguments)
                    .for_each(|(&(variable, _), value)| self.assign(variable, value));
                result.iter().for_each(|place| self.held[place.variable] = ChannelSet::MAX);
            }
            Action::Send { values, .. } => {
                for (position, value) in values.iter().enumerate() {
                    let set = self.of(value);
                    *self.carried.entry((values.len(), position)).or_default() |= set;
                }
            }
            Action::Receive { fields, .. } => {
                for (position, field) in fields.iter().enumerate() {
                    if let (Field::Store(place), Some(set)) =
                        (field, self.carried.get(&(fields.len(), position)))
                    {
                        self.held[place.variable] |= set;
                    }
                }
            }
            _ => {}
        }
    }
}
