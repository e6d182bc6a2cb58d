//! Trees are used where they pay, and are small wherever in a state its variety lies.

use std::cell::Cell;
use std::convert::Infallible;

use cltl_graph::Limits;
use cltl_system::{Proposition, PropositionError, Steps, System};
use xxhash_rust::xxh3::xxh3_64;

use super::{eager, request};
use crate::store::Reader;
use crate::{Explorer, StateNumber, Workers};

const STATES: u32 = 60_000;

/// A binary tree of nodes, numbered breadth-first. The first three bytes of a state and its last give its node.
/// Each also has this many edges to earlier nodes.
struct Nodes<F>(F, u32);

impl<F: Fn(u32) -> Vec<u8>> Nodes<F> {
    fn state(&self, node: u32) -> Vec<u8> {
        [
            &[(node % 16) as u8, (node / 16 % 16) as u8, 0, 0],
            &self.0(node)[..],
            &[0; 4],
            &[(node / 256) as u8],
        ]
        .concat()
    }
}

impl<F: Fn(u32) -> Vec<u8>> System for Nodes<F> {
    type State = [u8];
    type Action = ();
    type Error = Infallible;

    fn initial_states(&self) -> Vec<Vec<u8>> {
        vec![self.state(0)]
    }

    fn successors(&self, state: &[u8], steps: &mut Steps<[u8]>) -> Result<(), Infallible> {
        let node = u32::from(state[0]) + 16 * u32::from(state[1]) + 256 * u32::from(state[state.len() - 1]);
        let back = (0..self.1).map(|edge| node / (3 + edge));
        for next in [2 * node + 1, 2 * node + 2].into_iter().chain(back).filter(|&next| next < STATES) {
            steps.push((), self.state(next));
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, [u8]>, PropositionError> {
        Err(PropositionError::unknown(name, [""; 0]))
    }
}

fn bytes_as_trees(middle: impl Fn(u32) -> Vec<u8> + Sync) -> Option<usize> {
    bytes_as_trees_of(Nodes(middle, 1))
}

/// Checks that every state reads back, and gives the bytes for each if they end up as trees.
fn bytes_as_trees_of(system: Nodes<impl Fn(u32) -> Vec<u8> + Sync>) -> Option<usize> {
    let mut workers = eager(2);
    workers.tuning.compress_from = 1 << 16;
    let mut explorer = Explorer::keeping(&system, Limits::new(), workers).unwrap();
    explorer.advance(usize::MAX).unwrap();
    let kept = explorer.into_kept().unwrap();
    let (store, mut reader) = (&kept.archive().store, Reader::default());
    assert_eq!(store.len(), STATES as usize);
    for node in 0..STATES {
        assert_eq!(store.read(StateNumber::new(node as usize), &mut reader), system.state(node));
    }
    store.size_as_trees().map(|size| size / store.len())
}

fn noise(node: u32) -> Vec<u8> {
    (0..16).flat_map(|part| xxh3_64(&(16 * node + part).to_le_bytes()).to_le_bytes()).collect()
}

#[test]
fn wide_states_take_little_more_than_a_root() {
    assert!(bytes_as_trees(|_| vec![9; 1000]).is_some_and(|bytes| bytes <= 10));
}

#[test]
fn variety_in_one_corner_is_not_paid_for_at_every_level() {
    let corner = |node: u32| [&[0; 4][..], &(node / 256).to_le_bytes(), &[9; 1000]].concat();
    assert!(bytes_as_trees(corner).is_some_and(|bytes| bytes <= 24));
}

#[test]
fn states_that_outgrow_the_shape_get_a_new_one() {
    assert!(
        bytes_as_trees(|node| vec![9; if node < 3000 { 100 } else { 900 }]).is_some_and(|bytes| bytes <= 24)
    );
}

#[test]
fn narrow_states_stay_whole_unless_their_edges_leave_no_room() {
    assert_eq!(bytes_as_trees(|_| vec![9; 20]), None);
    assert!(bytes_as_trees_of(Nodes(|_| vec![9; 20], 8)).is_some_and(|bytes| bytes <= 10));
    assert_eq!(bytes_as_trees_of(Nodes(|_| vec![9; 4], 20)), None);
}

#[test]
fn states_with_nothing_in_common_end_up_whole() {
    assert_eq!(bytes_as_trees(noise), None);
    assert_eq!(bytes_as_trees(|node| noise(node.saturating_sub(3000))), None);
}

/// One plain state leads to many that have nothing in common. It counts how often that state is expanded.
struct Burst(Cell<usize>);

impl System for Burst {
    type State = [u8];
    type Action = ();
    type Error = Infallible;

    fn initial_states(&self) -> Vec<Vec<u8>> {
        vec![vec![0; 2000]]
    }

    fn successors(&self, state: &[u8], steps: &mut Steps<[u8]>) -> Result<(), Infallible> {
        if state.len() == 2000 {
            assert!(self.0.replace(self.0.get() + 1) < 1000, "the retries make no progress");
            (0..300).for_each(|node| _ = steps.push((), noise(node)));
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, [u8]>, PropositionError> {
        Err(PropositionError::unknown(name, [""; 0]))
    }
}

#[test]
fn a_state_whose_targets_dwarf_the_trees_is_expanded() {
    let (system, mut workers) = (Burst(Cell::new(0)), Workers::single());
    workers.tuning.compress_from = 0;
    let mut explorer = Explorer::new(&system, request(&[]), workers).unwrap();
    explorer.advance(usize::MAX).unwrap();
    assert_eq!(explorer.counts().states, 301);
}
