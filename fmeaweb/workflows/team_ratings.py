"""The ratings that count, and those that an analyst types for the team."""

import math
from collections.abc import Collection, Sequence
from typing import Any

from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from engine import InputError
from engine.scales import AnswerBook
from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.database import VALUES_IN_A_QUERY
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import as_stated
from fmeaweb.document.discretion import FEWEST_TO_STAY_ANONYMOUS, discreet_origin, only_the_mean
from fmeaweb.document.origins import Origin, origins_of
from fmeaweb.document.pooling import AnswerRange, answer_range, pooled_amounts, pooled_answers
from fmeaweb.document.schema import Cell
from fmeaweb.document.team_ratings import corrected_before, typed_ratings
from fmeaweb.document.validation import check_each, check_value, require_known, require_new
from fmeaweb.document.which_count import CellCount, Timeline
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS, team_of
from fmeaweb.projects.factors import factors_by_key
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, Expert, Project
from fmeaweb.projects.rows import keys_in_use
from fmeaweb.questionnaire.answer_limits import require_room_for
from fmeaweb.questionnaire.models import Rating
from fmeaweb.store.loading import load_document
from fmeaweb.store.merging import put_ratings
from fmeaweb.workflows.row_edits import change_expert, remove_expert


class PooledRating(Struct):
    """`value` and `origin` are null if the cell has no rating."""

    failure_mode: str
    factor: str
    value: doc.Value | None
    origin: Origin | None
    range: AnswerRange | None  # of the answers that are pooled or were settled; viewers get it from three on
    amount: float | None = None  # of a measured factor, whose `value` is its place on the scale


class TypedRating(doc.Part):
    """Null withdraws the team's latest rating of the cell."""

    failure_mode: doc.Key
    factor: doc.Key
    value: doc.Value | UnsetType | None = UNSET
    comment: doc.Text = ""  # the reason
    amount: doc.Amount | UnsetType | None = UNSET  # of a measured factor, in place of `value`

    @property
    def given(self) -> doc.Value | None:
        return next((part for part in (self.amount, self.value) if part is not UNSET), None)


def timeline_of(project: Project, keys: Collection[str]) -> Timeline:
    """Of these failure modes, at least."""
    return Timeline(
        load_document(project, project.failure_modes.filter(key__in=keys) if len(keys) < VALUES_IN_A_QUERY else None)
    )


def pooled_ratings(project: Project, cells: Sequence[Cell], sees_experts: bool = True) -> list[PooledRating]:
    timeline = timeline_of(project, {key for key, _ in cells})
    values = pooled_answers(timeline.counted, in_their_units=False)
    amounts = pooled_amounts(timeline.counted)
    origins = origins_of(timeline)
    if not sees_experts:
        scale = project.rating_scale
        origins = {cell: discreet_origin(origin, scale) for cell, origin in origins.items()}
        values = {cell: only_the_mean(value, origins[cell].answers, scale) for cell, value in values.items()}

    def range_of(cell: Cell) -> AnswerRange | None:
        count = timeline.counted.cells.get(cell, CellCount([]))
        answers = count.overruled if count.alone else count.ratings
        shown = sees_experts or len(answers) >= FEWEST_TO_STAY_ANONYMOUS
        return answer_range((answer.value for answer in answers), project.rating_scale) if shown else None

    return [
        PooledRating(*cell, values.get(cell), origins.get(cell), range_of(cell), amounts.get(cell)) for cell in cells
    ]


def type_ratings(project: Project, typed: Sequence[TypedRating], actor: Actor, settled: bool = False) -> None:
    """All or nothing. Over answers of the present round a rating is always `settled`, and else it gives way to them."""
    with editing(project):
        _check(project, typed)
        store_typed(
            project, timeline_of(project, {rating.failure_mode for rating in typed}), typed, actor, settled=settled
        )


def store_typed(
    project: Project,
    timeline: Timeline,
    typed: Sequence[TypedRating],
    actor: Actor,
    before_actions: bool = False,
    settled: bool = False,
) -> None:
    """With `before_actions`, a cell that was rated again keeps that rating, and the one before it changes."""
    if not timeline.document.team() and all(rating.given is None for rating in typed):
        return
    team = timeline.document.team() or team_of(project, actor)
    round = timeline.document.last_round()
    given: list[doc.Rating] = []
    events = []
    for rating in typed:
        cell = rating.failure_mode, rating.factor
        end = timeline.first_after_actions(cell) if before_actions else None
        old = timeline.team_rating(cell, end.time if end else math.inf)
        new = None
        if rating.given is not None:
            own = doc.Rating(team.key, *cell, rating.given, round=round, comment=rating.comment, settled=settled)
            own = as_stated(own, rating.factor in timeline.measures)
            placed = [corrected_before(timeline, own, end)] if end else typed_ratings(timeline, own)
            new = placed[-1]
            given += placed
        elif old:
            _withdraw(project, old)
        if changes := differences(_facts(old), _facts(new)):
            verb = "removed" if not new else "changed" if old else "added"
            subject = f"{' '.join(cell)}, {team.name or team.key}"
            events.append(event(project, actor, "rating", verb, subject, changes, Event.Effect.RANKING, cell[0]))
    put_ratings(project, given)
    if events:
        require_room_for(project, Rating, 0)
        Event.objects.bulk_create(events)
        schedule_analysis(project)


def _check(project: Project, typed: Sequence[TypedRating]) -> None:
    modes = keys_in_use(project, FAILURE_MODE_ROWS)
    factors = factors_by_key(project)
    book = AnswerBook(project.rating_scale)
    seen: set[object] = set()

    def check(rating: TypedRating) -> None:
        require_known("failure_mode", rating.failure_mode, modes)
        require_known("factor", rating.factor, factors)
        wanted, other = ("amount", "value") if factors[rating.factor].measure else ("value", "amount")
        if getattr(rating, other) not in (UNSET, None) or (rating.value is UNSET and rating.amount is UNSET):
            raise InputError(wanted, f"Give this factor's {wanted}, and no {other}.")
        check_value(book, rating.value)
        require_new((rating.failure_mode, rating.factor), seen)

    check_each("ratings", typed, check)


def _facts(rating: doc.Rating | None) -> dict[str, Any]:
    if not rating:
        return {}
    return {"value": rating.given, "round": rating.round, "settled": rating.settled or None, "comment": rating.comment}


def _withdraw(project: Project, rating: doc.Rating) -> None:
    own = Rating.objects.filter(response__round__project=project, response__expert__team=True)
    own.filter(
        response__round__number=rating.round, failure_mode__key=rating.failure_mode, factor__key=rating.factor
    ).delete()


def make_the_team(project: Project, expert_id: int, actor: Actor) -> Expert:
    """If there is a team already, this expert takes over its ratings and its place."""
    with editing(project):
        expert = EXPERT_ROWS.get(project, expert_id)
        if other := project.experts.filter(team=True).exclude(pk=expert.pk).first():
            ratings = Timeline(load_document(project), include_drafts=False).submitted("ratings")
            put_ratings(
                project, [replace(rating, expert=expert.key) for rating in ratings if rating.expert == other.key]
            )
            remove_expert(project, other.pk, actor, confirmed=True)
        return change_expert(project, expert.pk, {"team": True}, actor)
