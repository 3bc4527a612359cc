"""What every HTML page shares: the templates, with escaping on, and figures that need no other file."""

import base64
import io
import math
import re
import warnings
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from matplotlib import rc_context
from matplotlib.figure import Figure


def number(value: float | None, decimals: int = 3) -> str:
    """With a true minus sign, and a dash where it is undefined."""
    if value is None or math.isnan(value):
        return "–"
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def grouped(value: float | None) -> str:
    """A whole number, with narrow spaces between its thousands."""
    return "–" if value is None else f"{round(value):,}".replace(",", "\u202f").replace("-", "−")


def subscripted(formula: str) -> Markup:
    """k_rs as k with a subscript."""
    return Markup(re.sub("_([A-Za-z0-9]+)", r"<sub>\1</sub>", str(escape(formula))))


def saved(figure: Figure, kind: str, **options: Any) -> bytes:
    """An SVG keeps its text as text, so that a browser finds letters that matplotlib's font lacks."""
    content = io.BytesIO()
    with rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=kind, **options)
    return content.getvalue()


def picture(figure: Figure) -> str:
    """A figure as the address of an <img>."""
    # A drawing to scale can push its lettering off the sheet, so the picture takes the size of what is drawn.
    content = saved(figure, "svg", metadata={"Date": None}, bbox_inches="tight")
    return "data:image/svg+xml;base64," + base64.b64encode(content).decode()


def render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": number, "grouped": grouped, "subscripted": subscripted, "picture": picture}
    return environment.get_template(template).render(**values)
