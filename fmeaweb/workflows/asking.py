"""An expert's questionnaire as it stands."""

from fmeaweb.clock import now_ms
from fmeaweb.database import consistent_read
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document.which_count import Timeline
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.questions import assemble_questionnaire
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.store.loading import load_document


def questionnaire_of(project: Project, expert: Expert | None) -> shapes.Questionnaire:
    """With no expert, the blank form that an analyst previews."""
    asked_at = now_ms()  # before the rows are read, so that any later change of a key is seen as later
    with consistent_read():
        round = current_round(project)
        past = None
        if round.number > 1:
            past = Timeline(load_document(project, round.failure_modes), include_drafts=False)
        return assemble_questionnaire(project, round, expert, past, asked_at)
