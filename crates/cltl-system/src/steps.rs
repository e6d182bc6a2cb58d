//! The buffer into which a system pushes its steps.

use cltl_graph::{LimitError, Marks};
use cltl_guard::Guard;

use crate::{Arena, Class, State};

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
    /// Each step that is in a class, with that class, in order of step.
    classes: Vec<(u32, Class)>,
    cut: bool,
    spare: Vec<A>,
}

/// The step that was just pushed, to which marks, classes or a guard can be added.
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

    /// Puts the step in a fairness class. It can be in any number.
    #[inline]
    pub fn class(mut self, class: Class) -> Self {
        if let Some(steps) = &mut self.0 {
            steps.classes.push((steps.actions.len() as u32 - 1, class));
        }
        self
    }

    /// Gives the step the marks, the classes and the guard of step number `step` of `other`. A system that
    /// wraps another keeps its fairness this way.
    pub fn like<T: State + ?Sized, B>(self, other: &Steps<T, B>, step: usize) -> Self {
        let copy = other.classes_of(step).fold(self.marks(other.marks_of(step)), Self::class);
        match other.guard_of(step) {
            Some(guard) => copy.guard(guard),
            None => copy,
        }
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
            classes: Vec::new(),
            cut: false,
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

    /// The acceptance sets of step number `step`.
    #[inline]
    pub fn marks_of(&self, step: usize) -> Marks {
        self.marks.get(self.first.saturating_add(step)).copied().unwrap_or_default()
    }

    /// The guard of step number `step`, if it has one.
    #[inline]
    pub fn guard_of(&self, step: usize) -> Option<&Guard> {
        self.distinct.get((*self.guards.get(self.first.saturating_add(step))? as usize).checked_sub(1)?)
    }

    /// The fairness classes of step number `step`.
    #[inline]
    pub fn classes_of(&self, step: usize) -> impl Iterator<Item = Class> {
        let step = self.first.saturating_add(step);
        let from = self.classes.partition_point(|&(other, _)| (other as usize) < step);
        self.classes[from..]
            .iter()
            .take_while(move |&&(other, _)| other as usize == step)
            .map(|&(_, class)| class)
    }

    /// Says that a step was left out because it crosses a boundary that keeps the system finite. A state with
    /// no other step is then reported as a cut and not as a deadlock. No value changes.
    #[inline]
    pub fn cut(&mut self) {
        self.cut = true;
    }

    /// Whether a step was [cut](Self::cut).
    #[inline]
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    /// Withdraws the steps.
    pub fn clear(&mut self) {
        self.cut = false;
        self.truncate(self.first);
    }

    /// Makes room for byte states of this many bytes in all.
    ///
    /// # Errors
    /// Where the allocator would abort.
    #[inline]
    pub fn reserve_bytes(&mut self, bytes: usize) -> Result<(), LimitError> {
        self.targets.reserve_bytes(bytes)
    }

    /// A vector that outlives the call, for a system that lists its actions before it takes them.
    #[inline]
    pub fn spare_actions(&mut self) -> &mut Vec<A> {
        &mut self.spare
    }

    fn truncate(&mut self, len: usize) {
        self.actions.truncate(len);
        self.targets.truncate(len);
        self.marks.truncate(len);
        self.guards.truncate(len);
        while self.classes.pop_if(|(step, _)| *step as usize >= len).is_some() {}
        if len == 0 {
            self.distinct.clear();
        }
    }
}

/// Puts each step that has been pushed in the class of its action.
pub(crate) fn classify<S: State + ?Sized, A>(steps: &mut Steps<S, A>, class: impl Fn(&A) -> Option<Class>) {
    let own = steps.classes.partition_point(|&(step, _)| (step as usize) < steps.first);
    let actions = steps.actions.iter().enumerate().skip(steps.first);
    steps.classes.extend(actions.filter_map(|(step, action)| Some((step as u32, class(action)?))));
    steps.classes[own..].sort_by_key(|&(step, _)| step);
}

/// The steps of several states, one after another in one buffer. A system sees only those of the current state.
#[derive(Debug)]
pub struct StepLog<S: State + ?Sized, A>(Steps<S, A>);

impl<S: State + ?Sized, A> Default for StepLog<S, A> {
    fn default() -> Self {
        Self(Steps::new())
    }
}

impl<S: State + ?Sized, A> StepLog<S, A> {
    /// Puts the steps so far out of sight, and lends the buffer for those of another state.
    #[inline]
    pub fn next_state(&mut self) -> &mut Steps<S, A> {
        (self.0.first, self.0.cut) = (self.0.actions.len(), false);
        &mut self.0
    }

    /// The steps of the current state.
    #[inline]
    pub fn current(&self) -> &Steps<S, A> {
        &self.0
    }

    /// Whether the steps of the current state have no mark, guard or class.
    #[inline]
    pub fn is_plain(&self) -> bool {
        let steps = &self.0;
        steps.marks.len().max(steps.guards.len()) <= steps.first
            && steps.classes.last().is_none_or(|&(step, _)| (step as usize) < steps.first)
    }

    /// Whether the steps of the current state are known to have the same marks and guard, and no class.
    #[inline]
    pub fn is_uniform(&self) -> bool {
        let steps = &self.0;
        let same = |length: usize, differs: &dyn Fn(usize) -> bool| {
            length <= steps.first || length == steps.actions.len() && !(steps.first + 1..length).any(differs)
        };
        same(steps.marks.len(), &|step| steps.marks[step] != steps.marks[steps.first])
            && same(steps.guards.len(), &|step| steps.guards[step] != steps.guards[steps.first])
            && steps.classes.last().is_none_or(|&(step, _)| (step as usize) < steps.first)
    }

    /// Forgets the steps of all states.
    pub fn reset(&mut self) {
        self.0.first = 0;
        self.0.clear();
    }

    /// The targets of the steps of all states.
    #[inline]
    pub fn targets(&self) -> &Arena<S> {
        &self.0.targets
    }

    /// The same, to take some out. Afterwards, [`reset`](Self::reset) the log.
    pub fn targets_mut(&mut self) -> &mut Arena<S> {
        &mut self.0.targets
    }
}
