//! States and steps in the model's own terms.

use std::fmt;

use cltl_machine::Row;

use crate::program::Program;
use crate::steps::Action;
use crate::symbols::{Buffer, Table, Variable};
use crate::transition::Transition;

/// A variable that can change, as a proposition would name it.
struct Live<'a> {
    owner: Option<&'a str>,
    name: &'a str,
    row: Row,
    is_array: bool,
}

impl fmt::Display for Live<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.owner {
            Some(owner) => write!(f, "{owner}->{}", self.name),
            None => f.write_str(self.name),
        }
    }
}

impl Program {
    /// `P.idle, Q.busy  x = 1, a = {0, 2}, P->i = 3, c = [7]`
    pub(crate) fn describe_state(&self, state: &[u8]) -> String {
        if let Err(fault) = self.check_length(state) {
            return fault.to_string();
        }
        let processes = self.symbols.processes.iter();
        let controls =
            processes.map(|(name, it)| format!("{name}.{}", it.state_name(it.control.read(state))));
        let variables = self.live_variables().map(|variable| {
            let values = join((0..variable.row.length).map(|index| variable.row.cell(index).read(state)));
            format!("{variable} = {}", if variable.is_array { format!("{{{values}}}") } else { values })
        });
        let buffers = self.buffers().map(|(name, buffer)| format!("{name} = {}", queue(buffer, state)));
        format!("{}  {}", join(controls), join(variables.chain(buffers))).trim().to_owned()
    }

    /// `P: idle -> busy  x = 1, a[2] = 0`
    pub(crate) fn describe_step(&self, state: &[u8], action: Action, next: &[u8]) -> String {
        if let Err(fault) = self.check_length(state).and(self.check_length(next)) {
            return fault.to_string();
        }
        let mut changes = Vec::new();
        for variable in self.live_variables() {
            for index in 0..variable.row.length {
                let cell = variable.row.cell(index);
                let value = cell.read(next);
                if value != cell.read(state) {
                    let subscript = if variable.is_array { format!("[{index}]") } else { String::new() };
                    changes.push(format!("{variable}{subscript} = {value}"));
                }
            }
        }
        for (name, buffer) in self.buffers() {
            // A step sends or receives one message, so a buffer changes only with its count.
            if buffer.count.read(state) != buffer.count.read(next) {
                changes.push(format!("{name} = {}", queue(buffer, next)));
            }
        }
        let transitions = join(self.origins_of(action).map(|origin| Transition::new(self, origin)));
        format!("{transitions}  {}", changes.join(", ")).trim().to_owned()
    }

    fn live_variables(&self) -> impl Iterator<Item = Live<'_>> {
        fn live<'a>(owner: Option<&'a str>, table: &'a Table<Variable>) -> impl Iterator<Item = Live<'a>> {
            table.iter().filter_map(move |(name, variable)| {
                Some(Live { owner, name, row: variable.live?, is_array: variable.is_array })
            })
        }
        let locals = self.symbols.processes.iter().flat_map(|(name, it)| live(Some(name), &it.locals));
        live(None, &self.symbols.globals).chain(locals)
    }

    fn buffers(&self) -> impl Iterator<Item = (&str, &Buffer)> {
        self.symbols.channels.iter().filter_map(|(name, channel)| Some((&**name, channel.buffer.as_ref()?)))
    }
}

/// The messages in a buffer, oldest first: `[1, 2]` or `[{1, 0}, {2, 0}]`.
fn queue(buffer: &Buffer, state: &[u8]) -> String {
    let count = buffer.capacity.min(buffer.count.read(state) as u32);
    let messages = (0..count).map(|index| {
        let fields = join(buffer.columns.iter().map(|column| column.cell(index).read(state)));
        if buffer.columns.len() == 1 { fields } else { format!("{{{fields}}}") }
    });
    format!("[{}]", join(messages))
}

fn join(items: impl Iterator<Item = impl ToString>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
