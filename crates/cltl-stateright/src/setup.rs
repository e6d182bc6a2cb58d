//! What a user adds to a model: names, fairness, descriptions and symmetry. Both systems hold one of these.

use std::fmt;
use std::sync::Arc;

use cltl_automata::Property;
use cltl_logic::Formula;
use cltl_system::{Class, Classes, DeadEnds, Fairness, PropositionError, StepMut, Steps};
use smallvec::SmallVec;
use stateright::{Expectation, Model};

use crate::symmetry::{Position, Symmetry};

type State<M> = <M as Model>::State;
type Action<M> = <M as Model>::Action;

type StateTest<M> = dyn Fn(&M, &State<M>) -> bool + Send + Sync;
type StepTest<M> = dyn Fn(&M, &State<M>, &Action<M>) -> bool + Send + Sync;
type ActionTest<M> = dyn Fn(&Action<M>) -> bool + Send + Sync;
type Amount<M> = dyn Fn(&M, &State<M>, Option<&Action<M>>) -> i64 + Send + Sync;
type Classifier<M> = dyn Fn(&Action<M>) -> Option<Class> + Send + Sync;
type DescribeState<M> = dyn Fn(&M, &State<M>) -> String + Send + Sync;
type DescribeStep<M> = dyn Fn(&M, &State<M>, &Action<M>, &State<M>) -> String + Send + Sync;

/// Propositions by name.
pub(crate) type Tests<M> = Vec<(String, Test<M>)>;

pub(crate) enum Test<M: Model> {
    Property(fn(&M, &M::State) -> bool),
    State(Arc<StateTest<M>>),
    Step(Arc<StepTest<M>>),
    /// It needs no state, so none has to be unpacked.
    Action(Arc<ActionTest<M>>),
}

impl<M: Model> Test<M> {
    #[inline]
    pub(crate) fn holds(&self, model: &M, state: &M::State, action: Option<&M::Action>) -> bool {
        match self {
            Self::Property(test) => test(model, state),
            Self::State(test) => test(model, state),
            Self::Step(test) => action.is_some_and(|action| test(model, state, action)),
            Self::Action(test) => action.is_some_and(&**test),
        }
    }

    pub(crate) fn reads_action(&self) -> bool {
        matches!(self, Self::Step(_) | Self::Action(_))
    }
}

impl<M: Model> Clone for Test<M> {
    fn clone(&self) -> Self {
        match self {
            Self::Property(test) => Self::Property(*test),
            Self::State(test) => Self::State(Arc::clone(test)),
            Self::Step(test) => Self::Step(Arc::clone(test)),
            Self::Action(test) => Self::Action(Arc::clone(test)),
        }
    }
}

pub(crate) struct Setup<M: Model> {
    pub(crate) propositions: Tests<M>,
    pub(crate) quantities: Vec<(String, Arc<Amount<M>>)>,
    pub(crate) dead_ends: DeadEnds,
    pub(crate) classifiers: Vec<Arc<Classifier<M>>>,
    /// Has no key of its own. It keeps the classes of the classifiers apart.
    pub(crate) classes: Arc<Classes<()>>,
    pub(crate) describe_state: Option<Arc<DescribeState<M>>>,
    pub(crate) describe_step: Option<Arc<DescribeStep<M>>>,
    pub(crate) symmetry: Option<Symmetry<M>>,
}

impl<M: Model> Setup<M> {
    pub(crate) fn new(model: &M) -> Self {
        let properties = model.properties().into_iter();
        Self {
            propositions: properties.map(|it| (it.name.to_owned(), Test::Property(it.condition))).collect(),
            quantities: Vec::new(),
            dead_ends: DeadEnds::Repeat,
            classifiers: Vec::new(),
            classes: Arc::new(Classes::new(Fairness::Weak)),
            describe_state: None,
            describe_step: None,
            symmetry: None,
        }
    }

    /// For a change, after which what was found to be symmetric may not be.
    pub(crate) fn edit(&mut self) -> &mut Self {
        self.symmetry.iter_mut().for_each(Symmetry::forget);
        self
    }

    pub(crate) fn define(&mut self, name: String, test: Test<M>) {
        self.edit().propositions.retain(|(known, _)| *known != name);
        self.propositions.push((name, test));
    }

    fn names(&self) -> Vec<&str> {
        self.propositions.iter().map(|(name, _)| name.as_str()).collect()
    }

    fn classes_of(&self, action: &M::Action) -> impl Iterator<Item = Class> {
        self.classifiers.iter().filter_map(move |class| class(action))
    }

    /// Adds a step, in its fairness classes.
    #[inline]
    pub(crate) fn push<'a, S: cltl_system::State>(
        &self,
        steps: &'a mut Steps<S, M::Action>,
        action: M::Action,
        target: S::Owned,
    ) -> StepMut<'a, S, M::Action> {
        if self.classifiers.is_empty() {
            return steps.push(action, target);
        }
        let classes: SmallVec<[Class; 4]> = self.classes_of(&action).collect();
        classes.into_iter().fold(steps.push(action, target), StepMut::class)
    }

    /// The `always` and `eventually` properties of `model` whose names still mean their conditions.
    pub(crate) fn properties(&self, model: &M) -> Vec<Property> {
        let kept =
            |name| self.propositions.iter().any(|it| it.0 == name && matches!(it.1, Test::Property(_)));
        let properties = model.properties().into_iter().filter(|property| kept(property.name));
        properties
            .filter_map(|property| {
                let condition = Formula::proposition(property.name);
                match property.expectation {
                    Expectation::Always => Some(Property::formula(property.name, condition.always())),
                    Expectation::Eventually => Some(Property::formula(property.name, condition.eventually())),
                    Expectation::Sometimes => None,
                }
            })
            .collect()
    }

    pub(crate) fn initial_states(&self, model: &M) -> Vec<M::State> {
        let states = model.init_states().into_iter().filter(|state| model.within_boundary(state));
        states.map(|state| self.representative(state)).collect()
    }

    /// The state that stands for `state`.
    #[inline]
    pub(crate) fn representative(&self, state: M::State) -> M::State {
        match &self.symmetry {
            Some(symmetry) => symmetry.representative(&state),
            None => state,
        }
    }

    pub(crate) fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("propositions", &self.names())
            .field("dead_ends", &self.dead_ends)
            .finish_non_exhaustive()
    }
}

impl<M: Model<Action: Clone>> Setup<M> {
    pub(crate) fn test(&self, model: &M, name: &str) -> Result<&Test<M>, PropositionError> {
        let mut tests = self.propositions.iter().filter(|(known, _)| known == name).map(|(_, test)| test);
        let test = tests.next().ok_or_else(|| PropositionError::unknown(name, self.names()))?;
        if tests.next().is_some() {
            return Err(PropositionError::other("the model has several properties of this name"));
        }
        self.check_symmetry(model, ("proposition", name), |state, action| {
            test.holds(model, state, action).into()
        })?;
        Ok(test)
    }

    pub(crate) fn amount(&self, model: &M, name: &str) -> Result<&Amount<M>, PropositionError> {
        let Some((_, amount)) = self.quantities.iter().rfind(|(known, _)| known == name) else {
            return Err(PropositionError::other(
                "the system has no such quantity; `with_quantity` names one",
            ));
        };
        self.check_symmetry(model, ("quantity", name), |state, action| amount(model, state, action))?;
        Ok(&**amount)
    }

    /// Where `action` leads before a representative is taken, if there is a symmetry.
    pub(crate) fn before_renaming(
        &self,
        model: &M,
        state: &M::State,
        action: &M::Action,
    ) -> Option<M::State> {
        self.symmetry.as_ref().and_then(|_| model.next_state(state, action.clone()))
    }

    fn check_symmetry(
        &self,
        model: &M,
        (kind, name): (&'static str, &str),
        value: impl Fn(&M::State, Option<&M::Action>) -> i64,
    ) -> Result<(), PropositionError> {
        let Some(symmetry) = &self.symmetry else { return Ok(()) };
        symmetry.check(model, kind, name, |state, action| Position {
            classes: action.into_iter().flat_map(|action| self.classes_of(action)).collect(),
            value: value(state, action),
        })
    }
}

impl<M: Model> Clone for Setup<M> {
    fn clone(&self) -> Self {
        Self {
            propositions: self.propositions.clone(),
            quantities: self.quantities.clone(),
            dead_ends: self.dead_ends,
            classifiers: self.classifiers.clone(),
            classes: Arc::clone(&self.classes),
            describe_state: self.describe_state.clone(),
            describe_step: self.describe_step.clone(),
            symmetry: self.symmetry.clone(),
        }
    }
}
