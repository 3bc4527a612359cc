"""What every HTML page shares: the templates, with escaping on, and figures that need no other file."""

import base64
import io
import math
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure


def number(value: float | None, decimals: int = 3) -> str:
    """With a true minus sign, and a dash where it is undefined."""
    if value is None or math.isnan(value):
        return "–"
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def picture(figure: Figure) -> str:
    """A figure as the address of an <img>."""
    content = io.BytesIO()
    figure.savefig(content, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(content.getvalue()).decode()


def render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": number, "picture": picture}
    return environment.get_template(template).render(**values)
