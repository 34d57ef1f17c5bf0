"""A project from the database, as a project document."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

from django.db.models import Q, QuerySet
from msgspec.structs import replace

from fmeaweb.database import VALUES_IN_A_QUERY, consistent_read
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import as_stated
from fmeaweb.document.decoding import convert
from fmeaweb.projects.models import Action, FailureMode, Project, Rerating
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, Round, load_value


def load_document(project: Project, only: QuerySet[FailureMode] | None = None) -> doc.Document:
    """With `only`, it has just these failure modes with their ratings, and no log: enough to say which count."""
    with consistent_read():
        project = Project.objects.get(pk=project.pk)
        factors = _parts(project.factors.all(), doc.Factor)
        modes = _parts(project.failure_modes.all() if only is None else only, doc.FailureMode)
        mode_keys = {pk: mode.key for pk, mode in modes.items()}
        about: dict[str, Any] = (
            {} if only is None else {"failure_mode__in": list(modes) if len(modes) < VALUES_IN_A_QUERY else only}
        )
        found = (
            Response.objects.filter(round__project=project)
            .select_related("expert", "round")
            .defer("asked_when_submitted")
        )
        responses = {row.pk: _response_part(row) for row in found.order_by("round__number", "expert__position")}
        document = doc.Document(
            format=doc.FORMAT,
            version=doc.VERSION,
            name=project.name,
            description=project.description,
            scale=project.scale,  # type: ignore[arg-type]
            factors=list(factors.values()),
            failure_modes=list(modes.values()),
            experts=list(_parts(project.experts.all(), doc.Expert).values()),
            options=project.options,
            settings=project.settings,
            worksheet=project.sheet,
            rounds=[round_part(round) for round in project.rounds.all()],
            responses=list(responses.values()),
            actions=list(
                _parts(Action.objects.filter(**about or {"project": project}), doc.Action, mode_keys).values()
            ),
            reratings=list(
                _parts(Rerating.objects.filter(**about or {"project": project}), doc.Rerating, mode_keys).values()
            ),
            failure_log=list(_parts(project.failure_log.all(), doc.LogEntry).values()) if only is None else [],
        )
        answers = _Answers(responses, mode_keys, {pk: factor.key for pk, factor in factors.items()})
        own = {"response__round__project": project}
        unsubmitted = doc.Unsubmitted()
        answers.add_ratings(Rating.objects.filter(**about or own), document.ratings, unsubmitted.ratings)
        if measured := document.measures():
            for ratings in (document.ratings, unsubmitted.ratings):
                ratings[:] = [as_stated(rating, rating.factor in measured) for rating in ratings]
        if only is None:
            answers.add(
                Importance.objects.filter(**own), answers.importance, document.importance, unsubmitted.importance
            )
            answers.add(
                Comparison.objects.filter(**own), answers.comparison, document.comparisons, unsubmitted.comparisons
            )
        if unsubmitted != doc.Unsubmitted():
            document.unsubmitted = unsubmitted
    return document


def _response_part(row: Response) -> doc.Response:
    return doc.Response(row.expert.key, row.round.number, row.draft, row.submitted_at, row.reopened)


def round_part(round: Round) -> doc.Round:
    chosen = None if round.covers_all else list(round.chosen.values_list("key", flat=True))
    part = doc.Round(round.number, chosen, round.after_action, round.note, round.closed_at)
    if round.assigned:
        part.asked = {}
        part.aim = round.aim and convert(round.aim, doc.Aim)
        pairs = round.assignments.order_by("expert__position", "failure_mode__position")
        for expert, mode in pairs.values_list("expert__key", "failure_mode__key"):
            part.asked.setdefault(expert, []).append(mode)
    return part


def _parts(rows: QuerySet[Any], shape: Any, mode_keys: dict[int, str] | None = None) -> dict[int, Any]:
    parts = {}
    for row in rows.values("pk", *shape.__struct_fields__):
        if mode_keys:
            row["failure_mode"] = mode_keys[row["failure_mode"]]
        row_id = row.pop("pk")
        parts[row_id] = convert(row, shape)
    return parts


@dataclass
class _Answers:
    """Turns rows into parts. Each mapping is by the id of a row."""

    responses: dict[int, doc.Response]
    modes: dict[int, str]
    factors: dict[int, str]

    def add(self, rows: QuerySet[Any], part: Callable[[Any], Any], submitted: list[Any], changed: list[Any]) -> None:
        for row in rows.order_by("pk").iterator(20_000):
            if as_submitted := row.as_submitted():
                submitted.append(part(as_submitted))
            if row.when_submitted is not None:
                changed.append(part(row))

    def add_ratings(self, rows: QuerySet[Rating], submitted: list[doc.Rating], changed: list[doc.Rating]) -> None:
        """With no model instances, as there may be a million."""
        # These two columns are seldom set, and slow to convert.
        unusual = rows.filter(Q(settled=True) | Q(when_submitted__isnull=False))
        rest = {pk: more for pk, *more in unusual.values_list("pk", "settled", "when_submitted")}
        columns = rows.order_by("pk").values_list(
            "pk", "response", "failure_mode", "factor", "value", "confidence", "comment"
        )
        for pk, response, mode, factor, value, confidence, comment in columns.iterator(20_000):
            by = self.responses[response]
            settled, then = rest.get(pk, (False, None))
            rating = doc.Rating(
                by.expert,
                self.modes[mode],
                self.factors[factor],
                load_value(value),
                confidence or None,  # type: ignore[arg-type]
                by.round,
                comment,
                settled,
            )
            if value or comment:
                (submitted if then is None else changed).append(rating)
            if then and (then["value"] or then["comment"]):
                parts = {"value": load_value(then["value"]), "confidence": then["confidence"] or None}
                submitted.append(replace(rating, **parts, comment=then["comment"]))

    def importance(self, row: Importance) -> doc.Importance:
        by = self.responses[row.response_id]
        return doc.Importance(by.expert, self.factors[row.factor_id], load_value(row.value), by.round)

    def comparison(self, row: Comparison) -> doc.Comparison:
        by = self.responses[row.response_id]
        return doc.Comparison(
            expert=by.expert,
            more=self.factors[row.more_id],
            less=self.factors[row.less_id],
            strength=load_value(row.value),
            confidence=cast(doc.Confidence, row.confidence) or None,
            failure_mode=self.modes.get(row.failure_mode_id or 0),
            round=by.round,
        )
