//! Replaces each call of an `inline` by its body, and moves `ltl` blocks to the end, where all names are known.
//!
//! As in Spin, arguments are pieces of text: `f(1 + 2)` makes `1 + 2 * 2` of `x * 2`. A body keeps its braces, so
//! it is a scope. It is put back on the input, above a mark of its end, so nested calls need no recursion.

use std::rc::Rc;
use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::{HashMap, HashSet};

use super::source::Source;
use crate::error::{Cause, Limit, Refusal};
use crate::preprocess::{Budget, Kind, Token};
use crate::span::Span;

const MADE: Limit = Limit { most: 1 << 22, unit: "tokens made by inlines" };

struct Inline {
    parameters: HashMap<Arc<str>, usize>,
    /// With its braces.
    body: Vec<Token>,
}

enum Entry {
    Token(Token),
    /// The body of this inline ends here.
    End(Arc<str>),
}

struct Inliner<'a> {
    source: &'a mut Source,
    /// What is still to be read, with the next entry last.
    input: Vec<Entry>,
    inlines: HashMap<Arc<str>, Rc<Inline>>,
    active: HashSet<Arc<str>>,
    budget: Budget,
}

/// Gives `source` its tokens and its calls.
pub(super) fn expand(tokens: Vec<Token>, source: &mut Source) -> Result<(), Refusal> {
    source.tokens.reserve(tokens.len());
    let input = tokens.into_iter().rev().map(Entry::Token).collect();
    let (inlines, active) = (HashMap::new(), HashSet::new());
    let mut inliner = Inliner { source, input, inlines, active, budget: Budget::new(MADE) };
    let mut claims = Vec::new();
    while let Some(token) = inliner.next() {
        match (token.kind, inliner.inlines.get(&token.text)) {
            (Kind::Inline, _) => inliner.define(&token)?,
            (Kind::Ltl, _) => {
                let name = inliner.next_if(Token::is_word);
                let body = inliner.braced(name.as_ref().unwrap_or(&token))?;
                claims.extend([token].into_iter().chain(name).chain(body));
            }
            (_, Some(inline)) => inliner.call(token, &inline.clone())?,
            _ => inliner.source.tokens.push(token),
        }
    }
    source.tokens.extend(claims);
    Ok(())
}

impl Inliner<'_> {
    fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        loop {
            match self.input.pop_if(|entry| !matches!(entry, Entry::Token(token) if !wanted(token)))? {
                Entry::Token(token) => return Some(token),
                Entry::End(name) => self.active.remove(&name),
            };
        }
    }

    fn next(&mut self) -> Option<Token> {
        self.next_if(|_| true)
    }

    /// Blames `token`, which becomes the last of the source so that a span can name it.
    fn refuse(&mut self, token: &Token, cause: Cause) -> Refusal {
        let at = self.source.tokens.len() as u32;
        self.source.tokens.push(token.clone());
        cause.at(Span::new(at, at + 1))
    }

    fn expect(&mut self, after: &Token, what: &str, kinds: &[Kind]) -> Result<Token, Refusal> {
        match self.next() {
            Some(token) if kinds.contains(&token.kind) => Ok(token),
            Some(token) => {
                Err(self
                    .refuse(&token, Cause::invalid(format!("expected {what}, found {}", cite(&token.text)))))
            }
            None => {
                Err(self
                    .refuse(after, Cause::invalid(format!("expected {what} after {}", cite(&after.text)))))
            }
        }
    }

    /// Reads from an opening brace to its partner.
    fn braced(&mut self, after: &Token) -> Result<Vec<Token>, Refusal> {
        let mut body = vec![self.expect(after, "`{`", &[Kind::OpenCurly])?];
        let mut depth = 1_usize;
        while depth > 0 {
            let Some(token) = self.next() else {
                return Err(self.refuse(&body[0], Cause::invalid("this `{` is never closed")));
            };
            depth = depth + usize::from(token.kind == Kind::OpenCurly)
                - usize::from(token.kind == Kind::CloseCurly);
            body.push(token);
        }
        Ok(body)
    }

    fn define(&mut self, keyword: &Token) -> Result<(), Refusal> {
        let name = self.expect(keyword, "a name", &[Kind::Name])?;
        let mut parameters = HashMap::new();
        let (list, close) = self.arguments(&name)?;
        for entry in list {
            match entry.as_slice() {
                [parameter] if parameter.kind == Kind::Name => {
                    if parameters.insert(parameter.text.clone(), parameters.len()).is_some() {
                        return Err(self.twice("parameter", parameter));
                    }
                }
                other => {
                    let cause = Cause::invalid("a parameter of an inline is one name, with no type");
                    return Err(self.refuse(&other[0], cause));
                }
            }
        }
        let body = self.braced(&close)?;
        match self.inlines.insert(name.text.clone(), Rc::new(Inline { parameters, body })) {
            Some(_) => Err(self.twice("inline", &name)),
            None => Ok(()),
        }
    }

    fn twice(&mut self, what: &str, name: &Token) -> Refusal {
        self.refuse(name, Cause::invalid(format!("the {what} {} is declared twice", cite(&name.text))))
    }

    /// Reads a list in parentheses, none of whose entries is empty. Also gives the closing parenthesis.
    fn arguments(&mut self, name: &Token) -> Result<(Vec<Vec<Token>>, Token), Refusal> {
        let open = self.expect(name, "`(`", &[Kind::OpenRound])?;
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        while let Some(token) = self.next() {
            match token.kind {
                Kind::CloseRound if argument.is_empty() && arguments.is_empty() => {
                    return Ok((arguments, token));
                }
                Kind::CloseRound | Kind::Comma if argument.is_empty() => {
                    return Err(self.refuse(&token, Cause::invalid("an argument is missing here")));
                }
                Kind::CloseRound | Kind::Comma if depth == 0 => {
                    arguments.push(std::mem::take(&mut argument));
                    if token.kind == Kind::CloseRound {
                        return Ok((arguments, token));
                    }
                    continue;
                }
                Kind::OpenRound | Kind::OpenSquare => depth += 1,
                Kind::CloseRound | Kind::CloseSquare => depth = depth.saturating_sub(1),
                _ => {}
            }
            argument.push(token);
        }
        Err(self.refuse(&open, Cause::invalid("this `(` is never closed")))
    }

    fn call(&mut self, name: Token, inline: &Inline) -> Result<(), Refusal> {
        if !matches!(self.input.last(), Some(Entry::Token(next)) if next.kind == Kind::OpenRound) {
            self.source.tokens.push(name);
            return Ok(());
        }
        let (arguments, close) = self.arguments(&name)?;
        let (arity, given, cited) = (inline.parameters.len(), arguments.len(), || cite(&name.text));
        if arity != given {
            let message = format!("the inline {} takes {arity} argument(s), not {given}", cited());
            return Err(self.refuse(&name, Cause::invalid(message)));
        }
        if !self.active.insert(name.text.clone()) {
            return Err(self.refuse(&name, Cause::invalid(format!("the inline {} calls itself", cited()))));
        }
        let target = self.take_target();
        self.source.calls.push(name.clone());
        let call = self.source.calls.len() as u32;
        let mut body = Vec::with_capacity(inline.body.len());
        for token in &inline.body {
            let replacement = match inline.parameters.get(&token.text) {
                Some(&parameter) => &arguments[parameter],
                None if token.kind == Kind::Return && !target.is_empty() => &target,
                None => std::slice::from_ref(token),
            };
            self.budget.spend(replacement).map_err(|cause| self.refuse(&name, cause))?;
            body.extend(replacement.iter().enumerate().map(|(index, piece)| {
                let mut piece = piece.clone();
                (piece.stands, piece.call) = (token.stands, call);
                piece.starts_line = index == 0 && token.starts_line;
                piece.spaced = if index == 0 { token.spaced } else { piece.spaced };
                piece
            }));
        }
        // The braces stand where the call does.
        let last = body.len() - 1;
        for (brace, model) in [(0, target.first().unwrap_or(&name)), (last, &close)] {
            let brace = &mut body[brace];
            (brace.stands, brace.call) = (model.stands, model.call);
        }
        body[0].starts_line = target.first().unwrap_or(&name).starts_line;
        self.input.push(Entry::End(name.text));
        self.input.extend(body.into_iter().rev().map(Entry::Token));
        Ok(())
    }

    /// Takes back `a[i].b =`, if the output ends in an assignment that awaits its value.
    fn take_target(&mut self) -> Vec<Token> {
        let tokens = &mut self.source.tokens;
        let Some((_, before)) = tokens.split_last().filter(|(last, _)| last.kind == Kind::Assign) else {
            return Vec::new();
        };
        let mut depth = 0_usize;
        for (index, token) in before.iter().enumerate().rev() {
            match token.kind {
                Kind::CloseSquare => depth += 1,
                Kind::OpenSquare if depth > 0 => depth -= 1,
                Kind::Name
                    if depth == 0 && before[..index].last().is_none_or(|dot| dot.kind != Kind::Dot) =>
                {
                    return tokens.split_off(index);
                }
                Kind::Name | Kind::Dot => {}
                Kind::Assign => break,
                _ if depth > 0 => {}
                _ => break,
            }
        }
        Vec::new()
    }
}
