"""Stores what was read from a file: all of it or nothing, as one entry of the history."""

from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from fmeaweb.analysis.requests import request_analysis, schedule_analysis
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.merging import Changes, changes_for, merged
from fmeaweb.document.validation import validate
from fmeaweb.errors import require_confirmation
from fmeaweb.exchange.snapshot import snapshot
from fmeaweb.exchange.store import Ids, create_project, store_about_modes, store_items, store_ratings
from fmeaweb.formats.any_file import accepted
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Action, Event, Expert, FailureMode, Project, Rerating
from fmeaweb.questionnaire.models import Rating, Response
from fmeaweb.questionnaire.responses import open_round_for_answers
from fmeaweb.text import printable

DOUBTS_KEPT = 200


def _origin(reading: Reading, filename: str) -> dict[str, Any]:
    doubts = [notice["message"] for notice in reading.doubts.notices[:DOUBTS_KEPT]]
    return {"source": printable(filename) or "a file", "doubts": doubts}


def import_project(reading: Reading, filename: str, user: User) -> Project:
    document, actor = accepted(reading), Actor(user.username, "import")
    with writing():
        project = create_project(document, user, actor, **_origin(reading, filename))
        if document.ratings:
            request_analysis(project, actor)
    return project


def import_into(project: Project, reading: Reading, filename: str, user: User, confirmed: bool) -> Changes:
    with editing(project):
        before = snapshot(project)
        changes = changes_for(before, accepted(reading))
        validate(merged(before, changes))
        require_confirmation(changes.affected, confirmed)
        if any(changes.counts().values()):
            _store(project, before, changes)
            origin, actor = _origin(reading, filename), Actor(user.username, "import")
            entry = differences({}, origin | {name: n for name, n in changes.counts().items() if n}) + _replaced(
                changes
            )
            event(project, actor, "import", "imported", origin["source"], entry, Event.Effect.RANKING).save()
            if before.ratings or changes.ratings:
                schedule_analysis(project)
    return changes


def _replaced(changes: Changes) -> list[dict[str, Any]]:
    pairs: list[tuple[str, Any, Any]] = [
        *((new.key, old, new) for old, new in changes.reworded),
        *((f"ratings {new.failure_mode} {new.factor} by {new.expert}", old, new) for old, new in changes.replaced),
        *((f"{new.failure_mode} after actions", old, new) for old, new in changes.reratings if old),
    ]
    return [
        change | {"field": f"{about}: {change['field']}"}
        for about, old, new in pairs
        for change in differences(plain(old), plain(new))
    ]


def _store(project: Project, before: doc.Document, changes: Changes) -> None:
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
    round, factors = open_round_for_answers(project), dict(project.factors.values_list("key", "pk"))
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
