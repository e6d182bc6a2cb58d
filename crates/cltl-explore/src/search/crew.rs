//! Threads that stay, and all carry out each order of their leader.
//!
//! Orders come about a millisecond apart, and a thread that is woken can take several to get a core. So a thread
//! that waits first spins, then offers its core to others, and only then sleeps.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::thread::{self, Thread};

use cltl_graph::{lock, with_helpers};

use crate::numbers::Worker;

const SPINS: usize = 200;
const YIELDS: usize = 10_000;

/// Whoever makes `is_over` true must unpark the thread.
fn wait_until(is_over: impl Fn() -> bool) {
    let mut waited = 0;
    while !is_over() {
        match waited {
            ..SPINS => std::hint::spin_loop(),
            SPINS..YIELDS => thread::yield_now(),
            _ => thread::park(),
        }
        waited += 1;
    }
}

struct Board<O> {
    /// `None` sends the helpers home.
    order: Mutex<Option<O>>,
    /// How many orders there have been.
    posted: AtomicUsize,
    /// How many helpers have yet to finish the last.
    busy: AtomicUsize,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
    leader: Thread,
}

impl<O> Board<O> {
    fn report(&self) {
        if self.busy.fetch_sub(1, Release) == 1 {
            self.leader.unpark();
        }
    }
}

/// The orders, as a helper sees them. Asking for the next says that the last one is done.
pub(super) struct Orders<'b, O> {
    board: &'b Board<O>,
    seen: usize,
    working: bool,
}

impl<O: Copy> Iterator for Orders<'_, O> {
    type Item = O;

    fn next(&mut self) -> Option<O> {
        if self.working {
            self.board.report();
        }
        wait_until(|| self.board.posted.load(Acquire) > self.seen);
        let order = *lock(&self.board.order);
        self.working = order.is_some();
        self.seen += usize::from(self.working);
        order
    }
}

/// The helpers, as their leader sees them.
pub(super) struct Crew<'b, O> {
    board: &'b Board<O>,
    helpers: Vec<Thread>,
}

impl<O> Crew<'_, O> {
    /// Has every helper carry out `order`, does `own` meanwhile, and waits for all. A helper's panic goes on here.
    pub(super) fn run<R>(&self, order: O, own: impl FnOnce() -> R) -> R {
        self.board.busy.store(self.helpers.len(), Release);
        self.post(Some(order));
        let result = own();
        wait_until(|| self.board.busy.load(Acquire) == 0);
        let panic = lock(&self.board.panic).take();
        panic.map_or(result, |panic| resume_unwind(panic))
    }

    fn post(&self, order: Option<O>) {
        *lock(&self.board.order) = order;
        self.board.posted.fetch_add(1, Release);
        self.helpers.iter().for_each(Thread::unpark);
    }
}

impl<O> Drop for Crew<'_, O> {
    fn drop(&mut self) {
        self.post(None);
    }
}

/// Runs `lead` here, and `help` on each of the other threads, as many of them as the platform grants.
pub(super) fn with_crew<O: Copy + Send, R>(
    threads: usize,
    help: impl Fn(Worker, &mut Orders<'_, O>) + Sync,
    lead: impl FnOnce(&Crew<'_, O>) -> R,
) -> R {
    let (order, posted, busy, panic) = Default::default();
    let board = &Board { order, posted, busy, panic, leader: thread::current() };
    let serve = |number| {
        let mut orders = Orders { board, seen: 0, working: false };
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| help(Worker::new(number), &mut orders))) {
            *lock(&board.panic) = Some(panic);
        }
        // The leader waits for every helper, even for one that has given up.
        orders.for_each(drop);
    };
    with_helpers(threads, serve, |helpers| lead(&Crew { board, helpers }))
}
