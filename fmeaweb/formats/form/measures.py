"""How wide a form's columns are, and how high its rows. Widths are in characters."""

import math
import textwrap
import unicodedata

from fmeaweb.document.columns import KINDS
from fmeaweb.document.sheet.forms import LaidOut

PAPERS = {"A4": 200, "A3": 290}  # the width that still prints at about 7.5 points
CROWDED_FROM = 26  # columns
NUMBER_WIDTH = 4.5
NARROWEST, LONGEST_WORD, WIDEST = 8, 15, 34


def is_narrow(form: LaidOut, place: int) -> bool:
    """Its heading is turned on its side."""
    column = form.columns[place]
    longest = max((len(cells[place]) for cells in form.rows), default=0)
    is_crowded = len(form.columns) > CROWDED_FROM  # then an empty column gives up its room
    if not longest and is_crowded and column.meaning not in ("item", "failure-mode") and len(form.rows) > 5:
        return len(column.heading) <= 30
    short = KINDS[column.meaning].holds in ("rating", "computed") or column.meaning == "class" or longest > 0
    return (
        short
        and longest <= 5
        and column.meaning != "zone"
        and not KINDS[column.meaning].field
        and len(column.heading) <= 40
    )


def widths_of(form: LaidOut, paper: str | None = None) -> tuple[list[float], str]:
    """And the paper: the smaller if the form fits it, unless one is given."""
    least, wanted = zip(*(_width_range(form, place) for place in range(len(form.columns))), strict=True)
    paper = paper or ("A4" if sum(wanted) <= PAPERS["A4"] else "A3")
    kept = min(1, max(0, (PAPERS[paper] - sum(least)) / (sum(wanted) - sum(least) or 1)))
    return [low + kept * (high - low) for low, high in zip(least, wanted, strict=True)], paper


def _width_range(form: LaidOut, place: int) -> tuple[float, float]:
    """The width that breaks no usual word, and the one that reads best."""
    texts = sorted((cells[place] for cells in form.rows if cells[place]), key=len) or [""]
    if is_narrow(form, place):
        width = max(NUMBER_WIDTH + 1.5 * (len(form.columns[place].heading) > 16), 1.2 * len(texts[-1]) + 1.5)
        return width, width
    words = " ".join(texts[:: 1 + len(texts) // 50]).split()
    lengths = [*(1.1 * len(word) for word in words), *(1.2 * len(word) for word in form.columns[place].heading.split())]
    least = min(LONGEST_WORD, max(NARROWEST, 0.5 + max(lengths, default=0)))
    usual = len(texts[len(texts) * 4 // 5])
    return least, max(least, min(WIDEST, usual + 2, 3.2 * math.sqrt(usual)))


def lines_in(text: str, width: float) -> int:
    """An estimate, as no program fits a row to a merged cell."""
    room = max(1, int(width * 1.04 - 0.5))
    if not text.isascii():
        text = "".join("xx" if unicodedata.east_asian_width(letter) in "WF" else letter for letter in text)
    if text.isupper():
        room = max(1, int(room / 1.3))
    return sum(1 if len(line) <= room else len(textwrap.wrap(line[:2000], room)) for line in text.split("\n"))
