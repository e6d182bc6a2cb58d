//! A property process as an automaton of the bad behaviours.
//!
//! The process moves in step with the model, and its guards see the state that the model's step leaves. So each
//! guard is a proposition, and the process reads a behaviour as any automaton does. A state's acceptance sets go
//! on the edges that leave it.

use std::sync::Arc;

use cltl_automata::{Acceptance, Automaton, Guard, Label, Marks, Property, StateId};
use cltl_machine::Span;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::compile::resolve::unknown;
use crate::error::{Kind, Limit, Refusal, quote};
use crate::expression::Expression;
use crate::program::Program;
use crate::syntax::ast::{Attribute, Process};
use crate::syntax::on_one_line;

type Names<T> = IndexSet<T, DefaultHashBuilder>;

pub(crate) fn property(program: &Arc<Program>, process: &Process) -> Result<Property, Refusal> {
    refuse_more_than_guards(process)?;
    let text = &*program.text;
    let states = States::of(process, text)?;
    let (sets, marks) = acceptance(process, &states)?;
    let mut propositions = Names::default();
    let mut edges = Vec::new();
    let mut previous = None;
    for transition in &process.transitions {
        let source = transition.source.or(previous).ok_or(Kind::NoSource.at(transition.arrow))?;
        previous = Some(source);
        let mut guard = Guard::constant(true);
        for span in transition.guards.iter().map(|guard| guard.span) {
            Expression::compile(program, span.of(text)).map_err(|refusal| refusal.inside(span))?;
            let index = propositions.insert_full(on_one_line(span.of(text))).0;
            let both = Guard::literal(index, true).and_then(|literal| guard.and(&literal));
            guard = both.map_err(|error| Kind::Automaton(error.into()).at(span))?;
        }
        let source = states.find(source)?;
        edges.push((
            source,
            Label::new(guard).with_marks(marks[source.index()]),
            states.find(transition.target)?,
        ));
    }

    let mut builder = Automaton::builder(propositions);
    for &name in &states.names {
        let state = builder.add_state();
        builder.name_state(state, name);
    }
    builder.add_initial(states.find(process.initial)?);
    builder.set_acceptance(Acceptance::inf_all(sets));
    edges.into_iter().for_each(|(source, label, target)| builder.add_edge(source, label, target));
    let automaton = builder.build().map_err(|error| Kind::Automaton(error).at(process.name))?;
    Ok(Property::never(process.name.of(text), automaton))
}

fn refuse_more_than_guards(process: &Process) -> Result<(), Refusal> {
    let variables = process.variables.iter().map(|variable| ("a variable", variable.name));
    let attributes = process.attributes.iter().filter_map(|attribute| match *attribute {
        Attribute::Commit(state) => Some(("a committed state", state)),
        Attribute::Assert(state, _) => Some(("an assertion", state)),
        Attribute::Accept(_) | Attribute::AcceptSets(..) => None,
    });
    let syncs = process.transitions.iter().flat_map(|it| &it.sync).map(|sync| ("a `sync`", sync.channel));
    let effects =
        process.transitions.iter().flat_map(|it| &it.effects).map(|it| ("an effect", it.target.name));
    match variables.chain(attributes).chain(syncs).chain(effects).next() {
        Some((what, span)) => Err(Kind::InProperty(what).at(span)),
        None => Ok(()),
    }
}

struct States<'a> {
    text: &'a str,
    names: Names<&'a str>,
}

impl<'a> States<'a> {
    fn of(process: &Process, text: &'a str) -> Result<Self, Refusal> {
        let mut names = Names::default();
        match process.states.iter().find(|state| !names.insert(state.of(text))) {
            Some(&state) => Err(Kind::Duplicate { what: "state", name: quote(state.of(text)) }.at(state)),
            None => Ok(Self { text, names }),
        }
    }

    fn find(&self, span: Span) -> Result<StateId, Refusal> {
        let name = span.of(self.text);
        let index =
            self.names.get_index_of(name).ok_or_else(|| unknown("state", name, &self.names).at(span))?;
        Ok(StateId::new(index as u32))
    }
}

/// All the sets, and those of each state. The plain `accept` lists make one set together, which is empty if the
/// process has no list at all.
fn acceptance(process: &Process, states: &States<'_>) -> Result<(Marks, Vec<Marks>), Refusal> {
    let (mut plain, mut sets) = (Vec::new(), Vec::<&[Span]>::new());
    for attribute in &process.attributes {
        match attribute {
            Attribute::Accept(state) => plain.push(*state),
            Attribute::AcceptSets(_, more) => sets.extend(more.iter().map(Vec::as_slice)),
            Attribute::Commit(_) | Attribute::Assert(..) => {}
        }
    }
    if sets.is_empty() || !plain.is_empty() {
        sets.push(&plain);
    }
    let too_many = Kind::Limit { limit: Limit::AcceptanceSets, given: sets.len() as u64 };
    let all = Marks::first(sets.len()).map_err(|_| too_many.at(process.name))?;
    let mut marks = vec![Marks::NONE; states.names.len()];
    for (mark, set) in all.iter().zip(sets) {
        for &state in set {
            marks[states.find(state)?.index()] |= Marks::from(mark);
        }
    }
    Ok((all, marks))
}
