"""A study: one ship, and the values that its keys take from case to case."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from ..analysis.tolerance import DEFAULT_TOLERANCE
from ..models.errors import Fault, InputError
from ..models.keys import assigned, flattened
from ..models.reading import read_ship_data
from ..models.schema import Description, Name, Number
from ..models.ship import Ship
from ..models.text import read_toml
from .proportions import is_ratio

MAX_CASES = 100_000


class Sample(Description):
    """`count` points spread over the `ranges` of some keys. A key in `whole` takes whole numbers."""

    method: Literal["sobol", "latin-hypercube"] = "sobol"
    count: Annotated[int, Field(ge=1, le=MAX_CASES)]
    seed: Annotated[int, Field(ge=0)] = 0
    ranges: Annotated[dict[str, tuple[Number, Number]], Field(min_length=1)]
    whole: tuple[str, ...] = ()

    def points(self) -> list[dict[str, Any]]:
        from scipy.stats import qmc

        for key, (low, high) in self.ranges.items():
            if low >= high:
                raise InputError(Fault(f"sample.ranges.{key}", "must rise; write [lowest, highest]", [low, high]))
        for key in set(self.whole) - set(self.ranges):
            raise InputError(Fault("sample.whole", "has no range; add one", key))
        engine = (qmc.Sobol if self.method == "sobol" else qmc.LatinHypercube)(len(self.ranges), seed=self.seed)
        with warnings.catch_warnings(action="ignore"):  # Sobol's advice to use a power of two
            units = engine.random(self.count).tolist()
        return [{key: self._value(key, unit) for key, unit in zip(self.ranges, row, strict=True)} for row in units]

    def _value(self, key: str, unit: float) -> float:
        low, high = self.ranges[key]
        whole = key in self.whole or key.endswith(".count")
        return math.floor(low + unit * (high - low + 1)) if whole else float(f"{low + unit * (high - low):.6g}")


class _StudyFile(Description):
    model: Name
    title: Name | None = None
    tolerance: Number = DEFAULT_TOLERANCE
    vary: dict[str, Any] = Field(default_factory=dict)
    cases: tuple[dict[str, Any], ...] = ()
    sample: Sample | None = None


@dataclass(frozen=True)
class Study:
    """`model` is the ship's keys, and each of the `cases` the values that replace some of them."""

    title: str
    model: dict[str, Any]
    cases: list[dict[str, Any]]
    tolerance: float = DEFAULT_TOLERANCE

    @classmethod
    def of(
        cls,
        ship: Ship | Mapping[str, Any],
        vary: Mapping[str, Any] | None = None,
        cases: Sequence[Mapping[str, Any]] = (),
        sample: Sample | None = None,
        tolerance: float = DEFAULT_TOLERANCE,
        title: str | None = None,
    ) -> "Study":
        """Each of the `cases`, with every combination of `vary`, at every point of the `sample`."""
        model = ship.to_dict() if isinstance(ship, Ship) else dict(ship)
        axes = [[flattened(_plain(case)) for case in cases] or [{}]]
        for key, values in flattened(_plain(vary or {})).items():
            if not isinstance(values, list) or not values:
                raise InputError(Fault(f"vary.{key}", "must be a list of the values to try, written [ … ]", values))
            axes.append([flattened({key: value}) for value in values])
        axes.append(sample.points() if sample else [{}])
        if (count := math.prod(map(len, axes))) > MAX_CASES:
            raise InputError(
                f"the study has {count:,} cases, and the limit is {MAX_CASES:,}; vary less, or use [sample]"
            )
        _check_keys(model, axes)
        combined = [{key: value for part in parts for key, value in part.items()} for parts in product(*axes)]
        return cls(title or str(model.get("name", "study")), model, combined, tolerance)


def load_study(path: str | PathLike[str]) -> Study:
    path = Path(path)
    try:
        file = _StudyFile.from_dict(read_toml(path))
        model = read_ship_data(path.parent / file.model)
        try:
            Ship.from_dict(model)
        except InputError as error:
            raise error.within(path.parent / file.model) from None
        return Study.of(model, file.vary, file.cases, file.sample, file.tolerance, file.title or path.stem)
    except InputError as error:
        raise error.within(path) from None


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays, ranges and descriptions, as a file would hold them."""
    if isinstance(value, Description):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if hasattr(value, "tolist"):
        return value.tolist()
    return value if value is None or isinstance(value, int | float | str) else str(value)


def _check_keys(model: dict[str, Any], axes: list[list[dict[str, Any]]]) -> None:
    """A misspelt key would fail every case, so it stops the study. A value that does not fit fails only its own."""
    firsts = [axis[0] for axis in axes]
    for number, axis in enumerate(axes):
        for entry in {tuple(entry): entry for entry in axis}.values():
            parts = [*firsts[:number], entry, *firsts[number + 1 :]]
            data = assigned(model, {key: value for part in parts for key, value in part.items() if not is_ratio(key)})
            try:
                Ship.from_dict(data)
            except InputError as error:
                if unknown := [fault for fault in error.faults if fault.problem.startswith("unknown key")]:
                    raise InputError(Fault(fault.key, fault.problem) for fault in unknown) from None
