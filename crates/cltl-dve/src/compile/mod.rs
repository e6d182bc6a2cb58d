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
use crate::error::{Kind, Refusal, quote};
use crate::program::Program;
use crate::syntax::Source;
use crate::syntax::ast::{Attribute, File};
use crate::warning::Remark;

pub(crate) fn compile(text: &str) -> Result<Program, Refusal> {
    let mut source = Source::new(text)?;
    let file = source.parse_file()?;
    if let Some(span) = file.synchronous {
        return Err(Kind::Synchronous.at(span));
    }
    remark_on_properties(&source, &file)?;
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
        warnings: source.remarks.into_warnings(text),
        properties: file.properties,
        initial,
        code,
        automata,
        listeners,
        origins,
    })
}

/// Warns that the property processes are no part of the model, and that `accept` means nothing in the others.
fn remark_on_properties(source: &Source<'_>, file: &File) -> Result<(), Refusal> {
    let chosen = file.property.map(|span| source.name(span));
    for process in &file.properties {
        let name = source.name(process.name);
        let span = file.property.filter(|_| chosen == Some(name)).unwrap_or(process.name);
        source.remarks.add(Remark::Property(quote(name)), span);
    }
    if let Some((span, name)) = file.property.zip(chosen)
        && !file.properties.iter().any(|process| source.name(process.name) == name)
    {
        let processes = file.processes.iter().chain(&file.properties);
        return Err(unknown("process", name, processes.map(|process| source.name(process.name))).at(span));
    }
    let mut attributes = file.processes.iter().flat_map(|process| &process.attributes);
    let accepting = |attribute: &Attribute| match *attribute {
        Attribute::Accept(span) | Attribute::AcceptSets(span, _) => Some(span),
        Attribute::Commit(_) | Attribute::Assert(..) => None,
    };
    if let Some(span) = attributes.find_map(accepting) {
        source.remarks.add(Remark::Accept, span);
    }
    Ok(())
}
