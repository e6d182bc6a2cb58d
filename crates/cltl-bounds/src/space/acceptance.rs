//! From any acceptance to marks and duties, and from a few duties back to marks alone.

use std::sync::Arc;

use cltl_automata::StateId;
use cltl_graph::{Acceptance, Clause, Duty, LimitError, Limits, Marks, clauses, split_streett};

use super::compose::{ONLY, compose};
use super::duties::StepDuties;
use super::graph::{Space, SpaceLabel};

/// Fairness takes at most this many marks, which leaves the rest for automata. Any more becomes duties.
pub(super) const FAIRNESS_MARKS: usize = 40;
/// Up to this many strong duties can be turned into marks, at the price of a copy of the space for each set of them.
const FEW_STRONG: usize = 2;

impl Space {
    /// The fair paths of a space whose marks are those of `acceptance`.
    pub(super) fn accepting(mut self, acceptance: &Acceptance, limits: &Limits) -> Result<Self, LimitError> {
        let (pairs, rest) = split_streett(acceptance, acceptance.marks().span() <= FAIRNESS_MARKS);
        let table = Arc::make_mut(&mut self.duties);
        let pairs: Vec<_> = pairs.into_iter().map(|pair| (pair, table.add(true))).collect();
        for label in self.labels.iter_mut().filter(|_| !pairs.is_empty()) {
            let asked: Vec<_> =
                pairs.iter().filter(|(pair, _)| pair.asks(label.marks)).map(|&(_, duty)| duty).collect();
            let served: Vec<_> =
                pairs.iter().filter(|(pair, _)| pair.serves(label.marks)).map(|&(_, duty)| duty).collect();
            label.duties = table.extend(label.duties, &asked, &served);
        }
        match rest.as_generalized_buchi() {
            Some(required) => Ok(Self { required, ..self }),
            None => remove_fin(&self, &rest, limits),
        }
    }

    /// The same behaviours with no duty, if there are some and they are few.
    ///
    /// A weak duty becomes a mark. For the strong ones, a run moves at some point from a copy of the space with no marks
    /// to the copy for the set of those that it will never ask for again. It must serve the others.
    pub(crate) fn with_marks_only(&self, limits: &Limits) -> Result<Option<Self>, LimitError> {
        let (table, first) = (&self.duties, self.required.span());
        let strong: Vec<Duty> = table.all().iter().copied().filter(|duty| duty.is_strong()).collect();
        if !self.has_duties() || strong.len() > FEW_STRONG || first + table.all().len() > FAIRNESS_MARKS {
            return Ok(None);
        }
        let required = self.required | Marks::first(table.all().len())?.shifted(first);
        let copies = 1 << strong.len();
        let waiting = StateId::new(copies);
        let start = if strong.is_empty() { ONLY } else { waiting };
        let composed = compose(self, copies as usize + 1, &[start], limits, |at| {
            let label = &self.labels[at.label.index()];
            let account = table.account(label.duties);
            let asks = |duty: &Duty| table.set(at.enabled).contains(duty) || account.asked.contains(duty);
            let in_copy = |copy: StateId, marks| {
                (copy, SpaceLabel { marks, duties: StepDuties::default(), ..label.clone() })
            };
            let enter = |copy: u32| {
                let given_up = |duty: &Duty| {
                    strong.iter().enumerate().any(|(bit, own)| own == duty && copy >> bit & 1 == 1)
                };
                let is_met = |duty: &&Duty| {
                    account.served.contains(duty)
                        || if duty.is_strong() { given_up(duty) } else { !asks(duty) }
                };
                let met = table.all().iter().filter(is_met).fold(0, |met, duty| met | 1 << duty.index());
                let marks = (label.marks & self.required) | Marks::from_bits(met).shifted(first);
                (!strong.iter().any(|duty| given_up(duty) && asks(duty)))
                    .then(|| in_copy(StateId::new(copy), marks))
            };
            Ok(if at.machine == waiting {
                (0..copies).filter_map(enter).chain([in_copy(waiting, Marks::NONE)]).collect()
            } else {
                enter(at.machine.index() as u32).into_iter().collect()
            })
        })?;
        let mut space = Self { required, duties: Arc::default(), ..composed };
        space.trim(limits)?;
        Ok(Some(space))
    }
}

/// The same behaviours under generalized Büchi acceptance.
///
/// A run starts in a copy of the space that has no marks. At some point it moves for good to the copy for
/// one clause of the condition, which lacks the edges that the clause allows only finitely often.
fn remove_fin(space: &Space, acceptance: &Acceptance, limits: &Limits) -> Result<Space, LimitError> {
    let clauses =
        clauses(acceptance, space.labels.iter().fold(0, |all, label| all | Clause::literals(label.marks)))?;
    let sets = clauses.iter().map(|clause| clause.infinitely.count_ones() as usize).fold(1, usize::max);
    let required = Marks::first(sets)?;
    let within = |clause: &Clause, label: &SpaceLabel| {
        let literals = Clause::literals(label.marks);
        let wanted = (0..128).filter(|bit| clause.infinitely >> bit & 1 == 1);
        let missed = wanted
            .enumerate()
            .fold(0, |missed, (set, bit)| missed | u64::from(literals >> bit & 1 == 0) << set);
        (literals & clause.finitely == 0)
            .then(|| SpaceLabel { marks: required - Marks::from_bits(missed), ..label.clone() })
    };
    let composed = compose(space, clauses.len() + 1, &[StateId::new(0)], limits, |at| {
        let (copy, label) = (at.machine, &space.labels[at.label.index()]);
        let enter = |index: usize| Some((StateId::new(index as u32 + 1), within(&clauses[index], label)?));
        Ok(match copy.index().checked_sub(1) {
            Some(index) => enter(index).into_iter().collect(),
            None => (0..clauses.len())
                .filter_map(enter)
                .chain([(copy, SpaceLabel { marks: Marks::NONE, ..label.clone() })])
                .collect(),
        })
    })?;
    Ok(Space { required, ..composed })
}
