//! `auto`, `cegar`, `check` and the definitions must agree on a small system.

#![no_main]

use cltl::emptiness::NestedDfs;
use cltl::{Analysis, DeadEnds, Formula, Jump, Logic, System, Value};
use cltl_fuzz::generate::Choices;
use cltl_fuzz::graph::Graph;
use cltl_fuzz::{confirmed_bounds, limits, within_limits};

#[derive(Debug)]
struct Case {
    formula: Formula,
    logic: Logic,
    assumption: Option<Formula>,
    jump: Jump,
    nested_dfs: bool,
    dead_ends: DeadEnds,
    guards: bool,
    graph: Graph,
}

impl Case {
    fn new(choices: &mut Choices<'_>) -> Self {
        let [more_than, assumes, run, nested_dfs, repeat, guards] = [(); 6].map(|()| choices.flag());
        let formula = choices.formula(3, true);
        Self {
            formula: if more_than { !formula } else { formula },
            logic: if more_than { Logic::MoreThan } else { Logic::AtMost },
            graph: Graph::new(choices, guards),
            assumption: assumes.then(|| choices.formula(2, false)),
            jump: if run { Jump::Run } else { Jump::Word },
            nested_dfs,
            dead_ends: if repeat { DeadEnds::Repeat } else { DeadEnds::Drop },
            guards,
        }
    }

    fn run(&self, system: &impl System<Action: PartialEq>) -> Option<()> {
        let formula = &self.formula;
        let mut analysis = Analysis::new(system)
            .limits(limits())
            .plain_logic(self.logic)
            .jump(self.jump)
            .dead_ends(self.dead_ends);
        if self.nested_dfs {
            analysis = analysis.emptiness_check(NestedDfs::new());
        }
        if let Some(assumption) = &self.assumption {
            analysis = analysis.assume(assumption.clone());
        }
        let [sup, inf] = confirmed_bounds(&analysis, formula.into())?;
        assert_eq!(sup.is_vacuous(), inf.is_vacuous());
        assert_eq!(sup.witness().is_none(), sup.is_vacuous());
        assert!(inf.witness().is_some() || inf.value() == Value::Infinite);

        let bare = analysis.clone().witnesses(false);
        assert_eq!(within_limits(bare.sup(formula))?.value(), sup.value(), "the sup with no witness");
        assert_eq!(within_limits(bare.inf(formula))?.value(), inf.value(), "the inf with no witness");

        let assumed = |word: &_| self.assumption.iter().all(|it| it.holds_on(word, 0).expect("it is plain"));
        for word in self.graph.lassos().into_iter().filter(assumed) {
            let value = match self.logic {
                Logic::AtMost => formula.cost_on(&word),
                _ => formula.level_on(&word).map(|level| level.value()),
            };
            let value = value.expect("the formula is of this logic");
            assert!(!sup.is_vacuous(), "{word} is a behaviour");
            assert!((inf.value()..=sup.value()).contains(&value), "{word} has {value}: {inf} to {sup}");
        }

        // At 0 a level does not say whether the formula holds.
        let n = Value::Finite(2);
        let (all, some) = match self.logic {
            Logic::AtMost => (sup.value() <= n, inf.value() <= n),
            _ => (inf.value() >= n, sup.value() >= n),
        };
        for (verdict, expected, holds_on_witness) in
            [(analysis.check_at(formula, 2), all, false), (analysis.satisfy_at(formula, 2), some, true)]
        {
            let verdict = within_limits(verdict)?;
            assert_eq!(verdict.holds(), expected, "the verdict at 2, for {inf} to {sup}");
            if let Some(witness) = verdict.witness() {
                within_limits(analysis.replay(formula, witness));
                assert_eq!(formula.holds_on(witness.word(), 2).ok(), Some(holds_on_witness));
            }
        }
        Some(())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let case = Case::new(&mut Choices::new(bytes));
    if std::env::var_os("CLTL_FUZZ_SHOW").is_some() {
        eprintln!("{case:?}\n{}", cltl::hoa::to_string(&case.graph.automaton()));
    }
    if case.guards {
        case.run(&case.graph.automaton());
    } else {
        case.run(&case.graph.explicit());
    }
});
