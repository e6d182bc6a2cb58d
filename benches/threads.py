"""Times one sup, as a whole process with its witness, on one thread and on two.

The models are those of bounds_vs_spin.py and bounds_vs_stateright.py. All commands take turns, and a time is the
median. Two copies of the one-thread command, run at once, show the most that a second core can give on this machine.
"""

import argparse
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

from bounds_vs_spin import paired_cases
from bounds_vs_stateright import USUAL, build, search_once
from measure import Case, Measurement, bound, model_parser, print_row

# Short searches are repeated until this many seconds have gone by.
LEAST_SECONDS = 20


@dataclass
class Subject:
    """A search that takes a number of threads and checks its own answer, and the same by an older binary."""

    name: str
    search: Callable[[int], Measurement]
    old: Callable[[int], Measurement] | None = None

    def two_copies(self) -> Measurement:
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(self.search, [1, 1]), key=lambda run: run.seconds)


def times(subject: Subject, runs: int) -> list[list[float]]:
    """Those of one thread, two threads, two copies and, if there is one, the older binary."""
    commands: list[Callable[[], Measurement]] = [partial(subject.search, threads) for threads in (1, 2)]
    commands.append(subject.two_copies)
    commands += [partial(subject.old, 1)] if subject.old else []
    rounds: list[list[float]] = []
    start = time.perf_counter()
    while len(rounds) < runs or time.perf_counter() - start < LEAST_SECONDS:
        rounds.append([command().seconds for command in commands])
    return [list(column) for column in zip(*rounds, strict=True)]


def report(subjects: list[Subject], runs: int) -> None:
    columns = ["Model", "Runs", "One thread", "Two", "Gain", "Gain of the fastest", "Two copies"]
    columns += ["One thread over the old"] if subjects[0].old else []
    print_row(columns)
    print_row(["---"] * len(columns))
    table = []
    for subject in subjects:
        one, two, copies, *old = times(subject, runs)
        ratios = [median(one) / median(two), min(one) / min(two), 2 * median(one) / median(copies)]
        table.append(ratios + [median(one) / median(seconds) for seconds in old])
        cells = [subject.name, str(len(one)), f"{median(one):.3f} s", f"{median(two):.3f} s"]
        print_row(cells + [f"{ratio:.2f}" for ratio in table[-1]])
    print_row(
        ["geometric mean", "", "", "", *(f"{geometric_mean(it):.2f}" for it in zip(*table, strict=True))]
    )


def search_dve(binary: Path, model: Path, case: Case, threads: int) -> Measurement:
    return bound(binary, model, case, 1, "--threads", str(threads))


def dve_subjects(args: argparse.Namespace) -> list[Subject]:
    return [
        Subject(
            model.stem,
            partial(search_dve, args.binary, model, case),
            partial(search_dve, args.old, model, case) if args.old else None,
        )
        for _, model, case in paired_cases(args.models, args.cases)
    ]


def main() -> None:
    parser = model_parser(__doc__)
    parser.add_argument("--old", type=Path, help="an older binary, to compare on one thread")
    args = parser.parse_args()
    driver = build()
    report(dve_subjects(args), args.runs)
    for search in ["exact", "fingerprints"]:
        print()
        report(
            [Subject(f"{it}, {search}", partial(search_once, driver, it, search)) for it in USUAL], args.runs
        )


if __name__ == "__main__":
    main()
