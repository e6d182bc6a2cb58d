//! From the explored graph to the space of just the behaviours.

use std::sync::Arc;

use cltl_automata::Automaton;
use cltl_graph::{Duty, LimitError, Limits, Mark, Marks, Meter, Phase};
use cltl_guard::BddRef;
use cltl_logic::{Formula, Logic, View};
use indexmap::IndexSet;

use super::acceptance::FAIRNESS_MARKS;
use super::alphabet::Alphabet;
use super::compose::{compose, relabel};
use super::graph::{RawSpace, Space, SpaceLabel};
use crate::Error;
use crate::error::Cause;
use crate::goal::conjuncts;
use crate::options::Settings;

/// The most labels that one step may become, where it leaves the propositions of fairness assumptions open.
const MAX_VARIANTS: usize = 1 << 20;

/// The distinct conjuncts of the assumptions. Taken one at a time, `k` of them cost `k` and not `2^k`.
#[derive(Default)]
pub(crate) struct Assumptions {
    fairness: Vec<FairnessAssumption>,
    /// One for each of the others.
    automata: Vec<Automaton>,
}

/// `G F asks -> G F serves`, or just `G F serves`, over Boolean formulas.
struct FairnessAssumption {
    asks: Option<Formula>,
    serves: Formula,
}

impl FairnessAssumption {
    /// `formula` is in negation normal form, where the shape is a disjunction of `G F`s and at most one `F G`.
    fn of(formula: &Formula) -> Option<Self> {
        let (mut asks, mut serves) = (None, Vec::new());
        let (mut open, mut seen) = (vec![formula], hashbrown::HashSet::new());
        while let Some(part) = open.pop() {
            match part.view() {
                _ if !seen.insert(part) => {}
                View::Or(left, right) => open.extend([left, right]),
                View::Always(inner) => match inner.view() {
                    View::Eventually(fact) if fact.is_boolean() => serves.push(fact.clone()),
                    _ => return None,
                },
                View::Eventually(inner) if asks.is_none() => match inner.view() {
                    View::Always(fact) if fact.is_boolean() => asks = Some(!fact),
                    _ => return None,
                },
                _ => return None,
            }
        }
        Some(Self { asks, serves: Formula::any(serves) })
    }
}

impl Assumptions {
    pub(crate) fn of(settings: &Settings) -> Result<Self, Error> {
        let mut parts = IndexSet::new();
        for (index, assumption) in settings.assumptions.iter().enumerate() {
            if assumption.has_cost() {
                return Err(Cause::CostInAssumption(index + 1).into());
            }
            parts.extend(conjuncts(&assumption.nnf()));
        }
        let mut assumptions = Self::default();
        for part in &parts {
            match FairnessAssumption::of(part) {
                Some(fairness) => assumptions.fairness.push(fairness),
                None => assumptions.automata.push(settings.translate(part, Logic::AtMost)?),
            }
        }
        Ok(assumptions)
    }
}

impl Space {
    /// The space with exactly the fair behaviours of `explored` that meet the assumptions.
    ///
    /// Every path of the result from an initial state can be continued to a behaviour, and every state
    /// with an edge is on such a path.
    pub(crate) fn of_behaviours(
        (explored, acceptance): RawSpace,
        alphabet: &mut Alphabet,
        assumptions: &Assumptions,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let fair = assume_fairness(
            explored.accepting(&acceptance, limits)?,
            &assumptions.fairness,
            alphabet,
            limits,
        )?;
        fair.meeting(alphabet, assumptions, limits)
    }

    /// The behaviours of this space that meet the assumptions other than fairness, trimmed in the same way.
    pub(crate) fn meeting(
        mut self,
        alphabet: &mut Alphabet,
        assumptions: &Assumptions,
        limits: &Limits,
    ) -> Result<Self, Error> {
        for automaton in &assumptions.automata {
            self = assume(&self, automaton, alphabet, limits)?;
        }
        self.trim(limits)?;
        Ok(self)
    }
}

/// How a fairness assumption is kept.
#[derive(Clone, Copy)]
enum Keeping {
    Mark(Marks),
    Duty(Duty),
}

/// A label on its way through the fairness assumptions.
#[derive(Clone)]
struct Variant {
    label: SpaceLabel,
    /// How many assumptions it has been through.
    done: usize,
    asked: Vec<Duty>,
    served: Vec<Duty>,
}

/// Notes on each label what it does for each assumption. Only a label that leaves some of that open is split.
fn assume_fairness(
    mut space: Space,
    assumptions: &[FairnessAssumption],
    alphabet: &mut Alphabet,
    limits: &Limits,
) -> Result<Space, Error> {
    if assumptions.is_empty() {
        return Ok(space);
    }
    let own = space.required;
    let unconditional = assumptions.iter().filter(|assumption| assumption.asks.is_none()).count();
    let marks_fit = own.span() + unconditional <= FAIRNESS_MARKS;
    let table = Arc::make_mut(&mut space.duties);
    let mut conditions = Vec::new();
    for FairnessAssumption { asks, serves } in assumptions {
        let keeping = if asks.is_none() && marks_fit {
            let mark = Mark::new(space.required.span())?.into();
            space.required |= mark;
            Keeping::Mark(mark)
        } else {
            Keeping::Duty(table.add(true))
        };
        let asks = asks.as_ref().map_or(Ok(BddRef::TRUE), |asks| alphabet.function(asks))?;
        conditions.push((asks, alphabet.function(serves)?, keeping));
    }
    let mut meter = Meter::new(limits, Phase::Searching);
    let mut variants = Vec::new();
    for label in &space.labels {
        let label = SpaceLabel { marks: label.marks & own, ..label.clone() };
        let finished = variants_of(label, &conditions, alphabet, &mut meter)?.into_iter();
        let note = |Variant { label, asked, served, .. }| SpaceLabel {
            duties: table.extend(label.duties, &asked, &served),
            ..label
        };
        variants.push(finished.map(note).collect());
    }
    Ok(relabel(space, variants, limits)?)
}

/// Each condition has the letters that ask and those that serve. One that serves need not be told from one that also asks.
fn variants_of(
    label: SpaceLabel,
    conditions: &[(BddRef, BddRef, Keeping)],
    alphabet: &mut Alphabet,
    meter: &mut Meter,
) -> Result<Vec<Variant>, LimitError> {
    let mut open = vec![Variant { label, done: 0, asked: Vec::new(), served: Vec::new() }];
    let mut finished = Vec::new();
    while let Some(variant) = open.pop() {
        meter.tick()?;
        let Some(&(asks, serves, keeping)) = conditions.get(variant.done) else {
            finished.push(variant);
            LimitError::ensure(
                "cases of one step under the fairness assumptions",
                MAX_VARIANTS,
                finished.len(),
            )?;
            continue;
        };
        let [serving, rest] = alphabet.split(&variant.label, serves)?;
        let [asking, quiet] = rest.map_or(Ok([None, None]), |rest| alphabet.split(&rest, asks))?;
        let cases = [(serving, true, false), (asking, false, true), (quiet, false, false)];
        let cases: Vec<_> =
            cases.into_iter().filter_map(|(label, serves, asks)| Some((label?, serves, asks))).collect();
        for (mut next, (label, serves, asks)) in std::iter::repeat_n(variant, cases.len()).zip(cases) {
            (next.label, next.done) = (label, next.done + 1);
            match keeping {
                Keeping::Mark(mark) if serves => next.label.marks |= mark,
                Keeping::Duty(duty) if serves => next.served.push(duty),
                Keeping::Duty(duty) if asks => next.asked.push(duty),
                _ => {}
            }
            open.push(next);
        }
    }
    Ok(finished)
}

/// The behaviours of `space` that `automaton` accepts.
fn assume(
    space: &Space,
    automaton: &Automaton,
    alphabet: &mut Alphabet,
    limits: &Limits,
) -> Result<Space, Error> {
    let shift = space.required.span();
    LimitError::ensure("acceptance sets", Mark::LIMIT, shift + automaton.mark_count())?;
    let guards = alphabet.guards(automaton)?;
    let composed = compose(space, automaton.state_count(), automaton.initial(), limits, |at| {
        let label = &space.labels[at.label.index()];
        let mut steps = Vec::new();
        for edge in automaton.edges(at.machine) {
            let guard = alphabet.narrow(label, guards[edge.label_id().index()])?;
            if guard != BddRef::FALSE {
                let marks = (label.marks & space.required) | edge.label().marks().shifted(shift);
                steps.push((edge.target(), SpaceLabel { guard, marks, ..label.clone() }));
            }
        }
        Ok(steps)
    })?;
    Ok(Space { required: space.required | automaton.buchi_marks()?.shifted(shift), ..composed })
}
