"""Submitting and reopening an expert's response."""

from django.db.models import Q, QuerySet
from django.utils import timezone

from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, Expert, FailureMode
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response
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


def close_unchanged(responses: QuerySet[Response]) -> None:
    """As the round or the room closes: what was reopened and then left as it was is simply submitted."""
    responses.filter(draft=False, changed_since_reopened=False).update(changed_since_reopened=None)


def _record(response: Response, actor: Actor, effect: Event.Effect) -> None:
    subject = f"{response.expert.label}, round {response.round.number}"
    changes = [{"field": "submitted", "old": response.reopened, "new": not response.reopened}]
    verb = "reopened" if response.reopened else "submitted"
    event(response.expert.project, actor, "response", verb, subject, changes, effect).save()


def submit_one_row(responses: QuerySet[Response], mode: FailureMode, since: int) -> int:
    """Makes the ratings of one failure mode count that were given since then, and no other. Returns for how many.

    They stay open for more, as if they had been submitted and reopened.
    """
    rated = Rating.objects.filter(response__in=responses, failure_mode=mode, value_at__gte=since)
    waiting = rated.filter(Q(response__draft=True) | Q(when_submitted__isnull=False))
    changed = list(Response.objects.filter(pk__in=waiting.values("response")))
    drafts = [response for response in changed if response.draft]
    tables = (Rating.objects, Importance.objects, Comparison.objects)
    for table in tables:
        table.filter(response__in=drafts).update(when_submitted={})
    rated.filter(response__in=changed).update(when_submitted=None)
    others = (table.filter(response__in=changed, when_submitted__isnull=False) for table in tables)
    unfinished = {pk for answers in others for pk in answers.values_list("response", flat=True).distinct()}
    for response in changed:
        response.draft = False
        response.changed_since_reopened = response.pk in unfinished
        response.submitted_at = timezone.now()
        response.asked_when_submitted = list({*(response.asked_when_submitted or ()), mode.pk})
        response.save()
    return len(changed)
