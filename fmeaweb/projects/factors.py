"""What a project rates its failure modes on."""

from typing import Any

from django.db.models import QuerySet

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.validation import check_factor
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Action, Factor, FailureMode, Project, Rerating
from fmeaweb.projects.rows import Data, RowKind, key_and_name, keys_in_use, require_unused_key, with_keys
from fmeaweb.projects.worksheet import follow_factor

FACTOR_ROWS = RowKind(
    "factors",
    "factor",
    doc.Factor,
    limits.FACTORS,
    key_and_name,
    outside_analyses=("question", "terms"),
    key_prefix="F",
)


def factor_keys(project: Project) -> list[str]:
    return list(project.factors.values_list("key", flat=True))


def factors_by_key(project: Project) -> dict[str, doc.Factor]:
    return {row.key: FACTOR_ROWS.part(row) for row in project.factors.all()}


def asked_factors(project: Project) -> QuerySet[Factor]:
    """Those that experts rate."""
    return project.factors.filter(measure__isnull=True)


def forget_stated_values(project: Project, key: str) -> None:
    """The re-ratings and expectations of one factor."""
    _follow_in_statements(project, key, None)


def checked_factor(project: Project, data: Data, row: Factor | None = None) -> doc.Factor:
    """A new factor, or `row` as `data` would change it."""
    part = FACTOR_ROWS.part(row, data) if row else convert(with_keys(project, FACTOR_ROWS, [data])[0], doc.Factor)
    require_unused_key(part.key, keys_in_use(project, FACTOR_ROWS, apart_from=row))
    check_factor(part, project.rating_scale)
    return part


def has_fixed_weights(project: Project) -> bool:
    return bool(project.settings.weight_cases) or any(own.get("weights") for own in project.options.values())


def follow_factor_key(project: Project, old: str | None, new: str | None, actor: Actor) -> None:
    """Options, weights and re-ratings name factors by key. None stands for a factor that is added or removed."""
    if old == new:
        return
    _follow_in_options(project, old, new, actor)
    if old:
        _follow_in_rows(project, old, new)
        follow_factor(project, old, new)


def _follow_in_options(project: Project, old: str | None, new: str | None, actor: Actor) -> None:
    before = project.options | {"weight_cases": project.settings.weight_cases}
    cases = (_followed_weights(case, old, new) for case in project.settings.weight_cases)
    project.preferences["weight_cases"] = [case for case in cases if case]
    project.options = {method: _followed_options(options, old, new) for method, options in project.options.items()}
    if changes := differences(before, project.options | {"weight_cases": project.settings.weight_cases}):
        project.save(update_fields=["options", "preferences"])
        event(project, actor, "options", "changed", "", changes).save()


def _follow_in_rows(project: Project, old: str, new: str | None) -> None:
    modes = list(project.failure_modes.exclude(weights={}))
    for mode in modes:
        mode.weights = _unless_all_zero(_rekeyed(mode.weights, old, new))
    FailureMode.objects.bulk_update(modes, ["weights"], batch_size=500)
    _follow_in_statements(project, old, new)


def _follow_in_statements(project: Project, old: str, new: str | None) -> None:
    actions = list(project.actions.exclude(expected={}))
    for action in actions:
        action.expected = _rekeyed(action.expected, old, new)
    Action.objects.bulk_update(actions, ["expected"], batch_size=500)
    reratings = list(project.reratings.all())
    for rerating in reratings:
        rerating.values = _rekeyed(rerating.values, old, new)
        rerating.rounds = _rekeyed(rerating.rounds, old, new)
        rerating.replaced = _rekeyed(rerating.replaced, old, new)
    Rerating.objects.bulk_update(reratings, ["values", "rounds", "replaced"], batch_size=500)
    project.reratings.filter(values={}).delete()


def _rekeyed(by_factor: dict[str, Any], old: str | None, new: str | None) -> dict[str, Any]:
    renamed = {new if key == old else key: value for key, value in by_factor.items()}
    return {key: value for key, value in renamed.items() if key}


def _unless_all_zero(weights: dict[str, float]) -> dict[str, float]:
    return weights if any(weights.values()) else {}


def _followed_weights(weights: dict[str, float], old: str | None, new: str | None) -> dict[str, float]:
    """A full set of weights cannot survive a factor being added."""
    return _unless_all_zero(_rekeyed(weights, old, new)) if old else {}


def _followed_options(options: dict[str, Any], old: str | None, new: str | None) -> dict[str, Any]:
    followed = {}
    for name, value in options.items():
        if name == "weights" and value:
            value = _followed_weights(value, old, new)
        elif isinstance(value, dict):
            value = _rekeyed(value, old, new)
        elif isinstance(value, list):
            value = list(_rekeyed(dict.fromkeys(value), old, new))
        if value not in ({}, []):
            followed[name] = value
    return followed
