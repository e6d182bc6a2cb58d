//! Short texts for terms, to name states by.
//!
//! The syntax is that of formulas, with `(a U<= b)[k]` for a fixed bound and `(a R> b)'` for an operator
//! whose counter is running. Writing stops at a fixed length, which bounds the time and the recursion.

use std::fmt::Write;

use super::{Kind, Side, Term, TermId, Terms};

const MAX_BYTES: usize = 160;

/// `name`, cut to the length that a state's name may have.
pub(crate) fn shortened(mut name: String) -> String {
    if name.len() > MAX_BYTES {
        let excess = (0..=MAX_BYTES).rev().take_while(|&end| !name.is_char_boundary(end)).count();
        name.truncate(MAX_BYTES - excess);
        name.push('…');
    }
    name
}

impl Terms {
    /// The conjunction of `items`.
    pub(crate) fn name(&mut self, items: &[TermId]) -> String {
        let mut name = String::new();
        match *items {
            [] => name.push_str("true"),
            [only] => self.write(only, false, &mut name),
            _ => self.write_all(items, " & ", &mut name),
        }
        shortened(name)
    }

    fn write_all(&mut self, items: &[TermId], separator: &str, out: &mut String) {
        for (position, &item) in items.iter().take(MAX_BYTES).enumerate() {
            out.push_str(if position == 0 { "" } else { separator });
            self.write(item, true, out);
        }
    }

    fn write(&mut self, id: TermId, is_operand: bool, out: &mut String) {
        if out.len() > MAX_BYTES {
            return;
        }
        let term = self[id].clone();
        let (open, close) = if is_operand { ("(", ")") } else { ("", "") };
        // Writing to a string cannot fail.
        match term {
            Term::Boolean(_) => {
                let spelling = &self.spellings[&id];
                let text = self.texts.entry(id).or_insert_with(|| shortened(spelling.nnf().to_string()));
                let _ = if text.contains(' ') {
                    write!(out, "{open}{text}{close}")
                } else {
                    write!(out, "{text}")
                };
            }
            Term::Junction(side, items) => {
                out.push_str(open);
                self.write_all(&items, if side == Side::Or { " | " } else { " & " }, out);
                out.push_str(close);
            }
            Term::Next(a) => self.write_prefixed("X ", a, out),
            Term::Carried(a) => {
                out.push('(');
                self.write(a, false, out);
                out.push_str(")'");
            }
            Term::Temporal(side, Kind::Stage(bound), a, b) => {
                out.push('(');
                self.write_temporal(side, Kind::Cost, [a, b], ["", ""], out);
                let _ = write!(out, ")[{bound}]");
            }
            Term::Temporal(side, kind, a, b) => self.write_temporal(side, kind, [a, b], [open, close], out),
        }
    }

    fn write_prefixed(&mut self, prefix: &str, operand: TermId, out: &mut String) {
        out.push_str(prefix);
        let start = out.len();
        self.write(operand, true, out);
        if out[start..].starts_with('(') {
            out.remove(start - 1);
        }
    }

    fn write_temporal(
        &mut self,
        side: Side,
        kind: Kind,
        [a, b]: [TermId; 2],
        brackets: [&str; 2],
        out: &mut String,
    ) {
        let pick = |or, and| if side == Side::Or { or } else { and };
        let infix = match kind {
            Kind::Plain if a == side.absorbing() => return self.write_prefixed(pick("F ", "G "), b, out),
            Kind::Cost if a == side.neutral() => return self.write_prefixed(pick("F<= ", "G> "), b, out),
            Kind::Plain => pick(" U ", " R "),
            Kind::Variant => pick(" W ", " M "),
            Kind::Cost | Kind::Stage(_) => pick(" U<= ", " R> "),
        };
        out.push_str(brackets[0]);
        self.write_all(&[a, b], infix, out);
        out.push_str(brackets[1]);
    }
}
