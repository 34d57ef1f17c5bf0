"""Where a room stands. The project may change under it, so what it has stored is checked each time."""

from functools import cached_property

import msgspec
from django.db.models import QuerySet

from fmeaweb.projects.factors import factor_keys
from fmeaweb.projects.models import FailureMode, Project
from fmeaweb.questionnaire.models import Rating, Response
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.room.models import Room
from fmeaweb.workflows.meeting.shapes import Revealed, Spread, Stage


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
        revealed = msgspec.convert(self.room.revealed, Revealed | None)
        if not revealed or not self.mode or revealed.scale != self.project.scale:
            return []
        return revealed.spreads if [own.factor for own in revealed.spreads] == list(factor_keys(self.project)) else []

    @property
    def stage(self) -> Stage:
        if self.room.stage == Room.Stage.FINISHED:
            return "finished"
        return "revealed" if self.spreads else "voting" if self.mode else "gathering"

    @property
    def walk(self) -> list[int]:
        """The ids of the failure modes that the room goes through."""
        ids = list(self.round.failure_modes.values_list("pk", flat=True))
        disputed = set(self.room.walk or ())
        return ids if self.room.walk is None else [pk for pk in ids if pk in disputed]

    def responses(self) -> QuerySet[Response]:
        return Response.objects.filter(round=self.room.round_id or 0, expert__seat__room=self.room)

    def votes(self) -> QuerySet[Rating]:
        return Rating.objects.filter(response__in=self.responses(), failure_mode=self.mode).exclude(value="")
