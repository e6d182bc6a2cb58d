"""Compares a search of Promela models for failed assertions with Spin's default search, reductions on in both.

Spin's search time leaves out generating and compiling its verifier, which have a column of their own. cltl's is its
whole command, on one thread. Spin is given the least depth and a table that fit the model, as found by a first run.
Needs spin and gcc.
"""

import argparse
import json
import math
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import spin
from measure import Measurement, measure

SUFFIXES = {".pml", ".pm", ".prm", ".pr", ".spin"}
COMPILE = ["gcc", "-O2", "-DSAFETY", "-DNOCLAIM"]
# Below these sizes, a time or a peak says more about the start of a process than about its search.
TIMED_STATES = 250_000
WEIGHED_STATES = 1_000_000


@dataclass
class Search:
    """One tool on one model."""

    states: int
    seconds: float
    peak_bytes: int

    def bytes_a_state(self) -> str:
        return f"{self.peak_bytes / self.states:.0f}" if self.states > WEIGHED_STATES else ""


def fastest(command: list[str], folder: Path | None, runs: int) -> Measurement:
    return min((measure(command, folder) for _ in range(runs)), key=lambda run: run.seconds)


def theirs(model: Path, runs: int) -> tuple[Search, float]:
    """Spin's search, and the time to generate and compile its verifier."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for vector in ([], ["-DVECTORSZ=8192"]):
            start = time.perf_counter()
            spin.build(model, folder, [], COMPILE + vector, 600)
            building = time.perf_counter() - start
            first = spin.search(folder, ["-E", "-m10000000"], 600)
            if "VECTORSZ" not in first.text:
                break
        if first.error is not None:
            raise spin.SpinError(first.error)
        table = max(18, math.ceil(math.log2(first.states)))
        best = fastest(["./pan", "-n", "-E", f"-m{first.depth + 10_000}", f"-w{table}"], folder, runs)
    return Search(first.states, best.seconds, best.peak_bytes), building


def ours(binary: Path, model: Path, runs: int) -> Search:
    command = [str(binary), "check", str(model), "-f", "true", "--exhaustive", "--threads", "1", "--json"]
    best = fastest(command, None, runs)
    return Search(json.loads(best.output)["states"], best.seconds, best.peak_bytes)


def models(path: Path) -> list[Path]:
    """The models below a folder, or those of a file of cases, looked for in each folder above it."""
    if path.is_dir():
        return sorted(model for model in path.rglob("*") if model.suffix in SUFFIXES)
    names = dict.fromkeys(json.loads(line)["model"] for line in path.read_text(encoding="utf-8").splitlines())
    return [
        next(folder / name for folder in path.resolve().parents if (folder / name).exists()) for name in names
    ]


def summary(what: str, ratios: list[float]) -> None:
    if ratios:
        print(
            f"{what}: mean {geometric_mean(ratios):.3f}, largest {max(ratios):.3f}, of {len(ratios)} models"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, help='a folder of models, or JSON lines with a "model" each')
    parser.add_argument("--binary", type=Path, default=Path(__file__).parent.parent / "target/release/cltl")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of this many counts, for each tool")
    args = parser.parse_args()
    rows: list[tuple[Search, Search, float]] = []
    print("| Model | Spin's states | Ours | Spin's build | Its search | Ours | Spin's bytes a state | Ours |")
    print("| --- | --- | --- | --- | --- | --- | --- | --- |")
    for model in models(args.models):
        try:
            peer, building = theirs(model, args.runs)
        except spin.SpinError as error:
            print(f"| {model.name} | left out: {str(error).splitlines()[0]} | | | | | | |")
            continue
        own = ours(args.binary, model, args.runs)
        rows.append((peer, own, building))
        cells = [model.name, f"{peer.states:,}", f"{own.states:,}"]
        cells += [f"{seconds:.3f} s" for seconds in (building, peer.seconds, own.seconds)]
        print(f"| {' | '.join([*cells, peer.bytes_a_state(), own.bytes_a_state()])} |", flush=True)
    print("\nOurs over Spin's, with geometric means:")
    summary("states", [own.states / peer.states for peer, own, _ in rows])
    timed = [own.seconds / peer.seconds for peer, own, _ in rows if peer.states > TIMED_STATES]
    summary(f"search time above {TIMED_STATES:,} states", timed)
    summary("whole command over Spin's build alone", [own.seconds / building for _, own, building in rows])


if __name__ == "__main__":
    main()
