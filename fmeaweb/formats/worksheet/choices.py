import re
from collections.abc import Sequence
from typing import Annotated

from msgspec import Meta

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.formats.sheets.grid import MOST_ROWS


class Choices(doc.Part):
    """What is left out is found from the file. Columns go by their letters."""

    name: doc.Name = ""
    sheet: doc.Name | None = None
    all_sheets: bool | None = None  # whether those with the same columns are read as one
    header_row: Annotated[int, Meta(ge=0, le=MOST_ROWS)] | None = None  # 0 if there is none
    columns: dict[str, str] = {}
    words: dict[str, dict[str, Annotated[float, Meta(ge=1, le=10)]]] = {}
    reverse: dict[str, bool] = {}  # whether 1, A or I is the worst
    scale: doc.ScaleKey | None = None
    encoding: doc.Key | None = None


SINGLE_CHOICES = ("name", "sheet", "all_sheets", "header_row", "scale", "encoding")


_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def make_choices(
    columns: Sequence[str], words: Sequence[str] = (), reverse: Sequence[str] = (), **given: object
) -> Choices:
    """From flags or a query, which give a column as D=severity, a word as D:High=3, and one to turn as D or D=no."""
    pairs = [pair.strip() for entry in columns for pair in entry.split(",") if pair.strip()]
    if odd := [pair for pair in pairs if not re.fullmatch(r"[A-Za-z]{1,3}[=:][\w-]+", pair)]:
        raise InputError("column", f"Give a column's letter and its meaning, such as D=severity, not {odd[0]!r:.40}.")
    chosen = {name: value for name, value in given.items() if value not in (None, "")}
    if isinstance(row := chosen.get("header_row"), str) and re.fullmatch(r"[0-9]{1,9}", row):
        chosen["header_row"] = int(row)
    if isinstance(switch := chosen.get("all_sheets"), str):
        chosen["all_sheets"] = _SWITCH.get(switch.lower(), switch)
    chosen["columns"] = dict(re.split("[=:]", pair) for pair in pairs)
    return convert(chosen | {"words": _words(words), "reverse": _reversed(reverse)}, Choices)


def _words(entries: Sequence[str]) -> dict[str, dict[str, float]]:
    words: dict[str, dict[str, float]] = {}
    for entry in entries:
        parts = re.fullmatch(r"([A-Za-z]{1,3}):(.+)=\s*([0-9]{1,2}(\.[0-9]+)?)", entry.strip(), re.DOTALL)
        if not parts or not 1 <= float(parts[3]) <= 10:
            advice = "Give a column's letter, a word and a number from 1 to 10, such as D:High=3"
            raise InputError("word", f"{advice}, not {entry!r:.40}.")
        words.setdefault(parts[1].upper(), {})[parts[2].strip()] = float(parts[3])
    return words


def _reversed(entries: Sequence[str]) -> dict[str, bool]:
    turned = {}
    for entry in filter(None, entries):
        letters, _, switch = entry.strip().partition("=")
        if not re.fullmatch("[A-Za-z]{1,3}", letters) or (switch or "yes").lower() not in _SWITCH:
            raise InputError("reverse", f"Give a column's letter, such as D or D=no, not {entry!r:.40}.")
        turned[letters.upper()] = _SWITCH[(switch or "yes").lower()]
    return turned
