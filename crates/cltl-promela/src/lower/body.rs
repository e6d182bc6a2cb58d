//! From the statements of a body to its outline.

use cltl_logic::source::cite;

use super::declare::Declarer;
use super::outline::{Atomicity, Block, Element, ElementId, Escape, Kind, Outline, Surroundings};
use super::scope::invalid;
use crate::error::Refusal;
use crate::ir::action::Action;
use crate::ir::expr::{Expr, Place};
use crate::ir::names::Table;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, Name, Reference, Sequence, Statement, StatementKind};

/// Elements that follow one another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    first: ElementId,
    /// The one that a label of the statement goes to.
    labelled: ElementId,
    /// The one that leads to what comes after.
    last: ElementId,
}

pub(super) struct Builder<'a> {
    pub(super) declarer: &'a mut Declarer,
    outline: Outline,
    around: Surroundings,
    block: usize,
    /// For each open loop, the jumps that leave it.
    breaks: Vec<Vec<ElementId>>,
}

/// The outline of `body`, which ends at `end`, and what a process must assign when it starts.
pub(super) fn outline(
    declarer: &mut Declarer,
    body: &[Statement],
    end: Span,
) -> Result<(Outline, Vec<(Place, Expr)>), Refusal> {
    let outline = Outline { blocks: vec![Block::default()], ..Outline::default() };
    let mut builder =
        Builder { declarer, outline, around: Surroundings::default(), block: 0, breaks: Vec::new() };
    let (mut start, mut rest) = (Vec::new(), body);
    while let [first, others @ ..] = rest {
        match &first.kind {
            _ if !first.labels.is_empty() => break,
            StatementKind::Declare(declaration) => {
                for variable in &declaration.variables {
                    start.extend(builder.declarer.early_local(declaration, variable)?);
                }
            }
            StatementKind::ExclusiveReceive(channels) | StatementKind::ExclusiveSend(channels) => {
                builder.exclusive(channels)?
            }
            _ => break,
        }
        rest = others;
    }
    let statements = builder.statements(rest)?;
    let end = builder.add(Kind::Basic(Action::End), end);
    builder.outline.first = builder.join(statements, end).first;
    Ok((builder.outline, start))
}

/// Spin drops a `skip` that follows another or a `printf` within an option, unless it is last or either has a label.
fn without_idle_skips(option: &[Statement]) -> impl Iterator<Item = &Statement> {
    let is_skip = |it: &Statement| matches!(&it.kind, StatementKind::Condition(it) if matches!(*it.kind, ExprKind::Number(1)));
    let is_idle = move |it: &Statement| {
        it.labels.is_empty() && (is_skip(it) || matches!(it.kind, StatementKind::Print(_)))
    };
    let is_dropped = move |at: usize| {
        (1..option.len() - 1).contains(&at)
            && is_skip(&option[at])
            && is_idle(&option[at])
            && is_idle(&option[at - 1])
    };
    (0..option.len()).filter(move |&at| !is_dropped(at)).map(|at| &option[at])
}

impl Builder<'_> {
    fn add(&mut self, kind: Kind, span: Span) -> Piece {
        if let Kind::Basic(action) = &kind {
            let variables = &mut self.declarer.definition.variables;
            action.targets().iter().for_each(|place| variables[place.variable].written = true);
        }
        let id = self.outline.elements.len();
        self.outline.elements.push(Element {
            kind,
            span,
            next: None,
            around: self.around,
            labels: Vec::new(),
        });
        Piece { first: id, labelled: id, last: id }
    }

    pub(super) fn basic(&mut self, action: Action, span: Span) -> Piece {
        self.add(Kind::Basic(action), span)
    }

    /// `before` and then `after`, which keeps the labels.
    pub(super) fn join(&mut self, before: Option<Piece>, after: Piece) -> Piece {
        let Some(before) = before else { return after };
        let last = &mut self.outline.elements[before.last];
        if !matches!(last.kind, Kind::Jump | Kind::Goto(..)) {
            last.next = Some(after.first);
        }
        Piece { first: before.first, ..after }
    }

    fn statements<'s>(
        &mut self,
        statements: impl IntoIterator<Item = &'s Statement>,
    ) -> Result<Option<Piece>, Refusal> {
        let mut whole = None;
        for statement in statements {
            let piece = match self.statement(statement)? {
                Some(piece) => piece,
                None if statement.labels.is_empty() => continue,
                None => self.basic(Action::Pass, statement.span),
            };
            statement.labels.iter().try_for_each(|label| self.label(label, piece.labelled))?;
            whole = Some(self.join(whole, piece));
        }
        Ok(whole)
    }

    /// As `statements`, with a `skip` if they make no element.
    fn sequence<'s>(
        &mut self,
        statements: impl IntoIterator<Item = &'s Statement>,
        span: Span,
    ) -> Result<Piece, Refusal> {
        Ok(self.statements(statements)?.unwrap_or_else(|| self.basic(Action::Pass, span)))
    }

    fn statement(&mut self, statement: &Statement) -> Result<Option<Piece>, Refusal> {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Declare(declaration) => return self.declaration(declaration),
            StatementKind::ExclusiveReceive(channels) | StatementKind::ExclusiveSend(channels) => {
                return self.exclusive(channels).map(|()| None);
            }
            StatementKind::Goto(label) => Ok(self.add(Kind::Goto(label.clone(), self.block), span)),
            StatementKind::Break => self.leave(span),
            StatementKind::If(options) => self.selection(options, span),
            StatementKind::Do(options) => self.repetition(span, |builder| builder.options(options, span)),
            StatementKind::Block(body) => self.block(body, span),
            StatementKind::Atomic(body) => self.atomic(body, span),
            StatementKind::DStep(body) => self.d_step(body, span),
            StatementKind::Unless { body, escape } => self.unless(body, escape, span).map(|piece| {
                // The braces of the body keep their head if that has a label.
                let is_held = !statement.labels.is_empty() && matches!(body.kind, StatementKind::Block(_));
                if is_held { self.head(piece, span) } else { piece }
            }),
            StatementKind::For { variable, domain, body, head } => {
                self.for_loop(variable, domain, body, *head)
            }
            StatementKind::Select { variable, low, high, listed } => {
                self.select(variable, [low, high], *listed, span)
            }
            basic => self.action(basic, span),
        }
        .map(Some)
    }

    fn action(&mut self, statement: &StatementKind, span: Span) -> Result<Piece, Refusal> {
        let action = self.declarer.scope().action(statement)?;
        Ok(self.basic(action, span))
    }

    fn declaration(&mut self, declaration: &ast::Declaration) -> Result<Option<Piece>, Refusal> {
        let mut whole = None;
        for variable in &declaration.variables {
            if let Some(action) = self.declarer.late_local(declaration, variable)? {
                let step = self.basic(action, variable.span);
                whole = Some(Piece {
                    labelled: whole.map_or(step.first, |it: Piece| it.first),
                    ..self.join(whole, step)
                });
            }
        }
        Ok(whole)
    }

    /// `xr` and `xs` are checked for their names, and not relied on.
    fn exclusive(&mut self, channels: &[Reference]) -> Result<(), Refusal> {
        channels.iter().try_for_each(|channel| self.declarer.scope().channel(channel).map(drop))
    }

    /// A label is known in its own block, and in those around it that have no other of its name.
    fn label(&mut self, label: &Name, element: ElementId) -> Result<(), Refusal> {
        self.outline.elements[element].labels.push(label.text.clone());
        let blocks = &mut self.outline.blocks;
        if let Some((_, true)) = blocks[self.block].labels.insert(label.text.clone(), (element, true)) {
            return invalid(format!("the label {} is declared twice", cite(&label.text)), label.span);
        }
        let mut block = self.block;
        while let Some(outer) = blocks[block].outer.filter(|&it| !blocks[it].labels.contains_key(&label.text))
        {
            blocks[outer].labels.insert(label.text.clone(), (element, false));
            block = outer;
        }
        Ok(())
    }

    pub(super) fn leave(&mut self, span: Span) -> Result<Piece, Refusal> {
        let jump = self.add(Kind::Jump, span);
        let Some(jumps) = self.breaks.last_mut() else { return invalid("this `break` is in no loop", span) };
        jumps.push(jump.first);
        Ok(jump)
    }

    fn options(&mut self, options: &[Sequence], span: Span) -> Result<Vec<Piece>, Refusal> {
        options.iter().map(|option| self.sequence(without_idle_skips(option), span)).collect()
    }

    fn selection(&mut self, options: &[Sequence], span: Span) -> Result<Piece, Refusal> {
        let options = self.options(options, span)?;
        Ok(self.branch(options, span))
    }

    /// The head of `options`, with `else` last, and the junction behind them.
    pub(super) fn branch(&mut self, mut options: Vec<Piece>, span: Span) -> Piece {
        options.sort_by_key(|option| {
            matches!(self.outline.elements[option.first].kind, Kind::Basic(Action::Else))
        });
        let head = self.add(Kind::Options(options.iter().map(|option| option.first).collect()), span);
        let junction = self.add(Kind::Junction, span);
        for option in options {
            self.join(Some(option), junction);
        }
        Piece { last: junction.last, ..head }
    }

    pub(super) fn repetition(
        &mut self,
        span: Span,
        options: impl FnOnce(&mut Self) -> Result<Vec<Piece>, Refusal>,
    ) -> Result<Piece, Refusal> {
        self.breaks.push(Vec::new());
        let options = options(self)?;
        let Piece { first: head, last: again, .. } = self.branch(options, span);
        let exit = self.add(Kind::Junction, span).first;
        self.outline.elements[again].next = Some(head);
        for jump in self.breaks.pop().into_iter().flatten() {
            self.outline.elements[jump].next = Some(exit);
        }
        Ok(Piece { first: again, labelled: head, last: exit })
    }

    /// The statements within a pair of braces, which have their own locals and labels.
    pub(super) fn scoped(&mut self, body: &[Statement], span: Span) -> Result<Piece, Refusal> {
        let outer = std::mem::replace(&mut self.block, self.outline.blocks.len());
        self.outline.blocks.push(Block { outer: Some(outer), ..Block::default() });
        self.declarer.blocks.push(Table::default());
        let piece = self.sequence(body, span)?;
        self.declarer.blocks.pop();
        self.block = outer;
        Ok(piece)
    }

    fn head(&mut self, inner: Piece, span: Span) -> Piece {
        Piece { last: inner.last, ..self.add(Kind::Block(inner.first), span) }
    }

    fn block(&mut self, body: &[Statement], span: Span) -> Result<Piece, Refusal> {
        let inner = self.scoped(body, span)?;
        Ok(self.head(inner, span))
    }

    fn atomic(&mut self, body: &[Statement], span: Span) -> Result<Piece, Refusal> {
        if self.around.atomicity == Atomicity::Inside || self.around.d_step.is_some() {
            return self.block(body, span);
        }
        self.around.atomicity = Atomicity::Inside;
        let inner = self.scoped(body, span)?;
        self.around.atomicity = Atomicity::Outside;
        self.outline.elements[inner.last].around.atomicity = Atomicity::Last;
        Ok(self.head(inner, span))
    }

    fn d_step(&mut self, body: &[Statement], span: Span) -> Result<Piece, Refusal> {
        if self.around.d_step.is_some() {
            return self.block(body, span);
        }
        self.around.d_step = Some(self.outline.blocks.len());
        let statements = self.scoped(body, span)?;
        let exit = self.add(Kind::Junction, span);
        self.around.d_step = None;
        let inner = self.join(Some(statements), exit);
        Ok(self.head(inner, span))
    }

    /// One side of an `unless`, and whether it has no braces. If it has, they get no head.
    fn side(&mut self, side: &Statement, span: Span) -> Result<(Piece, bool), Refusal> {
        match &side.kind {
            StatementKind::Block(body) if side.labels.is_empty() => Ok((self.scoped(body, span)?, false)),
            _ => Ok((self.sequence([side], span)?, true)),
        }
    }

    fn unless(&mut self, body: &Statement, escape: &Statement, span: Span) -> Result<Piece, Refusal> {
        let (outer, own) = (self.around.escape, self.outline.escapes.len());
        self.outline.escapes.push(Escape { first: 0, outer, bare_body: None });
        // Spin ignores an escape within a `d_step`.
        self.around.escape = if self.around.d_step.is_some() { outer } else { Some(own) };
        let (body, is_bare) = self.side(body, span)?;
        let inner = std::mem::replace(&mut self.around.escape, outer);
        let (escape, _) = self.side(escape, span)?;
        self.outline.escapes[own] =
            Escape { first: escape.first, outer, bare_body: is_bare.then_some(body.labelled) };
        let head = self.add(Kind::Unless(body.first), span);
        let junction = self.add(Kind::Junction, span);
        // Within an `atomic` sequence a process does stop at the junction, and no escape covers it there.
        let is_atomic = self.around.atomicity == Atomicity::Inside;
        self.outline.elements[junction.first].around.escape = inner.filter(|_| !is_atomic);
        self.join(Some(body), junction);
        self.join(Some(escape), junction);
        Ok(Piece { last: junction.last, ..head })
    }
}
