"""Submitting and reopening an expert's response."""

from django.utils import timezone

from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, Expert
from fmeaweb.questionnaire.models import Response, Round
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.questionnaire.severities import copy_severities
from fmeaweb.questionnaire.shares import shares_in


def actor_of(expert: Expert) -> Actor:
    return Actor(expert.label, "questionnaire")


def mark_submitted(expert: Expert, actor: Actor, expected_round: int | None = None) -> tuple[Response, bool]:
    """The response, and whether other answers count now."""
    with editing(expert.project, even_if_archived=True):
        round = open_round_for_answers(expert.project, expected_round)
        response, _ = Response.objects.get_or_create(expert=expert, round=round)
        if not response.takes_changes:
            return response, False
        share = shares_in(round, [EXPERT_ROWS.get(expert.project, expert.pk)])[expert.pk]
        copied = copy_severities(response, share, actor)
        counts_anew = response.draft or bool(response.changed_since_reopened) or copied
        response.asked_when_submitted = [mode.pk for mode in share]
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
