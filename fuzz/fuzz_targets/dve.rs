//! A model that compiles explores to a fault or to sound bounds, and its exported state space has the same.

#![no_main]

use cltl::dve::Model;
use cltl::{Analysis, ErrorKind, Formula};
use cltl_fuzz::{assert_short, confirmed_bounds, limits, within_limits};

fn check(model: &Model) -> Option<()> {
    let name = model.processes().next().map_or("deadlock".to_owned(), |process| format!("moves({process})"));
    let analysis = Analysis::new(model).limits(limits().max_memory(64 << 20));
    let export = match analysis.export(&[&name]) {
        Err(error) if error.kind() == ErrorKind::System => {
            assert_short(&error.system_error().expect("a fault has a cause"));
            return None;
        }
        result => within_limits(result)?,
    };
    let (statistics, space) = (export.statistics(), export.into_automaton());
    assert!(statistics.deadlocks() <= statistics.states());

    let wait = Formula::proposition(name).cost_eventually().always();
    let direct = confirmed_bounds(&analysis, (&wait).into())?;
    let exported = confirmed_bounds(&Analysis::new(&space).limits(limits()), (&wait).into())?;
    for (direct, exported) in direct.iter().zip(&exported) {
        assert_eq!(direct.value(), exported.value(), "the model and its state space differ");
        if let Some(witness) = direct.witness() {
            assert!(!witness.trace(model).to_string().is_empty());
        }
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Model::from_bytes(bytes) {
        Ok(model) => {
            model.warnings().iter().for_each(assert_short);
            // The first line, less its `//`, doubles as a proposition.
            let line = String::from_utf8_lossy(bytes).lines().next().unwrap_or_default().replace("//", "");
            if let Err(error) = model.expression(&line) {
                assert_short(&error);
            }
            match model.with_weak_fairness(bytes.len().is_multiple_of(2)) {
                Ok(model) => _ = check(&model),
                Err(error) => assert!(error.is_limit(), "{error}"),
            }
        }
        Err(error) => assert_short(&error),
    }
});
