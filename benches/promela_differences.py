"""Compares cltl with Spin on random Promela models, and prints each difference on a minimised model.

Compared are the number of states, whether an assertion can fail, and the verdict of a claim. The last two are
asked of cltl with and without its reductions. Models that Spin refuses, that are large, or in which it meets
another error are left out and counted. Needs spin and a C compiler.
"""

import argparse
import json
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import spin
from random_promela import FEATURES, Generator

SEARCH = ["-E", "-m100000", "-w16"]
MOST_STATES = 50_000


@dataclass
class Difference:
    """One question with two answers."""

    question: str
    spin: object
    ours: object

    def is_like(self, other: "Difference") -> bool:
        """Whether both may have one cause: to minimise a wrong number into a refusal would lose it."""
        return self.question == other.question and type(self.ours) is type(other.ours)


@dataclass
class Tools:
    """The two programs, and a folder to run them in."""

    binary: Path
    compiler: str
    folder: Path

    def write(self, text: str) -> Path:
        model = self.folder / "model.pml"
        model.write_text(text, encoding="utf-8")
        return model

    def build(self, text: str, *flags: str) -> None:
        compile_ = [self.compiler, "-O0", "-DNOREDUCE", *flags]
        spin.build(self.write(text), self.folder, spin.EVERY_STATE, compile_, 5)

    def ask(self, field: str, command: str, *options: str) -> object:
        """A field of cltl's answer on the latest model, `False` for a failed assertion, or else its message."""
        try:
            done = spin.run([str(self.binary), command, "model.pml", "--json", *options], self.folder, 30)
        except spin.SpinError as error:
            return str(error)
        for line in done.stdout.splitlines():
            if done.returncode == 2 and "assertion" in line and "--ignore-assertions" not in options:
                return False
        answer, start = json.JSONDecoder(), done.stdout.find("{")
        if done.returncode not in (0, 1) or start < 0:
            return f"exit {done.returncode}: {done.stdout[:300]}"
        return answer.raw_decode(done.stdout, start)[0][field]

    def verdicts(self, question: str, expected: bool, *options: str) -> Iterator[Difference]:
        for reduction in (["--no-reduction"], []):
            ours = self.ask("holds", "check", *options, *reduction)
            yield Difference(" ".join([question, *reduction]), expected, ours)

    def answers(self, text: str, with_claim: bool) -> Iterator[Difference]:
        """The answers of both tools to each question."""
        self.build(text, "-DSAFETY", "-DNOCLAIM")
        report = spin.search(self.folder, [*SEARCH, "-A"], 2)
        if report.error is not None or report.states > MOST_STATES:
            raise spin.SpinError(f"no count: {report.error or 'too many states'}")
        yield Difference("states", report.states, self.ask("states", "explore", "--ignore-assertions"))
        safe = spin.search(self.folder, SEARCH, 2).error is None
        yield from self.verdicts("assertions", safe, "-f", "true", "--exhaustive")
        processes, keyword, claim = re.split(r"(ltl claim|never claim|\Z)", text, maxsplit=1)
        if with_claim and keyword:
            # Spin's claims report through assertions, so it cannot be told to ignore the model's own.
            self.build(processes.replace("assert(", 'printf("%d", ') + keyword + claim)
            holds = spin.search(self.folder, [*SEARCH, "-a"], 5).error is None
            yield from self.verdicts("claim", holds, "--ltl", "claim")

    def difference(self, text: str, with_claim: bool = True) -> Difference | None:
        return next((pair for pair in self.answers(text, with_claim) if pair.spin != pair.ours), None)


def smaller(lines: list[str], start: int) -> Iterator[list[str]]:
    """The model without the line at `start` and all that is indented below it, and with only that."""
    margins = [len(line) - len(line.lstrip()) for line in lines]
    end = next((at for at in range(start + 1, len(lines)) if margins[at] <= margins[start]), len(lines))
    closed = end > start + 1 and lines[start].strip() != "::"
    yield lines[:start] + lines[end + closed :]
    if closed:
        inner = [line for line in lines[start + 1 : end] if line.strip() != "::"]
        yield lines[:start] + [line[2:] for line in inner] + lines[end + 1 :]
    if closed or margins[start] > 0 and lines[start].strip() not in ("skip;", "::"):
        yield [*lines[:start], " " * margins[start] + "skip;", *lines[end + closed :]]


def minimise(tools: Tools, text: str, difference: Difference) -> tuple[str, Difference]:
    """Removes lines for as long as a like difference remains."""
    lines, size = text.splitlines(), None
    while size != len(lines):
        size, start = len(lines), 0
        while start < len(lines):
            for candidate in smaller(lines, start):
                try:
                    found = tools.difference(
                        "\n".join(candidate) + "\n", difference.question.startswith("claim")
                    )
                except spin.SpinError:
                    continue
                if found is not None and found.is_like(difference):
                    lines, difference = candidate, found
                    break
            else:
                start += 1
    return "\n".join(lines), difference


def confirm(tools: Tools, path: Path) -> bool:
    """Whether Spin gives each model of a test file the states that the line above it says, with no error."""
    confirmed = True
    for case in path.read_text(encoding="utf-8").split("\n//// ")[1:]:
        heading, text = case.split("\n", 1)
        tools.build(text, "-DSAFETY", "-DNOCLAIM")
        report = spin.search(tools.folder, SEARCH, 10)
        if report.error is not None or not heading.startswith(f"{report.states} "):
            print(f"{heading}: Spin has {report.error or report.states}")
            confirmed = False
    return confirmed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path(__file__).parent.parent / "target/release/cltl")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=300, help="how many models")
    parser.add_argument("--features", nargs="*", choices=FEATURES, default=[], help="what every model has")
    parser.add_argument("--compiler", default="gcc", help="tcc is many times as fast")
    parser.add_argument(
        "--no-minimise", action="store_true", help="print the seed of a difference, and no model"
    )
    parser.add_argument("--models", type=Path, help="instead, confirm the counts in this file of test models")
    args = parser.parse_args()
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as name:
        tools = Tools(args.binary.resolve(), args.compiler, Path(name))
        if args.models is not None:
            return 0 if confirm(tools, args.models) else 1
        for seed in range(args.first, args.first + args.count):
            text = Generator(seed, args.features).model()
            try:
                difference = tools.difference(text)
            except spin.SpinError:
                tally["left out"] += 1
                continue
            tally["agree" if difference is None else "differ"] += 1
            if difference is not None:
                text, difference = ("", difference) if args.no_minimise else minimise(tools, text, difference)
                print(
                    f"// seed {seed}, {difference.question}: Spin {difference.spin}, cltl {difference.ours}"
                )
                print(text, flush=True)
    print(", ".join(f"{tally[outcome]} {outcome}" for outcome in ("agree", "differ", "left out")))
    return 0 if tally["agree"] and not tally["differ"] else 1


if __name__ == "__main__":
    raise SystemExit(main())
