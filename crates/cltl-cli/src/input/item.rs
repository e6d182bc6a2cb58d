//! One formula, automaton or property, with where it was written.

use cltl::logic::source::Place;
use cltl::logic::{FormulaLine, Warnings, find_proposition, spelling_hint};
use cltl::{Automaton, Formula, Measure, Property, Statement};

use super::doubts::Subject;
use crate::failure::{Failure, Outcome, Within};

enum Content {
    Argument(Formula, Warnings),
    Line(FormulaLine),
    Automaton(Automaton),
    Property(Property),
}

pub(crate) struct Item {
    content: Content,
    /// The formula as it was typed, or the name of the automaton.
    pub(crate) text: String,
    /// The argument or file that it comes from.
    pub(crate) origin: String,
}

impl Item {
    pub(crate) fn argument(text: &str, origin: String) -> Outcome<Self> {
        let (formula, warnings) = Formula::parse_with_warnings(text).within(&origin)?;
        Ok(Self { content: Content::Argument(formula, warnings), text: text.to_owned(), origin })
    }

    pub(crate) fn line(line: FormulaLine, origin: String) -> Self {
        Self { text: line.text().to_owned(), content: Content::Line(line), origin }
    }

    pub(crate) fn automaton(automaton: Automaton, origin: String) -> Self {
        let text = automaton.name().unwrap_or(&origin).to_owned();
        Self { content: Content::Automaton(automaton), text, origin }
    }

    /// A property of the model in the file `model`.
    pub(crate) fn of_model(property: Property, model: &str) -> Self {
        let text = match property.statement() {
            Statement::Formula(formula) => formula.to_string(),
            _ => property.name().to_owned(),
        };
        Self {
            origin: format!("{model}: property {}", property.name()),
            content: Content::Property(property),
            text,
        }
    }

    pub(crate) fn measure(&self) -> Measure<'_> {
        match &self.content {
            Content::Argument(formula, _) => formula.into(),
            Content::Line(line) => line.formula().into(),
            Content::Automaton(automaton) => automaton.into(),
            Content::Property(property) => match property.statement() {
                Statement::Formula(formula) => formula.into(),
                Statement::Never(automaton) => automaton.as_ref().into(),
                _ => unreachable!("the command knows every statement of its own version"),
            },
        }
    }

    pub(crate) fn formula(&self) -> Option<&Formula> {
        if let Measure::Formula(formula) = self.measure() { Some(formula) } else { None }
    }

    pub(crate) fn property(&self) -> Option<&Property> {
        if let Content::Property(property) = &self.content { Some(property) } else { None }
    }

    pub(crate) fn has_cost(&self) -> bool {
        self.formula().is_some_and(Formula::has_cost)
    }

    pub(crate) fn propositions(&self) -> Vec<String> {
        self.measure().propositions()
    }

    fn place_of(&self, proposition: &str) -> Option<Place> {
        match &self.content {
            Content::Argument(..) => find_proposition(&self.text, proposition),
            Content::Line(line) => line.find_proposition(proposition),
            Content::Automaton(_) | Content::Property(_) => None,
        }
    }

    /// `failure`, which is about one of this item's propositions, pointing at it.
    pub(crate) fn blame(&self, proposition: &str, mut failure: Failure) -> Failure {
        // A message with several lines has a caret of its own, inside the proposition.
        let has_caret = failure.to_string().contains('\n');
        if let Some(place) = self.place_of(proposition) {
            failure = failure.within(&place);
            if !has_caret {
                failure = failure.with_note(place.excerpt());
            }
            if let Some(hint) = spelling_hint(&self.text, proposition) {
                failure = failure.with_note(hint);
            }
        }
        failure.within(&self.origin)
    }
}

/// Passes on what is doubtful in the text of `items`, when they are about `subject`.
pub(crate) fn heed_warnings<'a>(
    items: impl IntoIterator<Item = &'a Item>,
    subject: Subject<'_>,
) -> Outcome<()> {
    let texts = items.into_iter().filter_map(|item| match &item.content {
        Content::Argument(_, warnings) => Some((item.origin.as_str(), warnings)),
        Content::Line(line) => Some((item.origin.as_str(), line.warnings())),
        Content::Automaton(_) | Content::Property(_) => None,
    });
    subject.heed(texts)
}
