"""Times two cltl binaries on questions whose counts overlap, and the second on a ring ten times as large."""

import argparse
import json
import resource
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

BOTH_ENTER = "G F<= P_1.CS & G F<= P_2.CS"
QUESTIONS = [
    ("inf", "szymanski.3.dve", BOTH_ENTER),
    ("inf", "peterson.4.dve", BOTH_ENTER),
    ("sup", "elevator2.2.dve", 'G("req[0]==1" -> F<= (cabin.open & F<= cabin.idle))'),
]
RING = """int low = 0; int high = 0;
process Ring {{
  state run; init run;
  trans run -> run {{ guard low < 999; effect low = low + 1; }},
        run -> run {{ guard low == 999; effect low = 0, high = (high + 1) % {thousands}; }};
}}
system async;
"""
EITHER_GAP = 'G F<= "high==0 && low==0" | G F<= "high%{half}==25 && low==7"'


@dataclass
class Timing:
    """The processor time of one run, and its answer unless it was stopped."""

    seconds: float
    value: int | None

    def __str__(self) -> str:
        return f"{'over ' if self.value is None else ''}{self.seconds:.2f} s"


def children_seconds() -> float:
    """The user and system time of all the processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(binary: Path, side: str, model: Path, formula: str, limit: float) -> Timing:
    """Asks one question on one thread, witness included, for at most `limit` seconds."""
    command = [str(binary), side, str(model), "-f", formula, "--json", "--threads", "1"]
    before = children_seconds()
    try:
        output = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return Timing(children_seconds() - before, None)
    return Timing(children_seconds() - before, json.loads(output)["value"])


def main() -> None:
    """Prints a table, the geometric mean of the gains on the models, and the growth on the rings."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, help="the folder of BEEM models")
    parser.add_argument("old", type=Path, help="the binary to compare with")
    parser.add_argument("new", type=Path, help="the binary to measure")
    parser.add_argument("--limit", type=float, default=120, help="the seconds after which a run is stopped")
    arguments = parser.parse_args()

    def row(side: str, model: Path, formula: str) -> tuple[float, float]:
        old, new = (
            run(binary, side, model, formula, arguments.limit) for binary in (arguments.old, arguments.new)
        )
        if new.value is None or old.value not in (None, new.value):
            raise SystemExit(f"{model.name}: the old binary gave {old.value}, and the new one {new.value}")
        print(f"| {model.stem} | {side} | {new.value} | {old} | {new} |", flush=True)
        return old.seconds, new.seconds

    print("| Model | Question | Answer | Old | New |\n| --- | --- | --- | --- | --- |")
    models = [row(side, arguments.models / name, formula) for side, name, formula in QUESTIONS]
    rings = []
    with tempfile.TemporaryDirectory() as folder:
        for thousands in (100, 1000):
            ring = Path(folder) / f"ring-{thousands}000.dve"
            ring.write_text(RING.format(thousands=thousands), encoding="utf-8")
            rings.append(row("sup", ring, EITHER_GAP.format(half=thousands // 2))[1])
    gain = statistics.geometric_mean(old / new for old, new in models)
    print(f"\nThe models are at least {gain:.1f} times as fast (geometric mean).")
    print(f"Ten times the ring costs {rings[1] / rings[0]:.1f} times as much.")


if __name__ == "__main__":
    main()
