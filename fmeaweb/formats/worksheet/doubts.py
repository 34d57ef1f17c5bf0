"""What the reader left out or was unsure of."""

from collections.abc import Sequence
from typing import Any

from engine.results import listed

MOST_DOUBTS = 20_000


class Doubts:
    def __init__(self) -> None:
        self.notices: list[dict[str, Any]] = []

    def add(self, code: str, message: str, cell: str = "") -> None:
        if len(self.notices) < MOST_DOUBTS:
            self.notices.append({"code": code, "message": f"{cell}: {message}" if cell else message, "cell": cell})
        elif len(self.notices) == MOST_DOUBTS:
            self.notices.append({"code": "more", "message": "Further doubts are not listed.", "cell": ""})

    def add_for(self, code: str, cells: Sequence[str], message: str) -> None:
        """One doubt about several cells, if there are any."""
        if cells:
            self.notices.append({"code": code, "message": f"{listed(cells, most=30)}: {message}", "cell": cells[0]})


def quoted(text: str, most: int = 60) -> str:
    text = " ".join(text[: 4 * most].split())
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"
