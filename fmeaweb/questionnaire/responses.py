"""Submitting and reopening an expert's response, and who has answered."""

from dataclasses import dataclass

from django.db.models import Count, Q
from django.utils import timezone

from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.database import select
from fmeaweb.errors import ConflictError
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, Expert, Project
from fmeaweb.questionnaire.models import Response, Round


def current_round(project: Project) -> Round:
    return select(Round, "WHERE project_id = %s ORDER BY number DESC LIMIT 1", project.pk)[0]


def open_round_for_answers(project: Project, expected: int | None = None) -> Round:
    round = current_round(project)
    if project.archived or round.closed_at:
        raise ConflictError("This questionnaire is closed, so it takes no more answers.", "closed")
    if expected not in (None, round.number):
        raise ConflictError(f"These answers are for round {expected}, and round {round.number} is open.", "other-round")
    return round


def actor_of(expert: Expert) -> Actor:
    return Actor(expert.label, "questionnaire")


def submit(expert: Expert, actor: Actor, expected_round: int | None = None) -> Response:
    project = expert.project
    with editing(project, even_if_archived=True):
        round = open_round_for_answers(project, expected_round)
        response, _ = Response.objects.get_or_create(expert=expert, round=round)
        if response.draft:
            _set_draft(response, False, actor)
            schedule_analysis(project)
    return response


def reopen(expert: Expert, actor: Actor) -> None:
    """The answers stay, and count again once they are submitted."""
    with editing(expert.project, even_if_archived=True):
        if response := expert.responses.filter(round=open_round_for_answers(expert.project), draft=False).first():
            _set_draft(response, True, actor)


def restore_unchanged(round: Round, actor: Actor) -> None:
    """As the round closes: what was reopened and then left as it was counts again."""
    for response in round.responses.filter(draft=True, changed_since_reopened=False):
        _set_draft(response, False, actor)
        schedule_analysis(round.project)


def _set_draft(response: Response, draft: bool, actor: Actor) -> None:
    response.draft, response.submitted_at = draft, None if draft else timezone.now()
    response.changed_since_reopened = False if draft else None
    response.save()
    subject = f"{response.expert.label}, round {response.round.number}"
    changes = [{"field": "submitted", "old": draft, "new": not draft}]
    verb = "reopened" if draft else "submitted"
    event(response.expert.project, actor, "response", verb, subject, changes, Event.Effect.RANKING).save()


@dataclass(frozen=True)
class Progress:
    status: str  # not-started, draft or submitted
    answered: int
    asked: int


def progress_by_expert(project: Project, round: Round) -> dict[int, Progress]:
    asked = round.failure_modes.count() * project.factors.count()
    found = dict.fromkeys(project.experts.values_list("pk", flat=True), Progress("not-started", 0, asked))
    for response in round.responses.annotate(answered=Count("ratings", filter=Q(ratings__value__gt=""))):
        found[response.expert_id] = Progress("draft" if response.draft else "submitted", response.answered, asked)
    return found
