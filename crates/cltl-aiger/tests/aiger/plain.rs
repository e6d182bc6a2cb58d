//! Circuits for tests: built by hand or at random, written as AIGER, and simulated one input valuation at a time.

use std::convert::Infallible;

use cltl_aiger::Circuit;
use cltl_automata::{Acceptance, DeadEnds, Marks, Proposition, PropositionError, Steps, System};
use proptest::collection::vec;
use proptest::prelude::*;

/// Literals are those of binary AIGER.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plain {
    pub(crate) inputs: usize,
    pub(crate) latches: Vec<(usize, Option<bool>)>,
    pub(crate) gates: Vec<[usize; 2]>,
    pub(crate) outputs: Vec<usize>,
    pub(crate) bad: Vec<usize>,
    pub(crate) constraints: Vec<usize>,
    pub(crate) justice: Vec<Vec<usize>>,
    pub(crate) fairness: Vec<usize>,
    pub(crate) symbols: String,
}

impl Plain {
    /// The latches start at 0 and stay there.
    pub(crate) fn new(inputs: usize, latches: usize) -> Self {
        Self { inputs, latches: vec![(0, Some(false)); latches], ..Self::default() }
    }

    pub(crate) fn input(&self, index: usize) -> usize {
        2 * (1 + index)
    }

    pub(crate) fn latch(&self, index: usize) -> usize {
        self.input(self.inputs + index)
    }

    pub(crate) fn and(&mut self, a: usize, b: usize) -> usize {
        self.gates.push([a, b]);
        self.latch(self.latches.len() + self.gates.len() - 1)
    }

    pub(crate) fn or(&mut self, a: usize, b: usize) -> usize {
        self.and(a ^ 1, b ^ 1) ^ 1
    }

    pub(crate) fn choose(&mut self, condition: usize, then: usize, otherwise: usize) -> usize {
        let (then, otherwise) = (self.and(condition, then), self.and(condition ^ 1, otherwise));
        self.or(then, otherwise)
    }

    /// Makes the latches count the cycles.
    pub(crate) fn counting(mut self) -> Self {
        let mut carry = 1;
        for index in 0..self.latches.len() {
            let bit = self.latch(index);
            self.latches[index].0 = self.choose(carry, bit ^ 1, bit);
            carry = self.and(carry, bit);
        }
        self
    }

    /// Names `width` entries of a section, from `first` on, as a bus.
    pub(crate) fn bus(mut self, section: char, first: usize, width: usize, name: &str) -> Self {
        self.symbols.extend((0..width).map(|bit| format!("{section}{} {name}[{bit}]\n", first + bit)));
        self
    }

    fn variables(&self) -> usize {
        self.inputs + self.latches.len() + self.gates.len()
    }

    /// The counts after `M`, and the lines from the latches to the fairness constraints.
    fn sections(&self, rename: impl Fn(usize) -> usize, ascii: bool) -> String {
        let counts = [self.bad.len(), self.constraints.len(), self.justice.len(), self.fairness.len()];
        let counts: String = counts.map(|count| format!(" {count}")).concat();
        let (latches, outputs, gates) = (self.latches.len(), self.outputs.len(), self.gates.len());
        let mut text = format!("{} {latches} {outputs} {gates}{counts}\n", self.inputs);
        let line = |&literal: &usize| format!("{}\n", rename(literal));
        text.extend((0..self.inputs).filter(|_| ascii).map(|index| line(&self.input(index))));
        for (index, &(next, initial)) in self.latches.iter().enumerate() {
            let own = rename(self.latch(index));
            text += &if ascii { format!("{own} ") } else { String::new() };
            text += &format!("{} {}\n", rename(next), initial.map_or(own, usize::from));
        }
        text.extend(self.outputs.iter().chain(&self.bad).chain(&self.constraints).map(line));
        text.extend(self.justice.iter().map(|signals| format!("{}\n", signals.len())));
        text.extend(self.justice.iter().flatten().chain(&self.fairness).map(line));
        text
    }

    /// With the variables numbered backwards and with gaps, and each gate before its operands.
    pub(crate) fn ascii(&self) -> String {
        let most = 3 * self.variables();
        let rename = |code: usize| if code < 2 { code } else { 2 * (most + 3 - 3 * (code / 2)) + code % 2 };
        let mut text = format!("aag {most} {}", self.sections(rename, true));
        for (index, &[a, b]) in self.gates.iter().enumerate().rev() {
            text +=
                &format!("{} {} {}\n", rename(self.latch(self.latches.len() + index)), rename(a), rename(b));
        }
        text + &self.symbols
    }

    pub(crate) fn binary(&self) -> Vec<u8> {
        let mut bytes =
            format!("aig {} {}", self.variables(), self.sections(|code| code, false)).into_bytes();
        for (index, &[a, b]) in self.gates.iter().enumerate() {
            for mut difference in [self.latch(self.latches.len() + index) - a.max(b), a.abs_diff(b)] {
                while difference >= 128 {
                    bytes.push(128 + (difference % 128) as u8);
                    difference /= 128;
                }
                bytes.push(difference as u8);
            }
        }
        [bytes, self.symbols.clone().into_bytes()].concat()
    }

    pub(crate) fn circuit(&self) -> Circuit {
        Circuit::from_bytes(&self.binary()).unwrap()
    }

    /// The value of every literal.
    pub(crate) fn values(&self, state: u32, inputs: u32) -> Vec<bool> {
        let mut values = vec![false, true];
        let sources =
            (0..self.inputs).map(|bit| inputs >> bit).chain((0..self.latches.len()).map(|bit| state >> bit));
        values.extend(sources.flat_map(|bits| [bits % 2 == 1, bits % 2 == 0]));
        for &[a, b] in &self.gates {
            values.extend([values[a] && values[b], !(values[a] && values[b])]);
        }
        values
    }

    /// The next state, if the constraints hold.
    pub(crate) fn next(&self, values: &[bool]) -> Option<u32> {
        let next = self.latches.iter().rev().fold(0, |state, latch| 2 * state + u32::from(values[latch.0]));
        self.constraints.iter().all(|&constraint| values[constraint]).then_some(next)
    }

    /// The inputs, the values and the next state of each cycle that the constraints allow.
    pub(crate) fn cycles(&self, state: u32) -> impl Iterator<Item = (u32, Vec<bool>, u32)> {
        (0..1 << self.inputs).filter_map(move |inputs| {
            let values = self.values(state, inputs);
            self.next(&values).map(|next| (inputs, values, next))
        })
    }
}

impl System for Plain {
    type State = u32;
    type Action = u32;
    type Error = Infallible;

    fn initial_states(&self) -> Vec<u32> {
        let fits = |state: &u32| {
            let mut latches = self.latches.iter().enumerate();
            latches
                .all(|(bit, (_, initial))| initial.is_none_or(|initial| initial == (state >> bit & 1 == 1)))
        };
        (0..1 << self.latches.len()).filter(fits).collect()
    }

    fn successors(&self, &state: &u32, steps: &mut Steps<u32, u32>) -> Result<(), Infallible> {
        for (inputs, values, next) in self.cycles(state) {
            let marks =
                self.fairness.iter().rev().fold(0, |marks, &signal| 2 * marks + u64::from(values[signal]));
            steps.push(inputs, next).marks(Marks::from_bits(marks));
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, u32, u32>, PropositionError> {
        let output = self.outputs[name[1..].parse::<usize>().unwrap()];
        Ok(Proposition::step(move |&state, &inputs| self.values(state, inputs)[output]))
    }

    fn acceptance(&self) -> Acceptance {
        Acceptance::generalized_buchi(self.fairness.len()).unwrap()
    }

    fn dead_ends(&self) -> DeadEnds {
        DeadEnds::Drop
    }
}

/// Circuits with three outputs, two bad states and one justice property.
pub(crate) fn circuits(
    inputs: std::ops::Range<usize>,
    latches: std::ops::Range<usize>,
) -> impl Strategy<Value = Plain> {
    let picks = |sizes: std::ops::Range<usize>| vec(any::<usize>(), sizes);
    let logic = vec((0..4_u8, any::<[usize; 3]>()), 0..24);
    let latches = vec((any::<usize>(), prop::option::weighted(0.8, any::<bool>())), latches);
    let sections = (picks(3..4), picks(2..3), vec(any::<[usize; 2]>(), 0..3), picks(0..3), picks(0..3));
    (inputs, latches, logic, sections).prop_map(|(inputs, latches, logic, sections)| {
        let mut plain = Plain::new(inputs, latches.len());
        // Conjunctions alone would make most signals constant.
        let mut signals: Vec<usize> = (0..2 * (1 + inputs + latches.len())).collect();
        for (kind, operands) in logic {
            let [a, b, c] = operands.map(|pick| signals[pick % signals.len()]);
            let signal = match kind {
                0 => plain.choose(a, b ^ 1, b),
                1 => plain.choose(a, b, c),
                _ => plain.and(a, b),
            };
            signals.extend([signal, signal ^ 1]);
        }
        let signal = |pick: usize| signals[pick % signals.len()];
        let all = |picks: Vec<usize>| picks.into_iter().map(signal).collect::<Vec<_>>();
        let (outputs, bad, constraints, justice, fairness) = sections;
        plain.latches = latches.into_iter().map(|(next, initial)| (signal(next), initial)).collect();
        plain.constraints = constraints.into_iter().map(|[a, b]| plain.or(signal(a), signal(b))).collect();
        plain.bad = bad.into_iter().map(|pick| plain.and(signal(pick), signal(pick >> 20))).collect();
        Plain { outputs: all(outputs), justice: vec![all(justice)], fairness: all(fairness), ..plain }
    })
}
