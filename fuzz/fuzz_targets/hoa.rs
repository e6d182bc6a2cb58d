//! An automaton that is read is written and read back equal, and has sound bounds as a system or a measure.

#![no_main]

use cltl::automata::Semantics;
use cltl::hoa::{Reader, parse, to_string};
use cltl::{Analysis, Automaton, Formula};
use cltl_fuzz::{assert_short, confirmed_bounds, limits, within_limits};

fn check(automaton: &Automaton) {
    let text = to_string(automaton);
    assert_eq!(parse(&text).as_ref().ok(), Some(automaton), "written as {text}");
    if automaton.state_count() > 20 || automaton.counter_count() > 3 {
        return;
    }
    if automaton.counter_count() == 0 {
        let goal = automaton.propositions().first().map_or(Formula::constant(true), Formula::proposition);
        let wait = goal.cost_eventually().always();
        confirmed_bounds(&Analysis::new(automaton).limits(limits()), (&wait).into());
    } else if let Ok(words) = Automaton::universal(automaton.propositions()) {
        let analysis = Analysis::new(&words).limits(limits());
        let sup = automaton.semantics() == Some(Semantics::Sup);
        let bound = within_limits(if sup { analysis.sup(automaton) } else { analysis.inf(automaton) });
        if let Some(bound) = bound.filter(|bound| bound.witness().is_some()) {
            within_limits(analysis.verify(automaton, &bound));
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for automaton in Reader::new(bytes).limits(limits()) {
        match automaton {
            Ok(automaton) => check(&automaton),
            Err(error) => assert_short(&error),
        }
    }
});
