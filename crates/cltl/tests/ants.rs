//! The answers of the ant example, against counts made on every run of the colony.
//!
//! The counts use no formula and no proposition: they read the ants and the trails in the states.

#[path = "../examples/ants/colony.rs"]
mod colony;
#[path = "../examples/ants/survey.rs"]
mod survey;

use std::sync::LazyLock;

use cltl::{Steps, System, Value};
use colony::{ANTS, Ant, Colony, EDGES, LENGTHS, Node, WATCHED, World};
use survey::Survey;

static EXAMPLE: LazyLock<Survey> = LazyLock::new(|| Survey::of(&Colony::EXAMPLE).unwrap());

/// Calls `visit` on each way to extend `run` until the ants rest and the trails are gone.
fn each_run(colony: &Colony, run: &mut Vec<World>, visit: &mut impl FnMut(&[World])) {
    let mut steps = Steps::new();
    let last = run.last().unwrap();
    colony.successors(last, &mut steps).unwrap();
    let quiet =
        |world: &World| world.ants == [Ant::HOME; ANTS] && world.trails.iter().all(|it| it.amount == 0);
    if quiet(last) && steps.targets().all(quiet) {
        return visit(run);
    }
    for next in steps.targets() {
        run.push(next.clone());
        each_run(colony, run, visit);
        run.pop();
    }
}

/// The positions whose step passes `test`, given the states before and after it.
fn steps_where(run: &[World], test: impl Fn(&World, &World) -> bool) -> Vec<usize> {
    (1..run.len()).filter(|&i| test(&run[i - 1], &run[i])).map(|i| i - 1).collect()
}

/// The positions before the last of `events` that are not among them.
fn others_before_the_last(events: &[usize]) -> usize {
    events.last().map_or(0, |last| last + 1 - events.len())
}

/// How far the ants are moved between two states.
fn distance(old: &World, new: &World) -> usize {
    let crossed = |edge| {
        let mut moves = old.ants.iter().zip(&new.ants).map(|(old, new)| (old.node, new.node));
        moves.any(|(from, to)| edge == (from, to) || edge == (to, from))
    };
    EDGES.into_iter().zip(LENGTHS).filter(|&(edge, _)| crossed(edge)).map(|(_, length)| length as usize).sum()
}

/// The count of each question on one run, in the order of the table.
fn counts(run: &[World]) -> [usize; 15] {
    let trip =
        |ant: usize| run.split(|world| world.ants[ant] == Ant::HOME).map(<[World]>::len).max().unwrap();
    let deliveries =
        steps_where(run, |old, new| (0..ANTS).any(|i| old.ants[i] != Ant::HOME && new.ants[i] == Ant::HOME));
    let longest_gap = deliveries.windows(2).map(|pair| pair[1] - pair[0] - 1).fold(0, usize::max);

    let mut path: Vec<Node> = run.iter().map(|world| world.ants[0].node).collect();
    path.dedup();
    let ways_out: Vec<usize> = path
        .split(|&node| node == Node::Nest)
        .filter_map(|trip| trip.iter().position(|&node| node == Node::Food).map(|before| before + 1))
        .collect();
    let at_b = steps_where(run, |world, _| world.ants[0].node == Node::B);

    let amount = |world: &World| usize::from(world.trails[WATCHED].amount);
    let deposits = steps_where(run, |old, new| amount(new) > amount(old));
    [
        trip(0),
        (0..ANTS).map(trip).max().unwrap(),
        deliveries[0],
        longest_gap,
        deliveries.last().unwrap() + 1,
        *ways_out.iter().max().unwrap(),
        ways_out[0],
        others_before_the_last(&at_b),
        at_b.len(),
        path.iter().filter(|&&node| node == Node::B).count(),
        others_before_the_last(&deposits),
        deposits.len(),
        deposits.iter().filter(|&&position| amount(&run[position]) > 0).count(),
        run.iter().map(amount).max().unwrap(),
        run.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum(),
    ]
}

fn assert_counted(colony: &Colony, survey: &Survey) {
    let mut ranges = [(usize::MAX, 0); 15];
    each_run(colony, &mut colony.initial_states(), &mut |run| {
        for ((least, most), count) in ranges.iter_mut().zip(counts(run)) {
            (*least, *most) = (count.min(*least), count.max(*most));
        }
    });
    assert_eq!(survey.0.len(), ranges.len());
    for (answer, (least, most)) in survey.0.iter().zip(ranges) {
        let counted = [least, most].map(|count| Value::Finite(count as u64));
        assert_eq!([answer.inf.value(), answer.sup.value()], counted, "{} in {colony:?}", answer.question);
    }
}

#[test]
fn every_answer_is_the_least_or_the_most_that_a_run_counts() {
    assert_counted(&Colony::EXAMPLE, &EXAMPLE);
}

#[test]
fn the_formulas_hold_good_for_other_parameters() {
    for (crumbs, lifetime, tolerance) in [(1, 1, 0), (3, 2, u8::MAX), (4, 3, 1), (5, 12, 0)] {
        let colony = Colony { crumbs, lifetime, tolerance };
        assert_counted(&colony, &Survey::of(&colony).unwrap());
    }
}

#[test]
fn pheromone_rules_some_runs_out() {
    let runs = |tolerance| {
        let (colony, mut runs) = (Colony { crumbs: 3, tolerance, ..Colony::EXAMPLE }, 0);
        each_run(&colony, &mut colony.initial_states(), &mut |_| runs += 1);
        runs
    };
    // With no bias, each of three ants has three ways out and three ways home.
    assert_eq!(runs(u8::MAX), 9 * 9 * 9);
    assert!(runs(0) < runs(1) && runs(1) < runs(u8::MAX));
}

#[test]
fn the_manual_shows_the_real_output() {
    let output = format!("```text\n{}```", *EXAMPLE);
    assert!(include_str!("../../../docs/ants.md").replace("\r\n", "\n").contains(&output), "{output}");
}

#[test]
fn ants_that_take_only_the_strongest_trail_deposit_twice_the_peak_amount() {
    let colony = Colony { tolerance: 0, ..Colony::EXAMPLE };
    let survey = Survey::of(&colony).unwrap();
    assert_counted(&colony, &survey);
    let most = |formula| survey.0.iter().find(|answer| answer.formula == formula).unwrap().sup.value();
    assert_eq!(most("count(ACC)"), Value::Finite(12));
    assert_eq!(most("between_weak(add, true, rm)"), Value::Finite(6));
}
