"""Times an exact bound, as a whole process with its witness, beside Spin's search alone.

Each NAME.pml under the folder is paired with NAME.dve and with the first finite sup for it among the cases.
Spin searches with its reductions off, so that both have the same states. Needs spin and gcc.
"""

import json
import tempfile
from pathlib import Path
from statistics import geometric_mean

import spin
from measure import arguments, bound, finite_cases

COMPILE = ["gcc", "-O2", "-DSAFETY", "-DNOREDUCE", "-DNOCLAIM", "-DNOFAIR"]
SEARCH = ["-E", "-m1000000", "-w24"]
PATIENCE = 600
COLUMNS = [
    "Model",
    "States",
    "Spin",
    "One thread",
    "Ratio",
    "Two threads",
    "Ratio",
    "Gain",
    "Peak bytes a state",
]


def search_with_spin(model: Path, runs: int) -> tuple[float, int]:
    """The least time that pan reports, which leaves out generating and compiling, and its states."""
    with tempfile.TemporaryDirectory() as name:
        spin.build(model, Path(name), spin.EVERY_STATE, COMPILE, PATIENCE)
        reports = [spin.search(Path(name), SEARCH, PATIENCE) for _ in range(runs)]
    return min(report.number(r"elapsed time (\S+) seconds") for report in reports), reports[0].states


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    args = arguments(__doc__)
    sups = [case for case in finite_cases(args.cases) if "sup" in case]
    ratios: dict[int, list[float]] = {1: [], 2: []}
    print_row(COLUMNS)
    print_row(["---"] * len(COLUMNS))
    for promela in sorted(args.models.rglob("*.pml")):
        model = next(args.models.rglob(f"{promela.stem}.dve"))
        case = next(case for case in sups if Path(case["model"]).name == model.name)
        spin_seconds, spin_states = search_with_spin(promela, args.runs)
        ours = {n: bound(args.binary, model, case, args.runs, "--threads", str(n)) for n in ratios}
        states = json.loads(ours[1].output)["states"]
        # A Promela model may take a few steps to set up its arrays.
        if abs(states - spin_states) > 10:
            raise SystemExit(f"{model.name}: {states} states here, and {spin_states} in Spin")
        cells = [promela.stem, f"{states:,}", f"{spin_seconds:.2f} s"]
        for threads, run in ours.items():
            ratios[threads].append(run.seconds / spin_seconds)
            cells += [f"{run.seconds:.2f} s", f"{ratios[threads][-1]:.2f}"]
        cells.append(f"{ours[1].seconds / ours[2].seconds:.2f}")
        cells.append(f"{max(run.peak_bytes for run in ours.values()) / states:.0f}")
        print_row(cells)
    one, two = geometric_mean(ratios[1]), geometric_mean(ratios[2])
    print_row(["geometric mean", "", "", "", f"{one:.2f}", "", f"{two:.2f}", f"{one / two:.2f}", ""])


if __name__ == "__main__":
    main()
