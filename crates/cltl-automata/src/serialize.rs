//! The `serde` forms of automata.

use cltl_counters::{Actions, Semantics};
use cltl_graph::{Acceptance, BoxError, Marks};
use cltl_guard::Guard;
use serde::{Deserialize, Serialize};

use crate::{Automaton, Label, StateId};

cltl_graph::serde_through_form!(StateId, Label, Automaton);

impl Plain for StateId {
    type Form = u32;

    fn to_form(&self) -> u32 {
        self.index() as u32
    }

    fn from_form(index: u32) -> Result<Self, BoxError> {
        Ok(Self::new(index))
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
