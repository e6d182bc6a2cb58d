//! Everything from `--BODY--` to `--END--`. Labels and marks on a state are moved to its edges.

use cltl_automata::{Actions, Automaton, AutomatonBuilder, Counter, Mark, Marks, StateId};

use super::header::{Header, Sets};
use super::label::{Labels, Slot};
use super::lexer::{Token, Tokens};
use super::numbering::Numbering;
use super::stop::Parsed;
use super::window::Pin;
use crate::error::Kind;

const AFTER_EDGE: &str = "an edge, `State:` or `--END--`";

/// Reads from the current `--BODY--`, and stops at `--END--`.
pub(super) fn read(tokens: &mut Tokens, header: Header) -> Parsed<Automaton> {
    let mut labels = header.expressions.into_labels(tokens, header.propositions.len() as u32)?;
    let mut builder = Automaton::builder(header.propositions);
    builder.set_acceptance(header.acceptance.unwrap_or_default());
    if let Some(name) = header.name {
        builder.set_name(name);
    }
    if let Some(semantics) = header.semantics {
        builder.set_semantics(semantics);
    }
    for _ in 0..header.counters.unwrap_or(0) {
        builder.add_counter()?;
    }
    for &state in &header.initial {
        builder.add_initial(StateId::new(state));
    }
    let numbering = Numbering::new(header.states, &header.initial);
    let mut body = Body { builder, numbering, sets: header.sets, counters: header.counters };

    tokens.advance()?;
    while tokens.token == Token::State {
        body.read_state(tokens, &mut labels)?;
    }
    tokens.require(Token::End, "`State:` or `--END--`")?;
    drop(labels);
    body.numbering.finish(&mut body.builder);
    let automaton = body.builder.build().map_err(|error| tokens.fail(Kind::Automaton(error)))?;
    tokens.window.meter.states(automaton.state_count())?;
    Ok(automaton)
}

struct Body {
    builder: AutomatonBuilder,
    numbering: Numbering,
    sets: Sets,
    counters: Option<u32>,
}

/// The state whose edges are being read.
#[derive(Clone, Copy)]
struct Source {
    number: u32,
    marks: Marks,
}

impl Body {
    fn read_state(&mut self, tokens: &mut Tokens, labels: &mut Labels) -> Parsed<()> {
        tokens.advance()?;
        let (source, labelled) = if tokens.is(b'[') {
            let slot = labels.read(tokens)?;
            let source = self.read_source(tokens)?;
            while tokens.token == Token::Number {
                self.read_edge(tokens, source, slot)?;
            }
            (source, true)
        } else {
            let source = self.read_source(tokens)?;
            if tokens.token == Token::Number {
                self.read_implicit_edges(tokens, source, labels)?;
            } else {
                while tokens.is(b'[') {
                    let slot = labels.read(tokens)?;
                    self.read_edge(tokens, source, slot)?;
                }
            }
            (source, false)
        };
        match tokens.token {
            Token::State | Token::End => Ok(()),
            Token::Symbol(b'[') if labelled => Err(tokens.fail(Kind::TwoLabels)),
            Token::Symbol(b'[') | Token::Number => Err(tokens.fail(Kind::MixedLabels(source.number))),
            _ => Err(tokens.unexpected(AFTER_EDGE)),
        }
    }

    /// Reads the number, name and marks of a state.
    #[inline(always)]
    fn read_source(&mut self, tokens: &mut Tokens) -> Parsed<Source> {
        let number = self.numbering.list(tokens)?;
        tokens.window.pin(Pin::Item);
        tokens.advance()?;
        if tokens.token == Token::String {
            self.builder.name_state(StateId::new(number), tokens.string("a name")?);
            tokens.advance()?;
        }
        Ok(Source { number, marks: if tokens.is(b'{') { self.read_marks(tokens)? } else { Marks::NONE } })
    }

    fn read_implicit_edges(
        &mut self,
        tokens: &mut Tokens,
        source: Source,
        labels: &mut Labels,
    ) -> Parsed<()> {
        let propositions = labels.proposition_count();
        let letters = if propositions < 32 { 1 << propositions } else { 0 };
        let mut count = 0;
        while tokens.token == Token::Number && count < letters {
            self.read_edge(tokens, source, labels.implicit(count)?)?;
            count += 1;
        }
        let found = match tokens.token {
            Token::State | Token::End if count < letters => count.to_string(),
            Token::Number if letters == 0 => "too many letters for that".to_owned(),
            Token::Number => "more".to_owned(),
            _ => return Ok(()),
        };
        Err(tokens.fail_at(Pin::Item, Kind::ImplicitCount { state: source.number, propositions, found }))
    }

    /// Reads what follows the label of an edge.
    #[inline(always)]
    fn read_edge(&mut self, tokens: &mut Tokens, source: Source, slot: &mut Slot) -> Parsed<()> {
        let target = self.numbering.mention(tokens)?;
        tokens.advance()?;
        if tokens.is(b'&') {
            return Err(tokens.fail(Kind::Alternation));
        }
        let marks = if tokens.is(b'{') { source.marks | self.read_marks(tokens)? } else { source.marks };
        let actions = if tokens.is(b'<') { self.read_actions(tokens)? } else { Actions::NONE };
        if let Some(label) = slot.label(&mut self.builder, marks, actions) {
            self.builder.reserve_edge()?;
            self.builder.add_interned_edge(StateId::new(source.number), label, StateId::new(target));
        }
        Ok(())
    }

    fn read_marks(&self, tokens: &mut Tokens) -> Parsed<Marks> {
        let mut marks = Marks::NONE;
        tokens.advance()?;
        while !tokens.eat(b'}')? {
            // A set past the limit is not in the condition, or that would have been refused.
            let index = self.sets.index(tokens, "the number of an acceptance set or `}`")?;
            marks |= Mark::new(index).map_or(Marks::NONE, Marks::from);
            tokens.advance()?;
        }
        Ok(marks)
    }

    fn read_actions(&self, tokens: &mut Tokens) -> Parsed<Actions> {
        let count = self.counters.ok_or_else(|| tokens.fail(Kind::NoCounters))?;
        let mut actions = Actions::NONE;
        tokens.advance()?;
        while !tokens.eat(b'>')? {
            let (letter, index) = action(tokens)?;
            if index >= count {
                return Err(tokens.fail(Kind::OutOfRange {
                    what: "counter",
                    index,
                    header: "Counters",
                    count,
                }));
            }
            let counter = Counter::new(index as usize)?;
            let finished = actions.increments(counter) || actions.observes(counter);
            actions = match letter {
                b'r' if !finished && !actions.resets(counter) => actions.reset(counter),
                b'i' if !finished => actions.increment(counter),
                b'o' if !finished => actions.observe(counter),
                _ => return Err(tokens.fail(Kind::ActionOrder(counter.index()))),
            };
            tokens.advance()?;
        }
        Ok(actions)
    }
}

/// The letter and the counter of the current token.
fn action(tokens: &Tokens) -> Parsed<(u8, u32)> {
    if let [letter @ (b'r' | b'i' | b'o'), digits @ ..] = tokens.text()
        && let Some(index) = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok())
    {
        return Ok((*letter, index));
    }
    Err(tokens.unexpected("a counter action (`r0`, `i0`, `o0`) or `>`"))
}
