//! The statements of a body as a list of elements, each of which knows the next.
//!
//! How many states Spin finds depends on which of its own pseudo-statements a process can stand at. So an outline
//! has the same ones: a junction where options meet, and a head for each `if`, `do` and pair of braces.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::ir::action::Action;
use crate::span::Span;
use crate::syntax::ast::Name;

pub(super) type ElementId = usize;

#[derive(Debug)]
pub(super) enum Kind {
    Basic(Action),
    /// A `goto` until its label is found, with the block that it stands in.
    Goto(Name, usize),
    /// A `goto` or a `break`, whose target is its `next`.
    Jump,
    /// Where options meet, a loop starts again or ends, or a `d_step` ends.
    Junction,
    /// An `if` or a `do`, with the first element of each option.
    Options(Vec<ElementId>),
    /// A pair of braces, with its first element.
    Block(ElementId),
    /// An `unless`, with the first element of its body.
    Unless(ElementId),
}

/// How an element takes part in an `atomic` sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Atomicity {
    #[default]
    Outside,
    /// The sequence goes on after it.
    Inside,
    Last,
}

/// What surrounds an element.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Surroundings {
    pub(super) atomicity: Atomicity,
    /// The number of the `d_step` around it.
    pub(super) d_step: Option<usize>,
    /// The innermost `unless` around it, as a position in [`Outline::escapes`].
    pub(super) escape: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Element {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) next: Option<ElementId>,
    pub(super) around: Surroundings,
    pub(super) labels: Vec<Arc<str>>,
}

#[derive(Debug)]
pub(super) struct Escape {
    pub(super) first: ElementId,
    pub(super) outer: Option<usize>,
    /// The head of the body, if that has no braces. Spin numbers it after the escape.
    pub(super) bare_body: Option<ElementId>,
}

/// The labels within one pair of braces. Each call of an inline may have its own.
#[derive(Debug, Default)]
pub(super) struct Block {
    pub(super) outer: Option<usize>,
    /// With whether the label stands directly in this block.
    pub(super) labels: HashMap<Arc<str>, (ElementId, bool)>,
}

#[derive(Debug, Default)]
pub(super) struct Outline {
    pub(super) elements: Vec<Element>,
    pub(super) escapes: Vec<Escape>,
    /// The first is the whole body.
    pub(super) blocks: Vec<Block>,
    pub(super) first: ElementId,
}
