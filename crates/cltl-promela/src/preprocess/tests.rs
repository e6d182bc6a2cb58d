use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::{Includes, Options, model};
use crate::error::Error;

/// The tokens with a space between them, and a line end where Spin sees one.
fn read(text: &str, options: &Options) -> Result<String, Error> {
    let tokens = model(text, options)?.tokens;
    let pieces = tokens.iter().flat_map(|token| [if token.starts_line { "\n" } else { " " }, &token.text]);
    Ok(pieces.skip(1).collect())
}

fn expanded(text: &str) -> String {
    read(text, &Options::new()).unwrap()
}

fn refusal(text: &str) -> Error {
    read(text, &Options::new()).unwrap_err()
}

fn holds(condition: &str) -> bool {
    expanded(&format!("#define TWO 2\n#define HAS defined(TWO)\n#if {condition}\nyes\n#endif")) == "yes"
}

#[test]
fn macros_expand_as_in_c() {
    for (text, expected) in [
        ("#define N 3\n#define M (N + 1)\nM\n#undef N\nM", "( 3 + 1 )\n( N + 1 )"),
        ("#define f(a, b) b - a\nf((1, 2), f(3, 4)) f", "4 - 3 - ( 1 , 2 ) f"),
        ("#define f (a) a\nf(1)", "( a ) a ( 1 )"),
        ("#define a b\n#define b a\na b", "a b"),
        ("#define n n + 1\n#define id(x) x\nid(id(n))", "n + 1"),
        ("#define call f\n#define f(x) [x]\ncall(1) call", "[ 1 ] f"),
        ("#define f(x) x g\n#define g(x) f(x)\nf(1)(2)", "1 2 g"),
        ("#define none() 0\n#define one(x) (x)\nnone() one()", "0 ( )"),
        ("#define skip 0\n#define if do\nif skip", "do 0"),
        ("#define N 4\n0..N \"N\" 'N'", "0 .. 4 \"N\" 'N'"),
        ("#define HERE __LINE__\n\nHERE __COUNTER__ __COUNTER__", "3 0 1"),
    ] {
        assert_eq!(expanded(text), expected, "{text}");
    }
}

#[test]
fn arguments_are_quoted_and_pasted_as_written() {
    let macros = "#define N 7\n#define s(x) #x\n#define t(x) s(x)\n#define j(a, b, c) a ## b ## c\n";
    for (text, expected) in [
        (r#"s(N  +1) t(N) s("a\n") s()"#, r#""N +1" "7" "\"a\\n\"" """#),
        ("j(a, N, 1) j(N,,) j(,,) j(,-,>) j(x y, z, w v)", "aN1 7 -> x yzw v"),
    ] {
        assert_eq!(expanded(&format!("{macros}{text}")), expected);
    }
}

#[test]
fn a_variadic_macro_takes_the_rest() {
    let macros = "#define log(f, ...) p(f, ## __VA_ARGS__)\n#define all(rest...) [rest]\n";
    assert_eq!(
        expanded(&format!("{macros}log(1) log(1, 2, 3) all() all(1, 2)")),
        "p ( 1 ) p ( 1 , 2 , 3 ) [ ] [ 1 , 2 ]"
    );
}

#[test]
fn lines_end_where_spin_sees_them_end() {
    for (text, expected) in [
        ("#define M a \\\n b\nM c", "a b c"),
        ("#define M a /* one\n two */ b\nM", "a b"),
        ("#define id(x) x\nid(a\nb) c", "a b\nc"),
        ("a /* \n */ b \\ \r\n c\rd", "a\nb\nc\nd"),
        ("a // b \\\n c\nd", "a\nd"),
        ("lo\\\nng", "long"),
        ("#define id(x) x\nid(a\n#if 0\nb\n#else\nc\n#endif\n)", "a c"),
    ] {
        assert_eq!(expanded(text), expected, "{text}");
    }
}

#[test]
fn tokens_are_cut_where_spin_cuts_them() {
    assert_eq!(
        expanded("#define NOT !\n#define M -1\nc!NOT x c! !x c??x y-M"),
        "c !! x c ! ! x c ?? x y - - 1"
    );
    assert_eq!(expanded("x=1fi /* a /* b */ */ 2*/**/3"), "x = 1 fi 2 * 3");
}

#[test]
fn conditions_follow_the_arithmetic_of_c() {
    for condition in [
        "1 + 2 * 3 == 7 && 7 - 2 - 1 == 4",
        "-7 / 2 == -3 && -7 % 2 == -1 && ~0 == -1",
        "010 == 8 && 0x1fUL == 31 && 'a' == 97 && '\\0' == 0",
        "1 << 40 > 1 << 39 && -8 >> 1 == -4 && (5 & 3 | 8 ^ 1) == 9",
        "-1 > 0u && -1 < 0",
        "defined TWO && defined(TWO) && !defined THREE && HAS",
        "TWO == 2 && unknown == 0 && !true",
        "1 || 1 / 0",
        "0 ? 1 / 0 : 1 ? 2 : 0",
    ] {
        assert!(holds(condition), "{condition}");
        assert!(!holds(&format!("!({condition})")), "{condition}");
    }
}

#[test]
fn one_branch_of_a_group_is_read() {
    let text =
        "#if A == 1\none\n#elif A == 2\ntwo\n#ifndef B\nalone\n#endif\n#elifdef A\nsome\n#else\nnone\n#endif";
    let with = |value: &str| read(text, &Options::new().with_macro("A", value)).unwrap();
    assert_eq!([with("1"), with("2"), with("3"), expanded(text)], ["one", "two\nalone", "some", "none"]);
    assert_eq!(expanded("#if 0\nit's $\n#bogus\n#if 1 / 0\n#else\nno\n#endif\n#endif\nyes"), "yes");
}

#[test]
fn a_caller_may_define_a_macro_with_parameters() {
    assert_eq!(read("twice(3)", &Options::new().with_macro("twice(x)", "x + x")).unwrap(), "3 + 3");
    let error = read("", &Options::new().with_macro("1x", "2")).unwrap_err();
    assert!(error.to_string().contains("-D 1x: expected the name of a macro"), "{error}");
}

#[test]
fn mistakes_are_named_at_their_line() {
    for (text, line, message) in [
        ("\n#if 1", 2, "has no `#endif`"),
        ("#endif", 1, "has no `#if`"),
        ("#if 1\n#else\n#elif 1\n#endif", 3, "comes after the `#else`"),
        ("#if 1 +\n#endif", 1, "expected an expression after `+`"),
        ("#if 1 2\n#endif", 1, "expected an operator, found `2`"),
        ("#if 1 % 0\n#endif", 1, "division by zero"),
        ("#defin N", 1, "did you mean `define`"),
        ("#define f(a, a) a", 1, "`a` is declared twice"),
        ("#define f(a b) a", 1, "expected names with commas"),
        ("#define f(a) #b", 1, "must be followed by a parameter"),
        ("#define f(a) a ##", 1, "needs a token on each side"),
        ("#define f(a) a ## +\n\nf(x)", 3, "make no token"),
        ("#define f(a) a\nf(1, 2)", 2, "takes 1 argument(s), not 2"),
        ("#define f(a) a\nf(1\n", 2, "never closed"),
        ("\r\n\r/* open", 3, "this comment is never closed"),
        ("#error N must be even", 1, "#error N must be even"),
        ("#include \"a.h\"", 1, "may not include files"),
    ] {
        let error = refusal(text);
        assert!(error.to_string().contains(message) && !error.is_limit(), "{text}: {error}");
        assert_eq!(error.place().unwrap().line(), line, "{text}");
    }
}

#[test]
fn what_multiplies_itself_or_nests_deeply_meets_a_limit() {
    let levels = |first: &str, level: &dyn Fn(usize) -> String, last: &str| {
        format!("{first}\n{}{last}", (1..=60).map(level).collect::<String>())
    };
    for text in [
        levels("#define m0 x", &|n| format!("#define m{n} m{0} m{0}\n", n - 1), "m60"),
        levels("#define m0", &|n| format!("#define m{n} m{0} m{0}\n", n - 1), "m60"),
        levels("#define m0(x) x ## x", &|n| format!("#define m{n}(x) m{}(x ## x)\n", n - 1), "m60(a)"),
        format!("#define f(x) x\n{}1{}", "f(".repeat(5_000), ")".repeat(5_000)),
        format!("#if {}1\n#endif", "(".repeat(5_000)),
        format!("#if {}1\n#endif", "-!".repeat(5_000)),
    ] {
        assert!(refusal(&text).is_limit(), "{}", &text[..40]);
    }
}

#[test]
fn a_long_chain_of_macros_or_groups_is_no_nesting() {
    let mut text = "#if 1\n".repeat(20_000) + "#define m0 end\n";
    (1..=20_000).for_each(|n| writeln!(text, "#define m{n} m{}", n - 1).unwrap());
    assert_eq!(expanded(&(text + "m20000\n" + &"#endif\n".repeat(20_000))), "end");
}

fn folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

fn anywhere(folder: &Path) -> Options {
    Options::new().with_path(folder.join("main.pml")).with_includes(Includes::Anywhere)
}

#[test]
fn a_file_is_found_beside_the_one_that_includes_it_in_any_encoding() {
    let folder = folder(&[
        ("lib/a.h", b"#pragma once\n#include \"b.h\"\na /* caf\xe9 */"),
        ("lib/b.h", b"\xff\xfeb\0\r\0\n\0"),
    ]);
    let text = "#define A \"lib/a.h\"\n#include A\n#include \"lib/../lib/a.h\"\n#include <lib/b.h>\nmain";
    assert_eq!(read(text, &anywhere(folder.path())).unwrap(), "b\na\nb\nmain");
}

#[test]
fn an_error_in_an_included_file_names_it() {
    let folder = folder(&[("a.h", b"\n\n#if 1\n")]);
    let error = read("#include \"a.h\"\n#endif", &anywhere(folder.path())).unwrap_err();
    assert_eq!(error.included_file(), Some(&*folder.path().join("a.h")));
    assert_eq!(error.place().unwrap().line(), 3);
}

#[test]
fn includes_that_loop_or_double_meet_a_limit() {
    let folder = folder(&[("loop.h", b"#include \"loop.h\""), ("0.h", b"")]);
    for n in 1..=30 {
        fs::write(folder.path().join(format!("{n}.h")), format!("#include \"{}.h\"\n", n - 1).repeat(2))
            .unwrap();
    }
    for name in ["loop.h", "30.h"] {
        assert!(read(&format!("#include \"{name}\""), &anywhere(folder.path())).unwrap_err().is_limit());
    }
}

#[test]
fn a_caller_can_keep_includes_within_a_directory() {
    let folder = folder(&[("models/in.h", b"inside"), ("out.h", b"outside")]);
    let options = Options::new().with_includes(Includes::Within(folder.path().join("models")));
    let include =
        |name: &str| read(&format!("#include \"{name}\""), &options).map_err(|error| error.to_string());
    assert_eq!(include("in.h").unwrap(), "inside");
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path().join("out.h"), folder.path().join("models/link.h")).unwrap();
    for name in ["../out.h", "../missing.h", "link.h", folder.path().join("out.h").to_str().unwrap()] {
        assert!(include(name).unwrap_err().contains("no such file within"), "{name}");
    }
    assert!(include(".").unwrap_err().contains("not a regular file"));
}
