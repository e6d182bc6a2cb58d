//! From an outline to a control graph with the locations that Spin has.
//!
//! A jump or a junction is passed over, so it takes no step. It stays as a transition where it opens an option or
//! a block, and where it leaves an `atomic` sequence or a `d_step`. The choices of a location are the basic
//! statements that open its options, at any depth, after those of the escapes that cover them.

use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::HashSet;

use super::outline::{Atomicity, Element, ElementId, Kind, Outline};
use super::scope::invalid;
use crate::error::{Cause, Refusal};
use crate::ir::action::Action;
use crate::ir::graph::{Choice, Graph, Label, Location, LocationId, Transition, TransitionId};
use crate::limits::CHOICES;

/// Labels that mean something to Spin's search, and so are never passed over.
const SPECIAL: [&str; 3] = ["accept", "end", "progress"];

struct Flow {
    outline: Outline,
    graph: Graph,
    /// The element of each location, found so far.
    reached: Vec<ElementId>,
    /// For each element, what it has become.
    locations: Vec<Option<LocationId>>,
    transitions: Vec<Option<TransitionId>>,
    /// For each element, where a search for a target that comes by ends: outside and inside a sequence.
    shortcuts: Vec<[Option<ElementId>; 2]>,
    choices: usize,
}

/// `watched` are the labels of the remote references to this body.
pub(super) fn graph(mut outline: Outline, watched: &HashSet<Arc<str>>) -> Result<Graph, Refusal> {
    link(&mut outline)?;
    pin(&mut outline, watched);
    let count = outline.elements.len();
    let mut flow = Flow {
        outline,
        graph: Graph::default(),
        reached: Vec::new(),
        locations: vec![None; count],
        transitions: vec![None; count],
        shortcuts: vec![[None; 2]; count],
        choices: 0,
    };
    let start = flow.target(flow.outline.first, false)?;
    flow.location(start);
    while let Some(&element) = flow.reached.get(flow.graph.locations.len()) {
        let choices = flow.choices(element)?;
        let Element { span, around, .. } = flow.outline.elements[element];
        let (number, forced) = (element as u32 + 1, around.d_step.is_some());
        flow.graph.locations.push(Location {
            choices,
            span,
            labels: Vec::new(),
            inherited: Vec::new(),
            number,
            forced,
        });
    }
    flow.place_labels();
    flow.pass_labels_on();
    Ok(flow.graph)
}

/// Finds the label of each `goto`, and settles whether an `atomic` sequence goes on after each jump.
fn link(outline: &mut Outline) -> Result<(), Refusal> {
    let Outline { elements, blocks, .. } = outline;
    for id in 0..elements.len() {
        if let Kind::Goto(label, block) = &elements[id].kind {
            let mut around = std::iter::successors(Some(*block), |&block| blocks[block].outer);
            let unknown = || Cause::unknown("label", &label.text, blocks[0].labels.keys()).at(label.span);
            let (target, _) =
                *around.find_map(|block| blocks[block].labels.get(&label.text)).ok_or_else(unknown)?;
            let entered = elements[target].around.d_step;
            if entered.is_some() && entered != elements[id].around.d_step {
                return invalid(format!("the label {} is within a `d_step`", cite(&label.text)), label.span);
            }
            (elements[id].kind, elements[id].next) = (Kind::Jump, Some(target));
        }
        if let (Kind::Jump, Some(target)) = (&elements[id].kind, elements[id].next) {
            elements[id].around.atomicity =
                match (elements[id].around.atomicity, elements[target].around.atomicity) {
                    (Atomicity::Inside, Atomicity::Outside) => Atomicity::Last,
                    (Atomicity::Last, Atomicity::Inside) => Atomicity::Inside,
                    (own, _) => own,
                };
        }
    }
    Ok(())
}

/// Puts a `skip` before each jump whose label is special or watched, so that a process can be there.
fn pin(outline: &mut Outline, watched: &HashSet<Arc<str>>) {
    let matters =
        |label: &Arc<str>| watched.contains(label) || SPECIAL.iter().any(|it| label.starts_with(it));
    let elements = &mut outline.elements;
    for id in 0..elements.len() {
        let Element { span, next, around, .. } = elements[id];
        if matches!(elements[id].kind, Kind::Jump) && elements[id].labels.iter().any(matters) {
            elements.push(Element { kind: Kind::Jump, span, next, around, labels: Vec::new() });
            (elements[id].kind, elements[id].next) = (Kind::Basic(Action::Pass), Some(elements.len() - 1));
            if around.atomicity == Atomicity::Last {
                elements[id].around.atomicity = Atomicity::Inside;
            }
        }
    }
}

impl Flow {
    fn location(&mut self, element: ElementId) -> LocationId {
        *self.locations[element].get_or_insert_with(|| {
            self.reached.push(element);
            self.reached.len() as LocationId - 1
        })
    }

    /// Where a process stands that comes to `id`, within an `atomic` sequence or not.
    fn target(&mut self, mut id: ElementId, atomic: bool) -> Result<ElementId, Refusal> {
        let (elements, mut passed) = (&self.outline.elements, Vec::new());
        loop {
            let element = &elements[id];
            let next = match (self.shortcuts[id][usize::from(atomic)], &element.kind, element.next) {
                (Some(known), ..) => break id = known,
                (_, Kind::Unless(body), _) => *body,
                (_, Kind::Jump | Kind::Junction, Some(next)) => next,
                _ => break,
            };
            let after = elements[next].around;
            let leaves = match element.around.d_step {
                Some(_) => after.d_step != element.around.d_step,
                None => {
                    atomic && after.atomicity != Atomicity::Inside && !matches!(element.kind, Kind::Unless(_))
                }
            };
            if leaves {
                break;
            }
            passed.push(std::mem::replace(&mut id, next));
            if passed.len() > elements.len() {
                return invalid("these jumps go round for ever with no statement between them", element.span);
            }
        }
        passed.into_iter().for_each(|it| self.shortcuts[it][usize::from(atomic)] = Some(id));
        Ok(id)
    }

    fn transition(&mut self, id: ElementId) -> Result<TransitionId, Refusal> {
        if let Some(known) = self.transitions[id] {
            return Ok(known);
        }
        let Element { span, next, around, .. } = self.outline.elements[id];
        let (action, silent) = match &mut self.outline.elements[id].kind {
            Kind::Basic(action) => (std::mem::replace(action, Action::Pass), false),
            _ => (Action::Pass, true),
        };
        let atomic = around.atomicity == Atomicity::Inside;
        let target = next.map_or(Ok(id), |next| self.target(next, atomic))?;
        let continues = atomic || self.outline.elements[target].around.d_step.is_some();
        let (target, in_d_step) = (self.location(target), around.d_step.is_some());
        self.graph.transitions.push(Transition { action, span, silent, in_d_step, target, continues });
        Ok(*self.transitions[id].insert(self.graph.transitions.len() as TransitionId - 1))
    }

    /// The elements that a process at `id` can execute next, apart from escapes.
    fn openers(&self, id: ElementId) -> Vec<ElementId> {
        let elements = &self.outline.elements;
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(next) = pending.pop() {
            match &elements[next].kind {
                Kind::Options(options) => pending.extend(options.iter().rev()),
                Kind::Block(first) | Kind::Unless(first) => pending.push(*first),
                // Below the head, a junction is the start of a loop.
                Kind::Junction if next != id => pending.extend(elements[next].next),
                _ => found.push(next),
            }
        }
        found
    }

    /// The escapes that cover `openers` and are not yet `seen`, innermost first, each with its first element.
    fn escapes(
        &mut self,
        openers: &[ElementId],
        seen: &mut HashSet<usize>,
    ) -> Result<Vec<(usize, ElementId)>, Refusal> {
        let mut found = Vec::new();
        for &opener in openers {
            let around = self.outline.elements[opener].around;
            let mut next = around.escape;
            while let Some(escape) = next.filter(|&escape| seen.insert(escape)) {
                let first = self.outline.escapes[escape].first;
                found.push((escape, self.target(first, around.atomicity == Atomicity::Inside)?));
                next = self.outline.escapes[escape].outer;
            }
        }
        Ok(found)
    }

    /// The statements that override `own` at location `id`, by rising priority.
    ///
    /// Spin's verifier works these out for its locations in turn. So where an escape comes before the location, it
    /// brings the escapes that cover it along, and those get no higher priority than its own.
    fn levels(&mut self, id: ElementId, own: &[ElementId]) -> Result<Vec<Vec<ElementId>>, Refusal> {
        let (mut levels, mut taken, mut brought) = (Vec::new(), HashSet::new(), HashSet::new());
        for (escape, first) in self.escapes(own, &mut HashSet::new())? {
            let (mut level, mut covered) = (self.openers(first), 0);
            while covered < level.len() && (first < id || self.outline.escapes[escape].bare_body == Some(id))
            {
                let further =
                    self.escapes(&level[std::mem::replace(&mut covered, level.len())..], &mut brought)?;
                level.extend(further.into_iter().flat_map(|(_, first)| self.openers(first)));
            }
            level.retain(|&opener| first != id && taken.insert(opener));
            levels.push(level);
        }
        Ok(levels)
    }

    fn choices(&mut self, id: ElementId) -> Result<Vec<Choice>, Refusal> {
        let (own, mut choices) = (self.openers(id), Vec::new());
        if self.outline.elements[id].around.d_step.is_none() {
            for level in self.levels(id, &own)?.iter().rev() {
                self.offer(level, true, &mut choices)?;
            }
        }
        self.offer(&own, false, &mut choices)?;
        Ok(choices)
    }

    /// Adds the choices of one level of priority.
    fn offer(
        &mut self,
        openers: &[ElementId],
        escape: bool,
        choices: &mut Vec<Choice>,
    ) -> Result<(), Refusal> {
        let end = (choices.len() + openers.len()) as u32;
        let d_steps: Vec<_> =
            openers.iter().map(|&it| (it, self.outline.elements[it].around.d_step)).collect();
        for group in d_steps.chunk_by(|a, b| a.1.is_some() && a.1 == b.1) {
            let resume = (choices.len() + group.len()) as u32;
            for &(opener, d_step) in group {
                self.choices += 1;
                CHOICES.check(self.choices).map_err(|cause| cause.at(self.outline.elements[opener].span))?;
                let transition = self.transition(opener)?;
                // Spin's verifier tries the `else` of an escape before the other options.
                let is_else = matches!(self.graph.transition(transition).action, Action::Else);
                choices.push(Choice {
                    transition,
                    last_resort: is_else && d_step.is_none() && !escape,
                    resume,
                    end,
                });
            }
        }
        Ok(())
    }

    /// In Spin, what the label of the first statement of an option or a block means holds where that statement leads.
    fn pass_labels_on(&mut self) {
        let elements = &self.outline.elements;
        let firsts = elements.iter().flat_map(|element| match &element.kind {
            Kind::Options(options) => &options[..],
            Kind::Block(first) => std::slice::from_ref(first),
            _ => &[],
        });
        for &first in firsts {
            let first =
                if let Kind::Junction = elements[first].kind { elements[first].next } else { Some(first) };
            let Some(first) = first.filter(|&it| !elements[it].labels.is_empty()) else { continue };
            let meanings = SPECIAL
                .iter()
                .filter(|prefix| elements[first].labels.iter().any(|it| it.starts_with(*prefix)));
            for transition in self.openers(first).into_iter().filter_map(|opener| self.transitions[opener]) {
                let target = self.graph.transition(transition).target;
                self.graph.locations[target as usize].inherited.extend(meanings.clone());
            }
        }
    }

    fn place_labels(&mut self) {
        let elements = &self.outline.elements;
        let stand = |mut id: ElementId| loop {
            match (&elements[id].kind, elements[id].next) {
                (Kind::Unless(next), _) => id = *next,
                (Kind::Junction, Some(next)) => id = next,
                (Kind::Jump, _) => return self.locations[id].map_or(Label::Jump, Label::At),
                _ => return self.locations[id].map_or(Label::Unreached, Label::At),
            }
        };
        for (id, element) in elements.iter().enumerate().filter(|(_, it)| !it.labels.is_empty()) {
            if let Label::At(location) = stand(id) {
                self.graph.locations[location as usize].labels.extend(element.labels.iter().cloned());
            }
        }
        let labels = self.outline.blocks[0].labels.iter();
        self.graph.labels = labels.map(|(name, &(id, _))| (name.clone(), stand(id))).collect();
    }
}
