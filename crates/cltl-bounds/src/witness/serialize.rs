//! Reading a witness back, with the checks that its methods rely on.

use std::ops::Range;

use cltl_logic::Word;
use serde::de::{Deserialize, Deserializer, Error};

use super::{Step, Witness};

#[derive(serde::Deserialize)]
struct Parts<S, A> {
    steps: Vec<Step<S, A>>,
    word: Word,
    loops: Vec<Range<usize>>,
}

impl<'de, S: Deserialize<'de>, A: Deserialize<'de>> Deserialize<'de> for Witness<S, A> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Parts { steps, word, loops } = Parts::deserialize(deserializer)?;
        if steps.len() != word.prefix().len() + word.cycle().len() {
            return Err(D::Error::custom("a witness needs one letter for each step"));
        }
        if loops.iter().any(|turn| turn.is_empty() || turn.end > steps.len())
            || !loops.is_sorted_by_key(|turn| turn.end)
        {
            return Err(D::Error::custom("the loops of a witness must be runs of its steps, in order"));
        }
        Ok(Self::from_parts(steps, word, loops))
    }
}
