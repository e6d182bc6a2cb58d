//! The `cltl` binary, run as a user runs it.

mod answers;
mod circuits;
mod fairness;
mod inputs;
#[cfg(unix)]
mod manual;
mod misreadings;
mod promela;
mod properties;
mod release;
#[cfg(unix)]
mod sizes;
#[cfg(unix)]
mod stopping;
mod weights;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_cltl");
const WAIT: &str = "G(req -> F<= ack)";

/// A request is served after one step or after three.
const SERVER: &str = "HOA: v1\nStates: 4\nStart: 0\nAP: 2 \"req\" \"ack\"\nAcceptance: 0 t\n--BODY--\n\
    State: 0\n[0&!1] 1\nState: 1\n[!0&!1] 2\n[!0&1] 0\nState: 2\n[!0&!1] 3\nState: 3\n[!0&1] 0\n--END--\n";

/// Counts from 0 to 5, again and again.
const COUNTER: &str =
    "byte x;\nprocess P { state s; init s; trans s -> s { effect x = (x + 1) % 6; }; }\nsystem async;\n";

/// Four billion states, none of which repeats soon. `P.done` can come after up to 18 steps, or never.
const VAST: &str = "int x, y;\nprocess P { state run, done; init run; trans\n\
    run -> run { effect x = x + 1, y = y + (x == 0); }, run -> done { guard y == 0 and x >= 0 and x < 18; }; }\nsystem async;\n";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // A command that fails early does not read its input.
        let writer = std::thread::spawn(move || drop(stdin.write_all(&input)));
        let output = child.wait_with_output().unwrap();
        writer.join().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn objects(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn field(&self, name: &str) -> serde_json::Value {
        self.objects().iter().map(|object| object[name].clone()).collect()
    }

    /// The `value` of each object, from a run that succeeded.
    #[track_caller]
    fn values(&self) -> serde_json::Value {
        assert_eq!(self.status, 0, "{self:?}");
        self.field("value")
    }

    #[track_caller]
    fn assert_refused(&self, status: i32, mentions: &[&str]) {
        assert!(self.status == status && mentions.iter().all(|words| self.err.contains(words)), "{self:?}");
    }
}

fn cltl(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Run::of(Command::new(BINARY).args(arguments), input)
}

/// A temporary file with this name and content.
fn file(name: &str, content: impl AsRef<[u8]>) -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    (folder, path.to_str().unwrap().to_owned())
}
