//! Compiles one location of one process.
//!
//! Within an `atomic` sequence or a `d_step`, the statements that cannot block and have no alternative are joined
//! to the one before them, so a straight sequence is one guard and one effect.

use cltl_machine::{Effect, Statement, Term};

use super::code::{Edge, Kind, Node, Receive, Run, Seat, Send, Unit};
use super::terms::{Translator, site};
use crate::ir::action::{Action, Field};
use crate::ir::definition::{Definition, Proctype};
use crate::ir::expr::Expr;
use crate::ir::graph::{Choice, LocationId, Transition, TransitionId};
use crate::layout::Layout;
use crate::liveness::Liveness;

/// The most statements in one edge. A longer sequence is several edges, and still one step.
const LONGEST_EDGE: usize = 64;

pub(crate) struct Compiler<'a> {
    definition: &'a Definition,
    proctype: &'a Proctype,
    seat: Seat,
    liveness: &'a Liveness,
    assertions: bool,
    translator: Translator<'a>,
    listens: bool,
}

impl<'a> Compiler<'a> {
    pub(crate) fn new(
        definition: &'a Definition,
        layout: &'a Layout,
        liveness: &'a Liveness,
        assertions: bool,
        seat: Seat,
    ) -> Self {
        let (proctype, translator) =
            (definition.proctype(seat.proctype), Translator::new(definition, layout, Some(seat)));
        Self { definition, proctype, seat, liveness, assertions, translator, listens: false }
    }

    /// What a new process does before its first step.
    pub(crate) fn start(mut self) -> (Unit, Effect) {
        let mut statements = Vec::new();
        for (place, value) in &self.proctype.start {
            let value = self.translator.term(value);
            statements.push(self.translator.store(place, value));
        }
        let dead =
            self.proctype.locals.iter().filter(|&&it| self.liveness.is_dead(self.seat.proctype, 0, it));
        statements.extend(dead.map(|&variable| self.translator.clear(variable)));
        let effect = self.translator.emitter.effect(&statements);
        (self.translator.finish(), effect)
    }

    pub(crate) fn node(mut self, id: LocationId) -> Node {
        let location = self.proctype.graph.location(id);
        let edges = location.choices.iter().map(|&choice| self.edge(id, choice)).collect();
        let provided = self.proctype.provided.as_ref().filter(|_| !location.forced).map(|condition| {
            let condition = self.translator.term(condition);
            self.translator.emitter.guard(condition)
        });
        Node {
            unit: self.translator.finish(),
            id,
            edges,
            provided,
            forced: location.forced,
            listens: self.listens,
        }
    }

    fn edge(&mut self, source: LocationId, choice: Choice) -> Edge {
        let graph = &self.proctype.graph;
        let first = graph.transition(choice.transition);
        let guard = self.translator.term(if let Action::Condition(it) = &first.action {
            it
        } else {
            &Expr::Constant(1)
        });
        let guard = self.translator.emitter.guard(guard);
        let kind = self.kind(first);

        let (mut transitions, mut last) = (vec![choice.transition], first);
        while let Some(next) = self.sure_to_follow(last).filter(|_| transitions.len() < LONGEST_EDGE) {
            transitions.push(next);
            last = graph.transition(next);
        }
        let actions = || transitions.iter().map(|&id| graph.transition(id));
        let mut statements = Vec::new();
        actions().for_each(|transition| self.statements(transition, &mut statements));
        if !matches!(kind, Kind::End) {
            let written = actions().flat_map(|it| it.action.targets()).map(|place| place.variable);
            let dying = self.liveness.dying(self.seat.proctype, source, written, last.target);
            statements.extend(dying.into_iter().map(|variable| self.translator.clear(variable)));
        }
        let effect = self.translator.emitter.effect(&statements);
        let (target, continues) = (last.target, last.continues);
        Edge {
            choice,
            guard,
            kind,
            effect,
            target,
            continues,
            transitions: transitions.into(),
            span: first.span,
        }
    }

    /// The statement that always comes next in the same step, if the machine can do it all.
    fn sure_to_follow(&self, transition: &Transition) -> Option<TransitionId> {
        let (graph, features) = (&self.proctype.graph, self.definition.features);
        let location = graph.location(transition.target);
        let [only] = location.choices[..] else { return None };
        let may_hand_over = features.rendezvous && matches!(transition.action, Action::Send { .. });
        let may_be_held = features.priorities || features.last || self.proctype.provided.is_some();
        let action = &graph.transition(only.transition).action;
        let is_plain =
            matches!(action, Action::Pass | Action::Assign(..) | Action::Discard(_) | Action::Assert(_));
        // Where the process stands, and `timeout`, are only brought up to date between edges.
        let looks_around = |part: &Expr| part.question().is_some_and(|it| !it.is_about_contents());
        let follows = transition.continues && (location.forced || !may_hand_over && !may_be_held);
        (follows && is_plain && !action.expressions().any(|it| it.contains(looks_around)))
            .then_some(only.transition)
    }

    fn statements(&mut self, transition: &Transition, statements: &mut Vec<Statement>) {
        let translator = &mut self.translator;
        match &transition.action {
            Action::Assign(place, value) => {
                let value = translator.term(value);
                statements.push(translator.store(place, value));
            }
            Action::Assert(claim) if self.assertions => {
                statements.push(Statement::Assert {
                    condition: translator.term(claim),
                    span: site(transition.span),
                });
            }
            action @ (Action::Assert(_) | Action::Discard(_)) => {
                for value in action.operands() {
                    let term = translator.term(value);
                    if !matches!(translator.emitter.terms.get(term), Term::Constant(_) | Term::Load(_)) {
                        statements.push(Statement::Evaluate(term));
                    }
                }
            }
            _ => {}
        }
    }

    fn kind(&mut self, transition: &Transition) -> Kind {
        let translator = &mut self.translator;
        match &transition.action {
            Action::Send { channel, sorted, values } => Kind::Send(Box::new(Send {
                channel: translator.value(channel),
                sorted: *sorted,
                in_d_step: transition.in_d_step,
                values: values.iter().map(|value| translator.value(value)).collect(),
            })),
            Action::Receive { channel, random, keeps, fields } => {
                Kind::Receive(Box::new(self.receive(channel, *random, *keeps, fields)))
            }
            Action::Run { proctype, arguments, priority, result } => Kind::Run(Box::new(Run {
                proctype: *proctype,
                priority: *priority,
                arguments: arguments.iter().map(|value| translator.value(value)).collect(),
                result: result.as_ref().map(|place| translator.sink(place)),
            })),
            Action::SetPriority { process, priority } => {
                Kind::SetPriority { process: translator.value(process), priority: translator.value(priority) }
            }
            Action::End => Kind::End,
            _ => Kind::Plain,
        }
    }

    fn receive(&mut self, channel: &Expr, random: bool, keeps: bool, fields: &[Field]) -> Receive {
        let translator = &mut self.translator;
        let channel = translator.term(channel);
        self.listens |= translator.global_queue(channel).is_none_or(|queue| queue.is_rendezvous());
        let matched =
            fields.iter().map(|field| if let Field::Match(value) = field { Some(value) } else { None });
        let pattern = translator.pattern(matched);
        let sinks = fields.iter().enumerate().filter_map(|(position, field)| match field {
            Field::Store(place) => Some((position, translator.sink(place))),
            _ => None,
        });
        let sinks = sinks.collect();
        Receive { channel: translator.value_of(channel), random, keeps, arity: fields.len(), pattern, sinks }
    }
}
