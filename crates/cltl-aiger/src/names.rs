//! What the names of the symbol table mean.
//!
//! A symbol is a name as a whole. Yosys lists all the names of a signal in one symbol, so each word is a name too.
//! Names of the form `bus[3]` make up a bus.
//!
//! With `write_aiger -zinit`, Yosys lets every latch start at 0. It stores a register that starts at 1 inverted,
//! under `!name`, and takes the first value of one that may start anywhere from an input `init:name`. Both are
//! undone here, so that `name` is the register of the design.

use std::collections::BTreeMap;

use cltl_logic::source::{cite, nearest};
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;

use crate::error::Kind;
use crate::netlist::{Entry, Lit, Netlist, Section};
use crate::read::Symbol;

/// A message lists this many names.
const LISTED: usize = 8;

/// Where a name was found. Of several meanings, the earliest kind wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Symbol,
    Word,
    /// Put together from a latch and its `init:` input.
    Rebuilt,
    /// The label of a property or a constraint.
    Label,
}

#[derive(Clone, Copy, Debug)]
struct Meaning {
    lit: Lit,
    entry: Entry,
    source: Source,
    /// Another signal with as good a claim to the name.
    rival: Option<Entry>,
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    symbols: HashMap<Entry, Box<str>>,
    signals: IndexMap<Box<str>, Meaning, DefaultHashBuilder>,
    /// The bits of each bus, as positions in `signals`.
    buses: HashMap<String, BTreeMap<usize, usize>>,
}

/// `("bus", 3)` for `bus[3]`.
pub(crate) fn split_index(name: &str) -> Option<(&str, usize)> {
    let (bus, digits) = name.strip_suffix(']')?.rsplit_once('[')?;
    let plain = !bus.is_empty() && !bus.contains(' ') && digits.bytes().all(|byte| byte.is_ascii_digit());
    Some((bus, digits.parse::<u32>().ok().filter(|_| plain)? as usize))
}

/// A word of a symbol as a name, and whether it stands for the negation of the signal.
fn alias(word: &str) -> (&str, bool) {
    word.strip_prefix('!')
        .filter(|name| !name.is_empty() && !name.contains(' '))
        .map_or((word, false), |name| (name, true))
}

/// The names that a symbol lists. One such as `x == 3` is a single name.
fn words(symbol: &str) -> impl Iterator<Item = &str> {
    let is_name = |word: &str| alias(word).0.starts_with(|c: char| c.is_alphabetic() || "_$\\".contains(c));
    let is_list = symbol.split_whitespace().all(is_name);
    symbol.split(move |c: char| is_list && c.is_whitespace()).filter(|word| !word.is_empty())
}

impl Names {
    /// It may add gates to `netlist`.
    pub(crate) fn new(symbols: Vec<Symbol>, netlist: &mut Netlist) -> Self {
        let mut names = Self::default();
        names.signals.reserve(symbols.len());
        for (entry, symbol) in &symbols {
            let Some(lit) = entry.signal(netlist) else { continue };
            let several = words(symbol).nth(1).is_some();
            let source = |source| match entry.section {
                Section::Input | Section::Latch | Section::Output => source,
                _ => Source::Label,
            };
            if several {
                names.add(symbol, lit, *entry, source(Source::Symbol));
            }
            for (name, negated) in words(symbol).map(alias) {
                let source = source(if several { Source::Word } else { Source::Symbol });
                names.add(name, lit.negated_if(negated), *entry, source);
            }
        }
        names.rebuild_uninitialized(&symbols, netlist);
        names.symbols = symbols.into_iter().filter(|(_, symbol)| !symbol.is_empty()).collect();
        names
    }

    fn add(&mut self, name: &str, lit: Lit, entry: Entry, source: Source) {
        let meaning = Meaning { lit, entry, source, rival: None };
        let slot = self.signals.entry(name.into());
        if let Some((bus, index)) = split_index(name) {
            self.buses.entry_ref(bus).or_default().insert(index, slot.index());
        }
        let known = slot.or_insert(meaning);
        if source < known.source {
            *known = meaning;
        } else if source == known.source && lit != known.lit {
            known.rival = Some(entry);
        }
    }

    /// Makes the name of each latch with an `init:` input mean that input in the first cycle.
    fn rebuild_uninitialized(&mut self, symbols: &[Symbol], netlist: &mut Netlist) {
        let started =
            netlist.latches.iter().position(|latch| latch.next == Lit::TRUE && latch.initial == Some(false));
        let Some(started) = started.map(|index| netlist.latch(index)) else { return };
        for (entry, symbol) in symbols.iter().filter(|(entry, _)| entry.section == Section::Input) {
            for name in words(symbol).filter_map(|word| word.strip_prefix("init:")) {
                let Some(meaning) = self.signals.get_mut(name) else { continue };
                if meaning.entry.section == Section::Latch && meaning.source != Source::Rebuilt {
                    let [later, first, neither] =
                        [0, 1, 2].map(|offset| netlist.gate(netlist.gates.len() + offset));
                    netlist.gates.extend([[started, meaning.lit], [!started, netlist.input(entry.index)]]);
                    netlist.gates.push([!later, !first]);
                    *meaning = Meaning { lit: !neither, source: Source::Rebuilt, rival: None, ..*meaning };
                }
            }
        }
    }

    /// The signal that `name` means, by the symbol table or else by position, as in `l3`.
    pub(crate) fn signal(&self, name: &str, netlist: &Netlist) -> Result<Option<Lit>, Kind> {
        match self.signals.get(name) {
            Some(&Meaning { entry, rival: Some(rival), .. }) => {
                Err(Kind::Ambiguous { name: name.to_owned(), entries: [entry, rival] })
            }
            Some(meaning) => Ok(Some(meaning.lit)),
            None if self.buses.contains_key(name) => Ok(None),
            None => Ok(Entry::parse(name).and_then(|entry| entry.signal(netlist))),
        }
    }

    /// The bits of a signal or a whole bus, lowest first.
    pub(crate) fn value(&self, name: &str, netlist: &Netlist) -> Result<Option<Vec<Lit>>, Kind> {
        match self.signal(name, netlist)? {
            Some(lit) => Ok(Some(vec![lit])),
            None => self.top_bit(name).map(|top| self.bits(name, 0, top, netlist)).transpose(),
        }
    }

    /// The highest index of a bus.
    pub(crate) fn top_bit(&self, bus: &str) -> Option<usize> {
        Some(*self.buses.get(bus)?.last_key_value()?.0)
    }

    /// Bits `low` to `high` of a bus. Synthesis drops the bits that are constant or unused, and their value is
    /// not known here, so a missing one is an error.
    pub(crate) fn bits(
        &self,
        bus: &str,
        low: usize,
        high: usize,
        netlist: &Netlist,
    ) -> Result<Vec<Lit>, Kind> {
        let bit = |index| {
            let name = self.buses.get(bus).and_then(|bits| self.signals.get_index(*bits.get(&index)?));
            let lit = name.map(|(name, _)| self.signal(name, netlist)).transpose()?.flatten();
            lit.ok_or_else(|| Kind::Gap { name: bus.to_owned(), missing: index })
        };
        (low..=high).map(bit).collect()
    }

    pub(crate) fn symbol(&self, entry: Entry) -> Option<&str> {
        self.symbols.get(&entry).map(|symbol| &**symbol)
    }

    /// The positions in `section` that have a symbol, in no order.
    pub(crate) fn named(&self, section: Section) -> impl Iterator<Item = usize> {
        self.symbols.keys().filter(move |entry| entry.section == section).map(|entry| entry.index)
    }

    /// The names that mean `entry` and nothing else, each with whether it means the negation.
    pub(crate) fn aliases(&self, entry: Entry, netlist: &Netlist) -> impl Iterator<Item = (&str, bool)> {
        let lit = entry.signal(netlist);
        self.symbol(entry).into_iter().flat_map(words).map(alias).filter(move |&(name, negated)| {
            self.signals.get(name).is_some_and(|meaning| {
                let same = meaning.entry == entry || Some(meaning.lit.negated_if(negated)) == lit;
                same && meaning.rival.is_none()
            })
        })
    }

    /// The name under which `entry` is shown, and whether it means the negation: the one that is highest in the
    /// hierarchy of modules.
    pub(crate) fn label(&self, entry: Entry, netlist: &Netlist) -> (String, bool) {
        match self.aliases(entry, netlist).min_by_key(|(name, _)| name.matches('.').count()) {
            Some((name, negated)) => (name.to_owned(), negated),
            None => (entry.to_string(), false),
        }
    }

    /// The single signals and the buses, each once, in the order of the file.
    pub(crate) fn wholes(&self) -> impl Iterator<Item = &str> {
        self.signals.keys().enumerate().filter_map(|(position, name)| match split_index(name) {
            Some((bus, _)) => {
                let first = self.buses[bus].values().next() == Some(&position);
                (first && !self.signals.contains_key(bus)).then_some(bus)
            }
            None => words(name).nth(1).is_none().then_some(name),
        })
    }

    pub(crate) fn unknown(&self, name: &str, netlist: &Netlist) -> Kind {
        let list = |names: &mut dyn Iterator<Item = &str>| names.map(cite).collect::<Vec<_>>().join(", ");
        let (stem, _) = split_index(name).unwrap_or((name, 0));
        let near = nearest(stem, self.wholes());
        let advice = if let Some((bits, top)) = self.buses.get(stem).zip(self.top_bit(stem)) {
            format!("; it has {} bits of {}, and the highest is {top}", bits.len(), cite(stem))
        } else if let Some(Entry { section, .. }) =
            Entry::parse(name).filter(|entry| entry.section != Section::Justice)
        {
            format!("; it has {} {}, counted from 0", section.len(netlist), section.plural())
        } else if self.signals.is_empty() {
            "; the file has no names, so write `i0`, `l0` or `o0`, or give Yosys `write_aiger -symbols`"
                .to_owned()
        } else if near.is_empty() {
            let more = if self.wholes().nth(LISTED).is_some() { " and more" } else { "" };
            let known = list(&mut self.wholes().take(LISTED));
            format!("; it has {known}{more}. Only ports and registers keep their names")
        } else {
            format!("; did you mean {}?", list(&mut near.iter().map(String::as_str)))
        };
        Kind::Unknown { name: name.to_owned(), advice }
    }
}
