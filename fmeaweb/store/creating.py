"""A project document into the database."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from datetime import timedelta
from typing import Any

import msgspec
from django.contrib.auth.models import User
from django.db import DatabaseError, connection
from django.utils import timezone

from fmeaweb.bulk import create_rows, insert_data
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.progress import report_progress
from fmeaweb.projects.access import editing
from fmeaweb.projects.expert_links import new_link
from fmeaweb.projects.failure_log import store_log
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Action, Event, Expert, Factor, FailureMode, Project, Rerating, Role
from fmeaweb.questionnaire.models import Response, Round
from fmeaweb.questionnaire.rounds import assign
from fmeaweb.store.answers import AnswerIds, store_answers
from fmeaweb.store.discarding import discard_leftovers, discard_project

AT_ONCE = 4000  # ratings, or a tenth as many rows
Ids = dict[str, int]
_COUNTED = ("factors", "failure_modes", "experts", "ratings", "importance", "comparisons", "actions", "reratings")


def create_project(document: doc.Document, owner: User | None, actor: Actor, **origin: Any) -> Project:
    with creating_project(document, owner, actor, **origin) as project:
        return project


@contextmanager
def creating_project(document: doc.Document, owner: User | None, actor: Actor, **origin: Any) -> Iterator[Project]:
    """The document must have been validated. `origin` goes into the history.

    On SQLite a large one is stored piece by piece, so that others can write in between. It appears all at once, in the
    transaction in which the body of the `with` runs.
    """
    size = (
        len(document.ratings) + len(document.failure_log) + 10 * (len(document.failure_modes) + len(document.actions))
    )
    in_pieces = size > AT_ONCE and connection.vendor == "sqlite"
    if in_pieces:
        discard_leftovers()
    with nullcontext() if in_pieces else writing():
        project = _store_the_project(document)
        try:
            _store_its_parts(project, document)
            with editing(project):
                project.discard_after = None
                project.save()
                if owner:
                    project.members.create(user=owner, role=Role.OWNER)
                _record(project, document, actor, origin)
                yield project
        except Exception:
            if in_pieces:
                with suppress(DatabaseError):  # it then stays hidden, as a leftover
                    discard_project(project)
            raise


def _store_the_project(document: doc.Document) -> Project:
    with writing():
        return Project.objects.create(
            name=document.name,
            description=document.description,
            scale=document.scale,
            options=document.options,
            worksheet=msgspec.to_builtins(document.worksheet),
            preferences=msgspec.to_builtins(document.effective_settings()),
            discard_after=timezone.now() + timedelta(hours=1),
        )


def _store_its_parts(project: Project, document: doc.Document) -> None:
    report_progress("Saving the rows")
    factors = store_items(project, Factor, document.factors)
    modes = store_items(project, FailureMode, document.failure_modes)
    experts = store_items(project, Expert, document.experts)
    last = document.last_round()
    with writing():
        rounds = _store_rounds(project, document, last, modes)
    responses = _store_responses(document, experts, rounds, modes)
    store_about_modes(project, Action, document.actions, modes)
    store_about_modes(project, Rerating, document.reratings, modes)
    store_answers(document, AnswerIds(responses, modes, factors))
    store_log(project, document.failure_log)


def _record(project: Project, document: doc.Document, actor: Actor, origin: dict[str, Any]) -> None:
    counts = {name: len(getattr(document, name)) for name in _COUNTED if getattr(document, name)}
    changes = differences({}, {"name": document.name, "scale": document.scale, **origin, **counts})
    verb = "copied" if "copy_of" in origin else "imported" if origin or document.ratings else "created"
    event(project, actor, "project", verb, document.name, changes, Event.Effect.RANKING).save()


def store_about_modes(project: Project, model: Any, parts: list, modes: Ids) -> None:
    insert_data(
        model, (plain(part) | {"project_id": project.pk, "failure_mode_id": modes[part.failure_mode]} for part in parts)
    )


def store_items(project: Project, model: type[Factor | FailureMode | Expert], parts: list, after: int = 0) -> Ids:
    """The ids of all the project's rows of that kind."""
    rows = (
        plain(part) | {"project_id": project.pk, "position": position} | (new_link() if model is Expert else {})
        for position, part in enumerate(parts, after + 1)
    )
    insert_data(model, rows)
    return dict(model.objects.filter(project=project).values_list("key", "pk"))


def _store_rounds(project: Project, document: doc.Document, last: int, modes: Ids) -> dict[int, int]:
    given = {round.number: round for round in document.rounds}
    ids = {}
    for number in range(1, last + 1):
        part = given.get(number, doc.Round(number))
        round = Round.objects.create(
            project=project,
            number=number,
            covers_all=part.failure_modes is None,
            after_action=part.after_action,
            note=part.note,
            closed_at=part.closed_at or (timezone.now() if number < last else None),
        )
        round.chosen.set({modes[key] for key in part.failure_modes or ()})
        if part.asked is not None:
            assign(round, part.asked, part.aim)
        ids[number] = round.pk
    return ids


def _store_responses(
    document: doc.Document, experts: Ids, rounds: dict[int, int], modes: Ids
) -> dict[tuple[str, int], int]:
    parts = {(response.expert, response.round): response for response in document.responses}
    for place in dict.fromkeys((answer.expert, answer.round) for answer in document.answers()):
        parts.setdefault(place, doc.Response(*place))
    pending = document.unsubmitted or doc.Unsubmitted()
    changed = {(answer.expert, answer.round) for name in doc.ANSWER_LISTS for answer in getattr(pending, name)}
    rows = create_rows(
        Response(
            expert_id=experts[part.expert],
            round_id=rounds[part.round],
            draft=part.draft,
            submitted_at=part.submitted_at,
            changed_since_reopened=place in changed if part.reopened else None,
            asked_when_submitted=list(modes.values()) if part.round == max(rounds) else None,
        )
        for place, part in parts.items()
    )
    return {place: row.pk for place, row in zip(parts, rows, strict=True)}
