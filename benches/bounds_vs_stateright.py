"""Times one sup, with its witness, beside Stateright's breadth-first search, on Stateright's own examples.

The examples are read from Stateright's crate and built with stateright_driver.rs, under target/. Each search is
a process of its own. A cell gives its wall time and peak memory, and the last row compares with the first column.
"""

import argparse
import json
import shutil
import subprocess
from pathlib import Path
from statistics import geometric_mean

from measure import Measurement, measure

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ["2pc.rs", "paxos.rs", "single-copy-register.rs", "linearizable-register.rs"]
# The value of the driver's formula on each model.
VALUES = {"2pc-7": 7, "paxos-2": 23, "single-copy-4": 12, "linearizable-3": 33, "paxos-3": 26}
USUAL = [model for model in VALUES if model != "paxos-3"]
SEARCHES = {
    "stateright": "Stateright's search, with no test of linearizability",
    "exact": "cltl",
    "fingerprints": "cltl with fingerprints",
    "whole": "cltl, with actor models through ModelSystem in place of ActorSystem",
    "whole-fingerprints": "the same with fingerprints",
}
MANIFEST = """\
[package]
name = "stateright-driver"
version = "0.0.0"
edition = "2021"

[dependencies]
cltl = {{ path = {cltl}, features = ["stateright"] }}
serde = {{ version = "1", features = ["derive"] }}
stateright = "={version}"

[profile.release]
lto = "thin"
codegen-units = 1

[workspace]
"""


def write(path: Path, text: str) -> None:
    """Leaves a file that has this text alone, so that Cargo does not build it again."""
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.write_text(text, encoding="utf-8")


def model_part(example: Path) -> str:
    """An example without its tests and its `main`, in a form that `include!` takes."""
    lines = example.read_text(encoding="utf-8").split("#[cfg(test)]")[0].splitlines(keepends=True)
    return "".join(line for line in lines if not line.startswith("//!"))


def build() -> Path:
    """Builds the driver, with the versions that the workspace has locked, and returns its path."""
    listing = measure(["cargo", "metadata", "--format-version", "1", "--all-features"], ROOT)
    metadata = json.loads(listing.output)
    stateright = next(package for package in metadata["packages"] if package["name"] == "stateright")
    target = Path(metadata["target_directory"])
    crate = target / "stateright-driver"
    (crate / "src").mkdir(parents=True, exist_ok=True)
    cltl = json.dumps(str(ROOT / "crates/cltl"))
    write(crate / "Cargo.toml", MANIFEST.format(cltl=cltl, version=stateright["version"]))
    shutil.copy(ROOT / "Cargo.lock", crate)
    write(crate / "src/main.rs", (ROOT / "benches/stateright_driver.rs").read_text(encoding="utf-8"))
    for name in EXAMPLES:
        write(crate / "src" / name, model_part(Path(stateright["manifest_path"]).parent / "examples" / name))
    subprocess.run(["cargo", "build", "--release", "--target-dir", str(target)], cwd=crate, check=True)
    return target / "release/stateright-driver"


def search_once(driver: Path, model: str, search: str, threads: int) -> Measurement:
    """One run, with its value checked and the peak memory that the driver reports."""
    run = measure([str(driver), model, search, str(threads)])
    output, peak = run.output.splitlines()
    if search != "stateright" and output.split()[1:] != [str(VALUES[model])]:
        raise SystemExit(f"{model}: expected the value {VALUES[model]}, got {output}")
    return Measurement(run.seconds, int(peak), output)


def compare(driver: Path, model: str, columns: list[tuple[str, int]], runs: int) -> list[Measurement]:
    """The fastest run of each search. They take turns, and must agree on the states."""
    rounds = [[search_once(driver, model, *column) for column in columns] for _ in range(runs)]
    states = {run.output.split()[0] for row in rounds for run in row}
    if len(states) > 1:
        raise SystemExit(f"{model}: expected the same states, got {states}")
    return [min(column, key=lambda run: run.seconds) for column in zip(*rounds, strict=True)]


def arguments() -> argparse.Namespace:
    """The models, searches and thread counts to compare."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", choices=VALUES, default=USUAL)
    meanings = "; ".join(f"{name}: {meaning}" for name, meaning in SEARCHES.items())
    parser.add_argument("--searches", nargs="+", choices=SEARCHES, default=list(SEARCHES)[:3], help=meanings)
    parser.add_argument("--threads", nargs="+", type=int, default=[1])
    parser.add_argument("--runs", type=int, default=3, help="the fastest of this many counts")
    parser.add_argument("--build-only", action="store_true", help="print the driver's path, to profile it")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    driver = build()
    if args.build_only:
        print(driver)
        return
    columns = [(search, threads) for threads in args.threads for search in args.searches]
    print(f"| Model | States | {' | '.join(f'{search}, {threads} thr.' for search, threads in columns)} |")
    print("| --- " * (2 + len(columns)) + "|")
    table = []
    for model in args.models:
        row = compare(driver, model, columns, args.runs)
        table.append(row)
        cells = [f"{run.seconds:.2f} s, {run.peak_bytes / 1e6:.0f} MB" for run in row]
        print(f"| {model} | {int(row[0].output.split()[0]):,} | {' | '.join(cells)} |", flush=True)
    means = [
        (geometric_mean(run.seconds for run in column), geometric_mean(run.peak_bytes for run in column))
        for column in zip(*table, strict=True)
    ]
    cells = [f"{seconds / means[0][0]:.2f}, {peak / means[0][1]:.2f}" for seconds, peak in means]
    print(f"| geometric mean of the ratios | | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
