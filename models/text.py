"""Text and TOML files as people save them."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from .errors import Fault, InputError

MAX_FILE_BYTES = 20_000_000

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {(error.strerror or str(error)).lower()}", str(path)) from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"is larger than {MAX_FILE_BYTES // 10**6} MB; is this the right file?", str(path))
    return content


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 or Windows-1252, with any line ends."""
    content = read_bytes(path)
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a")
    raise InputError("is not a text file; save it as UTF-8", str(path))


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables, with keys in lower case and without stray spaces."""
    text = read_text(path)
    try:
        return dict(_tidied(tomllib.loads(text)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_problem(str(error), text), str(path)) from None
    except (RecursionError, ValueError) as error:
        if isinstance(error, InputError):
            raise error.within(path) from None
        raise InputError("is nested too deeply or holds an absurd number; is this the right file?", str(path)) from None


def _tidied(value: Any) -> Any:
    if isinstance(value, list):
        return [_tidied(item) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, item in value.items():
        if (tidy := "".join(key.lower().split())) in table:
            raise InputError(Fault(key, "is given twice, in different letter case; remove one"))
        table[tidy] = _tidied(item)
    return table


def _syntax_problem(message: str, text: str) -> str:
    found = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
    advice = ""
    if re.search(r"=\s*-?\d+,\d", line):
        advice = "; write decimals with a point, not a comma"
    elif re.search("[“”‘’„]", line):
        advice = '; use straight quotes (")'
    elif "\xa0" in line:
        advice = "; the line holds a no-break space, so retype its spaces"
    return f"is not valid TOML: {message}{advice}" + (f"\n    {line[:160]}" if line else "")
