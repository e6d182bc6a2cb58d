//! The released items of `cltl-bounds`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use cltl_automata::{Automaton, DeadEnds, LimitError, Limits, Owned, State, System};
use cltl_bounds::{
    Analysis, Bound, BoundOf, Certain, Claim, Error, ErrorKind, Export, Infinity, Jump, Measure, Question,
    Round, Statistics, Step, Strategy, Trace, Verdict, VerdictOf, Witness, WitnessOf,
};
use cltl_emptiness::EmptinessCheck;
use cltl_logic::{Definitions, Formula, Level, Logic, Value, Word};
use serde::{Deserialize, Serialize};

use super::is;

methods! { impl['a, S: System] for Analysis<'a, S>;
    fn new(system: &'a S) -> Analysis<'a, S>;
    fn assume(this: Analysis<'a, S>, assumption: Formula) -> Analysis<'a, S>;
    fn definitions(this: Analysis<'a, S>, definitions: Definitions) -> Analysis<'a, S>;
    fn limits(this: Analysis<'a, S>, limits: Limits) -> Analysis<'a, S>;
    fn threads(
        this: Analysis<'a, S>, threads: usize
    ) -> Analysis<'a, S> where [S: Sync, S::Action: Send, Owned<S>: Send + Sync];
    fn strategy(this: Analysis<'a, S>, strategy: Strategy) -> Analysis<'a, S>;
    fn jump(this: Analysis<'a, S>, jump: Jump) -> Analysis<'a, S>;
    fn emptiness_check(this: Analysis<'a, S>, check: impl EmptinessCheck + 'static) -> Analysis<'a, S>;
    fn witnesses(this: Analysis<'a, S>, wanted: bool) -> Analysis<'a, S>;
    fn stop_early(this: Analysis<'a, S>, wanted: bool) -> Analysis<'a, S>;
    fn dead_ends(this: Analysis<'a, S>, dead_ends: DeadEnds) -> Analysis<'a, S>;
    fn plain_logic(this: Analysis<'a, S>, logic: Logic) -> Analysis<'a, S>;
    fn sup['m](this: &Analysis<'a, S>, measure: impl Into<Measure<'m>>) -> Result<BoundOf<S>, Error>;
    fn inf['m](this: &Analysis<'a, S>, measure: impl Into<Measure<'m>>) -> Result<BoundOf<S>, Error>;
    fn bounds['m](
        this: &Analysis<'a, S>, questions: impl IntoIterator<Item = Question<'m>>
    ) -> Result<Vec<BoundOf<S>>, Error>;
    fn check(this: &Analysis<'a, S>, formula: &Formula) -> Result<VerdictOf<S>, Error>;
    fn check_at(this: &Analysis<'a, S>, formula: &Formula, bound: u64) -> Result<VerdictOf<S>, Error>;
    fn satisfy(this: &Analysis<'a, S>, formula: &Formula) -> Result<VerdictOf<S>, Error>;
    fn satisfy_at(this: &Analysis<'a, S>, formula: &Formula, bound: u64) -> Result<VerdictOf<S>, Error>;
    fn verdicts['f](
        this: &Analysis<'a, S>, claims: impl IntoIterator<Item = Claim<'f>>
    ) -> Result<Vec<VerdictOf<S>>, Error>;
    fn explore(this: &Analysis<'a, S>) -> Result<Statistics, Error>;
    fn export(this: &Analysis<'a, S>, propositions: &[&str]) -> Result<Export, Error>;
}
methods! { impl['a, S: System] for Analysis<'a, S> where [S::Action: PartialEq];
    fn replay['m](
        this: &Analysis<'a, S>, measure: impl Into<Measure<'m>>, witness: &WitnessOf<S>
    ) -> Result<Value, Error>;
    fn verify['m](
        this: &Analysis<'a, S>, measure: impl Into<Measure<'m>>, bound: &BoundOf<S>
    ) -> Result<(), Error>;
}
implements! { ['a, S] for Analysis<'a, S>: [Send + Sync] where [S: System, S: Sync] }
implements! { ['a, S] for Analysis<'a, S>: [Unpin] where [S: System] }
implements! { ['p, S] for Analysis<'p, S>: [Clone + Debug] where [S: System] }

methods! { impl[S, A] for Bound<S, A>;
    fn value(this: &Bound<S, A>) -> Value;
    fn logic(this: &Bound<S, A>) -> Logic;
    fn is_vacuous(this: &Bound<S, A>) -> bool;
    fn infinity(this: &Bound<S, A>) -> Option<Infinity>;
    fn witness(this: &Bound<S, A>) -> Option<&Witness<S, A>>;
    fn into_witness(this: Bound<S, A>) -> Option<Witness<S, A>>;
    fn rounds(this: &Bound<S, A>) -> &[Round];
    fn statistics(this: &Bound<S, A>) -> Statistics;
}
implements! { [S, A] for Bound<S, A>: [Send] where [S: Sync + Send, A: Send] }
implements! { [S, A] for Bound<S, A>: [Sync] where [S: Sync + Send, A: Sync] }
implements! { [S, A] for Bound<S, A>: [Unpin] where [A: Unpin] }
implements! { [S, A] for Bound<S, A>: [UnwindSafe] where [S: RefUnwindSafe, A: UnwindSafe] }
implements! { [S, A] for Bound<S, A>: [RefUnwindSafe] where [A: RefUnwindSafe, S: RefUnwindSafe] }
implements! { [S, A] for Bound<S, A>: [Serialize] where [S: Serialize, A: Serialize] }
implements! {
    [S, A] for Bound<S, A>: [for<'de> Deserialize<'de>] where [S: for<'de> Deserialize<'de>, A: for<'de>
    Deserialize<'de>]
}
implements! { [S, A] for Bound<S, A>: [Clone] where [S: Clone, A: Clone] }
implements! { [S, A] for Bound<S, A>: [Debug] where [S: Debug, A: Debug] }
implements! { [S, A] for Bound<S, A>: [PartialEq] where [S: PartialEq, A: PartialEq] }
implements! { [S, A] for Bound<S, A>: [Eq] where [S: Eq, A: Eq] }
implements! { [S, A] for Bound<S, A>: [Display] }

fn bound_of<S: System>(it: BoundOf<S>) -> Bound<Owned<S>, S::Action> {
    it
}

methods! { impl for Export;
    fn automaton(this: &Export) -> &Automaton;
    fn into_automaton(this: Export) -> Automaton;
    fn statistics(this: &Export) -> Statistics;
}
implements! {
    for Export: [Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe]
}

fn infinity_variants(it: Infinity) {
    match it {
        Infinity::OneBehaviour => {}
        Infinity::NoCommonBound => {}
        _ => {}
    }
}
implements! {
    for Infinity: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
    Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Round;
    fn wanted(this: &Round) -> Value;
    fn found(this: &Round) -> Option<Value>;
}
implements! {
    for Round: [Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin +
    UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Statistics;
    fn states(this: &Statistics) -> u64;
    fn transitions(this: &Statistics) -> u64;
    fn deadlocks(this: &Statistics) -> u64;
    fn is_complete(this: &Statistics) -> bool;
}
implements! {
    for Statistics: [Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync
    + Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl[S, A] for Verdict<S, A>;
    fn holds(this: &Verdict<S, A>) -> bool;
    fn is_vacuous(this: &Verdict<S, A>) -> bool;
    fn witness(this: &Verdict<S, A>) -> Option<&Witness<S, A>>;
    fn statistics(this: &Verdict<S, A>) -> Statistics;
    fn into_witness(this: Verdict<S, A>) -> Option<Witness<S, A>>;
}
implements! { [S, A] for Verdict<S, A>: [Send] where [S: Sync + Send, A: Send] }
implements! { [S, A] for Verdict<S, A>: [Sync] where [S: Sync + Send, A: Sync] }
implements! { [S, A] for Verdict<S, A>: [Unpin] where [A: Unpin] }
implements! { [S, A] for Verdict<S, A>: [UnwindSafe] where [S: RefUnwindSafe, A: UnwindSafe] }
implements! { [S, A] for Verdict<S, A>: [RefUnwindSafe] where [A: RefUnwindSafe, S: RefUnwindSafe] }
implements! { [S, A] for Verdict<S, A>: [Serialize] where [S: Serialize, A: Serialize] }
implements! {
    [S, A] for Verdict<S, A>: [for<'de> Deserialize<'de>] where [S: for<'de> Deserialize<'de>, A: for<'de>
    Deserialize<'de>]
}
implements! { [S, A] for Verdict<S, A>: [Clone] where [S: Clone, A: Clone] }
implements! { [S, A] for Verdict<S, A>: [Debug] where [S: Debug, A: Debug] }
implements! { [S, A] for Verdict<S, A>: [PartialEq] where [S: PartialEq, A: PartialEq] }
implements! { [S, A] for Verdict<S, A>: [Eq] where [S: Eq, A: Eq] }

fn verdict_of<S: System>(it: VerdictOf<S>) -> Verdict<Owned<S>, S::Action> {
    it
}

methods! { impl for Certain;
    fn at_least(this: &Certain) -> Value;
    fn at_most(this: &Certain) -> Value;
    fn is_informative(this: &Certain) -> bool;
}
implements! {
    for Certain: [Clone + Copy + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Serialize + Sync +
    Unpin + UnwindSafe + for<'de> Deserialize<'de>]
}

methods! { impl for Error;
    fn kind(this: &Error) -> ErrorKind;
    fn is_limit(this: &Error) -> bool;
    fn limit(this: &Error) -> Option<&LimitError>;
    fn certain(this: &Error) -> &[Certain];
    fn proposition(this: &Error) -> Option<&str>;
    fn system_error(this: &Error) -> Option<&(dyn std::error::Error + Send + Sync + 'static)>;
    fn trace(this: &Error) -> &[String];
}
implements! {
    for Error: [Clone + Debug + Display + From<LimitError> + From<cltl_automata::Error> +
    From<cltl_logic::Error> + From<cltl_translate::Error> + Send + Sync + Unpin + std::error::Error]
}

fn error_kind_variants(it: ErrorKind) {
    match it {
        ErrorKind::Question => {}
        ErrorKind::Proposition => {}
        ErrorKind::System => {}
        ErrorKind::Limit => {}
        ErrorKind::Witness => {}
        _ => {}
    }
}
implements! {
    for ErrorKind: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl['a] for Claim<'a>;
    fn every(formula: &'a Formula) -> Claim<'a>;
    fn some(formula: &'a Formula) -> Claim<'a>;
    fn at(this: Claim<'a>, bound: u64) -> Claim<'a>;
}
implements! { ['a] for Claim<'a>: [Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

fn jump_variants(it: Jump) {
    match it {
        Jump::Word => {}
        Jump::Run => {}
        _ => {}
    }
}
implements! {
    for Jump: [Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

fn measure_variants<'a>(it: Measure<'a>) {
    match it {
        Measure::Formula(a) => is::<&'a Formula>(a),
        Measure::Automaton(a) => is::<&'a Automaton>(a),
        _ => {}
    }
}
methods! { impl['a] for Measure<'a>;
    fn propositions(this: Measure<'a>) -> Vec<String>;
    fn cost_on(this: Measure<'a>, word: &Word, limits: &Limits) -> Result<Value, Error>;
    fn level_on(this: Measure<'a>, word: &Word, limits: &Limits) -> Result<Level, Error>;
    fn logic(this: Measure<'a>, plain: Logic) -> Result<Logic, Error>;
}
implements! {
    ['a] for Measure<'a>: [Clone + Copy + Debug + From<&'a Automaton> + From<&'a Formula> + RefUnwindSafe +
    Send + Sync + Unpin + UnwindSafe]
}

methods! { impl['a] for Question<'a>;
    fn sup(measure: impl Into<Measure<'a>>) -> Question<'a>;
    fn inf(measure: impl Into<Measure<'a>>) -> Question<'a>;
}
implements! {
    ['a] for Question<'a>: [Clone + Copy + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe]
}

fn strategy_variants(it: Strategy) {
    match it {
        Strategy::Auto => {}
        Strategy::Cegar => {}
        _ => {}
    }
}
implements! {
    for Strategy: [Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync +
    Unpin + UnwindSafe]
}

methods! { impl[S, A] for Step<S, A>;
    fn state(this: &Step<S, A>) -> &S;
    fn action(this: &Step<S, A>) -> Option<&A>;
    fn is_counted(this: &Step<S, A>) -> bool;
}
implements! { [S, A] for Step<S, A>: [Send] where [S: Sync + Send, A: Send] }
implements! { [S, A] for Step<S, A>: [Sync] where [S: Sync + Send, A: Sync] }
implements! { [S, A] for Step<S, A>: [Unpin] where [A: Unpin] }
implements! { [S, A] for Step<S, A>: [UnwindSafe] where [S: RefUnwindSafe, A: UnwindSafe] }
implements! { [S, A] for Step<S, A>: [RefUnwindSafe] where [A: RefUnwindSafe, S: RefUnwindSafe] }
implements! { [S, A] for Step<S, A>: [Serialize] where [S: Serialize, A: Serialize] }
implements! {
    [S, A] for Step<S, A>: [for<'de> Deserialize<'de>] where [S: for<'de> Deserialize<'de>, A: for<'de>
    Deserialize<'de>]
}
implements! { [S, A] for Step<S, A>: [Clone] where [S: Clone, A: Clone] }
implements! { [S, A] for Step<S, A>: [Debug] where [S: Debug, A: Debug] }
implements! { [S, A] for Step<S, A>: [PartialEq] where [S: PartialEq, A: PartialEq] }
implements! { [S, A] for Step<S, A>: [Eq] where [S: Eq, A: Eq] }

methods! { impl['a, S: System] for Trace<'a, S>;
    fn unfolded(this: Trace<'a, S>) -> Trace<'a, S>;
    fn describe_state(this: &Trace<'a, S>, position: usize) -> Option<String>;
    fn describe_step(this: &Trace<'a, S>, position: usize) -> Option<String>;
    fn to_dot(this: &Trace<'a, S>) -> String;
}
implements! {
    ['a, S] for Trace<'a, S>: [Send + Sync] where [S: System, S: Sync, <S::State as State>::Owned: Sync +
    Send, S::Action: Sync]
}
implements! { ['a, S] for Trace<'a, S>: [Unpin] where [S: System] }
implements! {
    ['a, S] for Trace<'a, S>: [RefUnwindSafe + UnwindSafe] where [S: System, S: RefUnwindSafe, S::Action:
    RefUnwindSafe, <S::State as State>::Owned: RefUnwindSafe]
}
implements! { ['p, S] for Trace<'p, S>: [Debug + Display] where [S: System] }

methods! { impl[S, A] for Witness<S, A>;
    fn steps(this: &Witness<S, A>) -> &[Step<S, A>];
    fn prefix(this: &Witness<S, A>) -> &[Step<S, A>];
    fn cycle(this: &Witness<S, A>) -> &[Step<S, A>];
    fn word(this: &Witness<S, A>) -> &Word;
    fn stretch(this: &Witness<S, A>) -> Option<Range<usize>>;
    fn loops(this: &Witness<S, A>) -> &[Range<usize>];
    fn repeat(this: &Witness<S, A>, times: u64) -> Result<Witness<S, A>, Error> where [S: Clone, A: Clone];
    fn trace['a, M](
        this: &'a Witness<S, A>, system: &'a M
    ) -> Trace<'a, M> where [M: System<Action = A>, M::State: State<Owned = S>];
}
implements! { [S, A] for Witness<S, A>: [Send] where [S: Sync + Send, A: Send] }
implements! { [S, A] for Witness<S, A>: [Sync] where [S: Sync + Send, A: Sync] }
implements! { [S, A] for Witness<S, A>: [Unpin] where [A: Unpin] }
implements! { [S, A] for Witness<S, A>: [UnwindSafe] where [S: RefUnwindSafe, A: UnwindSafe] }
implements! { [S, A] for Witness<S, A>: [RefUnwindSafe] where [A: RefUnwindSafe, S: RefUnwindSafe] }
implements! {
    [S, A] for Witness<S, A>: [for<'de> Deserialize<'de>] where [S: for<'de> Deserialize<'de>, A: for<'de>
    Deserialize<'de>]
}
implements! { [S, A] for Witness<S, A>: [Serialize] where [S: Serialize, A: Serialize] }
implements! { [S, A] for Witness<S, A>: [Clone] where [S: Clone, A: Clone] }
implements! { [S, A] for Witness<S, A>: [Debug] where [S: Debug, A: Debug] }
implements! { [S, A] for Witness<S, A>: [PartialEq] where [S: PartialEq, A: PartialEq] }
implements! { [S, A] for Witness<S, A>: [Eq] where [S: Eq, A: Eq] }
implements! { [S, A] for Witness<S, A>: [Display] }

fn witness_of<S: System>(it: WitnessOf<S>) -> Witness<Owned<S>, S::Action> {
    it
}

functions! { in cltl_bounds;
    fn compute_sup_bound['m, S: System](
        system: &S, measure: impl Into<Measure<'m>>
    ) -> Result<BoundOf<S>, Error>;
    fn compute_inf_bound['m, S: System](
        system: &S, measure: impl Into<Measure<'m>>
    ) -> Result<BoundOf<S>, Error>;
    fn replay_witness['m, S: System](
        system: &S, measure: impl Into<Measure<'m>>, witness: &WitnessOf<S>
    ) -> Result<Value, Error> where [S::Action: PartialEq];
    fn all_words['f](formulas: impl IntoIterator<Item = &'f Formula>) -> Result<Automaton, Error>;
}
