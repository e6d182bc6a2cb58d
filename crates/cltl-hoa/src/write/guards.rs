//! Guards as label expressions.
//!
//! A sum of products reads best, but can be exponentially longer than the decision diagram. Where it is
//! long, each node of the diagram becomes an alias instead.

use std::fmt::Write;

use cltl_automata::Guard;
use cltl_guard::{Bdd, BddRef, Decision, decisions};
use hashbrown::HashMap;

const MAX_PRODUCTS: usize = 256;
/// No sum of products is sought for a larger diagram.
const MAX_NODES: usize = 1 << 13;

#[derive(Default)]
pub(super) struct GuardTexts {
    aliases: String,
    /// The number of the alias for each guard that has one.
    named: HashMap<Guard, usize>,
    alias_count: usize,
}

impl GuardTexts {
    /// The header lines that the texts so far rely on.
    pub(super) fn aliases(&self) -> &str {
        &self.aliases
    }

    pub(super) fn text(&mut self, guard: &Guard) -> String {
        if let Some(alias) = self.named.get(guard) {
            return format!("@g{alias}");
        }
        single_product(guard).or_else(|| sum_of_products(guard)).unwrap_or_else(|| self.define(guard))
    }

    fn define(&mut self, guard: &Guard) -> String {
        let first = self.alias_count;
        for node in decisions(guard) {
            let branch = |(sign, child): (&str, BddRef)| match child.node() {
                Some(index) => Some(format!("{sign}{}&@g{}", node.variable, first + index)),
                None => (child == BddRef::TRUE).then(|| format!("{sign}{}", node.variable)),
            };
            let branches: Vec<_> =
                [("!", node.low), ("", node.high)].into_iter().filter_map(branch).collect();
            // Writing to a string cannot fail.
            let _ = writeln!(self.aliases, "Alias: @g{} {}", self.alias_count, branches.join(" | "));
            self.alias_count += 1;
        }
        self.named.insert(guard.clone(), self.alias_count - 1);
        format!("@g{}", self.alias_count - 1)
    }
}

fn product(literals: impl Iterator<Item = (usize, bool)>) -> String {
    let mut text = String::new();
    for (index, value) in literals {
        let _ =
            write!(text, "{}{}{index}", if text.is_empty() { "" } else { "&" }, if value { "" } else { "!" });
    }
    text
}

/// The text of a guard whose diagram has a single path, as that of every letter of a state space has.
fn single_product(guard: &Guard) -> Option<String> {
    let nodes = decisions(guard);
    if nodes.is_empty() {
        return Some(if guard.is_true() { "t" } else { "f" }.to_owned());
    }
    let forced = |node: &Decision| node.low == BddRef::FALSE || node.high == BddRef::FALSE;
    let literal = |node: &Decision| (node.variable as usize, node.low == BddRef::FALSE);
    nodes.iter().all(forced).then(|| product(nodes.iter().rev().map(literal)))
}

fn sum_of_products(guard: &Guard) -> Option<String> {
    if decisions(guard).len() > MAX_NODES {
        return None;
    }
    let mut bdd = Bdd::new();
    let cubes = bdd.import(guard).and_then(|function| bdd.cubes(function, MAX_PRODUCTS)).ok()?;
    Some(cubes.into_iter().map(|cube| product(cube.into_iter())).collect::<Vec<_>>().join(" | "))
}
