//! Structural equality and hashing.
//!
//! Two DAGs are walked in step, and each pair of nodes met is merged in a union-find forest. A pair
//! that is already merged needs no second look: any difference below it ends the whole comparison.
//! Every look merges two classes, so there are fewer looks than nodes, however large the trees are.

use std::hash::{Hash, Hasher};

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Formula;

/// Formulas this shallow are small even as trees, and are compared without allocating.
const SHALLOW: u32 = 4;

/// Classes of node addresses. An address with no entry is the root of its class.
#[derive(Default)]
struct Classes(HashMap<usize, usize>);

impl Classes {
    fn root(&mut self, mut address: usize) -> usize {
        while let Some(&parent) = self.0.get(&address) {
            let Some(&grandparent) = self.0.get(&parent) else { return parent };
            self.0.insert(address, grandparent);
            address = grandparent;
        }
        address
    }

    /// Merges two classes, and says whether they were apart.
    fn merge(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        a != b && self.0.insert(a, b).is_none()
    }
}

fn same_structure(a: &Formula, b: &Formula) -> bool {
    let mut classes = Classes::default();
    let mut pairs = SmallVec::<[(&Formula, &Formula); 8]>::new();
    pairs.push((a, b));
    while let Some((a, b)) = pairs.pop() {
        if a.address() == b.address() {
            continue;
        }
        if a.0.hash != b.0.hash || a.shape().map(drop) != b.shape().map(drop) {
            return false;
        }
        if a.depth() <= SHALLOW || classes.merge(a.address(), b.address()) {
            pairs.extend(a.operands().zip(b.operands()));
        }
    }
    true
}

impl PartialEq for Formula {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address() || (self.0.hash == other.0.hash && same_structure(self, other))
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
