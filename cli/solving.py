"""`solve` and `compare`."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from ..analysis.tolerance import check_tolerance
from ..fem.errors import AnalysisError
from ..models.errors import InputError
from . import solution_text
from .common import Commands, about, add_ships, add_tolerance, command, load_all, show


def add_commands(commands: Commands) -> None:
    solve = command(commands, "solve", _solve, "mesh and solve ships by finite elements")
    add_ships(solve)
    add_tolerance(solve)
    solve.add_argument(
        "--at", type=float, action="append", default=[], metavar="X", help="also report the section at X m; repeatable"
    )
    solve.add_argument("--details", action="store_true", help="list every stile and pillar, and the stress profiles")
    solve.add_argument("--jobs", type=int, metavar="N", help="ships to solve at once (default: one for each core)")
    solve.add_argument("--solver", choices=["cholmod", "superlu"], help="the sparse factorisation (default cholmod)")

    compare = command(commands, "compare", _compare, "set finite elements beside every formula")
    add_ships(compare)
    add_tolerance(compare)
    compare.add_argument("--calibration", metavar="FILE", help="your own fit, for the refitted ν")


def solved(ship: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """A result as JSON, or the error and the exit status that it earns. It runs in a worker if there are several."""
    from ..analysis.solving import solve
    from ..models.ship import Ship

    try:
        return solve(Ship.from_dict(ship), **options).to_dict()
    except (InputError, AnalysisError) as error:
        return {"error": str(error), "status": 2 if isinstance(error, InputError) else 1}


def _in_order(ships: list[dict[str, Any]], options: dict[str, Any], jobs: int | None) -> Iterator[dict[str, Any]]:
    from ..calibration.workers import Call, cores, run_locally

    if min(jobs or cores(), len(ships)) <= 1:
        yield from (solved(ship, options) for ship in ships)
        return
    waiting, following = {}, 0
    with closing(
        run_locally([Call(f"{__name__}:solved", [ship, options]) for ship in ships], jobs or cores())
    ) as replies:
        for index, reply in replies:
            waiting[index] = reply.value or {"error": reply.failure, "status": 1}
            while following in waiting:
                yield waiting.pop(following)
                following += 1


def _solve(arguments: argparse.Namespace) -> int:
    check_tolerance(arguments.tolerance)
    ships = [ship.to_dict() for ship in load_all(arguments.ships)]
    options = {"tolerance": arguments.tolerance, "at": arguments.at, "solver": arguments.solver}
    status = 0
    for path, ship, data in zip(arguments.ships, ships, _in_order(ships, options, arguments.jobs), strict=True):
        if "error" not in data:
            show(data, arguments.json, lambda result: solution_text.solution(result, arguments.details))
            continue
        print(f"error: {path}: {data['error']}", file=sys.stderr)
        status = max(status, data["status"])
        if arguments.json and len(ships) > 1:
            # It keeps each later line with its file.
            show({"name": ship["name"], "error": data["error"]}, True, list)
    return status


def _compare(arguments: argparse.Namespace) -> None:
    from ..analysis.calibrated import load_calibration
    from ..analysis.comparing import compare

    check_tolerance(arguments.tolerance)
    calibration = load_calibration(arguments.calibration) if arguments.calibration else None
    for path, ship in zip(arguments.ships, load_all(arguments.ships), strict=True):
        with about(path):
            comparison = compare(ship, tolerance=arguments.tolerance, calibration=calibration)
        show(comparison.to_dict(), arguments.json, solution_text.comparison)
