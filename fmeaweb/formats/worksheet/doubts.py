"""What the reader left out or was unsure of."""

from collections.abc import Sequence

from msgspec import Struct

from engine.results import listed

MOST_DOUBTS = 20_000


class Doubt(Struct):
    code: str
    message: str
    cell: str


class Doubts:
    def __init__(self) -> None:
        self.notices: list[Doubt] = []

    def add(self, code: str, message: str, cell: str = "") -> None:
        if len(self.notices) < MOST_DOUBTS:
            self.notices.append(Doubt(code, f"{cell}: {message}" if cell else message, cell))
        elif len(self.notices) == MOST_DOUBTS:
            self.notices.append(Doubt("more", "Further doubts are not listed.", ""))

    def add_for(self, code: str, cells: Sequence[str], message: str) -> None:
        """One doubt about several cells, if there are any."""
        if cells:
            self.notices.append(Doubt(code, f"{listed(cells, most=30)}: {message}", cells[0]))


def quoted(text: str, most: int = 60) -> str:
    text = " ".join(text[: 4 * most].split())
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"
