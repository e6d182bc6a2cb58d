//! States and steps in the model's own terms.

use cltl_logic::source::abridge;
use cltl_machine::Cell;

use crate::fault::{Failure, Problem};
use crate::ir::data::{Channel, Meaning, Scalar, VariableId};
use crate::program::{Process, Program};
use crate::queue::Queue;
use crate::run::moves::Part;
use crate::run::walk::{StepId, Trail, Walker};
use crate::run::world::{World, priority};
use crate::span::Span;

/// The most statements that a step shows, and the most characters of each.
const STATEMENTS_SHOWN: usize = 12;
const LONGEST_STATEMENT: usize = 80;

/// A state with its processes found.
struct Scene<'a> {
    world: World<'a>,
    state: &'a [u8],
}

/// `P[0] at 12 (try), Q[1] at 20  x = 1, a = {0, 2}, c = [ack], P[0]:i = 3`
pub(crate) fn state(program: &Program, state: &[u8]) -> Result<String, Failure> {
    let scene = Scene::new(program, state)?;
    let positions = scene.world.processes.iter().map(|process| scene.position(process));
    let positions = positions.collect::<Result<Vec<_>, _>>()?;
    let values = scene.owners().flat_map(|owner| scene.values(owner, None));
    let positions = if positions.is_empty() { "no process".to_owned() } else { positions.join(", ") };
    Ok(format!("{positions}  {}", join(values)).trim().to_owned())
}

/// `P[0] model.pml:12: c!ack; i++  c = [ack], P[0]:i = 4`
pub(crate) fn step(program: &Program, state: &[u8], id: StepId, next: &[u8]) -> Result<String, Failure> {
    let (mut walker, mut statements) = (Walker::new(program), None);
    walker.trail = Some(Trail::default());
    walker.all_steps(state, |walker, found| {
        if found == id {
            statements = walker.trail.as_ref().map(|trail| narrate(program, trail));
        }
        Ok(())
    })?;
    let statements = statements.ok_or_else(|| Problem::Foreign.unplaced())?;
    let (before, after) = (Scene::new(program, state)?, Scene::new(program, next)?);
    let changes = after.owners().flat_map(|owner| match owner {
        Some(process) if usize::from(process.seat.pid) >= before.world.processes.len() => {
            std::iter::once(format!("{} starts", name(program, process)))
                .chain(after.values(owner, None))
                .collect()
        }
        _ => after.values(owner, Some(state)),
    });
    Ok(format!("{statements}  {}", join(changes)).trim().to_owned())
}

/// The statements of a step, under the process and the line where each process comes in.
fn narrate(program: &Program, trail: &Trail<'_>) -> String {
    let parts = &trail.parts[..trail.len.min(trail.parts.len())];
    let turns =
        parts.chunk_by(|a, b| std::ptr::eq(a.process, b.process)).map(|turn| narrate_turn(program, turn));
    let text = turns.collect::<Vec<_>>().join(" | ");
    if parts.len() < trail.len && !text.ends_with("...") { text + "; ..." } else { text }
}

fn narrate_turn(program: &Program, turn: &[Part<'_>]) -> String {
    let (process, source) = (turn[0].process, &program.loaded.source);
    let graph = &program.definition().proctype(process.seat.proctype).graph;
    let all = || turn.iter().flat_map(|part| &part.edge.transitions).map(|&id| graph.transition(id));
    let mut spans: Vec<Span> = all().filter(|it| !it.silent).map(|it| it.span).collect();
    spans.dedup();
    if spans.is_empty() {
        spans.push(turn[0].edge.span);
    }
    let text = |&span: &Span| match source.text(span) {
        text if text == "}" => "ends".to_owned(),
        text => abridge(&text, LONGEST_STATEMENT).into_owned(),
    };
    let more = (spans.len() > STATEMENTS_SHOWN).then(|| "...".to_owned());
    let texts: Vec<_> = spans.iter().take(STATEMENTS_SHOWN).map(text).chain(more).collect();
    format!("{} {}: {}", name(program, process), line(program, spans[0]), texts.join("; "))
}

fn name(program: &Program, process: &Process) -> String {
    format!("{}[{}]", program.definition().proctype(process.seat.proctype).name, process.seat.pid)
}

/// `model.pml:12`, or `line 12` if the file has no name.
fn line(program: &Program, span: Span) -> String {
    let (path, line) = program.loaded.source.line(span);
    match path.and_then(|path| path.file_name()) {
        Some(file) => format!("{}:{line}", file.display()),
        None => format!("line {line}"),
    }
}

impl<'a> Scene<'a> {
    fn new(program: &'a Program, state: &'a [u8]) -> Result<Self, Failure> {
        let mut world = World::new(program);
        world.load(state)?;
        Ok(Self { world, state })
    }

    /// The model as a whole, and then each process.
    fn owners(&self) -> impl Iterator<Item = Option<&'a Process>> {
        std::iter::once(None).chain(self.world.processes.iter().copied().map(Some))
    }

    fn position(&self, process: &'a Process) -> Result<String, Failure> {
        let program = self.world.program;
        let graph = &program.definition().proctype(process.seat.proctype).graph;
        let location = graph.location(self.world.node(process, self.state)?.id);
        let label = location.labels.first().map(|label| format!("@{label}")).unwrap_or_default();
        Ok(format!("{}{label} at {}", name(program, process), line(program, location.span)))
    }

    /// The variables and channels of `owner`: all of them, or what differs from an `earlier` state.
    fn values(&self, owner: Option<&Process>, earlier: Option<&[u8]>) -> Vec<String> {
        let program = self.world.program;
        let (definition, layout) = (program.definition(), program.layout());
        let proctype = owner.map(|process| process.seat.proctype);
        let prefix = owner.map(|process| name(program, process) + ":").unwrap_or_default();
        let mut shown = Vec::new();
        for (id, variable) in definition.variables.iter().enumerate() {
            if variable.owner == proctype && !variable.is_constant() && !program.liveness.tracks(id) {
                shown.extend(self.variable(id, owner, earlier));
            }
        }
        let queues = owner.map_or(&layout.queues[..], |process| &process.queues);
        for (channel, queue) in self.channels(owner).iter().zip(queues).filter(|(_, it)| !it.is_rendezvous())
        {
            let contents = self.contents(queue, self.state);
            if earlier.is_none_or(|earlier| self.contents(queue, earlier) != contents) {
                shown.push(format!(
                    "{} = {contents}",
                    definition.variables[channel.variable].spell(channel.element)
                ));
            }
        }
        if let Some(process) = owner.filter(|process| process.priority.is_some()) {
            let now = priority(process, self.state);
            if earlier.is_none_or(|earlier| priority(process, earlier) != now) {
                shown.push(format!("_priority = {now}"));
            }
        }
        shown.into_iter().map(|it| format!("{prefix}{it}")).collect()
    }

    fn channels(&self, owner: Option<&Process>) -> &'a [Channel] {
        let definition = self.world.program.definition();
        owner.map_or(&definition.channels, |process| &definition.proctype(process.seat.proctype).channels)
    }

    fn variable(&self, id: VariableId, owner: Option<&Process>, earlier: Option<&[u8]>) -> Vec<String> {
        let program = self.world.program;
        let (variable, row) = (&program.definition().variables[id], program.layout().rows[id]);
        let cell = |element| Cell {
            offset: row.cell(element).offset + owner.map_or(0, |it| it.seat.offset),
            ..row.cell(element)
        };
        let value = |element| self.value(variable.scalar, cell(element).read(self.state));
        if !variable.written && self.channels(owner).iter().any(|channel| channel.variable == id) {
            return Vec::new();
        }
        if let ([array], None) = (&variable.path[..], earlier)
            && array.length.is_some()
        {
            return vec![format!("{} = {{{}}}", array.name, join((0..row.length).map(value)))];
        }
        let differs = |&element: &u32| {
            earlier.is_none_or(|it| cell(element).read(it) != cell(element).read(self.state))
        };
        (0..row.length).filter(differs).map(|it| format!("{} = {}", variable.spell(it), value(it))).collect()
    }

    /// The messages of a channel, oldest first: `[1, 2]` or `[{ack, 0}, {nak, 1}]`.
    fn contents(&self, queue: &Queue, state: &[u8]) -> String {
        let messages = (0..queue.len(state)).map(|slot| {
            let fields = join(
                (0..queue.arity()).map(|it| self.value(queue.scalar(it), queue.cell(slot, it).read(state))),
            );
            if queue.arity() == 1 { fields } else { format!("{{{fields}}}") }
        });
        format!("[{}]", join(messages))
    }

    /// A number, or the name of the `mtype` or the channel that it stands for.
    fn value(&self, scalar: Scalar, value: i32) -> String {
        let (program, position) = (self.world.program, (value as usize).wrapping_sub(1));
        let definition = program.definition();
        let named = match scalar.meaning {
            Meaning::Number => None,
            Meaning::Mtype(subtype) => {
                definition.names.mtypes[subtype as usize].get(position).map(ToString::to_string)
            }
            Meaning::Channel => {
                let mut all =
                    self.owners().flat_map(|owner| self.channels(owner).iter().map(move |it| (owner, it)));
                all.nth(position).map(|(owner, channel)| {
                    let prefix = owner.map(|process| name(program, process) + ":").unwrap_or_default();
                    prefix + &definition.variables[channel.variable].spell(channel.element)
                })
            }
        };
        named.unwrap_or_else(|| value.to_string())
    }
}

fn join(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
