//! A model, and every part that its states have had, each once.

use std::fmt::Debug;
use std::hash::Hash;

use smallvec::SmallVec;
use stateright::actor::{Actor, ActorModel, ActorModelState};

use super::cache::Copies;
use super::local::{self, ActorAction, LocalOf};
use super::parts::Parts;
use super::post::{Post, borrowed};
use super::table::Table;

/// A history is stored in full if it would take more steps than this to compute again.
const LONGEST_RECIPE: u8 = 12;

/// The envelopes that one step takes in and sends, which is all that a history hears of it.
#[derive(Clone, PartialEq, Hash)]
pub(super) struct Traffic {
    pub(super) received: Option<usize>,
    pub(super) sent: SmallVec<[usize; 2]>,
}

/// What an action does, wherever the actor has the same share of the state.
#[derive(Clone, Copy)]
pub(super) struct Reaction {
    pub(super) local: usize,
    pub(super) traffic: usize,
}

/// A history can take kilobytes, and a model can have nearly as many as it has states. So most are stored as the
/// way to compute them.
enum History<H> {
    Value(Box<H>),
    /// What `traffic` makes of `parent`. It is `length` such steps away from a value.
    Recipe {
        parent: usize,
        traffic: usize,
        length: u8,
    },
}

/// An actor's share of a state, and the actions that it allows without a message.
pub(super) struct Share<A: Actor> {
    pub(super) local: LocalOf<A>,
    pub(super) actions: Box<[ActorAction<A>]>,
}

pub(super) struct Store<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash> {
    pub(super) model: ActorModel<A, C, H>,
    /// Whether the boundary is known to be the default one, which saves unpacking the target of each step. It may
    /// be false for that too, if the compiler has made two copies of the function.
    pub(super) is_unbounded: bool,
    pub(super) locals: Table<Share<A>>,
    pub(super) post: Post<A::Msg>,
    pub(super) traffic: Table<Traffic>,
    histories: Table<History<H>>,
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> Store<A, C, H> {
    pub(super) fn new(model: ActorModel<A, C, H>) -> Self {
        // A new model needs a configuration, which is lent to it.
        let ActorModel { cfg, init_history, within_boundary: everywhere, .. } =
            ActorModel::<A, C, H>::new(model.cfg, model.init_history);
        let model = ActorModel { cfg, init_history, ..model };
        let is_unbounded = std::ptr::fn_addr_eq(model.within_boundary, everywhere);
        let post = Post::new(&model.init_network);
        Self {
            model,
            is_unbounded,
            post,
            locals: Table::default(),
            traffic: Table::default(),
            histories: Table::default(),
        }
    }

    /// Numbers the parts of `whole`.
    pub(super) fn pack(&self, whole: &ActorModelState<A, H>, copies: &mut Copies<H>, parts: &mut Parts) {
        parts.locals.clear();
        parts
            .locals
            .extend((0..self.model.actors.len()).map(|it| self.number_local(&local::share(whole, it))));
        self.post.pack(&whole.network, parts);
        parts.history = self.histories.find_or_add(
            &whole.history,
            |number| *self.history(number, copies) == whole.history,
            || History::Value(Box::new(whole.history.clone())),
        );
    }

    fn number_local(&self, local: &LocalOf<A>) -> usize {
        let entry = || Share { local: local.clone(), actions: local::own_actions::<A>(local) };
        self.locals.find_or_add(local, |number| self.locals[number].local == *local, entry)
    }

    /// Runs the handler of `action`, which delivers the envelope `received` if there is one.
    #[inline(never)]
    pub(super) fn react(
        &self,
        local: usize,
        action: &ActorAction<A>,
        received: Option<usize>,
    ) -> Option<Reaction> {
        let local = &self.locals[local].local;
        let actor = &self.model.actors[usize::from(local.id)];
        let (next, sent) = local::react(actor, local, action, self.post.is_ordered())?;
        let sent = sent.iter().map(|envelope| self.post.envelopes.number(envelope)).collect();
        Some(Reaction {
            local: self.number_local(&next),
            traffic: self.traffic.number(&Traffic { received, sent }),
        })
    }

    /// The history with this number. It is computed from the nearest one that is stored or among the `copies`.
    #[inline]
    pub(super) fn history<'a>(&self, number: usize, copies: &'a mut Copies<H>) -> &'a mut H {
        let mut missing = None;
        if !copies.contains(number) {
            missing = Some(match self.histories[number] {
                History::Value(ref value) => H::clone(value),
                // This recurses at most `LONGEST_RECIPE` deep.
                History::Recipe { parent, traffic, .. } => {
                    let parent = self.history(parent, copies);
                    self.record(parent, traffic).unwrap_or_else(|| parent.clone())
                }
            });
        }
        copies.get_or(number, || missing.expect("a history that is not held has just been computed"))
    }

    /// The number of the history that `traffic` makes of the one numbered `parent`.
    #[inline(never)]
    pub(super) fn history_after(&self, parent: usize, traffic: usize, copies: &mut Copies<H>) -> usize {
        let Some(value) = self.record(self.history(parent, copies), traffic) else { return parent };
        let is_it = |number| match self.histories[number] {
            History::Recipe { parent: p, traffic: t, .. } if (p, t) == (parent, traffic) => true,
            _ => *self.history(number, copies) == value,
        };
        let entry = || match self.histories[parent] {
            History::Value(_) => History::Recipe { parent, traffic, length: 1 },
            History::Recipe { length: LONGEST_RECIPE, .. } => History::Value(Box::new(value.clone())),
            History::Recipe { length, .. } => History::Recipe { parent, traffic, length: length + 1 },
        };
        let number = self.histories.find_or_add(&value, is_it, entry);
        copies.get_or(number, || value);
        number
    }

    /// What the model's own functions make of `history`, or `None` if they leave it alone.
    fn record(&self, history: &H, traffic: usize) -> Option<H> {
        let (model, Traffic { received, sent }) = (&self.model, &self.traffic[traffic]);
        let received = received.iter().map(|envelope| (model.record_msg_in, envelope));
        let events = received.chain(sent.iter().map(|envelope| (model.record_msg_out, envelope)));
        events.fold(None, |latest: Option<H>, (record, &envelope)| {
            let envelope = borrowed(&self.post.envelopes[envelope]);
            record(&model.cfg, latest.as_ref().unwrap_or(history), envelope).or(latest)
        })
    }
}
