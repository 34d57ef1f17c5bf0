"""An expert's own stored answers, as the questionnaire gives them back."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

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
    factors = list(response.expert.project.factors.values_list("key", flat=True))
    standing = Comparison.objects.filter(response__expert=response.expert_id, response__draft=False)
    given = (standing | Comparison.objects.filter(response=response.pk)).order_by("response__round__number", "value_at")
    latest = {
        row[0]: row[1:] for row in given.values_list("pair", "failure_mode__key", "more__key", "less__key", "value")
    }
    sets = defaultdict(list)
    for mode, more, less, strength in latest.values():
        if strength != "null":
            sets[mode].append(panel.Comparison(0, factors.index(more), factors.index(less), load_value(strength)))
    found = []
    for mode, answers in sets.items():
        if odd := least_fitting(answers, len(factors)):
            found.append(shapes.Inconsistency(mode, factors[odd.more], factors[odd.less], round(odd.strength, 2)))
    return found
