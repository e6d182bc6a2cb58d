//! Guards: Boolean functions of the propositions, kept symbolic.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use cltl_graph::LimitError;
use cltl_logic::Letter;
use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::bdd::MAX_VARIABLES;
use crate::{Bdd, BddRef, Cube, Decision};

/// The set of letters that an edge reads: a Boolean function of numbered propositions.
///
/// It is a reduced ordered decision diagram that owns its nodes. Two guards are equal exactly when
/// they allow the same letters, and a clone is a reference count.
#[derive(Clone)]
pub struct Guard(Arc<Diagram>);

#[derive(PartialEq, Eq)]
struct Diagram {
    hash: u64,
    root: BddRef,
    /// Children first. Reference `i + 2` is node `i`.
    nodes: Box<[Decision]>,
}

impl Guard {
    /// How many propositions guards can range over.
    pub const PROPOSITION_LIMIT: usize = MAX_VARIABLES;

    fn new(root: BddRef, nodes: Vec<Decision>) -> Self {
        let hash = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new().hash_one((root, &nodes));
        Self(Arc::new(Diagram { hash, root, nodes: nodes.into() }))
    }

    /// Every letter, or none.
    pub fn constant(value: bool) -> Self {
        Self::new(BddRef::constant(value), Vec::new())
    }

    /// The letters in which proposition number `index` has this `value`.
    ///
    /// # Errors
    /// If `index` is not below [`PROPOSITION_LIMIT`](Self::PROPOSITION_LIMIT).
    pub fn literal(index: usize, value: bool) -> Result<Self, LimitError> {
        Self::compute(|bdd| bdd.literal(index, value))
    }

    /// The conjunction of propositions with their values, which it sorts.
    ///
    /// # Errors
    /// As for [`literal`](Self::literal).
    pub fn cube(literals: &mut [(usize, bool)]) -> Result<Self, LimitError> {
        literals.sort_unstable();
        let mut nodes = Vec::with_capacity(literals.len());
        let mut root = BddRef::TRUE;
        for same in literals.chunk_by(|a, b| a.0 == b.0).rev() {
            let (index, value) = same[0];
            LimitError::ensure("propositions", Self::PROPOSITION_LIMIT, index.saturating_add(1))?;
            if same[same.len() - 1].1 != value {
                return Ok(Self::constant(false));
            }
            let (low, high) = if value { (BddRef::FALSE, root) } else { (root, BddRef::FALSE) };
            root = BddRef::of_node(nodes.len());
            nodes.push(Decision { variable: index as u32, low, high });
        }
        Ok(Self::new(root, nodes))
    }

    /// The letters that both guards allow.
    ///
    /// # Errors
    /// If the diagram grows past its limit of some four million nodes.
    pub fn and(&self, other: &Self) -> Result<Self, LimitError> {
        self.combine(other, Bdd::and)
    }

    /// The letters that either guard allows.
    ///
    /// # Errors
    /// As for [`and`](Self::and).
    pub fn or(&self, other: &Self) -> Result<Self, LimitError> {
        self.combine(other, Bdd::or)
    }

    /// The letters that this guard does not allow.
    ///
    /// # Errors
    /// As for [`and`](Self::and).
    pub fn negated(&self) -> Result<Self, LimitError> {
        Self::compute(|bdd| bdd.import(self).and_then(|guard| bdd.not(guard)))
    }

    fn combine(
        &self,
        other: &Self,
        operation: fn(&mut Bdd, BddRef, BddRef) -> Result<BddRef, LimitError>,
    ) -> Result<Self, LimitError> {
        Self::compute(|bdd| {
            let (left, right) = (bdd.import(self)?, bdd.import(other)?);
            operation(bdd, left, right)
        })
    }

    fn compute(build: impl FnOnce(&mut Bdd) -> Result<BddRef, LimitError>) -> Result<Self, LimitError> {
        let mut bdd = Bdd::new();
        let result = build(&mut bdd)?;
        Ok(bdd.export(result))
    }

    /// Whether every letter is allowed.
    pub fn is_true(&self) -> bool {
        self.0.root == BddRef::TRUE
    }

    /// Whether no letter is allowed.
    #[inline]
    pub fn is_false(&self) -> bool {
        self.0.root == BddRef::FALSE
    }

    /// Whether `letter` is allowed.
    pub fn allows(&self, letter: &Letter) -> bool {
        let mut at = self.0.root;
        while let Some(node) = at.node().map(|index| self.0.nodes[index]) {
            at = if letter.get(node.variable as usize) { node.high } else { node.low };
        }
        at == BddRef::TRUE
    }

    /// The guard as a sum of products, with `name` giving the text of each proposition.
    ///
    /// # Errors
    /// If that form has more than 65,536 products.
    pub fn to_text(&self, name: impl Fn(usize) -> String) -> Result<String, LimitError> {
        if self.0.nodes.is_empty() {
            return Ok(if self.is_true() { "1" } else { "0" }.to_owned());
        }
        let mut bdd = Bdd::new();
        let guard = bdd.import(self)?;
        let literal =
            |&(index, value): &(usize, bool)| format!("{}{}", if value { "" } else { "!" }, name(index));
        let product = |cube: &Cube| cube.iter().map(literal).collect::<Vec<_>>().join(" & ");
        Ok(bdd.cubes(guard, 1 << 16)?.iter().map(product).collect::<Vec<_>>().join(" | "))
    }
}

/// The nodes of the diagram of `guard`, children first and the root last.
pub fn decisions(guard: &Guard) -> &[Decision] {
    &guard.0.nodes
}

/// # Guards in and out
impl Bdd {
    /// Copies a guard into the table.
    pub fn import(&mut self, guard: &Guard) -> Result<BddRef, LimitError> {
        self.rebuild(guard, |bdd, node| bdd.make(node.variable, node.low, node.high))
    }

    /// Copies a guard with each variable replaced by a function, or, where `replace` gives `None`,
    /// quantified away: the result allows a letter if some value of that variable does.
    pub fn import_with(
        &mut self,
        guard: &Guard,
        replace: impl Fn(usize) -> Option<BddRef>,
    ) -> Result<BddRef, LimitError> {
        self.rebuild(guard, |bdd, node| match replace(node.variable as usize) {
            Some(test) => bdd.ite(test, node.high, node.low),
            None => bdd.or(node.low, node.high),
        })
    }

    fn rebuild(
        &mut self,
        guard: &Guard,
        mut build: impl FnMut(&mut Self, Decision) -> Result<BddRef, LimitError>,
    ) -> Result<BddRef, LimitError> {
        let mut copies: SmallVec<[BddRef; 32]> = SmallVec::from_slice(&[BddRef::FALSE, BddRef::TRUE]);
        for node in &guard.0.nodes {
            let (low, high) = (copies[node.low.0 as usize], copies[node.high.0 as usize]);
            copies.push(build(self, Decision { variable: node.variable, low, high })?);
        }
        Ok(copies[guard.0.root.0 as usize])
    }

    /// Copies `f` out of the table.
    pub fn export(&self, f: BddRef) -> Guard {
        // Depth-first, low before high: the order depends on the function alone, which makes guards canonical.
        let mut copies: HashMap<BddRef, BddRef> = HashMap::new();
        let copy = |copies: &HashMap<_, _>, f: BddRef| f.node().map_or(Some(f), |_| copies.get(&f).copied());
        let mut nodes = Vec::new();
        let mut path = vec![f];
        while let Some((at, node)) = path.last().and_then(|&at| Some((at, self.decision(at)?))) {
            match (copy(&copies, node.low), copy(&copies, node.high)) {
                (None, _) => path.push(node.low),
                (_, None) => path.push(node.high),
                (Some(low), Some(high)) => {
                    copies.insert(at, BddRef::of_node(nodes.len()));
                    nodes.push(Decision { variable: node.variable, low, high });
                    path.pop();
                }
            }
        }
        Guard::new(copy(&copies, f).unwrap_or(f), nodes)
    }
}

impl PartialEq for Guard {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Eq for Guard {}

impl Hash for Guard {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Guard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_text(|index| format!("p{index}")) {
            Ok(text) => write!(f, "Guard({text})"),
            Err(_) => write!(f, "Guard({} nodes)", self.0.nodes.len()),
        }
    }
}
