import csv
import io
import re
from functools import cached_property
from typing import Any

from engine import InputError
from fmeaweb import limits
from fmeaweb.exchange import document as doc
from fmeaweb.exchange.validation import check_failure_mode
from fmeaweb.projects import affected
from fmeaweb.projects.lists import KeyedList
from fmeaweb.projects.models import FailureMode
from fmeaweb.text import counted

DESCRIBING = ("name", "item", "cause", "effect", "controls")


class FailureModes(KeyedList):
    name, kind, shape, limit, key_prefix = "failure_modes", "failure-mode", doc.FailureMode, limits.FAILURE_MODES, "M"
    outside_analyses = frozenset({"logged_as"})

    @cached_property
    def factor_keys(self) -> set[str]:
        return set(self.project.factors.values_list("key", flat=True))

    def check_alone(self, part: doc.FailureMode) -> None:
        check_failure_mode(part, self.factor_keys)

    def affected_by_changing(self, row: FailureMode, new: doc.FailureMode) -> list[str]:
        # A program that corrects a text is not stopped for it; the history keeps the old wording.
        reworded = self.actor.via == "page" and any(getattr(row, name) != getattr(new, name) for name in DESCRIBING)
        return affected.reworded_answers(row) if reworded else []

    def affected_by_removing(self, row: FailureMode) -> list[str]:
        effects = affected.deleted_answers(row)
        if actions := row.actions.count():
            effects.append(f"{counted(actions, 'action')} would be deleted with it.")
        if hasattr(row, "rerating"):
            effects.append("Its re-rating would be deleted.")
        return effects

    def lost_with(self, row: FailureMode) -> dict[str, Any]:
        return affected.lost_ratings(row) | {"actions": [action.title for action in row.actions.all()]}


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
        if not cells[0] or any(cells[len(DESCRIBING) :]):
            reason = f"Line {number} should hold a name, then at most item, cause, effect and controls."
            raise InputError("", f"{reason} For any other layout, import it as a worksheet.")
        cells[0] = re.sub(r"^([-*•]|\d+[.)])\s+", "", cells[0])
        entries.append(dict(zip(DESCRIBING, cells, strict=False)))
    return entries
