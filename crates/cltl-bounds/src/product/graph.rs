//! The product as a graph.

use std::iter::repeat;
use std::ops::Range;

use cltl_automata::{Automaton, StateId};
use cltl_counters::{ActionBits, Actions, CounterGraph, Effect};
use cltl_explore::{LabelNumber, StateNumber};
use cltl_graph::{
    Account, Duties, Duty, Graph, LimitError, Limits, Mark, Marks, Meter, NodeId, NodeMap, Phase, Transition,
    reserve,
};
use cltl_guard::BddRef;
use cltl_logic::Letter;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::shape::Shape;
use crate::Error;
use crate::pairs::Pairs;
use crate::space::{Alphabet, Space, SpaceLabel, StepDuties};

/// The tag of the loop on a node whose automaton state is done.
const DONE: u32 = 0;
/// Listing the joint edges of one automaton state and class costs about as much as searching this many states.
const STATES_PER_SLOT: usize = 16;

/// An edge of the automaton, taken on a class of labels. A transition's tag is the number of its joint edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct JointEdge {
    pub(super) target: StateId,
    pub(super) class: u32,
    pub(super) guard: BddRef,
    marks: Marks,
    duties: StepDuties,
    pub(super) effect: Effect,
}

pub(crate) struct SpaceProduct<'a> {
    pub(super) space: &'a Space,
    pub(super) alphabet: &'a mut Alphabet,
    automaton: &'a Automaton,
    guards: Vec<BddRef>,
    pub(crate) shape: Shape,
    required: Marks,
    closes_by_weight: bool,
    pub(super) pairs: Pairs,
    /// Labels that differ only in propositions that the automaton ignores are one class.
    classes: IndexSet<SpaceLabel, DefaultHashBuilder>,
    pub(super) class_of: Vec<u32>,
    /// For an automaton state and a class, where its joint edges start and, in the low half, end.
    spans: NodeMap<u64>,
    pub(super) joint: Vec<JointEdge>,
    pub(super) meter: Meter,
}

impl<'a> SpaceProduct<'a> {
    pub(crate) fn new(
        space: &'a Space,
        alphabet: &'a mut Alphabet,
        automaton: &'a Automaton,
        closes_by_weight: bool,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let shift = space.required.span();
        LimitError::ensure("acceptance sets", Mark::LIMIT, shift + automaton.mark_count())?;
        let required = space.required | automaton.buchi_marks()?.shifted(shift);
        let columns = alphabet.columns(automaton.propositions());
        let mut classes = IndexSet::default();
        let classify = |label: &SpaceLabel| {
            let letter = label.letter.as_ref().map(|whole| {
                let mut letter = Letter::new();
                columns.iter().for_each(|&column| letter.set(column, whole.get(column)));
                letter
            });
            let class = SpaceLabel {
                letter,
                marks: label.marks & space.required,
                origin: LabelNumber::default(),
                ..*label
            };
            classes.insert_full(class).0 as u32
        };
        let class_of = space.labels.iter().map(classify).collect();
        let slots = NodeId::checked(classes.len().saturating_mul(automaton.state_count()))?.index();
        Ok(Self {
            space,
            guards: alphabet.guards(automaton)?,
            alphabet,
            automaton,
            shape: Shape::of(automaton)?,
            required,
            closes_by_weight,
            pairs: Pairs::new(space.rows.len(), automaton.state_count()),
            classes,
            class_of,
            spans: NodeMap::new(slots),
            joint: vec![JointEdge {
                target: StateId::new(0),
                class: 0,
                guard: BddRef::TRUE,
                marks: required,
                duties: StepDuties::default(),
                effect: Effect::unweighted(Actions::NONE),
            }],
            meter: Meter::new(limits, Phase::Searching),
        })
    }

    pub(crate) fn system_states(&self) -> usize {
        self.space.rows.len()
    }

    /// Whether nothing is left to check after `transition`, so that an accepting run goes on from there.
    #[inline]
    pub(crate) fn finishes(&self, transition: Transition) -> bool {
        transition.tag() == DONE || self.shape.done[self.joint[transition.tag() as usize].target.index()]
    }

    #[inline]
    pub(crate) fn observes(&self, transition: Transition) -> bool {
        self.actions(transition).observe_bits() != 0
    }

    /// The largest number that divides every count.
    pub(crate) fn unit(&self) -> u64 {
        let gcd = |mut a: u64, mut b: u64| {
            while b > 0 {
                (a, b) = (b, a % b);
            }
            a
        };
        self.classes.iter().map(|class| class.weight).fold(0, gcd).max(1)
    }

    #[inline]
    fn slot(&self, state: StateId, class: u32) -> NodeId {
        NodeId::new(state.index() as u32 * self.classes.len() as u32 + class)
    }

    /// The tags of the joint edges of an automaton state and a class, if they have been listed.
    #[inline]
    fn listed(&self, state: StateId, class: u32) -> Option<Range<u32>> {
        self.spans.get(self.slot(state, class)).map(|span| (span >> 32) as u32..span as u32)
    }

    #[inline]
    fn joint_edges(&mut self, state: StateId, label: LabelNumber) -> Result<Range<u32>, LimitError> {
        let class = self.class_of[label.index()];
        self.listed(state, class).map_or_else(|| self.list_joint_edges(state, class), Ok)
    }

    /// The product as several threads can read it, unless that takes too many joint edges or a table of pairs.
    pub(crate) fn shared(&mut self) -> Result<Option<SharedProduct<'_, 'a>>, LimitError> {
        let (classes, automaton) = (self.classes.len(), self.automaton);
        let Pairs::Computed { shift, .. } = self.pairs else { return Ok(None) };
        if classes * automaton.state_count() > self.space.rows.len() / STATES_PER_SLOT {
            return Ok(None);
        }
        for (state, class) in automaton.states().flat_map(|state| repeat(state).zip(0..classes as u32)) {
            if self.listed(state, class).is_none() {
                self.list_joint_edges(state, class)?;
            }
        }
        Ok(Some(SharedProduct { product: self, shift }))
    }

    /// Appends the transitions to each of `targets` by each of `tags`, where pairs are computed with this `shift`.
    #[inline]
    fn pair_up(&self, targets: &[StateNumber], tags: Range<u32>, shift: u32, out: &mut Vec<Transition>) {
        for tag in tags {
            let layer = (self.joint[tag as usize].target.index() as u32) << shift;
            out.extend(
                targets.iter().map(|target| Transition::new(NodeId::new(layer | target.index() as u32), tag)),
            );
        }
    }

    #[cold]
    fn list_joint_edges(&mut self, state: StateId, class: u32) -> Result<Range<u32>, LimitError> {
        let first = self.joint.len();
        let label = &self.classes[class as usize];
        for edge in self.automaton.edges(state) {
            self.meter.tick()?;
            let guard = self.alphabet.narrow(label, self.guards[edge.label_id().index()])?;
            if guard != BddRef::FALSE && Some(edge.target()) != self.shape.waiting {
                let marks = label.marks | edge.label().marks().shifted(self.space.required.span());
                let effect = Effect::weighted(edge.label().actions(), label.weight, self.closes_by_weight);
                reserve(&mut self.joint, 1)?;
                self.joint.push(JointEdge {
                    target: edge.target(),
                    class,
                    guard,
                    marks,
                    duties: label.duties,
                    effect,
                });
            }
        }
        // Half of the tags are left for searches that add a bit of their own.
        LimitError::ensure("joint edges in a product", 1 << 30, self.joint.len())?;
        self.spans.insert(self.slot(state, class), (first as u64) << 32 | self.joint.len() as u64)?;
        Ok(first as u32..self.joint.len() as u32)
    }
}

/// A product whose joint edges are all listed, so that reading it changes nothing.
#[derive(Clone, Copy)]
pub(crate) struct SharedProduct<'p, 'a> {
    pub(crate) product: &'p SpaceProduct<'a>,
    shift: u32,
}

impl SharedProduct<'_, '_> {
    /// The same transitions as [`Graph::successors`] gives.
    #[inline]
    pub(crate) fn successors(self, node: NodeId, out: &mut Vec<Transition>) {
        let Self { product, shift } = self;
        let ((state, here), rows) = (product.pairs.pair(node), &product.space.rows);
        let tags =
            |label: LabelNumber| product.listed(here, product.class_of[label.index()]).unwrap_or_default();
        if product.shape.done[here.index()] {
            out.push(Transition::new(node, DONE));
        } else if let Some(label) = rows.common_label(state) {
            let targets = rows.targets(state);
            if !targets.is_empty() {
                product.pair_up(targets, tags(label), shift, out);
            }
        } else {
            rows.edges(state).for_each(|(target, label)| product.pair_up(&[target], tags(label), shift, out));
        }
    }
}

impl Graph for SpaceProduct<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        let mut nodes = Vec::new();
        if let Some(waiting) = self.shape.waiting {
            let rows = &self.space.rows;
            let mut leaves = vec![None; self.class_of.len()];
            for state in rows.states().filter(|&state| !rows.targets(state).is_empty()) {
                let can_leave = match rows.common_label(state).map(|label| (label, leaves[label.index()])) {
                    Some((_, Some(known))) => known,
                    Some((label, None)) => {
                        *leaves[label.index()].insert(!self.joint_edges(waiting, label)?.is_empty())
                    }
                    None => true,
                };
                if can_leave {
                    reserve(&mut nodes, 1)?;
                    nodes.push(self.pairs.node(state, waiting)?);
                }
            }
        } else {
            for &state in &self.space.initial {
                for &start in self.automaton.initial() {
                    nodes.push(self.pairs.node(state, start)?);
                }
            }
        }
        Ok(nodes)
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let (state, here) = self.pairs.pair(node);
        let rows = &self.space.rows;
        if self.shape.done[here.index()] {
            out.push(Transition::new(node, DONE));
        } else if let (Some(label), &Pairs::Computed { shift, .. }) = (rows.common_label(state), &self.pairs)
        {
            let targets = rows.targets(state);
            if !targets.is_empty() {
                let tags = self.joint_edges(here, label)?;
                self.pair_up(targets, tags, shift, out);
            }
        } else {
            for (target, label) in rows.edges(state) {
                for tag in self.joint_edges(here, label)? {
                    out.push(Transition::new(self.pairs.node(target, self.joint[tag as usize].target)?, tag));
                }
            }
        }
        self.meter.tick()
    }

    #[inline]
    fn marks(&self, transition: Transition) -> Marks {
        self.joint.get(transition.tag() as usize).map_or(Marks::NONE, |step| step.marks)
    }

    #[inline]
    fn required_marks(&self) -> Marks {
        self.required
    }

    fn node_bound(&self) -> usize {
        self.pairs.bound()
    }

    #[inline]
    fn duties(&self) -> Option<&dyn Duties> {
        self.space.has_duties().then_some(self)
    }
}

impl Duties for SpaceProduct<'_> {
    /// A node that is done stands for a fair behaviour of the space, so it asks for nothing.
    fn of_node(&self, node: NodeId) -> &[Duty] {
        let (state, here) = self.pairs.pair(node);
        if self.shape.done[here.index()] { &[] } else { self.space.duties.set(self.space.enabled(state)) }
    }

    fn of_transition(&self, transition: Transition) -> Account<'_> {
        self.space.duties.account(self.joint[transition.tag() as usize].duties)
    }
}

impl CounterGraph for SpaceProduct<'_> {
    fn counter_count(&self) -> usize {
        self.automaton.counter_count()
    }

    #[inline]
    fn actions(&self, transition: Transition) -> Actions {
        self.joint[transition.tag() as usize].effect.actions
    }

    #[inline]
    fn effect(&self, transition: Transition) -> Effect {
        self.joint[transition.tag() as usize].effect
    }

    fn least_closing(&self) -> u64 {
        u64::from(!self.closes_by_weight || self.classes.iter().all(|class| class.weight > 0))
    }

    #[inline]
    fn committed(&self, transition: Transition) -> u64 {
        if transition.tag() == DONE {
            return 0;
        }
        self.shape.committed[self.joint[transition.tag() as usize].target.index()]
    }
}
