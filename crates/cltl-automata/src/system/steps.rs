//! The buffer into which a system pushes its steps.

use super::{Arena, State};
use crate::{Guard, Marks};

/// Receives the steps that leave a state. The engine reuses it, so pushing does not allocate.
#[derive(Debug)]
pub struct Steps<S: State + ?Sized, A = ()> {
    /// The steps before this one belong to other states, and only the engine sees them.
    first: usize,
    actions: Vec<A>,
    targets: Arena<S>,
    /// These two are no longer than the last step that has marks, or a guard.
    marks: Vec<Marks>,
    /// One more than a position in `distinct`, or 0.
    guards: Vec<u32>,
    /// Steps in a row that have the same guard share one entry.
    distinct: Vec<Guard>,
    spare: Vec<A>,
}

/// The step that was just pushed, to which marks or a guard can be added.
#[derive(Debug)]
pub struct StepMut<'a, S: State + ?Sized, A = ()>(Option<&'a mut Steps<S, A>>);

impl<S: State + ?Sized, A> StepMut<'_, S, A> {
    /// Puts the step in these sets of the system's [acceptance](crate::System::acceptance).
    #[inline]
    pub fn marks(mut self, marks: Marks) -> Self {
        if let Some(steps) = self.0.as_mut().filter(|_| !marks.is_empty()) {
            let count = steps.actions.len();
            steps.marks.resize(count, Marks::NONE);
            steps.marks[count - 1] |= marks;
        }
        self
    }

    /// Lets the step read just the letters that `guard` allows, in its
    /// [guard variables](crate::Proposition::guard_variable). Without one they are all free. A guard that
    /// allows no letter withdraws the step.
    #[inline]
    pub fn guard(self, guard: &Guard) -> Self {
        let Some(steps) = self.0 else { return self };
        let index = steps.actions.len() - 1;
        if guard.is_false() {
            steps.truncate(index);
            return Self(None);
        }
        if steps.distinct.last() != Some(guard) {
            steps.distinct.push(guard.clone());
        }
        steps.guards.resize(index, 0);
        steps.guards.push(steps.distinct.len() as u32);
        Self(Some(steps))
    }
}

impl<S: State + ?Sized, A> Default for Steps<S, A> {
    fn default() -> Self {
        Self {
            first: 0,
            actions: Vec::new(),
            targets: Arena::default(),
            marks: Vec::new(),
            guards: Vec::new(),
            distinct: Vec::new(),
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
    pub fn push(&mut self, action: A, target: S::Owned) -> StepMut<'_, S, A> {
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
    ) -> Result<StepMut<'_, S, A>, E> {
        if let Err(error) = change(self.targets.push_copy(state)) {
            self.targets.truncate(self.actions.len());
            return Err(error);
        }
        Ok(self.finish(action))
    }

    #[inline]
    fn finish(&mut self, action: A) -> StepMut<'_, S, A> {
        self.actions.push(action);
        StepMut(Some(self))
    }

    /// How many steps have been pushed for this state.
    #[inline]
    pub fn len(&self) -> usize {
        self.actions.len() - self.first
    }

    /// Whether no step has been pushed for this state.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The action of each step, in order.
    #[inline]
    pub fn actions(&self) -> &[A] {
        &self.actions[self.first..]
    }

    /// The target of each step, in order.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = &S> {
        (self.first..self.targets.len()).map(|index| self.targets.get(index))
    }

    /// Withdraws the steps.
    pub fn clear(&mut self) {
        self.truncate(self.first);
    }

    /// Puts the steps so far out of sight, to receive those of another state.
    #[doc(hidden)]
    #[inline]
    pub fn next_state(&mut self) {
        self.first = self.actions.len();
    }

    /// Forgets the steps of all states.
    #[doc(hidden)]
    pub fn reset(&mut self) {
        self.first = 0;
        self.clear();
    }

    fn truncate(&mut self, len: usize) {
        self.actions.truncate(len);
        self.targets.truncate(len);
        self.marks.truncate(len);
        self.guards.truncate(len);
        if len == 0 {
            self.distinct.clear();
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn marks_of(&self, step: usize) -> Marks {
        self.marks.get(self.first + step).copied().unwrap_or_default()
    }

    #[doc(hidden)]
    #[inline]
    pub fn guard_of(&self, step: usize) -> Option<&Guard> {
        self.distinct.get((*self.guards.get(self.first + step)? as usize).checked_sub(1)?)
    }

    /// Whether all the steps are known to have the same marks and the same guard.
    #[doc(hidden)]
    #[inline]
    pub fn is_uniform(&self) -> bool {
        fn same<T: PartialEq>(values: Option<&[T]>, count: usize) -> bool {
            values.is_none_or(|values| {
                values.is_empty() || values.len() == count && values.iter().all(|value| *value == values[0])
            })
        }
        same(self.marks.get(self.first..), self.len()) && same(self.guards.get(self.first..), self.len())
    }

    /// A vector that outlives the call, for a system that lists its actions before it takes them.
    #[doc(hidden)]
    #[inline]
    pub fn spare_actions(&mut self) -> &mut Vec<A> {
        &mut self.spare
    }

    /// The targets of all states. After taking some out, [`reset`](Self::reset) the buffer.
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
