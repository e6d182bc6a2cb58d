//! Texts that are not models.

use cltl_dve::Model;

#[test]
fn an_error_shows_its_line_and_column() {
    let error = Model::parse("byte x;\r\nbyte y = x +;\r\nsystem async;").unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 2, column 13: expected an expression, found `;`\nbyte y = x +;\n            ^"
    );
}

/// Checks that `text` is refused for `cause`, at the place that `@` marks.
fn assert_refused(text: &str, cause: &str) {
    let error = Model::parse(&text.replace('@', "")).unwrap_err();
    assert!(error.to_string().contains(cause), "{text}: {error}");
    assert_eq!(Some(error.place().unwrap().column() - 1), text.find('@'), "{text}: {error}");
    assert!(!error.is_limit());
}

#[test]
fn a_bad_file_is_refused_by_cause_and_place() {
    for (text, cause) in [
        ("@", "found the end of the text"),
        ("byte x;@", "`system`"),
        ("system async; @byte", "expected the end of the text"),
        ("system @sync;", "`system sync` is not supported"),
        ("system async property @P;", "unknown process `P`"),
        ("byte x; @/* open", "never closed"),
        ("byte x = @–1;", "U+2013"),
        ("byte x = 1 @byte y;", "expected an operator, `,` or `;`"),
        ("byte @state;", "expected a name"),
    ] {
        assert_refused(text, cause);
    }
}

#[test]
fn a_bad_declaration_is_refused_by_cause_and_place() {
    for (text, cause) in [
        ("byte x, @x;", "variable `x` is declared twice"),
        ("channel c, @c;", "channel `c` is declared twice"),
        ("process P { state a, @a; init a; }", "state `a` is declared twice"),
        ("process P { state a; init a; } process @P { state a; init a; }", "process `P` is declared twice"),
        ("process P { state idle; init @idel; }", "unknown state `idel` (did you mean `idle`?)"),
        ("byte x = @y, y;", "unknown variable `y`"),
        ("byte x[@0];", "must be at least 1"),
        ("channel {byte} c[@-1];", "must be at least 0"),
        ("channel @c[2];", "needs a type"),
        ("byte @x = {1};", "not an array"),
        ("byte x[2] = @1;", "braces"),
        ("byte x = @2147483648;", "does not fit"),
        ("byte x = 1 + 1 @/ 0;", "division by zero"),
        ("byte v[1], x = v[@v[3]];", "index 3 is out of range"),
        ("byte x = @P.a; process P { state a; init a; }", "cannot depend on a process"),
    ] {
        assert_refused(&format!("{text} system async;"), cause);
    }
}

#[test]
fn a_bad_transition_is_refused_by_cause_and_place() {
    for (text, cause) in [
        ("@-> a {}", "needs a source state"),
        ("a -> @b {}", "unknown state `b`"),
        ("a @=> { a: 1, a: 2 }", "probabilistic"),
        ("a -> a { guard x @=> 1; }", "expected an operator"),
        ("a -> a { guard @x[0]; }", "`x` is not an array"),
        ("a -> a { guard @moves(P); }", "only a proposition"),
        ("a -> a { guard @deadlock; }", "unknown variable"),
        ("a -> a { guard P.@z; }", "unknown state `P.z`"),
        ("a -> a { effect @K = 1; }", "`K` is a constant"),
        ("a -> a { sync c?@K; }", "`K` is a constant"),
        ("a -> a { sync @d!; }", "unknown channel `d`"),
        ("a -> a { sync c!; }, -> a { sync @c?x; }", "carries 0 value(s)"),
        ("a -> a { sync @pair!1; }", "carries 2 value(s)"),
    ] {
        let globals = "const byte K = 1; byte x; channel c; channel {byte, byte} pair[1];";
        assert_refused(
            &format!("{globals} process P {{ state a; init a; trans {text}; }} system async;"),
            cause,
        );
    }
}

#[test]
fn a_compressed_file_is_refused_by_name() {
    assert!(Model::from_bytes(b"\x1f\x8b\x08\0").unwrap_err().to_string().contains("gzip"));
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let text = include_str!("../../../../docs/models/retransmit.dve").trim_end();
    assert!((0..text.len()).all(|end| Model::parse(&text[..end]).is_err()));
}
