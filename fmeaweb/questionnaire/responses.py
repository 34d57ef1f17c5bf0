"""Submitting and reopening an expert's response."""

from django.utils import timezone

from fmeaweb.document.shares import SEVERITY_KEY, severity_leaders
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, Expert, FailureMode
from fmeaweb.questionnaire.models import Rating, Response, Round
from fmeaweb.questionnaire.rounds import open_round_for_answers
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
        copied = _share_severities(response, share, actor)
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


def _share_severities(response: Response, share: list[FailureMode], actor: Actor) -> bool:
    """Severity is asked once for failure modes with the same effect, so those that lack it get that answer."""
    project = response.expert.project
    leaders = severity_leaders(share)
    if not leaders or not (factor := project.factors.filter(key=SEVERITY_KEY).first()):
        return False
    ids = {mode.key: mode.pk for mode in share}
    rows = {row.failure_mode_id: row for row in response.ratings.filter(factor=factor)}
    copied = []
    for key, leader in leaders.items():
        source = rows.get(ids[leader])
        row = rows.get(ids[key]) or Rating(response=response, failure_mode_id=ids[key], factor=factor)
        if source and source.value and (not row.value or _left_behind(row, source)):
            row.value = source.value
            row.confidence = source.confidence
            row.value_at = source.value_at
            row.save()
            copied.append({"field": f"{key} {SEVERITY_KEY}", "old": None, "new": f"as {leader}"})
    if copied:
        subject = f"Shared severities, {response.expert.label}, round {response.round.number}"
        event(project, actor, "rating", "added", subject, copied, Event.Effect.DRAFT).save()
    return bool(copied)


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


def _left_behind(follower: Rating, leader: Rating) -> bool:
    """Whether the two were submitted alike, and only the leader has changed since."""
    submitted = leader.as_submitted()
    return follower.when_submitted is None and bool(submitted and submitted.value == follower.value != leader.value)
