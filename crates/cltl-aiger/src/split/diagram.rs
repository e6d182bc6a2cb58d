//! The nodes of a cone as decision diagrams over its inputs.

use cltl_graph::LimitError;
use cltl_guard::{Bdd, BddRef, Guard};

use crate::cone::Cone;
use crate::netlist::Lit;

/// A function or its negation. Half the edges of a circuit negate, and this way they cost nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Diagram {
    pub(super) function: BddRef,
    pub(super) negated: bool,
}

impl Diagram {
    pub(super) const TRUE: Self = Self { function: BddRef::TRUE, negated: false };

    pub(super) fn constant(value: bool) -> Self {
        Self { function: BddRef::constant(value), negated: false }
    }
}

#[derive(Default)]
pub(super) struct Diagrams {
    pub(super) table: Bdd,
    nodes: Vec<Diagram>,
}

impl Diagrams {
    pub(super) const MAX_VARIABLES: usize = Guard::PROPOSITION_LIMIT;

    /// Defines the constant and the inputs. `order` lists the inputs from the top of a diagram down.
    pub(super) fn new(cone: &Cone, order: &[usize]) -> Result<Self, LimitError> {
        let (mut table, mut nodes) = (Bdd::new(), vec![Diagram::constant(false); cone.node_count()]);
        for (variable, &input) in order.iter().enumerate() {
            nodes[1 + input].function = table.literal(variable, true)?;
        }
        Ok(Self { table, nodes })
    }

    /// Its node must have been defined.
    pub(super) fn of(&self, lit: Lit) -> Diagram {
        let Diagram { function, negated } = self.nodes[lit.node()];
        Diagram { function, negated: negated != lit.is_negated() }
    }

    /// Makes `node` the conjunction of `a` and `b`.
    #[inline]
    pub(super) fn define(&mut self, node: usize, a: Diagram, b: Diagram) -> Result<(), LimitError> {
        let is_true = |diagram: Diagram| diagram.function == BddRef::constant(!diagram.negated);
        let (f, g, negated) = (a.function, b.function, a.negated && b.negated);
        self.nodes[node] = match (a.negated, b.negated) {
            _ if is_true(a) => b,
            _ if is_true(b) => a,
            (false, false) => Diagram { function: self.table.and(f, g)?, negated },
            (false, true) => Diagram { function: self.table.and_not(f, g)?, negated },
            (true, false) => Diagram { function: self.table.and_not(g, f)?, negated },
            (true, true) => Diagram { function: self.table.or(f, g)?, negated },
        };
        Ok(())
    }
}

/// A fixed, scattered bit. Samples come in opposite pairs, so each item takes both values.
pub(super) fn coin(item: usize, sample: u64) -> bool {
    let mixed = (item as u64 + (sample / 2) * (1 << 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (u64::from((mixed ^ mixed >> 29).count_ones()) + sample) % 2 == 1
}
