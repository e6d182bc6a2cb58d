//! An explored space as an automaton.

use cltl_automata::{Automaton, Label, StateId};
use cltl_explore::StateNumber;
use cltl_graph::{Acceptance, Duty, LimitError, Limits, Mark, Marks, Meter, Phase};
use hashbrown::HashMap;

use crate::Error;
use crate::space::{Alphabet, RawSpace};

/// The acceptance sets of a fairness class. A weak one has no set for being enabled: that counts as being taken.
struct ClassMarks {
    class: Duty,
    taken: Mark,
    enabled: Option<Mark>,
}

impl ClassMarks {
    fn condition(&self) -> Acceptance {
        let taken = Acceptance::inf(self.taken);
        self.enabled.map_or(taken.clone(), |enabled| Acceptance::fin(enabled).or(taken))
    }

    fn on_step(&self, enabled: &[Duty], taken: &[Duty]) -> Marks {
        let (is_enabled, is_taken) = (enabled.contains(&self.class), taken.contains(&self.class));
        let satisfied = is_taken || !is_enabled && self.enabled.is_none();
        satisfied.then_some(self.taken).into_iter().chain(self.enabled.filter(|_| is_enabled)).collect()
    }
}

fn class_marks(classes: &[Duty], first: usize) -> Result<Vec<ClassMarks>, LimitError> {
    let mut next = first;
    let mut fresh = || {
        next += 1;
        Mark::new(next - 1)
    };
    let marks = |&class: &Duty| {
        let enabled = class.is_strong().then(&mut fresh).transpose()?;
        Ok(ClassMarks { class, enabled, taken: fresh()? })
    };
    classes.iter().map(marks).collect()
}

/// The automaton over `names` with the same behaviours.
pub(crate) fn export(
    (space, acceptance): RawSpace,
    alphabet: &mut Alphabet,
    names: &[String],
    limits: &Limits,
) -> Result<Automaton, Error> {
    let meanings = names.iter().map(|name| alphabet.meaning(name)).collect::<Result<Vec<_>, _>>()?;
    let guards =
        space.labels.iter().map(|label| alphabet.project(label, &meanings)).collect::<Result<Vec<_>, _>>()?;
    let relevant = acceptance.marks();
    let classes = class_marks(space.duties.all(), relevant.span())?;
    let mut builder = Automaton::builder(names);
    builder.set_acceptance(classes.iter().map(ClassMarks::condition).fold(acceptance, Acceptance::and));
    let id = |state: StateNumber| StateId::new(state.index() as u32);
    space.initial.iter().for_each(|&state| builder.add_initial(id(state)));
    let (mut interned, mut meter) = (HashMap::new(), Meter::new(limits, Phase::Exploring));
    for state in space.rows.states() {
        meter.tick()?;
        let (source, enabled) = (builder.add_state(), space.enabled(state));
        for (target, number) in space.rows.edges(state) {
            let label = interned.entry((enabled, number)).or_insert_with(|| {
                let own = &space.labels[number.index()];
                let (enabled, taken) = (space.duties.set(enabled), space.duties.set(own.duties.served));
                let marks = classes
                    .iter()
                    .fold(own.marks & relevant, |marks, class| marks | class.on_step(enabled, taken));
                builder.intern(Label::new(guards[number.index()].clone()).with_marks(marks))
            });
            if let Some(label) = *label {
                builder.add_interned_edge(source, label, id(target));
            }
        }
    }
    Ok(builder.build()?)
}
