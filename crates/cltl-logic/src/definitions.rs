//! Names for Boolean combinations of propositions.

use hashbrown::HashMap;
use indexmap::IndexMap;

use crate::error::Kind;
use crate::formula::Shape;
use crate::formula::dag::Dag;
use crate::{Error, Formula, Word};

/// Names that stand for Boolean combinations of propositions.
///
/// A definition may use earlier ones, and hides any proposition of the same name. Expansion shares
/// nodes, so definitions that double at each step stay small.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::Definitions; }
/// use cltl::Definitions;
///
/// let mut names = Definitions::new();
/// names.define("busy", "reading | writing".parse()?)?;
/// assert_eq!(names.expand(&"longest(busy)".parse()?).to_string(), "G F<= !(reading | writing)");
/// # Ok::<(), cltl::logic::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Definitions {
    bodies: IndexMap<String, Body>,
    /// For each name that a body mentions, the first definition that does.
    first_user: HashMap<String, String>,
}

#[derive(Clone, Debug)]
struct Body {
    written: Formula,
    expanded: Formula,
}

impl Definitions {
    /// No definitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `name` stand for `formula`.
    ///
    /// # Errors
    ///
    /// If the formula has a temporal operator or mentions `name`, or if an earlier definition defines or
    /// mentions `name`. The definitions are then as they were.
    pub fn define(&mut self, name: impl AsRef<str>, formula: Formula) -> Result<(), Error> {
        let name = name.as_ref().to_owned();
        let mentioned = formula.propositions();
        if !formula.is_boolean() {
            return Err(Error::new(Kind::TemporalDefinition(name)));
        } else if self.bodies.contains_key(&name) {
            return Err(Error::new(Kind::RepeatedDefinition(name)));
        } else if mentioned.contains(&name) {
            return Err(Error::new(Kind::CircularDefinition(name)));
        } else if let Some(user) = self.first_user.get(&name) {
            return Err(Error::new(Kind::LateDefinition { name, user: user.clone() }));
        }
        for proposition in mentioned {
            self.first_user.entry(proposition).or_insert_with(|| name.clone());
        }
        let expanded = self.expand(&formula);
        self.bodies.insert(name, Body { written: formula, expanded });
        Ok(())
    }

    /// The defined names, oldest first.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bodies.keys().map(String::as_str)
    }

    /// `formula` with every defined name replaced by what it stands for.
    pub fn expand(&self, formula: &Formula) -> Formula {
        Dag::of(formula).fold(|formula, shape| match shape {
            Shape::Proposition(name) => self.bodies.get(name).map_or(formula, |body| &body.expanded).clone(),
            _ => formula.rebuilt(shape),
        })
    }

    /// `word` with a proposition for each definition that its own propositions determine.
    ///
    /// If the word has every proposition of a formula's expansion, then the formula has on the extended
    /// word the value that its expansion has on the word. To that end a definition replaces a proposition
    /// of the same name.
    pub fn extend_word(&self, word: &Word) -> Word {
        let mut extended = word.clone();
        let mut known: HashMap<&str, usize> =
            word.propositions().iter().map(String::as_str).zip(0..).collect();
        for (name, Body { written, .. }) in &self.bodies {
            let (own, used) = (known.remove(name.as_str()), written.propositions());
            let columns = used.iter().map(|used| Some((used.as_str(), *known.get(used.as_str())?))).collect();
            if let Some(columns) = columns {
                let row = written.positions_on(&extended, columns);
                known.insert(name, extended.set_column(name, own, |position| row.get(position)));
            }
        }
        extended
    }
}
