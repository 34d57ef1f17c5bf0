from collections.abc import Sequence
from datetime import timedelta
from typing import Any, Self

from django.db import models
from django.utils import timezone


class LeaseLostError(Exception):
    """The job was deleted, or given to another worker."""


class JobError(Exception):
    """A failure whose message is fit to show as it is. `waits` has the time before each further try."""

    def __init__(self, message: str, waits: Sequence[timedelta] = (timedelta(seconds=2),) * 2) -> None:
        super().__init__(message)
        self.waits = waits


class Job(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    IS_HEAVY = False  # whether it computes, and so needs a process of its own

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    error = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    run_at = models.DateTimeField(default=timezone.now)
    dispatched_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @property
    def pending(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)

    def leased(self) -> models.QuerySet[Self]:
        """This row, as long as this attempt still owns it."""
        return type(self)._default_manager.filter(pk=self.pk, status=self.Status.RUNNING, attempts=self.attempts)

    def report(self, **fields: Any) -> None:
        if not self.leased().update(heartbeat_at=timezone.now(), **fields):
            raise LeaseLostError
        for name, value in fields.items():
            setattr(self, name, value)
