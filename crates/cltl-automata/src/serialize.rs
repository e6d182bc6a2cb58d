//! The `serde` forms of automata and their parts.
//!
//! Each type goes through a plain form, and comes back through its public constructors, so no input makes
//! a value that they would not. The forms are flat, so nothing recurses, and they hold no count to trust.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::acceptance::Term;
use crate::guard::{Bdd, BddRef};
use crate::{
    Acceptance, Actions, Automaton, BoxError, Counter, Guard, Label, Mark, Marks, Run, Semantics, StateId,
};

trait Plain: Sized {
    type Form: Serialize + de::DeserializeOwned;

    fn to_form(&self) -> Self::Form;
    fn from_form(form: Self::Form) -> Result<Self, BoxError>;
}

macro_rules! through_form {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_form().serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_form(Deserialize::deserialize(deserializer)?).map_err(de::Error::custom)
            }
        }
    )*};
}

through_form!(StateId, Mark, Marks, Counter, Actions, Run, Semantics, Guard, Label, Acceptance, Automaton);

impl Plain for StateId {
    type Form = u32;

    fn to_form(&self) -> u32 {
        self.index() as u32
    }

    fn from_form(index: u32) -> Result<Self, BoxError> {
        Ok(Self::new(index))
    }
}

impl Plain for Mark {
    type Form = usize;

    fn to_form(&self) -> usize {
        self.index()
    }

    fn from_form(index: usize) -> Result<Self, BoxError> {
        Ok(Self::new(index)?)
    }
}

impl Plain for Marks {
    type Form = Vec<Mark>;

    fn to_form(&self) -> Vec<Mark> {
        self.iter().collect()
    }

    fn from_form(marks: Vec<Mark>) -> Result<Self, BoxError> {
        Ok(marks.into_iter().collect())
    }
}

impl Plain for Counter {
    type Form = usize;

    fn to_form(&self) -> usize {
        self.index()
    }

    fn from_form(index: usize) -> Result<Self, BoxError> {
        Ok(Self::new(index)?)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum ActionForm {
    Reset(Counter),
    Increment(Counter),
    Observe(Counter),
}

impl Plain for Actions {
    type Form = Vec<ActionForm>;

    fn to_form(&self) -> Vec<ActionForm> {
        let resets = Counter::each(self.reset_bits()).map(ActionForm::Reset);
        let increments = Counter::each(self.increment_bits()).map(ActionForm::Increment);
        resets.chain(increments).chain(Counter::each(self.observe_bits()).map(ActionForm::Observe)).collect()
    }

    fn from_form(form: Vec<ActionForm>) -> Result<Self, BoxError> {
        Ok(form.into_iter().fold(Self::NONE, |actions, action| match action {
            ActionForm::Reset(counter) => actions.reset(counter),
            ActionForm::Increment(counter) => actions.increment(counter),
            ActionForm::Observe(counter) => actions.observe(counter),
        }))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RunForm {
    prefix: Vec<Actions>,
    cycle: Vec<Actions>,
}

impl Plain for Run {
    type Form = RunForm;

    fn to_form(&self) -> RunForm {
        RunForm { prefix: self.prefix.clone(), cycle: self.cycle.clone() }
    }

    fn from_form(form: RunForm) -> Result<Self, BoxError> {
        Ok(Self::new(form.prefix, form.cycle))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SemanticsForm {
    Inf,
    Sup,
}

impl Plain for Semantics {
    type Form = SemanticsForm;

    fn to_form(&self) -> SemanticsForm {
        match self {
            Self::Inf => SemanticsForm::Inf,
            Self::Sup => SemanticsForm::Sup,
        }
    }

    fn from_form(form: SemanticsForm) -> Result<Self, BoxError> {
        Ok(match form {
            SemanticsForm::Inf => Self::Inf,
            SemanticsForm::Sup => Self::Sup,
        })
    }
}

/// A decision diagram. A reference is 0 for false, 1 for true, and `i + 2` for node `i`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GuardForm {
    /// A proposition, then where to go if it is false and if it is true. Children come first.
    nodes: Vec<[usize; 3]>,
    root: usize,
}

impl Plain for Guard {
    type Form = GuardForm;

    fn to_form(&self) -> GuardForm {
        let reference = |f: BddRef| f.node().map_or(usize::from(f == BddRef::TRUE), |index| index + 2);
        let nodes =
            self.decisions().iter().map(|it| [it.variable as usize, reference(it.low), reference(it.high)]);
        let root = if self.is_false() { 0 } else { nodes.len() + 1 };
        GuardForm { nodes: nodes.collect(), root }
    }

    fn from_form(form: GuardForm) -> Result<Self, BoxError> {
        const DANGLING: &str = "a guard refers to a node that does not come earlier";
        let mut bdd = Bdd::new();
        let mut built = vec![BddRef::FALSE, BddRef::TRUE];
        for [proposition, low, high] in form.nodes {
            let (&low, &high) = built.get(low).zip(built.get(high)).ok_or(DANGLING)?;
            // Putting a diagram in order can take exponential time.
            let mut children = [low, high].into_iter().filter_map(|child| bdd.decision(child));
            if children.any(|child| child.variable as usize <= proposition) {
                return Err("a guard must test its propositions in rising order".into());
            }
            let test = bdd.literal(proposition, true)?;
            built.push(bdd.ite(test, high, low)?);
        }
        Ok(bdd.export(*built.get(form.root).ok_or(DANGLING)?))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LabelForm {
    guard: Guard,
    marks: Marks,
    actions: Actions,
}

impl Plain for Label {
    type Form = LabelForm;

    fn to_form(&self) -> LabelForm {
        LabelForm { guard: self.guard().clone(), marks: self.marks(), actions: self.actions() }
    }

    fn from_form(form: LabelForm) -> Result<Self, BoxError> {
        Ok(Self::new(form.guard).with_marks(form.marks).with_actions(form.actions))
    }
}

/// A condition is a list of these, in postfix order.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TermForm {
    All,
    None,
    Inf(Mark),
    Fin(Mark),
    InfOutside(Mark),
    FinOutside(Mark),
    And,
    Or,
}

impl Plain for Acceptance {
    type Form = Vec<TermForm>;

    fn to_form(&self) -> Vec<TermForm> {
        let form = |term: &Term| match *term {
            Term::Constant(true) => TermForm::All,
            Term::Constant(false) => TermForm::None,
            Term::Atom { finitely: false, outside: false, mark } => TermForm::Inf(mark),
            Term::Atom { finitely: true, outside: false, mark } => TermForm::Fin(mark),
            Term::Atom { finitely: false, outside: true, mark } => TermForm::InfOutside(mark),
            Term::Atom { finitely: true, outside: true, mark } => TermForm::FinOutside(mark),
            Term::And => TermForm::And,
            Term::Or => TermForm::Or,
        };
        self.0.iter().map(form).collect()
    }

    fn from_form(terms: Vec<TermForm>) -> Result<Self, BoxError> {
        const MALFORMED: &str = "the terms are not one acceptance condition in postfix order";
        let mut stack: Vec<Self> = Vec::new();
        for term in terms {
            let mut join = |operator: fn(Self, Self) -> Self| {
                stack.pop().zip(stack.pop()).map(|(right, left)| operator(left, right)).ok_or(MALFORMED)
            };
            let value = match term {
                TermForm::All => Self::all(),
                TermForm::None => Self::none(),
                TermForm::Inf(mark) => Self::inf(mark),
                TermForm::Fin(mark) => Self::fin(mark),
                TermForm::InfOutside(mark) => Self::inf_outside(mark),
                TermForm::FinOutside(mark) => Self::fin_outside(mark),
                TermForm::And => join(Self::and)?,
                TermForm::Or => join(Self::or)?,
            };
            stack.push(value);
        }
        Ok(stack.pop().filter(|_| stack.is_empty()).ok_or(MALFORMED)?)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct AutomatonForm {
    name: Option<String>,
    propositions: Vec<String>,
    acceptance: Acceptance,
    semantics: Option<Semantics>,
    counters: usize,
    labels: Vec<Label>,
    initial: Vec<StateId>,
    states: Vec<StateForm>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StateForm {
    name: Option<String>,
    edges: Vec<EdgeForm>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct EdgeForm {
    /// A position in the list of labels.
    label: usize,
    target: StateId,
}

impl Plain for Automaton {
    type Form = AutomatonForm;

    fn to_form(&self) -> AutomatonForm {
        let state = |state| StateForm {
            name: self.state_name(state).map(str::to_owned),
            edges: self
                .edges(state)
                .map(|it| EdgeForm { label: it.label_id().index(), target: it.target() })
                .collect(),
        };
        AutomatonForm {
            name: self.name().map(str::to_owned),
            propositions: self.propositions().to_vec(),
            acceptance: self.acceptance().clone(),
            semantics: self.semantics(),
            counters: self.counter_count(),
            labels: self.labels().to_vec(),
            initial: self.initial().to_vec(),
            states: self.states().map(state).collect(),
        }
    }

    fn from_form(form: AutomatonForm) -> Result<Self, BoxError> {
        let mut builder = Self::builder(form.propositions);
        form.name.into_iter().for_each(|name| builder.set_name(name));
        builder.set_acceptance(form.acceptance);
        form.semantics.into_iter().for_each(|semantics| builder.set_semantics(semantics));
        for _ in 0..form.counters {
            builder.add_counter()?;
        }
        form.initial.into_iter().for_each(|state| builder.add_initial(state));
        for StateForm { name, edges } in form.states {
            let state = builder.add_state();
            name.into_iter().for_each(|name| builder.name_state(state, name));
            for EdgeForm { label, target } in edges {
                let missing = || format!("an edge of state {state} uses label {label}, which is not listed");
                builder.add_edge(state, form.labels.get(label).ok_or_else(missing)?.clone(), target);
            }
        }
        Ok(builder.build()?)
    }
}
