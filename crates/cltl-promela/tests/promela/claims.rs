use cltl_bounds::{Analysis, Claim, Error};

use crate::space::model;

/// `x` is 0, 0, 1, 1, 2, 2, 0 and so on: a guard and an assignment for each value.
const COUNTER: &str = "byte x, a[2]; active proctype P() { do :: x < 2 -> x++ :: x == 2 -> top: x = 0 od }";

fn verdicts(text: &str) -> Result<Vec<(String, bool)>, Error> {
    let model = model(text);
    let analysis = Analysis::new(&model);
    let check = |property| {
        let verdict = analysis.verdicts([Claim::property(property)])?.remove(0);
        if !verdict.holds() {
            analysis.verify_verdict(Claim::property(property), &verdict)?;
        }
        Ok((property.name().to_owned(), verdict.holds()))
    };
    model.properties().iter().map(check).collect()
}

fn holds(claim: &str) -> bool {
    verdicts(&format!("{COUNTER}\n{claim}")).unwrap_or_else(|error| panic!("{claim}: {error}"))[0].1
}

#[test]
fn each_claim_has_a_verdict_under_its_name() {
    let found =
        verdicts(&format!("{COUNTER} never {{ x == 1 }} ltl low {{ [] (x < 2) }} ltl {{ []<> P@top }}"));
    let expected = [("never_0", true), ("low", false), ("ltl_0", true)];
    assert_eq!(found.unwrap(), expected.map(|(name, holds)| (name.to_owned(), holds)));
}

#[test]
fn an_implication_guards_an_index() {
    assert!(holds("ltl { [] (x < 2 -> a[x] == 0) }"));
}

#[test]
fn a_claim_keeps_the_macros_of_its_own_line() {
    let claims = "#define p (x < 3)\nltl { [] p }\n#undef p\n#define p (x < 2)\n#define x (x + 5)";
    assert!(holds(claims));
}

#[test]
fn a_never_claim_is_violated_where_it_ends_or_an_assertion_fails() {
    assert!(!holds("never { x == 0; x == 0; x == 1 }"));
    assert!(holds("never { x == 0; x == 1 }"));
    assert!(!holds("never { do :: assert(x < 2) od }"));
    assert!(holds("never { do :: assert((x < 2 -> a[x] : 0) == 0) od }"));
}

#[test]
fn a_never_claim_is_violated_by_a_cycle_through_accept() {
    assert!(!holds("never { a: do :: x == 2 -> goto accept :: true od; accept: x == 2; goto a }"));
    assert!(holds("never { do :: x == 2 -> break :: true od; accept: do :: x == 2 od }"));
}

#[test]
fn else_and_escapes_exclude_the_other_options_of_a_claim() {
    assert!(holds("never { do :: x < 2 :: else -> assert(x == 2 || x == 0) od }"));
    assert!(!holds("never { do :: x < 2 :: else -> break od }"));
    assert!(holds("never { { do :: assert(x < 2) od } unless { x == 2; false } }"));
}

#[test]
fn an_atomic_sequence_of_a_claim_sees_one_state() {
    assert!(holds("never { do :: atomic { x == 1 -> assert(x == 1) } :: true od }"));
    assert!(!holds("never { do :: x == 1 -> assert(x == 1) :: true od }"));
    assert!(holds("never { skip; atomic { x == 0; x == 1 } }"));
    assert!(!holds("never { d_step { x == 0; x == 1 }; false }"));
    assert!(holds("never { do :: d_step { if :: x < 3 :: true -> assert(false) fi } od }"));
}

#[test]
fn a_claim_with_a_side_effect_is_refused_only_when_it_is_checked() {
    for claim in ["never { do :: x++ od }", "chan c = [1] of { bit }; never { c?1 }"] {
        let text = format!("{COUNTER} {claim}");
        assert_eq!(Analysis::new(&model(&text)).explore().unwrap().states(), 6);
        let error = verdicts(&text).unwrap_err();
        let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
        assert!(
            causes.map(ToString::to_string).any(|text| text.contains("may only read the state")),
            "{error}"
        );
    }
}
