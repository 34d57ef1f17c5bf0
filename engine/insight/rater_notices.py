"""What to keep in mind about who rated, and how."""

from collections.abc import Sequence

import numpy as np

from engine.insight.agreement import first_k
from engine.raters import behind_the_ratings
from engine.results import Notice, listed
from engine.study import Study


def noise_notices(study: Study) -> list[Notice]:
    panel = study.given
    models = study.raters.factors
    supposed = f"a scatter of {panel.noise * (panel.scale.size - 1):.1f} steps is assumed, and not measured"
    if np.ptp(behind_the_ratings(panel).expert) == 0:
        return [Notice("one-expert", f"There is one set of answers, so {supposed}.")]
    notices = []
    by_key = zip(panel.factors, models, strict=True)
    if assumed := [key for key, model in by_key if model.freedom == 0 and key not in panel.measured]:
        message = f"Too few experts rated the same failure modes, so for {listed(assumed, most=12)} {supposed}."
        notices.append(Notice("noise-assumed", message, {"factors": assumed}))
    people = np.array([model.shares.any(axis=1) for model in models])
    people[:, panel.stand_in] &= panel.stand_in < 0
    alone = np.flatnonzero(people.any(axis=0) & ~(people & ~np.array([model.alone for model in models])).any(axis=0))
    if len(alone) and people.any(axis=0).sum() > 1:
        who = "One expert shares" if len(alone) == 1 else f"{len(alone)} experts share"
        message = f"{who} no failure mode with another, so a lean to gloom or to cheer would go unseen."
        notices.append(Notice("leans-unknown", message, {"experts": [panel.experts[place] for place in alone]}))
    return notices


def lean_notices(study: Study, keys: Sequence[str], top_k: int) -> dict[str, Notice]:
    """For each method whose first k would be others with the leans evened out."""
    if study.as_given or not study.panel.failure_modes or not study.raters.correction.any():
        return {}
    evened = study.evened_out()
    notices = {}
    for key in study.outcomes(list(keys)):
        now = first_k(study, key, top_k)
        then = first_k(evened, key, top_k)
        if now != then:
            notices[key] = _lean_notice(study, top_k, sorted(then - now), sorted(now - then))
    return notices


def _lean_notice(study: Study, top_k: int, entering: list[str], leaving: list[str]) -> Notice:
    moved = [*entering, *leaving]
    rows = np.isin(study.panel.failure_modes, moved)
    pull = sum(factor.lean[:, None] * factor.shares[:, rows] for factor in study.raters.factors)
    strongest = study.panel.experts[int(np.abs(pull).sum(axis=1).argmax())]
    changes = [f"{listed(keys)} would {verb}" for keys, verb in ((entering, "enter"), (leaving, "leave")) if keys]
    top = "first place" if top_k == 1 else f"the first {top_k}"
    message = f"An expert's lean decides {top}: with the leans evened out, {', and '.join(changes)}."
    return Notice("lean-decides", message, {"failure_modes": moved, "experts": [strongest]})
