"""Which columns of text are the failure mode, its item, its cause and so on. Cells count as well as headings."""

import re
from collections import defaultdict
from collections.abc import Sequence

from fmeaweb.document.dates import read_date
from fmeaweb.document.sheet.action_words import read_status
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.headings import fold, heading

BySubject = dict[str | None, list[Column]]

_OF_THE_PLAN = {
    "cost": (
        r"^(?!.*(failure|damage|loss|saving|benefit)).*(\bcosts?\b|budget|price|kosten|\bcout|\bc[ou]sto|费用|成本)",
        25,
    ),
    "expected": (r"^expected (ratings|after)", 200),
    "required": (r"^(action )?(required|mandatory)\W*$", 12),
}
_STILL_TO_DO = re.compile(r"(?i)^rec|\bto (be|take)\b|\bplanned|\bproposed")


def assign_texts(columns: list[Column], doubts: Doubts) -> None:
    """After the ratings are settled."""
    ratings = [column for column in columns if column.role == "rating"]
    by_subject: BySubject = defaultdict(list)
    for column in columns:
        if column.role == "ignore":
            by_subject[_subject(column, ratings[-1].index if ratings else -1)].append(column)
    name = _name(by_subject, ratings, doubts)
    if name:
        name.mean("name")
    start = name.index if name else 0
    coded = [
        c for subject in ("mode", "failure", "hazard") for c in by_subject[subject] if c.holds_codes and c.variety == 1
    ]
    single = {
        "key": [c for c in (*by_subject["key"], *coded) if c.filled and c.index < start + 2],
        "expert": [c for c in by_subject["expert"] if c.filled and (not c.on_a_scale or c.index < start + 2)],
        **{role: _texts(by_subject[role]) for role in ("owner", "due", "status")},
        "item": _items(by_subject, start),
    }
    single |= _about_the_plan(columns, by_subject)
    for role, offered in single.items():
        if best := next((column for column in offered if column.role == "ignore"), None):
            best.mean(role)
    if not by_subject["cause"]:
        by_subject["cause"] = [c for c in by_subject["hazard"] if re.fullmatch("(?i)scenarios?", c.title.own.text)]
    for role in ("effect", "cause", "controls", "action", "taken"):
        for column in by_subject[role]:
            if column.role == "ignore" and not (column.numbers and len(column.numbers) == len(column.filled)):
                column.mean(role)


def _about_the_plan(columns: list[Column], by_subject: BySubject) -> dict[str, list[Column]]:
    """A cost behind the actions is theirs. One before them is the failure's."""
    first = min((column.index for column in by_subject["action"]), default=len(columns))
    behind = [column for column in columns if column.index > first or column.title.own.has("action")]
    return {
        role: [
            c
            for c in behind
            if re.search(words, fold(c.title.own.text)) and (c.filled or role != "cost") and c.length < longest
        ]
        for role, (words, longest) in _OF_THE_PLAN.items()
    }


def _texts(columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if 2 * len(column.numbers) < len(column.filled)]


def _prose(columns: Sequence[Column]) -> list[Column]:
    """Without ratings, codes, dates and ticks."""
    return [
        column
        for column in _texts(columns)
        if not (column.holds_words or column.holds_codes or column.length < 2)
        and 2 * sum(bool(read_date(cell) or re.fullmatch(r"(?i)[\d\W]+|yes|no|x", cell)) for cell in column.filled[:20])
        < len(column.filled[:20])
    ]


def _name(by_subject: BySubject, ratings: list[Column], doubts: Doubts) -> Column | None:
    modes = [*by_subject["mode"], *by_subject["failure"]]
    risks = [c for c in _prose(by_subject["hazard"]) if not c.title.own.has("category", "after", "product")]
    described = _prose(by_subject["name"])
    if stated := _texts(modes):
        # "FM-01" gives way to a description, and "Failure type" to "Failure mode".
        best = min(stated, key=lambda c: (c.holds_codes, c.title.own.has("category"), c not in by_subject["mode"]))
        return next(iter(described), best) if best.holds_codes else best
    if by_subject["mode"]:
        return by_subject["mode"][0]
    factors = len({column.factor for column in ratings})
    kin = sum(bool(by_subject[subject]) for subject in ("cause", "effect", "controls", "action"))
    kin += any(column.title.own.has("hazard") for column in by_subject["key"])
    if risks and (factors or kin > (not any(column.title.own.pure for column in risks))):
        best = max(risks, key=_fitness_of_a_risk)
        titles = [c for c in described if c.index < best.index and re.fullmatch("(?i)title|name", c.title.own.text)]
        return titles[0] if titles and not _fitness_of_a_risk(best)[1] else best
    if factors < 2 and not (factors and described and kin):
        return None
    references = [column for column in by_subject["hazard"] if column.holds_codes]  # to a table of hazards
    others = (c for subject in ("cause", "effect", "item", "function", "key") for c in _texts(by_subject[subject]))
    found = next(iter([*described, *references]), None) or _by_its_place(by_subject, ratings) or next(others, None)
    if found := found or next((column for column in by_subject[None] if column.holds_text), None):
        doubts.add("name-guessed", f"No heading says “failure mode”, so column {found.label} gives the names.")
    return found


def _fitness_of_a_risk(column: Column) -> tuple[bool, bool, bool]:
    """A hazard such as "Electrical", which stands in many rows, names a row less well than its situation does."""
    own = column.title.own
    is_broad = column.variety < 0.6 and column.length < 20
    return (
        not is_broad,
        not own.has("situation") and "threat" not in own.text.lower(),
        "scenario" not in own.text.lower(),
    )


def _by_its_place(by_subject: BySubject, ratings: list[Column]) -> Column | None:
    """A worksheet reads from the item over the failure mode to its effect and cause."""
    unknown = [column for column in _prose(by_subject[None]) if not column.title.own.has("category", "derived")]
    following = min((column.index for subject in ("effect", "cause") for column in by_subject[subject]), default=None)
    if following is not None:
        return next((column for column in reversed(unknown) if column.index < following), None)
    leading = [column for column in unknown if column.index < ratings[0].index] or unknown
    if len(leading) > 1 and not by_subject["item"]:
        first, second = leading[:2]
        if first.variety < second.variety or (len(leading) > 2 and first.length < 0.75 * second.length):
            return second
    return next(iter(leading), None)


def _items(by_subject: BySubject, name: int) -> list[Column]:
    """The best first. Of several levels of structure, it is the step or focus element, which stands in the middle."""
    items = [column for column in _texts(by_subject["item"]) if not _says_before_or_after(column)]
    levels = [column for column in items if column.index < name and not column.title.own.has("function")]
    steps = [column for column in levels if column.title.own.has("step") and not column.holds_codes]
    bands = {column.title.groups[:1] and column.title.groups[0].text for column in levels}
    middle = levels[1:2] if len(levels) == 3 and len(bands) == 1 and () not in bands else []
    functions = _texts(by_subject["function"])
    before = min([name, *(column.index for column in functions)])
    others = [c for c in _prose([*by_subject[None], *by_subject["hazard"]]) if not c.title.own.has("derived", "rpn")]
    unknown = [c for c in others if c.index < before and c.length < 60 and (c.is_unknown or c.title.own.has("hazard"))]
    unknown = [column for column in unknown if not by_subject["expert"] and not _says_before_or_after(column)]
    kinds = [column for column in others if column.title.own.has("category") and column.length < 40]
    return [*steps, *middle, *items, *unknown, *functions, *kinds]


def _says_before_or_after(column: Column) -> bool:
    return all(heading(cell).pure and heading(cell).has("before", "after") for cell in column.filled[:10])


def _subject(column: Column, last_rating: int) -> str | None:
    own = column.title.own
    part = next((part for part in column.title.parts[:2] if part.subject), own)
    if own.subject != "mode" and (own.has("derived") or (own.has("rpn", "confidence") and not column.holds_text)):
        return None
    subject = part.subject
    if subject is None and own.has("failure") and column.holds_text and column.length > 12:
        return "failure"  # whatever else its words could mean
    if subject in ("comment", "hazard") and own.text.lower().startswith("reason") and column.index < last_rating:
        return "cause"
    if part is not own and own.text and subject in ("hazard", "failure"):  # a band such as "Risk assessment"
        return None
    if subject in ("name", "item", "comment") and column.title.groups:
        # "Description" or "Local" under a group such as "Failure mode" or "Effects".
        group = column.title.groups[0].subject
        subject = group if group in ("mode", "effect", "cause") and subject != "comment" else subject
    if subject in ("owner", "due", "status") and part.has("action") and _holds_actions(column, subject):
        subject = "action"
    if subject == "action":
        if part.has("before") or (part.has("controls", "D") and column.index < last_rating):
            return "controls"
        if part.has("taken") and not _STILL_TO_DO.search(own.text):
            return "taken"
        return None if re.search("(?i)result|ergebnis|结果", own.text) else subject
    if subject == "controls" and 0 <= last_rating < column.index and column.marked_after:
        return "action"
    return subject


def _holds_actions(column: Column, subject: str) -> bool:
    """Under a heading such as "Action and status"."""
    if not re.search(r"(?i)\band\b|[&/,+]", column.title.own.text):
        return False
    details = sum(bool(read_status(cell) or read_date(cell)) and len(cell) < 25 for cell in column.filled)
    starts_with_it = column.title.own.found["action"] < column.title.own.found[subject]
    return starts_with_it and 2 * details < len(column.filled) and (subject == "status" or column.length > 20)
