"""Submitting and reopening an expert's response, and who has answered."""

from dataclasses import dataclass

from django.db.models import Count, Q
from django.utils import timezone

from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, Expert, Project
from fmeaweb.questionnaire.models import Response, Round
from fmeaweb.questionnaire.rounds import open_round_for_answers


def actor_of(expert: Expert) -> Actor:
    return Actor(expert.label, "questionnaire")


def mark_submitted(expert: Expert, actor: Actor, expected_round: int | None = None) -> tuple[Response, bool]:
    """The response, and whether that changed it."""
    with editing(expert.project, even_if_archived=True):
        round = open_round_for_answers(expert.project, expected_round)
        response, _ = Response.objects.get_or_create(expert=expert, round=round)
        was_draft = response.draft
        if was_draft:
            _set_draft(response, False, actor)
    return response, was_draft


def reopen(expert: Expert, actor: Actor) -> None:
    """The answers stay, and count again once they are submitted."""
    with editing(expert.project, even_if_archived=True):
        if response := expert.responses.filter(round=open_round_for_answers(expert.project), draft=False).first():
            _set_draft(response, True, actor)


def restore_unchanged(round: Round, actor: Actor) -> bool:
    """As the round closes: what was reopened and then left as it was counts again. False if there is none."""
    unchanged = list(round.responses.filter(draft=True, changed_since_reopened=False))
    for response in unchanged:
        _set_draft(response, False, actor)
    return bool(unchanged)


def _set_draft(response: Response, draft: bool, actor: Actor) -> None:
    response.draft = draft
    response.submitted_at = None if draft else timezone.now()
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
