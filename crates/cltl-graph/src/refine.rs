//! Whether a component has a fair cycle, by refinement.
//!
//! A run can take every transition of a component. That is fair unless a duty is asked for and never served. If the duty
//! is weak and every node asks for it, no run in the component is fair. If it is strong, a fair run must keep away from
//! whatever asks for it, so that is removed and the components of the rest are tried in turn. Each level of this bans a
//! duty for good, so the cost is the size of the component times the number of strong duties at worst, and a few passes as a rule.

use std::rc::Rc;

use crate::{Bans, Components, Duty, Filtered, Graph, LimitError, Marks, NodeId, NodeTable, Transition};

/// What is found of a strongly connected set of nodes.
#[derive(Clone, Debug)]
pub enum Audit {
    /// A cycle through all of it is accepting. It asks for these strong duties.
    Fair(Vec<Duty>),
    /// No cycle in it is accepting.
    Hopeless,
    /// It asks for these strong duties and never serves them.
    Neglects(Vec<Duty>),
}

/// Nodes that are strongly connected by the transitions that `bans` allow, and on which a cycle through all of those is accepting.
#[derive(Clone, Debug)]
pub(crate) struct FairPart {
    pub(crate) nodes: Vec<NodeId>,
    pub(crate) bans: Rc<Bans>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    asked: usize,
    served: bool,
}

/// Tables that many refinements in one graph share, so that each costs only what it visits.
#[derive(Clone, Debug, Default)]
pub struct Refiner {
    /// For each node, the last audit that it was in.
    audits: NodeTable<u64>,
    audit: u64,
    components: Components,
    tallies: Vec<Tally>,
    /// The duties whose tally is not blank.
    touched: Vec<Duty>,
    scratch: Vec<Transition>,
}

impl Refiner {
    /// Tables for nodes that are expected to stay below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { audits: NodeTable::new(bound), components: Components::new(bound), ..Self::default() }
    }

    /// A fair part of `nodes`, which are strongly connected.
    pub(crate) fn fair_part<G: Graph + ?Sized>(
        &mut self,
        graph: &mut G,
        nodes: &[NodeId],
    ) -> Result<Option<FairPart>, LimitError> {
        let mut parts = vec![FairPart { nodes: nodes.to_vec(), bans: Rc::default() }];
        while let Some(part) = parts.pop() {
            let bans = match self.audit(graph, &part.nodes, &part.bans)? {
                Audit::Fair(_) => return Ok(Some(part)),
                Audit::Hopeless => continue,
                Audit::Neglects(duties) => Rc::new(part.bans.with(&duties)),
            };
            let mut starts = part.nodes;
            starts.retain(|&node| graph.duties().is_none_or(|duties| bans.allow(duties.of_node(node))));
            let rest = &mut Filtered::new(graph, |graph: &G, _, to| {
                self.audits.get(to.target()) == self.audit && bans.allow_step(graph.duties(), to)
            });
            let groups = self.components.accepting_groups(rest, &starts)?;
            self.components.forget(&starts)?;
            parts.extend(groups.into_iter().rev().map(|nodes| FairPart { nodes, bans: Rc::clone(&bans) }));
        }
        Ok(None)
    }

    /// Looks at `nodes` and the transitions between them that `bans` allow, which must connect them strongly.
    pub fn audit<G: Graph + ?Sized>(
        &mut self,
        graph: &mut G,
        nodes: &[NodeId],
        bans: &Bans,
    ) -> Result<Audit, LimitError> {
        self.audit += 1;
        nodes.iter().try_for_each(|&node| self.audits.set(node, self.audit))?;
        self.touched.drain(..).for_each(|duty| self.tallies[duty.index()] = Tally::default());
        let mut transitions = std::mem::take(&mut self.scratch);
        let mut met: Option<Marks> = None;
        for &node in nodes {
            graph.successors(node, &mut transitions)?;
            let duties = graph.duties();
            duties
                .iter()
                .flat_map(|duties| duties.of_node(node))
                .for_each(|&duty| self.tally(duty).asked += 1);
            for transition in transitions.drain(..) {
                if self.audits.get(transition.target()) != self.audit {
                    continue;
                }
                let account = duties.map(|duties| duties.of_transition(transition)).unwrap_or_default();
                if bans.allow(account.asked) {
                    *met.get_or_insert_default() |= graph.marks(transition);
                    account.asked.iter().for_each(|&duty| self.tally(duty).asked += 1);
                    account.served.iter().for_each(|&duty| self.tally(duty).served = true);
                }
            }
        }
        self.scratch = transitions;
        let has_marks = met.is_some_and(|met| met.contains_all(graph.required_marks()));
        Ok(if has_marks { self.judge(nodes.len()) } else { Audit::Hopeless })
    }

    #[inline]
    fn tally(&mut self, duty: Duty) -> &mut Tally {
        if duty.index() >= self.tallies.len() {
            self.tallies.resize(duty.index() + 1, Tally::default());
        }
        let tally = &mut self.tallies[duty.index()];
        if tally.asked == 0 && !tally.served {
            self.touched.push(duty);
        }
        tally
    }

    fn judge(&self, nodes: usize) -> Audit {
        let (mut asked, mut neglected) = (Vec::new(), Vec::new());
        for &duty in &self.touched {
            match self.tallies[duty.index()] {
                Tally { asked: 1.., served: true } if duty.is_strong() => asked.push(duty),
                Tally { asked: 1.., served: false } if duty.is_strong() => neglected.push(duty),
                Tally { asked, served: false } if asked == nodes => return Audit::Hopeless,
                _ => {}
            }
        }
        if neglected.is_empty() { Audit::Fair(asked) } else { Audit::Neglects(neglected) }
    }
}
