//! Threads, batches, fingerprints, compression and archives change nothing.

use std::borrow::Borrow;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use cltl_graph::{Limit, Limits};
use cltl_system::{DeadEnds, System};
use proptest::prelude::*;

use super::graphs::{Clashing, Code, Graph, Shown, Wide, graphs, is_cut};
use super::plain::{End, Found, Question, search};
use super::{config, eager, request};
use crate::{Error, Exit, Explorer, NumberedPath, Request, StateNumber, Workers};

#[derive(Clone, Debug)]
struct Case {
    graph: Graph,
    question: Question,
    pause: usize,
    threads: usize,
    batch: usize,
    full: usize,
    compress_from: usize,
}

fn cases() -> impl Strategy<Value = Case> {
    let question = (any::<[bool; 3]>(), prop::option::weighted(0.3, 0..200_usize))
        .prop_map(|([high, amounts, repeats], max_states)| Question { high, amounts, repeats, max_states });
    let full = prop_oneof![1 => 1..4000_usize, 3 => Just(1 << 20)];
    (graphs(), question, 0..100_usize, 1..5_usize, 1..40_usize, full, 0..60_000_usize).prop_map(
        |(graph, question, pause, threads, batch, full, compress_from)| Case {
            graph,
            question,
            pause,
            threads,
            batch,
            full,
            compress_from,
        },
    )
}

impl Case {
    fn workers<'g, C: Code>(&self) -> Workers<Shown<'g, C>> {
        let mut workers = eager(self.threads);
        let tuning = &mut workers.tuning;
        (tuning.batch, tuning.full, tuning.compress_from) = (self.batch, self.full, self.compress_from);
        workers
    }

    fn request<C: Code, S: System<State = C::State, Action = u16>>(&self) -> Request<S> {
        let Question { high, amounts, repeats, max_states } = self.question;
        let mut request: Request<S> = request(if high { &["odd", "free", "high"] } else { &["odd"] });
        if amounts {
            request.quantities.push("action".to_owned());
            request.weigh = Some(Arc::new(|state, _| C::node(state).into()));
        }
        request.dead_ends = if repeats { DeadEnds::Repeat } else { DeadEnds::Drop };
        request.limits = max_states.map_or_else(Limits::new, |limit| Limits::new().max_states(limit as u64));
        request
    }

    /// Compares `explorer` with a plain search, at a pause and at the end.
    fn check<C: Code, S: System<State = C::State, Action = u16>>(&self, mut explorer: Explorer<'_, S>) {
        for count in [self.pause, usize::MAX] {
            let (end, expected) =
                (end_of(explorer.advance(count)), search(&self.graph, self.question, count));
            assert_eq!(read(&explorer, expected.nodes.clone(), end), expected);
            assert_eq!(explorer.frontier(), expected.nodes.len() - expected.rows.len());
            assert_eq!(explorer.next_state().index(), expected.rows.len());
            for state in (0..expected.nodes.len()).rev().step_by(13).map(StateNumber::new) {
                let mut path = explorer.path_to(state).unwrap();
                assert_eq!(path.steps.last().map_or(path.start, |step| step.0), state);
                if state.index() < expected.rows.len() {
                    path.steps.extend(explorer.rows().edges(state).last());
                }
                self.check_recall::<C, S>(&explorer, &path, &expected);
            }
        }
    }

    fn check_recall<C: Code, S: System<State = C::State, Action = u16>>(
        &self,
        explorer: &Explorer<'_, S>,
        path: &NumberedPath,
        expected: &Found,
    ) {
        let recalled = explorer.recall(path).unwrap();
        assert_eq!(recalled.steps.len(), path.steps.len());
        let mut node = expected.nodes[path.start.index()];
        for ((state, exit), &(target, label)) in recalled.steps.iter().zip(&path.steps) {
            assert_eq!(C::node(state.borrow()), node);
            let (edges, target) = (&self.graph.edges[node as usize], expected.nodes[target.index()]);
            let fits = |edge| self.question.label(node, Some(edge)) == expected.labels[label.index()];
            let edge = edges.iter().find(|&edge| edge.target == target && fits(edge));
            let dead_end = if is_cut(node) { Exit::Cut } else { Exit::Repeat };
            assert_eq!(*exit, edge.map_or(dead_end, |edge| Exit::Take(edge.action)));
            node = target;
        }
        assert_eq!(C::node(recalled.end.borrow()), node);
    }

    fn explore<C: Code>(&self, fingerprints: bool) {
        let system = Shown::<C>::new(&self.graph);
        let request = Request { fingerprints, ..self.request::<C, _>() };
        self.check::<C, _>(Explorer::new(&system, request, self.workers()).unwrap());
    }

    fn keep<C: Code>(mut self) {
        self.graph.faulty = None;
        let system = Shown::<C>::new(&self.graph);
        let mut explorer = Explorer::keeping(&system, Limits::new(), self.workers()).unwrap();
        explorer.advance(usize::MAX).unwrap();
        let kept = explorer.into_kept().unwrap();
        let whole = search(&self.graph, Question { max_states: None, ..self.question }, usize::MAX);
        assert_eq!(kept.counts(), whole.counts);
        system.calls.store(0, Relaxed);
        self.check::<C, _>(Explorer::over(&kept, kept.archive(), self.request::<C, _>()).unwrap());
        assert_eq!(system.calls.load(Relaxed), 0);
    }
}

fn end_of(result: Result<(), Error>) -> End {
    match result {
        Ok(()) => End::AsAsked,
        Err(Error::Limit(limit)) if limit.limit() == Limit::States => End::Limit,
        Err(Error::System(_)) => End::Fault,
        Err(other) => panic!("{other}"),
    }
}

fn read<S: System>(explorer: &Explorer<'_, S>, nodes: Vec<u32>, end: End) -> Found {
    let rows = explorer.rows();
    let row = |state| rows.edges(state).map(|(target, label)| (target.index(), label.index())).collect();
    Found {
        nodes,
        initial: explorer.initial().len(),
        rows: rows.states().map(row).collect(),
        labels: explorer.labels().cloned().collect(),
        counts: explorer.counts(),
        end,
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn whole_states_are_numbered_breadth_first(case in cases()) {
        case.explore::<u32>(false);
        case.explore::<String>(false);
    }

    #[test]
    fn equal_hashes_do_not_merge_whole_states(case in cases()) {
        case.explore::<Clashing>(false);
    }

    #[test]
    fn compressed_states_are_numbered_breadth_first(case in cases()) {
        case.explore::<Wide>(false);
    }

    #[test]
    fn fingerprints_are_numbered_breadth_first(case in cases()) {
        case.explore::<u32>(true);
        case.explore::<String>(true);
        case.explore::<Wide>(true);
    }

    #[test]
    fn an_archive_answers_as_the_system_does_and_without_it(case in cases()) {
        case.clone().keep::<String>();
        case.keep::<Wide>();
    }
}
