"""Where a pooled rating comes from: who counts, since when, and what it replaced."""

from typing import Literal, cast

from msgspec import Struct

from fmeaweb.document import schema as doc
from fmeaweb.document.pooling import pooled_answers
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import CellCount, Counted, Timeline
from fmeaweb.text import answer, counted

Source = Literal["experts", "team", "settled", "rerating"]
_NAMES = {"team": "the team's", "settled": "the settled", "rerating": "the re-rated"}


class Replaced(Struct, gc=False):
    source: Source
    value: doc.Value
    answers: int


class Origin(Struct, gc=False):
    source: Source
    round: int  # of the rating that stands alone, or from which on the experts' answers count
    after_actions: bool  # whether the cell has been rated again after actions
    answers: int
    experts: list[str]  # whose answers are pooled; empty for viewers
    replaced: Replaced | None


def origins_of(timeline: Timeline) -> dict[Cell, Origin]:
    """Of each cell that has a rating."""
    cells = {cell: (count, ratings) for cell, count in timeline.counted.cells.items() if (ratings := count.ratings)}
    earlier = {cell: found for cell, (count, _) in cells.items() if (found := _earlier(timeline, cell, count))}
    values = pooled_answers(Counted(timeline.document, earlier)) if earlier else {}
    replaced = {
        cell: Replaced(_source(earlier[cell]), value, len(earlier[cell].ratings)) for cell, value in values.items()
    }
    return {
        cell: Origin(
            source=_source(count),
            round=count.alone.round if count.alone else min(rating.round for rating in ratings),
            after_actions=bool(count.start and timeline.first_after_actions(cell)),
            answers=len(ratings),
            experts=[] if count.alone else [rating.expert for rating in ratings],
            replaced=replaced.get(cell),
        )
        for cell, (count, ratings) in cells.items()
    }


def _source(count: CellCount) -> Source:
    return cast(Source, count.alone.kind) if count.alone else "experts"


def _earlier(timeline: Timeline, cell: Cell, count: CellCount) -> CellCount | None:
    if count.alone:
        return timeline.count(cell, before=count.alone.time)
    if count.start and count.start.rating:
        return CellCount([], count.start, count.start)
    return count.start and timeline.count(cell, before=count.start.time)


def origin_in_words(origin: Origin) -> str:
    said = {
        "experts": f"From {counted(origin.answers, 'answer')} since round {origin.round}",
        "team": f"The team's rating in round {origin.round}",
        "settled": f"Settled by the team in round {origin.round}",
        "rerating": f"Rated again by an analyst in round {origin.round}",
    }[origin.source]
    if origin.after_actions and origin.source != "rerating":
        said += ", after the actions"
    if not (old := origin.replaced):
        return f"{said}."
    if old.source == "experts":
        return f"{said}. It replaced {answer(old.value)}, from {counted(old.answers, 'answer')}."
    return f"{said}. It replaced {_NAMES[old.source]} {answer(old.value)}."
