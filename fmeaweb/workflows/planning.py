"""The plan for a budget, from the project as it is now."""

from collections.abc import Hashable
from functools import lru_cache

from engine import InputError
from fmeaweb.database import consistent_read
from fmeaweb.document.planning import Planner
from fmeaweb.document.written_amounts import read_amount
from fmeaweb.projects.models import Event, Project
from fmeaweb.store.loading import load_document


@lru_cache(maxsize=4)
def _planner(project_id: int, _last_change: Hashable) -> Planner:
    """Kept, because a slider asks for one budget after another."""
    project = Project.objects.get(pk=project_id)
    document = load_document(project)
    return Planner(document, dict(zip(project.actions.values_list("pk", flat=True), document.actions, strict=True)))


def planner_of(project: Project) -> Planner:
    with consistent_read():
        events = (
            project.events.all()
            if project.settings.include_drafts
            else project.events.exclude(effect=Event.Effect.DRAFT)
        )
        return _planner(project.pk, events.values_list("pk", "at").first())


def budget_of(project: Project, planner: Planner, given: str | None) -> float:
    """The one that is given, or kept with the project, or else all that is of use."""
    if not given:
        return planner.most_cost if project.settings.budget is None else project.settings.budget
    budget = read_amount(given[:40], "")
    if budget is None or budget < 0:
        raise InputError("budget", "Give a number that is not negative.")
    return budget
