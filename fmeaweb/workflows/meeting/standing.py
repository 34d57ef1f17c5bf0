"""Where a room stands. The project may change under it, so what it has stored is checked each time."""

from functools import cached_property

from django.db.models import QuerySet

from fmeaweb.projects.models import FailureMode, Project
from fmeaweb.questionnaire.models import Rating
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.room.models import Room
from fmeaweb.room.votes import seated_responses
from fmeaweb.workflows.meeting.shapes import Spread, Stage
from fmeaweb.workflows.meeting.spreads import spreads_of


class Standing:
    def __init__(self, project: Project, room: Room) -> None:
        self.project = project
        self.room = room
        self.round = current_round(project)

    @cached_property
    def mode(self) -> FailureMode | None:
        """The one that is put up, while its round is open."""
        is_open = self.room.round_id == self.round.pk and not self.round.closed_at and not self.project.archived
        return self.round.failure_modes.filter(pk=self.room.failure_mode_id or 0).first() if is_open else None

    @cached_property
    def spreads(self) -> list[Spread]:
        return spreads_of(self.project, self.mode.key) if self.mode and self.stage == "revealed" else []

    @property
    def stage(self) -> Stage:
        if self.room.stage == Room.Stage.FINISHED:
            return "finished"
        return "gathering" if not self.mode else "revealed" if self.room.stage == Room.Stage.REVEALED else "voting"

    @property
    def walk(self) -> list[int]:
        """The ids of the failure modes that the room goes through."""
        ids = list(self.round.failure_modes.values_list("pk", flat=True))
        disputed = set(self.room.walk or ())
        return ids if self.room.walk is None else [pk for pk in ids if pk in disputed]

    def votes(self) -> QuerySet[Rating]:
        given = Rating.objects.filter(response__in=seated_responses(self.room), failure_mode=self.mode)
        return given.filter(value_at__gte=self.room.votes_since).exclude(value="")
