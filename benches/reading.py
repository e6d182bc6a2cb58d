"""Times `cltl` on generated files of one size and of ten times it, to show that reading is linear."""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import measure


def hoa(count: int) -> Iterator[str]:
    """Only the first state is reachable, so exploring adds nothing to reading."""
    yield 'HOA: v1\nStart: 0\nAP: 2 "a" "b"\nAcceptance: 0 t\n--BODY--\n'
    for state in range(count):
        yield f"State: {state}\n[0&!1] {state // 2}\n[!0] {state // 3}\n"
    yield "--END--\n"


def dve(count: int) -> Iterator[str]:
    yield "int x;\nprocess P { state s; init s; trans s -> s {}"
    for number in range(count):
        yield f",\ns -> s {{ guard x == {number % 30_000 + 1}; effect x = x + {number % 7}; }}"
    yield "; }\nsystem async;\n"


def formulas(count: int) -> Iterator[str]:
    for number in range(count):
        yield f"G(request_{number} -> F<= (grant_{number} | error))\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=str(Path(__file__).parent.parent / "target/release/cltl"))
    binary = parser.parse_args().binary
    kinds: list[tuple[str, Callable[[int], Iterator[str]], int, list[str]]] = [
        ("HOA", hoa, 2_400_000, ["explore"]),
        ("DVE", dve, 50_000, ["explore"]),
        ("formulas", formulas, 50_000, ["unfold", "-n", "0", "-F"]),
    ]
    print("| File | Size | Time | Peak memory |\n| --- | --- | --- | --- |")
    for name, write, count, command in kinds:
        for scale in (1, 10):
            with tempfile.NamedTemporaryFile("w") as file:
                file.writelines(write(count * scale))
                file.flush()
                run = min(
                    (measure([binary, *command, file.name]) for _ in range(3)), key=lambda run: run.seconds
                )
                size = Path(file.name).stat().st_size
            print(f"| {name} | {size / 1e6:.1f} MB | {run.seconds:.2f} s | {run.peak_bytes / 1e6:.0f} MB |")


if __name__ == "__main__":
    main()
