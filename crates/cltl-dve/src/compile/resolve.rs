//! From the names in an expression to places in the state: one pass over its nodes, with a stack of operands.

use cltl_logic::source::nearest;
use cltl_machine::{Operator, Span, Term, TermId, Terms};

use crate::error::{Cause, Kind, Refusal, quote};
use crate::query::Query;
use crate::symbols::{Process, Symbols, Table, Variable};
use crate::syntax::Source;
use crate::syntax::ast::{Expr, Node};
use crate::warning::Remark;

const DEADLOCK: &str = "deadlock";
const FUNCTIONS: [&str; 5] = ["moves", "enabled", "uses", "sends", "receives"];

/// Where an expression stands, which decides what it may mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
    /// A size or an initializer, which sees the initial values of what is declared before it.
    Declaration,
    Process,
    Proposition,
}

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) source: &'a Source<'a>,
    pub(crate) symbols: &'a Symbols,
    pub(crate) constants: &'a [u8],
    pub(crate) locals: Option<&'a Table<Variable>>,
    pub(crate) context: Context,
}

impl Scope<'_> {
    pub(crate) fn expression(&self, expression: Expr, terms: &mut Terms) -> Result<TermId, Refusal> {
        let mut operands = Vec::new();
        let mut nodes = self.source.nodes(expression);
        while let [node, rest @ ..] = nodes {
            if let Some(test) = self.state_comparison(nodes, terms)? {
                operands.push(test);
                nodes = &nodes[3..];
                continue;
            }
            nodes = rest;
            // The grammar puts every operand before its operator, so the stack never runs dry.
            let mut pop = || operands.pop().unwrap_or_else(|| unreachable!("an operator lacks an operand"));
            let term = match *node {
                Node::Number(span) => {
                    terms.constant(self.source.name(span).parse().map_err(|_| Kind::HugeNumber.at(span))?)
                }
                Node::Boolean(value) => terms.constant(value.into()),
                Node::Variable { process, name, indexed } => {
                    self.read(process, name, indexed.then(pop), terms)?
                }
                Node::InState { process, state } => self.in_state(process, state, terms)?,
                Node::Call { function, argument } => {
                    let (query, subject) = self.query(function, argument)?;
                    ask(terms, query, subject)
                }
                Node::Negate => terms.with_constant(Operator::Multiply, pop(), -1),
                Node::Complement => terms.with_constant(Operator::BitXor, pop(), -1),
                Node::Not => terms.with_constant(Operator::Equal, pop(), 0),
                Node::Imply => {
                    let (conclusion, premise) = (pop(), pop());
                    let excused = terms.with_constant(Operator::Equal, premise, 0);
                    terms.binary(Operator::Or, excused, conclusion, Span::default())
                }
                Node::Binary(operator, span) => {
                    let (right, left) = (pop(), pop());
                    terms.binary(operator, left, right, span)
                }
            };
            operands.push(term);
        }
        Ok(operands[0])
    }

    /// The value of an expression in a declaration.
    pub(crate) fn constant(&self, expression: Expr, terms: &mut Terms) -> Result<i32, Refusal> {
        terms.truncate(0);
        let mut term = self.expression(expression, terms)?;
        // Every leaf is a constant here, so what did not fold holds a fault. Walk down to it.
        loop {
            match terms.get(term) {
                Term::Constant(value) => return Ok(value),
                Term::Element { row, index, name, .. } => match terms.as_constant(index) {
                    Some(index) => {
                        let cause = Cause::index(self.source.name(name), index, row.length);
                        return Err(Kind::Undefined(cause).at(name));
                    }
                    None => term = index,
                },
                Term::Binary { left, right, span, .. } => {
                    match [left, right].into_iter().find(|&operand| terms.as_constant(operand).is_none()) {
                        Some(operand) => term = operand,
                        None => return Err(Kind::Undefined(Cause::Division).at(span)),
                    }
                }
                _ => return Err(Kind::NotConstant.at(expression.span)),
            }
        }
    }

    /// The variable that a plain name stands for: locals hide globals.
    pub(crate) fn variable(&self, name: Span) -> Result<Variable, Refusal> {
        let spelled = self.source.name(name);
        self.lookup(spelled).ok_or_else(|| self.unknown_variable(spelled).at(name))
    }

    /// The index to use for `variable`: a name with none stands for the first value.
    pub(crate) fn index(
        &self,
        variable: Variable,
        name: Span,
        written: Option<TermId>,
        terms: &mut Terms,
    ) -> Result<TermId, Refusal> {
        match written {
            None => {
                if variable.initial.length > 1 {
                    self.source.remarks.add(Remark::NoIndex(quote(self.source.name(name))), name);
                }
                Ok(terms.constant(0))
            }
            Some(index) if variable.is_array => Ok(index),
            Some(_) => Err(Kind::NotAnArray(quote(self.source.name(name))).at(name)),
        }
    }

    pub(crate) fn channel(&self, name: Span) -> Result<u32, Refusal> {
        self.position("channel", &self.symbols.channels, name)
    }

    fn lookup(&self, name: &str) -> Option<Variable> {
        self.locals.and_then(|locals| locals.get(name)).or_else(|| self.symbols.globals.get(name)).copied()
    }

    fn position<T>(&self, what: &'static str, table: &Table<T>, name: Span) -> Result<u32, Refusal> {
        let spelled = self.source.name(name);
        let position = table.get_index_of(spelled).map(|position| position as u32);
        position.ok_or_else(|| unknown(what, spelled, table.keys()).at(name))
    }

    fn process(&self, name: Span) -> Result<&Process, Refusal> {
        if self.context == Context::Declaration {
            return Err(Kind::NotConstant.at(name));
        }
        Ok(&self.symbols.processes[self.position("process", &self.symbols.processes, name)? as usize])
    }

    fn read(
        &self,
        process: Option<Span>,
        name: Span,
        index: Option<TermId>,
        terms: &mut Terms,
    ) -> Result<TermId, Refusal> {
        let spelled = self.source.name(name);
        let variable = match process {
            Some(owner) => {
                let local = self.process(owner)?.locals.get(spelled).copied();
                local.ok_or_else(|| self.unknown_member("variable", owner, "->", name))?
            }
            None if self.context == Context::Proposition
                && spelled == DEADLOCK
                && index.is_none()
                && self.lookup(spelled).is_none() =>
            {
                return Ok(ask(terms, Query::Deadlock, 0));
            }
            None => self.variable(name)?,
        };
        let index = self.index(variable, name, index, terms)?;
        Ok(match variable.live.filter(|_| self.context != Context::Declaration) {
            Some(row) => terms.element(row, None, index, name),
            None => terms.element(variable.initial, Some(self.constants), index, name),
        })
    }

    fn in_state(&self, owner: Span, state: Span, terms: &mut Terms) -> Result<TermId, Refusal> {
        let process = self.process(owner)?;
        let position = process.states.get_index_of(self.source.name(state));
        let position = position.ok_or_else(|| self.unknown_member("state", owner, ".", state))?;
        let Some(cell) = process.control.cell() else { return Ok(terms.constant(1)) };
        let current = terms.add(Term::Load(cell));
        Ok(terms.with_constant(Operator::Equal, current, position as i32))
    }

    /// If a proposition's `nodes` start with `P == s` or `P != s`, in either order, the test of that state.
    fn state_comparison(&self, nodes: &[Node], terms: &mut Terms) -> Result<Option<TermId>, Refusal> {
        let &[
            Node::Variable { process: None, name: left, indexed: false },
            Node::Variable { process: None, name: right, indexed: false },
            Node::Binary(operator @ (Operator::Equal | Operator::NotEqual), _),
            ..,
        ] = nodes
        else {
            return Ok(None);
        };
        let is_process = |name| self.lookup(name).is_none() && self.symbols.processes.contains_key(name);
        let pair = [(left, right), (right, left)]
            .into_iter()
            .find(|&(owner, _)| is_process(self.source.name(owner)));
        let Some((owner, state)) = pair.filter(|_| self.context == Context::Proposition) else {
            return Ok(None);
        };
        let there = self.in_state(owner, state, terms)?;
        Ok(Some(terms.with_constant(operator, there, 1)))
    }

    fn query(&self, function: Span, argument: Span) -> Result<(Query, u32), Refusal> {
        let spelled = self.source.name(function);
        if self.context != Context::Proposition {
            return Err(Kind::Call(quote(spelled)).at(function));
        }
        let process = || self.position("process", &self.symbols.processes, argument);
        match spelled {
            "moves" => Ok((Query::Moves, process()?)),
            "enabled" => Ok((Query::Enabled, process()?)),
            "uses" => Ok((Query::Uses, self.channel(argument)?)),
            "sends" => Ok((Query::Sends, self.channel(argument)?)),
            "receives" => Ok((Query::Receives, self.channel(argument)?)),
            _ => Err(unknown("function", spelled, FUNCTIONS).at(function)),
        }
    }

    /// Suggests what has this very name elsewhere, such as `P.s` for `s`, or else what is spelled alike.
    fn unknown_variable(&self, name: &str) -> Kind {
        let Symbols { globals, channels, processes } = self.symbols;
        let members = || processes.iter().flat_map(|(owner, process)| members(owner, process));
        let mut similar = namesakes(name, members());
        let visible = globals.keys().chain(self.locals.into_iter().flat_map(Table::keys));
        let mut known: Vec<String> = visible.map(ToString::to_string).collect();
        if self.context == Context::Proposition {
            similar.extend(processes.contains_key(name).then(|| format!("moves({name})")));
            similar.extend(channels.contains_key(name).then(|| format!("uses({name})")));
            known.extend(members().chain([DEADLOCK.to_owned()]));
        }
        if similar.is_empty() {
            similar = nearest(name, known);
        }
        Kind::Unknown { what: "variable", name: quote(name), nearest: similar }
    }

    fn unknown_member(&self, what: &'static str, owner: Span, separator: &str, span: Span) -> Refusal {
        let (owner, name) = (self.source.name(owner), self.source.name(span));
        let spelled = format!("{owner}{separator}{name}");
        let known = || self.symbols.processes.get(owner).into_iter().flat_map(|it| members(owner, it));
        let mut similar = namesakes(name, known());
        if similar.is_empty() {
            similar = nearest(&spelled, known());
        }
        Kind::Unknown { what, name: quote(&spelled), nearest: similar }.at(span)
    }
}

fn ask(terms: &mut Terms, query: Query, subject: u32) -> TermId {
    let argument = terms.constant(subject as i32);
    terms.add(Term::Ask { query: query as u32, argument })
}

/// The states and locals of a process, as they are spelled from outside it.
fn members<'a>(owner: &'a str, process: &'a Process) -> impl Iterator<Item = String> + 'a {
    // A very long name is cut, or it would be copied once for each member.
    let states = process.states.iter().map(move |state| format!("{owner:.100}.{state}"));
    states.chain(process.locals.keys().map(move |local| format!("{owner:.100}->{local}")))
}

/// The first few of these [`members`] that are called `name` inside their process.
fn namesakes(name: &str, members: impl Iterator<Item = String>) -> Vec<String> {
    members.filter(|member| member.rsplit(['.', '>']).next() == Some(name)).take(3).collect()
}

/// The complaint that no `what` is called `name`.
pub(crate) fn unknown(
    what: &'static str,
    name: &str,
    known: impl IntoIterator<Item = impl AsRef<str>>,
) -> Kind {
    Kind::Unknown { what, name: quote(name), nearest: nearest(name, known) }
}
