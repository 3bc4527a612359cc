"""Timing a whole process, and the rows that a benchmark reports."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"


@dataclass(frozen=True)
class Row:
    measure: str
    found: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        return f"| {self.measure} | {self.found} | {self.target} | { {True: 'yes', False: 'no', None: ''}[self.met] } |"


@dataclass(frozen=True)
class Run:
    """`gigabytes` is the peak of the largest process."""

    seconds: float
    gigabytes: float
    output: str

    @property
    def records(self) -> list[Any]:
        return [json.loads(line) for line in self.output.splitlines()]


# A child's peak memory starts from its parent's size, so a small process stands between the benchmark and the command.
_LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(f"\\n{time.perf_counter() - started} {usage.ru_maxrss}", file=sys.stderr)
sys.exit(status != 0)
"""


def timed(*command: object, folder: Path = ROOT, environment: Mapping[str, str] | None = None) -> Run:
    words, variables = [str(word) for word in command], {**os.environ, **(environment or {})}
    launcher = [sys.executable, "-S", "-c", _LAUNCHER]
    done = subprocess.run(launcher + words, cwd=folder, env=variables, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{' '.join(words)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    seconds, peak = map(float, done.stderr.split()[-2:])
    # Linux counts kilobytes, and macOS bytes.
    return Run(seconds, peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024), done.stdout)


def command(*arguments: object) -> Run:
    return timed(Path(sys.executable).with_name("hullgirder"), *arguments)


def child(module: str, *arguments: object) -> Run:
    """One of the benchmarks' own modules, in a process of its own."""
    return timed(sys.executable, "-m", f"benchmarks.{module}", *arguments)


def fastest(run: Callable[[], Run], tries: int = 3) -> Run:
    return min((run() for _ in range(tries)), key=lambda done: done.seconds)
