"""Moving a project, with all its ratings, to another scale."""

from itertools import chain

import numpy as np

from engine.scales import Scale, Value, conversion
from fmeaweb.database import VALUES_IN_A_QUERY
from fmeaweb.errors import require_confirmation
from fmeaweb.projects.factors import factors_by_key
from fmeaweb.projects.models import Action, Project
from fmeaweb.projects.worksheet import forget_the_scale, has_limits
from fmeaweb.questionnaire.models import Rating, dump_value, load_value
from fmeaweb.text import counted


def converted(value: Value, source: Scale, target: Scale) -> Value:
    shares = source.shares(value) @ conversion(source, target)
    used = np.flatnonzero(shares)
    if target.numeric and np.ptp(used) <= 1:
        number = round(float(shares @ target.positions), 12)
        return int(number) if number.is_integer() else number
    return target.terms[used[0]] if len(used) == 1 else {target.terms[i]: float(shares[i]) for i in used}


def rescale(project: Project, source: Scale, target: Scale, confirmed: bool) -> None:
    ratings = Rating.objects.filter(response__round__project=project).exclude(value__in=("", "null"))
    measured = {key for key, factor in factors_by_key(project).items() if factor.measure}  # amounts stay as they are
    ratings = ratings.exclude(factor__key__in=measured)
    actions = list(project.actions.exclude(expected={}))

    def moved(values: dict[str, Value]) -> dict[str, Value]:
        return {key: value if key in measured else converted(value, source, target) for key, value in values.items()}

    effects = []
    if count := ratings.count() + project.reratings.count() + len(actions):
        effects.append(
            f"{counted(count, 'rating')} on {source.key}, in every round, would be converted to {target.key}. "
            "One that falls between two terms is split over both. This cannot be undone exactly."
        )
    if reworded := project.factors.exclude(terms={}).count():
        effects.append(f"Your wording of the terms of {counted(reworded, 'factor')} would be cleared.")
    if has_limits(project):
        effects.append("The RPN limit and the zones would be cleared.")
    require_confirmation(effects, confirmed)
    forget_the_scale(project)
    project.factors.update(terms={})
    by_value: dict[str, list[int]] = {}
    for rating_id, value in ratings.values_list("pk", "value"):
        by_value.setdefault(value, []).append(rating_id)
    for value, ids in by_value.items():
        stored = dump_value(converted(load_value(value), source, target))
        for start in range(0, len(ids), VALUES_IN_A_QUERY):
            Rating.objects.filter(pk__in=ids[start : start + VALUES_IN_A_QUERY]).update(value=stored)
    for rating in Rating.objects.filter(response__round__project=project, when_submitted__isnull=False).exclude(
        factor__key__in=measured
    ):
        if (submitted := rating.when_submitted.get("value", "")) not in ("", "null"):
            rating.when_submitted["value"] = dump_value(converted(load_value(submitted), source, target))
            rating.save(update_fields=["when_submitted"])
    for rerating in project.reratings.all():
        for earlier in chain.from_iterable(own for key, own in rerating.replaced.items() if key not in measured):
            earlier["value"] = converted(earlier["value"], source, target)
        rerating.values = moved(rerating.values)
        rerating.save()
    for action in actions:
        action.expected = moved(action.expected)
    Action.objects.bulk_update(actions, ["expected"], batch_size=500)
