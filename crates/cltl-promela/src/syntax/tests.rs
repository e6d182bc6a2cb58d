use std::fmt::Write;

use cltl_logic::Formula;

use super::ast::{Expr, ExprKind, Item, NESTING, Sequence, StatementKind};
use super::{Parsed, Source, is_promela, parse_model, parse_proposition};
use crate::error::Error;
use crate::preprocess::Options;

fn parse(text: &str) -> Parsed {
    parse_model(text, &Options::new()).unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(text: &str) -> Error {
    parse_model(text, &Options::new()).expect_err(text)
}

/// The body of the last process.
fn body(parsed: &Parsed) -> &Sequence {
    let mut bodies = parsed.items.iter().filter_map(|item| match item {
        Item::Process(process) => Some(&process.body),
        _ => None,
    });
    bodies.next_back().unwrap()
}

/// The text and the line of each statement of the last process, with blocks opened.
fn statements(text: &str) -> Vec<(String, usize)> {
    let parsed = parse(text);
    let mut pending: Vec<_> = body(&parsed).iter().rev().collect();
    let mut found = Vec::new();
    while let Some(statement) = pending.pop() {
        match &statement.kind {
            StatementKind::Block(inner) => pending.extend(inner.iter().rev()),
            _ => found.push((parsed.source.text(statement.span), parsed.source.line(statement.span).1)),
        }
    }
    found
}

fn texts(text: &str) -> String {
    statements(text).into_iter().map(|(text, _)| text).collect::<Vec<_>>().join(" | ")
}

/// An expression with every operator in parentheses.
fn grouped(expr: &Expr, source: &Source) -> String {
    match &*expr.kind {
        ExprKind::Chain(first, links) => links.iter().fold(grouped(first, source), |left, link| {
            format!("({left} {:?} {})", link.operator, grouped(&link.operand, source))
        }),
        ExprKind::Unary(operator, operand) => format!("({operator:?} {})", grouped(operand, source)),
        ExprKind::Number(value) => value.to_string(),
        _ => source.text(expr.span),
    }
}

fn proposition(model: &str, text: &str) -> (Expr, Source) {
    parse_proposition(text, &parse(model).source).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn operators_group_as_in_c() {
    for (text, expected) in [
        ("a - b - c * -d", "((a Subtract b) Subtract (c Multiply (Negate d)))"),
        ("a || b && c | d ^ e & f", "(a Or (b And (c BitOr (d BitXor (e BitAnd f)))))"),
        ("a & b == c < d << e + f", "(a BitAnd (b Equal (c Less (d ShiftLeft (e Add f)))))"),
        ("!a == (b + c) % d", "((Not a) Equal ((b Add c) Remainder d))"),
        ("'a' + '\\n' + 010 + true + 4294967295", "((((97 Add 10) Add 10) Add 1) Add -1)"),
    ] {
        let (expr, source) = proposition("", text);
        assert_eq!(grouped(&expr, &source), expected);
    }
}

#[test]
fn a_line_ends_a_statement_where_it_can() {
    for (text, expected) in [
        ("x = 1\n -2\n (y)\n !z", "x = 1 | -2 | (y) | !z"),
        ("x = 1 -\n 2; y = (1\n - 2)", "x = 1 - 2 | y = (1 - 2)"),
        (
            "byte a[2] = {1,\n2\n}\n a[0]++\n goto L\n L:\n skip",
            "byte a[2] = {1, 2 } | a[0]++ | goto L | skip",
        ),
        ("atomic { x } y", "atomic { x } | y"),
        ("for (i : 1..2)\n { x }\n run P\n ()", "for (i : 1..2) { x } | run P ()"),
        ("{ x }\n unless { y }", "{ x } unless { y }"),
        ("x;; -> y; L: ; M: N:", "x | y | L: | M: N:"),
    ] {
        assert_eq!(texts(&format!("init {{ {text} }}")), expected);
    }
    assert_eq!(
        texts("typedef T { byte a\n byte b }\n mtype:m = { u\n v } init { T\n t\n t.a }"),
        "T t | t.a"
    );
    assert!(refusal("init { x = 1 y = 2 }").to_string().contains("found `y`"));
}

#[test]
fn an_inline_is_text_at_the_line_of_its_body() {
    let text =
        "inline double(x) {\n y = x * 2\n}\ninline both(x) {\n double(x + 1)\n x++ }\ninit { both(a[\n0]) }";
    assert_eq!(statements(text), [("y = a[ 0] + 1 * 2".to_owned(), 2), ("a[ 0]++".to_owned(), 6)]);
}

#[test]
fn an_inline_returns_by_assignment() {
    let text = "inline next(x) { return x + 1 } init { skip\n s.a[b[0]].c = next(2) }";
    assert_eq!(texts(text), "skip | s.a[b[0]].c = 2 + 1");
}

#[test]
fn a_statement_shows_its_macros_unless_it_is_part_of_one() {
    let text =
        "#define N 3\n#define UP(x) x = x + N\n#define TWO a++; b--\ninit { c = N; UP( /* */ d);\n TWO }";
    let expected = [("c = N", 4), ("UP( d)", 4), ("a++", 5), ("b--", 5)];
    assert_eq!(statements(text), expected.map(|(text, line)| (text.to_owned(), line)));
}

#[test]
fn spin_lists_the_values_of_a_plain_select_only() {
    let listed = |text: &str| {
        let parsed = parse(&format!("#define N 3\ninline f() {{ select(i : 1..2) }} init {{ {text} }}"));
        format!("{:?}", body(&parsed)).contains("listed: true")
    };
    assert!(["select(i : 1 .. N)", "select(i2:100..132)"].into_iter().all(listed));
    for text in ["select(i : 0..33)", "select(i : 1..(2))", "select(i_2 : 1..2)", "select(i : 1..\n2)", "f()"]
    {
        assert!(!listed(text), "{text}");
    }
}

#[test]
fn a_colon_after_a_process_is_remote() {
    let model = "proctype P() { skip }";
    for text in ["P:x", "P[1]:x.y[2]", "init:x"] {
        assert!(matches!(*proposition(model, text).0.kind, ExprKind::RemoteVariable { .. }), "{text}");
    }
    assert!(matches!(*proposition(model, "(a -> b[1] : P[0]:x)").0.kind, ExprKind::Conditional { .. }));
    assert_eq!(texts("init { Q: skip } proctype Q() { Q[0]:x }"), "Q[0]:x");
}

#[test]
fn a_proposition_has_the_macros_of_its_model_and_calls() {
    let (expr, source) =
        proposition("#define big(x) (x > N)\n#define N 3", "big(a) && moves(P[1]) && c?[m(1)]");
    assert_eq!(grouped(&expr, &source), "(((a Greater 3) And moves(P[1])) And c?[m(1)])");
    let error = parse_proposition("1 + bad", &parse("\n\n#define bad * 2").source).unwrap_err();
    assert_eq!((error.place().unwrap().line(), error.place().unwrap().column()), (1, 5));
}

fn claims(text: &str) -> Vec<(String, Formula)> {
    let ltl = |item| match item {
        Item::Ltl(ltl) => Some((ltl.name.text.to_string(), ltl.formula)),
        _ => None,
    };
    parse(text).items.into_iter().filter_map(ltl).collect()
}

#[test]
fn ltl_groups_as_in_spin() {
    for (text, expected) in [
        ("<>p -> q -> []r", "(F p -> q) -> G r"),
        ("[] p U q U r", "((G p) U q) U r"),
        ("p && q U r || X s", "(p & (q U r)) | X s"),
        ("! [] p W q V r", "((!G p) W q) R r"),
        ("always eventually p implies q equivalent next r", "(G F p -> q) <-> X r"),
        ("p until q weakuntil r release s stronguntil true;", "(((p U q) W r) R s) U true"),
        ("[] ((x + 1 > 2) -> <> P[0]@L)", r#"G("x + 1 > 2" -> F "P[0]@L")"#),
        ("[] x == 1 && <> t.next", r#"G "x == 1" & F "t.next""#),
    ] {
        assert_eq!(claims(&format!("ltl {{ {text} }}"))[0].1, expected.parse().unwrap(), "{text}");
    }
    assert_eq!(parse("ltl { [] x == 1 }").warnings.len(), 1);
    assert!(parse("ltl { [] (x == 1) && <> !p U q }").warnings.is_empty());
}

#[test]
fn an_atom_reads_back_the_same_when_its_macros_have_changed() {
    let text = "#define M -1\n#define i (i + 1)\n#define p (i-M < 2 -> b <-> !!b)\nltl { []p }\n#undef p\n#define p 0";
    let parsed = parse(text);
    let [Item::Ltl(ltl)] = parsed.items.as_slice() else { panic!("not one block") };
    let (expr, source) = parse_proposition(&ltl.formula.propositions()[0], &parsed.source).unwrap();
    assert_eq!(grouped(&expr, &source), grouped(&ltl.atoms[0], &parsed.source));
    let expected = "((Not ((Not (((i Add 1) Subtract (Negate 1)) Less 2)) Or b)) Equal (Not (Not (Not b))))";
    assert_eq!(grouped(&expr, &source), expected);
}

#[test]
fn claims_are_named_as_by_spin() {
    let text = "ltl always { p } never n { skip } ltl { p } never { skip } init { ltl { p } skip }";
    assert_eq!(
        claims(text).into_iter().map(|(name, _)| name).collect::<Vec<_>>(),
        ["always", "ltl_0", "ltl_1"]
    );
    assert!(matches!(&parse(text).items[1], Item::Never(never) if &*never.name.text == "never_1"));
}

#[test]
fn an_error_is_followed_through_macros_and_inlines() {
    let text = "#define BAD y + * 2\ninline f() { BAD }\ninline g() { f() }\ninit { g() }";
    let expected = "line 2, column 14: expected an expression, found `*`\ninline f() { BAD }\n             ^^^\n\
        `*` comes from a macro, at line 1, column 17\n\
        in the inline `f`, called at line 3, column 14\n\
        in the inline `g`, called at line 4, column 8";
    assert_eq!(refusal(text).to_string(), expected);
}

#[test]
fn mistakes_are_named_at_their_place() {
    for (text, place, message) in [
        ("init { c_code { x++; } }", (1, 8), "embedded C (`c_code`) is not supported"),
        ("init { x -> c_expr { y } }", (1, 13), "`c_expr`"),
        ("c_decl { int x; }", (1, 1), "`c_decl`"),
        ("notrace { c?1 }", (1, 1), "`notrace` is not supported"),
        ("init {\n skip\n\n", (2, 6), "found the end of the text"),
        ("init { lock(m) }", (1, 8), "unknown inline or macro `lock`"),
        ("typedef Node { bit b } init { node n }", (1, 31), "unknown type `node` (did you mean `Node`"),
        ("init { while (x) { skip } }", (1, 8), "Promela has no `while`"),
        ("init { x = 0x10 }", (1, 12), "decimal digits only"),
        ("init { x – 1 }", (1, 10), "en dash"),
        ("init { printf(\"a) }", (1, 15), "quote is not closed"),
        ("init { select(i : 3..1) }", (1, 19), "this range is empty"),
        ("#define id(x) x\ninit { id(y =\n * 2) }", (3, 2), "expected an expression"),
        ("inline f(x) { y = x }\ninit { f(*) }", (2, 10), "replaces the parameter at line 1, column 19"),
        ("inline f(x) { skip }\ninit { f() }", (2, 8), "takes 1 argument(s), not 0"),
        ("inline f() { g() }\ninline g() { f() }\ninit { f() }", (2, 14), "`f` calls itself"),
        ("inline f(byte x) { skip }", (1, 10), "one name, with no type"),
        ("inline f() { return 1 } init { f() }", (1, 14), "`return` needs an inline"),
        ("inline f() { skip", (1, 12), "never closed"),
        ("ltl a { p } never a { skip }", (1, 5), "`a` is declared twice"),
        ("ltl { (p U q) == 1 }", (1, 7), "cannot be used as a value"),
        ("init { []p }", (1, 8), "cannot be used as a value"),
    ] {
        let error = refusal(text);
        assert!(error.to_string().contains(message) && !error.is_limit(), "{text}: {error}");
        assert_eq!(error.place().map(|place| (place.line(), place.column())), Some(place), "{text}");
    }
}

#[test]
fn nesting_is_accepted_up_to_its_limit_and_refused_far_beyond() {
    for (open, close) in [
        ("if :: ", " fi"),
        ("atomic { ", " }"),
        ("skip unless { ", " }"),
        ("a[", "]"),
        ("- ", ""),
        ("1 + (", ")"),
        ("(1 -> 2 : ", ")"),
        ("c?[eval(", ")]"),
    ] {
        let nested = |depth: usize| format!("init {{ {}x{} }}", open.repeat(depth), close.repeat(depth));
        assert_eq!(body(&parse(&nested(NESTING / 2 - 1))).len(), 1);
        assert!(refusal(&nested(NESTING)).is_limit(), "{open}");
        assert!(refusal(&nested(50_000)).is_limit(), "{open}");
    }
}

#[test]
fn what_is_long_and_flat_has_no_limit() {
    let n = 20_000;
    for text in [
        format!("x{}", " + 1".repeat(n)),
        format!("{}x{}", "(".repeat(n), " && y)".repeat(n)),
        format!("if {}fi", ":: x ".repeat(n)),
        format!("{}x", "L: ".repeat(n)),
        format!("x{}", ".y".repeat(n)),
        format!("c?{}x{}", "x(".repeat(n), ")".repeat(n)),
    ] {
        assert_eq!(texts(&format!("init {{ {text} }}")).len(), text.trim_start_matches("L: ").len());
    }
    assert_eq!(claims(&format!("ltl {{ {} p }}", "[] p && ".repeat(n)))[0].1.propositions(), ["p"]);
}

#[test]
fn inlines_that_double_meet_a_limit() {
    let mut text = "inline f0(x) { x }\n".to_owned();
    (1..=60).for_each(|n| {
        writeln!(text, "inline f{n}(x) {{ f{0}(x); f{0}(x) }} inline g{n}(x) {{ g{0}(x + x) }}", n - 1)
            .unwrap()
    });
    for call in ["f60(1)", "g60(1)"] {
        assert!(refusal(&format!("{text} init {{ {call} }}")).is_limit());
    }
}

#[test]
fn promela_is_told_from_other_languages() {
    for text in
        ["#include \"all.h\"", "byte process; init { skip }", "/* process P { */ chan c", "active proctype"]
    {
        assert!(is_promela(text), "{text}");
    }
    for text in [
        "",
        "byte x;",
        "// proctype P\nbyte bit, chan; channel c;",
        "HOA: v1 name: \"init {\"",
        "aag 0 0 0 0 0\nc\ninit {",
    ] {
        assert!(!is_promela(text), "{text}");
    }
}
