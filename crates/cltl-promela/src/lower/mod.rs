//! From a syntax tree to a [`Definition`], in time linear in the text and the declared storage.
//!
//! `declare` makes variables and names, `scope` and `expression` resolve names, `statement` makes actions, `body` and
//! `loops` lay them out in an `outline`, and `flow` turns that into a control graph.

mod body;
mod declare;
mod expression;
mod flow;
mod loops;
mod outline;
mod scope;
mod statement;

use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::HashSet;

use self::declare::{Declarer, define};
use self::outline::Outline;
use self::scope::{Demands, Scope, Setting, invalid};
use crate::error::{Cause, Refusal};
use crate::ir::action::Action;
use crate::ir::data::{ProctypeId, VariableId};
use crate::ir::definition::{Claim, Definition, Proctype};
use crate::ir::expr::Expr;
use crate::ir::graph::{Graph, Label};
use crate::ir::names::{Signature, Table};
use crate::limits::{PROCESSES, PROCTYPES};
use crate::span::Span;
use crate::syntax::ast::{self, Instances, Item, Name};

/// The model, and remarks on its text.
pub(crate) fn model(items: &[Item]) -> Result<(Definition, Vec<(String, Span)>), Refusal> {
    let mut declarer = Declarer::default();
    for item in items {
        match item {
            Item::Mtype(declaration) => declarer.mtype(declaration)?,
            Item::Process(process) => {
                let proctypes = &mut declarer.definition.names.proctypes;
                define(proctypes, "process type", &process.name, Signature::default())?;
                PROCTYPES.check(proctypes.len()).map_err(|cause| cause.at(process.name.span))?;
            }
            _ => {}
        }
    }
    let mut outlines = Vec::new();
    for item in items {
        match item {
            Item::Variables(declaration) => declarer.globals(declaration)?,
            Item::Typedef(typedef) => declarer.typedef(typedef)?,
            Item::Process(process) => outlines.push(declarer.proctype(process)?),
            Item::Mtype(_) | Item::Never(_) | Item::Ltl(_) => {}
        }
    }
    declarer.number_channels();
    items.iter().try_for_each(|item| declarer.claim(item))?;
    declarer.finish(outlines)
}

/// An expression about a whole state or step of `definition`.
pub(crate) fn proposition(definition: &Definition, written: &ast::Expr) -> Result<Expr, Refusal> {
    let (Definition { names, variables, .. }, demands) = (definition, &mut Demands::default());
    let expr =
        Scope { names, variables, blocks: &[], setting: Setting::Outside, demands }.expression(written)?;
    if demands.features.last && !definition.features.last {
        return invalid(
            "the model does not keep `_last`; `moves(P)` tells which process takes a step",
            written.span,
        );
    }
    for (proctype, name) in &demands.labels {
        if label(definition, *proctype, name)? == Label::Jump {
            let message = "is on a jump, where no process ever stands; put a `skip` after it";
            return invalid(format!("the label {} {message}", cite(&name.text)), name.span);
        }
    }
    Ok(expr)
}

fn label(definition: &Definition, proctype: ProctypeId, name: &Name) -> Result<Label, Refusal> {
    let labels = &definition.proctype(proctype).graph.labels;
    labels
        .get(&name.text)
        .copied()
        .ok_or_else(|| Cause::unknown("label", &name.text, labels.keys()).at(name.span))
}

impl Declarer {
    fn globals(&mut self, declaration: &ast::Declaration) -> Result<(), Refusal> {
        let mut variables = declaration.variables.iter();
        variables.try_for_each(|it| self.variable(declaration, it, it.initializer.as_ref()).map(drop))
    }

    /// Adds a `proctype` with no graph yet, as a later remote reference may change that.
    fn proctype(&mut self, process: &ast::Process) -> Result<Outline, Refusal> {
        let (id, span) = (self.definition.proctypes.len() as ProctypeId, process.name.span);
        let instances = match &process.instances {
            Instances::None => 0,
            Instances::One | Instances::Init => 1,
            Instances::Many(count) => self.size("this number of processes", count, 0, u32::MAX)? as usize,
        };
        PROCESSES.check(self.definition.active.len() + instances).map_err(|cause| cause.at(span))?;
        self.definition.active.extend(std::iter::repeat_n(id, instances));

        let (first, global_channels) = (self.definition.variables.len(), std::mem::take(&mut self.channels));
        (self.owner, self.blocks) = (Some(id), vec![Table::default()]);
        let parameters = self.parameters(&process.parameters)?;
        let priority = self.scope().initial_priority(process.priority.as_ref())?;
        let provided = process.provided.as_ref().map(|it| self.scope().expression(it)).transpose()?;
        let (outline, start) = body::outline(self, &process.body, process.end)?;
        (self.owner, self.blocks) = (None, Vec::new());

        let channels = std::mem::replace(&mut self.channels, global_channels);
        let (name, locals) = (process.name.text.clone(), (first..self.definition.variables.len()).collect());
        let graph = Graph::default();
        self.definition.proctypes.push(Proctype {
            name,
            span,
            parameters,
            locals,
            channels,
            start,
            priority,
            provided,
            graph,
        });
        Ok(outline)
    }

    fn parameters(&mut self, declarations: &[ast::Declaration]) -> Result<Vec<(VariableId, u32)>, Refusal> {
        let mut parameters = Vec::new();
        for declaration in declarations {
            for written in &declaration.variables {
                let symbol = self.variable(declaration, written, None)?;
                if symbol.length.is_some() {
                    return invalid("a parameter cannot be an array", written.span);
                }
                let order = symbol.structure.as_ref().map_or(&[(0, 0)][..], |structure| &structure.order);
                parameters.extend(order.iter().map(|&(leaf, element)| (symbol.first + leaf, element)));
            }
        }
        Ok(parameters)
    }

    /// Spin numbers the global channels within structures after the others.
    fn number_channels(&mut self) {
        let Definition { variables, channels, .. } = &mut self.definition;
        *channels = std::mem::take(&mut self.channels);
        channels.sort_by_key(|channel| variables[channel.variable].path.len() > 1);
        for (number, channel) in (1..).zip(channels) {
            variables[channel.variable].initial[channel.element as usize] = number;
        }
    }

    fn claim(&mut self, item: &Item) -> Result<(), Refusal> {
        let claim = match item {
            Item::Ltl(ltl) => {
                ltl.atoms.iter().try_for_each(|atom| self.scope().expression(atom).map(drop))?;
                Claim::Ltl(ltl.clone())
            }
            Item::Never(never) => {
                self.blocks = vec![Table::default()];
                let (outline, _) = body::outline(self, &never.body, never.end)?;
                self.blocks.clear();
                Claim::Never(never.name.clone(), flow::graph(outline, &HashSet::new())?)
            }
            _ => return Ok(()),
        };
        self.definition.claims.push(claim);
        Ok(())
    }

    /// Builds the graphs, and checks what one `proctype` assumes of another.
    fn finish(self, outlines: Vec<Outline>) -> Result<(Definition, Vec<(String, Span)>), Refusal> {
        let Self { mut definition, demands, mut remarks, .. } = self;
        definition.features = demands.features;
        let mut watched: Vec<HashSet<Arc<str>>> = vec![HashSet::new(); outlines.len()];
        for (proctype, name) in &demands.labels {
            watched[usize::from(*proctype)].insert(name.text.clone());
        }
        for ((proctype, outline), watched) in definition.proctypes.iter_mut().zip(outlines).zip(&watched) {
            proctype.graph = flow::graph(outline, watched)?;
        }
        for (proctype, name) in &demands.labels {
            if label(&definition, *proctype, name)? == Label::Unreached {
                remarks
                    .push((format!("no process ever stands at the label {}", cite(&name.text)), name.span));
            }
        }
        check_runs(&definition)?;
        Ok((definition, remarks))
    }
}

fn check_runs(definition: &Definition) -> Result<(), Refusal> {
    for transition in definition.proctypes.iter().flat_map(|proctype| &proctype.graph.transitions) {
        if let Action::Run { proctype, arguments, .. } = &transition.action {
            let (Proctype { name, parameters, .. }, given) =
                (definition.proctype(*proctype), arguments.len());
            if given > parameters.len() {
                let message =
                    format!("{} takes {} value(s), but is given {given}", cite(name), parameters.len());
                return invalid(message, transition.span);
            }
        }
    }
    Ok(())
}
