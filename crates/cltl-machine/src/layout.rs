//! Where values live in a state: a vector of bytes, little-endian, with no padding between values.

/// The fewest bytes in a state: tests read two at a time.
pub const SHORTEST_STATE: usize = 2;

/// The type of a stored value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    /// Unsigned, 8 bits.
    Byte,
    /// Signed, 16 bits.
    Int,
    /// Signed, 32 bits.
    Long,
}

impl Width {
    /// The narrowest type that holds `0..=largest`.
    pub fn holding(largest: u32) -> Self {
        match largest {
            0..=0xff => Self::Byte,
            0x100..=0x7fff => Self::Int,
            _ => Self::Long,
        }
    }

    /// The room that a value takes.
    #[inline]
    pub fn bytes(self) -> u32 {
        1 << self as u32
    }

    /// What `value` becomes when it is stored.
    #[inline]
    pub fn wrap(self, value: i32) -> i32 {
        match self {
            Self::Byte => (value as u8).into(),
            Self::Int => (value as i16).into(),
            Self::Long => value,
        }
    }
}

/// The place of one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    /// Its first byte.
    pub offset: u32,
    /// Its type.
    pub width: Width,
}

impl Cell {
    /// The value.
    #[inline(always)]
    pub fn read(self, state: &[u8]) -> i32 {
        let at = self.offset as usize;
        match self.width {
            Width::Byte => state[at].into(),
            Width::Int => i16::from_le_bytes(bytes_at(state, at)).into(),
            Width::Long => i32::from_le_bytes(bytes_at(state, at)),
        }
    }

    /// Stores as much of `value` as fits.
    #[inline(always)]
    pub fn write(self, state: &mut [u8], value: i32) {
        let at = self.offset as usize;
        match self.width {
            Width::Byte => state[at] = value as u8,
            Width::Int => state[at..at + 2].copy_from_slice(&(value as i16).to_le_bytes()),
            Width::Long => state[at..at + 4].copy_from_slice(&value.to_le_bytes()),
        }
    }
}

#[inline(always)]
pub(crate) fn bytes_at<const N: usize>(state: &[u8], at: usize) -> [u8; N] {
    let mut bytes = [0; N];
    bytes.copy_from_slice(&state[at..at + N]);
    bytes
}

/// A value of 8 or 16 bits as some bits of two adjacent bytes, so that reading it takes no branch on its type.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub(crate) offset: u32,
    pub(crate) mask: u16,
    pub(crate) shift: u8,
}

impl Field {
    /// Reads as 0 in any state.
    pub const ZERO: Self = Self { offset: 0, mask: 0, shift: 0 };

    /// The same place as `cell`, unless that is too wide.
    pub fn of(cell: Cell) -> Option<Self> {
        // A byte is read with the one before it, as the last has none behind it. The first is never the last.
        match (cell.width, cell.offset) {
            (Width::Byte, 0) => Some(Self { offset: 0, mask: 0x00ff, shift: 0 }),
            (Width::Byte, offset) => Some(Self { offset: offset - 1, mask: 0xff00, shift: 8 }),
            (Width::Int, offset) => Some(Self { offset, mask: 0xffff, shift: 0 }),
            (Width::Long, _) => None,
        }
    }

    /// The value, without a sign.
    #[inline(always)]
    pub fn read(self, state: &[u8]) -> u32 {
        u32::from(u16::from_le_bytes(bytes_at(state, self.offset as usize)) & self.mask) >> self.shift
    }
}

/// The place of `length` values in a row. A scalar is a row of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    /// The first byte of the first value.
    pub offset: u32,
    /// The number of values.
    pub length: u32,
    /// The type of each.
    pub width: Width,
}

impl Row {
    /// The place of one value, if `index` is in range.
    #[inline(always)]
    pub fn get(self, index: i32) -> Option<Cell> {
        ((index as u32) < self.length).then(|| self.cell(index as u32))
    }

    /// The place of one value, with no check.
    #[inline(always)]
    pub fn cell(self, index: u32) -> Cell {
        Cell { offset: self.offset + index * self.width.bytes(), width: self.width }
    }

    /// Drops the first value and puts a zero behind the last, so equal queues have equal bytes.
    pub(crate) fn dequeue(self, state: &mut [u8]) {
        let bytes = &mut state[self.offset as usize..self.cell(self.length).offset as usize];
        bytes.copy_within(self.width.bytes() as usize.., 0);
        self.cell(self.length - 1).write(state, 0);
    }
}
