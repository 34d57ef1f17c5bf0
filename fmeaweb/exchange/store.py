"""A project document into the database."""

import msgspec
from django.contrib.auth.models import User
from django.utils import timezone

from fmeaweb.database import insert_rows, writing
from fmeaweb.exchange import document as doc
from fmeaweb.exchange.decoding import plain
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Action, Event, Expert, Factor, FailureMode, LogEntry, Project, Rerating, Role
from fmeaweb.questionnaire.links import new_link
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, Round, dump_value

Ids = dict[str, int]
_COUNTED = ("factors", "failure_modes", "experts", "ratings", "importance", "comparisons", "actions", "reratings")


def create_project(document: doc.Document, owner: User | None, actor: Actor, source: str = "") -> Project:
    """The document must have been validated."""
    with writing():
        project = Project.objects.create(
            name=document.name,
            description=document.description,
            scale=document.scale,
            options=document.options,
            preferences=msgspec.to_builtins(document.effective_settings()),
        )
        if owner:
            project.members.create(user=owner, role=Role.OWNER)
        factors = _store_items(project, Factor, document.factors)
        modes = _store_items(project, FailureMode, document.failure_modes)
        experts = _store_items(project, Expert, document.experts)
        responses = _store_responses(document, experts, _store_rounds(project, document, modes))
        _store_answers(document, responses, modes, factors)
        for model, parts in ((Action, document.actions), (Rerating, document.reratings)):
            columns = [plain(part) for part in parts]
            rows = [model(project=project, failure_mode_id=modes[row.pop("failure_mode")], **row) for row in columns]
            model.objects.bulk_create(rows)  # type: ignore[arg-type]
        LogEntry.objects.bulk_create(LogEntry(project=project, **plain(entry)) for entry in document.failure_log)
        counts = {name: len(getattr(document, name)) for name in _COUNTED if getattr(document, name)}
        changes = differences({}, {"name": document.name, "scale": document.scale, "source": source, **counts})
        verb = "imported" if source or document.ratings else "created"
        event(project, actor, "project", verb, document.name, changes, Event.Effect.RANKING).save()
    return project


def _store_items(project: Project, model: type[Factor | FailureMode | Expert], parts: list) -> Ids:
    rows = [
        model(project=project, position=position, **plain(part), **(new_link() if model is Expert else {}))
        for position, part in enumerate(parts, 1)
    ]
    return {row.key: row.pk for row in model.objects.bulk_create(rows)}  # type: ignore[arg-type]


def _store_rounds(project: Project, document: doc.Document, modes: Ids) -> dict[int, int]:
    given, last, ids = {round.number: round for round in document.rounds}, document.last_round(), {}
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
        ids[number] = round.pk
    return ids


def _store_responses(document: doc.Document, experts: Ids, rounds: dict[int, int]) -> dict[tuple[str, int], int]:
    parts = {(response.expert, response.round): response for response in document.responses}
    for place in dict.fromkeys((answer.expert, answer.round) for answer in document.answers()):
        parts.setdefault(place, doc.Response(*place))
    rows = Response.objects.bulk_create(
        Response(expert_id=experts[p.expert], round_id=rounds[p.round], draft=p.draft, submitted_at=p.submitted_at)
        for p in parts.values()
    )
    return {place: row.pk for place, row in zip(parts, rows, strict=True)}


def _store_answers(document: doc.Document, responses: dict[tuple[str, int], int], modes: Ids, factors: Ids) -> None:
    insert_rows(
        Rating,
        ("response_id", "failure_mode_id", "factor_id", "value", "confidence", "comment"),
        (
            (
                responses[rating.expert, rating.round],
                modes[rating.failure_mode],
                factors[rating.factor],
                dump_value(rating.value),
                rating.confidence or "",
                rating.comment,
            )
            for rating in document.ratings
        ),
    )
    Importance.objects.bulk_create(
        Importance(response_id=responses[a.expert, a.round], factor_id=factors[a.factor], value=dump_value(a.value))
        for a in document.importance
    )
    Comparison.objects.bulk_create(
        Comparison(
            response_id=responses[answer.expert, answer.round],
            more_id=(more := factors[answer.more]),
            less_id=(less := factors[answer.less]),
            failure_mode_id=(mode := modes.get(answer.failure_mode or "")),
            pair=Comparison.pair_of(more, less, mode),
            value=dump_value(answer.strength),
            confidence=answer.confidence or "",
        )
        for answer in document.comparisons
    )
