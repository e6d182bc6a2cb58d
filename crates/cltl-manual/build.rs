//! Gathers the Rust blocks that a user of `cltl` sees, as the docs of modules.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The hidden line that stands in for the facade in the example of a crate below it.
const STAND_IN: &str = "# mod cltl {";
/// The crates that the facade exports whole. Each of their examples is one that a user sees.
const EXPORTED: [&str; 10] =
    ["aiger", "automata", "bounds", "dve", "emptiness", "hoa", "logic", "promela", "stateright", "translate"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..");
    let mut modules = String::new();
    for page in files(&root.join("docs"), "md")?.into_iter().chain([root.join("README.md")]) {
        writeln!(modules, "#[doc = include_str!({page:?})] mod {} {{}}", module(&root, &page))?;
    }
    for entry in fs::read_dir(root.join("crates"))? {
        let folder = entry?.path();
        let exported = EXPORTED.iter().any(|name| folder.ends_with(format!("cltl-{name}")));
        for file in files(&folder.join("src"), "rs")? {
            let examples = examples(&fs::read_to_string(&file)?, exported);
            if !examples.is_empty() {
                writeln!(modules, "#[doc = {examples:?}] mod {} {{}}", module(&root, &file))?;
            }
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("modules.rs"), modules)?)
}

/// The files under `folder` with this extension. A change there runs this script again.
fn files(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let (mut folders, mut found) = (vec![folder.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            match entry?.path() {
                path if path.is_dir() => folders.push(path),
                path if path.extension().is_some_and(|own| own == extension) => found.push(path),
                _ => {}
            }
        }
    }
    Ok(found)
}

fn module(root: &Path, file: &Path) -> String {
    let name = file.strip_prefix(root).unwrap_or(file).to_string_lossy().to_lowercase();
    name.replace(|character: char| !character.is_ascii_alphanumeric(), "_")
}

/// The fenced blocks in the doc comments of `source` that have the stand-in, or else `all`, without that line.
fn examples(source: &str, all: bool) -> String {
    let docs = source
        .lines()
        .map(str::trim_start)
        .filter_map(|line| line.strip_prefix("///").or(line.strip_prefix("//!")));
    let docs: String = docs.flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]).collect();
    let mut examples = String::new();
    for block in docs.split("```").skip(1).step_by(2).filter(|block| all || block.contains(STAND_IN)) {
        let code = block.lines().filter(|line| !line.starts_with(STAND_IN)).collect::<Vec<_>>().join("\n");
        // The manual's page on the translator alone has these crates at hand here, and a user of `cltl` has not.
        let veto = if code.contains("cltl_") {
            "\ncompile_error!(\"this names a crate below `cltl`\");"
        } else {
            ""
        };
        examples.extend(["```", &code, veto, "\n```\n"]);
    }
    examples
}
