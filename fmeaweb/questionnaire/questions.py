"""Assembles one expert's questionnaire, in a number of queries that does not depend on its size."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from msgspec import UNSET

from fmeaweb.document import questionnaire as shapes
from fmeaweb.document import wording
from fmeaweb.document.decoding import plain
from fmeaweb.document.panel_views import panel_views, superseded_cells
from fmeaweb.document.schema import Cell
from fmeaweb.document.shares import SECONDS_A_QUESTION, by_item
from fmeaweb.document.sheet.texts import ExpertsView
from fmeaweb.document.which_count import Timeline
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.models import Expert, FailureMode, Project
from fmeaweb.projects.pareto import logged_name, records
from fmeaweb.projects.worksheet import worksheet_of
from fmeaweb.questionnaire import stored_answers
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, Round, load_value
from fmeaweb.questionnaire.severities import Leader, leaders_in
from fmeaweb.questionnaire.shares import awaiting, shares_in
from fmeaweb.text import folded
from fmeaweb.translating import gettext as _


def assemble_questionnaire(
    project: Project, round: Round, expert: Expert | None, past: Timeline | None, read_at: int
) -> shapes.Questionnaire:
    """`past` has the project's earlier rounds, if there are any."""
    factors = list(project.factors.all())
    modes = shares_in(round, [expert])[expert.pk] if expert else list(round.failure_modes)
    keys = stored_answers.Keys({mode.pk: mode.key for mode in modes}, {factor.pk: factor.key for factor in factors})
    responses = list(expert.responses.order_by("round__number")) if expert else []
    response = next((found for found in responses if found.round_id == round.pk), None)
    now = _latest([response] if response else [], keys)
    key = expert.key if expert else None
    ids = {mode.key: mode.pk for mode in modes}
    answered = {ids[rating.failure_mode] for rating in now.ratings if rating.value is not UNSET}
    expert_id = expert.pk if expert else 0
    leaders = leaders_in(round, {expert_id: modes})[expert_id]
    return shapes.Questionnaire(
        project=project.name,
        description=project.description,
        expert=expert.label if expert else "",
        scale=project.scale,
        round=round.number,
        after_action=round.after_action,
        note=round.note,
        open=not (round.closed_at or project.archived),
        submitted=bool(response and not response.takes_changes),
        reopened=bool(response and response.reopened),
        blind=round.assigned,
        awaiting=[mode.key for mode in awaiting(response, modes, answered)],
        item_choices=_item_choices(round, expert) if project.settings.experts_choose_items else [],
        seconds_a_question=SECONDS_A_QUESTION,
        ask={name[4:]: asked for name, asked in plain(project.settings).items() if name.startswith("ask_")},
        factors=[
            wording.asked_factor(FACTOR_ROWS.part(factor), project.rating_scale)
            for factor in factors
            if not factor.measure
        ],
        measured=[
            wording.asked_factor(FACTOR_ROWS.part(factor), project.rating_scale) for factor in factors if factor.measure
        ],
        failure_modes=asked_failure_modes(project, round, modes, leaders),
        confidence_terms=wording.asked_terms("confidence"),
        importance_terms=wording.asked_terms("importance"),
        strength_terms=wording.asked_terms("strength"),
        ratings=now.ratings,
        importance=now.importance,
        comparisons=now.comparisons,
        earlier=_earlier(
            [found for found in responses if found != response],
            keys,
            superseded_cells(past, round.number, key) if past else [],
        ),
        panel=panel_views(past, round.number, key) if past and not round.assigned else [],
        inconsistencies=stored_answers.inconsistencies(response) if response else [],
        server_time=read_at,
    )


def _earlier(responses: list[Response], keys: stored_answers.Keys, superseded: list[Cell]) -> shapes.EarlierAnswers:
    submitted = _latest([found for found in responses if not found.draft], keys, as_submitted=True)
    counting = {(rating.failure_mode, rating.factor): rating for rating in submitted.ratings}
    last = _latest(responses, keys).ratings if any(found.takes_changes for found in responses) else []
    unsubmitted = [rating for rating in last if counting.get((rating.failure_mode, rating.factor)) != rating]
    return shapes.EarlierAnswers(
        submitted.ratings, submitted.importance, submitted.comparisons, unsubmitted, superseded
    )


def asked_failure_modes(
    project: Project, round: Round, modes: list[FailureMode], leaders: dict[str, Leader]
) -> list[shapes.AskedFailureMode]:
    recorded = records(project)
    describe = ExpertsView(worksheet_of(project).columns).describe
    actions = defaultdict(list)
    if round.after_action:
        for mode_id, title, status in project.actions.values_list("failure_mode", "title", "status"):
            if status != "dropped":
                actions[mode_id].append(
                    title if status == "done" else _("%(action)s (not done yet)") % {"action": title}
                )
    return [
        shapes.AskedFailureMode(
            mode.key,
            **describe(mode),
            record=recorded.get(logged_name(mode), ""),
            actions=actions[mode.pk],
            severity_as=leader and leader.key,
            earlier_severity=load_value(leader.earlier) if leader and leader.earlier else UNSET,
        )
        for mode in modes
        for leader in [leaders.get(mode.key)]
    ]


def _latest(responses: list[Response], keys: stored_answers.Keys, as_submitted: bool = False) -> shapes.OwnAnswers:
    """Each question's answer from the last of the responses that has one."""

    def latest(model: Any, question: Callable[[Any], object]) -> Iterable[Any]:
        found: dict[object, Any] = {}
        rows = model.objects.filter(response__in=responses).order_by("response__round__number", "pk")
        rows = rows.filter(factor__measure__isnull=True) if model is Rating else rows
        for row in filter(None, (row.as_submitted() if as_submitted else row for row in rows)):
            mode = getattr(row, "failure_mode_id", None)
            asked = mode is None or mode in keys.failure_modes
            if asked and (row.value or question(row) not in found):
                found[question(row)] = row
        return found.values()

    return shapes.OwnAnswers(
        [stored_answers.rating(row, keys) for row in latest(Rating, lambda row: (row.failure_mode_id, row.factor_id))],
        [stored_answers.importance(row, keys) for row in latest(Importance, lambda row: row.factor_id)],
        [stored_answers.comparison(row, keys) for row in latest(Comparison, lambda row: row.pair)],
    )


def _item_choices(round: Round, expert: Expert | None) -> list[shapes.ItemChoice]:
    own = set(map(folded, expert.items if expert else ()))
    items = {} if round.assigned else by_item(FailureMode.objects.filter(project=round.project_id))
    choices = [shapes.ItemChoice(item, len(modes), folded(item) in own) for item, modes in items.items()]
    return choices if len(choices) > 1 else []
