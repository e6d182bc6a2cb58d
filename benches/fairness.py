"""Times strong fairness beside weak: on a DVE model, by the flag and by assumptions, and with many processes."""

import argparse
import json
import re
import tempfile
from pathlib import Path

from measure import measure


def report(binary: Path, model: Path, formula: str, runs: int, kinds: dict[str, list[str]]) -> None:
    """Prints a row for each kind of fairness, with its time over that of the first kind."""
    first = None
    for kind, options in kinds.items():
        command = [
            str(binary),
            "sup",
            str(model),
            "-f",
            formula,
            "--json",
            "--exhaustive",
            "--threads",
            "1",
            *options,
        ]
        best = min((measure(command) for _ in range(runs)), key=lambda run: run.seconds)
        answer = json.loads(best.output)
        first = first or best.seconds
        value = f"{answer['value']} {answer.get('infinity', '')}".strip()
        cells = [
            model.stem,
            f"`{formula}`",
            kind,
            value,
            f"{best.seconds:.2f} s",
            f"{best.seconds / first:.1f}",
        ]
        print("|", " | ".join(cells), "|")


def lock(clients: int) -> str:
    """Clients that take turns at one lock, so that each is enabled only now and then."""
    body = "state idle, using; init idle; trans idle -> using { guard !held; effect held = 1; }, using -> idle { effect held = 0; };"
    return (
        "byte held;\n"
        + "".join(f"process C{index} {{ {body} }}\n" for index in range(clients))
        + "system async;\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="a DVE model")
    parser.add_argument("formulas", nargs="+")
    parser.add_argument("--binary", type=Path, default=Path(__file__).parent.parent / "target/release/cltl")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of this many counts")
    args = parser.parse_args()
    flags = {"weak": ["--weak-fairness"], "strong": ["--strong-fairness"]}
    processes = re.findall(r"\bprocess\s+(\w+)", args.model.read_text(encoding="utf-8"))
    assumed = [f"--assume=G F enabled({name}) -> G F moves({name})" for name in processes]
    for formula in args.formulas:
        report(args.binary, args.model, formula, args.runs, flags | {"assumptions": assumed})
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "lock_1000.dve"
        model.write_text(lock(1000), encoding="utf-8")
        report(args.binary, model, "G F<= C0.using", args.runs, flags)


if __name__ == "__main__":
    main()
