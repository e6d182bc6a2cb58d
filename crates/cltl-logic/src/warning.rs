//! Text that has a meaning, but perhaps not the one that its writer had in mind.

use std::fmt;
use std::ops::Range;

use crate::source::{Place, cite};

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// `count(a) + count(b)` is the lesser of two costs, and with `*` the greater.
    CostArithmetic,
    /// `x + y` is `x | y` and `x * y` is `x & y`, and an operand is a number.
    Arithmetic,
    /// `x + y=0` is `x | !y`, and an operand is a number. That is almost surely not what was meant.
    EqualsZero,
    /// `x & 1` is a conjunction with `true`, and `x` is a number or a comparison.
    Bitwise,
    /// `tt` and `ff` are propositions, and there is no model that has them.
    ConstantName,
    /// `x > 0` is a proposition, and there is no model that relates it to others.
    Uninterpreted,
    /// `Greq[0]` could be one name or start with an operator, and there is no model to tell.
    OperatorLetter,
    /// A line of the file seems to `#define` a name, and is a remark.
    IgnoredDefinition,
}

/// When a doubt is worth a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum When {
    Always,
    WithoutModel,
    /// If the model says that the proposition of this name is a number.
    Number(String),
}

/// A possible warning, whose place is still a byte range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub(crate) kind: WarningKind,
    pub(crate) span: Range<usize>,
    pub(crate) when: When,
}

impl Doubt {
    /// What to say about `written`, the text at the span.
    fn message(&self, written: &str) -> String {
        let cited = cite(written);
        let (symbol, result, extreme) =
            if written == "*" { ('&', "product", "greater") } else { ('|', "sum", "lesser") };
        match self.kind {
            WarningKind::CostArithmetic => format!(
                "{cited} means `{symbol}`, so it gives the {extreme} of two costs and not their {result}; write \
                 `{symbol}` if that is meant (`count(a | b)` counts the positions with either)"
            ),
            WarningKind::Arithmetic => format!(
                "{cited} is read as `{symbol}`, though an operand is a number; write `{symbol}`, or compare \
                 the {result}, as in `x {written} y != 0`"
            ),
            WarningKind::EqualsZero => format!(
                "{cited} negates only the name before it, and the `+` or `*` beside it is read as `|` or `&`; \
                 to compare numbers write `==`"
            ),
            WarningKind::Bitwise => format!(
                "{cited} is a logical operator here, and the 0 or 1 beside it is `false` or `true`; to compute \
                 with it, write a comparison such as `(x & 1) != 0` or `x >= 1`"
            ),
            WarningKind::ConstantName => {
                let constant = written == "tt";
                format!("{cited} is read as a proposition; the constant is written `{constant}`")
            }
            WarningKind::Uninterpreted => format!(
                "with no model, {cited} is only the name of a proposition, which is unrelated to any other"
            ),
            WarningKind::OperatorLetter => format!(
                "the capital that starts {cited} could be an operator or part of a name; put a space after an \
                 operator, or quotes around a name"
            ),
            WarningKind::IgnoredDefinition => {
                format!("the `#define` of {cited} is a remark and has no effect; name it with `--define`")
            }
        }
    }
}

/// One place where a formula may not mean what was intended. It prints like an [`Error`](crate::Error): the
/// place, the message, and an excerpt with a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    place: Place,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// How the text was read and what to write instead, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is.
    pub fn place(&self) -> &Place {
        &self.place
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}\n{}", self.place, self.message, self.place.excerpt())
    }
}

/// The doubts about the text of one formula. Which of them matter depends on what the formula is asked of.
///
/// Each method gives the first warning of each kind that applies, in the order of the text.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; pub use cltl_logic::Formula; }
/// use cltl::logic::WarningKind;
/// use cltl::Formula;
///
/// let (formula, warnings) = Formula::parse_with_warnings("G(x + y)")?;
/// assert_eq!(formula, "G(x | y)".parse()?);
/// assert!(warnings.without_model().is_empty());
/// assert_eq!(warnings.for_model(|name| name == "y")[0].kind(), WarningKind::Arithmetic);
/// # Ok::<(), cltl::logic::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Warnings {
    text: Box<str>,
    /// The number of the line that `text` is, if it is one of a file.
    line: Option<usize>,
    doubts: Vec<Doubt>,
}

impl Warnings {
    pub(crate) fn new(text: &str, line: Option<usize>, mut doubts: Vec<Doubt>) -> Self {
        doubts.sort_by_key(|doubt| doubt.span.start);
        Self { text: if doubts.is_empty() { "" } else { text }.into(), line, doubts }
    }

    /// The warnings for a question about the formula alone, such as whether it can be satisfied.
    pub fn without_model(&self) -> Vec<Warning> {
        self.select(|when| !matches!(when, When::Number(_)))
    }

    /// The warnings for a question about a model or a word. `is_number` says whether the proposition of a
    /// name can have other values there than true and false.
    pub fn for_model(&self, mut is_number: impl FnMut(&str) -> bool) -> Vec<Warning> {
        self.select(|when| match when {
            When::Always => true,
            When::WithoutModel => false,
            When::Number(name) => is_number(name),
        })
    }

    fn select(&self, mut applies: impl FnMut(&When) -> bool) -> Vec<Warning> {
        let mut warnings: Vec<Warning> = Vec::new();
        for doubt in &self.doubts {
            if warnings.iter().all(|given| given.kind != doubt.kind) && applies(&doubt.when) {
                let place = match self.line {
                    Some(line) => Place::in_line(line, &self.text, 1, doubt.span.clone()),
                    None => Place::in_text(&self.text, doubt.span.clone()),
                };
                let message = doubt.message(&self.text[doubt.span.clone()]);
                warnings.push(Warning { kind: doubt.kind, message, place });
            }
        }
        warnings
    }
}
