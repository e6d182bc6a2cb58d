//! Which of a model's own properties `check` decides.

use cltl::logic::source::nearest;
use cltl::{Definitions, Formula, Property};

use crate::failure::{Failure, Outcome};
use crate::formats::Format;
use crate::input::{Item, NOTHING_TO_ASK};

/// What a model with assertions and no property is checked for.
const ASSERTIONS: &str = "assertions";
/// The most names that a message lists.
const LISTED: usize = 10;

/// The properties with these names in this order, or all if no name is given.
pub(super) fn chosen<F: Format>(model: &F, names: &[String]) -> Outcome<Vec<Property>> {
    let all = model.properties()?;
    if names.is_empty() {
        return Ok(all);
    }
    let mut chosen = Vec::new();
    for name in names {
        let before = chosen.len();
        chosen.extend(all.iter().filter(|property| property.name() == name).cloned());
        if chosen.len() == before {
            return Err(unknown(name, &all));
        }
    }
    Ok(chosen)
}

/// A definition would hide the model's meaning of a name, and so change what its properties say.
pub(super) fn refuse_redefinition(properties: &[Item], definitions: &Definitions) -> Outcome<()> {
    for property in properties {
        let used = property.propositions();
        if let Some(name) = definitions.names().find(|name| used.iter().any(|used| used == name)) {
            let why = format!("--define {name} would change what it says; give the definition another name");
            return Err(Failure::input(why).within(&property.origin));
        }
    }
    Ok(())
}

/// The claim that only a fault can break, for a model with no property.
pub(super) fn assertions<F: Format>(ignored: bool) -> Outcome<Property> {
    if F::CHECKS_ASSERTIONS && !ignored {
        Ok(Property::formula(ASSERTIONS, Formula::constant(true)))
    } else {
        Err(Failure::input(format_args!("the model has no property of its own, so {NOTHING_TO_ASK}")))
    }
}

fn unknown(name: &str, all: &[Property]) -> Failure {
    let names: Vec<&str> = all.iter().map(Property::name).collect();
    let known = match (&names[..], nearest(name, &names).first()) {
        ([], _) => "it has none".to_owned(),
        (_, Some(near)) => format!("did you mean {near:?}?"),
        (_, None) if names.len() > LISTED => format!("it has {}, ...", names[..LISTED].join(", ")),
        (_, None) => format!("it has {}", names.join(", ")),
    };
    Failure::input(format_args!("--ltl: the model has no property {name:?}; {known}"))
}
