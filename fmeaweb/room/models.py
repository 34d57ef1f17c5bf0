from typing import Any

from django.db import models
from django.utils import timezone

from fmeaweb.projects.models import Expert, FailureMode, Project
from fmeaweb.questionnaire.models import Round


class Room(models.Model):
    """It exists while it is open. Votes are not here: they are the experts' ordinary answers."""

    class Stage(models.TextChoices):
        GATHERING = "gathering"
        VOTING = "voting"
        REVEALED = "revealed"
        FINISHED = "finished"

    project = models.OneToOneField(Project, models.CASCADE, related_name="room")
    link_id = models.CharField(max_length=16, unique=True)
    link_digest = models.CharField(max_length=64)
    takes_suggestions = models.BooleanField(default=True)
    step = models.BigIntegerField()  # the time of the facilitator's last step, in milliseconds
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.GATHERING)
    round = models.ForeignKey(Round, models.SET_NULL, null=True, related_name="+")
    failure_mode = models.ForeignKey(FailureMode, models.SET_NULL, null=True, related_name="+")
    votes_since = models.BigIntegerField(default=0)  # when this vote began: earlier answers have not taken part in it
    second_vote = models.BooleanField(default=False)
    place = models.PositiveIntegerField(default=0)  # of the row in the walk, to go on from if it is deleted
    walk: "models.JSONField[Any]" = models.JSONField(null=True)  # ids of the disputed failure modes; none for all


class Seat(models.Model):
    room = models.ForeignKey(Room, models.CASCADE, related_name="seats")
    expert = models.OneToOneField(Expert, models.CASCADE, related_name="seat")
    walked_in = models.BooleanField()  # by the room's link, and not with a link of their own
    taken_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]


class Suggestion(models.Model):
    class Status(models.TextChoices):
        OPEN = "open"
        ACCEPTED = "accepted"
        MERGED = "merged"
        DECLINED = "declined"

    project = models.ForeignKey(Project, models.CASCADE, related_name="suggestions")
    expert = models.ForeignKey(Expert, models.SET_NULL, null=True, related_name="suggestions")
    name = models.TextField()
    item = models.TextField(blank=True)
    cause = models.TextField(blank=True)
    effect = models.TextField(blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    failure_mode = models.ForeignKey(FailureMode, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
