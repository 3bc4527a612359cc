"""Wrong input, said so that the user can mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

ABSENT = object()
MOST_LISTED = 50


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. `problem` says what, and how to mend it."""

    key: str
    problem: str
    value: object = ABSENT

    def __str__(self) -> str:
        key = self.key if len(self.key) <= 160 else self.key[:159] + "…"
        if self.value is ABSENT or not key:
            return f"{key}: {self.problem}" if key else self.problem
        return f"{key} = {written(self.value)}: {self.problem}"


class InputError(ValueError):
    """A file, table or argument is wrong. `source` names the file, if there is one."""

    def __init__(self, faults: str | Fault | Iterable[Fault], source: str | None = None) -> None:
        if isinstance(faults, str):
            faults = Fault("", faults)
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        self.source = source
        super().__init__(self.faults, source)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_LISTED]]
        if len(self.faults) > MOST_LISTED:
            lines.append(f"has more faults than these {MOST_LISTED}; mend them, and check again")
        return "\n".join(f"{self.source}: {line}" if self.source else line for line in lines)

    def within(self, source: object) -> "InputError":
        """The same error, naming `source` unless it names a file already."""
        return self if self.source else InputError(self.faults, str(source))


def written(value: object) -> str:
    """A value roughly as the user typed it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, list | tuple):
        text = f"[{', '.join(map(written, value[:40]))}]"
    elif isinstance(value, dict):
        text = f"{{ {', '.join(f'{key} = {written(item)}' for key, item in value.items())} }}"
    else:
        text = f'"{value}"' if isinstance(value, str) else str(value)
    return text if len(text) <= 80 else text[:79] + "…"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest of the `known` words as a question, or else all of them."""
    known = list(known)
    nearest = get_close_matches(word[:100], known, n=1)
    return f'did you mean "{nearest[0]}"?' if nearest else f"use one of {', '.join(known)}"
