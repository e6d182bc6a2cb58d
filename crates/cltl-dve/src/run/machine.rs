//! The machine that runs compiled guards and effects.
//!
//! Much of a model never reaches the interpreter. A comparison of a variable with a constant is a [`Test`],
//! and `x = c`, `x = y` and `x = y + c` on bytes are a [`Move`]: each is one formula with no branch, whatever
//! the operator. A [`Guard`] starts with a test and an [`Effect`] with a run of moves, and only what remains
//! is dispatched, on an accumulator machine whose jumps all go forward.
//!
//! Every function here expects a state of the model's length.

use std::sync::Arc;

use crate::layout::{Cell, Row, Width, bytes_at};
use crate::operator::Operator;

/// The position of an operation.
pub(crate) type Address = u32;
/// A jump here ends the run with 1.
pub(crate) const PASS: Address = Address::MAX;
/// A jump here ends the run with 0.
pub(crate) const FAIL: Address = Address::MAX - 1;

/// The first register of the message in transit. Those below hold operands.
pub(crate) const MESSAGE: u8 = 32;
/// The number of registers.
pub(crate) const REGISTERS: u8 = 64;

pub(crate) struct Registers([i32; REGISTERS as usize]);

impl Registers {
    #[inline]
    pub(crate) fn new() -> Self {
        Self([0; REGISTERS as usize])
    }

    #[inline(always)]
    fn at(&mut self, register: u8) -> &mut i32 {
        &mut self.0[usize::from(register % REGISTERS)]
    }
}

/// Whether some bits of two adjacent bytes lie in an interval, which may wrap around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Test {
    pub(crate) offset: u32,
    pub(crate) mask: u16,
    pub(crate) low: u16,
    pub(crate) extent: u16,
}

impl Test {
    pub(crate) const ALWAYS: Self = Self { offset: 0, mask: 0, low: 0, extent: 0 };
    pub(crate) const NEVER: Self = Self { low: 1, ..Self::ALWAYS };

    #[inline(always)]
    pub(crate) fn holds(self, state: &[u8]) -> bool {
        let bits = u16::from_le_bytes(bytes_at(state, self.offset as usize)) & self.mask;
        bits.wrapping_sub(self.low) <= self.extent
    }
}

/// The values `low..=low + extent`, which may wrap around.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) low: i32,
    pub(crate) extent: u32,
}

impl Interval {
    #[inline(always)]
    fn contains(self, value: i32) -> bool {
        value.wrapping_sub(self.low) as u32 <= self.extent
    }
}

/// A set of outcomes of a comparison: bit 0 for less, 1 for equal and 2 for greater.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orderings(u8);

impl Orderings {
    pub(crate) fn of(comparison: Operator) -> Self {
        Self((0..3).map(|bit| u8::from(comparison.apply(bit, 1) == Some(1)) << bit).sum())
    }

    #[inline(always)]
    fn relate(self, left: i32, right: i32) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 != 0
    }

    #[inline(always)]
    fn relate_bytes(self, state: &[u8], left: u32, right: u32) -> bool {
        self.relate(state[left as usize].into(), state[right as usize].into())
    }
}

/// `state[to] = (state[from] & mask) + add`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) to: u32,
    pub(crate) from: u32,
    pub(crate) mask: u8,
    pub(crate) add: u8,
}

impl Move {
    #[inline(always)]
    fn apply(self, state: &mut [u8]) {
        state[self.to as usize] = (state[self.from as usize] & self.mask).wrapping_add(self.add);
    }
}

/// `a[i + bias]`, for an array of bytes and a byte variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteElement {
    pub(crate) offset: u32,
    pub(crate) length: u32,
    pub(crate) index: u32,
    pub(crate) bias: i32,
}

impl ByteElement {
    /// The position of the element, or the index that is out of range.
    #[inline(always)]
    fn locate(self, state: &[u8]) -> Result<usize, i32> {
        let index = i32::from(state[self.index as usize]).wrapping_add(self.bias);
        if (index as u32) < self.length { Ok(self.offset as usize + index as usize) } else { Err(index) }
    }
}

/// What a proposition can ask beyond the values in the state. The numbers are processes and channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Deadlock,
    Enabled(u32),
    Moves(u32),
    Uses(u32),
    Sends(u32),
    Receives(u32),
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Operand {
    Constant(i32),
    Cell(Cell),
    Register(u8),
}

/// Where a branch leads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exits {
    pub(crate) yes: Address,
    pub(crate) no: Address,
}

impl Exits {
    #[inline(always)]
    fn take(self, condition: bool) -> Address {
        if condition { self.yes } else { self.no }
    }
}

/// An operation. Values come from the accumulator, and go to it, unless another place is named.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Op {
    Constant(i32),
    LoadByte(u32),
    LoadInt(u32),
    Load(Operand),
    /// Reads the element that the accumulator indexes.
    LoadElement(Row),
    /// The same, in the model's constants.
    LoadFixed(Row),
    LoadByteElement(ByteElement),
    Ask(Query),

    /// Multiplies, then adds.
    Affine(i32, i32),
    /// `accumulator op operand`
    Apply(Operator, Operand),
    /// `operand op accumulator`
    ApplyReversed(Operator, Operand),
    Wrap(Width),

    Save(u8),
    Store(Cell),
    /// Writes a register to the element that the accumulator indexes.
    StoreElement(Row, u8),
    StoreByteElement(ByteElement),
    Move(Move),
    Dequeue(Row),

    Test(Test, Exits),
    Within(Interval, Exits),
    ElementWithin(ByteElement, Interval, Exits),
    /// Compares the bytes at two offsets.
    CompareBytes(Orderings, u32, u32, Exits),
    Compare(Orderings, Operand, Exits),
    Jump(Address),
    Return,
}

/// An operation that could not be done, and the index that it was given if it takes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trap {
    pub(crate) address: Address,
    pub(crate) index: i32,
}

/// What code runs on.
pub(crate) trait Memory {
    type Error: From<Trap>;

    fn state(&self) -> &[u8];

    /// Only effects write, so the default has nothing to write to.
    fn state_mut(&mut self) -> Option<&mut [u8]> {
        None
    }

    /// Only propositions ask.
    fn ask(&self, _query: Query) -> Result<bool, Self::Error> {
        Ok(false)
    }
}

impl Memory for &[u8] {
    type Error = Trap;

    fn state(&self) -> &[u8] {
        self
    }
}

impl Memory for &mut [u8] {
    type Error = Trap;

    fn state(&self) -> &[u8] {
        self
    }

    fn state_mut(&mut self) -> Option<&mut [u8]> {
        Some(self)
    }
}

/// A condition: a test, and then the code at `rest`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guard {
    pub(crate) test: Test,
    pub(crate) rest: Address,
}

/// Assignments: some moves, and then the code at `rest`.
#[derive(Clone, Debug)]
pub(crate) struct Effect {
    pub(crate) moves: Box<[Move]>,
    pub(crate) rest: Address,
}

#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub(crate) ops: Vec<Op>,
    /// The values of constants, laid out like a state.
    pub(crate) constants: Arc<[u8]>,
}

impl Code {
    #[inline(always)]
    pub(crate) fn allows(&self, guard: Guard, state: &[u8], registers: &mut Registers) -> Result<bool, Trap> {
        if !guard.test.holds(state) {
            return Ok(false);
        }
        // The commonest branches need no accumulator, and are taken here to save the call.
        let mut next = guard.rest;
        while next < FAIL {
            next = match self.ops[next as usize] {
                Op::Test(test, exits) => exits.take(test.holds(state)),
                Op::CompareBytes(orderings, left, right, exits) => {
                    exits.take(orderings.relate_bytes(state, left, right))
                }
                _ => return Ok(self.run(next, state, registers)? != 0),
            };
        }
        Ok(next == PASS)
    }

    #[inline(always)]
    pub(crate) fn apply(
        &self,
        effect: &Effect,
        state: &mut [u8],
        registers: &mut Registers,
    ) -> Result<(), Trap> {
        for step in &effect.moves {
            step.apply(state);
        }
        if effect.rest != PASS {
            self.run(effect.rest, state, registers)?;
        }
        Ok(())
    }

    /// Runs from `start` to a `Return`, or to a jump to [`PASS`] or [`FAIL`].
    pub(crate) fn run<M: Memory>(
        &self,
        start: Address,
        mut memory: M,
        registers: &mut Registers,
    ) -> Result<i32, M::Error> {
        let mut next = start;
        let mut value = 0;
        while let Some(op) = self.ops.get(next as usize) {
            let address = next;
            next += 1;
            let trap = |index| Trap { address, index };
            let state = memory.state();
            match *op {
                Op::Constant(constant) => value = constant,
                Op::LoadByte(offset) => value = Cell { offset, width: Width::Byte }.read(state),
                Op::LoadInt(offset) => value = Cell { offset, width: Width::Int }.read(state),
                Op::Load(operand) => value = fetch(operand, state, registers),
                Op::LoadElement(row) => value = row.get(value).ok_or(trap(value))?.read(state),
                Op::LoadFixed(row) => value = row.get(value).ok_or(trap(value))?.read(&self.constants),
                Op::LoadByteElement(element) => value = state[element.locate(state).map_err(trap)?].into(),
                Op::Ask(query) => value = memory.ask(query)?.into(),

                Op::Affine(factor, offset) => value = value.wrapping_mul(factor).wrapping_add(offset),
                Op::Apply(operator, operand) => {
                    value = operator.apply(value, fetch(operand, state, registers)).ok_or(trap(0))?;
                }
                Op::ApplyReversed(operator, operand) => {
                    value = operator.apply(fetch(operand, state, registers), value).ok_or(trap(0))?;
                }
                Op::Wrap(width) => value = width.wrap(value),

                Op::Save(register) => *registers.at(register) = value,
                Op::Store(cell) => write(&mut memory, |state| cell.write(state, value)),
                Op::StoreElement(row, register) => {
                    let cell = row.get(value).ok_or(trap(value))?;
                    write(&mut memory, |state| cell.write(state, *registers.at(register)));
                }
                Op::StoreByteElement(element) => {
                    let at = element.locate(state).map_err(trap)?;
                    write(&mut memory, |state| state[at] = value as u8);
                }
                Op::Move(step) => write(&mut memory, |state| step.apply(state)),
                Op::Dequeue(row) => write(&mut memory, |state| row.dequeue(state)),

                Op::Test(test, exits) => next = exits.take(test.holds(state)),
                Op::Within(interval, exits) => next = exits.take(interval.contains(value)),
                Op::ElementWithin(element, interval, exits) => {
                    next = exits.take(interval.contains(state[element.locate(state).map_err(trap)?].into()));
                }
                Op::CompareBytes(orderings, left, right, exits) => {
                    next = exits.take(orderings.relate_bytes(state, left, right));
                }
                Op::Compare(orderings, operand, exits) => {
                    next = exits.take(orderings.relate(value, fetch(operand, state, registers)));
                }
                Op::Jump(target) => next = target,
                Op::Return => return Ok(value),
            }
        }
        Ok((next == PASS).into())
    }
}

#[inline(always)]
fn fetch(operand: Operand, state: &[u8], registers: &mut Registers) -> i32 {
    match operand {
        Operand::Constant(constant) => constant,
        Operand::Cell(cell) => cell.read(state),
        Operand::Register(register) => *registers.at(register),
    }
}

#[inline(always)]
fn write(memory: &mut impl Memory, edit: impl FnOnce(&mut [u8])) {
    if let Some(state) = memory.state_mut() {
        edit(state);
    }
}
