"""An expert's questionnaire as it stands."""

from fmeaweb.clock import now_ms
from fmeaweb.database import consistent_read
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document.which_count import Timeline
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.questions import assemble_questionnaire
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.shares import shares_in
from fmeaweb.room.door import room_of
from fmeaweb.room.suggestions import takes_suggestions
from fmeaweb.store.loading import load_document


def questionnaire_of(project: Project, expert: Expert | None) -> shapes.Questionnaire:
    """With no expert, the blank form that an analyst previews."""
    asked_at = now_ms()  # before the rows are read, so that any later change of a key is seen as later
    with consistent_read():
        round = current_round(project)
        past = None
        if round.number > 1:
            modes = round.failure_modes
            if expert and (round.assigned or expert.items):
                modes = project.failure_modes.filter(pk__in=[mode.pk for mode in shares_in(round, [expert])[expert.pk]])
            past = Timeline(load_document(project, modes), include_drafts=False)
        form = assemble_questionnaire(project, round, expert, past, asked_at)
        form.takes_suggestions = takes_suggestions(project)
        form.room_is_open = form.open and room_of(project.pk) is not None
        return form
