//! Groups a row of operands and operators, of expressions and of `ltl` alike, with a stack of its own.
//!
//! Spin's levels, loosest first, are `->` and `<->`; `||`; `&&`; `U`, `W` and `V`; and then those of C. Every binary
//! operator groups to the left, so `a -> b -> c` is `(a -> b) -> c`.
//!
//! What has no temporal operator stays one expression, so `i < N -> a[i]` never reads past the array.

use cltl_logic::Formula;
use cltl_logic::source::cite;
use indexmap::IndexMap;

use super::ast::{Binary, Expr, ExprKind, Link, NESTING, Unary};
use super::source::Source;
use crate::error::{Cause, Limit, Refusal};
use crate::preprocess::Kind;
use crate::span::Span;

pub(super) const EXPRESSIONS: Limit = Limit { most: NESTING, unit: "levels of nesting in an expression" };

/// `[]`, `<>` and `X` take all that binds more tightly than `U`. Spin makes nonsense of `[] x == 1`.
const TEMPORAL_PREFIX: u8 = 5;

#[derive(Clone, Copy)]
pub(super) struct Operator {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) prefix: bool,
}

impl Operator {
    fn binding(self) -> u8 {
        match self.kind {
            Kind::Always | Kind::Eventually | Kind::Next => TEMPORAL_PREFIX,
            _ if self.prefix => u8::MAX,
            Kind::Implies | Kind::Equivalent => 1,
            Kind::Until | Kind::WeakUntil | Kind::Release => 4,
            kind => kind.binding(),
        }
    }
}

pub(super) enum Term {
    Value(Value),
    Temporal(Formula, Span),
}

pub(super) struct Value {
    pub(super) expr: Expr,
    /// The levels of the tree, from 1.
    height: usize,
    /// Its span without the parentheses around it.
    bare: Span,
}

impl Value {
    pub(super) fn new(kind: ExprKind, span: Span, height: usize) -> Result<Self, Refusal> {
        EXPRESSIONS.check(height).map_err(|cause| cause.at(span))?;
        Ok(Self { expr: Expr { kind: Box::new(kind), span }, height, bare: span })
    }

    pub(super) fn height(&self) -> usize {
        self.height
    }

    fn unary(self, operator: Unary, span: Span) -> Result<Self, Refusal> {
        Self::new(ExprKind::Unary(operator, self.expr), span, self.height + 1)
    }

    fn not(self) -> Result<Self, Refusal> {
        let span = self.expr.span;
        self.unary(Unary::Not, span)
    }

    fn binary(self, operator: Binary, at: Span, right: Self) -> Result<Self, Refusal> {
        let span = self.expr.span.to(right.expr.span);
        let (first, mut links, height) = match *self.expr.kind {
            ExprKind::Chain(first, links) => (first, links, self.height),
            _ => (self.expr, Vec::new(), self.height + 1),
        };
        links.push(Link { operator, span: at, operand: right.expr });
        Self::new(ExprKind::Chain(first, links), span, height.max(right.height + 1))
    }
}

impl Term {
    pub(super) fn span(&self) -> Span {
        match self {
            Self::Value(value) => value.expr.span,
            Self::Temporal(_, span) => *span,
        }
    }

    pub(super) fn in_parentheses(mut self, outer: Span) -> Self {
        match &mut self {
            Self::Value(Value { expr: Expr { span, .. }, .. }) | Self::Temporal(_, span) => *span = outer,
        }
        self
    }

    pub(super) fn value(self) -> Result<Value, Refusal> {
        match self {
            Self::Value(value) => Ok(value),
            Self::Temporal(_, span) => {
                Err(Cause::invalid("a temporal formula cannot be used as a value").at(span))
            }
        }
    }
}

/// A row that has been read in part: each operator waits for the operand on its right to be complete.
#[derive(Default)]
pub(super) struct Row {
    /// Each operator, and its left operand unless it is a prefix.
    waiting: Vec<(Option<Term>, Operator)>,
}

impl Row {
    pub(super) fn prefix(mut self, operator: Operator) -> Self {
        self.waiting.push((None, operator));
        self
    }
}

/// Applies operators, and collects the atoms of the `ltl` block that is being read.
pub(super) struct Grouper<'a> {
    source: &'a Source,
    atoms: IndexMap<String, Expr>,
    /// The temporal operators whose operand Spin would have cut short.
    pub(super) doubtful: Vec<Span>,
}

impl<'a> Grouper<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, atoms: IndexMap::new(), doubtful: Vec::new() }
    }

    /// Goes on with `operand` and then a binary `operator`.
    pub(super) fn infix(&mut self, mut row: Row, operand: Term, operator: Operator) -> Result<Row, Refusal> {
        let left = self.reduce(&mut row, operand, operator.binding())?;
        if let Some((_, outer)) = row.waiting.last().filter(|(_, outer)| outer.prefix) {
            self.doubtful.push(outer.span);
        }
        row.waiting.push((Some(left), operator));
        Ok(row)
    }

    pub(super) fn finish(&mut self, mut row: Row, operand: Term) -> Result<Term, Refusal> {
        self.reduce(&mut row, operand, 0)
    }

    /// Applies the waiting operators that bind at least as tightly as `least`.
    fn reduce(&mut self, row: &mut Row, mut right: Term, least: u8) -> Result<Term, Refusal> {
        while let Some((left, operator)) = row.waiting.pop_if(|(_, operator)| operator.binding() >= least) {
            right = match left {
                Some(left) => self.binary(left, operator, right)?,
                None => self.unary(operator, right)?,
            };
        }
        Ok(right)
    }

    fn unary(&mut self, operator: Operator, operand: Term) -> Result<Term, Refusal> {
        let span = operator.span.to(operand.span());
        let temporal: fn(Formula) -> Formula = match (operator.kind, &operand) {
            (Kind::Always, _) => Formula::always,
            (Kind::Eventually, _) => Formula::eventually,
            (Kind::Next, _) => Formula::next,
            (Kind::Bang, Term::Temporal(..)) => |formula| !formula,
            (Kind::BangBang, Term::Temporal(..)) => |formula| formula,
            (Kind::Minus, _) => return operand.value()?.unary(Unary::Negate, span).map(Term::Value),
            (Kind::Tilde, _) => return operand.value()?.unary(Unary::Complement, span).map(Term::Value),
            (Kind::BangBang, _) => return operand.value()?.not()?.unary(Unary::Not, span).map(Term::Value),
            _ => return operand.value()?.unary(Unary::Not, span).map(Term::Value),
        };
        Ok(Term::Temporal(temporal(self.formula(operand)), span))
    }

    fn binary(&mut self, left: Term, operator: Operator, right: Term) -> Result<Term, Refusal> {
        let span = left.span().to(right.span());
        let values = matches!((&left, &right), (Term::Value(_), Term::Value(_)));
        let temporal: fn(Formula, Formula) -> Formula = match operator.kind {
            Kind::Until => Formula::until,
            Kind::WeakUntil => Formula::weak_until,
            Kind::Release => Formula::release,
            Kind::And if !values => Formula::and,
            Kind::Or if !values => Formula::or,
            Kind::Implies if !values => Formula::implies,
            Kind::Equivalent if !values => Formula::iff,
            _ => return self.arithmetic(left.value()?, operator, right.value()?).map(Term::Value),
        };
        Ok(Term::Temporal(temporal(self.formula(left), self.formula(right)), span))
    }

    fn arithmetic(&self, left: Value, operator: Operator, right: Value) -> Result<Value, Refusal> {
        let binary = match operator.kind {
            Kind::Implies => return left.not()?.binary(Binary::Or, operator.span, right),
            Kind::Equivalent => return left.not()?.binary(Binary::Equal, operator.span, right.not()?),
            Kind::Or => Binary::Or,
            Kind::And => Binary::And,
            Kind::Bar => Binary::BitOr,
            Kind::Caret => Binary::BitXor,
            Kind::Ampersand => Binary::BitAnd,
            Kind::Equal => Binary::Equal,
            Kind::NotEqual => Binary::NotEqual,
            Kind::Less => Binary::Less,
            Kind::AtMost => Binary::AtMost,
            Kind::AtLeast => Binary::AtLeast,
            Kind::Greater => Binary::Greater,
            Kind::ShiftLeft => Binary::ShiftLeft,
            Kind::ShiftRight => Binary::ShiftRight,
            Kind::Plus => Binary::Add,
            Kind::Minus => Binary::Subtract,
            Kind::Star => Binary::Multiply,
            Kind::Slash => Binary::Divide,
            Kind::Percent => Binary::Remainder,
            _ => {
                let message = format!("{} is not an operator", cite(&self.source.text(operator.span)));
                return Err(Cause::invalid(message).at(operator.span));
            }
        };
        left.binary(binary, operator.span, right)
    }

    pub(super) fn formula(&mut self, term: Term) -> Formula {
        match term {
            Term::Temporal(formula, _) => formula,
            Term::Value(Value { expr, bare, .. }) => {
                if let ExprKind::Number(value) = *expr.kind {
                    return Formula::constant(value != 0);
                }
                let text = self.source.atom(bare);
                let formula = Formula::proposition(&text);
                self.atoms.entry(text).or_insert(expr);
                formula
            }
        }
    }

    pub(super) fn take_atoms(&mut self) -> Vec<Expr> {
        std::mem::take(&mut self.atoms).into_values().collect()
    }
}
