"""The people who rate."""

from typing import Any

from fmeaweb import limits
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.team_ratings import team_name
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
    with_keys,
)

EXPERT_ROWS = RowKind(
    "experts",
    "expert",
    doc.Expert,
    limits.EXPERTS,
    key_and_name,
    outside_analyses=("email", "items", "language"),
    key_prefix="E",
)


def checked_expert(project: Project, part: doc.Expert, row: Expert | None = None) -> doc.Expert:
    require_unused_key(part.key, keys_in_use(project, EXPERT_ROWS, apart_from=row))
    check_expert(part, team_exists=project.experts.filter(team=True).exclude(pk=row.pk if row else 0).exists())
    return part


def add_expert(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> Expert:
    with editing(project):
        require_room(project, EXPERT_ROWS)
        part = convert(with_keys(project, EXPERT_ROWS, [data])[0], doc.Expert)
        return append_rows(project, EXPERT_ROWS, [checked_expert(project, part)], actor, **new_link())[0]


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


def team_of(project: Project, actor: Actor) -> Expert:
    """It is added when it is first needed."""
    team = project.experts.filter(team=True).first()
    return team or add_expert(
        project, {"name": team_name(project.experts.values_list("name", flat=True)), "team": True}, actor
    )


def unmarked_team(project: Project) -> Expert | None:
    """An ordinary expert who seems to stand for a worksheet."""
    return project.experts.filter(name__iexact=doc.TEAM, team=False).first()


def remember_language(expert: Expert, language: str) -> None:
    if expert.language != language:
        with writing():
            Expert.objects.filter(pk=expert.pk).update(language=language)
