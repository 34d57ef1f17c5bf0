"""A list of failure modes that was typed or pasted."""

import csv
import io
import re

from engine import InputError
from fmeaweb.document.schema import MODE_TEXTS


def read_pasted_list(text: str) -> list[dict[str, str]]:
    """One failure mode a line. Cells from a spreadsheet give the item, cause, effect and controls too."""
    try:
        lines = csv.reader(io.StringIO(text), delimiter="\t", strict=True) if "\t" in text else None
        rows = list(lines) if lines else [[line] for line in text.splitlines()]
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    entries = []
    for number, row in enumerate(rows, 1):
        cells = [cell.strip() for cell in row]
        if not any(cells):
            continue
        if not cells[0] or any(cells[len(MODE_TEXTS) :]):
            reason = f"Line {number} should hold a name, then at most item, cause, effect and controls."
            raise InputError("", f"{reason} For any other layout, import it as a worksheet.")
        cells[0] = re.sub(r"^([-*•]|\d+[.)])\s+", "", cells[0])
        entries.append(dict(zip(MODE_TEXTS, cells, strict=False)))
    return entries
