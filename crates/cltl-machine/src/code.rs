//! The interpreter of compiled guards and effects.
//!
//! Much of a model never reaches the interpreter. A comparison of a variable with a constant is a [`Test`],
//! and `x = c`, `x = y` and `x = y + c` on bytes are a [`Move`]: each is one formula with no branch, whatever
//! the operator. A [`Guard`] starts with a test and an [`Effect`] with a run of moves, and only what remains
//! is dispatched, on an accumulator machine whose jumps all go forward.

use std::sync::Arc;

use crate::layout::{Cell, Width};
use crate::op::{Address, FAIL, Move, Op, Operand, PASS, Test};
use crate::trap::{Site, Trap};

/// The first register of the message in transit. Those below hold operands.
pub const MESSAGE: u8 = 32;
/// The number of registers.
pub const REGISTERS: u8 = 64;

/// Room for intermediate values, and for a message from one piece of code to the next.
#[derive(Debug)]
pub struct Registers([i32; REGISTERS as usize]);

impl Default for Registers {
    fn default() -> Self {
        Self::new()
    }
}

impl Registers {
    /// All zero.
    #[inline]
    pub fn new() -> Self {
        Self([0; REGISTERS as usize])
    }

    /// Puts a value where a [`Term::Register`](crate::Term::Register) reads it.
    #[inline(always)]
    pub fn set(&mut self, register: u8, value: i32) {
        *self.at(register) = value;
    }

    #[inline(always)]
    fn at(&mut self, register: u8) -> &mut i32 {
        &mut self.0[usize::from(register % REGISTERS)]
    }
}

/// What code runs on.
pub trait Memory {
    /// Why a run can fail.
    type Error: From<Trap>;

    /// The state to read.
    fn state(&self) -> &[u8];

    /// Only effects write, so the default has nothing to write to.
    fn state_mut(&mut self) -> Option<&mut [u8]> {
        None
    }

    /// The value of a [`Term::Ask`](crate::Term::Ask). A front end that emits one must give this.
    fn ask(&self, query: u32, _argument: i32) -> Result<i32, Self::Error> {
        unreachable!("question {query} was put to a memory that takes none")
    }
}

impl Memory for &[u8] {
    type Error = Trap;

    #[inline]
    fn state(&self) -> &[u8] {
        self
    }
}

impl Memory for &mut [u8] {
    type Error = Trap;

    #[inline]
    fn state(&self) -> &[u8] {
        self
    }

    #[inline]
    fn state_mut(&mut self) -> Option<&mut [u8]> {
        Some(self)
    }
}

/// A condition: a test, and then the code at `rest`.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub(crate) test: Test,
    pub(crate) rest: Address,
}

impl Guard {
    /// The value, if the test alone decides it.
    #[inline(always)]
    pub fn glance(self, state: &[u8]) -> Option<bool> {
        if self.test.holds(state) { (self.rest == PASS).then_some(true) } else { Some(false) }
    }
}

/// Assignments: some moves, and then the code at `rest`.
#[derive(Clone, Debug)]
pub struct Effect {
    pub(crate) moves: Box<[Move]>,
    pub(crate) rest: Address,
}

/// The operations of some guards, effects and values.
#[derive(Clone, Debug)]
pub struct Code {
    pub(crate) ops: Vec<Op>,
    /// The values of constants, laid out like a state.
    pub(crate) constants: Arc<[u8]>,
    /// In order of address.
    pub(crate) sites: Vec<Site>,
}

impl Code {
    /// The values of constants, laid out like a state.
    pub fn constants(&self) -> &Arc<[u8]> {
        &self.constants
    }

    /// The operation behind a trap.
    ///
    /// # Panics
    ///
    /// If the trap comes from other code.
    pub fn site(&self, trap: Trap) -> Site {
        let found = self.sites.binary_search_by_key(&trap.address, |site| site.address);
        self.sites[found.expect("every operation that can trap has a site")]
    }

    /// Whether `guard` holds.
    #[inline(always)]
    pub fn allows<M: Memory>(
        &self,
        guard: Guard,
        memory: M,
        registers: &mut Registers,
    ) -> Result<bool, M::Error> {
        let state = memory.state();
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
                _ => return Ok(self.run(next, memory, registers)? != 0),
            };
        }
        Ok(next == PASS)
    }

    /// Carries out `effect`.
    #[inline(always)]
    pub fn apply<M: Memory>(
        &self,
        effect: &Effect,
        mut memory: M,
        registers: &mut Registers,
    ) -> Result<(), M::Error> {
        write(&mut memory, |state| effect.moves.iter().for_each(|step| step.apply(state)));
        if effect.rest != PASS {
            self.run(effect.rest, memory, registers)?;
        }
        Ok(())
    }

    /// Runs the code that [`Emitter::value`](crate::Emitter::value) put at `start`, and gives its value.
    pub fn run<M: Memory>(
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
                Op::Ask(query) => value = memory.ask(query, value)?,
                Op::Bound(length) if (value as u32) < length => {}
                Op::Bound(_) | Op::Trap => return Err(trap(value).into()),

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
                Op::Clear(offset, bytes) => {
                    write(&mut memory, |state| state[offset as usize..][..bytes as usize].fill(0));
                }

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
