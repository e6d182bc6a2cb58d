"""Times an exact bound on HOA models, as a whole process, beside Spot with `[n]` and bisection.

Spot's time covers reading the model, and for each n parsing, translating and one emptiness check. It leaves
out starting Python and unfolding the formula. Needs `pip install spottl`.
"""

import time
from functools import cache
from pathlib import Path
from statistics import geometric_mean

import spot

from measure import Case, bound, finite_cases, measure, model_parser


def with_spot(binary: Path, path: Path, case: Case, runs: int) -> float:
    """The seconds that Spot takes to find the least n at which all behaviours, or one, satisfy `[n]`."""

    @cache
    def unfolded(n: int) -> str:
        return measure([str(binary), "unfold", "-f", case["formula"], "-n", str(n)]).output

    def search() -> float:
        start = time.perf_counter()
        model = spot.automaton(str(path))
        seconds = time.perf_counter() - start
        low, high = 0, None
        while high is None or low < high:
            n = 2 * low if high is None else (low + high) // 2
            text = f"!({unfolded(n)})" if "sup" in case else unfolded(n)
            start = time.perf_counter()
            found = model.intersects(spot.translate(text, "low", "any"))
            seconds += time.perf_counter() - start
            low, high = (n + 1, high) if found == ("sup" in case) else (low, n)
        if low != case.get("sup", case.get("inf")):
            raise SystemExit(f"{path.name}: Spot finds {low} for {case}")
        return seconds

    return min(search() for _ in range(runs))


def main() -> None:
    args = model_parser(__doc__).parse_args()
    ratios = []
    print("| Model | Question | Answer | Spot | cltl | Times as fast |")
    print("| --- | --- | --- | --- | --- | --- |")
    for case in finite_cases(args.cases):
        path, side = args.models / Path(case["model"]).name, "sup" if "sup" in case else "inf"
        theirs = with_spot(args.binary, path, case, args.runs)
        ours = bound(args.binary, path, case, args.runs).seconds
        ratios.append(theirs / ours)
        question = "bypass" if "U<=" in case["formula"] else f"`{case['formula']}`"
        cells = [
            path.stem,
            f"{side} {question}",
            case[side],
            f"{theirs * 1e3:.0f} ms",
            f"{ours * 1e3:.1f} ms",
        ]
        print(f"| {' | '.join(map(str, cells))} | {ratios[-1]:.1f} |", flush=True)
    print(f"| geometric mean | | | | | {geometric_mean(ratios):.1f} |")


if __name__ == "__main__":
    main()
