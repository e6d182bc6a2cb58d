//! Limits, Ctrl-C and closed pipes.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{BINARY, SERVER, VAST, WAIT, cltl};

#[test]
fn a_limit_exits_with_3_and_says_what_is_certain() {
    let sup = |limit: &[&str]| {
        cltl(
            &[&["sup", "-", "-f", "F<= (P.done | late)", "-d", "late=x >= 18", "--json"], limit].concat(),
            VAST,
        )
    };
    let run = sup(&["--max-states", "1000"]);
    run.assert_refused(3, &["limit of 1000 states", "at least 18"]);
    let stopped = json!({"stopped": "reached the limit of 1000 states", "formula": "F<= (P.done | late)", "at_least": 18, "at_most": "inf"});
    assert_eq!(run.objects(), [stopped]);
    sup(&["--timeout", "50ms"]).assert_refused(3, &["time limit"]);
    sup(&["--max-memory", "8M"]).assert_refused(3, &["memory limit of 8 MiB"]);
}

#[test]
fn a_cap_on_address_space_is_a_limit_and_not_a_crash() {
    let script = "ulimit -v 400000 && exec \"$0\" explore -";
    crate::Run::of(Command::new("sh").args(["-c", script, BINARY]), VAST).assert_refused(3, &["memory"]);
}

/// Runs `sup` on `model` after the shell command `setup`, and interrupts it as it reads.
fn interrupted(setup: &str, model: &str) -> std::process::Output {
    // A signal that has a handler here has its default in a child, even if these tests were told to ignore it.
    drop(ctrlc::set_handler(|| std::process::exit(130)));
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setup}; exec \"$0\" sup - -f 'F<= x'"), BINARY]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds: once it is written the process is reading, and so has set its handler.
    let mut input = child.stdin.take().unwrap();
    input.write_all(format!("{model}{}", " ".repeat(1 << 21)).as_bytes()).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    // The handler runs on a thread of its own.
    std::thread::sleep(std::time::Duration::from_millis(200));
    drop(input);
    child.wait_with_output().unwrap()
}

#[test]
fn ctrl_c_is_a_limit() {
    let output = interrupted(":", VAST);
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8(output.stderr).unwrap().contains("cancelled"));
}

#[test]
fn an_ignored_interrupt_stays_ignored() {
    let output =
        interrupted("trap '' INT", &crate::COUNTER.replace("byte x", "int x").replace("% 6", "% 30000"));
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_changes_neither_the_status_nor_standard_error() {
    for (bound, status) in [("3", 0), ("2", 1)] {
        let mut command = Command::new(BINARY);
        command.args(["check", "-", "-f", WAIT, "--bound", bound]);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(SERVER.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), Vec::new()));
    }
}
