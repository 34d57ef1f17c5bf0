"""Changes to a project itself."""

from collections.abc import Mapping
from typing import Any

import msgspec
import numpy as np

from engine.scales import SCALES, Scale, Value, conversion
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.validation import check_options, require_text
from fmeaweb.errors import require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, Project
from fmeaweb.questionnaire.models import Rating, dump_value, load_value
from fmeaweb.text import counted

_CHANGING_RESULTS = {"scale", "settings.include_drafts", "settings.top_k"}


class ProjectFields(doc.Part):
    name: doc.Title
    description: doc.Text
    scale: doc.ScaleKey
    settings: doc.Settings
    options: doc.MethodOptions


def change_project(project: Project, data: Mapping[str, Any], actor: Actor, confirmed: bool = False) -> None:
    """`settings` are changed one by one, and `options` method by method."""
    with editing(project):
        old = ProjectFields(project.name, project.description, project.scale, project.settings, project.options)  # type: ignore[arg-type]
        merged = plain(old)
        for field, value in data.items():
            nested = field in ("settings", "options") and isinstance(value, dict)
            merged[field] = merged[field] | value if nested else value
        new = convert(merged, ProjectFields)
        require_text("name", new.name)
        check_options(new.options, new.settings, list(project.factors.values_list("key", flat=True)))
        if new.scale != old.scale:
            _change_scale(project, SCALES[new.scale], confirmed)
        project.name, project.description, project.scale = new.name, new.description, new.scale
        project.options = {method: options for method, options in new.options.items() if options}
        project.preferences = msgspec.to_builtins(new.settings)
        project.save()
        _record(project, actor, old, new)


def _record(project: Project, actor: Actor, old: ProjectFields, new: ProjectFields) -> None:
    def general(fields: ProjectFields) -> dict[str, Any]:
        settings = {f"settings.{name}": value for name, value in plain(fields.settings).items()}
        return {"name": fields.name, "description": fields.description, "scale": fields.scale, **settings}

    def options(fields: ProjectFields) -> dict[str, Any]:
        return {f"{key}.{name}": value for key, given in fields.options.items() for name, value in given.items()}

    if changes := differences(general(old), general(new)):
        outdates = any(change["field"] in _CHANGING_RESULTS for change in changes)
        effect = Event.Effect.RANKING if outdates else Event.Effect.NONE
        event(project, actor, "project", "changed", new.name, changes, effect).save()
    if changes := differences(options(old), options(new)):
        event(project, actor, "options", "changed", "", changes, Event.Effect.RANKING).save()


def converted(value: Value, source: Scale, target: Scale) -> Value:
    shares = source.shares(value) @ conversion(source, target)
    used = np.flatnonzero(shares)
    if target.numeric and np.ptp(used) <= 1:
        number = round(float(shares @ target.positions), 12)
        return int(number) if number.is_integer() else number
    return target.terms[used[0]] if len(used) == 1 else {target.terms[i]: float(shares[i]) for i in used}


def _change_scale(project: Project, target: Scale, confirmed: bool) -> None:
    source = project.rating_scale
    ratings = Rating.objects.filter(response__round__project=project).exclude(value__in=("", "null"))
    effects = []
    if count := ratings.count() + project.reratings.count():
        effects.append(
            f"{counted(count, 'rating')} on {source.key}, in every round, would be converted to {target.key}. "
            "One that falls between two terms is split over both. This cannot be undone exactly."
        )
    if reworded := project.factors.exclude(terms={}).count():
        effects.append(f"Your wording of the terms of {counted(reworded, 'factor')} would be cleared.")
    require_confirmation(effects, confirmed)
    project.factors.update(terms={})
    by_value: dict[str, list[int]] = {}
    for rating_id, value in ratings.values_list("pk", "value"):
        by_value.setdefault(value, []).append(rating_id)
    for value, ids in by_value.items():
        stored = dump_value(converted(load_value(value), source, target))
        for start in range(0, len(ids), 900):
            Rating.objects.filter(pk__in=ids[start : start + 900]).update(value=stored)
    for rerating in project.reratings.all():
        rerating.values = {key: converted(value, source, target) for key, value in rerating.values.items()}
        rerating.save()


def set_archived(project: Project, archived: bool, actor: Actor) -> None:
    with editing(project, even_if_archived=True):
        if changes := differences({"archived": project.archived}, {"archived": archived}):
            project.archived = archived
            project.save()
            event(project, actor, "project", "archived" if archived else "restored", project.name, changes).save()


def delete_project(project: Project) -> None:
    with editing(project, even_if_archived=True):
        project.delete()
