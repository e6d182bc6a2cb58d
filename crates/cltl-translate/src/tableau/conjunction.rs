//! The set of terms that stands for a conjunction: the fewer such sets, the fewer states.
//!
//! Not every implied term can be dropped. `G X F a` implies `F a`, yet without `F a` in the state nothing
//! would ever promise `a`. Three cases are safe:
//!
//! - another term *contains* it, as `G(a & F b)` contains `F b`: each branch of that term includes one of
//!   its own, promises and all;
//! - a term of lower height implies it: the proof that a run meets its terms goes by induction on height.
//!   A term that contains others is never dropped in this way, as they may have been dropped for its sake;
//! - it is a weaker stage of an operator that is there, and the two share their promise.

use hashbrown::HashMap;

use crate::context::Limited;
use crate::set::Set;
use crate::term::{Kind, Side, Term, TermId, Terms};
use crate::{Options, Reduction};

/// Implication is tried on every pair of terms, in sets up to this size.
const MAX_COMPARED: usize = 24;
/// The search for contained terms stops after this many.
const MAX_CONTAINED: usize = 256;

pub(super) struct Conjunctions {
    subsumption: bool,
    contained: HashMap<TermId, Set<TermId>>,
}

impl Conjunctions {
    pub(super) fn new(options: &Options) -> Self {
        Self { subsumption: options.uses(Reduction::Subsumption), contained: HashMap::new() }
    }

    /// The set for the conjunction of `parts`, or `None` if that is plainly false.
    pub(super) fn of(&mut self, terms: &mut Terms, parts: &[TermId]) -> Limited<Option<Set<TermId>>> {
        let mut items = terms.flatten(Side::And, parts)?;
        if items.has(TermId::FALSE) {
            return Ok(None);
        }
        if items.len() > 1 {
            terms.context.spend(4 * items.len())?;
            drop_weaker_stages(terms, &mut items);
            if self.subsumption {
                self.drop_contained(terms, &mut items)?;
                drop_implied(terms, &mut items)?;
            }
        }
        Ok(Some(items))
    }

    fn drop_contained(&mut self, terms: &mut Terms, items: &mut Set<TermId>) -> Limited<()> {
        for &item in items.clone().iter() {
            if needed_now(terms, item).is_some() {
                let contained = self.contained.entry(item).or_insert_with(|| contained(terms, item));
                terms.context.spend(1 + items.len() / 4)?;
                items.retain(|other| !contained.has(other));
            }
        }
        Ok(())
    }
}

/// The right operand of a release of any kind.
fn needed_now(terms: &Terms, id: TermId) -> Option<TermId> {
    let id = if let Term::Carried(operator) = terms[id] { operator } else { id };
    if let Term::Temporal(Side::And, _, _, b) = terms[id] { Some(b) } else { None }
}

fn contained(terms: &Terms, id: TermId) -> Set<TermId> {
    let mut found: Vec<_> = needed_now(terms, id).into_iter().collect();
    let mut done = 0;
    while done < found.len() && found.len() < MAX_CONTAINED {
        match &terms[found[done]] {
            Term::Junction(Side::And, items) => found.extend_from_slice(items),
            _ => found.extend(needed_now(terms, found[done])),
        }
        done += 1;
    }
    found.into_iter().collect()
}

fn drop_weaker_stages(terms: &Terms, items: &mut Set<TermId>) {
    // Within a family, a lower rank is a stronger stage.
    let stage = |id| match terms[id] {
        Term::Temporal(Side::Or, Kind::Stage(bound), a, b) => Some(((true, a, b), bound)),
        Term::Temporal(Side::And, Kind::Stage(bound), a, b) => Some(((false, a, b), !bound)),
        _ => None,
    };
    let stages: Set<_> = items.iter().filter_map(|&id| stage(id)).collect();
    if stages.len() > 1 {
        let strongest: Set<_> = stages.chunk_by(|a, b| a.0 == b.0).map(|family| family[0]).collect();
        items.retain(|id| stage(id).is_none_or(|stage| strongest.has(stage)));
    }
}

fn drop_implied(terms: &mut Terms, items: &mut Set<TermId>) -> Limited<()> {
    if items.len() > MAX_COMPARED {
        return Ok(());
    }
    terms.context.spend(items.len() * items.len())?;
    let all = items.clone();
    for &item in all.iter() {
        if needed_now(terms, item).is_some() {
            continue;
        }
        for &other in all.iter() {
            if terms.facts(other).height < terms.facts(item).height && terms.implies(other, item)? {
                items.retain(|kept| kept != item);
                break;
            }
        }
    }
    Ok(())
}
