"""Severity belongs to the effect, so an expert is asked for it once where only the cause differs."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from fmeaweb.document.shares import SEVERITY_KEY, severity_leaders
from fmeaweb.projects.factors import asked_factors
from fmeaweb.projects.history import Actor, event
from fmeaweb.projects.models import Event, FailureMode
from fmeaweb.questionnaire.models import Rating, Response, Round


class Leader(NamedTuple):
    """The failure mode whose severity serves for another."""

    key: str
    earlier: str = ""  # the expert's stored answer, if this round does not ask about the leader


class _Given(NamedTuple):
    value: str
    submitted: str | None  # if it has been changed since


_ByRound = dict[int, _Given]


def leaders_in(round: Round, shares: Mapping[int, list[FailureMode]]) -> dict[int, dict[str, Leader]]:
    """By the expert's id and a failure mode's key. One that the expert or the team has rated apart has no leader."""
    project = round.project
    modes = list(project.failure_modes.only("project", "key", "name", "item", "effect"))
    firsts = severity_leaders(modes)
    if not firsts or not asked_factors(project).filter(key=SEVERITY_KEY).exists():
        return {expert: {} for expert in shares}
    groups = defaultdict(list)
    for mode in modes:
        groups[firsts.get(mode.key, mode.key)].append(mode.key)
    severities = Rating.objects.filter(response__round__project=project, factor__key=SEVERITY_KEY).exclude(value="")
    decided = set(severities.filter(settled=True).values_list("failure_mode__key", flat=True))
    rerated = project.reratings.filter(confirmed=True, values__has_key=SEVERITY_KEY)
    decided.update(rerated.values_list("failure_mode__key", flat=True))
    given: dict[tuple[int, str], _ByRound] = defaultdict(dict)
    columns = ("response__expert", "failure_mode__key", "response__round__number", "value", "when_submitted")
    for expert, key, number, value, then in severities.filter(response__expert__in=shares).values_list(*columns):
        given[expert, key][number] = _Given(value, None if then is None else then.get("value", ""))

    def leaders_of(expert: int, share: list[FailureMode]) -> dict[str, Leader]:
        asked = {mode.key for mode in share}
        found: dict[str, Leader] = {}
        for first in {firsts.get(key, key) for key in asked}:
            own = [key for key in groups[first] if key in asked and key not in decided]
            others = [key for key in groups[first] if key not in asked and given[expert, key]] if round.assigned else []
            if others:
                answers = given[expert, others[0]]
                leader = Leader(others[0], answers[max(answers)].value)
                found |= {key: leader for key in own if not _rated_apart(given[expert, key], answers)}
            elif own:
                answers = given[expert, own[0]]
                found |= {key: Leader(own[0]) for key in own[1:] if not _rated_apart(given[expert, key], answers)}
        return found

    return {expert: leaders_of(expert, share) for expert, share in shares.items()}


def _rated_apart(follower: _ByRound, leader: _ByRound) -> bool:
    """Whether the follower's latest answer differs from what the leader had at that time."""
    if not follower:
        return False
    own = follower[max(follower)]
    if not (rounds := [number for number in leader if number <= max(follower)]):
        return True
    theirs = leader[max(rounds)]
    return own.value not in (theirs.value, theirs.submitted if own.submitted is None else None)


def copy_severities(response: Response, share: list[FailureMode], actor: Actor) -> bool:
    """From each leader to its followers, on submitting. Whether any answer changed."""
    project = response.round.project
    if not (leaders := leaders_in(response.round, {response.expert_id: share})[response.expert_id]):
        return False
    factor = project.factors.get(key=SEVERITY_KEY)
    ids = {mode.key: mode.pk for mode in share}
    rows = {row.failure_mode_id: row for row in response.ratings.filter(factor=factor)}
    begun = set(response.ratings.values_list("failure_mode", flat=True))
    copied = []
    for key, leader in leaders.items():
        if leader.earlier and ids[key] not in begun:
            continue
        source = Rating(value=leader.earlier) if leader.earlier else rows.get(ids[leader.key])
        row = rows.get(ids[key]) or Rating(response=response, failure_mode_id=ids[key], factor=factor)
        if source and source.value and source.value != row.value:
            copied.append({"field": f"{key} {SEVERITY_KEY}", "old": row.value or None, "new": f"as {leader.key}"})
            row.value = source.value
            row.confidence = source.confidence
            row.value_at = source.value_at
            row.save()
    if copied:
        subject = f"Shared severities, {response.expert.label}, round {response.round.number}"
        event(project, actor, "rating", "added", subject, copied, Event.Effect.DRAFT).save()
    return bool(copied)
