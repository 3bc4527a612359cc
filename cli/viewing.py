"""`view`, `report` and `export`."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..analysis.tolerance import check_tolerance
from .common import Commands, about, add_tolerance, command, load_all, show

if TYPE_CHECKING:
    from ..models.ship import Ship


def add_commands(commands: Commands) -> None:
    export = command(commands, "export", _export, "write the model for ParaView, CalculiX, Nastran or gmsh")
    _add_ship(export)
    export.add_argument("--to", required=True, metavar="FILE", help="a .vtu, .inp, .bdf or .msh file")
    export.add_argument("--load", metavar="NAME", help="the load under a .vtu's plain array names (default: the first)")
    export.add_argument("--symmetry", action="store_true", help="a deck of the half or quarter that was meshed")
    export.add_argument("--mesh", action="store_true", help="do not solve: write the first mesh, without results")


def _add_ship(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ship", metavar="SHIP", help="a ship file")
    add_tolerance(parser)


def _ship(arguments: argparse.Namespace, suffixes: Sequence[str], *inputs: str | None) -> "Ship":
    from ..analysis.outputs import checked_output

    check_tolerance(arguments.tolerance)
    (ship,) = load_all([arguments.ship])
    if arguments.to is not None:
        checked_output(arguments.to, suffixes, *(Path(path) for path in (arguments.ship, *inputs) if path))
    return ship


def _export(arguments: argparse.Namespace) -> None:
    from ..analysis.exporting import SUFFIXES, export

    ship = _ship(arguments, SUFFIXES)
    with about(arguments.ship):
        exported = export(
            ship,
            arguments.to,
            tolerance=arguments.tolerance,
            load=arguments.load,
            symmetry=arguments.symmetry,
            solved=not arguments.mesh,
        )
    show(exported.to_dict(), arguments.json, _exported)


def _exported(data: dict[str, Any]) -> Iterator[str]:
    part = {1: "the whole", 0.5: "half", 0.25: "a quarter"}[data["fraction"]]
    yield f"Wrote {data['path']}, with {part} of {data['name']}."
    yield from (f"  group {number}: {name}" for number, name in enumerate(data["groups"], 1))
