//! Finding the counted steps of a walk, and writing the same behaviour with as few steps as show them.

use cltl_automata::Counter;
use cltl_automata::internal::deciding_stretch;

use crate::goal::Goal;
use crate::options::Side;
use crate::product::{Stride, Walk};

/// Shortens `walk` and returns, for each of its steps, whether it is counted.
pub(crate) fn tidy(walk: &mut Walk, goal: &Goal<'_>) -> Vec<bool> {
    if !walk.loops.is_empty() {
        // Every count of such a run grows with its loops, so all of them are shown.
        let counts = |stride: &Stride| {
            stride.actions.increment_bits() != 0 || goal.negated && stride.actions.observe_bits() != 0
        };
        let mut counted: Vec<bool> = walk.strides.iter().map(counts).collect();
        let needed = walk
            .strides
            .iter()
            .rposition(|stride| stride.actions.observe_bits() != 0)
            .map_or(0, |last| last + 1);
        let needed = walk.loops.iter().map(|steps| steps.end).fold(needed, usize::max);
        if needed <= walk.cycle_start {
            shorten_cycle(walk);
            move_cycle(walk, needed + walk.strides.len() - walk.cycle_start);
        }
        counted.resize(walk.strides.len(), false);
        return counted;
    }
    let (positions, endless) = counted_positions(walk, goal);
    let (length, period) = (walk.strides.len(), walk.strides.len() - walk.cycle_start);
    shorten_cycle(walk);
    // An endless count is shown up to the end of the cycle. If the cycle has shrunk, its turns may differ in
    // what the automaton counts, so all of them stay.
    let shrunk = walk.strides.len() - walk.cycle_start != period;
    let needed = match (positions.first(), positions.last()) {
        (Some(_), _) if endless && shrunk => length,
        (Some(first), _) if endless => first + period.min(length - first),
        (_, last) => last.map_or(0, |last| last + 1),
    };
    move_cycle(walk, needed);
    let mut counted = vec![false; walk.strides.len()];
    positions
        .into_iter()
        .take_while(|&position| position < walk.strides.len())
        .for_each(|position| counted[position] = true);
    counted
}

/// The positions, in the infinite behaviour, that make up its value, and whether they go on for ever.
fn counted_positions(walk: &Walk, goal: &Goal<'_>) -> (Vec<usize>, bool) {
    let period = walk.strides.len() - walk.cycle_start;
    let actions = |at: usize| walk.strides[if at < walk.strides.len() { at } else { at - period }].actions;
    if let Some(stretch) = deciding_stretch(&walk.run(), goal.side.semantics()) {
        let mut positions: Vec<usize> =
            stretch.steps.clone().filter(|&at| actions(at).increments(stretch.counter)).collect();
        // The score of a negation is off by one from the value.
        match (goal.negated, goal.side) {
            (false, _) => {}
            (true, Side::Sup) => positions.push(stretch.steps.end - 1),
            (true, Side::Inf) => drop(positions.pop()),
        }
        return (positions, false);
    }
    let cycle = walk.strides[walk.cycle_start..].iter().map(|stride| stride.actions);
    let (grown, cleared) = cycle.fold((0, 0), |(grown, cleared), actions| {
        (grown | actions.increment_bits(), cleared | actions.cleared_bits())
    });
    let Some(counter) = Counter::each(grown & !cleared).next().filter(|_| goal.side == Side::Sup) else {
        return (Vec::new(), false);
    };
    let start = (0..walk.cycle_start).rfind(|&at| actions(at).resets(counter)).unwrap_or(0);
    ((start..walk.strides.len()).filter(|&at| actions(at).increments(counter)).collect(), true)
}

fn same(a: &Stride, b: &Stride) -> bool {
    (a.state, a.label, &a.letter) == (b.state, b.label, &b.letter)
}

/// Keeps one turn of a cycle that is several turns of a shorter one.
fn shorten_cycle(walk: &mut Walk) {
    let cycle = &walk.strides[walk.cycle_start..];
    let repeats = |period: &usize| {
        cycle.len().is_multiple_of(*period) && cycle.iter().zip(&cycle[*period..]).all(|(a, b)| same(a, b))
    };
    let period = (1..=cycle.len() / 2).find(repeats).unwrap_or(cycle.len());
    walk.strides.truncate(walk.cycle_start + period);
}

/// Starts the cycle as early as possible, but lists at least `needed` steps. The behaviour does not change.
fn move_cycle(walk: &mut Walk, needed: usize) {
    while walk.strides.len() < needed {
        walk.strides.push(walk.strides[walk.cycle_start].clone());
        walk.cycle_start += 1;
    }
    while walk.strides.len() > needed
        && walk.cycle_start > 0
        && same(&walk.strides[walk.cycle_start - 1], &walk.strides[walk.strides.len() - 1])
    {
        walk.strides.pop();
        walk.cycle_start -= 1;
    }
}
