"""What auditors look for. Each finding leads to a cell."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from engine.numeric import TIE, half_up
from engine.scales import Scale
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS
from fmeaweb.document.sheet.action_words import unless_nothing
from fmeaweb.document.sheet.texts import says_something
from fmeaweb.text import folded

TOP_SEVERITY_FROM = 0.85  # of the scale's length: 9 and 10 of ten, A of five grades
GOOD_UP_TO = 0.25  # likewise: 1 to 3 of ten


class Finding(Struct, gc=False):
    code: str
    column: str
    message: str


class RowFacts(NamedTuple):
    mode: doc.FailureMode
    cells: Mapping[str, str]
    actions: Sequence[doc.Action]
    before: Mapping[str, float]  # by factor, from 1 to the number of terms
    after: Mapping[str, float]
    rated_again: bool
    rpn: float | None
    priority: str
    zone: str
    highest_severity: float  # that somebody gave, where the mean of the experts' answers counts


def lowest_top_severity(scale: Scale) -> float:
    return 1 + TOP_SEVERITY_FROM * (scale.size - 1)


@lru_cache(limits.FAILURE_MODES)
def group_of(item: str, name: str) -> tuple[str, str] | None:
    """Equal for the rows of one failure mode."""
    return (folded(item), folded(name)) if name.strip() else None


def findings_of(rows: Sequence[RowFacts], worksheet: doc.Worksheet, scale: Scale) -> dict[str, list[Finding]]:
    checks = _Checks(worksheet, scale)
    groups = [group_of(row.mode.item, row.mode.name) for row in rows]
    worst: dict[object, int] = defaultdict(int)
    for row, group in zip(rows, groups, strict=True):
        if group:
            worst[group] = max(worst[group], _whole(row.before, "S"))
    found = {row.mode.key: list(checks.of(row, worst[group])) for row, group in zip(rows, groups, strict=True)}
    return {key: findings for key, findings in found.items() if findings}


def _whole(ratings: Mapping[str, float], factor: str) -> int:
    """0 for no rating."""
    return half_up(ratings.get(factor, 0))


class _Checks:
    def __init__(self, worksheet: doc.Worksheet, scale: Scale) -> None:
        self.scale = scale
        self.limit = worksheet.rpn_limit
        self.keys: dict[str, list[str]] = defaultdict(list)
        for column in worksheet.columns:
            self.keys[f"{column.meaning} {column.factor}".strip()].append(column.key)
            if KINDS[column.meaning].field == "title":
                self.keys["title"].append(column.key)
        self.first_after = next(column.key for column in worksheet.columns if column.meaning == "after")

    def _filled(self, row: RowFacts, *roles: str) -> bool:
        texts = (row.cells.get(key, "") for role in roles for key in self.keys[role])
        return any(says_something(unless_nothing(text)) for text in texts if text)

    def _at(self, role: str, code: str, message: str) -> Finding:
        return Finding(code, self.keys[role][0], message)

    def of(self, row: RowFacts, worst: int) -> Iterator[Finding]:
        severity = _whole(row.before, "S")
        if 0 < severity < worst:
            message = (
                f"A failure mode takes its worst effect's severity, and another row has {self.scale.terms[worst - 1]}."
            )
            yield self._at("rating S", "severity-differs", message)
        if 0 < severity < lowest_top_severity(self.scale) <= half_up(row.highest_severity):
            message = "It was rated at the top of the scale, and the mean of the answers is lower. Settle it."
            yield self._at("rating S", "severity-averaged", message)
        if 0 < _whole(row.after, "S") < severity and not self._filled(row, "remarks"):
            message = "Only a change of design or process can lower severity. Name the change in the remarks."
            yield self._at("after S", "severity-lowered", message)
        yield from self._controls(row)
        live = [action for action in row.actions if action.status != "dropped"]
        if not live and (why := self._calls_for_action(row, severity)) and not self._filled(row, "reason"):
            yield self._at("title", "action-needed", f"{why} Give an action, or the reason for none.")
        yield from self._actions(row, live)

    def _controls(self, row: RowFacts) -> Iterator[Finding]:
        for factor, name, role in (("O", "occurrence", "prevention-control"), ("D", "detection", "detection-control")):
            good = 0 < _whole(row.before, factor) <= 1 + GOOD_UP_TO * (self.scale.size - 1)
            place = next((own for own in (role, "controls") if self.keys[own]), f"rating {factor}")
            if good and not self._filled(row, role, "controls"):
                yield self._at(place, "control-missing", f"Name the control that earns so good a rating of {name}.")

    def _calls_for_action(self, row: RowFacts, severity: int) -> str:
        if row.priority == "H":
            return "The action priority is high."
        if severity >= lowest_top_severity(self.scale):
            return "The severity is at the top of the scale."
        if self.limit and row.rpn and row.rpn >= self.limit - TIE:
            return f"The RPN reaches the project's limit of {self.limit:g}."
        return "The risk is not in the acceptable zone." if row.zone not in ("", "Acceptable") else ""

    def _actions(self, row: RowFacts, live: list[doc.Action]) -> Iterator[Finding]:
        if any(not action.owner.strip() for action in live):
            yield self._at("owner", "owner-missing", "An action needs an owner.")
        if any(not action.due for action in live) and not self._filled(row, "completed"):
            yield self._at("due", "date-missing", "An action needs a date, such as 2027-01-31.")
        if done := [action for action in live if action.status == "done"]:
            if not self._filled(row, "action-taken") and not all(action.notes.strip() for action in done):
                yield self._at("action-taken", "evidence-missing", "Say what was done, and what shows it.")
            if not row.rated_again:
                message = "The action is done, so confirm the new rating." if row.after else "Rate the row again."
                yield Finding("rerating-missing", self.first_after, message)
