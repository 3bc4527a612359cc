"""Tables as people save them: any common separator, decimal commas, a title above the header, or a workbook."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .errors import InputError, suggestion
from .text import read_bytes, read_text

Rows = list[tuple[int, list[str]]]

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_BLANK = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}


@dataclass(frozen=True)
class Table:
    """Cells by column, as text. `lines` gives each row's line in the file."""

    source: str
    columns: dict[str, list[str]]
    lines: list[int]
    decimal_comma: bool

    def numbers(self, column: str, *, blanks: bool = False) -> list[float]:
        """A column's values. Empty cells are NaN if `blanks` are allowed."""
        cells = zip(self.lines, self.columns[column], strict=True)
        return [self._number(cell, f"line {line}, {column}", blanks) for line, cell in cells]

    def _number(self, cell: str, where: str, blanks: bool) -> float:
        if blanks and cell.lower() in _BLANK:
            return math.nan
        text = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", cell.replace("−", "-"))
        point, group = (",", ".") if self.decimal_comma else (".", ",")
        if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{point}]\d+)?", text):
            text = text.replace(group, "")
        if not re.fullmatch(rf"[+-]?(?:\d+[{point}]?\d*|[{point}]\d+)(?:[eE][+-]?\d{{1,2}})?", text):
            raise InputError(
                f'{where}: "{cell}" is not a number; write it like 1234{point}5, with no unit', self.source
            )
        return float(text.replace(",", "."))


def read_table(path: Path, needed: Sequence[str]) -> Table:
    """The table under the first row that names all the `needed` columns, in any letter case."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        readings: Iterable[tuple[str, Rows]] = (("", rows) for rows in _sheets(content, path))
    else:
        text = read_text(path)
        readings = ((separator, _rows(text, separator, path)) for separator in ",;\t|")
    nearest: list[str] = []
    for separator, rows in readings:
        for index, (_, cells) in enumerate(rows):
            names = [_column_name(cell) for cell in cells]
            if set(needed) <= set(names):
                return _table(str(path), names, rows[index + 1 :], needed, separator)
            nearest = max(nearest, names, key=lambda found: len(set(needed) & set(found)))
    missing = [name for name in needed if name not in nearest]
    advice = f" ({suggestion(missing[0], nearest).replace('did you mean', 'is it').replace('use one of', 'found')})"
    raise InputError(
        f"has no column {', '.join(missing)}{advice if nearest else ''}; its header needs {', '.join(needed)}",
        str(path),
    )


def _column_name(cell: str) -> str:
    """`Moment [kNm]` and `moment (kN·m)` become `moment_knm`, so that a unit is never dropped unseen."""
    with_unit = re.fullmatch(r"(.+?)\s*[\[(]([^\d\[\]()][^\[\]()]*)[\])]", cell.strip())
    name, unit = with_unit.groups() if with_unit else (cell, "")
    unit = re.sub(r"[\W_]", "", unit.replace("²", "2"))
    return "_".join([*name.replace("\ufeff", "").split(), *filter(None, [unit])]).lower()


def _table(source: str, names: list[str], rows: Rows, needed: Sequence[str], separator: str) -> Table:
    for name in needed:
        if names.count(name) > 1:
            raise InputError(f"has two columns called {name}; rename one", source)
    while not names[-1]:
        names = names[:-1]
    rows = [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("#")]
    rows = [(line, cells) for line, cells in rows if [_column_name(cell) for cell in cells[: len(names)]] != names]
    for line, cells in rows:
        if separator and any(cells[len(names) :]):
            advice = "with decimal commas, separate the columns with semicolons"
            raise InputError(f"line {line} has more cells than the header; {advice}", source)
    columns = {name: [cells[at] if at < len(cells) else "" for _, cells in rows] for at, name in enumerate(names)}
    cells = [cell for name in needed for cell in columns[name]]
    return Table(source, columns, [line for line, _ in rows], _decimal_comma(cells, separator, source))


def _decimal_comma(cells: list[str], separator: str, source: str) -> bool:
    """Read off the cells that can mean only one thing. `1,234` and `1.234` alone can mean two."""
    marked = [cell for cell in cells if re.search(r"\d[.,]\d", cell) and not re.search("[a-df-z]", cell, re.I)]
    for cell in marked:
        if not _GROUPED.fullmatch(cell):
            marks = re.findall("[.,]", cell)
            return bool((marks[-1] == ",") == (marks.count(marks[-1]) == 1))
    if marked and (separator == ";" or any("," in cell for cell in marked)):
        raise InputError(f'"{marked[0]}" may hold a decimal mark or a thousands mark; save plain numbers', source)
    return False


def _rows(text: str, separator: str, path: Path) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; is this a table?", str(path)) from None


def _sheets(content: bytes, path: Path) -> list[Rows]:
    from openpyxl import load_workbook

    try:
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        return [
            [
                (line, ["" if cell is None else str(cell).strip() for cell in cells])
                for line, cells in enumerate(rows, 1)
            ]
            for rows in (sheet.iter_rows(values_only=True) for sheet in book.worksheets)
        ]
    except Exception as error:  # openpyxl has no common class for the ways in which a workbook can be broken
        raise InputError(f"cannot be read as a workbook ({error}); save it as .xlsx or .csv", str(path)) from None
