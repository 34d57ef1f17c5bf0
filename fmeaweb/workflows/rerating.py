"""Rating a failure mode again. A re-rating belongs to a round, and changes the ranking."""

from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project, Rerating
from fmeaweb.projects.reratings import RERATING_ROWS, checked_rerating
from fmeaweb.projects.rows import Data, append_rows, delete_row, require_room, update_row
from fmeaweb.questionnaire.rounds import current_round


def add_rerating(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> Rerating:
    with editing(project):
        require_room(project, RERATING_ROWS)
        part = convert({**data, "round": current_round(project).number}, doc.Rerating)
        schedule_analysis(project)
        return append_rows(project, RERATING_ROWS, [checked_rerating(project, part)], actor)[0]


def change_rerating(project: Project, rerating_id: int, data: Data, actor: Actor, confirmed: bool = False) -> Rerating:
    """Ratings that are given anew stand over the experts' so far."""
    with editing(project):
        row = RERATING_ROWS.get(project, rerating_id)
        if "values" in data:
            data = {**data, "round": current_round(project).number}
        new = checked_rerating(project, RERATING_ROWS.part(row, data), row)
        if new != RERATING_ROWS.part(row):
            schedule_analysis(project)
        return update_row(project, RERATING_ROWS, row, new, actor)


def remove_rerating(project: Project, rerating_id: int, actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        delete_row(project, RERATING_ROWS, RERATING_ROWS.get(project, rerating_id), actor)
        schedule_analysis(project)
