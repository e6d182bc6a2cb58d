"""Times `longest(p)` on circuits, as a whole process with its witness, beside ABC with a counter and bisection.

For ABC the circuit gets a counter of the cycles in a row with p, and one output that is 1 when there are more than
n. Its `pdr` then proves or refutes that for n = 1, 2, 4, ... and for each n of a bisection. Only ABC's own processes
are timed. A call that runs out of time counts at its limit and ends the search, so that ratio is a lower bound.

The cases are those with a finite sup of `longest` over a conjunction of signals, and with no flags: bisection cannot
find an infinite value. The circuits are binary AIGER. Needs berkeley-abc.
"""

import argparse
import io
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from measure import bound, finite_cases

LONGEST = re.compile(r"longest\((.*)\)")
# ABC gets no further run of a case once it has spent this many seconds on it.
PATIENCE = 5


@dataclass
class Circuit:
    """In the literals of the file: twice a variable, plus 1 for a negation."""

    inputs: int
    latches: dict[int, tuple[int, int]]
    gates: dict[int, tuple[int, int]]
    constraints: list[int]
    names: dict[str, int]
    variables: int

    def fresh(self) -> int:
        self.variables += 1
        return 2 * self.variables

    def both(self, *literals: int) -> int:
        result = 1
        for literal in literals:
            gate = self.fresh()
            self.gates[gate] = (result, literal)
            result = gate
        return result

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        return self.both(self.both(condition, then) ^ 1, self.both(condition ^ 1, otherwise) ^ 1) ^ 1


def read_packed(file: io.BytesIO) -> int:
    byte = file.read(1)[0]
    return byte if byte < 128 else byte - 128 + 128 * read_packed(file)


def packed(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([128 + number % 128]) + packed(number // 128)


def read(path: Path) -> Circuit:
    file = io.BytesIO(path.read_bytes())
    kind, *counts = file.readline().split()
    variables, inputs, latches, outputs, gates, bad, constraints = [*map(int, counts), 0, 0][:7]
    if kind != b"aig" or any(map(int, counts[7:])):
        raise SystemExit(f"{path.name}: only binary AIGER without justice or fairness is compared")
    lines = [[*map(int, file.readline().split()), 0] for _ in range(latches + outputs + bad + constraints)]
    first = [line[0] for line in lines]
    circuit = Circuit(inputs, {}, {}, first[latches + outputs + bad :], {}, variables)
    circuit.latches = {2 * (1 + inputs + n): (line[0], line[1]) for n, line in enumerate(lines[:latches])}
    for variable in range(1 + inputs + latches, 1 + inputs + latches + gates):
        left = 2 * variable - read_packed(file)
        circuit.gates[2 * variable] = (left, left - read_packed(file))
    signals = {"i": list(range(2, 2 * inputs + 2, 2)), "l": list(circuit.latches), "o": first[latches:]}
    for section, index, names in re.findall(
        r"^([ilo])(\d+) (.*)", file.read().decode("latin-1"), re.MULTILINE
    ):
        circuit.names.update(dict.fromkeys(names.split(), signals[section][int(index)]))
    return circuit


def write(circuit: Circuit, output: int) -> bytes:
    """Binary AIGER with one output. Latches that were added move in front of the gates."""
    order = [*range(0, 2 * circuit.inputs + 2, 2), *circuit.latches, *circuit.gates]
    moved = {old + sign: 2 * new + sign for new, old in enumerate(order) for sign in (0, 1)}
    lines = [f"aig {circuit.variables} {circuit.inputs} {len(circuit.latches)} 1 {len(circuit.gates)}"]
    lines += [f"{moved[following]} {moved[first]}" for following, first in circuit.latches.values()]
    data = "\n".join([*lines, str(moved[output]), ""]).encode()
    for gate, operands in circuit.gates.items():
        low, high = sorted(moved[operand] for operand in operands)
        data += packed(moved[gate] - high) + packed(high - low)
    return data


def with_counter(path: Path, condition: str, most: int) -> bytes:
    """The circuit, with an output for `condition` holding more than `most` times in a row under the constraints."""
    circuit = read(path)
    terms = [term.strip() for term in condition.split("&")]
    holds = circuit.both(*(circuit.names[term.strip('!"')] ^ term.startswith("!") for term in terms))
    count, carry = [circuit.fresh() for _ in range(most.bit_length())], 1
    for bit in count:
        circuit.latches[bit] = (circuit.both(holds, circuit.choose(carry, bit ^ 1, bit)), 0)
        carry = circuit.both(carry, bit)
    broken = circuit.fresh()
    allowed = circuit.both(broken ^ 1, *circuit.constraints)
    circuit.latches[broken] = (allowed ^ 1, 0)
    full = [bit ^ (1 - (most >> place) % 2) for place, bit in enumerate(count)]
    return write(circuit, circuit.both(allowed, holds, *full))


@dataclass
class Search:
    """`value` is None after a time-out."""

    seconds: float = 0
    calls: int = 0
    value: int | None = None


def abc(model: Path, condition: str, limit: float) -> Search:
    """Doubles n until the bound is proved, and then bisects."""
    search, refuted, proved = Search(), -1, None
    with tempfile.TemporaryDirectory() as folder:
        while proved is None or proved - refuted > 1:
            most = max(1, 2 * refuted) if proved is None else (refuted + proved) // 2
            Path(folder, "counted.aig").write_bytes(with_counter(model, condition, most))
            command = ["berkeley-abc", "-c", "read counted.aig; scleanup; pdr"]
            search.calls += 1
            start = time.perf_counter()
            try:
                output = subprocess.check_output(command, cwd=folder, text=True, timeout=limit)
            except subprocess.TimeoutExpired:
                search.seconds += limit
                return search
            search.seconds += time.perf_counter() - start
            if "Property proved" in output:
                proved = most
            elif "was asserted" in output:
                refuted = most
            else:
                raise SystemExit(f"{model.name}: ABC gave no verdict for n = {most}:\n{output}")
    search.value = proved
    return search


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuits", type=Path, help="the folder of circuits")
    parser.add_argument("cases", type=Path, help='JSON lines with "model", "formula" and "sup"')
    parser.add_argument("--binary", type=Path, default=Path(__file__).parent.parent / "target/release/cltl")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of this many counts")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for one call of ABC")
    args = parser.parse_args()
    ratios, timeouts = [], 0
    print("| Circuit | Longest run of | Answer | Calls of ABC | ABC | cltl | Times as fast |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for case in finite_cases(args.cases):
        longest = LONGEST.fullmatch(case["formula"])
        if not longest or "sup" not in case or case.get("flags"):
            continue
        model = args.circuits / Path(case["model"]).name
        searches = [abc(model, longest[1], args.timeout)]
        while len(searches) < args.runs and sum(run.seconds for run in searches) < min(
            args.timeout, PATIENCE
        ):
            searches.append(abc(model, longest[1], args.timeout))
        theirs, ours = min(searches, key=lambda run: run.seconds), bound(args.binary, model, case, args.runs)
        if theirs.value not in (None, case["sup"]):
            raise SystemExit(f"{model.name}: expected {case['sup']}, and ABC found {theirs.value}")
        ratios.append(theirs.seconds / ours.seconds)
        timeouts += theirs.value is None
        over = "over " if theirs.value is None else ""
        cells = [model.stem, f"`{longest[1].replace(chr(34), '')}`", f"{case['sup']:,}", str(theirs.calls)]
        cells += [
            f"{over}{theirs.seconds:.2f} s",
            f"{1000 * ours.seconds:.1f} ms",
            f"{over}{ratios[-1]:,.0f}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)
    print(f"| geometric mean | | | | | | {geometric_mean(ratios):,.0f} |")
    print(f"\nIn {timeouts} of {len(ratios)} cases a call of ABC reached the limit of {args.timeout:g} s.")


if __name__ == "__main__":
    main()
