"""A document's answers into the database."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from fmeaweb.bulk import create_rows, insert_rows
from fmeaweb.document import schema as doc
from fmeaweb.document.which_count import question_of
from fmeaweb.progress import report_progress
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, dump_value

_REPORT_EVERY = 5000


@dataclass(frozen=True)
class AnswerIds:
    """The ids of the rows that answers refer to."""

    responses: dict[tuple[str, int], int]  # by expert and round
    modes: dict[str, int]
    factors: dict[str, int]

    def rating(self, part: doc.Rating) -> dict[str, Any]:
        return {
            "response_id": self.responses[part.expert, part.round],
            "failure_mode_id": self.modes[part.failure_mode],
            "factor_id": self.factors[part.factor],
            "value": dump_value(part.given),
            "confidence": part.confidence or "",
            "comment": part.comment,
            "settled": part.settled,
        }

    def importance(self, part: doc.Importance) -> dict[str, Any]:
        response = self.responses[part.expert, part.round]
        return {"response_id": response, "factor_id": self.factors[part.factor], "value": dump_value(part.value)}

    def comparison(self, part: doc.Comparison) -> dict[str, Any]:
        more = self.factors[part.more]
        less = self.factors[part.less]
        mode = self.modes.get(part.failure_mode or "")
        return {
            "response_id": self.responses[part.expert, part.round],
            "failure_mode_id": mode,
            "more_id": more,
            "less_id": less,
            "pair": Comparison.pair_of(more, less, mode),
            "value": dump_value(part.strength),
            "confidence": part.confidence or "",
        }


def _reporting(ratings: list[doc.Rating]) -> Iterator[doc.Rating]:
    for start in range(0, len(ratings), _REPORT_EVERY):
        report_progress("Saving the ratings", start / len(ratings))
        yield from ratings[start : start + _REPORT_EVERY]


def insert_ratings(ratings: list[doc.Rating], ids: AnswerIds, given_at: int = 0) -> None:
    if ratings:
        columns = [*ids.rating(ratings[0]), "value_at"]
        insert_rows(Rating, columns, ((*ids.rating(rating).values(), given_at) for rating in _reporting(ratings)))


def store_answers(document: doc.Document, ids: AnswerIds) -> None:
    """Into a new project."""
    pending = document.unsubmitted or doc.Unsubmitted()
    insert_ratings(_store_changes(Rating, ids.rating, document.ratings, pending.ratings), ids)
    importance = _store_changes(Importance, ids.importance, document.importance, pending.importance)
    create_rows(Importance(**ids.importance(part)) for part in importance)
    comparisons = _store_changes(Comparison, ids.comparison, document.comparisons, pending.comparisons)
    create_rows(Comparison(**ids.comparison(part)) for part in comparisons)


def _store_changes(
    model: Any, columns: Callable[[Any], dict[str, Any]], submitted: list[Any], changed: list[Any]
) -> list[Any]:
    """Each changed answer shares its row with the submitted one. Returns the other submitted answers."""
    if not changed:
        return submitted
    rest = {(part.expert, part.round, question_of(part)): part for part in submitted}
    rows = []
    for part in changed:
        then = rest.pop((part.expert, part.round, question_of(part)), None)
        rows.append(model(**columns(part), when_submitted={name: columns(then)[name] for name in model.PARTS if then}))
    create_rows(rows)
    return list(rest.values())
