//! Finding the counted steps of a behaviour, and writing the same behaviour with as few steps as show them.

use cltl_counters::{ActionBits, counters_in, deciding_stretch};

use crate::behaviour::{Behaviour, Position};
use crate::goal::Goal;
use crate::question::Side;

/// Which steps of a behaviour make up its value.
pub(crate) struct Counted {
    pub(crate) steps: Vec<bool>,
    /// Whether they count again each time that a cycle or a loop is taken.
    pub(crate) again: bool,
}

/// Shortens `behaviour` and says which of its steps are counted.
pub(crate) fn tidy(behaviour: &mut Behaviour, goal: &Goal<'_>) -> Counted {
    if !behaviour.loops.is_empty() {
        // Every count of such a run grows with its loops, so all of them are shown.
        let counts = |position: &Position| {
            position.effect.actions.increment_bits() != 0
                || goal.negated && position.effect.actions.observe_bits() != 0
        };
        let mut counted: Vec<bool> = behaviour.positions.iter().map(counts).collect();
        let needed = behaviour
            .positions
            .iter()
            .rposition(|position| position.effect.actions.observe_bits() != 0)
            .map_or(0, |last| last + 1);
        let needed = behaviour.loops.iter().map(|steps| steps.end).fold(needed, usize::max);
        if needed <= behaviour.cycle_start {
            shorten_cycle(behaviour);
            move_cycle(behaviour, needed + behaviour.positions.len() - behaviour.cycle_start);
        }
        counted.resize(behaviour.positions.len(), false);
        return Counted { steps: counted, again: true };
    }
    let (positions, endless) = counted_positions(behaviour, goal);
    let (length, period) = (behaviour.positions.len(), behaviour.positions.len() - behaviour.cycle_start);
    shorten_cycle(behaviour);
    // An endless count is shown up to the end of the cycle. If the cycle has shrunk, its turns may differ in
    // what the automaton counts, so all of them stay.
    let shrunk = behaviour.positions.len() - behaviour.cycle_start != period;
    let needed = match (positions.first(), positions.last()) {
        (Some(_), _) if endless && shrunk => length,
        (Some(first), _) if endless => first + period.min(length - first),
        (_, last) => last.map_or(0, |last| last + 1),
    };
    move_cycle(behaviour, needed);
    let mut counted = vec![false; behaviour.positions.len()];
    positions
        .into_iter()
        .take_while(|&position| position < behaviour.positions.len())
        .for_each(|position| counted[position] = true);
    Counted { steps: counted, again: endless }
}

/// The positions, in the infinite behaviour, that make up its value, and whether they go on for ever.
fn counted_positions(behaviour: &Behaviour, goal: &Goal<'_>) -> (Vec<usize>, bool) {
    let period = behaviour.positions.len() - behaviour.cycle_start;
    let effect =
        |at: usize| behaviour.positions[if at < behaviour.positions.len() { at } else { at - period }].effect;
    let actions = |at: usize| effect(at).actions;
    if let Some(stretch) =
        deciding_stretch((0..behaviour.positions.len() + period).map(effect), goal.side.semantics())
    {
        let mut positions: Vec<usize> =
            stretch.steps.clone().filter(|&at| actions(at).increments(stretch.counter)).collect();
        // The score of a negation is off by one from the value. A weight cannot be split, so a weighted level shows one more.
        if goal.closes_by_weight || goal.negated && goal.side == Side::Sup {
            positions.push(stretch.steps.end - 1);
        } else if goal.negated && !goal.weighted {
            positions.pop();
        }
        return (positions, false);
    }
    let cycle = behaviour.positions[behaviour.cycle_start..].iter().map(|position| position.effect.actions);
    let (grown, cleared) = cycle.fold((0, 0), |(grown, cleared), actions| {
        (grown | actions.increment_bits(), cleared | actions.cleared_bits())
    });
    let Some(counter) = counters_in(grown & !cleared).next().filter(|_| goal.side == Side::Sup) else {
        return (Vec::new(), false);
    };
    let start = (0..behaviour.cycle_start).rfind(|&at| actions(at).resets(counter)).unwrap_or(0);
    ((start..behaviour.positions.len()).filter(|&at| actions(at).increments(counter)).collect(), true)
}

fn same(a: &Position, b: &Position) -> bool {
    (a.state, a.label, &a.letter) == (b.state, b.label, &b.letter)
}

/// Keeps one turn of a cycle that is several turns of a shorter one.
fn shorten_cycle(behaviour: &mut Behaviour) {
    let cycle = &behaviour.positions[behaviour.cycle_start..];
    let repeats = |period: &usize| {
        cycle.len().is_multiple_of(*period) && cycle.iter().zip(&cycle[*period..]).all(|(a, b)| same(a, b))
    };
    let period = (1..=cycle.len() / 2).find(repeats).unwrap_or(cycle.len());
    behaviour.positions.truncate(behaviour.cycle_start + period);
}

/// Starts the cycle as early as possible, but lists at least `needed` steps. The behaviour does not change.
fn move_cycle(behaviour: &mut Behaviour, needed: usize) {
    while behaviour.positions.len() < needed {
        behaviour.positions.push(behaviour.positions[behaviour.cycle_start].clone());
        behaviour.cycle_start += 1;
    }
    while behaviour.positions.len() > needed
        && behaviour.cycle_start > 0
        && same(
            &behaviour.positions[behaviour.cycle_start - 1],
            &behaviour.positions[behaviour.positions.len() - 1],
        )
    {
        behaviour.positions.pop();
        behaviour.cycle_start -= 1;
    }
}
