//! The methods that both systems have.

/// For a type with a field `setup` and a method `model`, given its model, state and action types.
macro_rules! builder_methods {
    ($model:ty, $state:ty, $action:ty) => {
        /// Names a fact about states. A later use of a name replaces an earlier one, or a property.
        #[must_use]
        pub fn with_proposition(
            mut self,
            name: impl Into<String>,
            test: impl Fn(&$model, &$state) -> bool + Send + Sync + 'static,
        ) -> Self {
            self.setup.define(name.into(), $crate::setup::Test::State(std::sync::Arc::new(test)));
            self
        }

        /// Names a fact about a state and the action that leaves it. It is false where a terminal state repeats.
        #[must_use]
        pub fn with_step_proposition(
            mut self,
            name: impl Into<String>,
            test: impl Fn(&$model, &$state, &$action) -> bool + Send + Sync + 'static,
        ) -> Self {
            self.setup.define(name.into(), $crate::setup::Test::Step(std::sync::Arc::new(test)));
            self
        }

        /// Names a number that can be the weight of a state and the action that leaves it. It gets no action where
        /// a terminal state repeats. A later use of a name replaces an earlier one.
        #[must_use]
        pub fn with_quantity(
            mut self,
            name: impl Into<String>,
            amount: impl Fn(&$model, &$state, Option<&$action>) -> i64 + Send + Sync + 'static,
        ) -> Self {
            self.setup.edit().quantities.push((name.into(), std::sync::Arc::new(amount)));
            self
        }

        /// Says what becomes of a run that reaches a terminal state. By default the state repeats for ever.
        ///
        /// [`DeadEnds::Drop`](cltl_system::DeadEnds::Drop) keeps only the runs that go on for ever within the
        /// boundary. That hides the waits that the boundary cuts short, and also real deadlocks.
        #[must_use]
        pub fn with_dead_ends(mut self, dead_ends: cltl_system::DeadEnds) -> Self {
            self.setup.dead_ends = dead_ends;
            self
        }

        /// Keeps only the behaviours that are fair to each class of steps. `class` gives the key of the class of an
        /// action, such as its process, or `None` if it is in none. Calls add up.
        ///
        /// An action that is no step, or that leaves the boundary, does not enable its class.
        #[must_use]
        pub fn with_fairness<K: Eq + std::hash::Hash + Send + Sync + 'static>(
            mut self,
            fairness: cltl_system::Fairness,
            class: impl Fn(&$action) -> Option<K> + Send + Sync + 'static,
        ) -> Self {
            let classes = self.setup.classes.beside(fairness);
            let classifier = move |action: &$action| class(action).map(|key| classes.of(key));
            self.setup.edit().classifiers.push(std::sync::Arc::new(classifier));
            self
        }

        /// Says how a witness shows a state.
        #[must_use]
        pub fn with_state_description(
            mut self,
            describe: impl Fn(&$model, &$state) -> String + Send + Sync + 'static,
        ) -> Self {
            self.setup.describe_state = Some(std::sync::Arc::new(describe));
            self
        }

        /// Says how a witness shows a step, given its state, its action and the next state.
        #[must_use]
        pub fn with_step_description(
            mut self,
            describe: impl Fn(&$model, &$state, &$action, &$state) -> String + Send + Sync + 'static,
        ) -> Self {
            self.setup.describe_step = Some(std::sync::Arc::new(describe));
            self
        }

        /// Explores `representative(state)` in place of each state, as Stateright's `symmetry_fn` does.
        ///
        /// Values stay exact if the function only renames processes, and the steps of the model, its boundary, the
        /// fairness classes and the propositions and weights of the question are the same under that renaming. It
        /// need not give all the renamings of a state one representative. A witness goes through representatives.
        ///
        /// These conditions are tried on about two thousand states, and a proposition or a quantity is refused if
        /// they fail there. That catches a slip such as a proposition about process 0, and it is no proof.
        #[must_use]
        pub fn with_symmetry(
            mut self,
            representative: impl Fn(&$state) -> $state + Send + Sync + 'static,
        ) -> Self {
            self.setup.symmetry = Some($crate::symmetry::Symmetry::new(std::sync::Arc::new(representative)));
            self
        }

        /// The model's `always` properties as `G name`, and its `eventually` properties as `F name`.
        ///
        /// One whose name has been given another meaning is left out. So is a `sometimes`, which is no claim about
        /// all behaviours: ask whether some behaviour satisfies `F name`.
        pub fn properties(&self) -> Vec<cltl_automata::Property> {
            self.setup.properties(self.model())
        }
    };
}

pub(crate) use builder_methods;
