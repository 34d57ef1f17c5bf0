"""A vote is an ordinary answer, which is taken only while its row is up and not revealed."""

from django.http import Http404

from fmeaweb.database import select, values, writing
from fmeaweb.document import questionnaire as shapes
from fmeaweb.errors import ConflictError
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.models import Rating, Response, load_value
from fmeaweb.questionnaire.saving import save_answers
from fmeaweb.room.door import require_room_of
from fmeaweb.room.models import Seat
from fmeaweb.translating import gettext as _
from fmeaweb.workflows.meeting.shapes import Votes
from fmeaweb.workflows.meeting.standing import Standing

_MAY_VOTE = """
SELECT room.votes_since FROM room_room AS room
JOIN projects_failuremode AS mode ON mode.id = room.failure_mode_id AND mode."key" = %s
JOIN room_seat AS seat ON seat.room_id = room.id AND seat.expert_id = %s
JOIN questionnaire_round AS round ON round.id = room.round_id AND round.closed_at IS NULL
LEFT JOIN questionnaire_response AS response ON response.round_id = round.id AND response.expert_id = seat.expert_id
WHERE room.stage = 'voting' AND (response.id IS NULL OR response.draft OR response.changed_since_reopened IS NOT NULL)
"""


def vote(expert: Expert, votes: Votes) -> None:
    ratings = [shapes.RatingChange(votes.failure_mode, key, value, at=votes.at) for key, value in votes.values.items()]
    with writing():
        # Side by side with other votes, but not with a step of the facilitator's.
        if not (projects := select(Project, "WHERE id = %s", expert.project_id, lock="KEY SHARE")):
            raise Http404
        begun = values(_MAY_VOTE, votes.failure_mode, expert.pk)
        if not begun or votes.vote not in (None, begun[0][0]):  # nearly every vote is spared the rest
            if _has_arrived_before(expert, votes):
                return
            _admit(expert, Standing(projects[0], require_room_of(projects[0])), votes)
        save_answers(
            expert,
            shapes.AnswerChanges(ratings, scale=votes.scale, asked_at=votes.asked_at),
            Actor(expert.label, "room"),
        )


def _has_arrived_before(expert: Expert, votes: Votes) -> bool:
    """Only its reply was lost, so the phone must not be told that it came too late."""
    if not votes.vote:
        return False
    counting = Rating.objects.filter(response__expert=expert, response__draft=False, when_submitted__isnull=True)
    since = counting.filter(failure_mode__key=votes.failure_mode, value_at__gte=votes.vote).exclude(value="")
    stored = [(key, load_value(value)) for key, value in since.values_list("factor__key", "value")]
    return all(given in stored for given in votes.values.items())


def _admit(expert: Expert, standing: Standing, votes: Votes) -> None:
    is_up = standing.stage == "voting" and standing.mode and standing.mode.key == votes.failure_mode
    if not is_up or votes.vote not in (None, standing.room.votes_since):
        raise ConflictError(_("This vote was closed before your answer arrived, so it does not count."), "too-late")
    Seat.objects.get_or_create(room=standing.room, expert=expert, defaults={"walked_in": False})
    submitted = Response.objects.filter(expert=expert, round=standing.round, draft=False, changed_since_reopened=None)
    submitted.update(changed_since_reopened=False)
