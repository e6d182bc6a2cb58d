//! Small random models, most of whose steps are local, and formulas over them.

use proptest::prelude::*;
use proptest::sample::select;

/// Statements that no other process and no formula can see.
const LOCAL: &[&str] =
    &["l = 1 - l", "l = 0", "m = l", "m = (m + 1) % 3", "skip", "l == 0", "m != 2", "byte t@ = l"];

/// `$` is a number below 2.
const SHARED: &[&str] = &[
    "x = $",
    "x = l",
    "y = (y + 1) % 3",
    "l = x",
    "x == $",
    "y != $",
    "unread = m",
    "a[l] = $",
    "m = a[$]",
    "c!$",
    "c!l",
    "c?l",
    "c?$",
    "c?_",
    "d!l",
    "d?m",
    "own[_pid % 2]!l",
    "own[(_pid + 1) % 2]?l",
    "r!$",
    "r?l",
    "nempty(c)",
    "len(d) == $",
    "c?[$]",
];

const RARE: &[&str] = &[
    "timeout",
    "assert(x + y + l < 4)",
    "assert(m != 2 || l == 0)",
    "a[m] = 0",
    "_nr_pr < 3",
    "atomic { _nr_pr < 3 -> run W(l) }",
    "P@mark",
    "P[0]:l == $",
    "_last == $",
    "c!!l",
    "c??$",
    "link = d",
    "link!$",
    "goto mark",
    "false",
];

fn simple() -> impl Strategy<Value = String> {
    let statement = prop_oneof![8 => select(LOCAL), 8 => select(SHARED), 1 => select(RARE)];
    (statement, 0..2_u8, any::<u32>()).prop_map(|(text, value, name)| {
        text.replace('$', &value.to_string()).replace("t@", &format!("t{name}"))
    })
}

fn sequence() -> impl Strategy<Value = String> {
    let statement = simple().prop_recursive(2, 6, 2, |inner| {
        let sequence = || prop::collection::vec(inner.clone(), 1..3).prop_map(|parts| parts.join("; "));
        let forms = select(
            &[
                "if :: A :: B fi",
                "if :: A :: B fi",
                "if :: l == 1 -> A :: else -> B fi",
                "if :: x == 1 -> A :: else -> B fi",
                "do :: A :: B; break od",
                "do :: A :: B od",
                "atomic { A; l = m % 2; B }",
                "d_step { y == 0; l = x; x = 1 - x }; A",
                "{ A } unless { y == 2; B }",
            ][..],
        );
        (forms, sequence(), sequence()).prop_map(|(form, first, second)| {
            form.replace('A', "\0").replace('B', &second).replace('\0', &first)
        })
    });
    prop::collection::vec(statement, 1..4).prop_map(|parts| parts.join("; "))
}

fn body() -> impl Strategy<Value = String> {
    (sequence(), sequence(), any::<bool>()).prop_map(|(before, after, loops)| {
        let again = if loops { "; goto start" } else { "" };
        format!("{{ bit l; byte m; start: l = 0; {before}; mark: m = m % 2; {after}{again} }}")
    })
}

pub(crate) fn model() -> impl Strategy<Value = String> {
    let head = select(&["Q()", "Q()", "Q()", "Q()", "Q() provided (x == 0)", "Q() priority 2"][..]);
    (body(), body(), head).prop_map(|(p, q, head)| {
        format!(
            "bit x, a[2]; byte y, unread;
             chan c = [2] of {{ bit }}, d = [1] of {{ bit }}, own[2] = [1] of {{ bit }}, r = [0] of {{ bit }};
             chan link = [1] of {{ bit }};
             proctype W(bit l) {{ l = 1 - l; x = l }}
             active proctype P() {p}
             active proctype {head} {q}"
        )
    })
}

const STATES: &[&str] = &[
    "x",
    "x",
    "y == 0",
    "y == 2",
    "a[0]",
    "P@mark",
    "Q@mark",
    "Q@start",
    "P:l",
    "Q:m == 1",
    "len(c) > 0",
    "full(d)",
    "unread == 1",
    "enabled(P)",
    "deadlock",
    "_nr_pr == 2",
];

const EVENTS: &[&str] = &[
    "sends(c)",
    "receives(c)",
    "uses(d)",
    "uses(r)",
    "sends(own[0])",
    "moves(P)",
    "moves(Q)",
    "sends(c) && x",
];

/// `p` and `q` are about states, and `e` and `f` about steps. The last rows depend on invisible steps.
#[rustfmt::skip]
const FORMULAS: &[&str] = &[
    "true", "G {p}", "F {p}", "G F {p}", "F G {p}", "{p} U {q}", "G({p} -> F {q})", "G({e} -> F {f})", "G F {e}",
    "count({e})", "rises({p})", "between({e}, {p}, {q})", "between({e}, {f}, {p})", "count_until({e}, {f})",
    "bypass({p}, {q}, !{p})",
    "wait({p}, {q})", "longest({p})", "F<= {p}", "F<= {e}", "count({p})", "G({p} -> X {q})", "G({p} -> {e})",
    "G F !{e}", "rises({e})",
];

pub(crate) fn formula() -> impl Strategy<Value = String> {
    let atoms = [select(STATES), select(STATES), select(EVENTS), select(EVENTS)];
    (select(FORMULAS), atoms).prop_map(|(formula, atoms)| {
        let holes = ["{p}", "{q}", "{e}", "{f}"].into_iter().zip(atoms);
        holes.fold(formula.to_owned(), |text, (hole, atom)| text.replace(hole, &format!("\"{atom}\"")))
    })
}
