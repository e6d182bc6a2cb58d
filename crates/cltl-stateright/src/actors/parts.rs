//! A state as the numbers of its parts, and those as a few bytes.

use smallvec::SmallVec;

/// Seven bits of a number in each byte, the last of which has its high bit clear.
pub(super) type Bytes = SmallVec<[u8; 32]>;

/// Two states are equal exactly if these are.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Parts {
    pub(super) history: usize,
    /// The envelope that a duplicating network delivered last.
    pub(super) last: Option<usize>,
    /// What each actor has to itself.
    pub(super) locals: Vec<usize>,
    /// The envelopes in the network, in the order that [`Post`](super::post::Post) keeps.
    pub(super) mail: Vec<usize>,
}

impl Parts {
    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self) {
        (self.history, self.last) = (other.history, other.last);
        self.locals.clone_from(&other.locals);
        self.mail.clone_from(&other.mail);
    }

    #[inline]
    pub(super) fn to_bytes(&self) -> Bytes {
        let mut bytes = Bytes::new();
        let mut write = |mut number: usize| {
            while number >= 0x80 {
                bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            bytes.push(number as u8);
        };
        write(self.history);
        write(self.last.map_or(0, |last| last + 1));
        self.locals.iter().chain(&self.mail).for_each(|&number| write(number));
        bytes
    }

    #[inline]
    pub(super) fn read(&mut self, bytes: &[u8], actors: usize) {
        self.locals.clear();
        self.mail.clear();
        let (mut number, mut shift, mut position) = (0, 0, 0);
        for &byte in bytes {
            number |= usize::from(byte & 0x7f) << shift;
            shift += 7;
            if byte < 0x80 {
                match position {
                    0 => self.history = number,
                    1 => self.last = number.checked_sub(1),
                    _ if position < 2 + actors => self.locals.push(number),
                    _ => self.mail.push(number),
                }
                (number, shift, position) = (0, 0, position + 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_come_back() {
        let mail = (0..usize::BITS).flat_map(|bits| [(1 << bits) - 1, 1 << bits]).collect();
        let parts = Parts { history: usize::MAX, last: Some(127), locals: vec![0, 128], mail };
        let mut back = Parts::default();
        back.read(&parts.to_bytes(), 2);
        assert_eq!(back, parts);
    }
}
