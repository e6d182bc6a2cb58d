//! The actions of the grammar. They refuse a tree as soon as it is too deep, so that none is ever built.

use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::HashSet;

use super::ast::{Expr, ExprKind, Ltl, NESTING, Name, Never, Reference, Sequence, Statement, StatementKind};
use super::operators::{Grouper, Term, Value};
use super::source::Source;
use crate::error::{Cause, Limit, Refusal, Warning};
use crate::preprocess::{Kind, Token, WARNINGS};
use crate::span::Span;

const STATEMENTS: Limit = Limit { most: NESTING, unit: "levels of nested statements and inlines" };

/// The widest difference of bounds for which Spin lists the values of a `select`.
const LISTED: i64 = 32;

/// The start and the height of each tree that is not yet part of a larger one, in the order of the text.
#[derive(Default)]
struct Heights(Vec<(u32, usize)>);

impl Heights {
    /// The height of a node over all the trees in `span`, which are then forgotten.
    fn above(&mut self, span: Span) -> usize {
        let inner = std::iter::from_fn(|| self.0.pop_if(|(start, _)| *start >= span.start));
        1 + inner.map(|(_, height)| height).max().unwrap_or(0)
    }

    fn record(&mut self, span: Span, height: usize) {
        self.0.push((span.start, height));
    }
}

pub(super) struct Builder<'a> {
    source: &'a Source,
    pub(super) grouper: Grouper<'a>,
    expressions: Heights,
    statements: Heights,
    /// The names of the `ltl` blocks and never claims.
    claims: HashSet<Arc<str>>,
    nevers: usize,
    unnamed_ltls: usize,
    wrapped_numbers: Vec<(Span, i32)>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self {
            source,
            grouper: Grouper::new(source),
            expressions: Heights::default(),
            statements: Heights::default(),
            claims: HashSet::new(),
            nevers: 0,
            unnamed_ltls: 0,
            wrapped_numbers: Vec::new(),
        }
    }

    pub(super) fn warnings(mut self) -> Vec<Warning> {
        const DOUBTFUL: &str =
            "this operator is applied to the whole comparison, which Spin needs in parentheses";
        self.grouper.doubtful.dedup();
        let doubtful = self.grouper.doubtful.iter().map(|&span| (span, DOUBTFUL.to_owned()));
        let wrapped = (self.wrapped_numbers.iter()).map(|&(span, value)| {
            (span, format!("this number does not fit in 32 bits, and is read as {value}"))
        });
        let remarks = wrapped.chain(doubtful).take(WARNINGS);
        remarks.map(|(span, remark)| Warning::new(remark, self.source.locate(span))).collect()
    }

    fn token(&self, span: Span) -> &'a Token {
        &self.source.tokens[span.start as usize]
    }

    pub(super) fn name(&self, span: Span) -> Name {
        Name { text: self.token(span).text.clone(), span }
    }

    /// The value of a number or a character. A number is decimal even if it starts with 0.
    pub(super) fn number(&mut self, span: Span) -> Result<i32, Refusal> {
        let token = self.token(span);
        let refuse = |why: &str| Cause::invalid(format!("{} {why}", cite(&token.text))).at(span);
        if token.kind == Kind::Character {
            return token.character().ok_or_else(|| refuse("is not one ASCII character"));
        }
        if !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(refuse("is not a number: Promela has decimal digits only"));
        }
        let value: i64 = token.text.parse().map_err(|_| refuse("does not fit in 32 bits"))?;
        if u32::try_from(value).is_err() {
            self.wrapped_numbers.push((span, value as i32));
        }
        Ok(value as i32)
    }

    /// An operand, over the expressions that were completed in `span`.
    pub(super) fn operand(&mut self, kind: ExprKind, span: Span) -> Result<Term, Refusal> {
        Value::new(kind, span, self.expressions.above(span)).map(Term::Value)
    }

    /// A complete expression.
    pub(super) fn expr(&mut self, term: Term) -> Result<Expr, Refusal> {
        let value = term.value()?;
        self.expressions.record(value.expr.span, value.height());
        Ok(value.expr)
    }

    pub(super) fn statement(&mut self, kind: StatementKind, span: Span) -> Result<Box<Statement>, Refusal> {
        let height = self.statements.above(span);
        STATEMENTS.check(height).map_err(|cause| cause.at(span))?;
        self.statements.record(span, height);
        Ok(Box::new(Statement { labels: Vec::new(), kind, span }))
    }

    /// `body unless escape`, which takes over the labels of the body.
    pub(super) fn unless(
        &mut self,
        mut body: Box<Statement>,
        escape: Box<Statement>,
    ) -> Result<Box<Statement>, Refusal> {
        let (labels, span) = (std::mem::take(&mut body.labels), body.span.to(escape.span));
        let mut whole = self.statement(StatementKind::Unless { body, escape }, span)?;
        whole.labels = labels;
        Ok(whole)
    }

    /// The `skip` that is implied after labels with no statement.
    pub(super) fn only_labels(&mut self, labels: Vec<Name>, span: Span) -> Result<Box<Statement>, Refusal> {
        let mut skip = self.statement(StatementKind::Condition(constant(1, span)), span)?;
        skip.labels = labels;
        Ok(skip)
    }

    /// Spin lists the values of a `select` outside any inline, if it finds on one line a name of letters and
    /// digits and two numbers that are close.
    pub(super) fn select(
        &self,
        variable: Reference,
        low: Expr,
        high: Expr,
        span: Span,
    ) -> Result<StatementKind, Refusal> {
        let mut listed = false;
        if let [keyword, _, rest @ ..] = &self.source.tokens[span.range()]
            && let [name, _, first, _, last, _] = rest
            && let (Kind::Number, Kind::Number) = (first.kind, last.kind)
            && let (&ExprKind::Number(first), &ExprKind::Number(last)) = (&*low.kind, &*high.kind)
            && keyword.call == 0
            && !name.text.contains('_')
            && !rest.iter().any(|token| token.starts_line)
        {
            if first > last {
                return Err(Cause::invalid("this range is empty").at(low.span.to(high.span)));
            }
            listed = i64::from(last) - i64::from(first) <= LISTED;
        }
        Ok(StatementKind::Select { variable, low, high, listed })
    }

    pub(super) fn never(
        &mut self,
        keyword: Span,
        name: Option<Name>,
        body: Sequence,
        end: Span,
    ) -> Result<Never, Refusal> {
        let name =
            name.unwrap_or_else(|| Name { text: format!("never_{}", self.nevers).into(), span: keyword });
        self.nevers += 1;
        Ok(Never { name: self.claim(name)?, body, end })
    }

    pub(super) fn ltl(&mut self, keyword: Span, name: Option<Name>, body: Term) -> Result<Ltl, Refusal> {
        let name = name.unwrap_or_else(|| {
            self.unnamed_ltls += 1;
            Name { text: format!("ltl_{}", self.unnamed_ltls - 1).into(), span: keyword }
        });
        let formula = self.grouper.formula(body);
        Ok(Ltl { name: self.claim(name)?, formula, atoms: self.grouper.take_atoms() })
    }

    fn claim(&mut self, name: Name) -> Result<Name, Refusal> {
        if self.claims.insert(name.text.clone()) {
            return Ok(name);
        }
        Err(Cause::invalid(format!("the claim {} is declared twice", cite(&name.text))).at(name.span))
    }
}

pub(super) fn constant(value: i32, span: Span) -> Expr {
    Expr { kind: Box::new(ExprKind::Number(value)), span }
}

/// `first`, and then `rest`.
pub(super) fn prepend<T>(first: T, mut rest: Vec<T>) -> Vec<T> {
    rest.insert(0, first);
    rest
}

/// Large nodes are boxed while they are on the parser's stack, whose every entry has the size of the largest.
pub(super) fn unbox<T>(boxes: impl IntoIterator<Item = Box<T>>) -> Vec<T> {
    boxes.into_iter().map(|node| *node).collect()
}
