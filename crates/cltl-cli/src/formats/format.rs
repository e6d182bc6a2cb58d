//! What the command needs to know of a model's language.

use std::io::{self, Write};

use cltl::{Definitions, Focus, Formula, Limits, Property, State, System, WitnessOf};

use super::switches::Switch;
use crate::args::ModelArgs;
use crate::failure::Outcome;
use crate::input::Source;
use crate::output::text;

/// How a model is to be read.
pub(crate) struct Reading<'a> {
    pub(crate) options: &'a ModelArgs,
    /// Those of the options that were given, which the format must accept.
    pub(crate) switches: &'a [Switch],
    pub(crate) limits: &'a Limits,
}

/// A model in one language.
pub(crate) trait Format:
    System<Action: Send + Sync + PartialEq, State: State<Owned: Send + Sync>> + Sync + Sized
{
    /// What a message calls such a model, with its article.
    const NAME: &str;
    /// The endings of file names, which decide if no format knows the content.
    const EXTENSIONS: &[&str];
    /// The options that apply. The other switches are refused.
    const SWITCHES: &[Switch];
    /// Whether `check` looks for a failed assertion in a model that has no property.
    const CHECKS_ASSERTIONS: bool = false;

    /// Whether the content is in this language.
    fn recognizes(source: &mut Source<'_>) -> Outcome<bool>;

    /// The models of the source, each as soon as it has been read.
    fn read(source: Source<'_>, reading: &Reading<'_>) -> Outcome<impl Iterator<Item = Outcome<Self>>>;

    /// What `--define` means by `text`.
    fn define(&self, text: &str, _earlier: &Definitions) -> Outcome<Formula> {
        Ok(text.parse()?)
    }

    /// Whether the proposition `name` may have other values than true and false.
    fn is_number(&self, _name: &str) -> bool {
        false
    }

    /// What is doubtful in the model, given whether its own properties are checked.
    fn warnings(&self, _checks_properties: bool) -> Vec<String> {
        Vec::new()
    }

    /// What is doubtful in a proposition or a weight.
    fn warnings_of(&self, _expression: &str) -> Vec<String> {
        Vec::new()
    }

    /// What `check` decides if it is given no formula.
    fn properties(&self) -> Outcome<Vec<Property>> {
        Ok(Vec::new())
    }

    /// What `explore --export` writes if it is given no proposition.
    fn exported_propositions(&self) -> &[String] {
        &[]
    }

    /// The warning that `count` dead ends were dropped, though the user did not ask for that.
    fn dropped_dead_ends(count: u64) -> String {
        format!(
            "the model has {} with no successor, and the answer ignores the runs that end there; \
             give each a loop, or say --dead-ends drop",
            text::plural(count, "reachable state")
        )
    }

    /// A note for a search with this focus that stopped at a limit.
    fn size_of_question(&self, _focus: &Focus) -> Option<String> {
        None
    }

    /// What `--vcd` writes, in a format that accepts it.
    fn write_waveform(&self, _witness: &WitnessOf<Self>, _out: &mut dyn Write) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
