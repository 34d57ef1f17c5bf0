"""A project from the database, as a project document."""

from typing import Any

from fmeaweb.database import consistent_read
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, Round, load_value


def load_document(project: Project) -> doc.Document:
    with consistent_read():
        project = Project.objects.get(pk=project.pk)
        factors = _parts(project, "factors", doc.Factor)
        modes = _parts(project, "failure_modes", doc.FailureMode)
        experts = _parts(project, "experts", doc.Expert)
        mode_keys = {pk: mode.key for pk, mode in modes.items()}
        found = Response.objects.filter(round__project=project).order_by("round__number", "expert__position")
        columns = ("pk", "expert__key", "round__number", "draft", "submitted_at")
        responses = {pk: doc.Response(*fields) for pk, *fields in found.values_list(*columns)}
        document = doc.Document(
            format=doc.FORMAT,
            version=doc.VERSION,
            name=project.name,
            description=project.description,
            scale=project.scale,  # type: ignore[arg-type]
            factors=list(factors.values()),
            failure_modes=list(modes.values()),
            experts=list(experts.values()),
            options=project.options,
            settings=project.settings,
            rounds=[round_part(round) for round in project.rounds.prefetch_related("chosen")],
            responses=list(responses.values()),
            actions=list(_parts(project, "actions", doc.Action, mode_keys).values()),
            reratings=list(_parts(project, "reratings", doc.Rerating, mode_keys).values()),
            failure_log=list(_parts(project, "failure_log", doc.LogEntry).values()),
        )
        _add_answers(document, project, responses, mode_keys, {pk: factor.key for pk, factor in factors.items()})
    return document


def round_part(round: Round) -> doc.Round:
    chosen = None if round.covers_all else [mode.key for mode in round.chosen.all()]
    return doc.Round(round.number, chosen, round.after_action, round.note, round.closed_at)


def _parts(project: Project, name: str, shape: Any, mode_keys: dict[int, str] | None = None) -> dict[int, Any]:
    parts = {}
    for row in getattr(project, name).values("pk", *shape.__struct_fields__):
        if mode_keys:
            row["failure_mode"] = mode_keys[row["failure_mode"]]
        row_id = row.pop("pk")
        parts[row_id] = convert(row, shape)
    return parts


def _add_answers(
    document: doc.Document,
    project: Project,
    responses: dict[int, doc.Response],
    modes: dict[int, str],
    factors: dict[int, str],
) -> None:
    def rows(model: Any, *columns: str) -> Any:
        found = model.objects.filter(response__round__project=project).order_by("pk")
        return found.values_list("response", "value", *columns).iterator(20_000)

    for response_id, value, mode, factor, confidence, comment in rows(
        Rating, "failure_mode", "factor", "confidence", "comment"
    ):
        if value or comment:
            by = responses[response_id]
            document.ratings.append(
                doc.Rating(
                    by.expert, modes[mode], factors[factor], load_value(value), confidence or None, by.round, comment
                )
            )
    for response_id, value, factor in rows(Importance, "factor"):
        by = responses[response_id]
        document.importance.append(doc.Importance(by.expert, factors[factor], load_value(value), by.round))
    for response_id, value, more, less, confidence, mode in rows(
        Comparison, "more", "less", "confidence", "failure_mode"
    ):
        by = responses[response_id]
        document.comparisons.append(
            doc.Comparison(
                by.expert,
                factors[more],
                factors[less],
                load_value(value),
                confidence or None,
                modes.get(mode),
                by.round,
            )
        )


def load_outline(project: Project) -> doc.Document:
    """Only the scale and the factors, which is all that reading a file for the project needs."""
    factors = list(_parts(project, "factors", doc.Factor).values())
    return doc.Document(name=project.name, scale=project.scale, factors=factors, failure_modes=[])  # type: ignore[arg-type]
