//! From a syntax tree to a [`Program`], in time and space linear in the text and the declared storage.
//!
//! `declare` lays out the state, `resolve` turns each expression into a term of the machine, and `process`
//! files the code of each transition under its source state or its channel, with its specialized variants.

mod declare;
mod process;
pub(crate) mod resolve;

use std::sync::Arc;

use cltl_machine::Emitter;

use self::declare::{Declared, declare};
use self::process::Tables;
use self::resolve::{Context, Scope, unknown};
use crate::error::{Kind, Refusal, Remark, Warning, quote};
use crate::program::Program;
use crate::syntax::Source;
use crate::syntax::ast::{Attribute, File};

pub(crate) fn compile(text: &str) -> Result<Program, Refusal> {
    let mut source = Source::new(text)?;
    let mut file = source.parse_file()?;
    if let Some(span) = file.synchronous {
        return Err(Kind::Synchronous.at(span));
    }
    let warnings = set_properties_aside(&source, &mut file)?;
    let Declared { symbols, initial, constants } = declare(&source, &file)?;
    let constants: Arc<[u8]> = constants.into();

    let mut tables = Tables::new(Emitter::new(constants.clone()), symbols.channels.len());
    let mut automata = Vec::new();
    for (declaration, process) in file.processes.iter().zip(symbols.processes.values()) {
        let (locals, context) = (Some(&process.locals), Context::Process);
        let scope = Scope { source: &source, symbols: &symbols, constants: &constants, locals, context };
        automata.push(tables.process(scope, automata.len() as u32, declaration)?);
    }
    let Tables { emitter, listeners, origins, .. } = tables;
    let code = emitter.finish();
    let locations = || automata.iter().flat_map(|automaton| &automaton.locations);
    Ok(Program {
        has_commit: locations().any(|location| location.committed),
        has_assertions: locations().any(|location| !location.assertions.is_empty()),
        text: text.into(),
        symbols,
        warnings,
        initial,
        code,
        automata,
        listeners,
        origins,
    })
}

/// Removes the property process, and warns of it and of `accept` states: the formula is the property here.
fn set_properties_aside(source: &Source<'_>, file: &mut File) -> Result<Vec<Warning>, Refusal> {
    let mut warnings = Vec::new();
    if let Some(span) = file.property {
        let name = source.name(span);
        let names = || file.processes.iter().map(|process| source.name(process.name));
        let position = names().position(|known| known == name);
        let position = position.ok_or_else(|| unknown("process", name, names()).at(span))?;
        file.processes.remove(position);
        warnings.push(Warning::new(Remark::Property(quote(name)), source.text, span));
    }
    let mut attributes = file.processes.iter().flat_map(|process| &process.attributes);
    if let Some(&Attribute::Accept(span)) = attributes.find(|it| matches!(it, Attribute::Accept(_))) {
        warnings.push(Warning::new(Remark::Accept, source.text, span));
    }
    Ok(warnings)
}
