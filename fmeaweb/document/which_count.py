"""Which answers of a project document count, and the panel that they make."""

import dataclasses
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from msgspec import UNSET
from msgspec.structs import replace

from fmeaweb.document import schema as doc

Answer = TypeVar("Answer", doc.Rating, doc.Importance, doc.Comparison)


@dataclass(frozen=True)
class Counted:
    """Each expert's latest answers. One of "can't judge" is among them, as it withdraws an earlier one."""

    document: doc.Document
    ratings: list[doc.Rating]
    importance: list[doc.Importance]
    comparisons: list[doc.Comparison]
    round: int | None = None  # the last that counts; none for the present state
    include_drafts: bool = False

    def eligible(self, answers: Iterable[Answer]) -> list[Answer]:
        last = self.round
        responses = [] if self.include_drafts else self.document.responses
        drafts = {(response.expert, response.round) for response in responses if response.draft}
        return [a for a in answers if (not last or a.round <= last) and (a.expert, a.round) not in drafts]


def count_answers(document: doc.Document, round: int | None = None, include_drafts: bool | None = None) -> Counted:
    if include_drafts is None:
        include_drafts = bool(document.settings and document.settings.include_drafts)
    eligible = Counted(document, [], [], [], round, include_drafts).eligible

    def latest(answers: Iterable[Answer], question: Callable[[Answer], Hashable]) -> list[Answer]:
        counting = eligible(answers)
        if len({answer.round for answer in counting}) <= 1:
            return counting
        counting.sort(key=lambda answer: answer.round)
        return list({(answer.expert, question(answer)): answer for answer in counting}.values())

    return Counted(
        document,
        latest((r for r in document.ratings if r.value is not UNSET), lambda r: (r.failure_mode, r.factor)),
        latest(document.importance, lambda answer: answer.factor),
        latest(document.comparisons, lambda answer: (answer.failure_mode, frozenset((answer.more, answer.less)))),
        round,
        include_drafts,
    )


def standing_reratings(counted: Counted) -> list[doc.Rerating]:
    """The analyst's re-ratings, less the cells that the experts have rated since. A target goes as a whole."""
    given = {rerating.failure_mode: rerating for rerating in counted.document.reratings}
    if not given:
        return []
    voters = counted.document.voters()
    for rating in counted.ratings:
        rerating = given.get(rating.failure_mode)
        if rerating and rating.round > rerating.round and rating.value is not None and rating.expert in voters:
            values = {
                key: value for key, value in rerating.values.items() if key != rating.factor and rerating.confirmed
            }
            given[rating.failure_mode] = replace(rerating, values=values)
    return [rerating for rerating in given.values() if rerating.values]


def with_reratings(counted: Counted, reratings: Iterable[doc.Rerating]) -> Counted:
    """The analyst's value takes the place of every expert's in its cell."""
    values = {(r.failure_mode, factor): value for r in reratings for factor, value in r.values.items()}
    if not values:
        return counted
    ratings = [
        replace(r, value=values[cell], confidence=None) if (cell := (r.failure_mode, r.factor)) in values else r
        for r in counted.ratings
    ]
    return dataclasses.replace(counted, ratings=ratings)


def present_state(counted: Counted) -> Counted:
    return with_reratings(counted, (rerating for rerating in standing_reratings(counted) if rerating.confirmed))
