"""An expert's questionnaire as a workbook, out and back in."""

from django.conf import settings
from django.utils import translation

from fmeaweb.formats.questionnaire_workbook.reading import language_of_workbook, open_questionnaire, read_answers
from fmeaweb.formats.questionnaire_workbook.writing import write_questionnaire
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert
from fmeaweb.questionnaire.responses import reopen
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.questionnaire.saving import save_answers
from fmeaweb.workflows.asking import questionnaire_of
from fmeaweb.workflows.submitting import submit


def _owner(expert: Expert) -> str:
    return f"expert {expert.project_id}.{expert.pk}"


def _offered(language: str) -> str:
    return language if language in dict(settings.LANGUAGES) else "en"


def blank_workbook(expert: Expert, language: str) -> bytes:
    with translation.override(language := _offered(language)):
        return write_questionnaire(questionnaire_of(expert.project, expert), _owner(expert), language)


def import_workbook(expert: Expert, data: bytes, actor: Actor) -> int:
    """Saves and submits the answers, and returns their number."""
    sheets = open_questionnaire(data)
    with editing(expert.project, even_if_archived=True):
        rows = list(open_round_for_answers(expert.project).failure_modes.values_list("key", flat=True))
        with translation.override(_offered(language_of_workbook(sheets))):
            changes = read_answers(sheets, questionnaire_of(expert.project, expert), _owner(expert), rows)
        reopen(expert, actor)
        save_answers(expert, changes, actor, as_one_entry=True)
        submit(expert, actor)
    return len(changes.ratings) + len(changes.importance) + len(changes.comparisons)
