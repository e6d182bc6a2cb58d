"""Generates, compiles and runs Spin's verifier."""

import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

# With these, the states that the verifier stores are the positions of a model.
EVERY_STATE = ["-o1", "-o2", "-o3"]


class SpinError(Exception):
    """Spin or the C compiler refused the model, or the search did not finish."""


@dataclass
class Report:
    """What one search printed."""

    text: str

    def number(self, pattern: str) -> float:
        """The first group of `pattern`."""
        found = re.search(pattern, self.text)
        if found is None:
            raise SpinError(f"the verifier did not finish: {self.text[:200]}")
        return float(found[1])

    @property
    def states(self) -> int:
        return round(self.number(r"(\S+) states, stored"))

    @property
    def depth(self) -> int:
        return round(self.number(r"depth reached (\d+)"))

    @property
    def error(self) -> str | None:
        """The first error that the search met."""
        if "max search depth too small" in self.text or "out of memory" in self.text:
            raise SpinError("the search was cut short")
        if self.number(r"errors: (\d+)") == 0:
            return None
        found = re.search(r"^pan:\d+: (.*)", self.text, re.MULTILINE)
        return found[1] if found else "an error"


def run(command: list[str], folder: Path, seconds: float) -> subprocess.CompletedProcess[str]:
    """Runs `command` with no input, and keeps what it prints on both streams as its `stdout`."""
    try:
        return subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise SpinError(f"{command[0]} took more than {seconds:g} s") from error


def build(model: Path, folder: Path, generate: list[str], compile_: list[str], seconds: float) -> None:
    """Makes `pan` in `folder`, with options for Spin and a command for the compiler."""
    if shutil.which("spin") is None or shutil.which(compile_[0]) is None:
        raise SystemExit(f"this needs spin and {compile_[0]}")
    (folder / "pan.c").unlink(missing_ok=True)
    for command in (["spin", *generate, "-a", str(model.resolve())], [*compile_, "-w", "-o", "pan", "pan.c"]):
        done = run(command, folder, seconds)
        if done.returncode != 0 or "Error:" in done.stdout:
            raise SpinError(f"{command[0]} refused the model: {done.stdout[:200]}")


def search(folder: Path, options: list[str], seconds: float) -> Report:
    """Runs the `pan` in `folder`."""
    return Report(run(["./pan", "-n", *options], folder, seconds).stdout)
