//! Small random models, most of whose steps are local, and formulas over them.

use proptest::prelude::*;
use proptest::sample::select;

/// Statements that no other process and no formula can see.
const LOCAL: &[&str] =
    &["l = 1 - l", "l = 0", "m = l", "m = (m + 1) % 3", "skip", "l == 0", "m != 2", "byte t@ = l"];

/// `$` is a number below 2. Each process has an `input` and an `output`, and owns the channel `mine`.
#[rustfmt::skip]
const MESSAGES: &[&str] = &[
    "output!l", "output!$", "output!$", "input?l", "input?l", "input?$", "input?_", "c!$", "c?l", "d!l", "d?m",
    "own[_pid % 2]!l", "own[(_pid + 1) % 2]?l", "own[l]!$", "mine!l", "mine?l", "r!$", "r?l", "nempty(input)",
    "nfull(output)", "empty(input)", "len(output) == $", "input?[$]",
];

#[rustfmt::skip]
const SHARED: &[&str] = &[
    "x = $", "x = l", "y = (y + 1) % 3", "l = x", "x == $", "y != $", "unread = m", "a[l] = $", "m = a[$]",
    "a[_pid % 2] = l", "atomic { scratch = m; l = scratch % 2 }",
];

#[rustfmt::skip]
const RARE: &[&str] = &[
    "timeout", "assert(x + y + l < 4)", "assert(m != 2 || l == 0)", "a[m] = 0", "_nr_pr < 3", "_nr_pr == 1",
    "atomic { _nr_pr < 3 -> run W(l, output) }", "P@mark", "P[0]:l == $", "_last == $", "output!!l", "input??$",
    "input?<l>", "output = d", "input = c", "output = r", "post!mine", "post!input", "post?output", "post?input",
    "l = scratch % 2", "goto mark", "false",
];

fn simple() -> impl Strategy<Value = String> {
    let statement =
        prop_oneof![8 => select(LOCAL), 6 => select(MESSAGES), 3 => select(SHARED), 2 => select(RARE)];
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
                "if :: A :: else -> B fi",
                "do :: A :: B od",
                "atomic { A; B }",
                "d_step { input?l; m = l }; A",
                "{ A } unless { B }",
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
        let locals = "bit l; byte m; chan mine = [1] of { bit }";
        format!("{locals}; start: l = 0; {before}; mark: m = m % 2; {after}{again}")
    })
}

pub(crate) fn model() -> impl Strategy<Value = String> {
    let clause = prop_oneof![10 => Just(""), 1 => select(&["provided (x == 0)", "priority 2"][..])];
    let starts = [
        "active proctype Q() CLAUSE { chan input = c, output = d; BODY }",
        "active proctype Q() CLAUSE { chan input = c, output = d; BODY } active proctype R() { d?_; x = 1 }",
        "proctype Q(chan input, output) CLAUSE { BODY } init { run Q(c, d) }",
    ];
    (body(), body(), clause, select(starts.to_vec())).prop_map(|(p, q, clause, start)| {
        format!(
            "bit x, a[2]; byte y, unread, scratch;
             chan c = [2] of {{ bit }}, d = [1] of {{ bit }}, own[2] = [1] of {{ bit }}, r = [0] of {{ bit }};
             chan post = [1] of {{ chan }};
             proctype W(bit l; chan output) {{ l = 1 - l; output!l }}
             active proctype P() {{ chan input = d, output = c; {p} }}
             {}",
            start.replace("CLAUSE", clause).replace("BODY", &q)
        )
    })
}

#[rustfmt::skip]
const STATES: &[&str] = &[
    "x", "x", "y == 0", "y == 2", "a[0]", "P@mark", "Q@mark", "Q@start", "P:l", "Q:m == 1", "len(c) > 0", "full(d)",
    "c?[1]", "unread == 1", "scratch == 1", "enabled(P)", "deadlock", "timeout", "_nr_pr == 2",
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
    "!sends(c)",
    "sends(P:output)",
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
