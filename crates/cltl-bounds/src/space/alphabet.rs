//! The propositions of one analysis, as the variables of one decision diagram table.

use cltl_automata::Automaton;
use cltl_graph::LimitError;
use cltl_guard::{Bdd, BddRef, Guard};
use cltl_logic::{Definitions, Formula, Letter, Word};

use super::SpaceLabel;
use crate::Error;
use hashbrown::HashMap;
use indexmap::IndexSet;

/// The *fixed* propositions come first: the system gives each a value at every step. The others are
/// variables of the guards on its steps.
#[derive(Debug)]
pub(crate) struct Alphabet {
    names: IndexSet<String>,
    fixed: usize,
    /// The function that stands for each variable of the system's guards that has a name here.
    variables: HashMap<usize, BddRef>,
    /// That two names of one variable agree.
    agreement: BddRef,
    definitions: Definitions,
    pub(crate) bdd: Bdd,
}

/// The propositions of the system that `names` rest on, once definitions are expanded.
pub(crate) fn underlying(names: &[String], definitions: &Definitions) -> IndexSet<String> {
    names.iter().flat_map(|name| definitions.expand(&Formula::proposition(name)).propositions()).collect()
}

impl Alphabet {
    /// `free` pairs each name with its variable in the system's guards.
    pub(crate) fn new(
        fixed: &[String],
        free: &[(String, usize)],
        definitions: &Definitions,
    ) -> Result<Self, Error> {
        LimitError::ensure("propositions", Guard::PROPOSITION_LIMIT, fixed.len() + free.len())?;
        let mut names: IndexSet<String> = fixed.iter().cloned().collect();
        let (mut bdd, mut variables, mut agreement) = (Bdd::new(), HashMap::new(), BddRef::TRUE);
        for (name, variable) in free.iter().cloned() {
            let index = names.insert_full(name).0;
            let (yes, no) = (bdd.literal(index, true)?, bdd.literal(index, false)?);
            let agrees = bdd.ite(*variables.entry(variable).or_insert(yes), yes, no)?;
            agreement = bdd.and(agreement, agrees)?;
        }
        Ok(Self { names, fixed: fixed.len(), variables, agreement, definitions: definitions.clone(), bdd })
    }

    /// What the guard of a step says of the propositions here.
    pub(crate) fn step_guard(&mut self, guard: Option<&Guard>) -> Result<BddRef, LimitError> {
        let Some(guard) = guard else { return Ok(self.agreement) };
        let guard = self.bdd.import_with(guard, |variable| self.variables.get(&variable).copied())?;
        self.bdd.and(guard, self.agreement)
    }

    /// The function that a name of a formula stands for.
    pub(crate) fn meaning(&mut self, name: &str) -> Result<BddRef, Error> {
        self.function(&Formula::proposition(name))
    }

    /// The function of a Boolean formula.
    pub(crate) fn function(&mut self, formula: &Formula) -> Result<BddRef, Error> {
        let formula = self.definitions.expand(formula);
        Ok(self.bdd.of_formula(&formula, |name| self.names.get_index_of(name))?)
    }

    /// The guard of each label of `automaton`.
    pub(crate) fn guards(&mut self, automaton: &Automaton) -> Result<Vec<BddRef>, Error> {
        let meanings =
            automaton.propositions().iter().map(|name| self.meaning(name)).collect::<Result<Vec<_>, _>>()?;
        let import = |label: &cltl_automata::Label| {
            self.bdd.import_with(label.guard(), |at| meanings.get(at).copied())
        };
        Ok(automaton.labels().iter().map(import).collect::<Result<_, _>>()?)
    }

    /// The variables that `names` rest on.
    pub(crate) fn columns(&self, names: &[String]) -> Vec<usize> {
        underlying(names, &self.definitions).iter().filter_map(|name| self.names.get_index_of(name)).collect()
    }

    /// What is left of `guard` on a step with this label: false if the step cannot satisfy it.
    pub(crate) fn narrow(&mut self, label: &SpaceLabel, mut guard: BddRef) -> Result<BddRef, LimitError> {
        while let Some(letter) = &label.letter
            && let Some(test) = self.bdd.decision(guard).filter(|test| (test.variable as usize) < self.fixed)
        {
            guard = if letter.get(test.variable as usize) { test.high } else { test.low };
        }
        self.bdd.and(guard, label.guard)
    }

    /// `label` where `condition` holds, and where it does not. Either is left out if the step cannot read such a letter.
    pub(crate) fn split(
        &mut self,
        label: &SpaceLabel,
        condition: BddRef,
    ) -> Result<[Option<SpaceLabel>; 2], LimitError> {
        let holding = self.narrow(label, condition)?;
        let guards = [holding, self.bdd.and_not(label.guard, holding)?];
        Ok(guards.map(|guard| (guard != BddRef::FALSE).then(|| SpaceLabel { guard, ..label.clone() })))
    }

    /// A letter of a step with this label that satisfies `guard`, which has been narrowed to it.
    pub(crate) fn letter(&self, label: &SpaceLabel, guard: BddRef) -> Letter {
        let mut letter = label.letter.clone().unwrap_or_default();
        self.bdd.choose(guard, &mut letter);
        letter
    }

    /// The guard that allows just `letter`.
    pub(crate) fn exactly(&mut self, letter: &Letter) -> Result<BddRef, LimitError> {
        self.bdd.minterm(letter, self.names.len())
    }

    /// The letters that a step with this label can read, over `meanings` numbered from 0.
    pub(crate) fn project(&mut self, label: &SpaceLabel, meanings: &[BddRef]) -> Result<Guard, LimitError> {
        let first = self.names.len();
        let mut relation = label.guard;
        for (index, &meaning) in meanings.iter().enumerate().rev() {
            let holds = self.narrow(label, meaning)?;
            let (yes, no) = (self.bdd.literal(first + index, true)?, self.bdd.literal(first + index, false)?);
            let agrees = self.bdd.ite(holds, yes, no)?;
            relation = self.bdd.and(relation, agrees)?;
        }
        let renamed =
            (0..meanings.len()).map(|index| self.bdd.literal(index, true)).collect::<Result<Vec<_>, _>>()?;
        let relation = self.bdd.export(relation);
        let guard = self.bdd.import_with(&relation, |at| renamed.get(at.checked_sub(first)?).copied())?;
        Ok(self.bdd.export(guard))
    }

    /// The word with these letters, over what `names` rest on and the definitions that follow from that.
    pub(crate) fn word<'l>(
        &self,
        names: &[String],
        letters: impl Iterator<Item = &'l Letter>,
        cycle_start: usize,
    ) -> Result<Word, Error> {
        let columns = self.columns(names);
        let mut prefix: Vec<Letter> =
            letters.map(|letter| columns.iter().map(|&at| letter.get(at)).collect()).collect();
        let cycle = prefix.split_off(cycle_start);
        let word = Word::new(columns.iter().map(|&at| self.names[at].clone()).collect(), prefix, cycle)?;
        Ok(if self.definitions.names().next().is_some() { self.definitions.extend_word(&word) } else { word })
    }
}
