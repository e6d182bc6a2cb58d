//! Integer arithmetic as gates. A result is as wide as it needs to be, so nothing wraps.

use cltl_graph::LimitError;

use super::lexer::Operator;
use crate::error::{Error, Kind};
use crate::gates::Gates;
use crate::netlist::Lit;

const MAX_BITS: usize = 1 << 16;
const BITS: &str = "bits in a value";

/// Two's complement, lowest bit first. The last bit is the sign, and stands for all the higher ones.
#[derive(Clone, Debug)]
pub(super) struct Integer(Vec<Lit>);

impl Integer {
    /// `bits` is not empty.
    pub(super) fn signed(mut bits: Vec<Lit>) -> Self {
        while matches!(bits[..], [.., below, sign] if below == sign) {
            bits.pop();
        }
        Self(bits)
    }

    pub(super) fn unsigned(bits: impl IntoIterator<Item = Lit>) -> Self {
        Self::signed(bits.into_iter().chain([Lit::FALSE]).collect())
    }

    pub(super) fn constant(value: u128) -> Self {
        Self::unsigned((0..u128::BITS).map(|index| Lit::constant(value >> index & 1 == 1)))
    }

    pub(super) fn bits(&self) -> &[Lit] {
        &self.0
    }

    pub(super) fn bit(&self, index: usize) -> Lit {
        self.0[index.min(self.0.len() - 1)]
    }

    pub(super) fn sign(&self) -> Lit {
        self.bit(usize::MAX)
    }

    /// Its value, if that is a constant from 0 to 2^31.
    pub(super) fn as_index(&self) -> Option<usize> {
        let value =
            self.0.iter().rev().try_fold(0, |value: usize, bit| {
                Some(value.checked_mul(2)? + usize::from(bit.as_constant()?))
            });
        value.filter(|_| self.0.len() <= 32 && self.sign() == Lit::FALSE)
    }

    pub(super) fn apply(
        &self,
        operator: Operator,
        other: &Self,
        gates: &mut Gates<'_>,
    ) -> Result<Self, Error> {
        let truth = |lit| Self::unsigned([lit]);
        if matches!(operator, Operator::Multiply | Operator::Divide | Operator::Remainder) {
            let pairs = self.0.len().saturating_mul(other.0.len().max(self.0.len()));
            LimitError::ensure("pairs of bits in a product or a quotient", MAX_BITS, pairs)?;
        }
        Ok(match operator {
            Operator::Either | Operator::Both => {
                let both = [gates.any(&self.0), gates.any(&other.0)];
                truth(if operator == Operator::Both { gates.all(&both) } else { gates.any(&both) })
            }
            Operator::Or => self.bitwise(other, |a, b| gates.or(a, b)),
            Operator::Xor => self.bitwise(other, |a, b| gates.xor(a, b)),
            Operator::And => self.bitwise(other, |a, b| gates.and(a, b)),
            Operator::Equal | Operator::Unequal => {
                let difference = self.bitwise(other, |a, b| gates.xor(a, b));
                truth(gates.any(&difference.0).negated_if(operator == Operator::Equal))
            }
            Operator::Less => truth(self.subtract(other, gates).sign()),
            Operator::AtLeast => truth(!self.subtract(other, gates).sign()),
            Operator::Greater => truth(other.subtract(self, gates).sign()),
            Operator::AtMost => truth(!other.subtract(self, gates).sign()),
            Operator::ShiftLeft | Operator::ShiftRight => {
                self.shift(operator == Operator::ShiftLeft, other, gates)?
            }
            Operator::Add => self.add(other, Lit::FALSE, gates),
            Operator::Subtract => self.subtract(other, gates),
            Operator::Multiply => self.multiply(other, gates),
            Operator::Divide => self.divide(other, gates)?.0,
            Operator::Remainder => self.divide(other, gates)?.1,
        })
    }

    fn bitwise(&self, other: &Self, mut gate: impl FnMut(Lit, Lit) -> Lit) -> Self {
        let width = self.0.len().max(other.0.len());
        Self::signed((0..width).map(|index| gate(self.bit(index), other.bit(index))).collect())
    }

    pub(super) fn choose(condition: Lit, then: &Self, otherwise: &Self, gates: &mut Gates<'_>) -> Self {
        then.bitwise(otherwise, |a, b| gates.choose(condition, a, b))
    }

    pub(super) fn add(&self, other: &Self, mut carry: Lit, gates: &mut Gates<'_>) -> Self {
        let sum = (0..=self.0.len().max(other.0.len())).map(|index| {
            let (a, b) = (self.bit(index), other.bit(index));
            let differ = gates.xor(a, b);
            let bit = gates.xor(differ, carry);
            carry = gates.choose(differ, carry, a);
            bit
        });
        Self::signed(sum.collect())
    }

    fn subtract(&self, other: &Self, gates: &mut Gates<'_>) -> Self {
        self.add(&Self(other.0.iter().map(|&bit| !bit).collect()), Lit::TRUE, gates)
    }

    pub(super) fn negated_if(&self, condition: Lit, gates: &mut Gates<'_>) -> Self {
        let flipped = Self(self.0.iter().map(|&bit| gates.xor(bit, condition)).collect());
        flipped.add(&Self::constant(0), condition, gates)
    }

    fn shifted_left(&self, distance: usize) -> Self {
        Self::signed(std::iter::repeat_n(Lit::FALSE, distance).chain(self.0.iter().copied()).collect())
    }

    /// One stage for each bit of the distance.
    fn shift(&self, left: bool, distance: &Self, gates: &mut Gates<'_>) -> Result<Self, Error> {
        if distance.sign() != Lit::FALSE {
            return Err(Kind::Operand("this distance or index could be negative").into());
        }
        let mut result = self.clone();
        let stages = distance.0.iter().zip(0..).filter(|(bit, _)| **bit != Lit::FALSE);
        for (&bit, power) in stages {
            let stride = 2_usize.saturating_pow(power);
            let moved = if left {
                LimitError::ensure(BITS, MAX_BITS, result.0.len().saturating_add(stride))?;
                result.shifted_left(stride)
            } else {
                Self(result.0[stride.min(result.0.len() - 1)..].to_vec())
            };
            result = Self::choose(bit, &moved, &result, gates);
            within_limit(gates)?;
        }
        Ok(result)
    }

    fn multiply(&self, other: &Self, gates: &mut Gates<'_>) -> Self {
        let mut product = Self::constant(0);
        for (index, &bit) in other.0.iter().enumerate() {
            let part = Self(self.0.iter().map(|&own| gates.and(own, bit)).collect()).shifted_left(index);
            // The sign bit has a negative weight.
            let is_sign = index + 1 == other.0.len();
            product =
                if is_sign { product.subtract(&part, gates) } else { product.add(&part, Lit::FALSE, gates) };
        }
        product
    }

    /// The quotient, rounded toward zero, and the remainder.
    fn divide(&self, divisor: &Self, gates: &mut Gates<'_>) -> Result<(Self, Self), Error> {
        if divisor.as_index().is_none_or(|divisor| divisor == 0) {
            return Err(Kind::Operand("a divisor must be a constant from 1 to 2^31 - 1").into());
        }
        let magnitude = self.negated_if(self.sign(), gates);
        let (mut quotient, mut rest) = (Vec::new(), Self::constant(0));
        for &bit in magnitude.0.iter().rev() {
            let doubled = Self::signed([bit].into_iter().chain(rest.0).collect());
            let reduced = doubled.subtract(divisor, gates);
            quotient.push(!reduced.sign());
            let below_divisor = Self::choose(reduced.sign(), &doubled, &reduced, gates);
            rest = Self::unsigned((0..divisor.0.len()).map(|index| below_divisor.bit(index)));
        }
        let quotient = Self::unsigned(quotient.into_iter().rev());
        Ok((quotient.negated_if(self.sign(), gates), rest.negated_if(self.sign(), gates)))
    }
}

pub(super) fn within_limit(gates: &Gates<'_>) -> Result<(), LimitError> {
    LimitError::ensure("gates for the expressions of a question", 1 << 20, gates.added())
}
