//! The `ltl` blocks and never claims of a model, as properties.
//!
//! A never claim takes one step for each step of the model, and its conditions see the state that the model's step
//! leaves. So each condition is a proposition, and the claim reads a behaviour as any automaton does. An `atomic`
//! sequence in it is one edge. The edges that leave an `accept` label are accepting, and a failed assertion and the
//! end of the claim lead to a state that accepts everything.

use cltl_automata::{Acceptance, Automaton, Guard, Label, LimitError, Marks, Property, StateId};
use hashbrown::DefaultHashBuilder;
use indexmap::{IndexMap, IndexSet};

use crate::error::{Cause, Limit, Refusal};
use crate::ir::action::Action;
use crate::ir::definition::Claim;
use crate::ir::graph::{Graph, LocationId, Transition};
use crate::program::Loaded;
use crate::span::Span;
use crate::syntax::Source;

/// Each location follows its `atomic` sequences anew, which need not take linear time.
const VISITS: Limit = Limit { most: 1 << 20, unit: "transitions in one never claim" };

pub(crate) fn properties(loaded: &Loaded) -> Result<Vec<Property>, Refusal> {
    let property = |claim: &Claim| match claim {
        Claim::Ltl(ltl) => Ok(Property::formula(&*ltl.name.text, ltl.formula.clone())),
        Claim::Never(name, graph) => {
            let automaton = automaton(graph, &loaded.source).map_err(|cause| cause.at(name.span))?;
            Ok(Property::never(&*name.text, automaton))
        }
    };
    loaded.definition.claims.iter().map(property).collect()
}

/// Where a claim is: at a location, or with `None` beyond a violation.
type Position = Option<LocationId>;

/// Some positions, each with the states of the model in which the claim comes to it.
type Arrivals = IndexMap<Position, Guard, DefaultHashBuilder>;

/// One way for a claim to leave a location.
struct Move {
    guard: Guard,
    target: Position,
    /// Whether the claim goes on in the same state of the model.
    continues: bool,
}

fn automaton(graph: &Graph, source: &Source) -> Result<Automaton, Cause> {
    let mut conditions = Conditions { source, texts: IndexSet::default() };
    let moves = match graph.transitions.iter().find(|transition| has_effect(transition)) {
        // The model is sound all the same, so the refusal waits until the statement is read as a proposition.
        Some(effect) => {
            vec![vec![Move { guard: conditions.guard(effect.span)?, target: None, continues: false }]]
        }
        None => (0..graph.locations.len() as LocationId)
            .map(|location| conditions.moves(graph, location))
            .collect::<Result<_, _>>()?,
    };
    let accepting = Marks::first(1)?;
    let mut builder = Automaton::builder(conditions.texts);
    let mut positions = IndexSet::<Position, DefaultHashBuilder>::from_iter([Some(0)]);
    let (mut done, mut visits) = (0, 0);
    let mut edges = Vec::new();
    while let Some(&position) = positions.get_index(done) {
        let state = builder.add_state();
        let (marks, arrivals) = match position {
            Some(location) => {
                let accepts = graph.location(location).has_label("accept");
                (if accepts { accepting } else { Marks::NONE }, step(graph, &moves, location, &mut visits)?)
            }
            None => (accepting, Arrivals::from_iter([(None, Guard::constant(true))])),
        };
        for (target, guard) in arrivals {
            let target = StateId::new(positions.insert_full(target).0 as u32);
            edges.push((state, Label::new(guard).with_marks(marks), target));
        }
        done += 1;
    }
    edges.into_iter().for_each(|(source, label, target)| builder.add_edge(source, label, target));
    builder.add_initial(StateId::new(0));
    builder.set_acceptance(Acceptance::inf_all(accepting));
    builder.build().map_err(Cause::invalid)
}

fn has_effect(transition: &Transition) -> bool {
    use Action::{Assert, Condition, Discard, Else, End, Pass};
    !matches!(transition.action, Pass | Else | Condition(_) | Discard(_) | Assert(_) | End)
}

/// Where one step of the claim from `start` ends. A way that blocks comes to nothing, except that within a
/// `d_step` it is an error to Spin.
fn step(
    graph: &Graph,
    moves: &[Vec<Move>],
    start: LocationId,
    visits: &mut usize,
) -> Result<Arrivals, Cause> {
    let (mut ends, mut passed) = (Arrivals::default(), Arrivals::default());
    let mut pending = vec![(start, Guard::constant(true))];
    while let Some((location, here)) = pending.pop() {
        let mut blocked = if graph.location(location).forced { here.clone() } else { Guard::constant(false) };
        for Move { guard, target, continues } in &moves[location as usize] {
            *visits += 1;
            VISITS.check(*visits)?;
            let taken = here.and(guard)?;
            blocked = blocked.and(&guard.negated()?)?;
            match *target {
                Some(next) if *continues => {
                    if arrive(&mut passed, *target, &taken)? {
                        pending.push((next, taken));
                    }
                }
                _ => _ = arrive(&mut ends, *target, &taken)?,
            }
        }
        arrive(&mut ends, None, &blocked)?;
    }
    Ok(ends)
}

/// Adds the states of `guard` to those in which the claim comes to `position`, and says whether any is new.
fn arrive(arrivals: &mut Arrivals, position: Position, guard: &Guard) -> Result<bool, LimitError> {
    if guard.is_false() {
        return Ok(false);
    }
    let known = arrivals.entry(position).or_insert_with(|| Guard::constant(false));
    let before = std::mem::replace(known, known.or(guard)?);
    Ok(*known != before)
}

/// The propositions of one claim.
struct Conditions<'a> {
    source: &'a Source,
    texts: IndexSet<String, DefaultHashBuilder>,
}

impl Conditions<'_> {
    fn guard(&mut self, span: Span) -> Result<Guard, LimitError> {
        Guard::literal(self.texts.insert_full(self.source.proposition(span)).0, true)
    }

    fn moves(&mut self, graph: &Graph, location: LocationId) -> Result<Vec<Move>, LimitError> {
        let choices = &graph.location(location).choices;
        let never = || Guard::constant(false);
        let mut moves = Vec::new();
        // Where an escape overrides the choices that are left.
        let mut escaped = never();
        for level in choices.chunk_by(|a, b| a.end == b.end) {
            let mut earlier = escaped.clone();
            for d_step in level.chunk_by(|a, b| a.resume == b.resume) {
                let mut overridden = escaped.clone();
                for choice in d_step {
                    let transition = graph.transition(choice.transition);
                    let mut guard = if choice.last_resort { &earlier } else { &overridden }.negated()?;
                    if let Action::Condition(_) = transition.action {
                        guard = guard.and(&self.guard(transition.span)?)?;
                    }
                    (earlier, overridden) = (earlier.or(&guard)?, overridden.or(&guard)?);
                    self.take(transition, guard, &mut moves)?;
                }
            }
            escaped = earlier;
        }
        Ok(moves)
    }

    fn take(
        &mut self,
        transition: &Transition,
        mut guard: Guard,
        moves: &mut Vec<Move>,
    ) -> Result<(), LimitError> {
        let Transition { action, span, target, continues, .. } = transition;
        if let Action::Assert(_) = action {
            let holds = self.guard(Span::new(span.start + 1, span.end))?;
            moves.push(Move { guard: guard.and(&holds.negated()?)?, target: None, continues: false });
            guard = guard.and(&holds)?;
        }
        let target = Some(*target).filter(|_| !matches!(action, Action::End));
        moves.push(Move { guard, target, continues: *continues });
        Ok(())
    }
}
