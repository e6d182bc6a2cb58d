"""What the comparison scripts share: running the cltl binary, and reading files of cases."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Case = dict[str, Any]


@dataclass
class Measurement:
    """One whole process."""

    seconds: float
    peak_bytes: int
    output: str


def measure(command: list[str], folder: Path | None = None) -> Measurement:
    """Runs `command`, which must succeed, and takes its wall time and peak resident size."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise SystemExit(f"{command} exited with {process.returncode}")
        output.seek(0)
        return Measurement(seconds, usage.ru_maxrss * 1024, output.read().decode())


def bound(binary: Path, model: Path, case: Case, runs: int, *options: str) -> Measurement:
    """The fastest of several runs of the bound that `case` asks for, witness included."""
    side = "sup" if "sup" in case else "inf"
    command = [str(binary), side, str(model), "-f", case["formula"], "--json", *options]
    best = min((measure(command) for _ in range(runs)), key=lambda run: run.seconds)
    answer = json.loads(best.output)
    if answer["value"] != case[side] or "witness" not in answer:
        raise SystemExit(f"{model.name}: expected {case[side]} with a witness, got {answer['value']}")
    return best


def finite_cases(path: Path) -> list[Case]:
    """The objects of a file with one a line whose `sup` or `inf` is a number."""
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    return [case for case in cases if isinstance(case.get("sup", case.get("inf")), int)]


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def model_parser(description: str | None) -> argparse.ArgumentParser:
    """The folder of models, the file of cases, the binary and the number of runs."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("models", type=Path, help="the folder of models")
    parser.add_argument("cases", type=Path, help='JSON lines with "model", "formula", and "sup" or "inf"')
    parser.add_argument("--binary", type=Path, default=Path(__file__).parent.parent / "target/release/cltl")
    parser.add_argument("--runs", type=int, default=3, help="how often each command is timed")
    return parser
