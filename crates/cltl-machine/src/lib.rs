//! The machine that runs the guards and assignments of DVE and Promela models on packed states.
//!
//! **This crate makes no promise of stability.** It serves `cltl-dve` and `cltl-promela`, which pin its
//! version, and any release may change it. The `cltl` facade does not export it.
//!
//! A front end gives each variable a [`Cell`] or a [`Row`] of the state, builds [`Terms`] and
//! [`Statement`]s over them, and has an [`Emitter`] turn those into [`Code`]. The machine knows nothing of
//! processes or channels: a term can [ask](Term::Ask) the front end about them. Code that cannot go on
//! returns a [`Trap`], whose [`Site`] says why and where in the text.
//!
//! ```
//! use cltl_machine::{Cell, Emitter, Operator, Registers, Statement, Term, Width};
//!
//! // if x < 3 then x = x + 1
//! let cell = Cell { offset: 1, width: Width::Byte };
//! let mut emitter = Emitter::new([].into());
//! let x = emitter.terms.add(Term::Load(cell));
//! let small = emitter.terms.with_constant(Operator::Less, x, 3);
//! let value = emitter.terms.with_constant(Operator::Add, x, 1);
//! let (guard, effect) = (emitter.guard(small), emitter.effect(&[Statement::Store { cell, value }]));
//! let code = emitter.finish();
//!
//! let (mut state, registers) = ([0, 0], &mut Registers::new());
//! while code.allows(guard, &state[..], registers)? {
//!     code.apply(&effect, &mut state[..], registers)?;
//! }
//! assert_eq!(state, [0, 3]);
//! # Ok::<(), cltl_machine::Trap>(())
//! ```
//!
//! Code expects a state that holds every cell it names, and at least [`SHORTEST_STATE`] bytes. It panics on
//! a shorter one, so a front end checks the states that callers hand it. Nothing here recurses.

mod code;
mod emit;
mod layout;
mod op;
mod operator;
mod specialize;
mod term;
mod trap;

pub use code::{Code, Effect, Guard, MESSAGE, Memory, REGISTERS, Registers};
pub use emit::Emitter;
pub use layout::{Cell, Field, Row, SHORTEST_STATE, Width};
pub use op::Address;
pub use operator::Operator;
pub use specialize::{Specializer, Substitution};
pub use term::{Statement, Term, TermId, Terms};
pub use trap::{Hazard, Site, Span, Trap};
