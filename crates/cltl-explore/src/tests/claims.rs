//! Claims give the same numbers in whatever order batches come, which threads alone would try only by chance.

use std::fmt::Debug;
use std::hash::Hash;

use cltl_graph::{Limits, Meter, Phase};
use cltl_system::Arena;
use proptest::collection::vec;
use proptest::prelude::*;

use super::config;
use super::graphs::Clashing;
use super::plain::number;
use crate::numbers::Worker;
use crate::store::{Candidates, Claims, Plan, Reader, Stakes, Store};

const BATCHES: usize = 5;
const KNOWN: u32 = 20;

fn orders() -> impl Strategy<Value = Vec<usize>> {
    Just((0..BATCHES).collect()).prop_shuffle()
}

/// The number of each target of each batch.
fn numbers<T: Clone + Eq + Hash + Debug>(
    state: fn(u32) -> T,
    targets: &[Vec<u32>],
    claiming: &[usize],
    settling: &[usize],
) -> Vec<Vec<u32>> {
    let meter = Meter::new(&Limits::new(), Phase::Exploring);
    let plan = Plan { fingerprints: false, compress_from: 0, threads: 1, free: drop };
    let mut store = Store::<T>::starting_with((0..KNOWN).map(state).collect(), plan, &meter).unwrap();
    store.reserve(targets.concat().len(), &meter).unwrap();
    let mut batches: [(Vec<u32>, Candidates<T>, Stakes); BATCHES] = Default::default();
    let mut claims = Claims::new(BATCHES);
    for &batch in claiming {
        let ((numbers, candidates, stakes), mut states) = (&mut batches[batch], Arena::default());
        targets[batch].iter().for_each(|&target| states.push(state(target)));
        store
            .sift(
                &mut states,
                targets[batch].len(),
                &mut Reader::default(),
                numbers,
                candidates,
                Some(claims.before(batch)),
            )
            .unwrap();
        claims.claim(&store, batch, candidates, stakes, &meter);
    }
    claims.close(&store, BATCHES, |batch, candidates| batches[batch].1 = candidates);
    assert!(claims.came_from_all(BATCHES));
    for &batch in settling {
        let (numbers, candidates, stakes) = &mut batches[batch];
        claims.settle(&store, batch, candidates, stakes, numbers).unwrap();
    }
    batches.iter_mut().for_each(|batch| store.admit(&mut batch.1, Worker::default()).unwrap());
    for (&target, &number) in targets.iter().flatten().zip(batches.iter().flat_map(|batch| &batch.0)) {
        assert!(store.is(crate::StateNumber::new(number as usize), &state(target), &mut Reader::default()));
    }
    batches.map(|batch| batch.0).into()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_first_step_to_a_state_numbers_it(
        targets in vec(vec(0..250_u32, 0..150), BATCHES),
        claiming in orders(),
        settling in orders(),
    ) {
        let mut known = (0..KNOWN).collect();
        let mut in_turn = |batch: &Vec<u32>| batch.iter().map(|&target| number(&mut known, target) as u32).collect();
        let expected: Vec<Vec<u32>> = targets.iter().map(&mut in_turn).collect();
        prop_assert_eq!(&numbers(Clashing, &targets, &claiming, &settling), &expected);
        prop_assert_eq!(&numbers(|node| Box::new(Clashing(node)), &targets, &claiming, &settling), &expected);
    }
}
