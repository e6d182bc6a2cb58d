//! The values that commands and options stand for.

use std::time::Duration;

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use cltl::translate::Reduction;
use cltl::{DeadEnds, Jump, Logic, Strategy};

/// Which bound is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extreme {
    Sup,
    Inf,
}

/// How many behaviours must satisfy a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Every,
    Some,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum LogicName {
    /// LTL<=: 0 where it holds, infinite elsewhere
    #[default]
    AtMost,
    /// LTL>: infinite where it holds, 0 elsewhere
    MoreThan,
}

impl From<LogicName> for Logic {
    fn from(name: LogicName) -> Self {
        match name {
            LogicName::AtMost => Self::AtMost,
            LogicName::MoreThan => Self::MoreThan,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum DeadEndsName {
    /// The state repeats for ever
    Repeat,
    /// A run that ends there is not a behaviour
    Drop,
}

impl From<DeadEndsName> for DeadEnds {
    fn from(name: DeadEndsName) -> Self {
        match name {
            DeadEndsName::Repeat => Self::Repeat,
            DeadEndsName::Drop => Self::Drop,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum StrategyName {
    /// The fastest direct algorithm that fits
    #[default]
    Auto,
    /// The refinement loop of the paper
    Cegar,
}

impl From<StrategyName> for Strategy {
    fn from(name: StrategyName) -> Self {
        match name {
            StrategyName::Auto => Self::Auto,
            StrategyName::Cegar => Self::Cegar,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum JumpName {
    /// The exact value of the word found
    #[default]
    Word,
    /// The value of the one run found
    Run,
}

impl From<JumpName> for Jump {
    fn from(name: JumpName) -> Self {
        match name {
            JumpName::Word => Self::Word,
            JumpName::Run => Self::Run,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum EmptinessName {
    /// By strongly connected components
    #[default]
    Scc,
    /// By nested depth-first search
    #[value(alias = "ndfs")]
    NestedDfs,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum FormatName {
    /// HOA, with an extension if there are counters
    #[default]
    Hoa,
    /// A picture for Graphviz
    Dot,
}

/// The name under `--without` for rewriting the formula.
pub(crate) const SIMPLIFICATION: &str = "simplification";

/// `DominatedEdges` as `dominated-edges`.
pub(crate) fn reduction_name(reduction: Reduction) -> String {
    let mut name = String::new();
    for letter in format!("{reduction:?}").chars() {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

pub(super) fn reductions() -> PossibleValuesParser {
    let names = Reduction::ALL.iter().map(|&reduction| reduction_name(reduction));
    PossibleValuesParser::new(std::iter::once(SIMPLIFICATION.to_owned()).chain(names))
}

/// A number that is not negative, and the unit after it in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    Some((text[..text.len() - unit.len()].parse().ok()?, unit.trim().to_ascii_lowercase()))
}

pub(super) fn size(text: &str) -> Result<u64, &'static str> {
    let bytes = quantity(text).and_then(|(number, unit)| {
        let unit = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == unit)?;
        Some((number * 1024f64.powi(power as i32)) as u64)
    });
    bytes.ok_or("expected a size such as 512M or 4G")
}

pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let time = quantity(text).and_then(|(number, unit)| {
        let seconds = match unit.as_str() {
            "ms" => 0.001,
            "" | "s" => 1.0,
            "m" | "min" => 60.0,
            "h" => 3600.0,
            _ => return None,
        };
        Duration::try_from_secs_f64(number * seconds).ok()
    });
    time.ok_or("expected a time such as 30, 500ms, 10m or 2h")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_count_in_powers_of_1024() {
        assert_eq!(
            ["100", "2k", "512M", "1.5GiB", "4 gb"].map(size),
            [100, 2048, 512 << 20, 3 << 29, 4 << 30].map(Ok)
        );
        assert!(["", "G", "-1", "4X", "1.2.3M"].map(size).iter().all(Result::is_err));
    }

    #[test]
    fn a_bare_time_is_in_seconds() {
        let times = ["30", "0.5s", "250ms", "2m", "1h"].map(duration);
        assert_eq!(times, [30_000, 500, 250, 120_000, 3_600_000].map(|ms| Ok(Duration::from_millis(ms))));
        assert!(["", "soon", "-3", "1e400", "3 days"].map(duration).iter().all(Result::is_err));
    }
}
