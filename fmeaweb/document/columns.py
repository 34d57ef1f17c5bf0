"""What a column can mean, and the columns that every worksheet has."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from engine import InputError
from engine.methods.rpn import CLASSIC
from engine.scales import SCALES, TEN_POINT
from fmeaweb.document import schema as doc
from fmeaweb.document.keys import free_keys


class Kind(NamedTuple):
    heading: str
    holds: str = "text"  # or action, rating or computed
    field: str = ""  # of the failure mode or its action, which it fills with any other such column
    single: bool = False  # a sheet has one at most, for each factor


KINDS: dict[doc.Meaning, Kind] = {
    "own": Kind("Your own"),
    "number": Kind("Number"),
    "higher-level": Kind("Next higher level"),
    "item": Kind("Item", field="item", single=True),
    "focus-element": Kind("Focus element, below the item"),
    "lower-level": Kind("Next lower level"),
    "higher-function": Kind("Function of the higher level"),
    "function": Kind("Function"),
    "lower-function": Kind("Function of the lower level"),
    "requirement": Kind("Requirement"),
    "failure-mode": Kind("Failure mode", field="name", single=True),
    "effect": Kind("Effect", field="effect"),
    "class": Kind("Class"),
    "cause": Kind("Cause", field="cause"),
    "controls": Kind("Controls", field="controls"),
    "prevention-control": Kind("Prevention controls", field="controls"),
    "detection-control": Kind("Detection controls", field="controls"),
    "action": Kind("Recommended action", "action", "title"),
    "prevention-action": Kind("Prevention action", "action", "title"),
    "detection-action": Kind("Detection action", "action", "title"),
    "owner": Kind("Owner", "action", "owner", single=True),
    "due": Kind("Due", "action", "due", single=True),
    "status": Kind("Status", "action", "status", single=True),
    "cost": Kind("Cost", "action", "cost", single=True),
    "expected": Kind("Expected ratings", "action", "expected", single=True),
    "required": Kind("Required", "action", "required", single=True),
    "action-taken": Kind("Action taken"),
    "completed": Kind("Completed on"),
    "reason": Kind("Reason for no action"),
    "remarks": Kind("Remarks"),
    "rating": Kind("Rating", "rating", single=True),
    "rpn": Kind("RPN", "computed", single=True),
    "ap": Kind("AP", "computed", single=True),
    "zone": Kind("Zone", "computed", single=True),
    "rank": Kind("Rank", "computed", single=True),
    "after": Kind("Rating after actions", "rating", single=True),
    "after-rpn": Kind("RPN", "computed", single=True),
    "after-ap": Kind("AP", "computed", single=True),
}
AFTER_ACTIONS = "After actions"
_OFFERED = (
    "zone",
    "rank",
    "cost",
    "expected",
    "required",
    "completed",
    "reason",
    "remarks",
)  # on every worksheet, but on no form of their own accord


def usual_column(meaning: doc.Meaning, factor: doc.Factor | None = None) -> doc.Column:
    kind = KINDS[meaning]
    return doc.Column(
        f"{meaning}:{factor.key}"[:90].strip() if factor else meaning,
        (factor.name or factor.key) if factor else kind.heading,
        meaning,
        factor.key if factor else "",
        AFTER_ACTIONS if meaning.startswith("after") else "",
        for_experts=kind.holds == "text" and bool(kind.field),
    )


def has_action_priority(document: doc.Document) -> bool:
    return SCALES[document.scale] == TEN_POINT and set(CLASSIC) <= {factor.key for factor in document.factors}


def _usual_columns(document: doc.Document) -> Iterator[doc.Column]:
    numeric = SCALES[document.scale].numeric
    priority = has_action_priority(document)
    wanted: dict[doc.Meaning, object] = {
        **dict.fromkeys(("item", "failure-mode", "effect", "cause", "controls", "rating"), True),
        "rpn": numeric,
        "ap": priority,
        "zone": document.worksheet and document.worksheet.zones,
        **dict.fromkeys(
            (
                "rank",
                "action",
                "owner",
                "due",
                "status",
                "cost",
                "expected",
                "required",
                "action-taken",
                "completed",
                "after",
            ),
            True,
        ),
        "after-rpn": numeric,
        "after-ap": priority,
        **dict.fromkeys(("reason", "remarks"), True),
    }
    for meaning in filter(wanted.get, wanted):
        factors = document.factors if KINDS[meaning].holds == "rating" else [None]
        yield from (usual_column(meaning, factor) for factor in factors)


def role_of(column: doc.Column) -> tuple[str, str]:
    """Equal for two columns of which one would do."""
    return KINDS[column.meaning].field or column.meaning, column.factor


def columns_of(document: doc.Document) -> list[doc.Column]:
    """The project's own columns, and each usual one that they lack, behind the usual one before it."""
    columns = list(document.worksheet.columns) if document.worksheet else []
    has_own = bool(columns)
    place = 0
    for usual in _usual_columns(document):
        if alike := [number for number, column in enumerate(columns, 1) if role_of(column) == role_of(usual)]:
            place = max(place, *alike)
            continue
        if usual.meaning in ("action", "reason"):
            place = len(columns)
        extra = has_own or usual.meaning in _OFFERED
        neighbours = columns[max(0, place - 1) : place + 1]
        within_a_band = len(neighbours) == 2 and neighbours[0].band == neighbours[1].band != ""
        follows_its_like = usual.band and neighbours and neighbours[0].meaning.startswith("after")
        band = neighbours[0].band if within_a_band or follows_its_like else usual.band
        columns.insert(place, replace(usual, key=unused_key(usual.key, columns), band=band, extra=extra))
        place += 1
    return columns


def unused_key(wanted: str, columns: Sequence[doc.Column]) -> str:
    taken = {column.key for column in columns}
    return next(free_keys(f"{wanted}-", taken, 2)) if wanted in taken else wanted


def label_of(column: doc.Column) -> str:
    """For a message, where the band is not in sight."""
    heading = column.heading or KINDS[column.meaning].heading
    return f"{heading} after actions" if column.meaning.startswith("after") else heading


def check_worksheet(document: doc.Document) -> None:
    sheet = document.worksheet or doc.Worksheet()
    factors = [factor.key for factor in document.factors]
    keys: set[str] = set()
    singles: set[tuple[str, str]] = set()
    for place, column in enumerate(sheet.columns):
        kind = KINDS[column.meaning]
        field = f"worksheet.columns[{place}]"
        if column.key in keys:
            raise InputError(f"{field}.key", f"The key {column.key!r} is used twice.")
        if column.factor not in (factors if kind.holds == "rating" else [""]):
            raise InputError(
                f"{field}.factor", "A column of ratings names one of the factors, and no other column does."
            )
        if kind.single and role_of(column) in singles:
            raise InputError(f"{field}.meaning", f"Only one column can mean “{kind.heading}”.")
        if column.meaning == "failure-mode" and column.hidden:
            raise InputError(f"{field}.hidden", "The failure mode's own column cannot be hidden.")
        if column.for_experts and kind.holds != "text":
            raise InputError(f"{field}.for_experts", "Experts can be shown only columns that describe a failure mode.")
        keys.add(column.key)
        singles.add(role_of(column))
    size = SCALES[document.scale].size
    if sheet.zones and ({len(sheet.zones), *map(len, sheet.zones)} != {size} or not {"S", "O"} <= set(factors)):
        raise InputError("worksheet.zones", f"Zones need the factors S and O, and {size} lists of {size}.")


def writable_keys(columns: Sequence[doc.Column], stored: doc.Worksheet | None) -> set[str]:
    """Of the columns that a row's `cells` may name. Usual columns of numbers come and go with the factors."""
    own = {column.key for column in stored.columns} if stored else set()
    return own | {column.key for column in columns if KINDS[column.meaning].holds in ("text", "action")}
