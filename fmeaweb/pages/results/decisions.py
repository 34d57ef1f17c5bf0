"""The notices that call for a decision, and where to make it. The Methods page has all the others."""

from typing import NamedTuple

from fmeaweb.pages.results.frame import Dashboard

_PLACES = {
    "lean-decides": ("", ""),  # it has a button
    "leans-unknown": ("shares", "Give them common rows"),
    "rank-inversion": ("methods", "Compare the methods"),
    "confidence-lowers-risk": ("methods", "Compare the methods"),
    "weights-incomplete": ("factors", "Set the weights"),
    "weights-all-zero": ("factors", "Set the weights"),
    "importance-incomplete": ("experts", "Ask the experts"),
    "importance-zero": ("factors", "Set the weights"),
    "pairs-not-compared": ("experts", "Ask the experts"),
    "inconsistent-panel": ("rounds", "Ask again"),
    "inconsistent-expert": ("rounds", "Ask again"),
}


class Decision(NamedTuple):
    code: str
    message: str
    experts: list[str]  # by name, for a reader who may know
    page: str  # a URL name
    label: str


def decisions(board: Dashboard) -> list[Decision]:
    names = board.stored.summary.experts
    notices = {notice.code: notice for notice in board.result.notices}
    return [
        Decision(code, notice.message, [names.get(key, key) for key in notice.experts or ()], *place)
        for code, place in _PLACES.items()
        if (notice := notices.get(code))
    ]
