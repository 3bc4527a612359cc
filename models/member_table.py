"""The midship section as a table of members."""

import math
from pathlib import Path
from typing import Any

from .errors import InputError
from .particulars import Member
from .tables import read_table

COLUMNS = {"count": "count", "width": "width_mm", "height": "height_mm", "z": "z_m"}
GAUGED = "gauged_mm"


def read_members(path: Path) -> list[dict[str, Any]]:
    """The rows, as `section.members` would list them."""
    table = read_table(path, ["name", *COLUMNS.values()])
    if not table.lines:
        raise InputError("lists no members; add a row for each under the header", str(path))
    for column in table.columns:
        # Passing over it would assess the ship as built.
        if column != GAUGED and column.startswith(("gaug", "gag", "guag", "measur")):
            raise InputError(f"has a column {column}; call it {GAUGED}, in millimetres", str(path))
    numbers = {key: table.numbers(column) for key, column in COLUMNS.items()}
    if GAUGED in table.columns:
        numbers["gauged"] = table.numbers(GAUGED, blanks=True)
    members = []
    for row, (line, name) in enumerate(zip(table.lines, table.columns["name"], strict=True)):
        values = {key: column[row] for key, column in numbers.items() if not math.isnan(column[row])}
        try:
            members.append(Member.from_dict({"name": " ".join(name.split())} | values).to_dict())
        except InputError as error:
            raise InputError(f"line {line}: {error}", str(path)) from None
    return members
