//! Expressions with their names resolved. They nest at most twice as deep as the syntax tree.

use cltl_machine::Operator;

use super::data::{ProctypeId, VariableId};
use crate::span::Span;
use crate::syntax::ast::Name;

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Constant(i32),
    Read(Place),
    /// A first value, and operators that are applied to it from left to right.
    Chain(Box<Expr>, Vec<Link>),
    /// A condition, the value if it holds and the value if it does not.
    Choice(Box<[Expr; 3]>),
    /// `_pid`
    Pid,
    /// `_nr_pr`
    Processes,
    /// `_last`
    Last,
    /// A question about the channel or the process that an expression gives. Some ignore it.
    Ask(Box<(Question, Expr)>, Span),
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) operator: Operator,
    pub(crate) span: Span,
    pub(crate) operand: Expr,
}

/// One element of a variable.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) variable: VariableId,
    /// One for each array on the path of the variable.
    pub(crate) indices: Vec<Index>,
}

#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) value: Expr,
    pub(crate) length: u32,
    pub(crate) name: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Question {
    Plain(Plain),
    /// Whether a channel has a message with these values, in front unless the poll is `random`.
    Poll {
        random: bool,
        fields: Vec<Option<Expr>>,
    },
    /// Whether a process is of this type and at this label.
    At(ProctypeId, Name),
    /// A local of a process.
    Remote(Place),
}

/// A question with nothing to compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plain {
    Length,
    Full,
    Timeout,
    /// `np_`
    NoProgress,
    /// `enabled(pid)` within a process.
    Ready,
    /// `pc_value(pid)`
    Position,
    Priority,
    /// The number of the oldest process of a type, or -1.
    Oldest(ProctypeId),
    Deadlock,
    /// Whether such a process takes part in a step that the state allows.
    Enabled(Who),
    /// Whether such a process takes part in the step taken.
    Moves(Who),
    Sends,
    Receives,
}

/// Some processes: those of a type, the one that the argument numbers, or the one that is both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Who {
    pub(crate) proctype: Option<ProctypeId>,
    pub(crate) numbered: bool,
}

impl Who {
    pub(crate) fn includes(self, argument: i32, pid: u8, proctype: ProctypeId) -> bool {
        self.proctype.is_none_or(|it| it == proctype) && (!self.numbered || argument == i32::from(pid))
    }
}

impl Question {
    pub(crate) fn is_about_contents(&self) -> bool {
        matches!(self, Self::Plain(Plain::Length | Plain::Full) | Self::Poll { .. })
    }

    pub(crate) fn is_about_step(&self) -> bool {
        matches!(self, Self::Plain(Plain::Moves(_) | Plain::Sends | Plain::Receives))
    }
}

impl Place {
    pub(crate) fn index_values(&self) -> impl Iterator<Item = &Expr> {
        self.indices.iter().map(|index| &index.value)
    }

    /// The position of the element, if `value` knows every index and all are in range.
    pub(crate) fn element(&self, value: impl Fn(&Expr) -> Option<i32>) -> Option<u32> {
        self.indices.iter().try_fold(0, |outer, index| {
            let inner = u32::try_from(value(&index.value)?).ok().filter(|&it| it < index.length)?;
            Some(outer * index.length + inner)
        })
    }
}

impl Expr {
    pub(crate) fn ask(question: Question, argument: Self, span: Span) -> Self {
        Self::Ask(Box::new((question, argument)), span)
    }

    /// `self operator operand`, for an operator that cannot fault.
    pub(crate) fn then(self, operator: Operator, operand: Self) -> Self {
        Self::Chain(Box::new(self), vec![Link { operator, span: Span::default(), operand }])
    }

    /// Calls `visit` on each expression directly within this one.
    pub(crate) fn for_each_part<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        match self {
            Self::Constant(_) | Self::Pid | Self::Processes | Self::Last => {}
            Self::Read(place) => place.index_values().for_each(visit),
            Self::Chain(first, links) => {
                visit(first);
                links.iter().for_each(|link| visit(&link.operand));
            }
            Self::Choice(parts) => parts.iter().for_each(visit),
            Self::Ask(asked, _) => {
                visit(&asked.1);
                match &asked.0 {
                    Question::Poll { fields, .. } => fields.iter().flatten().for_each(visit),
                    Question::Remote(place) => place.index_values().for_each(visit),
                    Question::Plain(_) | Question::At(..) => {}
                }
            }
        }
    }

    /// Calls `visit` on this expression and on every one within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.for_each_part(&mut |part| part.walk(visit));
    }

    /// Whether `test` holds of this expression or of one within it.
    pub(crate) fn contains(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }

    /// The question, if this is one.
    pub(crate) fn question(&self) -> Option<&Question> {
        if let Self::Ask(asked, _) = self { Some(&asked.0) } else { None }
    }

    /// The value, if it is made of numbers alone and can be computed.
    pub(crate) fn constant(&self) -> Option<i32> {
        self.fold(&|_| None)
    }

    /// The value, if `leaf` knows each variable and question that it needs, and no divisor is zero.
    pub(crate) fn fold(&self, leaf: &dyn Fn(&Self) -> Option<i32>) -> Option<i32> {
        match self {
            Self::Constant(value) => Some(*value),
            Self::Chain(first, links) => {
                links.iter().try_fold(first.fold(leaf)?, |left, link| match (link.operator, left != 0) {
                    (Operator::And, false) => Some(0),
                    (Operator::Or, true) => Some(1),
                    (operator, _) => operator.apply(left, link.operand.fold(leaf)?),
                })
            }
            Self::Choice(parts) => parts[if parts[0].fold(leaf)? != 0 { 1 } else { 2 }].fold(leaf),
            _ => leaf(self),
        }
    }
}
