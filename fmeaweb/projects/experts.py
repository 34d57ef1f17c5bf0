"""The people who rate."""

from typing import Any

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.validation import check_expert
from fmeaweb.projects.access import editing
from fmeaweb.projects.expert_links import new_link
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Expert, Project
from fmeaweb.projects.rows import (
    Data,
    RowKind,
    append_rows,
    key_and_name,
    keys_in_use,
    require_room,
    require_unused_key,
    update_row,
    with_keys,
)

EXPERT_ROWS = RowKind(
    "experts", "expert", doc.Expert, limits.EXPERTS, key_and_name, outside_analyses=("email",), key_prefix="E"
)


def _checked(project: Project, part: doc.Expert, row: Expert | None = None) -> doc.Expert:
    require_unused_key(part.key, keys_in_use(project, EXPERT_ROWS, apart_from=row))
    check_expert(part)
    return part


def add_expert(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> Expert:
    with editing(project):
        require_room(project, EXPERT_ROWS)
        part = convert(with_keys(project, EXPERT_ROWS, [data])[0], doc.Expert)
        return append_rows(project, EXPERT_ROWS, [_checked(project, part)], actor, **new_link())[0]


def change_expert(project: Project, expert_id: int, data: Data, actor: Actor, confirmed: bool = False) -> Expert:
    with editing(project):
        row = EXPERT_ROWS.get(project, expert_id)
        return update_row(project, EXPERT_ROWS, row, _checked(project, EXPERT_ROWS.part(row, data), row), actor)


def revoke_link(project: Project, expert_id: int, actor: Actor) -> Expert:
    return _set_link(project, expert_id, {"link_revoked": True}, actor, "link revoked")


def reissue_link(project: Project, expert_id: int, actor: Actor) -> Expert:
    return _set_link(project, expert_id, new_link(), actor, "link reissued")


def _set_link(project: Project, expert_id: int, columns: dict[str, Any], actor: Actor, verb: str) -> Expert:
    with editing(project, even_if_archived=True):
        project.experts.filter(pk=expert_id).update(**columns)
        expert = EXPERT_ROWS.get(project, expert_id)
        event(project, actor, EXPERT_ROWS.noun, verb, key_and_name(expert)).save()
    return expert
