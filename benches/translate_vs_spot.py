#!/usr/bin/env python3
"""Compare cltl-translate with Spot: equivalence, size and time.

    cargo build --release -p cltl-benches --bin translate_formulas
    benches/translate_vs_spot.py formulas.jsonl --random 2000

Each line of the file is a JSON object with a "formula" in plain LTL. Each tool
parses and translates the whole list in one process, and its best time counts.
The exit status is 1 if Spot finds an automaton that differs from its formula.
"""

import argparse
import itertools
import json
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import spot  # type: ignore[import-untyped, import-not-found, unused-ignore]

DRIVER = Path(__file__).resolve().parent.parent / "target/release/translate_formulas"


@dataclass
class Batch:
    """The automata of a list of formulas, and the time that they took."""

    automata: list[Any]
    seconds: float

    def summary(self) -> str:
        states = sum(automaton.num_states() for automaton in self.automata)
        edges = sum(automaton.num_edges() for automaton in self.automata)
        sets = sum(automaton.num_sets() for automaton in self.automata)
        return f"{states:7} states {edges:8} edges {sets:6} sets {self.seconds:8.3f} s"


def run_cltl(formulas: list[str], driver: Path, buchi: bool) -> Batch:
    command = [str(driver), *(["--buchi"] if buchi else [])]
    output = subprocess.check_output(command, input="\n".join(formulas), text=True)
    seconds, stream = output.split("\n", 1)
    return Batch(list(spot.automata(stream)), float(seconds))


def run_spot(formulas: list[str], buchi: bool) -> Batch:
    preferences = ["Buchi", "SBAcc"] if buchi else []
    start = time.perf_counter()
    automata = [spot.translate(formula, *preferences) for formula in formulas]
    return Batch(automata, time.perf_counter() - start)


def is_equivalent(formula: str, ours: Any, theirs: Any) -> bool:
    if ours.intersects(spot.translate(f"!({formula})", "low", "any")):
        return False
    return bool(spot.contains(ours, theirs))


def random_formulas(count: int, seed: int, size: int) -> list[str]:
    stream = spot.randltl(4, seed=seed, tree_size=(size // 2, size), simplify=0)
    return [str(formula) for formula in itertools.islice(stream, count)]


def compare(title: str, formulas: list[str], options: argparse.Namespace) -> bool:
    """Print one report, and say whether every automaton is right."""
    rounds = [
        (
            run_cltl(formulas, options.driver, options.buchi),
            run_spot(formulas, options.buchi),
        )
        for _ in range(options.repeat)
    ]
    ours = min((pair[0] for pair in rounds), key=lambda batch: batch.seconds)
    theirs = min((pair[1] for pair in rounds), key=lambda batch: batch.seconds)
    wrong = larger = smaller = 0
    for formula, a, b in zip(formulas, ours.automata, theirs.automata, strict=True):
        if not is_equivalent(formula, a, b):
            wrong += 1
            print(f"NOT EQUIVALENT: {formula}")
        larger += a.num_states() > b.num_states()
        smaller += a.num_states() < b.num_states()
        if options.larger and a.num_states() > b.num_states():
            print(f"{a.num_states()} states against {b.num_states()}: {formula}")
    print(f"{title}: {len(formulas) - wrong} of {len(formulas)} equivalent")
    print(f"  cltl {ours.summary()}")
    print(f"  Spot {theirs.summary()}")
    print(f"  fewer states than Spot on {smaller}, more on {larger}")
    return wrong == 0


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("cases", type=Path, nargs="?", help="a JSONL file of formulas")
    add("--random", type=int, default=0, help="also check this many random formulas")
    add("--seed", type=int, default=1, help="the seed of the random formulas")
    add("--size", type=int, default=20, help="the largest size of a random formula")
    add("--repeat", type=int, default=3, help="how many times to time each tool")
    add("--buchi", action="store_true", help="compare state-based Büchi automata")
    add("--larger", action="store_true", help="list where Spot has fewer states")
    add("--driver", type=Path, default=DRIVER, help="the translate_formulas binary")
    options = parser.parse_args()
    if not options.cases and not options.random:
        parser.error("give a file of formulas, or --random")
    right = True
    if options.cases:
        lines = options.cases.read_text(encoding="utf-8").splitlines()
        formulas = [json.loads(line)["formula"] for line in lines if line.strip()]
        right &= compare(options.cases.name, formulas, options)
    if options.random:
        formulas = random_formulas(options.random, options.seed, options.size)
        right &= compare("random", formulas, options)
    return 0 if right else 1


if __name__ == "__main__":
    sys.exit(main())
