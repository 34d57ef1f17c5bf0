"""How wide a form's columns are, and how high its rows. Widths are in characters."""

import math
import textwrap
import unicodedata

from fmeaweb.document.columns import KINDS
from fmeaweb.document.sheet.forms import LaidOut

PAPERS = {"A4": 200, "A3": 290}  # the width that still prints at about 7.5 points
NUMBER_WIDTH = 4.5
NARROWEST, WIDEST = 10, 34


def is_narrow(form: LaidOut, place: int) -> bool:
    """Its heading is turned on its side."""
    column = form.columns[place]
    longest = max((len(cells[place]) for cells in form.rows), default=0)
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
    wanted = []
    for place in range(len(form.columns)):
        lengths = sorted(len(cells[place]) for cells in form.rows if cells[place]) or [0]
        usual = lengths[len(lengths) * 4 // 5]
        if is_narrow(form, place):
            wanted.append(max(NUMBER_WIDTH, lengths[-1] + 1.5))
        else:
            wanted.append(min(WIDEST, max(NARROWEST + 2, min(usual + 2, 3.2 * math.sqrt(usual)))))
    paper = paper or ("A4" if sum(wanted) <= PAPERS["A4"] else "A3")
    spare = sum(max(0, width - NARROWEST) for width in wanted)
    kept = min(1, max(0, 1 - (sum(wanted) - PAPERS[paper]) / (spare or 1)))
    return [min(width, NARROWEST) + kept * max(0, width - NARROWEST) for width in wanted], paper


def lines_in(text: str, width: float) -> int:
    """An estimate, as no program fits a row to a merged cell."""
    room = max(1, int(width * 1.04 - 0.5))
    if not text.isascii():
        text = "".join("xx" if unicodedata.east_asian_width(letter) in "WF" else letter for letter in text)
    if text.isupper():
        room = max(1, int(room / 1.3))
    return sum(1 if len(line) <= room else len(textwrap.wrap(line[:2000], room)) for line in text.split("\n"))
