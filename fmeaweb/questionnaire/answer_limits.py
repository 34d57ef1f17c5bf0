"""The limits on how many answers a project holds."""

from typing import Any

from fmeaweb import limits
from fmeaweb.database import values
from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Comparison, Response


def require_room_for(project: Project, model: Any, more: int) -> None:
    name, limit = ("comparisons", limits.COMPARISONS) if model is Comparison else ("ratings", limits.RATINGS)
    # Counting is slow, and needless while the whole table has never held that many.
    if (values(f"SELECT MAX(id) FROM {model._meta.db_table}")[0][0] or 0) + more <= limit:
        return
    per_row = project.factors.count() ** (2 if model is Comparison else 1)
    questions = per_row * (project.failure_modes.count() + 1)
    if questions * Response.objects.filter(round__project=project).count() > limit:
        limits.require_within(name, model.objects.filter(response__round__project=project).count() + more, limit)
