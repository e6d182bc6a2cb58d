//! The released items of `cltl-hoa`.

use std::fmt::{Debug, Display};
use std::iter::FusedIterator;

use cltl_automata::{Automaton, LimitError, Limits};
use cltl_hoa::{Error, Reader};
use cltl_logic::source::Place;

methods! { impl for Error;
    fn place(this: &Error) -> Option<&Place>;
    fn limit(this: &Error) -> Option<&LimitError>;
    fn is_limit(this: &Error) -> bool;
    fn io_error(this: &Error) -> Option<&std::io::Error>;
}
implements! { for Error: [Clone + Debug + Display + Send + Sync + Unpin + std::error::Error] }

methods! { impl[R: std::io::Read] for Reader<R>;
    fn new(input: R) -> Reader<R>;
    fn limits(this: Reader<R>, limits: Limits) -> Reader<R>;
}
implements! { [R] for Reader<R>: [Send] where [R: Send] }
implements! { [R] for Reader<R>: [Sync] where [R: Sync] }
implements! { [R] for Reader<R>: [Unpin] where [R: Unpin] }
implements! {
    [R] for Reader<R>: [FusedIterator + Iterator<Item = Result<Automaton, Error>>] where [R: std::io::Read]
}
implements! { [R] for Reader<R>: [Debug] }

functions! { in cltl_hoa;
    fn parse(text: &str) -> Result<Automaton, Error>;
    fn to_string(automaton: &Automaton) -> String;
    fn write(automaton: &Automaton, output: impl std::io::Write) -> std::io::Result<()>;
}
