"""Rating a failure mode again. A re-rating belongs to a round, and changes the ranking."""

from collections.abc import Collection

from msgspec.structs import replace

from engine import InputError
from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.rerating import revised
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project, Rerating
from fmeaweb.projects.reratings import RERATING_ROWS, checked_rerating
from fmeaweb.projects.rows import Data, append_rows, delete_row, require_room, update_row
from fmeaweb.questionnaire.rounds import current_round


def add_rerating(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> Rerating:
    with editing(project):
        require_room(project, RERATING_ROWS)
        part = convert({**data, "round": current_round(project).number, "rounds": {}, "replaced": {}}, doc.Rerating)
        schedule_analysis(project)
        return append_rows(project, RERATING_ROWS, [checked_rerating(project, part)], actor)[0]


def change_rerating(project: Project, rerating_id: int, data: Data, actor: Actor, confirmed: bool = False) -> Rerating:
    """Values that are sent with no note are all given anew. Otherwise only those that changed are."""
    values = data.get("values")
    anew = values if isinstance(values, dict) and "note" not in data else ()
    return revise_rerating(project, rerating_id, data, anew, actor)


def revise_rerating(project: Project, rerating_id: int, data: Data, anew: Collection[str], actor: Actor) -> Rerating:
    """The factors in `anew` stand over the experts' answers so far, even if their values are as before."""
    with editing(project):
        row = RERATING_ROWS.get(project, rerating_id)
        old = RERATING_ROWS.part(row)
        wanted = RERATING_ROWS.part(row, {**data, "rounds": {}, "replaced": {}})
        round = current_round(project).number
        if wanted.round != old.round:
            if wanted.round > round:
                raise InputError("round", f"There is no round {wanted.round} yet.")
            round = wanted.round
            anew = wanted.values
        new = checked_rerating(project, revised(old, wanted, round, anew), row)
        if replace(new, note=old.note) != old:
            schedule_analysis(project)
        return update_row(project, RERATING_ROWS, row, new, actor)


def remove_rerating(project: Project, rerating_id: int, actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        delete_row(project, RERATING_ROWS, RERATING_ROWS.get(project, rerating_id), actor)
        schedule_analysis(project)
