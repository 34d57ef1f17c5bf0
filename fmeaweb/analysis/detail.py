"""All that a stored analysis knows about one failure mode."""

import numpy as np
from django.http import Http404

from engine.results import Json
from engine.scales import SCALES
from fmeaweb.analysis.insights import answers_part
from fmeaweb.analysis.stored import Stored
from fmeaweb.questionnaire.questions import FEWEST_TO_STAY_ANONYMOUS


def failure_mode_detail(stored: Stored, key: str, method: str) -> Json:
    general = stored.general
    if key not in general["failure_modes"]:
        raise Http404
    place = list(general["failure_modes"]).index(key)
    own = (stored.part(answers_part(place)) or {}).get(key, {"answers": [], "comments": []})
    comments = own["comments"] if stored.sees_experts else []
    return stored.mode(key)._asdict() | {
        "effect": own.get("effect", ""),
        "controls": own.get("controls", ""),
        "ranks": {other: stored.rank(other, key) for other in stored.ranks},
        "rounds": [
            {"round": found["round"], "rank": found["ranks"][method][found["failure_modes"].index(key)]}
            for found in stored.part("rounds") or ()
            if key in found["failure_modes"] and method in found["ranks"]
        ],
        "factors": [_factor(stored, key, method, column, own["answers"]) for column in range(len(stored.factors))],
        "comments": [dict(zip(("expert", "factor", "round", "comment"), row, strict=True)) for row in comments],
    }


def _factor(stored: Stored, key: str, method: str, column: int, answers: list[list]) -> Json:
    scale, factor, row = (
        SCALES[stored.general["scale"]],
        stored.general["factors"]["keys"][column],
        stored.row_of.get(key),
    )
    given = [(expert, value, confidence) for expert, about, value, confidence in answers if about == factor]
    shares = [scale.shares(value) for _, value, _ in given if value is not None]
    shown = shares and (stored.sees_experts or len(shares) >= FEWEST_TO_STAY_ANONYMOUS)
    ratings = [values[column] for values in stored.general["ratings"]]
    without = stored.part(f"without:{method}")
    return {
        "factor": factor,
        "rating": None if row is None else ratings[row],
        "project_mean": float(np.mean(ratings)),
        "place": None if row is None else 1 + sum(rating > ratings[row] for rating in ratings),
        "rank_without": without[column][row] if without and row is not None else None,
        "count": len(shares),
        "spread": dict(zip(scale.terms, np.sum(shares, axis=0).round(6).tolist(), strict=True)) if shown else None,
        "answers": [dict(zip(("expert", "value", "confidence"), a, strict=True)) for a in given if stored.sees_experts],
    }
