"""Which failure modes each expert is asked about in a round, and how far they have got."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Count, Q

from engine import InputError
from fmeaweb.document.shares import SEVERITY_KEY, by_item, share_of
from fmeaweb.errors import ConflictError
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.factors import asked_factors
from fmeaweb.projects.history import Actor
from fmeaweb.projects.items import set_items
from fmeaweb.projects.models import Expert, FailureMode, Project
from fmeaweb.questionnaire.models import Rating, Response, Round
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.questionnaire.severities import Leader, leaders_in
from fmeaweb.text import folded
from fmeaweb.translating import gettext as _


def shares_in(round: Round, experts: Sequence[Expert]) -> dict[int, list[FailureMode]]:
    """By the expert's id, in the order of the project."""
    modes = list(round.failure_modes)
    if not round.assigned:
        return {expert.pk: share_of(expert.items, modes) for expert in experts}
    pairs = set(round.assignments.filter(expert__in=experts).values_list("expert", "failure_mode"))
    return {expert.pk: [mode for mode in modes if (expert.pk, mode.pk) in pairs] for expert in experts}


def awaiting(response: Response | None, share: list[FailureMode], answered: Container[int]) -> list[FailureMode]:
    """What has joined the share since the response was submitted, and has no answer. `answered` holds ids."""
    if not response or response.draft:
        return []
    seen = set(response.asked_when_submitted or ())
    return [mode for mode in share if mode.pk not in seen and mode.pk not in answered]


@dataclass(frozen=True)
class Progress:
    status: str  # not-started, draft or submitted
    answered: int
    asked: int
    reopened: bool  # it is a draft again, and what was submitted still counts
    awaiting: int  # failure modes that are new since it was submitted

    @property
    def owes_answers(self) -> bool:
        return bool(self.awaiting or (self.status != "submitted" and self.asked))


def progress_by_expert(project: Project, round: Round) -> dict[int, Progress]:
    """In ratings. A severity that serves several failure modes is one."""
    shares = shares_in(round, list(project.experts.all()))
    factors = dict(asked_factors(project).values_list("key", "pk"))
    responses = {response.expert_id: response for response in round.responses.all()}
    # By response and failure mode: how many ratings there are, and how many of them are of severity.
    counts: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    given = (
        Rating.objects.filter(response__round=round, factor__in=factors.values())
        .exclude(value="")
        .values_list("response", "failure_mode")
    )
    severities = Count("pk", filter=Q(factor=factors.get(SEVERITY_KEY, 0)))
    for response_id, mode_id, ratings, severity in given.annotate(Count("pk"), severities=severities):
        counts[response_id][mode_id] = ratings, severity

    every_leader = leaders_in(round, shares)

    def progress(response: Response | None, share: list[FailureMode], leaders: dict[str, Leader]) -> Progress:
        own = counts[response.pk] if response else {}
        rated = [(mode.key, *own[mode.pk]) for mode in share if mode.pk in own]
        with_severity = [key for key, _, severity in rated if severity and key not in leaders]
        return Progress(
            status="not-started" if not response else "draft" if response.takes_changes else "submitted",
            answered=sum(ratings - severity for _, ratings, severity in rated) + len(with_severity),
            asked=len(share) * len(factors) - len(leaders),
            reopened=bool(response and response.reopened),
            awaiting=len(awaiting(response, share, own)),
        )

    return {expert: progress(responses.get(expert), share, every_leader[expert]) for expert, share in shares.items()}


class Turnout(NamedTuple):
    submitted: int
    voters: int  # who were asked anything


def turnout(project: Project, round: Round) -> Turnout:
    voters = {expert.pk for expert in project.experts.all() if expert.is_voter}
    submitted = voters.intersection(round.responses.filter(draft=False).values_list("expert", flat=True))
    if round.assigned:
        voters &= set(round.assignments.values_list("expert", flat=True))
    elif not round.covers_all:
        voters &= {expert for expert, share in shares_in(round, list(project.experts.all())).items() if share}
    return Turnout(len(submitted), len(voters | submitted))


def choose_own_items(expert: Expert, items: list[str], actor: Actor) -> None:
    project = expert.project
    with editing(project, even_if_archived=True):
        open_round_for_answers(project)
        if not project.settings.experts_choose_items:
            raise ConflictError(_("In this project the analyst says who is asked about what."), "items-are-set")
        known = {folded(item): item for item in by_item(project.failure_modes.all())}
        if unknown := [item for item in items if folded(item) not in known]:
            raise InputError("items", _("There is no item %(item)r.") % {"item": unknown[0][:80]})
        set_items(project, EXPERT_ROWS.get(project, expert.pk), list({known[folded(item)]: 0 for item in items}), actor)
