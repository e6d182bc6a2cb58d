//! What a basic statement does.

use super::data::ProctypeId;
use super::expr::{Expr, Place};

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// `skip`, or a jump that is a step.
    Pass,
    Else,
    Condition(Expr),
    Assign(Place, Expr),
    /// Values that only matter if they fault: those of `printf`, or one assigned to `_`.
    Discard(Vec<Expr>),
    Assert(Expr),
    Send {
        channel: Expr,
        sorted: bool,
        values: Vec<Expr>,
    },
    Receive {
        channel: Expr,
        random: bool,
        keeps: bool,
        fields: Vec<Field>,
    },
    Run {
        proctype: ProctypeId,
        arguments: Vec<Expr>,
        priority: u8,
        result: Option<Place>,
    },
    SetPriority {
        process: Expr,
        priority: Expr,
    },
    /// The removal of a process that has ended.
    End,
}

/// What a receive does with one field of a message.
#[derive(Clone, Debug)]
pub(crate) enum Field {
    Match(Expr),
    Store(Place),
    Ignore,
}

impl Action {
    /// The expressions that it evaluates, apart from the indices of its [`targets`](Self::targets).
    pub(crate) fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::Pass | Self::Else | Self::End => Vec::new(),
            Self::Condition(value) | Self::Assign(_, value) | Self::Assert(value) => vec![value],
            Self::Discard(values) | Self::Run { arguments: values, .. } => values.iter().collect(),
            Self::Send { channel, values, .. } => std::iter::once(channel).chain(values).collect(),
            Self::Receive { channel, fields, .. } => {
                let matched =
                    fields.iter().filter_map(|it| if let Field::Match(it) = it { Some(it) } else { None });
                std::iter::once(channel).chain(matched).collect()
            }
            Self::SetPriority { process, priority } => vec![process, priority],
        }
    }

    /// The places that it writes to.
    pub(crate) fn targets(&self) -> Vec<&Place> {
        match self {
            Self::Assign(place, _) | Self::Run { result: Some(place), .. } => vec![place],
            Self::Receive { fields, .. } => fields
                .iter()
                .filter_map(|it| if let Field::Store(it) = it { Some(it) } else { None })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Every expression that it evaluates.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.operands().into_iter().chain(self.targets().into_iter().flat_map(Place::index_values))
    }
}
