"""Times an exact bound on one thread, as a whole process with its witness, beside Spin's search alone.

Each NAME.pml under the folder is paired with NAME.dve and with the first finite sup for it among the cases.
Spin searches with its reductions off, so that both have the same states. Needs spin and gcc.
"""

import json
import tempfile
from pathlib import Path
from statistics import geometric_mean

import spin
from measure import Case, bound, finite_cases, model_parser, print_row

COMPILE = ["gcc", "-O2", "-DSAFETY", "-DNOREDUCE", "-DNOCLAIM", "-DNOFAIR"]
SEARCH = ["-E", "-m1000000", "-w24"]
PATIENCE = 600
COLUMNS = ["Model", "States", "Spin", "cltl", "Ratio", "Peak bytes a state"]


def search_with_spin(model: Path, runs: int) -> tuple[float, int]:
    """The least time that pan reports, which leaves out generating and compiling, and its states."""
    with tempfile.TemporaryDirectory() as name:
        spin.build(model, Path(name), spin.EVERY_STATE, COMPILE, PATIENCE)
        reports = [spin.search(Path(name), SEARCH, PATIENCE) for _ in range(runs)]
    return min(report.number(r"elapsed time (\S+) seconds") for report in reports), reports[0].states


def paired_cases(models: Path, cases: Path) -> list[tuple[Path, Path, Case]]:
    """Each Promela model, with its DVE model and its question."""
    sups = [case for case in finite_cases(cases) if "sup" in case]
    pairs = [
        (promela, next(models.rglob(f"{promela.stem}.dve"))) for promela in sorted(models.rglob("*.pml"))
    ]
    return [(*pair, next(it for it in sups if Path(it["model"]).name == pair[1].name)) for pair in pairs]


def main() -> None:
    args = model_parser(__doc__).parse_args()
    ratios = []
    print_row(COLUMNS)
    print_row(["---"] * len(COLUMNS))
    for promela, model, case in paired_cases(args.models, args.cases):
        spin_seconds, spin_states = search_with_spin(promela, args.runs)
        ours = bound(args.binary, model, case, args.runs, "--threads", "1")
        states = json.loads(ours.output)["states"]
        # A Promela model may take a few steps to set up its arrays.
        if abs(states - spin_states) > 10:
            raise SystemExit(f"{model.name}: {states} states here, and {spin_states} in Spin")
        ratios.append(ours.seconds / spin_seconds)
        cells = [promela.stem, f"{states:,}", f"{spin_seconds:.2f} s", f"{ours.seconds:.2f} s"]
        print_row([*cells, f"{ratios[-1]:.2f}", f"{ours.peak_bytes / states:.0f}"])
    print_row(["geometric mean", "", "", "", f"{geometric_mean(ratios):.2f}", ""])


if __name__ == "__main__":
    main()
