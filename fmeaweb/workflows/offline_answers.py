"""An expert's questionnaire as a workbook, out and back in."""

from fmeaweb.formats.questionnaire_workbook import open_questionnaire, read_answers, write_questionnaire
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert
from fmeaweb.questionnaire.responses import reopen
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.saving import save_answers
from fmeaweb.workflows.asking import questionnaire_of
from fmeaweb.workflows.submitting import submit


def _owner(expert: Expert) -> str:
    return f"expert {expert.project_id}.{expert.pk}"


def blank_workbook(expert: Expert) -> bytes:
    return write_questionnaire(questionnaire_of(expert.project, expert), _owner(expert))


def import_workbook(expert: Expert, data: bytes, actor: Actor) -> int:
    """Saves and submits the answers, and returns their number."""
    sheets = open_questionnaire(data)
    with editing(expert.project):
        rows = list(current_round(expert.project).failure_modes.values_list("key", flat=True))
        changes = read_answers(sheets, questionnaire_of(expert.project, expert), _owner(expert), rows)
        reopen(expert, actor)
        save_answers(expert, changes, actor, as_one_entry=True)
        submit(expert, actor)
    return len(changes.ratings) + len(changes.importance) + len(changes.comparisons)
