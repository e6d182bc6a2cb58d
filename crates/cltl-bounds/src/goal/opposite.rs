//! A deterministic counter automaton, rewritten under the other semantics with the same values.
//!
//! A word has one run. If that run is rejected, the word has the value that a run with no observation has
//! under the other semantics. Otherwise its value is the extreme one among the observations of the run. So
//! the new automaton follows the run and guesses one of two things: that it is rejected, or which single
//! observation to make. There is one such automaton for each counter, and the best of them is the answer.

use cltl_automata::{Actions, Automaton, Counter, Guard, Label, Mark, Marks, StateId};
use cltl_counters::{ActionBits, bit_of};

use crate::Error;
use crate::error::Cause;
use crate::question::Side;

pub(super) fn opposite(automaton: &Automaton, side: Side) -> Result<Vec<Automaton>, Error> {
    let refuse = |why: String| {
        let (side, semantics) = if side == Side::Sup { ("sup", "inf") } else { ("inf", "sup") };
        Error::new(Cause::Nondeterministic { side, semantics, why })
    };
    if automaton.initial().len() > 1 {
        return Err(refuse("it has several initial states".to_owned()));
    }
    let mut unread = Vec::new();
    for state in automaton.states() {
        let mut read = Guard::constant(false);
        for edge in automaton.edges(state) {
            if !read.and(edge.label().guard())?.is_false() {
                return Err(refuse(format!("two edges of state {state} read the same letter")));
            }
            read = read.or(edge.label().guard())?;
        }
        unread.push(read.negated()?);
    }
    (0..automaton.counter_count().max(1))
        .map(|index| guesser(automaton, side, &unread, Counter::new(index)?))
        .collect()
}

fn guesser(
    automaton: &Automaton,
    side: Side,
    unread: &[Guard],
    watched: Counter,
) -> Result<Automaton, Error> {
    let required: Vec<Mark> = automaton.buchi_marks()?.iter().collect();
    let mut builder = Automaton::builder(automaton.propositions());
    builder.set_semantics(side.semantics());
    let (counter, accepting) = (builder.add_counter()?, Marks::from(builder.add_buchi_set()?));
    // Copy 0 follows the run, and copy `i + 1` has guessed that it never meets `required[i]` again.
    let copies: Vec<Vec<StateId>> =
        (0..=required.len()).map(|_| automaton.states().map(|_| builder.add_state()).collect()).collect();
    let done = builder.add_state();
    builder.add_edge(done, Label::new(Guard::constant(true)).with_marks(accepting), done);
    builder.add_initial(automaton.initial().first().map_or(done, |state| copies[0][state.index()]));
    for state in automaton.states() {
        let here = copies[0][state.index()];
        builder.add_edge(here, Label::new(unread[state.index()].clone()), done);
        for edge in automaton.edges(state) {
            let (label, target) = (edge.label(), edge.target().index());
            let (read, actions) = (Label::new(label.guard().clone()), label.actions());
            let keep = |wanted: bool| if wanted { bit_of(counter) } else { 0 };
            let (reset, observe) = (keep(actions.resets(watched)), keep(actions.observes(watched)));
            let follow = Actions::from_bits(reset | observe, keep(actions.increments(watched)), 0);
            builder.add_edge(here, read.clone().with_actions(follow), copies[0][target]);
            if observe != 0 {
                builder.add_edge(
                    here,
                    read.clone().with_actions(Actions::from_bits(reset, 0, observe)),
                    done,
                );
            }
            for (copy, _) in
                copies[1..].iter().zip(&required).filter(|(_, mark)| !label.marks().contains(**mark))
            {
                builder.add_edge(here, read.clone(), copy[target]);
                builder.add_edge(copy[state.index()], read.clone().with_marks(accepting), copy[target]);
            }
        }
    }
    Ok(builder.build()?)
}
