//! From declarations to variables, channels and names. Every size is checked before it is allocated.

use std::sync::Arc;

use cltl_logic::source::cite;
use cltl_machine::Width;

use super::scope::{Demands, Scope, Setting, invalid};
use crate::error::{Cause, Refusal};
use crate::ir::data::{Channel, ChannelType, Meaning, ProctypeId, Scalar, Segment, Variable};
use crate::ir::definition::Definition;
use crate::ir::names::{Leaf, Structure, Symbol, Table};
use crate::limits::{CHANNELS, MTYPE_NAMES};
use crate::span::Span;
use crate::syntax::ast::{self, Initializer, Name, Type, Visibility};

/// A model as far as it has been read.
#[derive(Debug, Default)]
pub(super) struct Declarer {
    pub(super) definition: Definition,
    pub(super) demands: Demands,
    /// The `proctype` being read, and the locals of each of its open blocks.
    pub(super) owner: Option<ProctypeId>,
    pub(super) blocks: Vec<Table<Symbol>>,
    /// The channels created by the declarations since these were last taken.
    pub(super) channels: Vec<Channel>,
    pub(super) remarks: Vec<(String, Span)>,
}

/// One declared name, before it is a variable or a field.
struct Shape {
    length: Option<u32>,
    structure: Option<Arc<Structure>>,
    leaves: Vec<Leaf>,
}

/// Adds a name to `table`, unless it has it.
pub(super) fn define<T>(table: &mut Table<T>, what: &str, name: &Name, meaning: T) -> Result<(), Refusal> {
    match table.insert(name.text.clone(), meaning) {
        None => Ok(()),
        Some(_) => invalid(format!("the {what} {} is declared twice", cite(&name.text)), name.span),
    }
}

impl Declarer {
    pub(super) fn scope(&mut self) -> Scope<'_> {
        let setting = if self.owner.is_some() { Setting::Process } else { Setting::Outside };
        let Definition { names, variables, .. } = &self.definition;
        Scope { names, variables, blocks: &self.blocks, setting, demands: &mut self.demands }
    }

    /// The value of `written`, which must be in `least..=most`.
    pub(super) fn size(
        &mut self,
        what: &str,
        written: &ast::Expr,
        least: u32,
        most: u32,
    ) -> Result<u32, Refusal> {
        match self.scope().constant(written)? {
            given if given < least as i32 => {
                invalid(format!("{what} is {given}, and must be at least {least}"), written.span)
            }
            given if given as u32 > most => {
                invalid(format!("{what} is {given}, and must be at most {most}"), written.span)
            }
            given => Ok(given as u32),
        }
    }

    /// Spin numbers the names of one declaration from its end, after those of earlier ones.
    pub(super) fn mtype(&mut self, declaration: &ast::Mtype) -> Result<(), Refusal> {
        let names = &mut self.definition.names;
        let subtype = declaration.subtype.as_ref().map_or_else(|| "".into(), |name| name.text.clone());
        let known = names.mtypes.entry(subtype).or_default();
        for name in declaration.names.iter().rev() {
            known.push(name.text.clone());
            MTYPE_NAMES.check(known.len()).map_err(|cause| cause.at(name.span))?;
            define(&mut names.constants, "`mtype` name", name, known.len() as i32)?;
        }
        Ok(())
    }

    pub(super) fn typedef(&mut self, typedef: &ast::Typedef) -> Result<(), Refusal> {
        let mut structure = Structure::default();
        for declaration in &typedef.fields {
            for field in &declaration.variables {
                let shape = self.shape(&declaration.ty, field, field.initializer.as_ref())?;
                let first = structure.leaves.len();
                let inner = shape.structure.as_ref().map_or(&[(0, 0)][..], |inner| &inner.order);
                let copies = shape.length.unwrap_or(1);
                for copy in 0..copies {
                    structure.order.extend(inner.iter().map(|&(leaf, element)| {
                        (first + leaf, copy * (shape.leaves[leaf].initial.len() as u32 / copies) + element)
                    }));
                }
                structure.leaves.extend(shape.leaves);
                let symbol = Symbol { length: shape.length, structure: shape.structure, first };
                define(&mut structure.fields, "field", &field.name, symbol)?;
            }
        }
        define(&mut self.definition.names.typedefs, "type", &typedef.name, Arc::new(structure))
    }

    /// Declares one name in the innermost scope, with the values of `initializer`.
    pub(super) fn variable(
        &mut self,
        declaration: &ast::Declaration,
        written: &ast::Variable,
        initializer: Option<&Initializer>,
    ) -> Result<Symbol, Refusal> {
        let Shape { length, structure, leaves } = self.shape(&declaration.ty, written, initializer)?;
        let Definition { variables, names, .. } = &mut self.definition;
        let (span, owner) = (written.name.span, self.owner);
        let symbol = Symbol { length, structure, first: variables.len() };
        for Leaf { path, scalar, mut initial, channel } in leaves {
            if let Some(ty) = channel {
                CHANNELS.check(self.channels.len() + initial.len()).map_err(|cause| cause.at(span))?;
                if owner.is_none() && path.len() == 1 {
                    let older =
                        self.channels.iter().filter(|it| variables[it.variable].path.len() == 1).count();
                    initial
                        .iter_mut()
                        .zip(older as i32 + 1..)
                        .for_each(|(element, number)| *element = number);
                }
                let create = |element| Channel { variable: variables.len(), element, ty: ty.clone() };
                self.channels.extend((0..initial.len() as u32).map(create));
            }
            let hidden = declaration.visibility == Some(Visibility::Hidden) && owner.is_none();
            variables.push(Variable { path, span, owner, scalar, initial, written: false, hidden });
        }
        define(
            self.blocks.last_mut().unwrap_or(&mut names.globals),
            "variable",
            &written.name,
            symbol.clone(),
        )?;
        if let Some(owner) = owner {
            let locals = &mut names.proctypes[usize::from(owner)].locals;
            locals.entry(written.name.text.clone()).or_insert_with(|| symbol.clone());
        }
        Ok(symbol)
    }

    fn shape(
        &mut self,
        ty: &Type,
        written: &ast::Variable,
        initializer: Option<&Initializer>,
    ) -> Result<Shape, Refusal> {
        let span = written.span;
        let length =
            written.length.as_ref().map(|it| self.size("this length", it, 1, u32::MAX)).transpose()?;
        let (segment, copies) =
            (Segment { name: written.name.text.clone(), length }, length.unwrap_or(1) as usize);
        if let Type::Named(name) = ty {
            let structure = self.structure(name)?;
            if initializer.is_some() {
                self.ignore_initializer(span);
            }
            let mut leaves = Vec::new();
            for leaf in &structure.leaves {
                self.demands.charge(
                    leaf.initial.len().saturating_mul(copies).saturating_add(4 * leaf.path.len()),
                    span,
                )?;
                let path = std::iter::once(&segment).chain(&leaf.path).cloned().collect();
                let (initial, channel) = (leaf.initial.repeat(copies), leaf.channel.clone());
                leaves.push(Leaf { path, scalar: leaf.scalar, initial, channel });
            }
            return Ok(Shape { length, structure: Some(structure), leaves });
        }
        self.demands.charge(copies, span)?;
        let scalar = match (ty, &written.bits) {
            (Type::Unsigned, Some(bits)) => unsigned(self.size("this number of bits", bits, 1, 32)?),
            // Spin keeps a whole byte for each element of an array of bits.
            (Type::Bit | Type::Bool, _) if length.is_some() => Scalar::BYTE,
            _ => self.scalar(ty, span)?,
        };
        let mut leaf = Leaf { path: vec![segment], scalar, initial: vec![0; copies], channel: None };
        if let Some(initializer) = initializer {
            self.initialize(&mut leaf, initializer, span)?;
        }
        Ok(Shape { length, structure: None, leaves: vec![leaf] })
    }

    pub(super) fn ignore_initializer(&mut self, span: Span) {
        self.remarks.push((
            "this has no effect: a structure takes its initial values from its `typedef`".to_owned(),
            span,
        ));
    }

    fn initialize(&mut self, leaf: &mut Leaf, initializer: &Initializer, span: Span) -> Result<(), Refusal> {
        let values = match initializer {
            Initializer::Value(value) => std::slice::from_ref(value),
            Initializer::List(values) => values,
            Initializer::Channel { capacity, fields } if leaf.scalar.meaning == Meaning::Channel => {
                leaf.channel = Some(Arc::new(self.channel_type(capacity, fields, span)?));
                return Ok(());
            }
            Initializer::Channel { .. } => return invalid("only a `chan` can be given a channel", span),
        };
        // The last value of a list is also that of the elements after it.
        let mut last = 0;
        for (position, element) in leaf.initial.iter_mut().enumerate() {
            if let Some(value) = values.get(position) {
                last = leaf.scalar.wrap(self.scope().constant(value)?);
            }
            *element = last;
        }
        Ok(())
    }

    fn channel_type(
        &mut self,
        capacity: &ast::Expr,
        types: &[Type],
        span: Span,
    ) -> Result<ChannelType, Refusal> {
        let capacity = self.size("this capacity", capacity, 0, u32::MAX)?;
        self.demands.features.rendezvous |= capacity == 0;
        let mut fields = Vec::new();
        for ty in types {
            if let Type::Named(name) = ty {
                let structure = self.structure(name)?;
                self.demands.charge(structure.order.len(), span)?;
                fields.extend(structure.order.iter().map(|&(leaf, _)| structure.leaves[leaf].scalar));
            } else {
                fields.push(self.scalar(ty, span)?);
            }
        }
        // Spin keeps a whole byte for a bit that is alone in its message.
        if fields == [Scalar::BIT] {
            fields = vec![Scalar::BYTE];
        }
        self.demands.charge(fields.len().saturating_mul(capacity as usize), span)?;
        Ok(ChannelType { capacity, fields })
    }

    fn structure(&self, name: &Name) -> Result<Arc<Structure>, Refusal> {
        let known = &self.definition.names.typedefs;
        known
            .get(&name.text)
            .cloned()
            .ok_or_else(|| Cause::unknown("type", &name.text, known.keys()).at(name.span))
    }

    fn scalar(&mut self, ty: &Type, span: Span) -> Result<Scalar, Refusal> {
        Ok(match ty {
            Type::Bit | Type::Bool => Scalar::BIT,
            Type::Byte | Type::Pid => Scalar::BYTE,
            Type::Short => Scalar::number(Width::Int),
            Type::Int => Scalar::number(Width::Long),
            Type::Chan => Scalar { meaning: Meaning::Channel, ..Scalar::BYTE },
            Type::Mtype(subtype) => {
                let name = subtype.as_ref().map_or_else(|| "".into(), |name| name.text.clone());
                let entry = self.definition.names.mtypes.entry(name);
                let meaning = Meaning::Mtype(entry.index() as u32);
                entry.or_default();
                Scalar { meaning, ..Scalar::BYTE }
            }
            Type::Unsigned => {
                return invalid("`unsigned` needs a number of bits, as in `unsigned x : 3`", span);
            }
            Type::Named(_) => unreachable!("a structure is split before its fields get here"),
        })
    }
}

fn unsigned(bits: u32) -> Scalar {
    let largest = u32::MAX >> (32 - bits);
    Scalar { mask: largest as i32, ..Scalar::number(Width::holding(largest)) }
}
