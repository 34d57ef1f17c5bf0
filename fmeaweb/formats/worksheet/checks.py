"""What makes a whole reading doubtful or useless."""

from collections import Counter

from engine import InputError
from engine.results import listed
from engine.scales import FIVE_GRADE, SEVEN_TERM, TEN_POINT, Scale
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.meanings import USUAL_FACTORS
from fmeaweb.formats.worksheet.rows import Record
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import is_a_level, stated_number


def refuse_other_scales(table: Table, records: list[Record]) -> None:
    """A stray 11 is a slip. A column of 50s and 80s is another scale, which no cell should be ranked on."""
    for column in table.having("rating"):
        numbers = [(cell, n) for r in records if (n := stated_number((cell := r.cells[column.index]).text[:200]))]
        outside = [cell for cell, value in numbers if not 1 <= value <= 10]
        if 2 * len(outside) > len(numbers) and (len(outside) > 1 or len(records) == 1):
            raise InputError(
                "",
                f"{outside[0].address}: {outside[0].text} is outside every scale. Ratings run from 1 to at most 10, "
                "so convert percentages and other ranges first.",
            )


def refuse_unreadable(doubts: Doubts) -> None:
    if first := next((notice for notice in doubts.notices if notice.code == "unreadable-rating"), None):
        advice = "Choose another scale, or set the rating columns to “ignore” to take the list alone."
        raise InputError("", f"No rating can be read. {first.message} {advice}")


def doubt_the_scale(scale: Scale, cells: dict[str, Counter[str]], stated: bool, doubts: Doubts) -> None:
    texts = sum(cells.values(), Counter[str]())
    numbers = [found for text in texts if (found := stated_number(text[:200])) and found <= 10]
    if scale == TEN_POINT:
        top = max(numbers, default=10)
        if not stated and len(numbers) >= len(texts) / 2 and top <= (7 if texts.total() >= 30 else 5):
            reason = f"No rating is above {top:g}, so the scale looks shorter than 1-10, which is used."
            doubts.add("scale-shorter", f"{reason} If it is, choose the scale.")
    elif texts:
        hints = {SEVEN_TERM: " The same words are on the nine-term scale.", FIVE_GRADE: " A is the highest risk."}
        doubts.add("scale-guessed", f"The ratings are read on the {scale.key} scale.{hints.get(scale, '')}")


def doubt_the_factors(table: Table, cells: dict[str, Counter[str]], scale: Scale, doubts: Doubts) -> None:
    if any(map(is_a_level, cells.get("D", ()))):
        meaning = "easy to detect, a low risk" if scale == TEN_POINT else "hard to detect, a high risk"
        doubts.add("detection-words", f"A detection of “high” is read as {meaning}.")
    width = len(table.sheet.rows[table.header.anchor]) if table.sheet.separator else table.sheet.width
    rated = {column.index: column for column in table.having("rating")}
    last = None
    for column in table.columns:
        last = rated.get(column.index, last if last and column.role == "ignore" else None)
        # A word beside its number is the same rating again.
        alike = last and not column.title.own.text and bool(column.numbers) == bool(last.numbers)
        if alike and column.role == "ignore" and column.holds_ratings and not column.chosen and column.index < width:
            doubts.add(
                "column-unused", f"Column {column.letters} seems to hold ratings, but has no heading of its own."
            )
    missing = [factor.name.lower() for factor in USUAL_FACTORS if factor.key not in cells]
    spare = [c.label for c in table.having("ignore") if c.holds_ratings and (c.on_a_scale or not c.numbers)]
    unused = f" Not used, though they may hold ratings: {listed(spare)}." if spare else ""
    if not any(cells.values()):
        doubts.add("no-ratings", f"No ratings were found, so this is a list to be rated.{unused}")
    elif missing:
        doubts.add("factor-missing", f"No column gives {listed(missing)}, so the ranking is without.{unused}")
