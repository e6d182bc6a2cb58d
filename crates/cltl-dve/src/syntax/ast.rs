//! A model as it is written.
//!
//! Expressions are stretches of one list of nodes in postfix order, so however deep they nest, nothing
//! that reads or drops them recurses. A name is the [`Span`] that spells it.

use cltl_machine::{Operator, Span, Width};

/// An operand, or an operator that applies to the values of the nodes before it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Number(Span),
    Boolean(bool),
    /// `x` or `P->x`. If it is `indexed`, the index comes before it.
    Variable {
        process: Option<Span>,
        name: Span,
        indexed: bool,
    },
    /// `P.s`
    InState {
        process: Span,
        state: Span,
    },
    /// `moves(P)` and its like.
    Call {
        function: Span,
        argument: Span,
    },
    Negate,
    Complement,
    Not,
    Imply,
    Binary(Operator, Span),
}

/// The nodes `first..=last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub(crate) first: u32,
    pub(crate) last: u32,
    pub(crate) span: Span,
}

/// An operator that follows another with no bracket between, where DVE's grouping may surprise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surprise {
    pub(crate) first: Span,
    pub(crate) second: Span,
}

/// Appends a node and gives its position.
pub(crate) fn push(nodes: &mut Vec<Node>, node: Node) -> u32 {
    nodes.push(node);
    nodes.len() as u32 - 1
}

#[derive(Debug, Default)]
pub(crate) struct File {
    pub(crate) variables: Vec<Variable>,
    pub(crate) channels: Vec<Channel>,
    pub(crate) processes: Vec<Process>,
    /// Those declared as `property process`.
    pub(crate) properties: Vec<Process>,
    /// The `sync` of `system sync`.
    pub(crate) synchronous: Option<Span>,
    pub(crate) property: Option<Span>,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub(crate) name: Span,
    pub(crate) constant: bool,
    pub(crate) width: Width,
    pub(crate) length: Option<Expr>,
    pub(crate) initializer: Option<Initializer>,
}

#[derive(Debug)]
pub(crate) enum Initializer {
    Value(Expr),
    List(Vec<Expr>),
}

#[derive(Debug)]
pub(crate) struct Channel {
    pub(crate) name: Span,
    /// Shared by the channels of one declaration. Empty for an untyped channel.
    pub(crate) fields: std::rc::Rc<[Width]>,
    pub(crate) capacity: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Process {
    pub(crate) span: Span,
    pub(crate) name: Span,
    pub(crate) variables: Vec<Variable>,
    pub(crate) states: Vec<Span>,
    pub(crate) initial: Span,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) transitions: Vec<Transition>,
}

/// What a `commit`, `accept` or `assert` list says.
#[derive(Debug)]
pub(crate) enum Attribute {
    Commit(Span),
    Accept(Span),
    /// `genbuchi` and its sets of states.
    AcceptSets(Span, Vec<Vec<Span>>),
    Assert(Span, Expr),
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub(crate) source: Option<Span>,
    pub(crate) arrow: Span,
    pub(crate) target: Span,
    /// All must hold.
    pub(crate) guards: Vec<Expr>,
    pub(crate) sync: Option<Sync>,
    pub(crate) effects: Vec<Assignment>,
}

#[derive(Debug)]
pub(crate) struct Sync {
    pub(crate) channel: Span,
    pub(crate) message: Message,
}

#[derive(Debug)]
pub(crate) enum Message {
    Send(Vec<Expr>),
    Receive(Vec<Target>),
}

#[derive(Debug)]
pub(crate) struct Assignment {
    pub(crate) target: Target,
    pub(crate) value: Expr,
}

/// `x` or `x[i]`, to be written to.
#[derive(Debug)]
pub(crate) struct Target {
    pub(crate) name: Span,
    pub(crate) index: Option<Expr>,
}

impl Transition {
    /// Everything that the transition writes to.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Target> {
        let received = match &self.sync {
            Some(Sync { message: Message::Receive(targets), .. }) => targets.as_slice(),
            _ => &[],
        };
        received.iter().chain(self.effects.iter().map(|effect| &effect.target))
    }
}
