from typing import Any, Literal

import msgspec
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from engine.registry import native_method
from engine.scales import SCALES, Scale
from fmeaweb.document.schema import PENDING_STATUSES, Settings, Worksheet, is_voter

RoleName = Literal["owner", "analyst", "viewer"]


class Role(models.TextChoices):
    VIEWER = "viewer"
    ANALYST = "analyst"
    OWNER = "owner"


class Project(models.Model):
    name = models.TextField()
    description = models.TextField(blank=True)
    scale = models.CharField(max_length=20)
    options = models.JSONField(default=dict)
    preferences = models.JSONField(default=dict)  # the document's `settings`
    worksheet = models.JSONField(null=True)
    archived = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    # Set while it is being created or deleted in several transactions. It then has no members.
    discard_after = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    @property
    def rating_scale(self) -> Scale:
        return SCALES[self.scale]

    @property
    def settings(self) -> Settings:
        return msgspec.convert(self.preferences, Settings)

    @property
    def sheet(self) -> Worksheet | None:
        return msgspec.convert(self.worksheet, Worksheet | None)

    @property
    def lead_method(self) -> str:
        return self.settings.lead_method or native_method(self.scale)


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_a_project")]

    def has(self, role: Role) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)

    @property
    def is_analyst(self) -> bool:
        return self.has(Role.ANALYST)

    @property
    def is_owner(self) -> bool:
        return self.has(Role.OWNER)

    @property
    def can_edit(self) -> bool:
        return self.is_analyst and not self.project.archived


class Item(models.Model):
    """Something that a project lists in order, under a key."""

    key = models.CharField(max_length=100)
    name = models.TextField(blank=True)
    position = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="unique_%(class)s_key")]

    @property
    def label(self) -> str:
        return self.name or self.key


class Factor(Item):
    project = models.ForeignKey(Project, models.CASCADE, related_name="factors")
    weight = models.FloatField(null=True)
    question = models.TextField(blank=True)
    terms = models.JSONField(default=dict)
    measure = models.JSONField(null=True)


class FailureMode(Item):
    project = models.ForeignKey(Project, models.CASCADE, related_name="failure_modes")
    item = models.TextField(blank=True)
    cause = models.TextField(blank=True)
    effect = models.TextField(blank=True)
    controls = models.TextField(blank=True)
    weights = models.JSONField(default=dict)
    logged_as = models.TextField(blank=True)
    common = models.BooleanField(default=False, db_default=False)
    cells = models.JSONField(default=dict)


class Expert(Item):
    project = models.ForeignKey(Project, models.CASCADE, related_name="experts")
    email = models.CharField(max_length=254, blank=True)
    weight = models.FloatField(default=1)
    team = models.BooleanField(default=False, db_default=False)
    items = models.JSONField(default=list)
    language = models.CharField(max_length=20, blank=True, db_default="")
    link_id = models.CharField(max_length=16, unique=True)
    link_digest = models.CharField(max_length=64)
    link_revoked = models.BooleanField(default=False)

    @property
    def is_voter(self) -> bool:
        return is_voter(self.weight, self.team)


class RetiredKey(models.Model):
    """A key that a row once had. It is never generated again, and answers given under it reach no other row."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="retired_keys", db_index=False)
    list_name = models.CharField(max_length=20)
    key = models.CharField(max_length=100)
    retired_at = models.BigIntegerField()  # in milliseconds, like the time of an answer

    class Meta:
        indexes = [models.Index(fields=["project", "retired_at"], name="retired_keys_of_a_project")]


class Action(models.Model):
    PENDING = PENDING_STATUSES

    project = models.ForeignKey(Project, models.CASCADE, related_name="actions")
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="actions")
    title = models.TextField()
    kind = models.CharField(max_length=20)
    owner = models.TextField(blank=True)
    due = models.DateField(null=True)
    status = models.CharField(max_length=20)
    notes = models.TextField(blank=True)
    cost = models.FloatField(null=True)
    expected = models.JSONField(default=dict)
    required = models.BooleanField(default=False, db_default=False)

    class Meta:
        ordering = ["id"]

    @classmethod
    def overdue_filter(cls) -> models.Q:
        """`overdue`, for a query."""
        return models.Q(status__in=cls.PENDING, due__lt=timezone.localdate())

    @property
    def overdue(self) -> bool:
        return self.status in self.PENDING and self.due is not None and self.due < timezone.localdate()


class Rerating(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="reratings")
    failure_mode = models.OneToOneField(FailureMode, models.CASCADE, related_name="rerating")
    values = models.JSONField()
    confirmed = models.BooleanField(default=True)
    note = models.TextField(blank=True)
    round = models.PositiveSmallIntegerField()
    rounds = models.JSONField(default=dict)
    replaced = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]


class LogEntry(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="failure_log")
    what = models.TextField()
    count = models.PositiveIntegerField(default=1)
    date = models.DateField(null=True)
    downtime = models.FloatField(null=True)

    class Meta:
        ordering = ["id"]


class Revision(models.Model):
    """The worksheet as it was released. Nothing changes it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    released_by = models.TextField()
    released_at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
    sheet = models.BinaryField()  # a `SheetView`, as compressed JSON

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="unique_revision_number")]


class Event(models.Model):
    """One entry of a project's history. A database trigger refuses every update."""

    class Effect(models.TextChoices):
        NONE = "none"
        DRAFT = "draft"  # changes only an analysis that includes drafts
        RANKING = "ranking"

    project = models.ForeignKey(Project, models.CASCADE, related_name="events", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    actor = models.TextField()
    via = models.CharField(max_length=20)
    kind = models.CharField(max_length=20)
    verb = models.CharField(max_length=20)
    subject = models.TextField(blank=True)
    changes: "models.JSONField[Any]" = models.JSONField(default=list)  # [{field, old, new}]
    effect = models.CharField(max_length=10, choices=Effect, default=Effect.NONE)
    row = models.CharField(max_length=100, null=True)  # noqa: DJ001  # the key of the one failure mode that it touches

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["project", "id"], name="events_of_a_project")]
