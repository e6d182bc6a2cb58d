//! The synchronous product of two automata, built on the fly.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use cltl_counters::{ActionBits, Actions, Counter, CounterGraph, Semantics};
use cltl_graph::{Acceptance, Graph, LimitError, Limits, Mark, Marks, Meter, NodeId, Phase, Transition};
use cltl_guard::{Bdd, BddRef};

use crate::automaton::{Automaton, Edge, Label, LabelId, StateId};
use crate::error::{Error, Kind};

/// The runs of two automata on the same word, as a [`Graph`] whose nodes appear as they are visited.
///
/// Propositions are matched by name. The counters and acceptance sets of the right automaton are
/// renumbered after those of the left one, so a run observes what either half does.
#[derive(Clone, Debug)]
pub struct Product<'a> {
    left: &'a Automaton,
    right: &'a Automaton,
    propositions: IndexSet<&'a str, DefaultHashBuilder>,
    semantics: Option<Semantics>,
    required: Marks,
    bdd: Bdd,
    /// The guard of each label of the left and of the right automaton.
    guards: [Vec<BddRef>; 2],
    nodes: IndexSet<[StateId; 2], DefaultHashBuilder>,
    tags: HashMap<[LabelId; 2], Option<u32>>,
    labels: Vec<Label>,
    meter: Meter,
}

impl<'a> Product<'a> {
    /// Prepares the product. No state is visited yet.
    ///
    /// # Errors
    /// If an acceptance is not generalized Büchi, both have counters under different semantics, or the two
    /// together have too many counters or acceptance sets.
    pub fn new(left: &'a Automaton, right: &'a Automaton, limits: &Limits) -> Result<Self, Error> {
        LimitError::ensure("acceptance sets", Mark::LIMIT, left.mark_count + right.mark_count)?;
        LimitError::ensure("counters", Counter::LIMIT, left.counter_count + right.counter_count)?;
        let semantics = match (left.counter_count, right.counter_count) {
            (_, 0) => left.semantics.or(right.semantics),
            (0, _) => right.semantics,
            _ if left.semantics == right.semantics => left.semantics,
            _ => return Err(Kind::MixedSemantics.into()),
        };
        let mut propositions = IndexSet::default();
        let mut bdd = Bdd::new();
        let mut guards = [Vec::new(), Vec::new()];
        for (automaton, guards) in [left, right].into_iter().zip(&mut guards) {
            let variables =
                automaton.propositions.iter().map(|name| propositions.insert_full(name.as_str()).0);
            let variables = variables.map(|index| bdd.literal(index, true)).collect::<Result<Vec<_>, _>>()?;
            for label in &automaton.labels {
                guards.push(bdd.import_with(&label.guard, |index| variables.get(index).copied())?);
            }
        }
        Ok(Self {
            left,
            right,
            propositions,
            semantics,
            required: left.buchi_marks()? | right.buchi_marks()?.shifted(left.mark_count),
            bdd,
            guards,
            nodes: IndexSet::default(),
            tags: HashMap::new(),
            labels: Vec::new(),
            meter: Meter::new(limits, Phase::Searching),
        })
    }

    /// The left and the right state of a node of this graph.
    pub fn states(&self, node: NodeId) -> Option<[StateId; 2]> {
        self.nodes.get_index(node.index()).copied()
    }

    /// The label of a transition of this graph. Its guard numbers the propositions of the left
    /// automaton first, and then those that only the right one has.
    pub fn label(&self, transition: Transition) -> Option<&Label> {
        self.labels.get(transition.tag() as usize)
    }

    /// Visits the whole reachable product and returns it as an automaton.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn into_automaton(mut self) -> Result<Automaton, Error> {
        let mut builder = Automaton::builder(self.propositions.iter().copied());
        builder.set_acceptance(Acceptance::inf_all(self.required));
        self.semantics.into_iter().for_each(|semantics| builder.set_semantics(semantics));
        for _ in 0..self.counter_count() {
            builder.add_counter()?;
        }
        for node in self.initial_nodes()? {
            builder.add_initial(StateId(node.index() as u32));
        }
        let mut transitions = Vec::new();
        let mut visited = 0;
        while visited < self.nodes.len() {
            let source = builder.add_state();
            self.successors(NodeId::new(source.0), &mut transitions)?;
            for transition in transitions.drain(..) {
                let label = self.labels[transition.tag() as usize].clone();
                builder.add_edge(source, label, StateId(transition.target().index() as u32));
            }
            visited += 1;
        }
        builder.build()
    }

    fn node(&mut self, states: [StateId; 2]) -> Result<NodeId, LimitError> {
        let (index, _) = self.nodes.insert_full(states);
        self.meter.states(self.nodes.len())?;
        NodeId::checked(index)
    }

    fn tag(&mut self, left: Edge<'_>, right: Edge<'_>) -> Result<Option<u32>, LimitError> {
        let key = [left.label_id(), right.label_id()];
        if let Some(&tag) = self.tags.get(&key) {
            return Ok(tag);
        }
        let guard = self.bdd.and(self.guards[0][key[0].index()], self.guards[1][key[1].index()])?;
        let tag = (guard != BddRef::FALSE).then(|| {
            self.labels.push(Label {
                guard: self.bdd.export(guard),
                marks: left.label.marks | right.label.marks.shifted(self.left.mark_count),
                actions: left.label.actions.beside(right.label.actions, self.left.counter_count),
            });
            self.labels.len() as u32 - 1
        });
        self.tags.insert(key, tag);
        Ok(tag)
    }
}

impl Graph for Product<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        let (left, right) = (&self.left.initial, &self.right.initial);
        left.iter()
            .flat_map(|&a| right.iter().map(move |&b| [a, b]))
            .map(|states| self.node(states))
            .collect()
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let Some([a, b]) = self.states(node) else { return Ok(()) };
        for left in self.left.edges(a) {
            for right in self.right.edges(b) {
                self.meter.tick()?;
                if let Some(tag) = self.tag(left, right)? {
                    out.push(Transition::new(self.node([left.target(), right.target()])?, tag));
                }
            }
        }
        Ok(())
    }

    fn marks(&self, transition: Transition) -> Marks {
        self.label(transition).map_or(Marks::NONE, Label::marks)
    }

    fn required_marks(&self) -> Marks {
        self.required
    }
}

impl CounterGraph for Product<'_> {
    fn counter_count(&self) -> usize {
        self.left.counter_count + self.right.counter_count
    }

    fn actions(&self, transition: Transition) -> Actions {
        self.label(transition).map_or(Actions::NONE, Label::actions)
    }
}
