//! A formula flattened to a list, operands first, with equal subformulas merged.
//!
//! Every pass over a formula is a loop over this list. Building it takes time linear in the number of
//! nodes: operands are numbered before their parent, so equality of nodes is equality of numbers.

use hashbrown::HashMap;

use super::{Formula, Shape};

pub(crate) struct Entry<'a> {
    pub(crate) formula: &'a Formula,
    /// The top operator, with operands as indices of earlier entries.
    pub(crate) shape: Shape<usize, &'a str>,
}

/// The entries of a formula. The last one is the formula itself.
pub(crate) struct Dag<'a>(Vec<Entry<'a>>);

impl<'a> Dag<'a> {
    pub(crate) fn of(root: &'a Formula) -> Self {
        let mut entries = Vec::new();
        let mut by_address = HashMap::<usize, usize>::new();
        let mut by_shape = HashMap::new();
        let mut stack = vec![root];
        while let Some(&formula) = stack.last() {
            if let Some(operand) = formula.operands().find(|a| !by_address.contains_key(&a.address())) {
                stack.push(operand);
                continue;
            }
            let shape = formula.shape().map(|operand| by_address[&operand.address()]);
            let index = *by_shape.entry(shape).or_insert_with(|| {
                entries.push(Entry { formula, shape });
                entries.len() - 1
            });
            by_address.insert(formula.address(), index);
            stack.pop();
        }
        Self(entries)
    }

    pub(crate) fn nodes(&self) -> &[Entry<'a>] {
        &self.0
    }

    /// Computes a result for each entry from those of its operands, and returns the last.
    pub(crate) fn fold<T>(&self, mut step: impl FnMut(&'a Formula, Shape<&T, &'a str>) -> T) -> T {
        let mut results = Vec::with_capacity(self.0.len());
        for entry in &self.0 {
            let result = step(entry.formula, entry.shape.map(|index| &results[index]));
            results.push(result);
        }
        results.swap_remove(self.0.len() - 1)
    }
}

impl Formula {
    /// The subformulas, no two equal, each after its operands and so ending with the formula itself.
    ///
    /// A loop over these computes anything bottom-up, with no recursion and one visit to a shared node.
    pub fn subformulas(&self) -> Vec<Self> {
        Dag::of(self).nodes().iter().map(|node| node.formula.clone()).collect()
    }

    /// The names of the propositions, in order of first appearance.
    pub fn propositions(&self) -> Vec<String> {
        let dag = Dag::of(self);
        let names = dag.nodes().iter().filter_map(|node| match node.shape {
            Shape::Proposition(name) => Some(name.to_owned()),
            _ => None,
        });
        names.collect()
    }

    /// This formula's top operator over the operands in `shape`; the same node if they are its own.
    pub(crate) fn rebuilt(&self, shape: Shape<&Self, &str>) -> Self {
        let unchanged = shape.map(Self::address) == self.shape().map(Self::address);
        match shape {
            Shape::Unary(op, a) if !unchanged => Self::unary(op, a.clone()),
            Shape::Binary(op, a, b) if !unchanged => Self::binary(op, a.clone(), b.clone()),
            _ => self.clone(),
        }
    }
}
