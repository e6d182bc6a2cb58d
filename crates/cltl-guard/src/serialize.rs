//! The `serde` form of a guard.

use cltl_graph::BoxError;
use serde::{Deserialize, Serialize};

use crate::{Bdd, BddRef, Guard, decisions};

cltl_graph::serde_through_form!(Guard);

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
            decisions(self).iter().map(|it| [it.variable as usize, reference(it.low), reference(it.high)]);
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
