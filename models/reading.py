"""From a ship file to a Ship."""

from os import PathLike
from pathlib import Path
from typing import Any

from .errors import InputError
from .load_cases import load_cases
from .member_table import read_members
from .ship import Ship
from .structure import structure_of
from .tables import read_table
from .text import read_toml


def load(path: str | PathLike[str]) -> Ship:
    """Read and check a ship file."""
    try:
        ship = Ship.from_dict(read_ship_data(Path(path)))
        if ship.plated:
            # Some faults show only once the plates are laid out, and here the file can still be named.
            load_cases(structure_of(ship))
        return ship
    except InputError as error:
        raise error.within(path) from None


def read_ship_data(path: Path) -> dict[str, Any]:
    """The file's keys, unchecked, with the tables that it names read in. A ship then needs no other file."""
    data = {"name": path.stem} | read_toml(path)
    loads = data.get("loads")
    for entry in loads if isinstance(loads, list) else ():
        if isinstance(entry, dict) and isinstance(entry.get("moment_curve"), str):
            table = read_table(path.parent / entry["moment_curve"], ["x_m", "moment_knm"])
            entry["moment_curve"] = [
                list(p) for p in zip(table.numbers("x_m"), table.numbers("moment_knm"), strict=True)
            ]
    section = data.get("section")
    if isinstance(section, dict) and isinstance(section.get("members"), str):
        section["members"] = read_members(path.parent / section["members"])
    return data


def files_of(path: Path) -> list[Path]:
    """A ship file that loads, and the tables that it names."""
    data = read_toml(path)
    names = [data.get("section", {}).get("members"), *(load.get("moment_curve") for load in data.get("loads", ()))]
    return [path, *(path.parent / name for name in names if isinstance(name, str))]
