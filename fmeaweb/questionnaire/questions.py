"""Assembles one expert's questionnaire, in a number of queries that does not depend on its size."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from engine.scales import AnswerBook
from fmeaweb.database import consistent_read
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document import wording
from fmeaweb.document.decoding import plain
from fmeaweb.document.schema import MODE_TEXTS, has_a_say
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.models import Expert, FailureMode, Project
from fmeaweb.projects.pareto import logged_name, records
from fmeaweb.questionnaire import stored_answers
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, Response, Round, load_value
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.saving import now_ms

FEWEST_TO_STAY_ANONYMOUS = 3


def questionnaire_of(project: Project, expert: Expert | None) -> shapes.Questionnaire:
    """With no expert, the blank form that an analyst previews."""
    with consistent_read():
        round = current_round(project)
        factors = list(project.factors.all())
        modes = list(round.failure_modes)
        keys = stored_answers.Keys({mode.pk: mode.key for mode in modes}, {factor.pk: factor.key for factor in factors})
        responses = list(expert.responses.order_by("round__number")) if expert else []
        response = next((found for found in responses if found.round_id == round.pk), None)
        earlier = [found for found in responses if found != response]
        now = _latest([response] if response else [], keys)
        submitted = _latest([found for found in earlier if not found.draft], keys)
        last = _latest(earlier, keys).ratings if any(found.draft for found in earlier) else []
        counting = {(rating.failure_mode, rating.factor): rating for rating in submitted.ratings}
        return shapes.Questionnaire(
            project=project.name,
            description=project.description,
            expert=expert.label if expert else "",
            scale=project.scale,
            round=round.number,
            after_action=round.after_action,
            note=round.note,
            open=not (round.closed_at or project.archived),
            submitted=bool(response and not response.draft),
            ask={name[4:]: asked for name, asked in plain(project.settings).items() if name.startswith("ask_")},
            factors=[wording.asked_factor(FACTOR_ROWS.part(factor), project.rating_scale) for factor in factors],
            failure_modes=_asked_failure_modes(project, round, modes),
            confidence_terms=wording.CONFIDENCE_TERMS,
            importance_terms=wording.IMPORTANCE_TERMS,
            strength_terms=wording.STRENGTH_TERMS,
            ratings=now.ratings,
            importance=now.importance,
            comparisons=now.comparisons,
            earlier=shapes.EarlierAnswers(
                submitted.ratings,
                submitted.importance,
                submitted.comparisons,
                [rating for rating in last if counting.get((rating.failure_mode, rating.factor)) != rating],
            ),
            panel=_panel_views(project, round, expert, keys) if round.number > 1 else [],
            inconsistencies=stored_answers.inconsistencies(response) if response else [],
            server_time=now_ms(),
        )


def _asked_failure_modes(project: Project, round: Round, modes: list[FailureMode]) -> list[shapes.AskedFailureMode]:
    recorded = records(project)
    actions = defaultdict(list)
    if round.after_action:
        for mode_id, title, status in project.actions.values_list("failure_mode", "title", "status"):
            if status != "dropped":
                actions[mode_id].append(title if status == "done" else f"{title} (not done yet)")
    return [
        shapes.AskedFailureMode(
            mode.key,
            **{field: getattr(mode, field) for field in MODE_TEXTS},
            record=recorded.get(logged_name(mode), ""),
            actions=actions[mode.pk],
        )
        for mode in modes
    ]


def _latest(responses: list[Response], keys: stored_answers.Keys) -> shapes.OwnAnswers:
    """Each question's answer from the last of the responses that has one."""

    def latest(model: Any, question: Callable[[Any], object]) -> Iterable[Any]:
        found: dict[object, Any] = {}
        for row in model.objects.filter(response__in=responses).order_by("response__round__number", "pk"):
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


def _panel_views(
    project: Project, round: Round, expert: Expert | None, keys: stored_answers.Keys
) -> list[shapes.PanelView]:
    voters = [other for other in project.experts.all() if other != expert and has_a_say(other.weight)]
    others = Response.objects.filter(expert__in=voters, round__number__lt=round.number, draft=False)
    ratings = Rating.objects.filter(response__in=others, failure_mode__in=round.failure_modes).exclude(value="")
    columns = ("failure_mode", "factor", "response__expert", "value", "comment")
    cells: dict[tuple[int, int], dict[int, tuple[str, str]]] = defaultdict(dict)
    for mode, factor, author, value, comment in ratings.order_by("response__round__number").values_list(*columns):
        # A reason still holds when its author kept the answer without writing it again.
        kept = cells[mode, factor].get(author, ("", ""))
        cells[mode, factor][author] = value, comment or (kept[1] if kept[0] == value else "")
    book = AnswerBook(project.rating_scale)
    views = []
    codes = {
        cell: [book.code(load_value(value)) for value, _ in answers.values() if value != "null"]
        for cell, answers in cells.items()
    }
    shares = book.shares
    for (mode, factor), given in codes.items():
        if len(given) >= FEWEST_TO_STAY_ANONYMOUS:
            mean = shares[given].mean(axis=0)
            by_term = {book.scale.terms[term]: float(mean[term].round(4)) for term in np.flatnonzero(mean)}
            # Sorted, because their order would give the authors away.
            comments = sorted(comment for _, comment in cells[mode, factor].values() if comment)
            views.append(
                shapes.PanelView(keys.failure_modes[mode], keys.factors[factor], len(given), by_term, comments)
            )
    return views
