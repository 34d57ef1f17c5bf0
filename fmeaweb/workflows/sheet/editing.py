"""One change to a worksheet, from a page or a program."""

from msgspec.structs import replace

from engine import InputError
from fmeaweb.analysis.requests import refresh_analysis
from fmeaweb.document import schema as doc
from fmeaweb.document.sheet.checks import group_of
from fmeaweb.document.sheet.view import SheetRow, view_of
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project
from fmeaweb.workflows.rerating import revise_rerating
from fmeaweb.workflows.sheet.cells import Typing
from fmeaweb.workflows.sheet.reading import order_of, version_of, with_their_groups
from fmeaweb.workflows.sheet.rows import delete_rows, insert_rows, move_rows
from fmeaweb.workflows.sheet.shapes import CellEdit, SheetChange, SheetReply
from fmeaweb.workflows.team_ratings import timeline_of


def change_sheet(project: Project, change: SheetChange, actor: Actor, confirmed: bool = False) -> SheetReply:
    """Its `version` stays at `since` if others have changed something too, which the sender has yet to fetch."""
    with editing(project):
        up_to_date = change.since in (None, version_of(project))
        inserted = insert_rows(project, change.insert, actor) if change.insert else []
        edits = change.cells + [
            CellEdit(key, *cell) for key, row in zip(inserted, change.insert, strict=True) for cell in row.cells.items()
        ]
        touched = {*inserted, *change.confirm, *change.actions, *(edit.failure_mode for edit in edits)}
        undo = SheetChange(delete=inserted, skip_refused=change.skip_refused)
        typing = Typing(project, touched) if edits or change.actions else None
        if typing:
            typing.apply(edits, change.skip_refused)
            typing.restore_actions(change.actions)
            typing.store(actor)
            undo.actions = {key: own for key, own in typing.lost_actions().items() if key not in inserted}
        undo.confirm = _confirm(project, change.confirm, actor)
        if typing:
            undo.confirm = _as_before_typing(project, typing, change.confirm, undo.confirm)
        undo.move = move_rows(project, change.move, actor) if change.move else []
        undo.insert = delete_rows(project, change.delete, change.since, actor, confirmed) if change.delete else []
        if not (typing and typing.ratings):  # those have asked for an analysis themselves
            refresh_analysis(project)

        left = [typing.old_modes[key] for key in typing.modes] if typing else []
        left += [row.restore.failure_mode for row in undo.insert if row.restore]
        rows = _changed_rows(project, touched, left)
        undo.cells = [
            replace(edit, was=rows[edit.failure_mode].cells.get(edit.column, ""))
            for edit in reversed(typing.back if typing else [])
            if edit.failure_mode in rows and edit.failure_mode not in inserted
        ]
        return SheetReply(
            version=version_of(project) if up_to_date else change.since or 0,
            rows=list(rows.values()),
            order=order_of(project) if inserted or change.move or change.delete else None,
            inserted=inserted,
            refused=typing.refused if typing else [],
            undo=undo,
        )


def _confirm(project: Project, wanted: dict[str, bool], actor: Actor) -> dict[str, bool]:
    back = {}
    for key, confirmed in wanted.items():
        if not (row := project.reratings.filter(failure_mode__key=key).first()):
            raise InputError("confirm", f"{key!r:.110} has no ratings after actions.")
        if row.confirmed != confirmed:
            revise_rerating(project, row.pk, {"confirmed": confirmed}, (), actor)
            back[key] = not confirmed
    return back


def _as_before_typing(
    project: Project, typing: Typing, wanted: dict[str, bool], back: dict[str, bool]
) -> dict[str, bool]:
    """Ratings after actions that an undo types anew must come back as what they were: confirmed, or a target."""
    return {key: confirmed for key, confirmed in back.items() if key not in typing.after} | {
        key: typing.reratings[key].confirmed
        for key in typing.after
        if key in typing.reratings and (key in wanted or not project.reratings.filter(failure_mode__key=key).exists())
    }


def _changed_rows(project: Project, touched: set[str], left: list[doc.FailureMode]) -> dict[str, SheetRow]:
    """With the rest of their groups, and of the groups that rows have `left`: checks look across a group."""
    keys = with_their_groups(project, touched, *(group_of(mode.item, mode.name) for mode in left))
    return {row.key: row for row in view_of(timeline_of(project, keys)).rows if row.key in keys} if keys else {}
