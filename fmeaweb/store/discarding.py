"""A project out of the database."""

from contextlib import nullcontext, suppress

from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from fmeaweb.bulk import write_in_batches
from fmeaweb.database import VALUES_IN_A_QUERY, writing
from fmeaweb.projects.access import editing
from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Rating

_AT_ONCE = 5000  # ratings and entries of the history


def discard_project(project: Project) -> None:
    """A large one is hidden at once, and then deleted piece by piece, so that others can write in between."""
    ratings = Rating.objects.filter(response__round__project=project)
    is_large = ratings.count() + project.events.count() + 10 * project.failure_modes.count() > _AT_ONCE
    with nullcontext() if is_large else writing():
        with editing(project, even_if_archived=True):
            # A running analysis holds its row while it adds parts, so none can be added behind the deletion.
            list(project.analyses.select_for_update().values_list("pk"))
            project.analyses.all().delete()
            project.members.all().delete()
            project.experts.update(link_revoked=True)
            project.archived = True
            project.discard_after = timezone.now()
            project.save()
        if is_large:
            _delete(ratings, VALUES_IN_A_QUERY)
            _delete(project.events.all(), VALUES_IN_A_QUERY)
            _delete(project.failure_modes.all(), 100)
        with suppress(Http404), editing(project, even_if_archived=True):
            project.delete()


def _delete(rows: QuerySet, size: int) -> None:
    ids = list(rows.order_by().values_list("pk", flat=True))
    write_in_batches(ids, size, lambda batch: rows.model.objects.filter(pk__in=batch).delete())


def discard_leftovers() -> None:
    """Of a process that died while it was creating or deleting one."""
    for project in Project.objects.filter(discard_after__lt=timezone.now()):
        with suppress(Http404):
            discard_project(project)
