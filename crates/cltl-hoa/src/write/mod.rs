//! The writer.

mod guards;
mod properties;

use std::fmt::{self, Display, Formatter};
use std::io::{self, BufWriter, Write};

use cltl_automata::{Actions, Automaton, Label};

use self::guards::GuardTexts;
use self::properties::{Properties, acceptance_name};
use crate::{COUNTERS_VERSION, SEMANTICS};

/// Writes `automaton` as HOA, in UTF-8 and with a final newline. It buffers, and flushes at the end.
///
/// The text is plain HOA v1 unless there are [counters](crate#counters). Reading it gives an equal
/// automaton, and several can be written one after another to make a stream.
///
/// # Errors
/// If `output` fails.
pub fn write(automaton: &Automaton, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(64 << 10, output);
    write!(output, "{}", Hoa(automaton))?;
    output.flush()
}

/// The text that [`write()`] writes.
pub fn to_string(automaton: &Automaton) -> String {
    Hoa(automaton).to_string()
}

struct Hoa<'a>(&'a Automaton);

impl Display for Hoa<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let properties = Properties::of(self.0);
        let mut guards = GuardTexts::default();
        let labels = self.0.labels().iter();
        let labels: Vec<_> = labels.map(|label| LabelText::new(label, &mut guards, &properties)).collect();
        self.header(f, &properties)?;
        f.write_str(guards.aliases())?;
        self.body(f, &labels, &properties)
    }
}

impl Hoa<'_> {
    fn header(&self, f: &mut Formatter<'_>, properties: &Properties) -> fmt::Result {
        let automaton = self.0;
        writeln!(f, "HOA: v1")?;
        if let Some(name) = automaton.name() {
            writeln!(f, "name: {}", Quoted(name))?;
        }
        writeln!(f, "States: {}", automaton.state_count())?;
        automaton.initial().iter().try_for_each(|state| writeln!(f, "Start: {state}"))?;
        write!(f, "AP: {}", automaton.propositions().len())?;
        automaton.propositions().iter().try_for_each(|name| write!(f, " {}", Quoted(name)))?;
        writeln!(f)?;
        if let Some(name) = acceptance_name(automaton.acceptance(), automaton.mark_count()) {
            writeln!(f, "acc-name: {name}")?;
        }
        writeln!(f, "Acceptance: {} {}", automaton.mark_count(), automaton.acceptance())?;
        if let Some((semantics, _)) = SEMANTICS.iter().find(|entry| Some(entry.1) == automaton.semantics()) {
            match automaton.counter_count() {
                0 => writeln!(f, "counter-semantics: {semantics}")?,
                count => writeln!(f, "Counters: {COUNTERS_VERSION} {semantics} {count}")?,
            }
        }
        writeln!(f, "properties: {properties}")
    }

    fn body(&self, f: &mut Formatter<'_>, labels: &[LabelText], properties: &Properties) -> fmt::Result {
        let automaton = self.0;
        writeln!(f, "--BODY--")?;
        for state in automaton.states() {
            write!(f, "State: {state}")?;
            if let Some(name) = automaton.state_name(state) {
                write!(f, " {}", Quoted(name))?;
            }
            match automaton.edges(state).next().map(|edge| edge.label().marks()) {
                Some(marks) if properties.marks_on_states && !marks.is_empty() => writeln!(f, " {marks}")?,
                _ => writeln!(f)?,
            }
            for edge in automaton.edges(state) {
                let label = &labels[edge.label_id().index()];
                f.write_str(&label.before)?;
                edge.target().fmt(f)?;
                f.write_str(&label.after)?;
            }
        }
        writeln!(f, "--END--")
    }
}

/// The line of an edge, on either side of its target.
struct LabelText {
    before: String,
    after: String,
}

impl LabelText {
    fn new(label: &Label, guards: &mut GuardTexts, properties: &Properties) -> Self {
        let mut after = String::new();
        if !properties.marks_on_states && !label.marks().is_empty() {
            after += &format!(" {}", label.marks());
        }
        if label.actions() != Actions::NONE {
            after += &format!(" <{}>", label.actions());
        }
        Self { before: format!("[{}] ", guards.text(label.guard())), after: after + "\n" }
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.replace('\\', "\\\\").replace('"', "\\\""))
    }
}
