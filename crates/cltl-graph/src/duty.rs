//! Fairness without marks: duties that nodes and transitions ask for, and that transitions serve.

use crate::{NodeId, Transition};

/// One fairness condition: a class of steps, a Streett pair, or an assumption of that shape.
///
/// A run neglects a *strong* duty if it asks for it infinitely often and serves it only finitely often. It neglects a *weak*
/// one if, from some point on, every node asks for it and no transition serves it. An accepting run neglects none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty(u32);

impl Duty {
    /// The duty with this number. Numbers are dense, below `2^31`, and not shared by a weak duty and a strong one.
    pub fn new(index: usize, strong: bool) -> Self {
        Self((index as u32) << 1 | u32::from(strong))
    }

    /// Its number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize >> 1
    }

    /// Whether it is strong.
    #[inline]
    pub fn is_strong(self) -> bool {
        self.0 & 1 == 1
    }
}

/// What a transition has to do with duties.
#[derive(Clone, Copy, Debug, Default)]
pub struct Account<'a> {
    /// The strong duties that it asks for.
    pub asked: &'a [Duty],
    /// The duties that it serves.
    pub served: &'a [Duty],
}

/// The duties of a [`Graph`](crate::Graph).
pub trait Duties {
    /// Those that `node` asks for, in rising order.
    fn of_node(&self, node: NodeId) -> &[Duty];

    /// Those that `transition` asks for and serves.
    fn of_transition(&self, transition: Transition) -> Account<'_>;
}

/// Strong duties that a part of a graph never serves, so that a fair run in it must stop asking for them.
#[derive(Clone, Debug, Default)]
pub struct Bans(Vec<bool>);

impl Bans {
    /// These and `more`.
    #[must_use]
    pub fn with(&self, more: &[Duty]) -> Self {
        let mut banned = self.0.clone();
        for duty in more {
            banned.resize(banned.len().max(duty.index() + 1), false);
            banned[duty.index()] = true;
        }
        Self(banned)
    }

    /// Whether none of `asked` is banned.
    #[inline]
    pub fn allow(&self, asked: &[Duty]) -> bool {
        self.0.is_empty() || asked.iter().all(|duty| self.0.get(duty.index()) != Some(&true))
    }

    /// Whether `transition` and its target ask for nothing that is banned.
    #[inline]
    pub fn allow_step(&self, duties: Option<&dyn Duties>, transition: Transition) -> bool {
        self.0.is_empty()
            || duties.is_none_or(|duties| {
                self.allow(duties.of_transition(transition).asked)
                    && self.allow(duties.of_node(transition.target()))
            })
    }
}
