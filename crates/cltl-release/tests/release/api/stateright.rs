//! The released items of `cltl-stateright`.

use std::borrow::Borrow;
use std::convert::Infallible;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};

use cltl_automata::{DeadEnds, System};
use cltl_stateright::{AssumeEq, ModelSystem};
use stateright::Model;

methods! { impl[M: Model] for ModelSystem<M>;
    fn new(model: M) -> ModelSystem<M, M::State>;
    fn assume_eq(this: ModelSystem<M>) -> ModelSystem<M, AssumeEq<M::State>>;
}
methods! { impl[M: Model, S] for ModelSystem<M, S>;
    fn with_proposition(
        this: ModelSystem<M, S>, name: impl Into<String>,
        test: impl Fn(&M, &M::State) -> bool + Send + Sync + 'static
    ) -> ModelSystem<M, S>;
    fn with_step_proposition(
        this: ModelSystem<M, S>, name: impl Into<String>,
        test: impl Fn(&M, &M::State, &M::Action) -> bool + Send + Sync + 'static
    ) -> ModelSystem<M, S>;
    fn with_dead_ends(this: ModelSystem<M, S>, dead_ends: DeadEnds) -> ModelSystem<M, S>;
    fn model(this: &ModelSystem<M, S>) -> &M;
    fn into_model(this: ModelSystem<M, S>) -> M;
}
implements! {
    [M, S] for ModelSystem<M, S>: [System<State = S, Action = M::Action, Error = Infallible>] where [M:
    Model<Action: Clone + Debug>, S: From<M::State> + Borrow<M::State> + Clone + Eq + Hash + Debug]
}
implements! { [M] for ModelSystem<M>: [From<M>] where [M: Model] }
implements! { [M, S] for ModelSystem<M, S>: [Debug] where [M: Model] }
implements! { [M, S] for ModelSystem<M, S>: [Clone] where [M: Model + Clone] }
implements! { [M, S] for ModelSystem<M, S>: [Send] where [M: Model + Send] }
implements! { [M, S] for ModelSystem<M, S>: [Sync] where [M: Model + Sync] }
implements! { [M, S] for ModelSystem<M, S>: [Unpin] where [M: Model + Unpin] }

methods! { impl[S] for AssumeEq<S>;
    fn into_inner(this: AssumeEq<S>) -> S;
}
implements! { [S] for AssumeEq<S>: [Borrow<S> + Deref<Target = S> + From<S>] }
implements! { [S] for AssumeEq<S>: [Eq] where [S: PartialEq] }
implements! { [S] for AssumeEq<S>: [Clone + Debug + Hash] where [S: Clone + Debug + Hash] }
implements! {
    [S] for AssumeEq<S>: [RefUnwindSafe + Send + Sync + Unpin + UnwindSafe] where [S: RefUnwindSafe + Send +
    Sync + Unpin + UnwindSafe]
}
