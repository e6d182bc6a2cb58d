//! From a term back to a [`Formula`].

use cltl_logic::Formula;
use hashbrown::HashMap;

use super::{Kind, Side, Term, TermId, Terms};

impl Terms {
    /// The formula of `root`, which has no stage and carries nothing.
    pub(crate) fn raise(&self, root: TermId) -> Formula {
        let mut raised: HashMap<TermId, Formula> = HashMap::new();
        for id in self.below(root, |_| false) {
            let part = |operand: TermId| raised[&operand].clone();
            let formula = match self[id] {
                Term::Boolean(_) => self.spellings[&id].clone(),
                Term::Junction(Side::And, ref items) => Formula::all(items.iter().copied().map(part)),
                Term::Junction(Side::Or, ref items) => Formula::any(items.iter().copied().map(part)),
                Term::Next(a) => part(a).next(),
                Term::Temporal(Side::Or, Kind::Plain, TermId::TRUE, b) => part(b).eventually(),
                Term::Temporal(Side::And, Kind::Plain, TermId::FALSE, b) => part(b).always(),
                Term::Temporal(Side::Or, Kind::Plain, a, b) => part(a).until(part(b)),
                Term::Temporal(Side::And, Kind::Plain, a, b) => part(a).release(part(b)),
                Term::Temporal(Side::Or, Kind::Variant, a, b) => part(a).weak_until(part(b)),
                Term::Temporal(Side::And, Kind::Variant, a, b) => part(a).strong_release(part(b)),
                Term::Temporal(Side::Or, Kind::Cost, a, b) => part(a).cost_until(part(b)),
                Term::Temporal(Side::And, Kind::Cost, a, b) => part(a).cost_release(part(b)),
                Term::Temporal(_, Kind::Stage(_), ..) | Term::Carried(_) => {
                    unreachable!("only a translation makes these")
                }
            };
            raised.insert(id, formula);
        }
        raised[&root].nnf()
    }
}
