//! The operands of a model's expression: `x`, `3`, `a[i].f`, `P[0]@try`, `len(q)`, `(x & 1)`.
//!
//! What stands in brackets is for the model to read. One pass finds where each round bracket closes and
//! what kinds of token it holds, so that a term is skipped in time independent of its contents.

use super::token::{Lexeme, Token, scan};
use super::vocabulary::{
    after_infix_letter, ends_in_infix, foreign_prefix, infix_word, is_cut, is_pattern, keyword, last_token,
    looks_infix, prefix_word, resembles_pattern,
};

/// What stands between a `(` and its `)`.
#[derive(Clone, Copy, Default)]
struct Group {
    /// The index after the `)`, or 0 if there is none.
    end: usize,
    /// Something that only a formula can hold, such as a temporal operator.
    formula: bool,
    /// Something that a sum would not hold: a connective, a comparison, a word like `Fa`.
    logical: bool,
    /// Something that only arithmetic can hold, such as `-` or `2`.
    numeric: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A word, or two with `->` between them, which a formula can hold as they are.
    Name,
    /// A name with an index, a label or arguments.
    Reference,
    /// A number, `true` or `false`.
    Constant,
    Group,
}

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub(super) form: Form,
    /// The index after its last token.
    pub(super) end: usize,
    /// It cannot be read as a formula.
    pub(super) numeric: bool,
    /// It looks more like a formula than like a number.
    pub(super) logical: bool,
}

/// Tokens as they were scanned, with every bare word whole.
pub(super) struct Terms<'a> {
    pub(super) text: &'a str,
    pub(super) lexemes: Vec<Lexeme>,
    /// By the index of the `(`. Empty if there is none.
    groups: Vec<Group>,
}

impl<'a> Terms<'a> {
    pub(super) fn new(text: &'a str, lexemes: Vec<Lexeme>) -> Self {
        let mut terms = Self { text, lexemes, groups: Vec::new() };
        if terms.lexemes.iter().any(|lexeme| lexeme.token == Token::Open) {
            terms.groups = terms.find_groups();
        }
        terms
    }

    /// The token at an index. Past the end there are blanks.
    pub(super) fn token(&self, at: usize) -> Token {
        self.lexemes.get(at).map_or(Token::Blank, |lexeme| lexeme.token)
    }

    pub(super) fn written(&self, at: usize) -> &'a str {
        self.lexemes.get(at).map_or("", |lexeme| &self.text[lexeme.span.clone()])
    }

    /// Whether nothing stands between the token at an index and the one before it.
    pub(super) fn touches(&self, at: usize) -> bool {
        at > 0 && self.lexemes.get(at).is_some_and(|next| self.lexemes[at - 1].span.end == next.span.start)
    }

    fn find_groups(&self) -> Vec<Group> {
        let mut groups = vec![Group::default(); self.lexemes.len()];
        let mut open = Vec::new();
        for at in 0..self.lexemes.len() {
            let found = match self.token(at) {
                Token::Open => {
                    open.push(at);
                    continue;
                }
                Token::Close => {
                    let Some(start) = open.pop() else { continue };
                    groups[start].end = at + 1;
                    let is_call = self.touches(start) && self.token(start - 1) == Token::Name;
                    if is_call {
                        Group { formula: groups[start].formula, ..Group::default() }
                    } else {
                        groups[start]
                    }
                }
                _ if open.is_empty() => continue,
                _ => self.content(at),
            };
            if let Some(&start) = open.last() {
                groups[start].formula |= found.formula;
                groups[start].logical |= found.logical;
                groups[start].numeric |= found.numeric;
            }
        }
        groups
    }

    /// What a token in round brackets says about them.
    fn content(&self, at: usize) -> Group {
        use Token::*;
        let mut found = Group::default();
        match self.token(at) {
            Name if self.is_field(at) || self.token(at - 1) == Selector => {}
            Name => {
                let after_operand = matches!(self.token(at - 1), Name | Number | Close | Range);
                found.formula = after_operand || !self.is_name(at);
                found.logical = is_cut(self.written(at));
            }
            Number => found.numeric = !matches!(self.written(at), "0" | "1"),
            Minus | Arithmetic => found.numeric = true,
            Plus | Times | Range | Selector | Poll => {}
            Quoted | Next | Eventually | Always | LeadsTo | IsFalse => found.formula = true,
            _ => found.logical = true,
        }
        found
    }

    /// Whether the token is the `.f` of `a[i].f`.
    fn is_field(&self, at: usize) -> bool {
        self.touches(at) && self.token(at - 1) == Token::Range && self.written(at).starts_with('.')
    }

    /// Whether the word at an index, where an operand may stand, can be a name in an expression. `GF` and
    /// the start of `wait(` cannot. `M` can, since no infix operator stands there.
    fn is_name(&self, at: usize) -> bool {
        if self.token(at) != Token::Name {
            return false;
        }
        let word = self.written(at);
        let (last, piece) = last_token(word);
        let is_operand = last.ends_operand() || after_infix_letter(word) == Some("");
        let is_pattern_call = self.token(at + 1) == Token::Open && is_pattern(piece);
        is_operand && !is_pattern_call && self.prefix_operator(at).is_none()
    }

    /// The operator that a word such as `always` is, if an operand follows it.
    pub(super) fn prefix_operator(&self, at: usize) -> Option<Token> {
        let operator = prefix_word(self.written(at))?;
        // In `next until b` the first word is the name, and in `next until & b` the second.
        let is_name = infix_word(self.written(at + 1)).is_some() && self.starts_operand(at + 2);
        (self.starts_operand(at + 1) && !is_name).then_some(operator)
    }

    /// Whether the token, which follows a word, starts an operand and is no infix operator.
    pub(super) fn starts_operand(&self, at: usize) -> bool {
        use Token::*;
        let word = self.written(at);
        match (self.token(at), keyword(word)) {
            (Name, Some(token)) => token.starts_operand(),
            (Name, None) if looks_infix(word) => {
                let next = self.token(at + 1);
                let goes_on = matches!(next, Range | Selector | Poll | Minus | Arithmetic) || next.compares();
                goes_on && !word.ends_with(['F', 'G', 'X']) && !self.is_equals_zero(at + 1)
            }
            (token, _) => token.starts_operand(),
        }
    }

    /// Whether `=0` starts at an index.
    pub(super) fn is_equals_zero(&self, at: usize) -> bool {
        self.token(at) == Token::Equal && self.written(at + 1) == "0"
    }

    /// The brackets that open at an index, if they close and hold nothing that only a formula can.
    fn group(&self, at: usize) -> Option<Group> {
        self.groups.get(at).copied().filter(|group| group.end > 0 && !group.formula)
    }

    /// The term that starts at an index. `spaced` says that an operator and a blank come before it.
    pub(super) fn term(&self, at: usize, spaced: bool) -> Option<Term> {
        let word = self.written(at);
        let constant = |numeric| Some(Term { form: Form::Constant, end: at + 1, numeric, logical: false });
        match self.token(at) {
            Token::Open => self.group(at).map(|Group { end, logical, numeric, .. }| Term {
                form: Form::Group,
                end,
                numeric: numeric && !logical,
                logical,
            }),
            Token::Number => constant(!matches!(word, "0" | "1")),
            // What is left of a word that lost its operator, as the `1` of `a U1`.
            Token::Name if word.starts_with(|c: char| c.is_ascii_digit()) => word
                .bytes()
                .all(|byte| byte.is_ascii_digit())
                .then(|| constant(!matches!(word, "0" | "1")))?,
            Token::Name if matches!(keyword(word), Some(Token::True | Token::False)) => {
                Some(Term { form: Form::Constant, end: at + 1, numeric: false, logical: true })
            }
            Token::Name if self.is_name(at) => self.reference(at, spaced),
            _ => None,
        }
    }

    fn reference(&self, at: usize, spaced: bool) -> Option<Term> {
        let word = self.written(at);
        let mut name_end = at + 1;
        let mut end = name_end;
        if self.is_call(at) {
            let is_operator =
                foreign_prefix(word).is_some() || keyword(word).is_some() || ends_in_infix(word);
            if is_operator || resembles_pattern(word) {
                return None;
            }
            end = self.group(end)?.end;
        } else if self.is_quantified_path(at) {
            return None;
        } else if self.is_member(at, spaced) {
            name_end = at + 3;
            end = name_end;
        }
        end = self.past_suffixes(end);
        let form = if end == name_end { Form::Name } else { Form::Reference };
        Some(Term { form, end, numeric: false, logical: is_cut(word) })
    }

    /// Whether the name at an index has arguments. Apart from it they must be compared, as `F<=k (a)` is no call.
    fn is_call(&self, at: usize) -> bool {
        let is_compared = || self.group(at + 1).is_some_and(|group| self.token(group.end).compares());
        self.token(at + 1) == Token::Open && (self.touches(at + 1) || is_compared())
    }

    /// The index after any `[i]`, `.f`, `@label`, `:x` and `?[m]` that start at `at`.
    fn past_suffixes(&self, mut at: usize) -> usize {
        loop {
            at += match (self.token(at), self.token(at + 1)) {
                (Token::Range, _) => 1,
                (Token::Name, _) if self.is_field(at) => 1,
                (Token::Selector, Token::Name) if self.written(at) == "@" => 2,
                (Token::Selector, Token::Name) if self.touches(at) && self.touches(at + 1) => 2,
                (Token::Poll, Token::Range) => 2,
                _ => return at,
            };
        }
    }

    /// Whether CTL's `E[a U b]` starts at an index, as opposed to an element of an array `E`.
    fn is_quantified_path(&self, at: usize) -> bool {
        if !matches!(self.written(at), "A" | "E") || self.token(at + 1) != Token::Range {
            return false;
        }
        let inside = &self.written(at + 1)[1..];
        let lexemes: Vec<_> = scan(inside).map_while(Result::ok).collect();
        let is_operator = |lexeme: &Lexeme| keyword(&inside[lexeme.span.clone()]).is_some();
        lexemes.windows(2).any(|pair| is_operator(&pair[0]) && pair[1].token.starts_operand())
    }

    /// Whether the `P->x` at an index looks like a variable of a process rather than an implication: the arrow
    /// touches both names, and either `P` has a capital or the operator next to it has a blank. A model
    /// refuses a wrong guess, since no process is also a proposition.
    fn is_member(&self, at: usize, spaced: bool) -> bool {
        let is_tight = self.written(at + 1) == "->" && self.touches(at + 1) && self.touches(at + 2);
        if !is_tight || self.written(at).contains('.') || !self.is_name(at + 2) {
            return false;
        }
        let after = self.past_suffixes(at + 3);
        let spaced = spaced || (self.token(after).joins_terms() && !self.touches(after));
        !matches!(self.token(at + 3), Token::Open | Token::Selector | Token::Poll)
            && (spaced || self.written(at).starts_with(|c: char| c.is_ascii_uppercase()))
    }
}
