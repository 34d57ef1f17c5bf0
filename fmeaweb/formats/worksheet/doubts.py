"""What the reader left out or was unsure of."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from msgspec import Struct
from xlsxwriter.utility import xl_cell_to_rowcol

from engine.results import listed

MOST_OF_A_KIND = 10_000
_BY_HARM = (
    # A row goes unranked, or unread.
    "not-rated unreadable-rating row-too-long",
    "rated-row-left-out header-guessed row-not-joined other-table pages-unread other-sheets",
    # Every number may be wrong.
    "no-ratings only-after factor-missing columns-guessed after-as-first experts-guessed turned-round letters-guessed",
    "detection-words name-guessed range-guessed column-unused scale-shorter after-guessed encoding-guessed",
    # One number may be.
    "rpn-differs two-ratings worst-effect as-above rated-twice few-experts row-repeated example unreadable-rerating",
    "currencies-differ cost-unread words-numbered scale-guessed no-name row-joined",
)


class Doubt(Struct):
    code: str
    message: str
    cell: str


class Doubts:
    def __init__(self) -> None:
        self.notices: list[Doubt] = []
        self.locate: Callable[[int, int], str] | None = None  # where the file has a cell of a table of several parts
        self._counts: Counter[str] = Counter()

    def add(self, code: str, message: str, cell: str = "") -> None:
        self._counts[code] += 1
        if self._counts[code] <= MOST_OF_A_KIND:
            cell = self._located(cell)
            self.notices.append(Doubt(code, f"{cell}: {message}" if cell else message, cell))
        elif self._counts[code] == MOST_OF_A_KIND + 1:
            self.notices.append(Doubt("more", "Further doubts are not listed.", ""))

    def add_for(self, code: str, cells: Sequence[str], message: str) -> None:
        """One doubt about several cells, if there are any."""
        if cells := list(map(self._located, cells)):
            self.notices.append(Doubt(code, f"{listed(cells, most=30)}: {message}", cells[0]))

    def _located(self, cells: str) -> str:
        locate = self.locate
        if not locate:
            return cells
        cells = re.sub(r"^Row (?=\d)", "A", cells)
        return re.sub(r"\b[A-Z]+\d+", lambda found: locate(*xl_cell_to_rowcol(found[0])), cells)

    def sort_by_harm(self) -> None:
        harm = {code: place for place, codes in enumerate(_BY_HARM) for code in codes.split()}
        self.notices.sort(key=lambda notice: harm.get(notice.code, len(_BY_HARM)))


def quoted(text: str, most: int = 60) -> str:
    text = " ".join(text[: 4 * most].split())
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"
