//! The operations of the machine.

use crate::layout::{Cell, Row, Width, bytes_at};
use crate::operator::Operator;

/// The position of an operation.
pub type Address = u32;
/// A jump here ends the run with 1.
pub(crate) const PASS: Address = Address::MAX;
/// A jump here ends the run with 0.
pub(crate) const FAIL: Address = Address::MAX - 1;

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
    pub(crate) fn contains(self, value: i32) -> bool {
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
    pub(crate) fn relate(self, left: i32, right: i32) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn relate_bytes(self, state: &[u8], left: u32, right: u32) -> bool {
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
    pub(crate) fn apply(self, state: &mut [u8]) {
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
    pub(crate) fn locate(self, state: &[u8]) -> Result<usize, i32> {
        let index = i32::from(state[self.index as usize]).wrapping_add(self.bias);
        if (index as u32) < self.length { Ok(self.offset as usize + index as usize) } else { Err(index) }
    }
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
    pub(crate) fn take(self, condition: bool) -> Address {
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
    /// Asks the front end a question about the accumulator.
    Ask(u32),
    /// Traps unless the accumulator is an index below this.
    Bound(u32),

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
    /// Writes zeros to some bytes from an offset on.
    Clear(u32, u32),

    Test(Test, Exits),
    Within(Interval, Exits),
    ElementWithin(ByteElement, Interval, Exits),
    /// Compares the bytes at two offsets.
    CompareBytes(Orderings, u32, u32, Exits),
    Compare(Orderings, Operand, Exits),
    Jump(Address),
    Trap,
    Return,
}
