//! The properties that a model states of itself.

use cltl_logic::Formula;

use crate::Automaton;

/// Something that a model's own text claims of all its behaviours: an `ltl` block or a never claim in Promela, a
/// property process in DVE, a bad state in AIGER.
///
/// It is over the model's own propositions. `Claim::property` in the `cltl` crate checks one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    name: String,
    statement: Statement,
}

/// What a [`Property`] says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Statement {
    /// Every behaviour satisfies this formula.
    Formula(Formula),
    /// No behaviour is accepted by this automaton, which has generalized Büchi acceptance and no counter.
    Never(Box<Automaton>),
}

impl Property {
    /// That every behaviour satisfies `formula`.
    pub fn formula(name: impl Into<String>, formula: Formula) -> Self {
        Self { name: name.into(), statement: Statement::Formula(formula) }
    }

    /// That `automaton` accepts no behaviour.
    pub fn never(name: impl Into<String>, automaton: Automaton) -> Self {
        Self { name: name.into(), statement: Statement::Never(Box::new(automaton)) }
    }

    /// The name that it has in the model.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it says.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }
}
