//! Scouts against a plain fixed point.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Search, Visitor};
use crate::{LimitError, NodeId, Transition, internal_error};

/// Gives each node the highest node that it reaches.
#[derive(Clone, Copy)]
struct Highest<'g> {
    edges: &'g [Vec<u32>],
    /// It fails here.
    barred: Option<u32>,
    expanded: &'g AtomicUsize,
}

impl Visitor for Highest<'_> {
    type Summary = u32;

    fn expand(
        &mut self,
        node: NodeId,
        highest: &mut u32,
        out: &mut Vec<Transition>,
    ) -> Result<(), LimitError> {
        *highest = node.index() as u32;
        if self.expanded.fetch_add(1, Relaxed).is_multiple_of(3) && self.edges.len() < 1000 {
            std::thread::yield_now();
        }
        out.extend(self.edges[node.index()].iter().map(|&target| Transition::new(NodeId::new(target), 0)));
        if self.barred == Some(*highest) { Err(internal_error("barred")) } else { Ok(()) }
    }

    fn merge(&mut self, highest: &mut u32, other: u32) {
        *highest = other.max(*highest);
    }

    fn inside(&mut self, _: &mut u32, _: Transition) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn leaving(&mut self, highest: &mut u32, _: Transition, result: u32) -> ControlFlow<()> {
        self.merge(highest, result);
        ControlFlow::Continue(())
    }

    fn finish(&mut self, _: &[NodeId], highest: u32) -> Result<u32, LimitError> {
        Ok(highest)
    }
}

fn fixed_point(edges: &[Vec<u32>]) -> Vec<u32> {
    let mut highest: Vec<u32> = (0..edges.len() as u32).collect();
    for node in (0..edges.len()).cycle().take(edges.len().pow(2)) {
        highest[node] =
            edges[node].iter().map(|&target| highest[target as usize]).fold(highest[node], u32::max);
    }
    highest
}

/// The results for the first `starts` nodes, and how many nodes the scouts left to expand.
fn scouted(edges: &[Vec<u32>], starts: usize, threads: usize, barred: Option<u32>) -> (Vec<u32>, usize) {
    let starts: Vec<_> = (0..starts as u32).map(NodeId::new).collect();
    let (mut search, expanded) = (Search::new(edges.len()), &AtomicUsize::new(0));
    search.scout(&starts, threads, || Highest { edges, barred, expanded }).unwrap();
    expanded.store(0, Relaxed);
    let visitor = &mut Highest { edges, barred: None, expanded };
    let results = starts.iter().map(|&start| search.run(visitor, start).unwrap().unwrap()).collect();
    (results, expanded.load(Relaxed))
}

const NODES: u32 = 120;

/// Edges go to nearby nodes, so that there are components of many sizes.
fn graphs() -> impl Strategy<Value = Vec<Vec<u32>>> {
    let near = |(node, steps): (u32, Vec<u32>)| {
        steps.iter().map(|step| (node + step).saturating_sub(5).min(NODES - 1)).collect()
    };
    vec(vec(0..10_u32, 0..4), NODES as usize).prop_map(move |steps| (0..).zip(steps).map(near).collect())
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn scouts_change_no_result_and_leave_nothing_unless_they_fail(
        edges in graphs(),
        starts in 1..=NODES as usize,
        threads in 1..5_usize,
        barred in prop::option::of(0..NODES),
    ) {
        let (results, left) = scouted(&edges, starts, threads, barred);
        prop_assert_eq!(&results[..], &fixed_point(&edges)[..starts]);
        prop_assert!(left == 0 || barred.is_some());
    }
}

#[test]
fn a_large_component_is_left_whole() {
    let ring: Vec<_> = (0..100_000).map(|node| vec![(node + 1) % 100_000]).collect();
    assert_eq!(scouted(&ring, 40, 2, None), (vec![99_999; 40], 100_000));
}
