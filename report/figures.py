"""What the figures of a ship's report share."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#1c1c1c", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
ALONG = "x, m from the aft end"


def colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def label(name: str, longest: int = 28) -> str:
    """A user's name for something, as matplotlib will print it: short, on one line, and never as mathematics."""
    plain = "".join(letter if letter.isprintable() else " " for letter in name)
    plain = plain if len(plain) <= longest else plain[: longest - 1] + "…"
    return plain.replace("$", r"\$")


def sheet(height: float, rows: int = 1, columns: int = 1, **sharing: Any) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(9, height), layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_axisbelow(True)
        axes.grid(color="#ececec")
    return figure, panels


def with_key(figure: Figure, entries: Iterable[tuple[str, dict[str, Any]]]) -> Figure:
    """A legend under the figure, from names and the styles of their lines."""
    names, styles = zip(*entries, strict=True)
    lines = [Line2D([], [], **style) for style in styles]
    labels = [label(name) for name in names]
    # About 90 letters fit in a row, and a line's sample takes the room of 7.
    columns = max(90 // (max(map(len, labels)) + 7), 1) if sum(len(text) + 7 for text in labels) > 100 else len(labels)
    figure.legend(lines, labels, loc="outside lower center", ncols=columns, frameon=False)
    return figure
