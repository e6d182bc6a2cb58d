//! The buffer into which a system pushes its steps.

use super::{Arena, State};
use crate::{Guard, Marks};

/// Receives the steps that leave a state. The engine reuses it, so pushing does not allocate.
#[derive(Debug)]
pub struct Steps<S: State + ?Sized, A = ()> {
    actions: Vec<A>,
    targets: Arena<S>,
    /// These two are no longer than the last step that has marks, or a guard.
    marks: Vec<Marks>,
    guards: Vec<Option<Guard>>,
    spare: Vec<A>,
}

/// The step that was just pushed, to which marks or a guard can be added.
#[derive(Debug)]
pub struct StepMut<'a> {
    index: usize,
    marks: &'a mut Vec<Marks>,
    guards: &'a mut Vec<Option<Guard>>,
}

impl StepMut<'_> {
    /// Puts the step in these sets of the system's [acceptance](crate::System::acceptance).
    #[inline]
    pub fn marks(self, marks: Marks) -> Self {
        if !marks.is_empty() {
            self.marks.resize(self.index + 1, Marks::NONE);
            self.marks[self.index] |= marks;
        }
        self
    }

    /// Lets the step read just the letters that `guard` allows, in its
    /// [guard variables](crate::Proposition::guard_variable). Without one they are all free.
    #[inline]
    pub fn guard(self, guard: Guard) -> Self {
        self.guards.resize(self.index, None);
        self.guards.push(Some(guard));
        self
    }
}

impl<S: State + ?Sized, A> Default for Steps<S, A> {
    fn default() -> Self {
        Self {
            actions: Vec::new(),
            targets: Arena::default(),
            marks: Vec::new(),
            guards: Vec::new(),
            spare: Vec::new(),
        }
    }
}

impl<S: State + ?Sized, A> Steps<S, A> {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a step to `target`.
    #[inline]
    pub fn push(&mut self, action: A, target: S::Owned) -> StepMut<'_> {
        self.targets.push(target);
        self.finish(action)
    }

    /// Adds a step to a copy of `state` that `change` edits in place.
    ///
    /// # Errors
    /// What `change` returns, in which case no step is added.
    #[inline]
    pub fn push_with<E>(
        &mut self,
        action: A,
        state: &S,
        change: impl FnOnce(&mut S) -> Result<(), E>,
    ) -> Result<StepMut<'_>, E> {
        if let Err(error) = change(self.targets.push_copy(state)) {
            self.targets.truncate(self.actions.len());
            return Err(error);
        }
        Ok(self.finish(action))
    }

    #[inline]
    fn finish(&mut self, action: A) -> StepMut<'_> {
        self.actions.push(action);
        StepMut { index: self.actions.len() - 1, marks: &mut self.marks, guards: &mut self.guards }
    }

    /// How many steps the buffer holds. The engine may leave those of other states in it.
    #[inline]
    pub fn len(&self) -> usize {
        self.actions.len()
    }

    /// Whether the buffer holds no step.
    pub fn is_empty(&self) -> bool {
        self.actions.is_empty()
    }

    /// The action of each step, in order.
    #[inline]
    pub fn actions(&self) -> &[A] {
        &self.actions
    }

    /// The target of each step, in order.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = &S> {
        (0..self.targets.len()).map(|index| self.targets.get(index))
    }

    /// Forgets every step.
    pub fn clear(&mut self) {
        self.actions.clear();
        self.targets.truncate(0);
        self.marks.clear();
        self.guards.clear();
    }

    #[doc(hidden)]
    #[inline]
    pub fn marks_of(&self, step: usize) -> Marks {
        self.marks.get(step).copied().unwrap_or_default()
    }

    #[doc(hidden)]
    #[inline]
    pub fn guard_of(&self, step: usize) -> Option<&Guard> {
        self.guards.get(step)?.as_ref()
    }

    /// Whether no step from `first` on has marks or a guard.
    #[doc(hidden)]
    #[inline]
    pub fn is_plain_from(&self, first: usize) -> bool {
        self.marks.len() <= first && self.guards.len() <= first
    }

    /// A vector that outlives the call, for a system that lists its actions before it takes them.
    #[doc(hidden)]
    #[inline]
    pub fn spare_actions(&mut self) -> &mut Vec<A> {
        &mut self.spare
    }

    /// The targets. After taking states out, [`clear`](Self::clear) the buffer.
    #[doc(hidden)]
    pub fn arena_mut(&mut self) -> &mut Arena<S> {
        &mut self.targets
    }

    #[doc(hidden)]
    #[inline]
    pub fn arena(&self) -> &Arena<S> {
        &self.targets
    }
}
