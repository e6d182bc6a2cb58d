//! Replaces macros in a run of tokens, as C does.
//!
//! What a macro gives is put back on the input, above a mark that says where its expansion ends. Until that
//! mark is passed the macro is active, and its name is inert. So a chain of macros needs no recursion. Only an
//! argument is expanded by a nested call, under a limit. Every token that is copied is paid for from a budget.

use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::HashSet;

use super::files::Files;
use super::macros::{self, Macro, Macros};
use super::token::{Budget, Bytes, Flaw, Kind, Token};
use crate::error::{Cause, Limit};

const MADE: Limit = Limit { most: 1 << 22, unit: "tokens made by macros" };
const NESTING: Limit = Limit { most: 200, unit: "levels of macros in the arguments of macros" };

/// The macros that need no definition.
pub(super) const PREDEFINED: [&str; 3] = ["__COUNTER__", "__FILE__", "__LINE__"];

/// What lasts from one run of tokens to the next.
#[derive(Debug)]
pub(super) struct Tally {
    budget: Budget,
    /// The next value of `__COUNTER__`.
    counter: usize,
}

impl Tally {
    pub(super) fn new() -> Self {
        Self { budget: Budget::new(MADE), counter: 0 }
    }
}

enum Entry {
    Token(Token),
    /// The expansion of this macro ends here.
    End(Arc<str>),
}

/// What is still to be read, with the next entry last.
type Input = Vec<Entry>;

pub(super) struct Expander<'a> {
    macros: &'a Macros,
    files: &'a Files,
    tally: &'a mut Tally,
    active: HashSet<Arc<str>>,
    depth: usize,
    /// Whether this is the condition of an `#if`, where the operand of `defined` is left alone.
    in_condition: bool,
}

impl<'a> Expander<'a> {
    pub(super) fn new(macros: &'a Macros, files: &'a Files, tally: &'a mut Tally) -> Self {
        Self { macros, files, tally, active: HashSet::new(), depth: 0, in_condition: false }
    }

    pub(super) fn in_condition(self) -> Self {
        Self { in_condition: true, ..self }
    }

    pub(super) fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, Flaw> {
        let mut output = Vec::with_capacity(tokens.len());
        let mut input: Input = tokens.into_iter().rev().map(Entry::Token).collect();
        // The blank before a macro goes to whichever token comes next.
        let mut spaced = false;
        while let Some(mut token) = self.next(&mut input) {
            token.spaced |= std::mem::take(&mut spaced);
            if !token.is_word() || token.inert || self.in_condition && ends_in_defined(&output) {
                output.push(token);
                continue;
            }
            match self.macros.get(&token.text) {
                Some(definition) if definition.arity.is_none() || self.opens_arguments(&mut input) => {
                    spaced = token.spaced;
                    self.replace(token, definition, &mut input)?;
                }
                Some(_) => output.push(token),
                None => output.push(self.predefined(token)),
            }
        }
        Ok(output)
    }

    fn peek<'i>(&mut self, input: &'i mut Input) -> Option<&'i Token> {
        while let Some(Entry::End(name)) = input.pop_if(|entry| matches!(entry, Entry::End(_))) {
            self.active.remove(&name);
        }
        match input.last() {
            Some(Entry::Token(token)) => Some(token),
            _ => None,
        }
    }

    fn next(&mut self, input: &mut Input) -> Option<Token> {
        self.peek(input)?;
        let Some(Entry::Token(mut token)) = input.pop() else { return None };
        token.inert |= token.is_word() && self.active.contains(&token.text);
        Some(token)
    }

    fn opens_arguments(&mut self, input: &mut Input) -> bool {
        self.peek(input).is_some_and(|token| token.kind == Kind::OpenRound)
    }

    fn predefined(&mut self, name: Token) -> Token {
        let file = || self.files.at(name.written.start);
        let number = match &*name.text {
            "__FILE__" => {
                let path = file().path.as_deref().map(|path| path.to_string_lossy());
                return macros::string(&path.unwrap_or_default(), &name);
            }
            "__LINE__" => file().line(name.written.start),
            "__COUNTER__" => {
                self.tally.counter += 1;
                self.tally.counter - 1
            }
            _ => return name,
        };
        Token { kind: Kind::Number, text: number.to_string().into(), ..name }
    }

    /// Puts what the macro `name` gives on the input, in the place of its arguments.
    fn replace(&mut self, name: Token, definition: &Macro, input: &mut Input) -> Result<(), Flaw> {
        let (arguments, written) = match definition.arity {
            Some(arity) => self.arguments(&name, arity, definition.variadic, input)?,
            None => (Vec::new(), name.written),
        };
        let mut tokens = self.substitute(definition, &arguments, written)?;
        if let Some(first) = tokens.first_mut() {
            first.spaced = false;
        }
        self.active.insert(name.text.clone());
        input.push(Entry::End(name.text));
        input.extend(tokens.into_iter().rev().map(|token| Entry::Token(Token { written, ..token })));
        Ok(())
    }

    /// Reads from an opening parenthesis to its partner. Also gives the text from `name` to there.
    fn arguments(
        &mut self,
        name: &Token,
        arity: usize,
        variadic: bool,
        input: &mut Input,
    ) -> Result<(Vec<Vec<Token>>, Bytes), Flaw> {
        let open = || name.flaw(format!("the arguments of the macro {} are never closed", cite(&name.text)));
        self.next(input);
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        let close = loop {
            let token = self.next(input).ok_or_else(open)?;
            match token.kind {
                Kind::CloseRound if depth == 0 => break token,
                Kind::Comma if depth == 0 && !(variadic && arguments.len() + 1 == arity) => {
                    arguments.push(std::mem::take(&mut argument));
                    continue;
                }
                Kind::OpenRound => depth += 1,
                Kind::CloseRound => depth -= 1,
                _ => {}
            }
            argument.push(token);
        };
        if arity > 0 || !argument.is_empty() || !arguments.is_empty() {
            arguments.push(argument);
        }
        if variadic && arguments.len() + 1 == arity {
            arguments.push(Vec::new());
        }
        if arguments.len() != arity {
            let (macro_name, given) = (cite(&name.text), arguments.len());
            return Err(name.flaw(format!("the macro {macro_name} takes {arity} argument(s), not {given}")));
        }
        Ok((arguments, name.written.to(close.written)))
    }

    fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        written: Bytes,
    ) -> Result<Vec<Token>, Flaw> {
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; arguments.len()];
        let mut result: Vec<Token> = Vec::new();
        // Where the tokens start that the latest pieces, joined by `##`, have given.
        let mut joined = 0;
        for (index, piece) in definition.body.iter().enumerate() {
            let string;
            let mut tokens = match piece.parameter {
                None => std::slice::from_ref(&piece.token),
                Some(parameter) if piece.quoted => {
                    self.spend(&arguments[parameter], written)?;
                    string = [macros::string(&macros::spell(&arguments[parameter]), &piece.token)];
                    &string
                }
                Some(parameter) if definition.is_literal(index) => &arguments[parameter],
                Some(parameter) => match &mut expanded[parameter] {
                    Some(tokens) => tokens,
                    empty => empty.insert(self.expand_argument(&arguments[parameter], written)?),
                },
            };
            // An empty argument costs something too, or a long body of them would be free.
            self.spend(if tokens.is_empty() { std::slice::from_ref(&piece.token) } else { tokens }, written)?;
            let start = result.len();
            let takes_rest = definition.variadic && piece.parameter.is_some_and(|p| p + 1 == arguments.len());
            if !piece.pasted {
                joined = start;
            } else if let Some(left) = result[joined..].last_mut() {
                if takes_rest && left.kind == Kind::Comma {
                    // GNU C drops the comma of `, ## __VA_ARGS__` if there are no such arguments.
                    result.truncate(start - usize::from(tokens.is_empty()));
                } else if let Some((right, rest)) = tokens.split_first() {
                    *left = macros::paste(left, right).map_err(|why| written.flaw(Cause::invalid(why)))?;
                    self.spend(std::slice::from_ref(left), written)?;
                    tokens = rest;
                }
            }
            result.extend_from_slice(tokens);
            if let Some(first) = result.get_mut(start).filter(|_| !piece.pasted) {
                first.spaced = piece.token.spaced;
            }
        }
        Ok(result)
    }

    fn expand_argument(&mut self, argument: &[Token], written: Bytes) -> Result<Vec<Token>, Flaw> {
        NESTING.check(self.depth + 1).map_err(|cause| written.flaw(cause))?;
        self.spend(argument, written)?;
        self.depth += 1;
        let expanded = self.expand(argument.to_vec());
        self.depth -= 1;
        expanded
    }

    fn spend(&mut self, tokens: &[Token], written: Bytes) -> Result<(), Flaw> {
        self.tally.budget.spend(tokens).map_err(|cause| written.flaw(cause))
    }
}

/// Whether the next token is the operand of `defined`.
fn ends_in_defined(tokens: &[Token]) -> bool {
    let parenthesis = tokens.last().is_some_and(|last| last.kind == Kind::OpenRound);
    tokens.iter().nth_back(parenthesis.into()).is_some_and(|word| &*word.text == "defined")
}
