"""A vote is an ordinary answer, which is taken only while its row is up and not revealed."""

from django.http import Http404

from fmeaweb.database import select, writing
from fmeaweb.document import questionnaire as shapes
from fmeaweb.errors import ConflictError
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.models import Response
from fmeaweb.questionnaire.saving import save_answers
from fmeaweb.room.door import require_room_of, take_seat
from fmeaweb.translating import gettext as _
from fmeaweb.workflows.meeting.shapes import Votes
from fmeaweb.workflows.meeting.standing import Standing


def vote(expert: Expert, votes: Votes) -> None:
    take_seat(expert)
    with writing():
        # Side by side with other votes, but not with a step of the facilitator's.
        if not (projects := select(Project, "WHERE id = %s", expert.project_id, lock="KEY SHARE")):
            raise Http404
        standing = Standing(projects[0], require_room_of(projects[0]))
        if standing.stage != "voting" or not standing.mode or standing.mode.key != votes.failure_mode:
            raise ConflictError(_("This vote was closed before your answer arrived, so it does not count."), "too-late")
        submitted = Response.objects.filter(
            expert=expert, round=standing.round, draft=False, changed_since_reopened=None
        )
        submitted.update(changed_since_reopened=False)
        ratings = [
            shapes.RatingChange(votes.failure_mode, key, value, at=votes.at) for key, value in votes.values.items()
        ]
        changes = shapes.AnswerChanges(ratings, scale=votes.scale, asked_at=votes.asked_at)
        save_answers(expert, changes, Actor(expert.label, "room"))
