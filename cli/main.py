"""The `hullgirder` command. Each command imports what it needs when it runs, so that the start is quick."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

import hullgirder

from ..fem.errors import AnalysisError
from ..models.errors import InputError
from . import conversion, examples, formulas, solving, studies, viewing

COMMANDS = (examples, solving, formulas, studies, viewing, conversion)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="hullgirder",
        description="How much a ship's superstructure helps its hull to carry longitudinal bending.",
        epilog="Exit status: 0 done, 1 the analysis failed, 2 the input is wrong.",
    )
    top.add_argument("--version", action="store_true", help="print the version")
    commands = top.add_subparsers(title="commands", metavar="COMMAND")
    for module in COMMANDS:
        module.add_commands(commands)
    return top


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected on Windows, a stream would take a code page that has no ν.
            stream.reconfigure(encoding="utf-8", errors="replace")
    top = parser()
    arguments = top.parse_args(argv)
    if arguments.version:
        print(f"hullgirder {hullgirder.__version__}")
        return 0
    if "run" not in arguments:
        top.error("name a command; to begin, try: hullgirder example")
    try:
        status = int(arguments.run(arguments) or 0)
        sys.stdout.flush()
    except (InputError, AnalysisError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        print("error: out of memory; free some, or raise the tolerance", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\ninterrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # Python flushes again on its way out, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
