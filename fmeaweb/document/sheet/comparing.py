"""Two states of a worksheet, cell by cell."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from msgspec import Struct

from fmeaweb.document.columns import label_of
from fmeaweb.document.sheet.view import SheetRow, SheetView


class Difference(Struct):
    """`failure_mode` is empty for what stands above or below the table."""

    change: str  # added, removed, moved or changed
    failure_mode: str
    name: str
    column: str  # its heading
    old: str
    new: str


def differences_between(old: SheetView, new: SheetView) -> Iterator[Difference]:
    """Ranks are left out, as one change moves many."""
    then, now = _surroundings(old), _surroundings(new)
    for label in then | now:
        if then.get(label, "") != now.get(label, ""):
            yield Difference("changed", "", "", label, then.get(label, ""), now.get(label, ""))
    columns = {c.key: c for view in (new, old, new) for c in view.worksheet.columns if c.meaning != "rank"}
    names = [key for key, column in columns.items() if column.meaning == "failure-mode"]
    before, after = ({row.key: row for row in view.rows} for view in (old, new))
    moved = _moved([key for key in before if key in after], [key for key in after if key in before])
    places = [{key: str(place) for place, key in enumerate(rows, 1)} for rows in (before, after)]
    for key in after | before:
        was, row = (rows.get(key) or SheetRow(key, {}) for rows in (before, after))
        change = "added" if key not in before else "removed" if key not in after else "changed"
        name = next((own.cells[column] for own in (row, was) for column in names if column in own.cells), "")
        if key in moved or (change != "changed" and not was.cells and not row.cells):
            yield Difference("moved" if key in moved else change, key, name, "Row", *(p.get(key, "") for p in places))
        for column in columns.values():
            if (texts := (_shown(was, column.key), _shown(row, column.key)))[0] != texts[1]:
                yield Difference(change, key, name, label_of(column), *texts)


def _shown(row: SheetRow, column: str) -> str:
    text = row.cells.get(column, "")
    return f"{text} (target)" if row.sources.get(column) == "target" else text


def _moved(old: list[str], new: list[str]) -> set[str]:
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    return set(old) - {key for block in blocks for key in old[block.a : block.a + block.size]}


def _surroundings(view: SheetView) -> dict[str, str]:
    sheet = view.worksheet
    found = {"Project": view.name, "Scale": view.scale, "RPN limit": f"{sheet.rpn_limit:g}" if sheet.rpn_limit else ""}
    found["Columns"] = ", ".join(label_of(column) for column in sheet.columns if not column.hidden)
    found["Notes"] = "\n".join(sheet.notes)
    found["Zones"] = " / ".join("".join(zone[0].upper() for zone in line) for line in sheet.zones)
    for field in sheet.header:
        label = f"Header: {field.label}".removesuffix(": ")
        found[label] = f"{found.get(label, '')}\n{field.value}".strip()
    return found
