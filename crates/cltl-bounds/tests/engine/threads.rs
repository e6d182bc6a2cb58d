//! Systems that are large enough for threads to share the work.

use std::hash::{DefaultHasher, Hash, Hasher};

use cltl_automata::{Fairness, FnSystem};
use cltl_bounds::{Analysis, Weights};
use cltl_logic::Value;
use proptest::prelude::*;

use crate::{formula, random};

const STATES: u32 = 9_000;
/// Cycles stay within a group of this many states.
const GROUP: u32 = 8;

#[derive(Clone, Copy, Debug)]
struct Maze {
    seed: u64,
    /// One group in this many has a cycle without `a`, and one in that many a cycle with it.
    idle: u32,
    pumping: u32,
}

impl Maze {
    fn roll(self, state: u32, purpose: u8, sides: u32) -> u32 {
        let mut hasher = DefaultHasher::new();
        (self.seed, state, purpose).hash(&mut hasher);
        (hasher.finish() % u64::from(sides)) as u32
    }

    fn is_idle(self, state: u32) -> bool {
        self.roll(state / GROUP, 0, self.idle) == 1
    }

    /// Whether `a` holds on each step, and its target. All lead on to the last state, which stays.
    fn steps(self, state: u32) -> Vec<(bool, u32)> {
        if state == STATES - 1 {
            return vec![(false, state)];
        }
        let counts = |purpose| !self.is_idle(state) && self.roll(state, purpose, 3) == 0;
        let mut steps =
            vec![(counts(1), state + 1), (counts(2), (STATES - 1).min(state + 1 + self.roll(state, 3, 600)))];
        let pumps = self.roll(state / GROUP, 4, self.pumping) == 1;
        if state % GROUP == GROUP - 1 && (pumps || self.is_idle(state)) {
            steps.push((pumps, state + 1 - GROUP));
        }
        steps
    }

    fn system(self) -> FnSystem<'static, u32, (bool, bool)> {
        let system = FnSystem::with_steps([0], move |&state, out| {
            self.steps(state).into_iter().for_each(|(a, next)| _ = out.push((a, next > state), next));
            Ok::<(), String>(())
        });
        system
            .with_step_proposition("a", |_, &(a, _)| a)
            .with_proposition("b", move |&state| state == STATES - 1 || self.roll(state, 5, 40) == 0)
            .with_proposition("p", move |&state| self.roll(state, 6, 3) > 0)
    }

    /// The most steps with `a` on any path, if no cycle has one.
    fn most(self) -> u64 {
        let steps: Vec<_> = (0..STATES).map(|state| self.steps(state)).collect();
        let mut most = vec![0; STATES as usize];
        loop {
            let before = most.clone();
            for (state, steps) in steps.iter().enumerate().rev() {
                most[state] =
                    steps.iter().map(|&(a, next)| u64::from(a) + most[next as usize]).max().unwrap();
            }
            if most == before {
                return most[0];
            }
        }
    }
}

/// A rate of 1 means never.
fn mazes(pumping: &'static [u32]) -> impl Strategy<Value = Maze> {
    (any::<u64>(), prop::sample::select(&[1, 2, 300][..]), prop::sample::select(pumping))
        .prop_map(|(seed, idle, pumping)| Maze { seed, idle, pumping })
}

const PATTERNS: [&str; 7] = [
    "wait(p, b)",
    "longest(p)",
    "count(a)",
    "between(a, p, b)",
    "between_weak(a, p, b)",
    "bypass(p, b, a)",
    "G(p -> (!a U<= (b | G p)))",
];

proptest! {
    #![proptest_config(random::config(60))]

    #[test]
    fn threads_find_the_heaviest_path(maze in mazes(&[1]), threads in 2..6_usize) {
        let bound = Analysis::new(&maze.system()).threads(threads).sup(&formula("count(a)")).unwrap();
        prop_assert_eq!(bound.value(), Value::Finite(maze.most()));
    }

    #[test]
    fn threads_change_neither_a_sup_nor_its_witness(
        maze in mazes(&[1, 1, 500]),
        pattern in prop::sample::select(&PATTERNS[..]),
        weight in prop::sample::select(&[None, None, Some(0), Some(1 << 27)][..]),
        fair in any::<bool>(),
        threads in 2..6_usize,
    ) {
        let system = maze.system().with_fairness(Fairness::Strong, move |&(_, onward)| (fair && onward).then_some(()));
        let (mut analysis, formula) = (Analysis::new(&system), formula(pattern));
        if let Some(weight) = weight {
            analysis = analysis.weights(Weights::new().when(crate::formula("p"), weight).when(crate::formula("true"), 2));
        }
        let [alone, together] = [1, threads].map(|threads| analysis.clone().threads(threads).sup(&formula).unwrap());
        prop_assert_eq!((alone.value(), alone.infinity()), (together.value(), together.infinity()));
        prop_assert_eq!(alone.witness(), together.witness());
        analysis.verify(&formula, &together).unwrap();
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    // Sixteen bits are set in any order, and then cleared together.
    let system = FnSystem::with_steps([0u16], |&bits, steps| {
        for bit in (0..16u8).filter(|bit| bits >> bit & 1 == 0) {
            steps.push(bit, bits | 1 << bit);
        }
        if bits == u16::MAX {
            steps.push(16, 0);
        }
        Ok::<(), String>(())
    })
    .with_proposition("full", |&bits| bits == u16::MAX)
    .with_step_proposition("low", |_, &bit| bit < 5);
    let count = formula("G(!low U<= full)");
    let bounds = [1, 2, 5].map(|threads| Analysis::new(&system).threads(threads).sup(&count).unwrap());
    for bound in &bounds {
        assert_eq!(bound.value(), Value::Finite(5));
        assert_eq!(
            (bound.statistics().states(), bound.statistics().transitions()),
            (1 << 16, (16 << 15) + 1)
        );
        assert_eq!(bound.witness(), bounds[0].witness());
    }
}
