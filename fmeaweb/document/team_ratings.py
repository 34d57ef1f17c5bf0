"""Where a rating by the team goes on a cell's line of time."""

from collections.abc import Iterable

from msgspec.structs import replace

from fmeaweb.document import schema as doc
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import FreshStart, Timeline
from fmeaweb.text import folded


def typed_ratings(timeline: Timeline, rating: doc.Rating) -> list[doc.Rating]:
    """What to store for a rating that the team gives in its round. Over that round's answers, it is settled."""
    typed = replace(rating, settled=rating.settled or timeline.rated_in(rating.cell, rating.round))
    own = _team_start(timeline, rating.cell, rating.round)
    after_action = rating.round > 1 and rating.round in timeline.document.after_action_rounds()
    if typed.settled and after_action and own and own.rating and own.kind == "team":
        # That one is the cell's "before", and the team has one rating a round.
        return [_in_round(timeline, own.rating, rating.round - 1), typed]
    return [typed]


def corrected_before(timeline: Timeline, rating: doc.Rating, end: FreshStart) -> doc.Rating:
    """A rating by the team that takes the place of what stood until `end`, and of nothing later."""
    if end.kind == "rerating":
        return _in_round(timeline, rating, end.round)
    own = _team_start(timeline, rating.cell, end.round)
    if own and own.kind == "settled":
        return _in_round(timeline, rating, end.round - 1)
    return replace(rating, round=end.round, settled=False)


def _in_round(timeline: Timeline, rating: doc.Rating, round: int) -> doc.Rating:
    return replace(rating, round=round, settled=timeline.rated_in(rating.cell, round))


def _team_start(timeline: Timeline, cell: Cell, round: int) -> FreshStart | None:
    return next((s for s in timeline.stated.get(cell, ()) if s.round == round and s.kind != "rerating"), None)


def team_name(taken: Iterable[str]) -> str:
    """For a new team. An older project may have an ordinary expert named Team."""
    return "Worksheet" if folded(doc.TEAM) in map(folded, taken) else doc.TEAM
