"""Times an exact bound, as a whole process with its witness, beside Spin's search alone.

Each NAME.pml under the folder is paired with NAME.dve and with the first finite sup for it among the cases.
Needs spin and gcc.
"""

import json
import re
import shutil
import tempfile
from pathlib import Path
from statistics import geometric_mean

from measure import arguments, bound, finite_cases, measure

COMPILE = ["gcc", "-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-DNOCLAIM", "-DNOFAIR", "-o", "pan", "pan.c"]
SEARCH = ["./pan", "-E", "-m1000000", "-w24", "-n"]


def spin(model: Path, runs: int) -> tuple[float, int]:
    """The time that pan reports for its search, which leaves out generating and compiling, and its states."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(model, folder)
        measure(["spin", "-o1", "-o2", "-o3", "-a", model.name], folder)
        measure(COMPILE, folder)
        reports = [measure(SEARCH, folder).output for _ in range(runs)]
    times = [float(re.findall(r"elapsed time (\S+) seconds", report)[0]) for report in reports]
    return min(times), round(float(re.findall(r"(\S+) states, stored", reports[0])[0]))


def main() -> None:
    args = arguments(__doc__)
    sups = [case for case in finite_cases(args.cases) if "sup" in case]
    ratios: dict[int, list[float]] = {1: [], 2: []}
    print("| Model | States | Spin | One thread | Ratio | Two threads | Ratio | Peak bytes a state |")
    print("| --- | --- | --- | --- | --- | --- | --- | --- |")
    for promela in sorted(args.models.rglob("*.pml")):
        model = next(args.models.rglob(f"{promela.stem}.dve"))
        case = next(case for case in sups if Path(case["model"]).name == model.name)
        spin_seconds, spin_states = spin(promela, args.runs)
        ours = {n: bound(args.binary, model, case, args.runs, "--threads", str(n)) for n in ratios}
        states = json.loads(ours[1].output)["states"]
        # A Promela model may take a few steps to set up its arrays.
        if abs(states - spin_states) > 10:
            raise SystemExit(f"{model.name}: {states} states here, and {spin_states} in Spin")
        cells = [promela.stem, f"{states:,}", f"{spin_seconds:.2f} s"]
        for threads, run in ours.items():
            ratios[threads].append(run.seconds / spin_seconds)
            cells += [f"{run.seconds:.2f} s", f"{ratios[threads][-1]:.2f}"]
        cells.append(f"{max(run.peak_bytes for run in ours.values()) / states:.0f}")
        print(f"| {' | '.join(cells)} |", flush=True)
    print(f"| geometric mean | | | | {geometric_mean(ratios[1]):.2f} | | {geometric_mean(ratios[2]):.2f} | |")


if __name__ == "__main__":
    main()
