"""Runs methods on a panel and lays the result out as plain data."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.errors import NotApplicableError
from engine.numeric import Array
from engine.panel import Panel
from engine.ranks import rank
from engine.raters import count_raters
from engine.registry import METHODS, resolve_options
from engine.results import Json, Notice, Step, listed
from engine.study import Study


def prepare(panel: Panel, options: Mapping[str, Any] | None = None) -> Study:
    resolved = resolve_options(options or {}, panel.factors)
    rankable = panel.rankable()
    ranked = set(rankable.failure_modes)
    study = Study(rankable, resolved, METHODS, tuple(key for key in panel.failure_modes if key not in ranked))
    return study.evened_out() if panel.even_out_lean and ranked else study


def riskiest_first(score: Array) -> tuple[Array, Array]:
    """The rows in ranking order, and each row's rank."""
    ranks = rank(score)
    return np.argsort(ranks, kind="stable"), ranks


def method_result(study: Study, key: str) -> Json:
    try:
        outcome = study.outcome(key)
    except NotApplicableError as reason:
        return {"skipped": str(reason)}
    if not np.isfinite(outcome.score).all():
        raise ArithmeticError(f"{key} gave a score that is not a number")
    panel, weights, working = study.panel, outcome.weights, outcome.explain()
    order, ranks = riskiest_first(outcome.score)
    columns = {
        "failure_mode": panel.failure_modes,
        "name": panel.names,
        "rank": ranks.tolist(),
        "score": outcome.score.tolist(),
        "raters": study.given.remember("rater-counts", lambda: count_raters(study.given).tolist()),
        **working.per_row,
    }
    rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    last = Step(
        "result", "Result", "A higher score is riskier.", panel.failure_modes, {"Score": outcome.score, "Rank": ranks}
    )
    return {
        "ranking": [rows[row] for row in order.tolist()],
        "weights": weights and dict(zip(panel.factors, weights.values.tolist(), strict=True)),
        "weights_cancel": outcome.weights_cancel,
        "weight_source": weights and weights.source,
        "options": dict(study.options[key]),
        "notices": [notice.as_json() for notice in (*working.notices, *(weights.notices if weights else ()))],
        "steps": [step.as_json() for step in (*working.steps, last)],
        **working.extra,
    }


def general_result(study: Study) -> Json:
    """The part of a result that belongs to no method."""
    notices = []
    if unranked := list(study.unranked):
        message = f"Not ranked, because some factor has no answer: {listed(unranked)}."
        notices.append(Notice("unranked", message, {"failure_modes": unranked}).as_json())
    if study.as_given and study.as_given is not study.panel:
        message = "The experts' leans are evened out, so a rating can differ from the mean of its answers."
        notices.append(Notice("leans-evened-out", message).as_json())
    models = zip(study.panel.factors, study.raters.factors, strict=True) if study.panel.failure_modes else ()
    noise = {
        key: {"deviation": model.noise, "freedom": model.freedom}
        for key, model in models
        if key not in study.panel.measured
    }
    return {"unranked": unranked, "notices": notices, "noise": noise}
