//! The headers `properties:` and `acc-name:`. Other tools trust them, so each is claimed only if it holds.

use std::fmt;

use cltl_automata::{Acceptance, Automaton, LimitError, Mark, Marks};
use cltl_guard::{Bdd, BddRef};

pub(super) struct Properties {
    /// Whether all the edges of each state have the same marks.
    pub(super) marks_on_states: bool,
    deterministic: bool,
    complete: bool,
}

impl Properties {
    pub(super) fn of(automaton: &Automaton) -> Self {
        let marks_on_states = automaton.states().all(|state| {
            let mut marks = automaton.edges(state).map(|edge| edge.label().marks());
            marks.next().is_none_or(|first| marks.all(|other| other == first))
        });
        let unproven = Self { marks_on_states, deterministic: false, complete: false };
        Self::with_branching(automaton, marks_on_states).unwrap_or(unproven)
    }

    fn with_branching(automaton: &Automaton, marks_on_states: bool) -> Result<Self, LimitError> {
        let (mut deterministic, mut complete) =
            (automaton.initial().len() <= 1, !automaton.initial().is_empty());
        let mut bdd = Bdd::new();
        let mut imported = vec![None; automaton.labels().len()];
        for state in automaton.states() {
            let edges = automaton.edges(state);
            if edges.len() <= 1 {
                complete &= edges.clone().any(|edge| edge.label().guard().is_true());
            } else if deterministic || complete {
                let mut covered = BddRef::FALSE;
                for edge in edges {
                    let guard = match &mut imported[edge.label_id().index()] {
                        Some(guard) => *guard,
                        unknown => *unknown.insert(bdd.import(edge.label().guard())?),
                    };
                    deterministic = deterministic && bdd.and(covered, guard)? == BddRef::FALSE;
                    covered = bdd.or(covered, guard)?;
                }
                complete &= covered == BddRef::TRUE;
            }
        }
        Ok(Self { marks_on_states, deterministic, complete })
    }
}

impl fmt::Display for Properties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "trans-labels explicit-labels {}-acc",
            if self.marks_on_states { "state" } else { "trans" }
        )?;
        f.write_str(if self.deterministic { " deterministic" } else { "" })?;
        f.write_str(if self.complete { " complete" } else { "" })
    }
}

/// The name of `condition`, if it is written just as the format defines one for this number of `sets`.
pub(super) fn acceptance_name(condition: &Acceptance, sets: usize) -> Option<String> {
    let marks: Vec<Mark> = Marks::first(sets).ok()?.iter().collect();
    let (all, none) = (Acceptance::all, Acceptance::none);
    let buchi = Acceptance::inf_all(marks.iter().copied().collect());
    let co_buchi = marks.iter().copied().map(Acceptance::fin).fold(none(), Acceptance::or);
    let mut known = match sets {
        0 => vec![("all".to_owned(), buchi), ("none".to_owned(), co_buchi)],
        1 => vec![("Buchi".to_owned(), buchi), ("co-Buchi".to_owned(), co_buchi)],
        _ => vec![
            (format!("generalized-Buchi {sets}"), buchi),
            (format!("generalized-co-Buchi {sets}"), co_buchi),
        ],
    };
    if let Some((name, _)) = known.iter().find(|(_, canonical)| canonical == condition) {
        return Some(name.clone());
    }
    known.clear();
    if sets.is_multiple_of(2) {
        let pairs = || marks.chunks_exact(2).map(|pair| (Acceptance::fin(pair[0]), Acceptance::inf(pair[1])));
        let rabin = pairs().map(|(fin, inf)| fin.and(inf)).fold(none(), Acceptance::or);
        let streett = pairs().map(|(fin, inf)| fin.or(inf)).fold(all(), Acceptance::and);
        known.extend([(format!("Rabin {}", sets / 2), rabin), (format!("Streett {}", sets / 2), streett)]);
    }
    for (winning, parity) in ["even", "odd"].into_iter().enumerate() {
        let name = |order| format!("parity {order} {parity} {sets}");
        known.push((name("min"), parity_condition(marks.iter().rev(), winning)));
        known.push((name("max"), parity_condition(marks.iter(), winning)));
    }
    known.into_iter().find(|(_, canonical)| canonical == condition).map(|(name, _)| name)
}

/// The condition that the most important set visited is `winning` modulo 2. `marks` rise in importance.
fn parity_condition<'a>(marks: impl Iterator<Item = &'a Mark>, winning: usize) -> Acceptance {
    let add = |rest: Option<Acceptance>, &mark: &Mark| {
        Some(if mark.index() % 2 == winning {
            Acceptance::inf(mark).or(rest.unwrap_or_else(Acceptance::none))
        } else {
            Acceptance::fin(mark).and(rest.unwrap_or_else(Acceptance::all))
        })
    };
    marks.fold(None, add).unwrap_or_default()
}
