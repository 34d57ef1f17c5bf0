"""Changes to a project itself."""

from collections.abc import Mapping
from typing import Any

import msgspec

from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.validation import check_options, require_text
from fmeaweb.projects.access import editing
from fmeaweb.projects.factors import factor_keys
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, Project

_CHANGING_RESULTS = {"scale", "settings.include_drafts", "settings.top_k", "settings.even_out_lean", "settings.noise"}


class ProjectFields(doc.Part):
    name: doc.Title
    description: doc.Text
    scale: doc.ScaleKey
    settings: doc.Settings
    options: doc.MethodOptions


def change_fields(project: Project, data: Mapping[str, Any], actor: Actor) -> None:
    """`settings` are changed one by one, and `options` method by method. The ratings do not follow a new scale."""
    with editing(project):
        old = ProjectFields(project.name, project.description, project.scale, project.settings, project.options)  # type: ignore[arg-type]
        merged = plain(old)
        for field, value in data.items():
            nested = field in ("settings", "options") and isinstance(value, dict)
            merged[field] = merged[field] | value if nested else value
        new = convert(merged, ProjectFields)
        require_text("name", new.name)
        check_options(new.options, new.settings, factor_keys(project))
        project.name = new.name
        project.description = new.description
        project.scale = new.scale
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


def set_archived(project: Project, archived: bool, actor: Actor) -> None:
    with editing(project, even_if_archived=True):
        if changes := differences({"archived": project.archived}, {"archived": archived}):
            project.archived = archived
            project.save()
            event(project, actor, "project", "archived" if archived else "restored", project.name, changes).save()
