//! The released items of `cltl-translate`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use cltl_automata::{Automaton, LimitError, Limits};
use cltl_logic::{Formula, Logic};
use cltl_translate::{Degeneralization, Error, Options, Reduction};

methods! { impl for Error;
    fn limit(this: &Error) -> Option<&LimitError>;
    fn is_limit(this: &Error) -> bool;
}
implements! {
    for Error: [Clone + Debug + Display + From<LimitError> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
    + std::error::Error]
}

fn degeneralization_variants(it: Degeneralization) {
    match it {
        Degeneralization::TransitionBased => {}
        Degeneralization::StateBased => {}
        _ => {}
    }
}
implements! {
    for Degeneralization: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin
    + UnwindSafe]
}

methods! { impl for Options;
    fn new() -> Options;
    fn unreduced() -> Options;
    fn logic(this: Options, logic: Logic) -> Options;
    fn limits(this: Options, limits: Limits) -> Options;
    fn state_names(this: Options, state_names: bool) -> Options;
    fn simplify(this: Options, simplify: bool) -> Options;
    fn reduction(this: Options, reduction: Reduction, on: bool) -> Options;
    fn degeneralize(this: Options, degeneralization: Degeneralization) -> Options;
}
implements! { for Options: [Clone + Debug + Default + Send + Sync + Unpin] }

fn reduction_variants(it: Reduction) {
    match it {
        Reduction::Subsumption => {}
        Reduction::Stages => {}
        Reduction::DominatedEdges => {}
        Reduction::MergedGuards => {}
        Reduction::UselessStates => {}
        Reduction::AcceptanceSets => {}
        Reduction::SharedCounters => {}
        Reduction::EqualStates => {}
        Reduction::Simulation => {}
        Reduction::ReverseSimulation => {}
        Reduction::Lookahead => {}
        Reduction::Obligation => {}
        _ => {}
    }
}
const _: &[Reduction] = Reduction::ALL;
implements! {
    for Reduction: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

functions! { in cltl_translate;
    fn translate(formula: &Formula) -> Result<Automaton, Error>;
    fn translate_with(formula: &Formula, options: &Options) -> Result<Automaton, Error>;
    fn simplify(formula: &Formula) -> Result<Formula, Error>;
    fn reduce(automaton: &Automaton, options: &Options) -> Result<Automaton, Error>;
    fn degeneralize(
        automaton: &Automaton, style: Degeneralization, limits: &Limits
    ) -> Result<Automaton, Error>;
}
