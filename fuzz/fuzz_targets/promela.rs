//! Any text is a model or is refused at a place in it, and reductions change no answer of a small model.

#![no_main]

use cltl::promela::{Model, is_promela};
use cltl::{Analysis, Claim, ErrorKind, Formula};
use cltl_fuzz::{assert_short, confirmed_bounds, limits, within_limits};

fn check(model: &Model) -> Option<()> {
    let reduced = Analysis::new(model).limits(limits().max_memory(64 << 20)).stop_early(false);
    let full = reduced.clone().reductions(false);
    if let Err(error) = full.explore() {
        if error.kind() == ErrorKind::System {
            assert_short(&error.system_error().expect("a fault has a cause"));
            assert!(reduced.check(&Formula::constant(true)).is_err(), "the reduction hides a fault");
        }
        return None;
    }
    let moves: Formula = r#"count("moves(0)")"#.parse().expect("this is a formula");
    let [expected, found] = [&full, &reduced].map(|analysis| confirmed_bounds(analysis, (&moves).into()));
    for (expected, found) in expected?.iter().zip(&found?) {
        assert_eq!(expected.value(), found.value(), "the reduction changes a bound");
        if let Some(witness) = found.witness() {
            assert!(!witness.trace(model).to_string().is_empty());
        }
    }
    for property in model.properties() {
        // A claim may fault, or have a side effect.
        let expected = full.verdicts([Claim::property(property)]).ok()?;
        let found = within_limits(reduced.verdicts([Claim::property(property)]))?;
        assert_eq!(expected[0].holds(), found[0].holds(), "the reduction changes a verdict");
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    _ = is_promela(&text);
    match Model::parse(&text) {
        Ok(model) => {
            model.warnings().iter().for_each(assert_short);
            // The first line, less its `//`, doubles as a proposition.
            if let Err(error) = model.expression(&text.lines().next().unwrap_or_default().replace("//", "")) {
                assert_short(&error);
            }
            check(&model);
        }
        Err(error) => {
            assert_short(&error);
            let lines = 1 + text.matches(['\n', '\r']).count();
            assert!(error.place().is_none_or(|place| place.line() <= lines), "{error}");
        }
    }
});
