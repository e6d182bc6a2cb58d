//! A short accepting cycle in a part of a graph that is known to have one through all of it.
//!
//! The cycle goes by shortest paths to whatever it still owes: a mark, or a duty that it has asked for. Each leg settles
//! one of those for good, and the last leads back to the start.

use crate::{Ball, Duties, Duty, Graph, LimitError, Marks, NodeId, Transition, internal_error};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Unasked,
    Owed,
    Settled,
}

/// What a cycle that is being built has yet to do.
struct Debts {
    marks: Marks,
    standings: Vec<Standing>,
    strong: usize,
    /// The weak duties that every node so far has asked for, and no transition has served.
    weak: Vec<Duty>,
}

impl Debts {
    fn new<G: Graph>(graph: &G, knot: NodeId, also: &[Duty]) -> Self {
        let asked = graph.duties().map_or(&[][..], |duties| duties.of_node(knot));
        let weak = asked.iter().copied().filter(|duty| !duty.is_strong()).collect();
        let mut debts = Self { marks: graph.required_marks(), standings: Vec::new(), strong: 0, weak };
        asked.iter().chain(also).for_each(|&duty| debts.ask(duty));
        debts
    }

    fn is_empty(&self) -> bool {
        self.marks.is_empty() && self.strong == 0 && self.weak.is_empty()
    }

    fn owes(&self, duty: Duty) -> bool {
        self.standings.get(duty.index()) == Some(&Standing::Owed)
    }

    fn standing(&mut self, duty: Duty) -> &mut Standing {
        self.standings.resize(self.standings.len().max(duty.index() + 1), Standing::Unasked);
        &mut self.standings[duty.index()]
    }

    fn ask(&mut self, duty: Duty) {
        if *self.standing(duty) == Standing::Unasked {
            *self.standing(duty) = Standing::Owed;
            self.strong += usize::from(duty.is_strong());
        }
    }

    fn settle(&mut self, duty: Duty) {
        self.strong -= usize::from(duty.is_strong() && self.owes(duty));
        *self.standing(duty) = Standing::Settled;
    }

    fn is_reduced_by<G: Graph>(&self, graph: &G, transition: Transition) -> bool {
        let settles = |duties: &dyn Duties| {
            let asked = duties.of_node(transition.target()).iter();
            duties.of_transition(transition).served.iter().any(|&duty| self.owes(duty))
                || asked.filter(|&&duty| !duty.is_strong() && self.owes(duty)).count() < self.weak.len()
        };
        !(graph.marks(transition) & self.marks).is_empty() || graph.duties().is_some_and(settles)
    }

    fn take<G: Graph>(&mut self, graph: &G, transition: Transition) {
        self.marks = self.marks - graph.marks(transition);
        let Some(duties) = graph.duties() else { return };
        let (account, asked) = (duties.of_transition(transition), duties.of_node(transition.target()));
        account.served.iter().for_each(|&duty| self.settle(duty));
        account.asked.iter().chain(asked).filter(|duty| duty.is_strong()).for_each(|&duty| self.ask(duty));
        for duty in std::mem::take(&mut self.weak) {
            if self.owes(duty) && asked.binary_search(&duty).is_ok() {
                self.weak.push(duty)
            } else {
                self.settle(duty)
            }
        }
    }
}

impl Ball {
    /// A short accepting cycle from `knot`, where `graph` is strongly connected and a cycle through all of it is accepting.
    pub fn cycle<G: Graph>(&mut self, graph: &mut G, knot: NodeId) -> Result<Vec<Transition>, LimitError> {
        self.cycle_serving(graph, knot, &[])
    }

    /// As [`cycle`](Self::cycle), and it `also` serves these strong duties.
    pub fn cycle_serving<G: Graph>(
        &mut self,
        graph: &mut G,
        knot: NodeId,
        also: &[Duty],
    ) -> Result<Vec<Transition>, LimitError> {
        let mut debts = Debts::new(graph, knot, also);
        let (mut at, mut cycle) = (knot, Vec::new());
        while !debts.is_empty() || at != knot || cycle.is_empty() {
            let leg = self.shortest_path(graph, &[at], |graph, _, to| {
                if debts.is_empty() { to.target() == knot } else { debts.is_reduced_by(graph, to) }
            })?;
            let leg = leg.ok_or_else(|| internal_error("an accepting component has no accepting cycle"))?;
            at = leg.end();
            leg.transitions.iter().for_each(|&transition| debts.take(graph, transition));
            cycle.extend(leg.transitions);
        }
        Ok(cycle)
    }
}
