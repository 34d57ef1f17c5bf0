"""An expert's answers start to count."""

from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert
from fmeaweb.questionnaire.models import Response
from fmeaweb.questionnaire.responses import mark_submitted


def submit(expert: Expert, actor: Actor, expected_round: int | None = None) -> Response:
    with editing(expert.project, even_if_archived=True):
        response, changed = mark_submitted(expert, actor, expected_round)
        if changed:
            schedule_analysis(expert.project)
    return response
