//! Expressions over buses agree with the integers.

use cltl_aiger::Circuit;
use cltl_automata::System;
use proptest::prelude::*;
use proptest::sample::select;

use crate::plain::Plain;
use crate::{assert_says, seeded};

/// Buses `a` of four bits and `b` of two, which start at any value.
fn buses() -> Circuit {
    Plain { latches: vec![(0, None); 6], ..Plain::default() }
        .bus('l', 0, 4, "a")
        .bus('l', 4, 2, "b")
        .circuit()
}

/// A text, and its value for each of the 64 pairs of `a` and `b`.
type Term = (String, Vec<i128>);
type Unary = (&'static str, fn(i128) -> i128);
type Binary = (&'static str, fn(i128, i128) -> i128);

const LEAVES: &[Binary] = &[
    ("a", |a, _| a),
    ("b", |_, b| b),
    ("0", |_, _| 0),
    ("3", |_, _| 3),
    ("4'b1010", |_, _| 10),
    ("0x1_1", |_, _| 17),
    ("a[2]", |a, _| a >> 2 & 1),
    ("a[3:1]", |a, _| a >> 1),
    ("a[b + 1]", |a, b| a >> (b + 1) & 1),
    ("~a", |a, _| 15 - a),
    ("&b", |_, b| (b == 3).into()),
    ("^a", |a, _| (a.count_ones() % 2).into()),
    ("$signed(a)", |a, _| if a < 8 { a } else { a - 16 }),
    ("countones(a ^ b)", |a, b| (a ^ b).count_ones().into()),
    ("a << b", |a, b| a << b),
    ("-a >> b", |a, b| -a >> b),
    ("a + b * 2 == 7 || a & 1 < b && !b[0]", |a, b| {
        (a + b * 2 == 7 || a & i128::from(1 < b) != 0 && b % 2 == 0).into()
    }),
    ("b ? a - 1 - b : a | 1 ^ 3", |a, b| if b != 0 { a - 1 - b } else { a | 2 }),
];
const UNARY: &[Unary] = &[
    ("-(#)", |x| -x),
    ("!(#)", |x| (x == 0).into()),
    ("|(#)", |x| (x != 0).into()),
    ("(#) / 3", |x| x / 3),
    ("(#) % 4", |x| x % 4),
    ("(#) % 5", |x| x % 5),
];
const BINARY: &[Binary] = &[
    ("+", |x, y| x + y),
    ("-", |x, y| x - y),
    ("*", |x, y| x * y),
    ("&", |x, y| x & y),
    ("|", |x, y| x | y),
    ("^", |x, y| x ^ y),
    ("==", |x, y| (x == y).into()),
    ("!=", |x, y| (x != y).into()),
    ("<", |x, y| (x < y).into()),
    ("<=", |x, y| (x <= y).into()),
    (">", |x, y| (x > y).into()),
    (">=", |x, y| (x >= y).into()),
    ("&&", |x, y| (x != 0 && y != 0).into()),
    ("||", |x, y| (x != 0 || y != 0).into()),
];

fn terms() -> impl Strategy<Value = Term> {
    let leaves =
        select(LEAVES).prop_map(|(text, f)| (text.to_owned(), (0..64).map(|n| f(n % 16, n / 16)).collect()));
    leaves.prop_recursive(3, 8, 2, |inner: BoxedStrategy<Term>| {
        let unary = (select(UNARY), inner.clone())
            .prop_map(|((form, f), (text, xs))| (form.replace('#', &text), xs.into_iter().map(f).collect()));
        let binary =
            (select(BINARY), inner.clone(), inner).prop_map(|((sign, f), (left, xs), (right, ys))| {
                (format!("({left}) {sign} ({right})"), xs.into_iter().zip(ys).map(|(x, y)| f(x, y)).collect())
            });
        prop_oneof![1 => unary, 3 => binary]
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_quantity_is_the_integer_that_it_spells((text, expected) in terms()) {
        let circuit = buses();
        let (quantity, pair) = (circuit.quantity(&text).unwrap(), circuit.expression("a + 16 * b").unwrap());
        for state in circuit.initial_states() {
            let expected = expected[pair.value(&state, None).unwrap() as usize];
            prop_assert_eq!(quantity.value(&state, None).ok(), i64::try_from(expected).ok());
        }
    }
}

#[test]
fn what_has_no_clear_meaning_is_refused() {
    for (text, message) in [
        ("1 < a < 3", "do not chain"),
        ("a / b", "a divisor must be a constant"),
        ("a % 0", "a divisor must be a constant"),
        ("~(a + 1)", "a number with a width"),
        ("a[1:2]", "the higher one first"),
        ("a[b - 1]", "could be negative"),
        ("a == 2'd4", "found `2'd4`"),
        ("a == 4'b1x", "found `4'b1x`"),
        ("$past(a)", "the only functions"),
        ("a ==", "found the end"),
        ("a @ b", "expected an operator, found `@`"),
    ] {
        assert_says(buses().expression(text).unwrap_err(), message);
    }
}

#[test]
fn a_huge_expression_stops_at_a_limit() {
    let deep = "(".repeat(100_000);
    for text in
        [&deep, &"-".repeat(100_000), "1 << (a << 20)", "(a << 9000) * (a << 9000)", &"a*".repeat(9000)]
    {
        assert!(buses().expression(text).unwrap_err().is_limit());
    }
    let circuit = buses();
    assert_says(
        circuit.expression("1 << 63").unwrap().value(&circuit.initial_states()[0], None).unwrap_err(),
        "64 bits",
    );
}
