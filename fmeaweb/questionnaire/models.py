from copy import copy
from functools import lru_cache
from typing import Any, ClassVar, Self

import msgspec
from django.db import models

from fmeaweb.projects.models import Expert, Factor, FailureMode, Project


def dump_value(value: Any) -> str:
    """An answer as JSON text: "null" is "can't judge", and "" is no answer yet."""
    return "" if value is msgspec.UNSET else msgspec.json.encode(value).decode()


@lru_cache(maxsize=4096)
def load_value(text: str) -> Any:
    return msgspec.json.decode(text) if text else msgspec.UNSET


class Round(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="rounds")
    number = models.PositiveSmallIntegerField()
    covers_all = models.BooleanField(default=True)
    chosen = models.ManyToManyField(FailureMode, related_name="+")
    after_action = models.BooleanField(default=False)
    note = models.TextField(blank=True)
    closed_at = models.DateTimeField(null=True)
    assigned = models.BooleanField(default=False, db_default=False)  # each expert is asked their `Assignment`s alone
    aim: "models.JSONField[Any]" = models.JSONField(null=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="unique_round_number")]

    @property
    def asked_count(self) -> int:
        """Of failure modes."""
        return (self.assignments.values("failure_mode").distinct() if self.assigned else self.failure_modes).count()

    @property
    def failure_modes(self) -> models.QuerySet[FailureMode]:
        return FailureMode.objects.filter(project=self.project_id) if self.covers_all else self.chosen.all()


class Assignment(models.Model):
    round = models.ForeignKey(Round, models.CASCADE, related_name="assignments")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="+")
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="+")


class Response(models.Model):
    """One expert's answers in one round."""

    expert = models.ForeignKey(Expert, models.CASCADE, related_name="responses", db_index=False)
    round = models.ForeignKey(Round, models.CASCADE, related_name="responses")
    draft = models.BooleanField(default=True)  # it has never been submitted
    submitted_at = models.DateTimeField(null=True)  # unknown for imported answers
    changed_since_reopened = models.BooleanField(null=True)  # none unless it is reopened
    asked_when_submitted: "models.JSONField[Any]" = models.JSONField(
        null=True
    )  # ids of failure modes; none if imported

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["expert", "round"], name="one_response_a_round")]

    @property
    def reopened(self) -> bool:
        return not self.draft and self.changed_since_reopened is not None

    @property
    def takes_changes(self) -> bool:
        return self.draft or self.reopened


class Answer(models.Model):
    """Its columns are what the expert sees. Changed in a reopened response, it keeps what was submitted too."""

    PARTS: ClassVar[tuple[str, ...]]

    when_submitted: "models.JSONField[Any]" = models.JSONField(null=True)  # the parts by name; empty for a new answer

    class Meta:
        abstract = True

    def keep_as_submitted(self) -> None:
        if self.when_submitted is None:
            self.when_submitted = {name: getattr(self, name) for name in self.PARTS} if self.pk else {}

    def as_submitted(self) -> Self | None:
        if self.when_submitted is None:
            return self
        submitted = copy(self)
        for name, value in self.when_submitted.items():
            setattr(submitted, name, value)
        return submitted if self.when_submitted else None


# Each `*_at` below is when the expert gave that part, in milliseconds. An older write never replaces a newer.


class Rating(Answer):
    PARTS = ("value", "confidence", "comment")

    response = models.ForeignKey(Response, models.CASCADE, related_name="ratings", db_index=False)
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="ratings")
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="ratings")
    value = models.TextField(blank=True)
    confidence = models.CharField(max_length=2, blank=True)
    comment = models.TextField(blank=True)
    settled = models.BooleanField(default=False, db_default=False)
    value_at = models.BigIntegerField(default=0, db_default=0)
    confidence_at = models.BigIntegerField(default=0, db_default=0)
    comment_at = models.BigIntegerField(default=0, db_default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["response", "failure_mode", "factor"], name="one_rating_a_cell")]


class Importance(Answer):
    PARTS = ("value",)

    response = models.ForeignKey(Response, models.CASCADE, related_name="importance", db_index=False)
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="+")
    value = models.TextField()
    value_at = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["response", "factor"], name="one_importance_a_factor")]


class Comparison(Answer):
    PARTS = ("value", "confidence", "more_id", "less_id")

    response = models.ForeignKey(Response, models.CASCADE, related_name="comparisons", db_index=False)
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, null=True, related_name="+")
    more = models.ForeignKey(Factor, models.CASCADE, related_name="+")
    less = models.ForeignKey(Factor, models.CASCADE, related_name="+")
    pair = models.CharField(max_length=64)  # the same for both directions
    value = models.TextField()  # the strength
    confidence = models.CharField(max_length=2, blank=True)
    value_at = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["response", "pair"], name="one_comparison_a_pair")]

    @staticmethod
    def pair_of(more_id: int, less_id: int, failure_mode_id: int | None) -> str:
        return f"{min(more_id, less_id)}:{max(more_id, less_id)}:{failure_mode_id or ''}"
