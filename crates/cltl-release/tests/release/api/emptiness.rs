//! The released items of `cltl-emptiness`.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use cltl_automata::LimitError;
use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_emptiness::{EmptinessCheck, Lasso, NestedDfs, SccCheck};

methods! { impl for Lasso;
    fn new(start: NodeId, prefix: Vec<Transition>, cycle: Vec<Transition>) -> Lasso;
    fn start(this: &Lasso) -> NodeId;
    fn prefix(this: &Lasso) -> &[Transition];
    fn cycle(this: &Lasso) -> &[Transition];
    fn is_accepted_by(this: &Lasso, graph: &mut dyn Graph) -> Result<bool, LimitError>;
}
implements! { for Lasso: [Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] }

methods! { impl for NestedDfs;
    const fn new() -> NestedDfs;
}
implements! {
    for NestedDfs: [Clone + Copy + Debug + Default + EmptinessCheck + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl for SccCheck;
    const fn new() -> SccCheck;
}
implements! {
    for SccCheck: [Clone + Copy + Debug + Default + EmptinessCheck + RefUnwindSafe + Send + Sync + Unpin +
    UnwindSafe]
}

methods! { impl[T: EmptinessCheck + ?Sized] for T;
    fn find_lasso(this: &T, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError>;
}
