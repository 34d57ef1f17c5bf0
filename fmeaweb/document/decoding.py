"""JSON and plain data into typed structs, with errors that name the field."""

import json
import re
from typing import Any, TypeVar

import msgspec

from engine import InputError
from fmeaweb.document.schema import NO_CONTROLS, NO_NUL

T = TypeVar("T")

_PLACE = re.compile(r"(?P<reason>.*?)(?: - at (?:`key` in )?`\$\.?(?P<path>[^`]*)`)?", re.DOTALL)
_ABOUT_A_FIELD = re.compile(r"Object (?P<problem>missing required|contains unknown) field `(?P<name>.*)`", re.DOTALL)
_PLAIN_WORDS = {
    f"Expected `str` matching regex {NO_NUL!r}": "Text cannot hold a NUL character",
    f"Expected `str` matching regex {NO_CONTROLS!r}": "This cannot hold a line break or another control character",
    "Expected `str` of length >= 1": "This cannot be empty",
    "Invalid enum value": "Not one of the allowed values:",
    "Invalid RFC3339 encoded datetime": "Give a time such as 2027-01-31T12:00:00Z",
    "Invalid RFC3339 encoded date": "Give a date such as 2027-01-31",
    "`int | float | str | object | null`": "a number, a term, shares or null",
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "an object",
}


def decode(data: bytes, shape: type[T]) -> T:
    try:
        return msgspec.json.decode(as_utf8(data), type=shape)
    except msgspec.ValidationError as error:
        raise _named(error) from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise _malformed(data, error) from None
    except RecursionError:
        raise InputError("", "The JSON is nested too deeply.") from None


def convert(data: Any, shape: type[T]) -> T:
    try:
        return msgspec.convert(data, shape)
    except msgspec.ValidationError as error:
        raise _named(error) from None


def plain(value: Any) -> dict[str, Any]:
    """Every field of a struct as JSON-ready data, defaults included."""
    fields = msgspec.structs.asdict(value)
    return msgspec.to_builtins({name: item for name, item in fields.items() if item is not msgspec.UNSET})


def as_utf8(data: bytes) -> bytes:
    encoding = json.detect_encoding(data[:4])
    return data if encoding == "utf-8" else data.decode(encoding).encode()


def _named(error: msgspec.ValidationError) -> InputError:
    found = _PLACE.fullmatch(str(error))
    assert found
    path = found["path"] or ""
    reason = found["reason"]
    if about := _ABOUT_A_FIELD.fullmatch(reason):
        name = about["name"][:100]
        reason = "This field is required." if about["problem"] == "missing required" else "Unknown field."
        return InputError(f"{path}.{name}" if path else name, reason)
    for technical, words in _PLAIN_WORDS.items():
        reason = reason.replace(technical, words)
    return InputError(path, f"{reason[:200]}.")


def _malformed(data: bytes, error: Exception) -> InputError:
    if isinstance(error, UnicodeError):
        return InputError("", "The text is not UTF-8. Save it as UTF-8 and try again.")
    reason = str(error).removeprefix("JSON is malformed: ")
    if byte := re.search(r"\(byte (\d+)\)", reason):
        data = as_utf8(data)
        offset = int(byte[1])
        line = data.count(b"\n", 0, offset) + 1
        near = data[max(0, offset - 30) : offset + 15].decode(errors="replace")
        reason = reason.replace(byte[0], f"on line {line}, near {near!r}")
    return InputError("", f"This is not valid JSON: {reason}.")
