//! Formulas and words from bytes. Every string of bytes makes one, and a short string makes a small one.

use cltl::{Formula, Letter, Word};

/// A supply of choices, which gives 0 once its bytes are spent.
#[derive(Debug)]
pub struct Choices<'a>(std::slice::Iter<'a, u8>);

impl<'a> Choices<'a> {
    /// One choice for each byte.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.iter())
    }

    /// A number below `count`, which is at most 256.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    /// Yes or no.
    pub fn flag(&mut self) -> bool {
        self.below(2) == 1
    }

    /// A formula over `a` and `b` with at most `depth` nested operators: of LTL<= if `cost`, else plain.
    pub fn formula(&mut self, depth: usize, cost: bool) -> Formula {
        let (a, b) = (Formula::proposition("a"), Formula::proposition("b"));
        let kinds = match (depth, cost) {
            (0, _) => 8,
            (_, false) => 20,
            (_, true) => 26,
        };
        let kind = self.below(kinds);
        let mut operand = |cost| self.formula(depth - 1, cost);
        match kind {
            0 => a,
            1 => b,
            2 => !a,
            3 => !b,
            4 => a.and(b),
            5 => a.or(b),
            6 => Formula::constant(true),
            7 => Formula::constant(false),
            8 => operand(cost).and(operand(cost)),
            9 => operand(cost).or(operand(cost)),
            10 => operand(false).implies(operand(cost)),
            11 => operand(false).iff(operand(false)),
            12 => !operand(false),
            13 => operand(cost).next(),
            14 => operand(cost).eventually(),
            15 => operand(cost).always(),
            16 => operand(cost).until(operand(cost)),
            17 => operand(cost).release(operand(cost)),
            18 => operand(cost).weak_until(operand(cost)),
            19 => operand(cost).strong_release(operand(cost)),
            20 | 21 => operand(cost).cost_until(operand(cost)),
            22 | 23 => operand(cost).cost_eventually(),
            24 => operand(cost).cost_eventually().always(),
            _ => operand(false).implies(operand(cost).cost_eventually()).always(),
        }
    }

    /// A word of at most seven letters over `propositions`.
    pub fn word(&mut self, propositions: Vec<String>) -> Word {
        let mut letters = |least: usize| -> Vec<Letter> {
            (0..least + self.below(4)).map(|_| propositions.iter().map(|_| self.flag()).collect()).collect()
        };
        let (prefix, cycle) = (letters(0), letters(1));
        Word::new(propositions, prefix, cycle).expect("the names differ and the cycle has a letter")
    }
}
