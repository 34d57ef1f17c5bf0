"""The votes on the row that is put up."""

from django.db.models import QuerySet

from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, FailureMode, Project
from fmeaweb.questionnaire.models import Response, Round
from fmeaweb.questionnaire.responses import submit_one_row
from fmeaweb.room.models import Room


def seated_responses(room: Room) -> QuerySet[Response]:
    return Response.objects.filter(round=room.round_id or 0, expert__seat__room=room)


def submit_votes(project: Project, room: Room | None, actor: Actor) -> bool:
    """Whether any were waiting. What is changed after a reveal is no vote: the room has not seen it."""
    if not room or room.stage != Room.Stage.VOTING or not room.round or room.round.closed_at:
        return False
    mode = room.failure_mode
    if not mode or not (voters := submit_one_row(seated_responses(room), mode, room.votes_since)):
        return False
    subject = _subject(room.round, mode)
    changes = differences({}, {"experts": voters})
    event(project, actor, "response", "submitted", subject, changes, Event.Effect.RANKING, mode.key).save()
    return True


def _subject(round: Round, mode: FailureMode) -> str:
    return f"Votes on {mode.key}, round {round.number}"


def was_voted_on(project: Project, round: Round, mode: FailureMode) -> bool:
    return project.events.filter(kind="response", subject=_subject(round, mode)).exists()
