"""Timing a whole process, and the rows that a benchmark reports."""

import json
import os
import subprocess
import sys
import tempfile
import time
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


def timed(*command: object, folder: Path = ROOT, environment: Mapping[str, str] | None = None) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        words, variables = [str(word) for word in command], {**os.environ, **(environment or {})}
        process = subprocess.Popen(words, cwd=folder, env=variables, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"{' '.join(words)} failed:\n{output.read()[-2000:]}{errors.read()[-2000:]}")
        # Linux counts kilobytes, and macOS bytes.
        return Run(seconds, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024), output.read())


def command(*arguments: object) -> Run:
    return timed(Path(sys.executable).with_name("hullgirder"), *arguments)


def child(module: str, *arguments: object) -> Run:
    """One of the benchmarks' own modules, in a process of its own."""
    return timed(sys.executable, "-m", f"benchmarks.{module}", *arguments)


def fastest(run: Callable[[], Run], tries: int = 3) -> Run:
    return min((run() for _ in range(tries)), key=lambda done: done.seconds)
