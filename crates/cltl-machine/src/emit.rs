//! From terms to machine code, in linear time and with an explicit stack of tasks.
//!
//! A condition becomes a network of branches, which gives `and`, `or` and `not` their short circuit at no
//! cost. Of two operands that must both be computed, the one that needs more registers goes first, so
//! no expression runs out of them however it nests.

use std::sync::Arc;

use crate::code::{Code, Effect, Guard};
use crate::layout::{Cell, Field, Row, Width};
use crate::op::{Address, ByteElement, Exits, FAIL, Interval, Move, Op, Operand, Orderings, PASS, Test};
use crate::operator::Operator;
use crate::term::{Statement, Term, TermId, Terms};
use crate::trap::{Hazard, Site, Span};

/// Work to do. The `u8` is the first free register. Until [`Emitter::link`], jumps name labels.
#[derive(Clone, Copy, Debug)]
enum Task {
    Value(TermId, u8),
    Branch(TermId, Exits, u8),
    Emit(Op),
    /// Emits an operation that may trap.
    Checked(Op, Hazard, Span),
    Label(Address),
}

/// Turns terms and statements into [`Code`].
#[derive(Debug)]
pub struct Emitter {
    /// The terms that can be emitted. Code does not refer to them, so they may be dropped at any time.
    pub terms: Terms,
    /// A number of the front end's choice, such as a transition's, that is noted in each [`Site`].
    pub owner: Option<u32>,
    code: Code,
    labels: Vec<Address>,
    tasks: Vec<Task>,
}

impl Emitter {
    /// An emitter of code that finds its fixed arrays in `constants`.
    pub fn new(constants: Arc<[u8]>) -> Self {
        let code = Code { ops: Vec::new(), constants, sites: Vec::new() };
        Self { terms: Terms::default(), owner: None, code, labels: Vec::new(), tasks: Vec::new() }
    }

    /// All that was emitted.
    pub fn finish(self) -> Code {
        self.code
    }

    /// Code that returns the value of `term`.
    pub fn value(&mut self, term: TermId) -> Address {
        let start = self.here();
        self.perform([Task::Value(term, 0), Task::Emit(Op::Return)]);
        self.link(start)
    }

    /// Code that tells whether `term` is other than zero.
    pub fn guard(&mut self, term: TermId) -> Guard {
        let start = self.here();
        self.perform([Task::Branch(term, Exits { yes: PASS, no: FAIL }, 0)]);
        self.link(start);
        match self.code.ops[start as usize] {
            Op::Jump(FAIL) => Guard { test: Test::NEVER, rest: PASS },
            Op::Jump(rest) => Guard { test: Test::ALWAYS, rest },
            Op::Test(test, Exits { yes: rest, no: FAIL }) => Guard { test, rest },
            Op::Test(test, Exits { yes: FAIL, no: rest }) => Guard { test: complement(test), rest },
            _ => Guard { test: Test::ALWAYS, rest: start },
        }
    }

    /// Code that carries out `statements` in order.
    pub fn effect(&mut self, statements: &[Statement]) -> Effect {
        let (start, mut moves) = (self.here(), Vec::new());
        for &statement in statements {
            match self.as_move(statement) {
                Some(step) if self.here() == start => moves.push(step),
                Some(step) => self.code.ops.push(Op::Move(step)),
                None => self.statement(statement),
            }
        }
        let moves = moves.into();
        if self.here() == start {
            return Effect { moves, rest: PASS };
        }
        self.code.ops.push(Op::Return);
        Effect { moves, rest: self.link(start) }
    }

    fn statement(&mut self, statement: Statement) {
        use Task::{Branch, Checked, Emit, Label, Value};
        match statement {
            Statement::Store { cell, value } => self.perform([Value(value, 0), Emit(Op::Store(cell))]),
            Statement::StoreElement { row, index, value, name } => {
                let checked = |op| Checked(op, Hazard::Index { length: row.length }, name);
                match self.as_byte_element(row, index) {
                    Some(element) => self.perform([Value(value, 0), checked(Op::StoreByteElement(element))]),
                    None => {
                        let store = checked(Op::StoreElement(row, 0));
                        self.perform([Value(value, 0), Emit(Op::Save(0)), Value(index, 1), store]);
                    }
                }
            }
            Statement::Send { register, width: Width::Long, value } => {
                self.perform([Value(value, 0), Emit(Op::Save(register))]);
            }
            Statement::Send { register, width, value } => {
                self.perform([Value(value, 0), Emit(Op::Wrap(width)), Emit(Op::Save(register))]);
            }
            Statement::Dequeue(row) => self.code.ops.push(Op::Dequeue(row)),
            Statement::Clear(row) => {
                self.code.ops.push(Op::Clear(row.offset, row.length * row.width.bytes()))
            }
            Statement::Evaluate(term) => self.perform([Value(term, 0)]),
            Statement::Assert { condition, span } => {
                let (yes, no) = (self.label(), self.label());
                let fail = Checked(Op::Trap, Hazard::Assertion, span);
                self.perform([Branch(condition, Exits { yes, no }, 0), Label(no), fail, Label(yes)]);
            }
        }
    }

    fn here(&self) -> Address {
        self.code.ops.len() as Address
    }

    fn label(&mut self) -> Address {
        self.labels.push(FAIL);
        self.labels.len() as Address - 1
    }

    /// Turns the labels in the code from `start` on into addresses, and gives `start` back.
    fn link(&mut self, start: Address) -> Address {
        // `PASS` and `FAIL` are past every label, and stand for themselves.
        let resolve = |to: &mut Address| *to = self.labels.get(*to as usize).copied().unwrap_or(*to);
        for op in &mut self.code.ops[start as usize..] {
            match op {
                Op::Jump(target) => resolve(target),
                Op::Test(_, exits)
                | Op::Within(_, exits)
                | Op::ElementWithin(_, _, exits)
                | Op::CompareBytes(_, _, _, exits)
                | Op::Compare(_, _, exits) => {
                    resolve(&mut exits.yes);
                    resolve(&mut exits.no);
                }
                _ => {}
            }
        }
        self.labels.clear();
        start
    }

    /// Puts `tasks` ahead of those that wait, to be done in the order given.
    fn schedule<const N: usize>(&mut self, tasks: [Task; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn perform<const N: usize>(&mut self, tasks: [Task; N]) {
        self.schedule(tasks);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Value(term, free) => self.compute(term, free),
                Task::Branch(term, exits, free) => self.branch(term, exits, free),
                Task::Emit(op) => self.code.ops.push(op),
                Task::Checked(op, hazard, span) => {
                    let address = self.here();
                    self.code.sites.push(Site { address, hazard, span, owner: self.owner });
                    self.code.ops.push(op);
                }
                Task::Label(label) => self.labels[label as usize] = self.here(),
            }
        }
    }

    /// Schedules code that leaves the value of `term` in the accumulator.
    fn compute(&mut self, term: TermId, free: u8) {
        use Task::{Branch, Checked, Emit, Label, Value};
        match self.terms.get(term) {
            Term::Constant(value) => self.schedule([Emit(Op::Constant(value))]),
            Term::Load(cell) => self.schedule([Emit(match cell.width {
                Width::Byte => Op::LoadByte(cell.offset),
                Width::Int => Op::LoadInt(cell.offset),
                Width::Long => Op::Load(Operand::Cell(cell)),
            })]),
            Term::Register(register) => self.schedule([Emit(Op::Load(Operand::Register(register)))]),
            Term::Ask { query, argument } => self.schedule([Value(argument, free), Emit(Op::Ask(query))]),
            Term::Index { index, length, name } => {
                self.schedule([
                    Value(index, free),
                    Checked(Op::Bound(length), Hazard::Index { length }, name),
                ]);
            }
            Term::Choice { condition, then, otherwise } => {
                let (yes, no, end) = (self.label(), self.label(), self.label());
                self.schedule([Label(no), Value(otherwise, free), Label(end)]);
                let test = Branch(condition, Exits { yes, no }, free);
                self.schedule([test, Label(yes), Value(then, free), Emit(Op::Jump(end))]);
            }
            Term::Element { row, fixed, index, name } => {
                let checked = |op| Checked(op, Hazard::Index { length: row.length }, name);
                match self.as_byte_element(row, index) {
                    _ if fixed => self.schedule([Value(index, free), checked(Op::LoadFixed(row))]),
                    Some(element) => self.schedule([checked(Op::LoadByteElement(element))]),
                    None => self.schedule([Value(index, free), checked(Op::LoadElement(row))]),
                }
            }
            Term::Binary { operator: Operator::And | Operator::Or, .. } => {
                let (yes, no, end) = (self.label(), self.label(), self.label());
                self.schedule([Label(no), Emit(Op::Constant(0)), Label(end)]);
                let test = Branch(term, Exits { yes, no }, free);
                self.schedule([test, Label(yes), Emit(Op::Constant(1)), Emit(Op::Jump(end))]);
            }
            Term::Binary { operator, left, right, span } => {
                let (scaled, offset) = self.terms.split(term, Operator::Add).unwrap_or((term, 0));
                let (inner, factor) = self.terms.split(scaled, Operator::Multiply).unwrap_or((scaled, 1));
                if (factor, offset) != (1, 0) {
                    return self.schedule([Value(inner, free), Emit(Op::Affine(factor, offset))]);
                }
                self.combine(left, right, free, |operand, reversed| {
                    let op = if reversed { Op::ApplyReversed } else { Op::Apply }(operator, operand);
                    let divides = matches!(operator, Operator::Divide | Operator::Remainder);
                    if divides { Checked(op, Hazard::Division, span) } else { Emit(op) }
                });
            }
        }
    }

    /// Schedules code that gets one operand into the accumulator, and then `last` of the other operand.
    /// `last` is also told whether the accumulator holds the right one.
    fn combine(&mut self, left: TermId, right: TermId, free: u8, last: impl Fn(Operand, bool) -> Task) {
        use Task::{Emit, Value};
        match (self.as_operand(left), self.as_operand(right)) {
            (_, Some(right)) => self.schedule([Value(left, free), last(right, false)]),
            (Some(left), _) => self.schedule([Value(right, free), last(left, true)]),
            _ => {
                let left_first = self.terms.need(left) >= self.terms.need(right);
                let (first, second) = if left_first { (left, right) } else { (right, left) };
                let last = last(Operand::Register(free), left_first);
                self.schedule([Value(first, free), Emit(Op::Save(free)), Value(second, free + 1), last]);
            }
        }
    }

    /// Schedules code that leaves by `exits.yes` if `term` is not zero, and by `exits.no` if it is.
    fn branch(&mut self, term: TermId, exits: Exits, free: u8) {
        use Task::{Branch, Emit, Label};
        let Exits { yes, no } = exits;
        match self.terms.get(term) {
            Term::Constant(value) => self.schedule([Emit(Op::Jump(if value != 0 { yes } else { no }))]),
            Term::Binary { operator: operator @ (Operator::And | Operator::Or), left, right, .. } => {
                let on = self.label();
                let first =
                    if operator == Operator::And { Exits { yes: on, no } } else { Exits { yes, no: on } };
                self.schedule([Branch(left, first, free), Label(on), Branch(right, exits, free)]);
            }
            Term::Binary { operator, left, right, .. } if operator.is_comparison() => {
                match (operator, self.terms.as_constant(right)) {
                    (Operator::NotEqual, Some(0)) => self.schedule([Branch(left, exits, free)]),
                    (Operator::Equal, Some(0)) => self.schedule([Branch(left, opposite(exits), free)]),
                    (_, Some(constant)) => self.compare_with_constant(left, operator, constant, exits, free),
                    (_, None) => self.compare(left, operator, right, exits, free),
                }
            }
            _ => self.compare_with_constant(term, Operator::NotEqual, 0, exits, free),
        }
    }

    fn compare(&mut self, left: TermId, comparison: Operator, right: TermId, exits: Exits, free: u8) {
        if let Some((left, right)) = self.as_byte(left).zip(self.as_byte(right)) {
            return self.schedule([Task::Emit(Op::CompareBytes(
                Orderings::of(comparison),
                left,
                right,
                exits,
            ))]);
        }
        self.combine(left, right, free, |operand, reversed| {
            let comparison = comparison.mirrored().filter(|_| reversed).unwrap_or(comparison);
            Task::Emit(Op::Compare(Orderings::of(comparison), operand, exits))
        });
    }

    fn compare_with_constant(&mut self, term: TermId, comparison: Operator, to: i32, exits: Exits, free: u8) {
        use Task::{Checked, Emit, Value};
        // Each comparison, or its negation, is a non-empty interval.
        let (low, high, exits) = match comparison {
            Operator::Equal => (to, to, exits),
            Operator::NotEqual => (to, to, opposite(exits)),
            Operator::AtMost => (i32::MIN, to, exits),
            Operator::Greater => (i32::MIN, to, opposite(exits)),
            Operator::AtLeast => (to, i32::MAX, exits),
            _ => (to, i32::MAX, opposite(exits)),
        };
        let interval = Interval { low, extent: high.abs_diff(low) };
        match self.terms.get(term) {
            Term::Load(cell) => {
                if let Some(op) = test_cell(cell, low, high, exits) {
                    return self.schedule([Emit(op)]);
                }
            }
            Term::Element { row, fixed: false, index, name } => {
                if let Some(element) = self.as_byte_element(row, index) {
                    let op = Op::ElementWithin(element, interval, exits);
                    return self.schedule([Checked(op, Hazard::Index { length: row.length }, name)]);
                }
            }
            _ => {}
        }
        self.schedule([Value(term, free), Emit(Op::Within(interval, exits))]);
    }

    fn as_operand(&self, term: TermId) -> Option<Operand> {
        match self.terms.get(term) {
            Term::Constant(value) => Some(Operand::Constant(value)),
            Term::Load(cell) => Some(Operand::Cell(cell)),
            _ => None,
        }
    }

    /// The offset of a byte variable.
    fn as_byte(&self, term: TermId) -> Option<u32> {
        if let Term::Load(Cell { offset, width: Width::Byte }) = self.terms.get(term) {
            Some(offset)
        } else {
            None
        }
    }

    fn as_byte_element(&self, row: Row, index: TermId) -> Option<ByteElement> {
        let (variable, bias) = self.terms.split(index, Operator::Add).unwrap_or((index, 0));
        let index = self.as_byte(variable).filter(|_| row.width == Width::Byte)?;
        Some(ByteElement { offset: row.offset, length: row.length, index, bias })
    }

    fn as_move(&self, statement: Statement) -> Option<Move> {
        let Statement::Store { cell: Cell { offset: to, width: Width::Byte }, value } = statement else {
            return None;
        };
        let (source, add) = self.terms.split(value, Operator::Add).unwrap_or((value, 0));
        match self.terms.get(source) {
            Term::Constant(constant) => Some(Move { to, from: to, mask: 0, add: constant as u8 }),
            // The first byte of a wider value is all that a byte keeps of it.
            Term::Load(cell) => Some(Move { to, from: cell.offset, mask: 0xff, add: add as u8 }),
            _ => None,
        }
    }
}

fn opposite(exits: Exits) -> Exits {
    Exits { yes: exits.no, no: exits.yes }
}

/// The opposite of a test that does not hold of every value.
fn complement(test: Test) -> Test {
    Test { low: test.low.wrapping_add(test.extent).wrapping_add(1), extent: !test.extent - 1, ..test }
}

/// A branch on whether `cell` is in `low..=high`, unless it has 32 bits.
fn test_cell(cell: Cell, low: i32, high: i32, exits: Exits) -> Option<Op> {
    let Field { offset, mask, shift } = Field::of(cell)?;
    let (least, most) = if cell.width == Width::Byte { (0, 0xff) } else { (-0x8000, 0x7fff) };
    let (low, high) = (low.max(least), high.min(most));
    Some(if low > high {
        Op::Jump(exits.no)
    } else if (low, high) == (least, most) {
        Op::Jump(exits.yes)
    } else {
        Op::Test(
            Test { offset, mask, low: (low << shift) as u16, extent: ((high - low) << shift) as u16 },
            exits,
        )
    })
}
