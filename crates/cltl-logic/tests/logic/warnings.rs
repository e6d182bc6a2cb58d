//! Text that parses, and may not mean what its writer intended.

use cltl_logic::WarningKind::*;
use cltl_logic::{Formula, Warning, WarningKind, parse_formulas};

fn summary(warnings: Vec<Warning>) -> Vec<(WarningKind, usize)> {
    warnings.iter().map(|warning| (warning.kind(), warning.place().column())).collect()
}

#[test]
fn a_warning_is_given_only_where_it_applies() {
    for (text, alone, on_a_model) in [
        ("G(a -> F<= b[0]) & x & y=0 & \"tt\"", &[][..], &[][..]),
        ("a + b * c", &[], &[]),
        ("a + !(x) + y", &[], &[(Arithmetic, 3)]),
        ("a + b * \"x\"", &[], &[(Arithmetic, 7)]),
        ("x + y=0", &[], &[(EqualsZero, 6)]),
        ("G(x & 1) & a & 1", &[], &[(Bitwise, 5)]),
        ("0 == x & 1", &[(Uninterpreted, 1), (Bitwise, 8)], &[(Bitwise, 8)]),
        ("count(a) + count(b)", &[(CostArithmetic, 10)], &[(CostArithmetic, 10)]),
        ("a U tt | ff", &[(ConstantName, 5)], &[]),
        ("x == 1 & x == 2", &[(Uninterpreted, 1)], &[]),
        ("F total(a)", &[(Uninterpreted, 3)], &[]),
        ("Req->Ack[0]", &[(Uninterpreted, 1)], &[]),
        ("Greq[0]", &[(OperatorLetter, 1)], &[]),
        ("eventually Ready", &[(OperatorLetter, 12)], &[]),
        ("always Up", &[(OperatorLetter, 8)], &[]),
    ] {
        let (_, warnings) = Formula::parse_with_warnings(text).unwrap();
        assert_eq!(summary(warnings.without_model()), alone, "{text}");
        assert_eq!(summary(warnings.for_model(|name| matches!(name, "x" | "y"))), on_a_model, "{text}");
    }
}

#[test]
fn a_warning_says_how_the_text_was_read() {
    let (_, warnings) = Formula::parse_with_warnings("count(a) + count(b)").unwrap();
    let printed = warnings.without_model()[0].to_string();
    assert!(
        printed.starts_with("line 1, column 10: `+` means `|`") && printed.contains("not their sum"),
        "{printed}"
    );
}

#[test]
fn warnings_of_a_file_have_its_places() {
    let lines = parse_formulas("#define busy (x == 1)\nG a\n  /* why */ busy U ff # it's\n").unwrap();
    assert!(lines[0].warnings().without_model().is_empty());
    let warnings = lines[1].warnings().without_model();
    assert!(warnings.iter().all(|warning| warning.place().line() == 3));
    assert_eq!(summary(warnings), [(IgnoredDefinition, 13), (ConstantName, 20)]);
}
