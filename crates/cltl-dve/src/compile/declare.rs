//! From declarations to the layout of a state, the initial state and the table of constants.
//!
//! A state holds what can change and nothing else: a variable that no transition writes to is a constant,
//! and a process with one state has no control byte. Every size is checked before it is allocated.

use cltl_machine::{Cell, Row, SHORTEST_STATE, Span, Terms, Width};
use hashbrown::HashSet;

use super::resolve::{Context, Scope, unknown};
use crate::error::{Kind, Limit, Refusal, quote};
use crate::symbols::{Buffer, Channel, Control, Process, Symbols, Table, Variable};
use crate::syntax::Source;
use crate::syntax::ast::{self, Expr, Initializer};

#[derive(Debug, Default)]
pub(crate) struct Declared {
    pub(crate) symbols: Symbols,
    pub(crate) initial: Vec<u8>,
    /// The initial values of all variables, whether they can change or not.
    pub(crate) constants: Vec<u8>,
}

struct Declarer<'a> {
    source: &'a Source<'a>,
    declared: Declared,
    /// The bytes that count toward [`Limit::Storage`].
    storage: u64,
    terms: Terms,
}

pub(crate) fn declare(source: &Source<'_>, file: &ast::File) -> Result<Declared, Refusal> {
    let mut written_globals = HashSet::new();
    let mut written_locals = Vec::new();
    for process in &file.processes {
        let locals: HashSet<&str> = process.variables.iter().map(|local| source.name(local.name)).collect();
        let targets = process.transitions.iter().flat_map(ast::Transition::targets);
        let (own, shared): (HashSet<&str>, HashSet<&str>) =
            targets.map(|target| source.name(target.name)).partition(|name| locals.contains(name));
        written_locals.push(own);
        written_globals.extend(shared);
    }

    let mut declarer =
        Declarer { source, declared: Declared::default(), storage: 0, terms: Terms::default() };
    for global in &file.variables {
        let variable = declarer.variable(global, None, &written_globals)?;
        define(&mut declarer.declared.symbols.globals, "variable", source, global.name, variable)?;
    }
    for declaration in &file.channels {
        let channel = declarer.channel(declaration)?;
        define(&mut declarer.declared.symbols.channels, "channel", source, declaration.name, channel)?;
    }
    for (declaration, written) in file.processes.iter().zip(&written_locals) {
        let process = declarer.process(declaration, written)?;
        define(&mut declarer.declared.symbols.processes, "process", source, declaration.name, process)?;
    }
    let mut declared = declarer.declared;
    declared.initial.resize(declared.initial.len().max(SHORTEST_STATE), 0);
    Ok(declared)
}

/// The position of the state `name` among those of `process`.
pub(crate) fn state_of(process: &Process, source: &Source<'_>, name: Span) -> Result<u32, Refusal> {
    let spelled = source.name(name);
    let position = process.states.get_index_of(spelled).map(|position| position as u32);
    position.ok_or_else(|| unknown("state", spelled, &process.states).at(name))
}

fn define<T>(
    table: &mut Table<T>,
    what: &'static str,
    source: &Source<'_>,
    name: Span,
    meaning: T,
) -> Result<(), Refusal> {
    let spelled = source.name(name);
    match table.insert(spelled.into(), meaning) {
        None => Ok(()),
        Some(_) => Err(Kind::Duplicate { what, name: quote(spelled) }.at(name)),
    }
}

/// Appends a row of zeros to `bytes`.
fn allocate(bytes: &mut Vec<u8>, width: Width, length: u32) -> Row {
    let row = Row { offset: bytes.len() as u32, length, width };
    bytes.resize(row.cell(length).offset as usize, 0);
    row
}

impl Declarer<'_> {
    fn constant(&mut self, expression: Expr, locals: Option<&Table<Variable>>) -> Result<i32, Refusal> {
        let Declared { symbols, constants, .. } = &self.declared;
        let scope = Scope { source: self.source, symbols, constants, locals, context: Context::Declaration };
        scope.constant(expression, &mut self.terms)
    }

    /// The value of a size that must be at least `least`.
    fn size(&mut self, size: Expr, least: u32, locals: Option<&Table<Variable>>) -> Result<u32, Refusal> {
        let given = self.constant(size, locals)?;
        u32::try_from(given).ok().filter(|&n| n >= least).ok_or(Kind::Size { least, given }.at(size.span))
    }

    fn charge(&mut self, width: Width, length: u32, name: Span) -> Result<(), Refusal> {
        self.storage += u64::from(width.bytes()) * u64::from(length);
        Limit::Storage.check(self.storage, name)
    }

    /// A place in the state for a number in `0..=largest`.
    fn counter(&mut self, largest: u32) -> Cell {
        allocate(&mut self.declared.initial, Width::holding(largest), 1).cell(0)
    }

    fn variable(
        &mut self,
        declaration: &ast::Variable,
        locals: Option<&Table<Variable>>,
        written: &HashSet<&str>,
    ) -> Result<Variable, Refusal> {
        let &ast::Variable { name, constant: is_const, width, length, ref initializer } = declaration;
        let spelled = self.source.name(name);
        let is_array = length.is_some();
        let values = match initializer {
            None => &[],
            Some(Initializer::Value(value)) if !is_array => std::slice::from_ref(value),
            Some(Initializer::List(values)) if is_array => values.as_slice(),
            Some(Initializer::Value(value)) => return Err(Kind::NeedsBraces(quote(spelled)).at(value.span)),
            Some(Initializer::List(_)) => return Err(Kind::NotAnArray(quote(spelled)).at(name)),
        };
        let length = length.map_or(Ok(1), |length| self.size(length, 1, locals))?;
        self.charge(width, length, name)?;
        let initial = allocate(&mut self.declared.constants, width, length);
        let changes = !is_const && written.contains(spelled);
        let live = changes.then(|| allocate(&mut self.declared.initial, width, length));
        for (index, &value) in (0..length).zip(values) {
            let value = self.constant(value, locals)?;
            initial.cell(index).write(&mut self.declared.constants, value);
            if let Some(live) = live {
                live.cell(index).write(&mut self.declared.initial, value);
            }
        }
        Ok(Variable { initial, live, is_array })
    }

    fn channel(&mut self, declaration: &ast::Channel) -> Result<Channel, Refusal> {
        let &ast::Channel { name, ref fields, capacity } = declaration;
        Limit::Fields.check(fields.len() as u64, name)?;
        let capacity = capacity.map_or(Ok(0), |capacity| self.size(capacity, 0, None))?;
        let mut buffer = None;
        if capacity > 0 {
            if fields.is_empty() {
                return Err(Kind::UntypedBuffer.at(name));
            }
            fields.iter().try_for_each(|&width| self.charge(width, capacity, name))?;
            let count = self.counter(capacity);
            let columns = fields.iter().map(|&width| allocate(&mut self.declared.initial, width, capacity));
            buffer = Some(Buffer { capacity, count, columns: columns.collect() });
        }
        Ok(Channel { fields: fields[..].into(), buffer })
    }

    fn process(&mut self, declaration: &ast::Process, written: &HashSet<&str>) -> Result<Process, Refusal> {
        let last_state = declaration.states.len() as u32 - 1;
        let control = Control::new((last_state > 0).then(|| self.counter(last_state)));
        let mut process = Process { states: Default::default(), control, locals: Table::default() };
        for local in &declaration.variables {
            let variable = self.variable(local, Some(&process.locals), written)?;
            define(&mut process.locals, "variable", self.source, local.name, variable)?;
        }
        for &state in &declaration.states {
            let spelled = self.source.name(state);
            if !process.states.insert(spelled.into()) {
                return Err(Kind::Duplicate { what: "state", name: quote(spelled) }.at(state));
            }
        }
        let initial = state_of(&process, self.source, declaration.initial)?;
        if let Some(cell) = control.cell() {
            cell.write(&mut self.declared.initial, initial as i32);
        }
        Ok(process)
    }
}
