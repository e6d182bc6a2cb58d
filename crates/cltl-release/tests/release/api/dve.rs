//! The released items of `cltl-dve`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use cltl_automata::{DeadEnds, System};
use cltl_dve::{Action, Error, Expression, Fault, Model, Transition, Warning};
use cltl_logic::source::Place;

methods! { impl['a] for Transition<'a>;
    fn process(this: &Transition<'a>) -> &'a str;
    fn source(this: &Transition<'a>) -> &'a str;
    fn target(this: &Transition<'a>) -> &'a str;
    fn channel(this: &Transition<'a>) -> Option<&'a str>;
    fn line(this: &Transition<'a>) -> usize;
}
implements! { ['a] for Transition<'a>: [Clone + Copy + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }
implements! { ['p] for Transition<'p>: [Debug + Display] }

methods! { impl for Error;
    fn is_limit(this: &Error) -> bool;
    fn place(this: &Error) -> Option<&Place>;
}
implements! {
    for Error: [Clone + Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe +
    std::error::Error]
}

methods! { impl for Warning;
    fn place(this: &Warning) -> &Place;
}
implements! { for Warning: [Clone + Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl for Expression;
    fn value(this: &Expression, state: &[u8]) -> Result<i32, Fault>;
    fn value_at_step(this: &Expression, state: &[u8], action: &Action) -> Result<i32, Fault>;
}
implements! { for Expression: [Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl for Fault;
    fn place(this: &Fault) -> Option<&Place>;
}
implements! {
    for Fault: [Clone + Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe +
    std::error::Error]
}

methods! { impl for Model;
    fn parse(text: &str) -> Result<Model, Error>;
    fn from_bytes(bytes: &[u8]) -> Result<Model, Error>;
    fn with_weak_fairness(this: Model, weak_fairness: bool) -> Result<Model, Error>;
    fn with_dead_ends(this: Model, dead_ends: DeadEnds) -> Model;
    fn warnings(this: &Model) -> &[Warning];
    fn processes(this: &Model) -> impl ExactSizeIterator<Item = &str>;
    fn control_state['t](this: &'t Model, state: &[u8], process: &str) -> Option<&'t str>;
    fn transitions['a](this: &'a Model, action: &Action) -> impl Iterator<Item = Transition<'a>> + use<'a>;
    fn expression(this: &Model, text: &str) -> Result<Expression, Error>;
}
implements! {
    for Model: [Clone + Debug + FromStr<Err = Error> + RefUnwindSafe + Send + Sync + System<State = [u8],
    Action = Action, Error = Fault> + Unpin + UnwindSafe]
}

implements! {
    for Action: [Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}
