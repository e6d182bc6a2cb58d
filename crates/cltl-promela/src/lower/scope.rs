//! The names in sight at one point of a model, and from them to places.

use std::sync::Arc;

use cltl_logic::source::cite;

use crate::error::{Cause, Refusal};
use crate::ir::data::{ProctypeId, Variable};
use crate::ir::definition::Features;
use crate::ir::expr::{Expr, Index, Place};
use crate::ir::names::{Names, Structure, Symbol, Table};
use crate::limits::VALUES;
use crate::span::Span;
use crate::syntax::ast::{Name, Part, Reference};

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Process,
    /// Outside every process: in a global declaration, a claim or a formula.
    Outside,
}

/// What the expressions resolved so far ask of the rest of the model.
#[derive(Debug, Default)]
pub(crate) struct Demands {
    pub(crate) features: Features,
    /// The labels of remote references.
    pub(crate) labels: Vec<(ProctypeId, Name)>,
    /// What counts toward [`VALUES`].
    values: usize,
}

impl Demands {
    pub(crate) fn charge(&mut self, values: usize, span: Span) -> Result<(), Refusal> {
        self.values = self.values.saturating_add(values);
        VALUES.check(self.values).map_err(|cause| cause.at(span))
    }
}

pub(crate) struct Scope<'a> {
    pub(crate) names: &'a Names,
    pub(crate) variables: &'a [Variable],
    /// The locals of each open block, outermost first.
    pub(crate) blocks: &'a [Table<Symbol>],
    pub(crate) setting: Setting,
    pub(crate) demands: &'a mut Demands,
}

/// What a reference leads to: one element if it has no `structure`.
pub(crate) struct Found {
    pub(crate) place: Place,
    pub(crate) structure: Option<Arc<Structure>>,
    /// The length of the last part, if that is an array with no index.
    pub(crate) whole_array: Option<u32>,
}

pub(crate) fn invalid<T>(message: impl std::fmt::Display, span: Span) -> Result<T, Refusal> {
    Err(Cause::invalid(message).at(span))
}

/// The name, if the reference is nothing more.
pub(crate) fn bare(reference: &Reference) -> Option<&str> {
    if let [Part { name, index: None }] = &reference.parts[..] { Some(&name.text) } else { None }
}

impl<'a> Scope<'a> {
    pub(crate) fn lookup(&self, name: &str) -> Option<&'a Symbol> {
        self.blocks.iter().rev().chain([&self.names.globals]).find_map(|table| table.get(name))
    }

    pub(crate) fn proctype(&self, name: &Name) -> Result<ProctypeId, Refusal> {
        let known = &self.names.proctypes;
        let position = known.get_index_of(&name.text).map(|position| position as ProctypeId);
        position.ok_or_else(|| Cause::unknown("process type", &name.text, known.keys()).at(name.span))
    }

    pub(crate) fn find(&mut self, reference: &Reference) -> Result<Found, Refusal> {
        let name = &reference.parts[0].name;
        let symbol = self.lookup(&name.text).ok_or_else(|| self.unknown_variable(name))?;
        self.follow(symbol, reference)
    }

    /// Follows the indices and fields of `reference`, whose first name is `symbol`.
    pub(crate) fn follow(&mut self, mut symbol: &'a Symbol, reference: &Reference) -> Result<Found, Refusal> {
        let mut place = Place { variable: 0, indices: Vec::new() };
        let mut whole_array = None;
        for (position, Part { name, index }) in reference.parts.iter().enumerate() {
            if position > 0 {
                let Some(structure) = &symbol.structure else {
                    return invalid(
                        format!("only a structure has a field such as {}", cite(&name.text)),
                        name.span,
                    );
                };
                let unknown = || Cause::unknown("field", &name.text, structure.fields.keys()).at(name.span);
                symbol = structure.fields.get(&name.text).ok_or_else(unknown)?;
            }
            place.variable += symbol.first;
            whole_array = symbol.length.filter(|_| index.is_none());
            // As in Spin, an array with no index stands for its first element.
            let value = index.as_ref().map_or(Ok(Expr::Constant(0)), |index| self.expression(index))?;
            match symbol.length {
                Some(length) => place.indices.push(Index { value, length, name: name.span }),
                None if value.constant() == Some(0) => {}
                None => return invalid(format!("{} is not an array", cite(&name.text)), name.span),
            }
        }
        Ok(Found { place, structure: symbol.structure.clone(), whole_array })
    }

    /// The one element that `reference` names.
    pub(crate) fn place(&mut self, reference: &Reference) -> Result<Place, Refusal> {
        self.find(reference)?.single(reference.span)
    }

    /// The elements that `reference` names in a message or among arguments: one, or all those of a structure.
    pub(crate) fn places(&mut self, reference: &Reference) -> Result<Vec<Place>, Refusal> {
        let Found { place, structure, .. } = self.find(reference)?;
        let Some(structure) = structure else { return Ok(vec![place]) };
        let mut size = 1;
        place.index_values().for_each(|index| index.walk(&mut |_| size += 1));
        self.demands.charge(structure.order.len().saturating_mul(size), reference.span)?;
        let element = |&(leaf, element): &(usize, u32)| {
            let variable = place.variable + leaf;
            let inner = self.variables[variable].indices(element).into_iter().skip(place.indices.len());
            let inner = inner.map(|(index, length)| Index {
                value: Expr::Constant(index as i32),
                length,
                name: reference.span,
            });
            Place { variable, indices: place.indices.iter().cloned().chain(inner).collect() }
        };
        Ok(structure.order.iter().map(element).collect())
    }

    /// Suggests the local that has this very name, or else what is spelled alike.
    fn unknown_variable(&self, name: &Name) -> Refusal {
        let Names { globals, constants, proctypes, .. } = self.names;
        let text = &name.text;
        if self.setting == Setting::Outside {
            let hint = proctypes.iter().find_map(|(owner, signature)| {
                let local = signature.locals.contains_key(text).then(|| format!("{owner}:{text}"));
                local.or_else(|| (owner == text).then(|| format!("moves({owner})")))
            });
            if let Some(hint) = hint {
                let message = format!("unknown variable {} (did you mean {}?)", cite(text), cite(&hint));
                return Cause::invalid(message).at(name.span);
            }
        }
        let known = self.blocks.iter().chain([globals]).flat_map(Table::keys).chain(constants.keys());
        Cause::unknown("variable", text, known).at(name.span)
    }
}

impl Found {
    pub(crate) fn single(self, span: Span) -> Result<Place, Refusal> {
        match self.structure {
            None => Ok(self.place),
            Some(_) => invalid("this is a structure, so name one of its fields", span),
        }
    }
}
