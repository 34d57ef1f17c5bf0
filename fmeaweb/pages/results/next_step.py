"""The one thing that a project's analyst should do next, until there is a ranking."""

from typing import NamedTuple

from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Rating, Response
from fmeaweb.text import counted


class Step(NamedTuple):
    title: str
    detail: str
    page: str  # a URL name; empty for starting an analysis
    done: bool


def setup_steps(project: Project) -> list[Step]:
    modes = project.failure_modes.count()
    experts = project.experts.count()
    responses = Response.objects.filter(round__project=project)
    if not project.settings.include_drafts:
        responses = responses.filter(draft=False)
    answered = Rating.objects.filter(response__in=responses).exists()
    return [
        Step(
            "Add failure modes",
            counted(modes, "failure mode") if modes else "List the ways in which the system can fail.",
            "failure-modes",
            bool(modes),
        ),
        Step(
            "Add experts",
            counted(experts, "expert")
            if experts
            else "Name the people who will rate them, or type the ratings into the worksheet.",
            "experts",
            bool(experts),
        ),
        Step(
            "Send the experts their links",
            "They need no account. The ranking appears when one submits.",
            "experts",
            answered,
        ),
        Step("Run the analysis", "See what to fix first, why, and how sure that is.", "", False),
    ]
