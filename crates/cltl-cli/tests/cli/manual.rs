//! Every `console` block of the manual is run, and must show its real output.
//!
//! After a deliberate change, `CLTL_UPDATE_MANUAL=1 cargo test -p cltl-cli manual` rewrites the outputs.

use std::path::Path;
use std::process::Command;

use crate::{BINARY, Run, root};

/// The ways in which the manual starts the binary.
const PRELUDE: &str = "exec 2>&1
cltl() { \"$BINARY\" \"$@\"; }
cargo() { [ \"$1 $2 $3 $4\" = 'run -q --release --' ] && shift 4 && cltl \"$@\"; }
";

/// The commands of `block`, each followed by what it prints. A command goes on after a backslash.
fn transcript(block: &str, folder: &Path) -> String {
    let mut commands: Vec<String> = Vec::new();
    for line in block.lines() {
        match (commands.last_mut().filter(|command| command.ends_with('\\')), line.strip_prefix("$ ")) {
            (Some(command), _) => command.extend(["\n", line]),
            (None, Some(command)) => commands.push(command.to_owned()),
            (None, None) => {}
        }
    }
    let marked =
        commands.iter().map(|command| format!("status=$?; printf '\\001'; (exit $status); {command}\n"));
    let script = format!("{PRELUDE}{}", marked.collect::<String>());
    let run = Run::of(Command::new("sh").args(["-c", &script]).env("BINARY", BINARY).current_dir(folder), "");
    commands
        .iter()
        .zip(run.out.split('\u{1}').skip(1))
        .map(|(command, output)| format!("$ {command}\n{output}"))
        .collect()
}

#[test]
fn the_manual_shows_real_output() {
    let files =
        |folder: &str| std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut blocks = 0;
    for page in files("docs")
        .chain(files("."))
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
    {
        let folder = tempfile::tempdir().unwrap();
        let models = folder.path().join("docs/models");
        std::fs::create_dir_all(&models).unwrap();
        for model in files("docs/models") {
            std::fs::copy(&model, models.join(model.file_name().unwrap())).unwrap();
        }
        let text = std::fs::read_to_string(&page).unwrap();
        let mut pieces = text.split("```console\n");
        let mut real = pieces.next().unwrap().to_owned();
        for (block, rest) in pieces.map(|piece| piece.split_once("```").unwrap()) {
            let output = transcript(block, folder.path());
            assert!(
                std::env::var_os("CLTL_UPDATE_MANUAL").is_some() || output == block,
                "{}:\n{output}",
                page.display()
            );
            real.extend(["```console\n", &output, "```", rest]);
            blocks += 1;
        }
        if real != text {
            std::fs::write(&page, real).unwrap();
        }
    }
    assert!(blocks > 20, "only {blocks} blocks were found");
}
