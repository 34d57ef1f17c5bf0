"""Writes the changes that an import makes to a project."""

from django.utils import timezone

from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.merging import Changes
from fmeaweb.projects.models import Action, Expert, FailureMode, Project, Rerating
from fmeaweb.questionnaire.models import Rating, Response
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.store.creating import Ids, store_about_modes, store_items, store_ratings


def store_changes(project: Project, before: doc.Document, changes: Changes) -> None:
    store_items(project, FailureMode, changes.new_modes, after=len(before.failure_modes))
    store_items(project, Expert, changes.experts, after=len(before.experts))
    modes = dict(project.failure_modes.values_list("key", "pk"))
    for _, mode in changes.reworded:
        project.failure_modes.filter(pk=modes[mode.key]).update(**plain(mode))
    if changes.ratings:
        _store_ratings(project, changes.ratings, modes)
    store_about_modes(project, Action, changes.actions, modes)
    project.reratings.filter(failure_mode__key__in=[old.failure_mode for old, _ in changes.reratings if old]).delete()
    store_about_modes(project, Rerating, [new for _, new in changes.reratings], modes)


def _store_ratings(project: Project, ratings: list[doc.Rating], modes: Ids) -> None:
    """As submitted answers of the open round."""
    round = open_round_for_answers(project)
    factors = dict(project.factors.values_list("key", "pk"))
    responses = {}
    for expert in project.experts.filter(key__in={rating.expert for rating in ratings}):
        submitted = {"draft": False, "submitted_at": timezone.now()}
        responses[expert.key, round.number] = Response.objects.update_or_create(submitted, expert=expert, round=round)[
            0
        ].pk
    cells = {(responses[r.expert, r.round], modes[r.failure_mode], factors[r.factor]) for r in ratings}
    stored = Rating.objects.filter(response__in=responses.values())
    stale = [pk for pk, *cell in stored.values_list("pk", "response", "failure_mode", "factor") if tuple(cell) in cells]
    for start in range(0, len(stale), 900):
        Rating.objects.filter(pk__in=stale[start : start + 900]).delete()
    store_ratings(ratings, responses, modes, factors)
    if not round.covers_all:
        round.chosen.add(*{mode for _, mode, _ in cells})
