"""Which rating counts. This is the only rule about it, and pages, exports and analyses all ask here.

The entries of a cell lie on a line of time. Some start the cell afresh. Each expert's latest answer since the last
fresh start is pooled. If that leaves no rating, the last team's rating or confirmed re-rating stands alone.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from msgspec import UNSET
from msgspec.structs import replace

from engine.scales import SCALES
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import as_stated, on_the_scale
from fmeaweb.document.schema import Cell

StartKind = Literal["team", "after-actions", "settled", "rerating"]

# Where each lies, in rounds, from the experts' answers of its own round.
_OFFSETS: dict[StartKind, float] = {"team": -0.3, "after-actions": -0.2, "settled": 0.2, "rerating": 0.3}
# A round as it stood has what was settled in it, but not yet the re-ratings that followed it.
_END_OF_A_ROUND = 0.25
ANALYST = ""  # the expert of a re-rating; no real key is empty


def time_of(kind: StartKind, round: int) -> float:
    return round + _OFFSETS[kind]


class FreshStart(NamedTuple):
    kind: StartKind
    round: int
    rating: doc.Rating | None = None  # the start of an after-action round has none

    @property
    def time(self) -> float:
        return time_of(self.kind, self.round)


class CellCount(NamedTuple):
    answers: list[doc.Rating]  # each expert's latest since the start, "can't judge" included
    start: FreshStart | None = None
    alone: FreshStart | None = None  # whose rating stands, if the answers hold none
    overruled: Sequence[doc.Rating] = ()  # the experts' ratings that it replaced, if it is settled

    @property
    def ratings(self) -> list[doc.Rating]:
        """Those that make the cell's number."""
        if self.alone and self.alone.rating:
            return [self.alone.rating]
        return [answer for answer in self.answers if answer.value is not None]


@dataclass(frozen=True)
class Counted:
    """All that counts in a project at one time."""

    document: doc.Document
    cells: dict[Cell, CellCount]
    importance: list[doc.Importance] = field(default_factory=list)
    comparisons: list[doc.Comparison] = field(default_factory=list)


def question_of(answer: doc.Rating | doc.Importance | doc.Comparison) -> Hashable:
    if isinstance(answer, doc.Rating):
        return answer.cell
    if isinstance(answer, doc.Importance):
        return answer.factor
    return answer.failure_mode, frozenset((answer.more, answer.less))


class Timeline:
    """A project's entries, cell by cell, up to the end of `round` or else up to now."""

    def __init__(self, document: doc.Document, round: int | None = None, include_drafts: bool | None = None) -> None:
        self.document = document
        self.round = round
        self.include_drafts = (
            bool(document.settings and document.settings.include_drafts) if include_drafts is None else include_drafts
        )
        self.voters = document.voters()
        self.measures = document.measures()
        self.answers: dict[Cell, list[doc.Rating]] = defaultdict(list)  # the voters', oldest first
        self.stated: dict[Cell, list[FreshStart]] = defaultdict(list)  # the team's ratings and the re-ratings
        self._end = math.inf if round is None else round + _END_OF_A_ROUND
        self._after_action_rounds = {
            round.number: None if round.failure_modes is None else set(round.failure_modes)
            for round in document.rounds
            if round.after_action
        }
        self._add_ratings()
        self._add_reratings()

    def submitted(self, name: str) -> list[Any]:
        """Everybody's entries in this list of answers, as far as they are submitted or drafts count. Oldest first."""
        document = self.document
        answers = getattr(document, name)
        if self.include_drafts:
            if changes := getattr(document.unsubmitted, name, None):
                answers = {(a.expert, a.round, question_of(a)): a for a in (*answers, *changes)}.values()
        elif drafts := {(response.expert, response.round) for response in document.responses if response.draft}:
            answers = (answer for answer in answers if (answer.expert, answer.round) not in drafts)
        if self.measures and name == "ratings":
            answers = (self._placed(answer) for answer in answers)
        if self.round:
            answers = (answer for answer in answers if answer.round <= self.round)
        return sorted(answers, key=attrgetter("round"))

    def _placed(self, rating: doc.Rating) -> doc.Rating:
        """An amount gets its place on the scale as its value."""
        if rating.amount is None:
            return rating
        return replace(
            rating, value=on_the_scale(rating.amount, self.measures[rating.factor], SCALES[self.document.scale])
        )

    def analysts_rating(self, cell: Cell, given: doc.Value, round: int = 1) -> doc.Rating:
        return self._placed(as_stated(doc.Rating(ANALYST, *cell, given, round=round), cell[1] in self.measures))

    def _add_ratings(self) -> None:
        team = self.document.team()
        for rating in self.submitted("ratings"):
            if rating.value is UNSET:
                continue
            if rating.expert in self.voters:
                self.answers[rating.failure_mode, rating.factor].append(rating)
            elif team and rating.expert == team.key and rating.value is not None:
                self.stated[rating.cell].append(
                    FreshStart("settled" if rating.settled else "team", rating.round, rating)
                )

    def _add_reratings(self) -> None:
        for rerating in self.document.reratings:
            for factor, value in rerating.values.items() if rerating.confirmed else ():
                given = [*rerating.replaced.get(factor, ()), doc.ReplacedValue(value, rerating.round_of(factor))]
                for entry in given:
                    rating = self.analysts_rating((rerating.failure_mode, factor), entry.value, entry.round)
                    if (start := FreshStart("rerating", entry.round, rating)).time < self._end:
                        self.stated[rating.cell].append(start)

    def cells(self) -> list[Cell]:
        return list(dict.fromkeys([*self.answers, *self.stated]))

    def _after_action_starts(self, answers: list[doc.Rating]) -> list[FreshStart]:
        """An after-action round starts a cell afresh if it asked about it, and an expert rated it then or later."""
        if not self._after_action_rounds:
            return []
        rated_in = {answer.round for answer in answers if answer.value is not None}
        return [
            FreshStart("after-actions", round)
            for round, asked in self._after_action_rounds.items()
            if round in rated_in
            or (round < max(rated_in, default=0) and (asked is None or answers[0].failure_mode in asked))
        ]

    def count(self, cell: Cell, before: float = math.inf, without: str | None = None) -> CellCount:
        """As the cell stood just `before` that time, or would stand `without` that expert."""
        answers = self.answers.get(cell, [])
        if before < math.inf or without is not None:
            answers = [answer for answer in answers if answer.round < before and answer.expert != without]
        stated = [start for start in self.stated.get(cell, ()) if start.time < before]
        start = max([*stated, *self._after_action_starts(answers)], key=attrgetter("time"), default=None)
        since = start.time if start else 0
        latest = list({answer.expert: answer for answer in answers if answer.round > since}.values())
        if any(answer.value is not None for answer in latest):
            return CellCount(latest, start)
        alone = max(stated, key=attrgetter("time"), default=None)
        if not alone or alone.kind != "settled":
            return CellCount(latest, start, alone)
        replaced = self.count(cell, alone.time, without)
        return CellCount(latest, start, alone, replaced.overruled if replaced.alone else replaced.ratings)

    def first_after_actions(self, cell: Cell) -> FreshStart | None:
        """Where "before" ends: the first re-rating or after-action round that took the place of a rating."""
        starts = [start for start in self.stated.get(cell, ()) if start.kind == "rerating"]
        starts += self._after_action_starts(self.answers.get(cell, []))
        starts.sort(key=attrgetter("time"))
        return next((start for start in starts if self.count(cell, before=start.time).ratings), None)

    def team_rating(self, cell: Cell, before: float = math.inf) -> doc.Rating | None:
        """The latest, whether or not it counts."""
        starts = reversed(self.stated.get(cell, ()))
        return next((start.rating for start in starts if start.kind != "rerating" and start.time < before), None)

    def rated_in(self, cell: Cell, round: int) -> bool:
        return any(answer.round == round and answer.value is not None for answer in self.answers.get(cell, ()))

    @cached_property
    def counted(self) -> Counted:
        cells = {cell: self.count(cell) for cell in self.cells()}
        return Counted(self.document, cells, self._latest("importance"), self._latest("comparisons"))

    def _latest(self, name: str) -> list[Any]:
        """The questions about weights know no fresh start. The team's answers stand only if no voter has any."""
        answers = self.submitted(name)
        team = self.document.team()
        counting = [a for a in answers if a.expert in self.voters] or [
            a for a in answers if team and a.expert == team.key
        ]
        return list({(answer.expert, question_of(answer)): answer for answer in counting}.values())


def count_answers(document: doc.Document, round: int | None = None, include_drafts: bool | None = None) -> Counted:
    return Timeline(document, round, include_drafts).counted
