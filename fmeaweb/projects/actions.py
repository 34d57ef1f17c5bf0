"""What is done about a failure mode."""

from django.db.models import Case, F, QuerySet, When

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.validation import check_action
from fmeaweb.projects.access import editing
from fmeaweb.projects.factors import factors_by_key
from fmeaweb.projects.failure_modes import keys_among
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Action, Project
from fmeaweb.projects.rows import Data, RowKind, append_rows, delete_row, require_room, update_row

ACTION_ROWS = RowKind(
    "actions",
    "action",
    doc.Action,
    limits.ACTIONS,
    subject=lambda action: f"{action.failure_mode}: {action.title}",
    outside_analyses=doc.Action.__struct_fields__,
)


def _checked(project: Project, action: doc.Action) -> doc.Action:
    check_action(action, keys_among(project, action.failure_mode), factors_by_key(project), project.rating_scale)
    return action


def add_action(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> Action:
    with editing(project):
        require_room(project, ACTION_ROWS)
        return append_rows(project, ACTION_ROWS, [_checked(project, convert(data, doc.Action))], actor)[0]


def change_action(project: Project, action_id: int, data: Data, actor: Actor, confirmed: bool = False) -> Action:
    with editing(project):
        row = ACTION_ROWS.get(project, action_id)
        return update_row(project, ACTION_ROWS, row, _checked(project, ACTION_ROWS.part(row, data)), actor)


def remove_action(project: Project, action_id: int, actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        delete_row(project, ACTION_ROWS, ACTION_ROWS.get(project, action_id), actor)


def actions_by_urgency(project: Project) -> QuerySet[Action]:
    """Those still to be done first, by their due date."""
    finished = Case(When(status__in=Action.PENDING, then=0), default=1)
    return ACTION_ROWS.rows(project).order_by(finished, F("due").asc(nulls_last=True), "pk")
