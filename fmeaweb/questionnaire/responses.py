"""Submitting and reopening an expert's response, and who has answered."""

from dataclasses import dataclass
from typing import NamedTuple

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
    """The response, and whether other answers count now."""
    with editing(expert.project, even_if_archived=True):
        round = open_round_for_answers(expert.project, expected_round)
        response, _ = Response.objects.get_or_create(expert=expert, round=round)
        if not response.takes_changes:
            return response, False
        counts_anew = response.draft or bool(response.changed_since_reopened)
        for answers in (response.ratings, response.importance, response.comparisons):
            answers.filter(when_submitted__isnull=False).update(when_submitted=None)
        response.draft = False
        response.changed_since_reopened = None
        response.submitted_at = timezone.now()
        response.save()
        _record(response, actor, Event.Effect.RANKING if counts_anew else Event.Effect.NONE)
    return response, counts_anew


def reopen(expert: Expert, actor: Actor) -> None:
    """It withdraws nothing: what was submitted counts until the changes are."""
    with editing(expert.project, even_if_archived=True):
        response = expert.responses.filter(round=open_round_for_answers(expert.project)).first()
        if response and not response.takes_changes:
            response.changed_since_reopened = False
            response.save()
            _record(response, actor, Event.Effect.NONE)


def close_unchanged(round: Round) -> None:
    """As the round closes: what was reopened and then left as it was is simply submitted."""
    round.responses.filter(draft=False, changed_since_reopened=False).update(changed_since_reopened=None)


def _record(response: Response, actor: Actor, effect: Event.Effect) -> None:
    subject = f"{response.expert.label}, round {response.round.number}"
    changes = [{"field": "submitted", "old": response.reopened, "new": not response.reopened}]
    verb = "reopened" if response.reopened else "submitted"
    event(response.expert.project, actor, "response", verb, subject, changes, effect).save()


@dataclass(frozen=True)
class Progress:
    status: str  # not-started, draft or submitted
    answered: int
    asked: int
    reopened: bool = False  # it is a draft again, and what was submitted still counts


def progress_by_expert(project: Project, round: Round) -> dict[int, Progress]:
    asked = round.failure_modes.count() * project.factors.count()
    found = dict.fromkeys(project.experts.values_list("pk", flat=True), Progress("not-started", 0, asked))
    for response in round.responses.annotate(answered=Count("ratings", filter=Q(ratings__value__gt=""))):
        status = "draft" if response.takes_changes else "submitted"
        found[response.expert_id] = Progress(status, response.answered, asked, response.reopened)
    return found


class Turnout(NamedTuple):
    submitted: int
    voters: int


def turnout(project: Project, round: Round) -> Turnout:
    voters = {expert.pk for expert in project.experts.all() if expert.is_voter}
    submitted = round.responses.filter(draft=False).values_list("expert", flat=True)
    return Turnout(len(voters.intersection(submitted)), len(voters))
