//! An irredundant sum of products for a guard, by the method of Minato and Morreale.
//!
//! To cover a function between `lower` and `upper`, split on the first variable: cover what needs the
//! variable false, then what needs it true, then what is left without mentioning it.

use cltl_graph::LimitError;

use crate::{Bdd, BddRef};

/// A conjunction of variables with their values, in rising order of variable.
pub type Cube = Vec<(usize, bool)>;

struct Split {
    variable: u32,
    lower: [BddRef; 2],
    upper: [BddRef; 2],
    /// The functions covered by the parts that are done.
    covered: Vec<BddRef>,
}

impl Bdd {
    /// Cubes whose union is `f`, none of which can be dropped or widened. Fails past `limit` cubes.
    pub fn cubes(&mut self, f: BddRef, limit: usize) -> Result<Vec<Cube>, LimitError> {
        let mut cubes = Vec::new();
        let mut splits: Vec<Split> = Vec::new();
        let (mut lower, mut upper) = (f, f);
        loop {
            let mut covered = if lower == BddRef::FALSE {
                Some(BddRef::FALSE)
            } else if upper == BddRef::TRUE {
                let decided = splits.iter().filter(|split| split.covered.len() < 2);
                cubes
                    .push(decided.map(|split| (split.variable as usize, split.covered.len() == 1)).collect());
                LimitError::ensure("products in the text of a guard", limit, cubes.len())?;
                Some(BddRef::TRUE)
            } else {
                let variable = self.top(lower).min(self.top(upper));
                let (lower, upper) = (self.cofactors(lower, variable), self.cofactors(upper, variable));
                splits.push(Split { variable, lower, upper, covered: Vec::new() });
                None
            };
            (lower, upper) = loop {
                let Some(split) = splits.last_mut() else { return Ok(cubes) };
                split.covered.extend(covered);
                let ([lower0, lower1], [upper0, upper1]) = (split.lower, split.upper);
                match split.covered[..] {
                    [] => break (self.and_not(lower0, upper1)?, upper0),
                    [_] => break (self.and_not(lower1, upper0)?, upper1),
                    [low, high] => {
                        let (left0, left1) = (self.and_not(lower0, low)?, self.and_not(lower1, high)?);
                        break (self.or(left0, left1)?, self.and(upper0, upper1)?);
                    }
                    [low, high, rest, ..] => {
                        let (low, high) = (self.or(low, rest)?, self.or(high, rest)?);
                        covered = Some(self.make(split.variable, low, high)?);
                        splits.pop();
                    }
                }
            };
        }
    }
}
