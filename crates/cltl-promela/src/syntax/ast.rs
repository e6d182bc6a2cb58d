//! The syntax tree of a model, with macros and inlines expanded and no name resolved.
//!
//! Statements nest at most [`NESTING`] deep, and so do expressions, so later stages may recurse on both.
//! What is long without being deep is a list: a sequence, the options of an `if`, the labels of a statement,
//! the parts of a [`Reference`] and the terms of a [`Chain`](ExprKind::Chain).

use std::sync::Arc;

use cltl_logic::Formula;

use crate::span::Span;

/// The most levels of statements within statements, and of expressions within expressions.
pub(crate) const NESTING: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: Arc<str>,
    pub(crate) span: Span,
}

/// Something at the top level of a model.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Variables(Declaration),
    Mtype(Mtype),
    Typedef(Typedef),
    /// A `proctype`, a `D_proctype` or `init`.
    Process(Box<Process>),
    Never(Never),
    Ltl(Ltl),
}

/// `mtype = { a, b }` or `mtype:fruit = { a, b }`.
#[derive(Clone, Debug)]
pub(crate) struct Mtype {
    pub(crate) subtype: Option<Name>,
    pub(crate) names: Vec<Name>,
}

#[derive(Clone, Debug)]
pub(crate) struct Typedef {
    pub(crate) name: Name,
    pub(crate) fields: Vec<Declaration>,
}

#[derive(Clone, Debug)]
pub(crate) struct Process {
    /// `init` is called `init`, which no `proctype` can be.
    pub(crate) name: Name,
    pub(crate) instances: Instances,
    pub(crate) parameters: Vec<Declaration>,
    pub(crate) priority: Option<Expr>,
    pub(crate) provided: Option<Expr>,
    pub(crate) body: Sequence,
    /// The closing brace, which is where a process that has ended stands.
    pub(crate) end: Span,
}

/// How many processes of a type exist at the start.
#[derive(Clone, Debug)]
pub(crate) enum Instances {
    None,
    /// `active`.
    One,
    /// `active [n]`.
    Many(Expr),
    /// The one `init`.
    Init,
}

#[derive(Clone, Debug)]
pub(crate) struct Never {
    /// As written, or `never_0`, `never_1` and so on.
    pub(crate) name: Name,
    pub(crate) body: Sequence,
    /// The closing brace.
    pub(crate) end: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Ltl {
    /// As written, or `ltl_0`, `ltl_1` and so on.
    pub(crate) name: Name,
    /// Grouped as Spin groups it. Each proposition is the text of one of the `atoms`.
    pub(crate) formula: Formula,
    /// The largest parts with no temporal operator in them.
    pub(crate) atoms: Vec<Expr>,
}

/// `hidden byte a, b[2] = 1`.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) visibility: Option<Visibility>,
    pub(crate) ty: Type,
    pub(crate) variables: Vec<Variable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visibility {
    Hidden,
    Show,
    Local,
}

#[derive(Clone, Debug)]
pub(crate) enum Type {
    Bit,
    Bool,
    Byte,
    Pid,
    Short,
    Int,
    /// Each [`Variable`] gives its own width.
    Unsigned,
    Chan,
    /// With the name of its subtype.
    Mtype(Option<Name>),
    /// A `typedef`.
    Named(Name),
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: Name,
    /// The `n` of `a[n]`.
    pub(crate) length: Option<Expr>,
    /// The `n` of `unsigned a : n`.
    pub(crate) bits: Option<Expr>,
    pub(crate) initializer: Option<Initializer>,
    /// From the name to the end of the initializer.
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Initializer {
    /// For an array, the value of every element.
    Value(Expr),
    /// `{ 1, 2, 3 }`.
    List(Vec<Expr>),
    /// `[capacity] of { fields }`.
    Channel { capacity: Expr, fields: Vec<Type> },
}

/// One or more statements in a row.
pub(crate) type Sequence = Vec<Statement>;

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) labels: Vec<Name>,
    pub(crate) kind: StatementKind,
    /// Without the labels.
    pub(crate) span: Span,
}

/// Every pair of braces is a scope: a block, an inline, `atomic`, `d_step` and `for`. An option is none.
#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Declare(Declaration),
    /// `xr a, b`.
    ExclusiveReceive(Vec<Reference>),
    /// `xs a, b`.
    ExclusiveSend(Vec<Reference>),
    /// An expression as a statement. `skip` is the number 1, also where it is implied: after a label that
    /// ends a sequence.
    Condition(Expr),
    Else,
    Assign(Reference, Expr),
    Increment(Reference),
    Decrement(Reference),
    /// `c!a,b` or `c!a(b)`, and `c!!a,b` if it is sorted.
    Send {
        channel: Reference,
        sorted: bool,
        values: Vec<Expr>,
    },
    /// `c?a,b`, and `c?<a,b>` if it keeps the message.
    Receive {
        receive: Receive,
        keeps: bool,
    },
    Assert(Expr),
    /// `printf` or `printm`, with the values that it would print.
    Print(Vec<Expr>),
    SetPriority {
        process: Expr,
        priority: Expr,
    },
    Goto(Name),
    Break,
    If(Vec<Sequence>),
    Do(Vec<Sequence>),
    /// `{ .. }`, or the call of an inline. In `x = f()`, each `return e` has become `x = e`.
    Block(Sequence),
    Atomic(Sequence),
    DStep(Sequence),
    Unless {
        body: Box<Statement>,
        escape: Box<Statement>,
    },
    /// `head` is the text from `for` to its closing parenthesis.
    For {
        variable: Reference,
        domain: Domain,
        body: Sequence,
        head: Span,
    },
    /// `select(variable : low .. high)`. If it is `listed`, the bounds are numbers and Spin reads it as an `if`
    /// with one assignment for each value. Otherwise it reads it as a loop that counts up.
    Select {
        variable: Reference,
        low: Expr,
        high: Expr,
        listed: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Domain {
    /// `for (i : low .. high)`.
    Range(Expr, Expr),
    /// `for (i in a)`, over an array or a channel.
    In(Reference),
}

/// What a receive statement and a poll have in common.
#[derive(Clone, Debug)]
pub(crate) struct Receive {
    pub(crate) channel: Reference,
    /// Whether it is `??`, which takes the first message that matches.
    pub(crate) random: bool,
    pub(crate) fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub(crate) enum Field {
    /// A variable to write, `_`, or an `mtype` name to match.
    Reference(Reference),
    /// A number or `eval(e)`, which the field must equal.
    Match(Expr),
}

/// `a[i].b.c[j]`: a variable, an `mtype` name or a predefined variable other than `timeout` and `np_`, such as
/// `_`, `_pid`, `_nr_pr`, `_last` or `_priority`.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    /// One or more.
    pub(crate) parts: Vec<Part>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) name: Name,
    pub(crate) index: Option<Expr>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Box<ExprKind>,
    /// With its parentheses, which leave no other trace.
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// Also `true`, `false`, `skip` and a character such as `'a'`.
    Number(i32),
    Reference(Reference),
    Unary(Unary, Expr),
    /// A first value, and one or more operators that are applied to it strictly from left to right.
    /// Precedence is already accounted for: `a * b + c * d < e` is `a`, then `* b`, `+ (c * d)` and `< e`.
    Chain(Expr, Vec<Link>),
    /// `(condition -> then : otherwise)`.
    Conditional {
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    },
    Channel(ChannelQuery, Reference),
    /// `c?[a,b]` or `c??[a,b]`.
    Poll(Receive),
    Run {
        process: Name,
        arguments: Vec<Expr>,
        priority: Option<Expr>,
    },
    Timeout,
    /// `np_`.
    NonProgress,
    /// A question about the process with a given number.
    Process(ProcessQuery, Expr),
    /// `P@label` or `P[pid]@label`.
    RemoteLabel {
        process: Part,
        label: Name,
    },
    /// `P:x` or `P[pid]:x`.
    RemoteVariable {
        process: Part,
        variable: Reference,
    },
    /// `moves(P)`, `sends(c)` or any other name with arguments. Only a proposition has these.
    Call {
        function: Name,
        arguments: Vec<Expr>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) operator: Binary,
    /// Where the operator stands.
    pub(crate) span: Span,
    pub(crate) operand: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    AtMost,
    AtLeast,
    Greater,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChannelQuery {
    Len,
    Empty,
    NotEmpty,
    Full,
    NotFull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProcessQuery {
    Enabled,
    PcValue,
    GetPriority,
}
