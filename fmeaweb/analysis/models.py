from django.db import models

import engine
from fmeaweb.jobs.models import Job
from fmeaweb.projects.models import Event, Project


class Analysis(Job):
    IS_HEAVY = True

    project = models.ForeignKey(Project, models.CASCADE, related_name="analyses")
    automatic = models.BooleanField(default=False)
    requested_by = models.TextField(blank=True)
    options = models.JSONField(default=dict)  # laid over the project's own
    only_round = models.PositiveSmallIntegerField(null=True)  # none is the present state
    include_drafts = models.BooleanField(null=True)  # none until the snapshot, if the project decides
    top_k = models.PositiveIntegerField(null=True)
    seed = models.PositiveBigIntegerField(default=0)
    # Set with the snapshot.
    round = models.PositiveSmallIntegerField(null=True)
    last_event_id = models.BigIntegerField(null=True)
    engine_version = models.CharField(max_length=20, blank=True)
    # Progress.
    stage = models.CharField(max_length=100, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    ranked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    @property
    def by_another_engine(self) -> bool:
        return self.engine_version not in ("", engine.VERSION)

    @property
    def outdated(self) -> bool:
        """Whether something that it was computed from, or with, has changed since."""
        if self.last_event_id is None:
            return False
        if self.by_another_engine:
            return True
        effects = [Event.Effect.RANKING, Event.Effect.DRAFT] if self.include_drafts else [Event.Effect.RANKING]
        return Event.objects.filter(project=self.project_id, pk__gt=self.last_event_id, effect__in=effects).exists()


def present_analyses(project: Project) -> models.QuerySet[Analysis]:
    """Those of the project as it is set up: not of an earlier round, other answers or options of their own."""
    same_drafts = models.Q(include_drafts=None) | models.Q(include_drafts=project.settings.include_drafts)
    return project.analyses.filter(same_drafts, only_round=None, options={})


class Part(models.Model):
    """A compressed piece of an analysis. A page loads only the pieces that it shows."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="parts", db_index=False)
    name = models.CharField(max_length=60)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "name"], name="unique_part_name")]
