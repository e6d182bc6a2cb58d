//! The `serde` forms of marks and acceptance conditions, and the scheme that the crates above share.

use serde::{Deserialize, Serialize};

use crate::acceptance::Term;
use crate::{Acceptance, BoxError, Mark, Marks};

/// Declares a trait `Plain` in the calling module, and serializes the listed types through it.
///
/// Each type goes through a plain form, and comes back through its public constructors, so no input makes
/// a value that they would not. The forms are flat, so nothing recurses, and they hold no count to trust.
#[macro_export]
macro_rules! serde_through_form {
    ($($type:ty),*) => {
        trait Plain: Sized {
            type Form: serde::Serialize + serde::de::DeserializeOwned;

            fn to_form(&self) -> Self::Form;
            fn from_form(form: Self::Form) -> Result<Self, $crate::BoxError>;
        }

        $(
            impl serde::Serialize for $type {
                fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    serde::Serialize::serialize(&self.to_form(), serializer)
                }
            }

            impl<'de> serde::Deserialize<'de> for $type {
                fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    Self::from_form(serde::Deserialize::deserialize(deserializer)?).map_err(serde::de::Error::custom)
                }
            }
        )*
    };
}

serde_through_form!(Mark, Marks, Acceptance);

impl Plain for Mark {
    type Form = usize;

    fn to_form(&self) -> usize {
        self.index()
    }

    fn from_form(index: usize) -> Result<Self, BoxError> {
        Ok(Self::new(index)?)
    }
}

impl Plain for Marks {
    type Form = Vec<Mark>;

    fn to_form(&self) -> Vec<Mark> {
        self.iter().collect()
    }

    fn from_form(marks: Vec<Mark>) -> Result<Self, BoxError> {
        Ok(marks.into_iter().collect())
    }
}

/// A condition is a list of these, in postfix order.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TermForm {
    All,
    None,
    Inf(Mark),
    Fin(Mark),
    InfOutside(Mark),
    FinOutside(Mark),
    And,
    Or,
}

impl Plain for Acceptance {
    type Form = Vec<TermForm>;

    fn to_form(&self) -> Vec<TermForm> {
        let form = |term: &Term| match *term {
            Term::Constant(true) => TermForm::All,
            Term::Constant(false) => TermForm::None,
            Term::Atom { finitely: false, outside: false, mark } => TermForm::Inf(mark),
            Term::Atom { finitely: true, outside: false, mark } => TermForm::Fin(mark),
            Term::Atom { finitely: false, outside: true, mark } => TermForm::InfOutside(mark),
            Term::Atom { finitely: true, outside: true, mark } => TermForm::FinOutside(mark),
            Term::And => TermForm::And,
            Term::Or => TermForm::Or,
        };
        self.0.iter().map(form).collect()
    }

    fn from_form(terms: Vec<TermForm>) -> Result<Self, BoxError> {
        const MALFORMED: &str = "the terms are not one acceptance condition in postfix order";
        let mut stack: Vec<Self> = Vec::new();
        for term in terms {
            let mut join = |operator: fn(Self, Self) -> Self| {
                stack.pop().zip(stack.pop()).map(|(right, left)| operator(left, right)).ok_or(MALFORMED)
            };
            let value = match term {
                TermForm::All => Self::all(),
                TermForm::None => Self::none(),
                TermForm::Inf(mark) => Self::inf(mark),
                TermForm::Fin(mark) => Self::fin(mark),
                TermForm::InfOutside(mark) => Self::inf_outside(mark),
                TermForm::FinOutside(mark) => Self::fin_outside(mark),
                TermForm::And => join(Self::and)?,
                TermForm::Or => join(Self::or)?,
            };
            stack.push(value);
        }
        Ok(stack.pop().filter(|_| stack.is_empty()).ok_or(MALFORMED)?)
    }
}
