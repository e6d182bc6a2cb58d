//! The parser's actions: building nodes within the limits, and keeping the two logics apart.
//!
//! Each parsed piece remembers where one operator of each logic stands in it, as seen after pushing
//! negations in. A conflict is then reported at the operators as they were typed.

use std::ops::Range;

use hashbrown::HashMap;

use super::expression::respelled;
use super::token::unquote;
use crate::error::{Fault, Kind};
use crate::formula::{Binary, Unary};
use crate::source::{cite, nearest};
use crate::warning::{Doubt, WarningKind, When};
use crate::{Formula, Logic, limits, patterns};

type Span = Range<usize>;

pub(crate) struct Parsed {
    pub(super) formula: Formula,
    /// A cost operator or pattern in the formula, if it has one.
    cost: Option<Span>,
}

impl Parsed {
    pub(super) fn constant(value: bool) -> Self {
        Self { formula: Formula::constant(value), cost: None }
    }

    /// The logic of the formula, and an operator that puts it there.
    fn witness(&self) -> Option<(Logic, Span)> {
        Some((self.formula.logic().ok()??, self.cost.clone()?))
    }
}

pub(crate) struct Builder<'text> {
    text: &'text str,
    propositions: HashMap<&'text str, Formula>,
    /// The steps that ranges have been expanded to so far.
    pub(super) range_steps: u64,
    pub(super) doubts: Vec<Doubt>,
}

fn nested(formula: Formula, cost: Option<Span>, at: Span) -> Result<Parsed, Fault> {
    Kind::check_limit("the nesting of operators", formula.depth(), limits::NESTING)
        .map_err(|kind| kind.at(at))?;
    Ok(Parsed { formula, cost })
}

impl<'text> Builder<'text> {
    pub(super) fn new(text: &'text str, range_steps: u64) -> Self {
        Self { text, propositions: HashMap::new(), range_steps, doubts: Vec::new() }
    }

    fn cite(&self, span: &Span) -> String {
        cite(&self.text[span.clone()])
    }

    pub(super) fn name(&mut self, at: Span) -> Parsed {
        let name = &self.text[at];
        let formula = self.propositions.entry(name).or_insert_with(|| Formula::proposition(name)).clone();
        Parsed { formula, cost: None }
    }

    pub(super) fn quoted(&self, at: Span) -> Parsed {
        Parsed { formula: Formula::proposition(unquote(&self.text[at])), cost: None }
    }

    pub(super) fn expression(&self, at: Span) -> Parsed {
        Parsed { formula: Formula::proposition(respelled(&self.text[at])), cost: None }
    }

    pub(super) fn number(&self, at: Span) -> Result<Parsed, Fault> {
        match &self.text[at.clone()] {
            "0" => Ok(Parsed::constant(false)),
            "1" => Ok(Parsed::constant(true)),
            other => {
                let hint = "only 0 and 1 are formulas, and other numbers belong in a comparison, such as `(x & 4) != 0`";
                Err(Fault::syntax(format!("unexpected number {}: {hint}", cite(other)), at))
            }
        }
    }

    pub(super) fn unary(&self, op: Unary, at: Span, a: Parsed) -> Result<Parsed, Fault> {
        nested(Formula::unary(op, a.formula), a.cost, at)
    }

    pub(super) fn binary(&self, op: Binary, at: Span, a: Parsed, b: Parsed) -> Result<Parsed, Fault> {
        let left =
            a.witness().map(|(logic, at)| (if op == Binary::Implies { logic.dual() } else { logic }, at));
        let own = match op {
            Binary::CostUntil => Some((Logic::AtMost, at.clone())),
            Binary::CostRelease => Some((Logic::MoreThan, at.clone())),
            _ => None,
        };
        let mut costs = [left, own, b.witness()].into_iter().flatten();
        let Some((logic, first)) = costs.next() else {
            return nested(Formula::binary(op, a.formula, b.formula), None, at);
        };
        if matches!(op, Binary::Iff | Binary::Xor) {
            let kind = Kind::CostUnderEquivalence { cost: self.cite(&first), connective: self.cite(&at) };
            return Err(kind.at(first).and_at(at));
        }
        if let Some((_, second)) = costs.find(|(other, _)| *other != logic) {
            return Err(self.mixed(logic, first, second));
        }
        nested(Formula::binary(op, a.formula, b.formula), Some(first), at)
    }

    /// `|` or `&`, spelled `+` or `*`.
    pub(super) fn arithmetic(&mut self, op: Binary, at: Span, a: Parsed, b: Parsed) -> Result<Parsed, Fault> {
        if a.cost.is_some() || b.cost.is_some() {
            self.doubts.push(Doubt {
                kind: WarningKind::CostArithmetic,
                span: at.clone(),
                when: When::Always,
            });
        }
        self.binary(op, at, a, b)
    }

    /// `a ~> b`, which is `G(a -> F b)`.
    pub(super) fn leads_to(&self, at: Span, a: Parsed, b: Parsed) -> Result<Parsed, Fault> {
        let answer = self.unary(Unary::Eventually, at.clone(), b)?;
        self.unary(Unary::Always, at.clone(), self.binary(Binary::Implies, at, a, answer)?)
    }

    /// The error for an operator `first` that is in `logic` and an operator `second` that is not.
    fn mixed(&self, logic: Logic, first: Span, second: Span) -> Fault {
        let describe = |span: &Span, logic| {
            let negated = self.text[span.clone()].ends_with('>') != (logic == Logic::MoreThan);
            format!("{}{}", if negated { "the negated " } else { "" }, self.cite(span))
        };
        let (at_most, more_than) = if logic == Logic::AtMost { (&first, &second) } else { (&second, &first) };
        let (at_most, more_than) = (describe(at_most, Logic::AtMost), describe(more_than, Logic::MoreThan));
        Kind::MixedLogics { at_most, more_than }.at(first).and_at(second)
    }

    /// `X[n] a`, `F[m:n] a` or `G[m:n] a`, written out with `X`.
    pub(super) fn ranged(&mut self, op: Unary, at: Span, a: Parsed) -> Result<Parsed, Fault> {
        let (from, to) =
            read_range(op, &self.text[at.start + 1..at.end - 1]).map_err(|kind| kind.at(at.clone()))?;
        self.range_steps += to.unwrap_or(from);
        Kind::check_limit("the total length of the ranges", self.range_steps, limits::RANGE_TOTAL)
            .map_err(|kind| kind.at(at.clone()))?;
        let join = if op == Unary::Always { Binary::And } else { Binary::Or };
        let window = match to {
            Some(to) => (from..to)
                .fold(a.formula.clone(), |rest, _| Formula::binary(join, a.formula.clone(), rest.next())),
            None => Formula::unary(op, a.formula),
        };
        nested((0..from).fold(window, |rest, _| rest.next()), a.cost, at)
    }

    pub(super) fn call(&self, at: Span, arguments: Vec<Parsed>) -> Result<Parsed, Fault> {
        let name = &self.text[at.clone()];
        let Some(pattern) = patterns::ALL.iter().find(|pattern| pattern.name == name) else {
            return Err(Fault::syntax(unknown_pattern(name), at));
        };
        if let Some(cost) = arguments.iter().find_map(|argument| argument.cost.clone()) {
            let message =
                format!("the arguments of `{name}` must be plain LTL, but {} counts", self.cite(&cost));
            return Err(Fault::syntax(message, cost));
        }
        let arguments: Vec<_> = arguments.into_iter().map(|argument| argument.formula).collect();
        let Some(formula) = pattern.apply(&arguments) else {
            let (parameters, given) = (pattern.parameters, arguments.len());
            let message = format!(
                "wrong number of arguments: the call is `{name}({parameters})`, and this has {given}"
            );
            return Err(Fault::syntax(message, at));
        };
        let cost = formula.has_cost().then(|| at.clone());
        nested(formula, cost, at)
    }
}

fn unknown_pattern(name: &str) -> String {
    let names = patterns::ALL.map(|pattern| pattern.name);
    let hint = match nearest(name, names).first() {
        _ if name.eq_ignore_ascii_case("not") => "negation is written `!`".into(),
        Some(near) => format!("did you mean `{near}`? A model's function of this name needs double quotes"),
        None => format!(
            "the patterns are {}; a model's function takes no formula, and no space before its `(`",
            names.join(", ")
        ),
    };
    format!("unknown pattern {}; {hint}", cite(name))
}

/// The first and last step of a range, from what stands between its brackets. An open range has no last.
fn read_range(op: Unary, inside: &str) -> Result<(u64, Option<u64>), Kind> {
    let malformed = || {
        Kind::Syntax(match op {
            Unary::Next => "`X` takes one number of steps, as in `X[3] a`".into(),
            _ => "`F` and `G` take a first and a last step, as in `F[0:5] a` or `G[2:] a`".into(),
        })
    };
    let number = |digits: &str| {
        let (digits, what) = (digits.trim(), "the number of steps in a range");
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed());
        }
        let too_long = |_| Kind::Limit { what, limit: limits::RANGE, given: cite(digits) };
        let steps: u64 = digits.parse().map_err(too_long)?;
        Kind::check_limit(what, steps, limits::RANGE).map(|()| steps)
    };
    // A final `!` asks for the strong next, which on infinite words is the only one.
    let inside = inside.trim();
    let (inside, strong) = inside.strip_suffix('!').map_or((inside, false), |rest| (rest, true));
    if op == Unary::Next {
        let steps = if strong && inside.is_empty() { 1 } else { number(inside)? };
        return Ok((steps, Some(steps)));
    }
    let (from, to) =
        [":", "..", ",", "to"].iter().find_map(|mark| inside.split_once(mark)).ok_or_else(malformed)?;
    let from = number(from)?;
    match to.trim() {
        "" | "$" | "inf" => Ok((from, None)),
        to => match number(to)? {
            to if to < from => Err(Kind::Syntax(format!("the range runs backwards, from {from} to {to}"))),
            to => Ok((from, Some(to))),
        },
    }
}
