"""What makes a whole reading doubtful or useless."""

from collections import Counter
from collections.abc import Container

from engine import InputError
from engine.results import listed
from engine.scales import FIVE_GRADE, SEVEN_TERM, TEN_POINT, Scale
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.ladders import Ladder
from fmeaweb.formats.worksheet.meanings import USUAL_FACTORS, meaning_of
from fmeaweb.formats.worksheet.rating_words import is_a_level
from fmeaweb.formats.worksheet.rows import Record
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import stated_number


def require_names(table: Table) -> None:
    if table.having("name"):
        return
    found = [f"{column.label} as {meaning_of(column)}" for column in table.columns if column.role != "ignore"]
    if table.having("rating"):
        cause = f"No column of failure modes was found, only column {listed(found)}."
    else:
        cause = "No FMEA was found: no row has headings such as Failure mode, Severity, Occurrence and Detection."
    raise InputError("", f"{cause} If it is one, choose its header row and say what its columns mean.")


def doubt_the_header(table: Table, doubts: Doubts) -> None:
    """The first row of a bare list may be "Pump failure"."""
    if table.header.anchor >= 0 and not table.factors and not any(column.title.own.pure for column in table.columns):
        text = quoted(table.having("name")[0].title.text)
        message = f"{text} is taken as a heading. If it is a failure mode, set the header row to 0."
        doubts.add("header-guessed", message, f"Row {table.header.anchor + 1}")


def refuse_other_scales(table: Table, records: list[Record], measured: Container[str]) -> None:
    """A stray 11 is a slip. A column of 50s and 80s is another scale, which no cell should be ranked on."""
    for column in (column for column in table.having("rating") if column.factor not in measured):
        numbers = [(cell, n) for r in records if (n := stated_number((cell := r.cells[column.index]).text[:200]))]
        outside = [cell for cell, value in numbers if not 1 <= value <= 10]
        if 2 * len(outside) > len(numbers) and (len(outside) > 1 or len(records) == 1):
            raise InputError(
                "",
                f"{outside[0].address}: {outside[0].text} is outside every scale. Ratings run from 1 to at most 10, "
                "so read the column as an amount, or keep it as it is.",
            )


def refuse_unreadable(doubts: Doubts) -> None:
    if first := next((notice for notice in doubts.notices if notice.code == "unreadable-rating"), None):
        advice = (
            "Give each word its number, choose another scale, or set the columns to “ignore” to take the list alone."
        )
        raise InputError("", f"No rating can be read. {first.message} {advice}")


def doubt_the_scale(scale: Scale, ladders: list[Ladder], doubts: Doubts) -> None:
    texts = sum((ladder.cells for ladder in ladders), Counter[str]())
    stated = any(ladder.stated_top for ladder in ladders)
    numbers = [found for text in texts if (found := stated_number(text[:200])) and found <= 10]
    if scale == TEN_POINT:
        top = max(numbers, default=10)
        if not stated and len(numbers) >= len(texts) / 2 and top <= (7 if texts.total() >= 30 else 5):
            reason = f"No rating is above {top:g}, so the scale looks shorter than 1-10, which is used."
            doubts.add("scale-shorter", f"{reason} If it is, choose the scale.")
    elif texts and not stated and (not scale.numeric or not any(ladder.positions for ladder in ladders)):
        hints = {SEVEN_TERM: " The same words are on the nine-term scale.", FIVE_GRADE: " A is the highest risk."}
        doubts.add("scale-guessed", f"The ratings are read on the {scale.key} scale.{hints.get(scale, '')}")


def doubt_the_factors(table: Table, ladders: list[Ladder], doubts: Doubts, is_a_list: bool) -> None:
    cells = {column.factor: column.filled for column in table.having("rating")}
    for ladder in ladders:
        levels = [key for key in ladder.words if is_a_level(key) and key in ladder.positions]
        if ladder.factor.key == "D" and levels:
            high, low = (ladder.positions.get(word, 0) for word in ("high", "low"))
            is_good = high < low if high and low else ladder.turned
            meaning = "easy to detect, a low risk" if is_good else "hard to detect, a high risk"
            doubts.add("detection-words", f"A detection of “high” is read as {meaning}. If it is not, turn it round.")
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
    if is_a_list or (not any(cells.values()) and not any(ladder.cells for ladder in ladders)):
        doubts.add("no-ratings", f"No ratings were found, so this is a list to be rated.{unused}")
    elif missing:
        doubts.add("factor-missing", f"No column gives {listed(missing)}, so the ranking is without.{unused}")
