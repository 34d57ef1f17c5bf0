"""An expert's own stored answers, as the questionnaire gives them back."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from django.db.models import F, Q

from engine import panel
from engine.weights.ahp import least_fitting
from fmeaweb.document import questionnaire as shapes
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, load_value


class Keys(NamedTuple):
    """Keys by row id."""

    failure_modes: Mapping[int, str]
    factors: Mapping[int, str]


def rating(row: Rating, keys: Keys) -> shapes.OwnRating:
    return shapes.OwnRating(
        failure_mode=keys.failure_modes[row.failure_mode_id],
        factor=keys.factors[row.factor_id],
        value=load_value(row.value),
        confidence=row.confidence or None,
        comment=row.comment,
        at={"value": row.value_at, "confidence": row.confidence_at, "comment": row.comment_at},
    )


def importance(row: Importance, keys: Keys) -> shapes.OwnImportance:
    return shapes.OwnImportance(keys.factors[row.factor_id], load_value(row.value), row.value_at)


def comparison(row: Comparison, keys: Keys) -> shapes.OwnComparison:
    mode = None if row.failure_mode_id is None else keys.failure_modes[row.failure_mode_id]
    more = keys.factors[row.more_id]
    less = keys.factors[row.less_id]
    return shapes.OwnComparison(more, less, load_value(row.value), row.confidence or None, mode, row.value_at)


def inconsistencies(response: Response) -> list[shapes.Inconsistency]:
    """Over the answers that would count if this response were submitted."""
    factors = dict(response.expert.project.factors.values_list("pk", "key"))
    keys = list(factors.values())
    places = {pk: place for place, pk in enumerate(factors)}
    own = Comparison.objects.filter(
        Q(response__draft=False) | Q(response=response), response__expert=response.expert_id
    )
    given = own.annotate(mode=F("failure_mode__key")).order_by("response__round__number", "value_at")
    counting = (row if row.response_id == response.pk else row.as_submitted() for row in given)
    sets = defaultdict(list)
    for row in {row.pair: row for row in counting if row}.values():
        if row.value != "null":
            sets[row.mode].append(panel.Comparison(0, places[row.more_id], places[row.less_id], load_value(row.value)))
    return [
        shapes.Inconsistency(mode, keys[odd.more], keys[odd.less], round(odd.strength, 2))
        for mode, answers in sets.items()
        if (odd := least_fitting(answers, len(keys)))
    ]
