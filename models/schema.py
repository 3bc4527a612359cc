"""The base of every description: frozen, strict about keys and numbers, and plain in its complaints."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self, dataclass_transform, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from .errors import ABSENT, Fault, InputError, suggestion


def _a_number(value: object) -> object:
    if isinstance(value, bool | str):
        raise ValueError("must be a number, written without quotes or a unit")
    return value


def _within(low: float, high: float, advice: str) -> AfterValidator:
    def check(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"must be from {low:g} to {high:g}; {advice}")
        return value

    return AfterValidator(check)


Number = Annotated[float, BeforeValidator(_a_number)]
Positive = Annotated[Number, Field(gt=0)]
Fraction = Annotated[Number, Field(gt=0, le=1)]
Count = Annotated[int, BeforeValidator(_a_number), Field(ge=0, le=1000)]
Length = Annotated[Number, _within(0.01, 600, "lengths are in metres")]
Distance = Annotated[Number, _within(0, 600, "lengths are in metres")]
Position = Annotated[Number, _within(-600, 600, "lengths are in metres")]
Spacing = Annotated[Number, _within(0.1, 100, "spacings are in metres")]
Thickness = Annotated[Number, _within(0.5, 300, "thicknesses are in millimetres")]
Deduction = Annotated[Number, _within(0, 30, "it is in millimetres")]
Name = Annotated[str, Field(min_length=1)]


if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(Field,))
class _Reporting(ModelMetaclass):
    # Not in __init__, which pydantic would then call for every nested table, losing the key's path.
    def __call__(cls, *args: Any, **values: Any) -> Any:
        try:
            return super().__call__(*args, **values)
        except ValidationError as error:
            raise InputError(_faults(error, cls)) from None


class Description(BaseModel, metaclass=_Reporting):
    """Fields have the names and the units of the file's keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(_faults(error, cls)) from None

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as a file would hold them."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Unlike pydantic's own, this checks the changed description."""
        return self.from_dict({name: getattr(self, name) for name in self.model_fields_set} | dict(update or {}))


_PROBLEMS = {
    "missing": "is missing; add it",
    "model_type": "must be a table, written { key = value, … }",
    "tuple_type": "must be a list, written [ … ]",
    "string_type": "must be text in quotes",
    "finite_number": "must be a finite number",
    "int_from_float": "must be a whole number",
    "float_type": "must be a number",
    "too_short": "has too few entries",
    "too_long": "has too many entries",
}


def _faults(error: ValidationError, root: Any) -> Iterator[Fault]:
    details = error.errors()
    unknown = {
        detail["loc"]: suggestion(str(detail["loc"][-1]), _keys_at(root, detail["loc"][:-1]))
        for detail in details
        if detail["type"] == "extra_forbidden"
    }
    for detail in details:
        path, kind, cause = detail["loc"], detail["type"], detail.get("ctx", {}).get("error")
        key = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")
        if isinstance(cause, InputError):
            yield from (Fault(".".join(filter(None, [key, f.key])), f.problem, f.value) for f in cause.faults)
        elif path in unknown:
            yield Fault(key, f"unknown key; {unknown[path]}", detail["input"])
        elif kind == "missing":
            # A misspelt key is one fault, not two.
            if not any(at[:-1] == path[:-1] and f'"{path[-1]}"' in advice for at, advice in unknown.items()):
                yield Fault(key, _PROBLEMS[kind], ABSENT)
        elif not (kind == "too_short" and any(other["loc"][:-1][: len(path)] == path for other in details)):
            problem = str(cause) if cause else _PROBLEMS.get(kind, detail["msg"].replace("Input should", "must"))
            yield Fault(key, problem, detail["input"])


def _keys_at(table: Any, path: Sequence[int | str]) -> list[str]:
    for step in path:
        if isinstance(step, str):
            table = next(_tables_in(table.model_fields[step].annotation))
    return list(table.model_fields)


def _tables_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _tables_in(argument)
