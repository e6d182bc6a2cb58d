//! Reading AIGER 1.9, binary and ASCII, in time and space linear in the file.
//!
//! The counts of the header only end loops. Each turn of a loop consumes input, and nothing is allocated ahead.

mod cursor;
mod renumber;
mod sections;

use cltl_logic::source::{cite, decode};

use self::cursor::Cursor;
use self::sections::Sections;
use crate::error::{Error, Kind};
use crate::netlist::{Entry, Netlist};

/// A line of the symbol table.
pub(crate) type Symbol = (Entry, Box<str>);

/// This much of a file tells what it is.
const OPENING: usize = 1 << 16;

/// What a file that starts with this text seems to be.
enum Guess {
    Ascii,
    Binary,
    Verilog,
    Other,
}

fn guess(text: &str) -> Guess {
    let mut words = text.split_ascii_whitespace();
    let (first, second) = (words.next(), words.next());
    let counts_follow = second.is_none_or(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let is_verilog = || {
        (text.contains("endmodule") || text.contains("posedge"))
            && text.split_ascii_whitespace().any(|word| word == "module")
    };
    match first {
        Some("aag") if counts_follow => Guess::Ascii,
        Some("aig") if counts_follow => Guess::Binary,
        _ if is_verilog() => Guess::Verilog,
        _ => Guess::Other,
    }
}

pub(crate) fn recognizes(bytes: &[u8]) -> bool {
    bytes.starts_with(b"aig ")
        || decode(&bytes[..bytes.len().min(OPENING)]).is_ok_and(|text| !matches!(guess(&text), Guess::Other))
}

pub(crate) fn read(bytes: &[u8]) -> Result<(Netlist, Vec<Symbol>), Error> {
    if bytes.starts_with(b"aig ") {
        return read_from(Cursor::new(bytes, true));
    }
    let text = decode(bytes).map_err(|error| Kind::Decode(error.to_string()))?;
    match guess(&text) {
        Guess::Ascii => read_from(Cursor::new(text.as_bytes(), false)),
        Guess::Binary => Err(Kind::Mangled.into()),
        Guess::Verilog => Err(Kind::Verilog.into()),
        Guess::Other if text.trim().is_empty() => Err(Kind::Empty.into()),
        Guess::Other => Err(Kind::NotAiger.into()),
    }
}

fn read_from(mut cursor: Cursor<'_>) -> Result<(Netlist, Vec<Symbol>), Error> {
    let sections = Sections::read(&mut cursor)?;
    let netlist = renumber::netlist(sections, &cursor)?;
    let symbols = symbols(&mut cursor, &netlist)?;
    Ok((netlist, symbols))
}

/// Reads up to the comments, which start with a lone `c`.
fn symbols(cursor: &mut Cursor<'_>, netlist: &Netlist) -> Result<Vec<Symbol>, Error> {
    let mut symbols = Vec::new();
    while let Some(line) = cursor.line() {
        // Lines cannot be counted past binary data.
        let refuse =
            |kind: Kind| if cursor.binary { kind.into() } else { cursor.error_in(kind, line.span.clone()) };
        let text = String::from_utf8_lossy(line.text());
        let (head, name) = text.split_once([' ', '\t']).unwrap_or((&text, ""));
        let entry = Entry::parse(head);
        // ABC puts binary data of its own right after the `c`.
        if entry.is_none() && head.starts_with('c') {
            break;
        }
        if line.is_open && (cursor.binary || name.is_empty()) {
            return Err(refuse(Kind::OpenLine));
        }
        let Some(entry) = entry else {
            let expected = "a name such as `i0 reset`, or `c`, after the gates that the header counts";
            return Err(refuse(Kind::Syntax { expected, found: cite(&text) }));
        };
        let count = entry.section.len(netlist);
        if entry.index >= count {
            return Err(refuse(Kind::NoSuchEntry { entry, count }));
        }
        symbols.push((entry, name.trim().into()));
    }
    Ok(symbols)
}
