//! Both checks against the definition of an accepting run.

use cltl_automata::Mark;
use cltl_emptiness::{
    EmptinessCheck, Graph, Lasso, LimitError, Marks, NestedDfs, NodeId, SccCheck, Transition,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const CHECKS: [&dyn EmptinessCheck; 2] = [&SccCheck::new(), &NestedDfs::new()];

fn marks_of(bits: u32) -> Marks {
    (0..3).filter(|set| bits >> set & 1 == 1).map(|set| Mark::new(set).unwrap()).collect()
}

/// Edges are (source, marks as bits, target).
#[derive(Clone, Debug)]
struct Listed {
    initial: Vec<u32>,
    edges: Vec<(u32, u32, u32)>,
    required: u32,
}

impl Graph for Listed {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        Ok(self.initial.iter().map(|&node| NodeId::new(node)).collect())
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let leaving = self.edges.iter().filter(|edge| edge.0 as usize == node.index());
        out.extend(leaving.map(|edge| Transition::new(NodeId::new(edge.2), edge.1)));
        Ok(())
    }

    fn marks(&self, transition: Transition) -> Marks {
        marks_of(transition.tag())
    }

    fn required_marks(&self) -> Marks {
        marks_of(self.required)
    }
}

impl Listed {
    /// Every (node, marks seen) that a non-empty path from `start` can end with.
    fn ends(&self, start: u32) -> Vec<(u32, u32)> {
        let mut ends = Vec::new();
        let mut open = vec![(start, 0)];
        while let Some((node, seen)) = open.pop() {
            for &(source, marks, target) in &self.edges {
                if source == node && !ends.contains(&(target, seen | marks)) {
                    ends.push((target, seen | marks));
                    open.push((target, seen | marks));
                }
            }
        }
        ends
    }

    fn has_accepting_run(&self) -> bool {
        let closes =
            |knot| self.ends(knot).iter().any(|&(end, seen)| end == knot && self.required & !seen == 0);
        self.initial.iter().any(|&start| self.ends(start).iter().any(|end| closes(end.0)))
    }
}

fn graphs() -> impl Strategy<Value = Listed> {
    let marks = prop_oneof![3 => Just(0u32), 2 => 0..8u32];
    let edges = prop::collection::vec((0..8u32, marks, 0..8u32), 0..20);
    (prop::collection::vec(0..8u32, 0..3), edges, 0..8u32).prop_map(|(initial, edges, required)| Listed {
        initial,
        edges,
        required,
    })
}

proptest! {
    #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_lasso_is_found_exactly_when_one_exists(mut graph in graphs()) {
        for check in CHECKS {
            let lasso = check.find_lasso(&mut graph).unwrap();
            prop_assert_eq!(lasso.is_some(), graph.has_accepting_run(), "{:?}", check);
            if let Some(lasso) = lasso {
                prop_assert!(lasso.is_accepted_by(&mut graph).unwrap(), "{:?}: {:?}", check, lasso);
            }
        }
    }
}

#[test]
fn a_run_is_rejected_for_each_way_of_being_wrong() {
    let mut graph =
        Listed { initial: vec![0], edges: vec![(0, 0, 1), (1, 0, 1), (1, 1, 1), (2, 1, 2)], required: 1 };
    let to = |target, marks| Transition::new(NodeId::new(target), marks);
    let mut accepted =
        |start, prefix, cycle| Lasso::new(NodeId::new(start), prefix, cycle).is_accepted_by(&mut graph);
    assert_eq!(accepted(0, vec![to(1, 0)], vec![to(1, 1)]), Ok(true));
    assert_eq!(accepted(0, vec![to(1, 0)], vec![to(1, 0)]), Ok(false), "no mark");
    assert_eq!(accepted(0, vec![to(1, 0)], vec![]), Ok(false), "no cycle");
    assert_eq!(accepted(0, vec![], vec![to(1, 0), to(1, 1)]), Ok(false), "the cycle is open");
    assert_eq!(accepted(2, vec![], vec![to(2, 1)]), Ok(false), "not initial");
    assert_eq!(accepted(0, vec![to(2, 0)], vec![to(2, 1)]), Ok(false), "no such transition");
}

/// A ring of this many nodes with one marked edge. If it is 0, an endless line with a marked loop on node 2.
struct Ring(u32);

impl Graph for Ring {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        Ok(vec![NodeId::new(0)])
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let next = node.index() as u32 + 1;
        out.push(if next == self.0 {
            Transition::new(NodeId::new(0), 1)
        } else {
            Transition::new(NodeId::new(next), 0)
        });
        if self.0 == 0 && node.index() == 2 {
            out.push(Transition::new(node, 1));
        }
        Ok(())
    }

    fn marks(&self, transition: Transition) -> Marks {
        marks_of(transition.tag())
    }

    fn required_marks(&self) -> Marks {
        marks_of(1)
    }
}

#[test]
fn a_long_cycle_needs_no_call_stack() {
    for check in CHECKS {
        assert_eq!(check.find_lasso(&mut Ring(300_000)).unwrap().unwrap().cycle().len(), 300_000);
    }
}

#[test]
fn a_near_cycle_is_found_in_an_endless_graph() {
    for check in CHECKS {
        let lasso = check.find_lasso(&mut Ring(0)).unwrap().unwrap();
        assert_eq!((lasso.prefix().len(), lasso.cycle().len()), (2, 1));
    }
}
